"""`--vertices`: a node table, whose vertices are added to the graph so that isolated ones count.

If the table lists every vertex, the graph takes its order, so that weights by position go with its rows.
"""

import csv
import io
import itertools
import numbers
import re
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from graphenc.errors import UsageError
from graphenc.graphs.graph import MAX_VERTICES, Graph, from_edges, with_weights
from graphenc.readers import attributes
from graphenc.readers.attributes import Column, is_missing
from graphenc.readers.building import check_size
from graphenc.readers.lookup import Lookup
from graphenc.readers.networks import plain
from graphenc.readers.numbers import is_number, quoted, whole_number
from graphenc.readers.source import Source
from graphenc.readers.tables.hashed import quote_hashed
from graphenc.readers.tables.header import UNIT
from graphenc.readers.tables.headings import is_heading, key_of
from graphenc.readers.tables.names import folded, is_total, warn_of_missing
from graphenc.readers.tables.reading import heading
from graphenc.readers.tables.table import MAX_TITLES, Row, filled, skip_titles, usual_width, values
from graphenc.readers.tables.text import TextTable, sample

_WEIGHT = re.compile(".*weight(?!ed).*|(cost|value|price|profit|score|size)s?|w")
_RULE = re.compile("[-=*_~`]{3,}")
_IDS = re.compile("(vertex|node)?id|vertex|vertices|nodes?")

Finder = Callable[[str], int | None]


class NodeTable(NamedTuple):
    source: Source
    header: list[str] | None
    body: list[Row]
    column: int
    """That of the ids: the one that names most of the graph's vertices."""
    separator: str | None
    find: Finder
    """Looks a name up among the graph's vertices."""


def read_table(source: Source, graph: Graph) -> NodeTable:
    find = Lookup(graph.labels).find
    table = _table(source, find)
    if not table.head:
        raise source.error("the node table is empty")
    rows = list(itertools.islice(table.rows(after=table.head[0].line - 1), MAX_VERTICES + 1))
    header, body = _split(source, rows, find)
    body = [row for row in body if row.cells != header]  # files that were joined repeat it
    if body:
        table.warn_of_comments(body[0], ())
    return NodeTable(source, header, body, _id_column(header, body, find, graph), table.separator, find)


def as_weights(nodes: NodeTable) -> Source:
    """The rows on their lines, with the ids first: `--weights` must take the same ones, and can't reopen a pipe."""
    source, header, body, column, separator, _ = nodes
    lines = {line: [cells[column], *cells[:column], *cells[column + 1 :]] for line, cells in body}
    if header and body:
        for i, name in enumerate(header):  # an empty cell in the first row would leave the choice to another column
            if key_of(name) == "weight" and not body[0].cell(i):
                raise source.error("the weight is missing", body[0].line)
        lines[body[0].line - 1] = ["vertex", *header[:column], *header[column + 1 :]]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator or "\t", lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows(lines.get(line, []) for line in range(1, max(lines, default=0) + 1))
    return Source(source.name, iter([text.getvalue().encode()]))


def add_table(nodes: NodeTable, graph: Graph, weighted_elsewhere: bool) -> Graph:
    source, header, body, column, _, find = nodes
    for row in body:
        if not row.cell(column):
            raise source.error(f"expected a vertex in column {column + 1}, found {row.shown()}", row.line)
    names = [row.cells[column] for row in body]
    if not weighted_elsewhere and (weight := next((cell for cell in header or () if key_of(cell) == "weight"), None)):
        source.warn(f"the column {quoted(weight)} is not read: give --weights {weight}, or --weights unit")
    found = [None if (v := find(name)) is None else graph.labels[v] for name in names]
    new = [name for name, old in zip(names, found, strict=True) if old is None]
    warn_of_missing(source, new, "vertices")
    if stray := next((name for name in new if is_total(name) or _RULE.fullmatch(name)), None):
        source.warn(f"{quoted(stray)} is read as one of the vertices: if it is a total or a rule, delete its row")
    numbered = all(type(label) is int for label in graph.labels)
    numbered = numbered and all(whole_number(name) is not None for name in names)
    listed = [
        old if old is not None else whole_number(name) if numbered else name
        for name, old in zip(names, found, strict=True)
    ]
    known = set(found) - {None}
    if len(known) < graph.order and (known or len(names) >= graph.order or len(header or body[0].cells) > 1):
        absent = next(label for label in graph.labels if label not in known)
        source.warn(
            f"lacks {graph.order - len(known)} of the graph's vertices, such as {quoted(str(absent))}: they stay"
        )
    return attributes.with_table(_extended(source, graph, listed, weighted_elsewhere), listed, _columns(nodes))


