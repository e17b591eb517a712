"""A table in a text file, a row for each edge or membership. Rows of plain integers take a fast path."""

from dataclasses import replace

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers import thresholds
from graphenc.readers.building import build, check_count
from graphenc.readers.declarations import Declaration, check_mention, declaration, honor
from graphenc.readers.labels import Endpoints
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.tables import interactions, strays
from graphenc.readers.tables.deciding import decide
from graphenc.readers.tables.hashed import quote_hashed
from graphenc.readers.tables.header import counts_columns
from graphenc.readers.tables.joining import graph_of
from graphenc.readers.tables.reading import Reading, heading
from graphenc.readers.tables.table import FOOTER, Row, filled, usual_width
from graphenc.readers.tables.text import TextTable, as_rows
from graphenc.readers.tokens import Lines

_NO_END = ("", "#", "{}")


def read(source: Source) -> Graph:
    is_plain = source.group_by is None and source.threshold is None
    if is_plain:
        quote_hashed(source)
    table, declared = TextTable(source), declaration(source) if is_plain else Declaration()
    if not table.head:
        if declared.orders and declared.size == 0:
            pairs = np.empty((0, 2), np.int32)
            return build(source, honor(source, declared, [], pairs), pairs)
        raise source.error("the file is empty, but for blanks and comments")
    if is_plain and (header := interactions.find_header(table)):
        return interactions.read(table, header)
    reading = decide(table)
    rows = _Rows(table, reading)
    if is_plain:
        return _edges(table, reading, rows, declared)
    found = [endpoints.numbered() for endpoints in rows.endpoints]
    strays.check_rows(table, reading, found, rows.last)
    return graph_of(table, reading, found, None if reading.grouped else np.concatenate(rows.verdicts))


class _Rows:
    """Takes from every row the cells that the Reading names."""

    def __init__(self, table: TextTable, reading: Reading) -> None:
        self.source = source = table.source
        self.reading = reading
        self.endpoints = [Endpoints(source) for _ in reading.numbered_together]
        self.verdicts = [np.empty(0, np.uint8)]
        self.last: Row | None = None
        self.mark = None
        if reading.value is not None:
            cells = (row.cell(reading.value) for row in reading.rows)
            self.mark = thresholds.decimal_mark(source, cells, table.separator)
        top = reading.counts
        # Two counts look like an edge, and only the rest of the file tells which they are.
        self.undecided = len(top) == 1 and filled(top[0]) > 1 and source.header is None and reading.ends == (0, 1)
        above = top[-1].line if top else reading.rows[0].line - 1
        surplus = strays.Surplus(table, reading)
        for block in table.blocks(after=above - self.undecided):
            if not (isinstance(block, Lines) and self._add_words(block)):
                self._add_rows(as_rows(block))
            surplus.check(block, above)
        source.facts["comments"] = table.comments

    def _add_words(self, block: Lines) -> bool:
        """Whether the block has only plain edges, which are then added."""
        reading, endpoints = self.reading, self.endpoints[0]
        if reading.grouped or reading.value is not None or not len(block) or block.counts.min() <= max(reading.ends):
            return False
        words = block.pairs(*reading.ends)
        if not endpoints.names:
            ids, plain = block.digits(words)
            if plain.all() and (block.lengths(words[block.initials(words) == ord("0")]) == 1).all():
                endpoints.edges.add(ids)
                return True
        texts = block.texts(words)
        (self.last,) = as_rows(block[-1:])
        no_ends = {*_NO_END, heading(reading.header, reading.ends[0])}
        if not no_ends.isdisjoint(texts) or FOOTER.fullmatch(" ".join(self.last.cells)):
            return False
        endpoints.add_texts(texts)
        return True

    def _add_rows(self, rows: list[Row]) -> None:
        source, reading = self.source, self.reading
        a, b = reading.ends
        data: list[Row] = []
        for row in rows:
            cells = row.cells
            if cells == reading.header and not counts_columns(row):  # `0,1` is an edge too
                source.skip(" ".join(cells), "the header again", row.line)
            elif row is rows[-1] and self._is_footer(row, len(data)):
                source.skip(" ".join(cells), "a footer that counts the rows", row.line)
            elif len(cells) <= max(a, b) or cells[a] in _NO_END or cells[b] in _NO_END:
                raise self._missing_end(row)
            else:
                data.append(row)
        self.last = data[-1] if data else self.last
        for endpoints, pair in zip(self.endpoints, reading.numbered_together, strict=True):
            endpoints.add_texts([row.cells[column] for row in data for column in pair])
        if reading.value is not None:
            cells = [row.cell(reading.value) for row in data]
            self.verdicts.append(thresholds.judge(source, cells, [row.line for row in data], self.mark))

    def _is_footer(self, row: Row, pending: int) -> bool:
        footer = FOOTER.fullmatch(" ".join(row.cells).strip())
        return footer is not None and int(footer[1]) == self.endpoints[0].edges.count + pending

    def _missing_end(self, row: Row) -> Exception:
        header, (a, b) = self.reading.header, self.reading.ends
        where = "" if (a, b) == (0, 1) else f" in columns {a + 1} and {b + 1}"
        cause = f"expected {'a group and an item' if self.reading.grouped else 'two vertices'}{where}"
        advice = "list a vertex that has no edge in a file for --vertices"
        if empty := [i for i in (a, b) if row.cells[i : i + 1] == [""]]:
            name = heading(header, empty[0])
            cause = f"the cell in column {empty[0] + 1}{f' ({quoted(name)})' if name else ''} is empty: {cause}"
        elif not header:
            advice += ", or use --format adjlist if each row has a vertex and its neighbors"
        return self.source.error(f"{cause}, found {row.shown()}. If one is missing on purpose, {advice}", row.line)


