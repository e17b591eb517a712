"""Rows and cells of a file that are unlike the others, and that the Reading would take for data or leave out."""

import numpy as np

from graphenc.readers.numbers import NUMBER, is_number, quoted
from graphenc.readers.tables.columns import ADVICE
from graphenc.readers.tables.header import counts_columns
from graphenc.readers.tables.headings import flow_headings
from graphenc.readers.tables.joining import Numbered
from graphenc.readers.tables.names import is_missing_name, is_torn, is_total
from graphenc.readers.tables.reading import Reading
from graphenc.readers.tables.rivals import LISTS, SPACES
from graphenc.readers.tables.table import Row, shape_of, usual_width
from graphenc.readers.tables.text import TextTable, as_rows
from graphenc.readers.tokens import Lines

_ASIDE = ("#", "%", "{", "//")


class Surplus:
    """Watches every row for cells beyond the usual ones that could be vertices, and so would be lost edges."""

    def __init__(self, table: TextTable, reading: Reading) -> None:
        source, rows, header = table.source, reading.rows, reading.header
        self.source = source
        self.separator = table.separator
        self.said = False
        self.numbered = all(is_number(row.cell(column)) for row in rows[-3:] for column in reading.ends)
        widths = [Row(line, ["x"] * _width(cells)) for line, cells in rows]
        self.width = max(usual_width(widths) if rows else 2, len(header or ()) if table.separator else 2)
        self.strict = reading.grouped or reading.value is not None  # a further cell may be an item, or half a value
        if self.strict:
            self.width = len(header or rows[0].cells)
        doubtful = self.width == 2 or self.numbered or table.separator in (None, "\t")
        self.watching = self.strict or (source.columns is None and doubtful)

    def check(self, block: Lines | list[Row], after: int) -> None:
        if not self.watching:
            return
        if isinstance(block, Lines):
            if block.counts.max(initial=0) <= self.width:
                return
            block = block[block.counts > self.width]
            block = block[~np.isin(block.initials(block.first + self.width), list(b"#%{"))]
            if self.said and self.numbered:  # only what would be refused is left to find
                block = block[block.counts > self.width + 1]
        for line, cells in as_rows(block):
            if len(cells) > self.width and line > after:
                self._check(line, cells[: _width(cells)])

    def _check(self, line: int, cells: list[str]) -> None:
        extra = [cell for cell in cells[self.width :] if cell]
        if extra and self.strict:
            cause = f"the row has {len(cells)} cells, and the table has {self.width} columns"
            raise self.source.error(f"{cause}: give each item a row, and quote what holds the separator", line)
        if not extra or not all(cell.isdigit() if self.numbered else not is_number(cell) for cell in extra):
            return
        found = quoted((", " if self.separator else " ").join(cells))
        if len(extra) > 1 if self.numbered else not self.separator:
            cause = f"{found} has {len(cells)} words, and most rows have {self.width}, so this is no plain edge list"
            raise self.source.error(f"{cause}: {LISTS if self.numbered else SPACES}, or {ADVICE}", line)
        if not self.said:
            advice = LISTS if self.numbered else "quote a name that holds the separator"
            self.source.warn(f"only two cells of {found} are read: {advice}, or confirm them with --columns A,B", line)
            self.said = True


def _width(cells: list[str]) -> int:
    """The number of cells up to the last filled one, before any comment or dictionary after the first two."""
    end = next((i for i, cell in enumerate(cells) if i > 1 and cell.startswith(_ASIDE)), len(cells))
    while end and not cells[end - 1]:
        end -= 1
    return end


def check_first_edge(table: TextTable, reading: Reading, pairs: np.ndarray) -> None:
    """`0,1` on the first line is an edge, or the header that Pandas writes over columns with no names."""
    source, first = table.source, (reading.counts + reading.rows)[0]
    if source.header is not None or reading.header or first.line > 1 or len(pairs) < 2 or not counts_columns(first):
        return
    if not table.separator or reading.ends != (0, 1):
        return
    others = pairs[1:][(pairs[1:] == pairs[0, 0]).any(axis=1)]
    # Pandas writes commas unless it is told otherwise, so with other separators it takes a vertex 0 in no other edge.
    if not (others == pairs[0, 1]).any() and (table.separator == "," or not len(others)):
        cause = f"{quoted(table.separator.join(first.cells))} is read as an edge, but may be the header of Pandas"
        source.warn(f"{cause}: use --header if it is, or else --no-header", first.line)


def check_rows(table: TextTable, reading: Reading, found: list[Numbered], last: Row | None) -> None:
    """A header or a footer that is read as data has no name in common with the other rows."""
    source, labels = table.source, found[-1][0]
    if not labels or not (isinstance(labels[0], str) or reading.grouped):
        return
    first, names = reading.rows[0], [str(label) for label in labels]
    apart = np.logical_and.reduce([_rows_apart(pairs) for _, pairs in found])
    words = [name for name in names if not NUMBER.fullmatch(name)]
    ends = found[-1][1][apart].tolist()
    headers = [f"{names[u]} {names[v]}" for u, v in ends if len(apart) > 1 and flow_headings([names[u], names[v]])]
    unusual = not apart.all() or bool(table.separator) or first is not table.head[0]
    if apart[0] and unusual and source.header is None and not reading.header:
        cause = f"{first.shown()} is read as data, but its names are in no other row"
        source.warn(f"{cause}: use --header if the row is a header, or else --no-header", first.line)
    elif headers:
        source.warn(f"{quoted(headers[0])} is read as an edge: if it is a header or a total, delete the row")
    elif last and apart[-1] and _is_unlike(last, reading) and not is_total(last.cell(reading.ends[0])):
        source.warn(f"{last.shown()} is read as data, but is unlike the rest: if it is a footer, delete it", last.line)
    elif words and 3 * len(words) <= len(names) - len(words) and not is_missing_name(words[0]):
        source.warn(f"{quoted(words[0])} is read as a vertex's name, though most vertices are numbers")
    if words:
        table.warn_of_comments(first, set(names))


def _rows_apart(pairs: np.ndarray) -> np.ndarray:
    """The rows whose names are in no other. Where both are one column, each row has its name twice."""
    uses = np.bincount(pairs.ravel()).clip(max=3).astype(np.uint8)
    return (uses[pairs] == np.uint8(1) + (pairs[:, :1] == pairs[:, 1:])).all(axis=1)


def _is_unlike(row: Row, reading: Reading) -> bool:
    def form(row: Row) -> tuple:
        return shape_of(row), is_torn(row.cells[0]), row.cells[0].endswith(":"), row.cells[0].count(" ") > 1

    return len(reading.rows) > 2 and form(row) not in {form(other) for other in reading.rows if other.line < row.line}
