"""A file of `vertex weight` lines, or of a bare weight for each vertex."""

import itertools
import re
from collections.abc import Callable

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.lookup import Lookup
from graphenc.readers.numbers import is_number, quoted, readings
from graphenc.readers.source import Source
from graphenc.readers.tables.hashed import quote_hashed
from graphenc.readers.tables.headings import ROW_ID, is_heading, key_of
from graphenc.readers.tables.table import MAX_TITLES, Row, count_titles, filled, shape_of, skip_titles
from graphenc.readers.tables.text import TextTable, sample
from graphenc.readers.weights import Weights

_NUMBER = re.compile(r"[-+−]?[0-9.,]+([eE][-+]?[0-9]+)?")
# Patterns of headings, the surest first.
_VERTICES = ("(vertex|vertices|node)s?(id|name|label|no)?|v", "id", "name|label|item")
_WEIGHTS = ("weights?", ".*weight(?!ed).*|w", "(cost|value|price|profit|score|bid|size)s?")

Finder = Callable[[str], int | None]


def read_weights(source: Source, graph: Graph) -> Graph:
    lookup = Lookup(graph.labels)

    def find(cell: str) -> int | None:
        found = lookup.find(cell)
        return lookup.find(cell.removesuffix(",0")) if found is None else found  # a float, with a decimal comma

    table = _table(source, find)
    top = _first_weight(source, table.head, find)
    if top is None:
        if not table.head and not graph.order:
            return graph
        raise source.error("expected lines of `VERTEX WEIGHT`", table.head[0].line if table.head else None)
    first = table.head[top]
    rows = table.rows(after=first.line - 1)
    weights = Weights(source, semicolons=table.separator == ";")
    if all(filled(row) == 1 for row in table.head[top:]):
        bare = list(itertools.islice(rows, graph.order + 1))
        if len(bare) != graph.order:
            raise source.error(f"expected `VERTEX WEIGHT`, or a weight for each of {graph.order} vertices", first.line)
        weights.add(np.arange(len(bare)), ["".join(row.cells) for row in bare], np.array([row.line for row in bare]))
        return weights.apply(graph)

    a, b = _columns(source, table.head[:top], first, find)
    covered = np.zeros(graph.order, bool)
    while batch := list(itertools.islice(rows, 1 << 16)):
        vertices = []
        for line, cells in batch:
            if len(cells) <= max(a, b) or (any(cells[len(first.cells) :]) and cells[len(first.cells)][:1] != "#"):
                raise source.error(f"expected a vertex and its weight, found {quoted(' '.join(cells))}", line)
            if (vertex := find(cells[a])) is None:
                labels = graph.labels
                span = f": they run from {labels[0]} to {labels[-1]}" if labels and isinstance(labels, range) else ""
                raise source.error(f"the graph has no vertex {quoted(cells[a])}{span}", line)
            vertices.append(vertex)
        covered[vertices] = True
        weights.add(np.array(vertices), [row.cells[b] for row in batch], np.array([row.line for row in batch]))
    check_covered(source, graph.order - int(covered.sum()))
    return weights.apply(graph)


def _table(source: Source, find: Finder) -> TextTable:
    """The table, where a comma in every weight is not taken for the separator."""
    quote_hashed(source, lambda name: find(name) is not None)
    start = sample(source)
    table = TextTable(source, start)
    texts = [text for _, text in start.lines if any(map(str.isdigit, text))]
    if not texts or table.separator not in (None, ","):
        return table
    if all("," in readings(text) for text in texts):  # a single column, if some row can't be a vertex and a weight
        pointed = any(re.fullmatch(r"\S*\.\S*,\S*", text) for text in texts)
        if pointed or (any(" " in text for text in texts) and any("," in text and " " not in text for text in texts)):
            return TextTable(source, start, separator=";")
    words = texts[-1].split()
    if len(words) == 2 and find(table.head[-1].cells[0]) is None and find(words[0]) is not None:
        return TextTable(source, start, separator=None)
    return table


def _first_weight(source: Source, rows: list[Row], find: Finder) -> int | None:
    """A row that is like those below it is one of them, even if the graph has no such vertex."""

    def speaks_of_weights(row: Row) -> bool:
        return "weight" in " ".join(row.cells).casefold()

    def is_weight(row: Row) -> bool:
        first = next(filter(None, row.cells))
        if _heads_series(row) and rows[-1].cells[0] and find(row.cells[0]) is None:
            return False
        if _is_numeric(first) or find(first) is not None:
            return True
        headed = any(speaks_of_weights(other) and filled(other) > 1 for other in rows[: rows.index(row)])
        alike = shape_of(row) == shape_of(rows[-1]) or (headed and filled(row) == filled(rows[-1]))
        return alike and any(shape_of(row)) and (headed or not speaks_of_weights(row))

    top = count_titles(rows, is_weight)
    if top >= min(len(rows), MAX_TITLES):
        return None
    skip_titles(source, rows[: max(top - 1, 0)], len(rows) - top)
    for row in rows[:top]:
        if (
            filled(row) > 1
            and is_number([*filter(None, row.cells)][-1])
            and not speaks_of_weights(row)
            and not _heads_series(row)
        ):
            source.warn(f"skipped {row.shown()} as a title, since it names no vertex of the graph", row.line)
    return top


def _heads_series(row: Row) -> bool:
    """Pandas heads a Series that has no name with 0."""
    return row.cells[1:] == ["0"] and (is_heading(row.cells[0]) or bool(ROW_ID.fullmatch(key_of(row.cells[0]))))


def _is_numeric(cell: str) -> bool:
    """A number, or a slip for one."""
    return bool(_NUMBER.fullmatch(cell)) or is_number(cell)


def _columns(source: Source, above: list[Row], first: Row, find: Finder) -> tuple[int, int]:
    used = [i for i, cell in enumerate(itertools.takewhile(lambda cell: cell != "#", first.cells)) if cell]
    for row in reversed(above):
        keys = [key_of(cell) for cell in row.cells]
        if any(map(str.isdigit, keys)) or (len(keys) != len(first.cells) and filled(row) != len(used)):
            continue
        weighty = [i for words in _WEIGHTS for i in used if i < len(keys) and re.fullmatch(words, keys[i])]
        named = [i for words in _VERTICES for i in used if i < len(keys) and re.fullmatch(words, keys[i])]
        # A title such as `Weights 2024` must not swap the columns.
        if weighty and len(used) > 1 and (named or weighty[0] > used[0] or keys[weighty[0]] == "weight"):
            others = [i for i in [*named, *(i for i in used if keys[i : i + 1] != [""]), *used] if i != weighty[0]]
            return next((i for i in others if find(first.cells[i]) is not None), others[0]), weighty[0]
    if len(used) == 3 and first.cells[0] in ("n", "v"):
        return 1, 2
    if len(used) < 2:
        raise source.error(f"expected a vertex and its weight, found {first.shown()}", first.line)
    if len(used) > 2:
        raise source.error("expected `VERTEX WEIGHT`, or a header that names the column `weight`", first.line)
    return used[0], used[1]


def check_covered(source: Source, missing: int) -> None:
    if missing:
        source.warn(f"{missing} of the vertices have no weight here, and weigh 1")