def _columns(nodes: NodeTable) -> Iterator[tuple[str, Column]]:
    header = nodes.header or []
    lines = [row.line for row in nodes.body]
    too_long = next((row.line for row in nodes.body if any(row.cells[len(header) :])), None)
    for i, name in enumerate(header):
        column = Column((row.cell(i) or None for row in nodes.body), nodes.source.name, lines)
        column.semicolons = nodes.separator == ";"
        if too_long:
            column.fault = "the row has more cells than the header, so its columns are in doubt", too_long
        if name:
            yield name, column


def add_listed(graph: Graph, vertices: Any, weighted_elsewhere: bool) -> Graph:
    source = Source("the vertices")
    pandas = sys.modules.get("pandas")
    columns = []
    if pandas and isinstance(vertices, pandas.DataFrame | pandas.Series):
        frame = vertices.to_frame() if vertices.ndim == 1 else vertices
        columns = [(str(name), Column(cells.to_numpy(), source.name)) for name, cells in frame.items()]
        vertices = _ids_of_frame(source, frame, graph, weighted_elsewhere)
    if not isinstance(vertices, Iterable) or isinstance(vertices, bytes) or hasattr(vertices, "read"):
        raise UsageError("vertices must be the path of a node table, or an iterable of labels")
    listed = [plain(label) for label in itertools.islice(vertices, MAX_VERTICES + 1)]
    for count, label in enumerate(listed, 1):
        try:
            hash(label)
        except TypeError:
            raise source.error(f"item {count}, {quoted(str(label))}, can't be a vertex's label") from None
        if is_missing(label):
            raise source.error(f"item {count} is missing")
    find = Lookup(graph.labels).find
    for i, label in enumerate(listed):
        if isinstance(label, str) and not label.isascii() and (v := find(label)) is not None:
            listed[i] = graph.labels[v]  # it may be in the other form of Unicode
    return attributes.with_table(_extended(source, graph, listed, weighted_elsewhere), listed, columns)


def _ids_of_frame(source: Source, frame: Any, graph: Graph, weighted_elsewhere: bool) -> list:
    """The column, or the index, that names most of the graph's vertices. A default index comes last."""
    known = set(graph.labels)
    columns = [(key_of(str(name)), list(column)) for name, column in frame.items()]
    if not weighted_elsewhere and any(name == "weight" for name, _ in columns):
        source.warn("the column `weight` is not read: give weights='weight'")
    columns = [(name, cells) for name, cells in columns if not _WEIGHT.fullmatch(name)]
    if list(frame.index) != list(range(len(frame))) or not columns:
        columns.append(("id" if frame.index.name or frame.index.dtype.kind == "O" else "", list(frame.index)))

    def fit(column: tuple[str, list]) -> tuple[int, int]:
        return len(known.intersection(cell for cell in column[1] if isinstance(cell, Hashable))), _rank(column[0])

    best = max(columns, key=fit)
    if graph.order and not fit(best)[0] and (len(columns) > 1 or len(frame) >= graph.order):
        source.warn(f"no column names a vertex of the graph: {quoted(str(best[1][:3]))} and so on are added to it")
    return best[1]


def _extended(source: Source, graph: Graph, listed: list, weighted_elsewhere: bool) -> Graph:
    old: list = list(graph.labels)
    listed = list(dict.fromkeys(listed))
    place = {label: i for i, label in enumerate(old)}
    new = [label for label in listed if label not in place]
    check_size(source, len(old) + len(new))
    spellings = {folded(str(label)): label for label in old}
    if (twin := next((label for label in new if folded(str(label)) in spellings), None)) is not None:
        source.warn(f"{twin!r} is added as a new vertex, though the graph has {spellings[folded(str(twin))]!r}")
    if new and graph.weighted and not weighted_elsewhere:
        source.warn(f"{len(new)} of the vertices have no weight in the graph, and weigh 1")
    if len(listed) - len(new) == len(old):
        labels = [old[place[label]] if label in place else label for label in listed]
    elif all(isinstance(label, numbers.Integral) for label in old + new) and old == sorted(old):
        labels = sorted(old + new)
    else:
        labels = old + new
    if labels == old:
        return graph
    position = {label: i for i, label in enumerate(labels)}
    moved = np.array([position[label] for label in old], np.int32)
    weights = np.full(len(labels), graph.scale, object if graph.scale >= 1 << 62 else graph.weights.dtype)
    weights[moved] = graph.weights
    larger = with_weights(from_edges(len(labels), moved[graph.edges]), weights, graph.scale)
    return replace(
        larger,
        labels=labels,
        loops=np.sort(moved[graph.loops]),
        format=graph.format,
        repeats=graph.repeats,
        reading=graph.reading,
        attributes=attributes.moved(graph, [place.get(label) for label in labels]),
    )