def _edges(table: TextTable, reading: Reading, rows: _Rows, declared: Declaration) -> Graph:
    """An edge list may say how many vertices and edges it has."""
    source, (endpoints,), top = table.source, rows.endpoints, reading.counts
    if rows.undecided and (declared.size == endpoints.edges.count or not _is_size_line(endpoints, reading)):
        reading, top = replace(reading, rows=top + reading.rows, counts=[]), []
    labels, pairs = endpoints.numbered(skip=bool(top) and rows.undecided)
    counts = [int(cell) for row in top for cell in row.cells if cell]
    for row in top:
        source.skip(" ".join(row.cells), "counts", row.line)
    if counts and counts != [len(pairs)]:
        declared = Declaration(top[0].line, (counts[0],), counts[-1] if len(counts) > 1 else None, declared.two_mode)
    elif declared.line is None:
        check_mention(source, (top + reading.rows)[0].line, len(labels))
        strays.check_first_edge(table, reading, pairs)
    strays.check_rows(table, reading, [(labels, pairs)], rows.last)
    graph = graph_of(table, reading, [(honor(source, declared, labels, pairs), pairs)], None)
    check_count(source, declared.size, len(pairs), graph)
    return graph


def _is_size_line(endpoints: Endpoints, reading: Reading) -> bool:
    counts = [int(cell) for cell in reading.counts[0].cells if cell]
    order, size = counts[0], counts[-1]
    pairs = endpoints.edges.array()[1:]
    narrower = len(counts) != usual_width(reading.rows)
    counted = len(pairs) in (size, 2 * size)
    lowest, highest = int(pairs.min(initial=1 << 30)), int(pairs.max(initial=0))
    if endpoints.names or highest + (lowest == 0) > order:
        return counted and len(np.unique(pairs)) == order and (narrower or size > order)
    snug = highest + (lowest == 0) == order
    if narrower or (counted and (size > order or len(counts) == 3)):
        return True
    if counted or (snug and size > order + 1):
        cause = f"{order} and {size} are taken as the numbers of vertices and edges"
        endpoints.source.warn(f"{cause}: say so with --header, or use --no-header for an edge", reading.counts[0].line)
        return True
    return False