def _table(source: Source, find: Finder) -> TextTable:
    """In a file that is only a list of names, a name may hold spaces and commas without quotes."""
    quote_hashed(source, lambda name: find(name) is not None)
    source.start = source.peek(0)[0]
    start = sample(source)
    table = TextTable(source, start)
    lines = sum(find(text.strip()) is not None for _, text in start.lines)
    cells = sum(any(find(cell) is not None for cell in row.cells[:2]) for row in table.head)
    wordy = table.separator is None and not cells and not any(is_number(row.cells[-1]) for row in table.head)
    if (lines >= max(cells, 1) or wordy) and not any('"' in text for _, text in start.lines):
        table.separator = "\t"
    return table


def _split(source: Source, rows: list[Row], find: Finder) -> tuple[list[str] | None, list[Row]]:
    """The header, and the rows below it and any titles. A row that might be either is a vertex, with a warning."""
    width = usual_width(rows)

    def is_known(row: Row) -> bool:
        return any(find(cell) is not None and (i == 0 or not is_number(cell)) for i, cell in enumerate(row.cells))

    for i, row in enumerate(rows[:MAX_TITLES]):
        if find(row.cells[0]) is not None and not (i == 0 and row.cells == ["0"] and not rows[-1].cells[0].isdigit()):
            break
        below = rows[i + 1 : i + 400]
        if below and UNIT.fullmatch(below[0].cells[0]) and not is_known(below[0]):
            below = below[1:] if not any(map(is_number, below[0].cells)) else below  # dashes or units
        narrower = not row.cells[0] or (bool(below) and below[0].cells[0] == "1" and is_heading(row.cells[0]))
        if filled(row) >= width - narrower and _heads(row.cells, below, find):
            body = [other for other in rows[i + 1 :] if below and other.line >= below[0].line]
            skip_titles(source, rows[:i], len(body))
            unheaded = bool(body) and all(len(other.cells) == len(row.cells) + 1 for other in body)  # R's row names
            return [""] * unheaded + row.cells, body
        if is_known(row):
            break
    first, shapes = rows[0], {re.sub("[0-9]+", "0", row.cells[0]) for row in rows[1:]}
    if not is_known(first) and any(map(is_known, rows)) and re.sub("[0-9]+", "0", first.cells[0]) not in shapes:
        cause = f"{first.shown()} is read as a vertex"
        if width == 1 or filled(first) != width or not any(map(is_number, first.cells)):
            source.warn(
                f"{cause}: if it is a title or a header, or to confirm it, head the column with `id`", first.line
            )
    return None, rows


def _heads(cells: list[str], below: list[Row], find: Finder) -> bool:
    """Whether these are headings: one is a usual heading, or a word over numbers, and occurs nowhere below."""
    if cells == ["", "0"]:  # a pandas Series
        return True
    for i, cell in enumerate(cells):
        column = [row.cells[i] for row in below if i < len(row.cells) and row.cells[i]]
        if cell and find(cell) is None and cell not in column:
            over_numbers = len(column) > 1 and not is_number(cell) and all(map(is_number, column))
            if is_heading(cell) or _WEIGHT.fullmatch(key_of(cell)) or over_numbers:
                return True
    return False


def _id_column(header: list[str] | None, body: list[Row], find: Finder, graph: Graph) -> int:
    width = min(max((len(row.cells) for row in body), default=1), 100)
    columns = [values(body, i) - {""} for i in range(width)]
    keys = [key_of(heading(header, i)) for i in range(width)]
    first = next((i for i in range(width) if columns[i] and (keys[i] or not any(keys))), 0)

    def fit(i: int) -> tuple[int, int, bool]:
        known: Sequence = [cell for cell in columns[i] if find(cell) is not None]
        # Any column of numbers has some that are also ids.
        trusted = i == first or _rank(keys[i]) or not all(map(is_number, known)) or len(known) == graph.order
        return len(known) if trusted and not _WEIGHT.fullmatch(keys[i]) else 0, _rank(keys[i]), i == first

    return max(range(width), key=fit)


def _rank(key: str) -> int:
    return 2 if _IDS.fullmatch(key) else int(is_heading(key))
