"""Where a file's data begin: below which titles, and which header."""

import re
from collections import Counter

from graphenc.readers.numbers import NUMBER, TRUTH, is_number
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import endpoint_headings, flow_headings, is_heading, twin_headings
from graphenc.readers.tables.table import (
    MAX_TITLES,
    Row,
    count_titles,
    counts_up,
    filled,
    is_counts,
    shape_of,
    skip_titles,
    usual_width,
    values,
)
from graphenc.readers.tables.text import TextTable

UNIT = re.compile(r"[-=_:+]*|\([^0-9]*\)|\[[^0-9]*\]")
"""A cell of the row of units or dashes that may be under a header."""


def find_header(table: TextTable) -> tuple[list[str] | None, list[Row]]:
    """The header, and the first rows below it."""
    source, rows = table.source, table.head
    top = _named_header(table)
    if top is None and source.group_by is not None:
        top = _above_groups(table)
    elif top is None:
        top = 1 if len(rows) > 1 and source.header is not False and _is_numbered_header(table) else _preamble(table)
        if source.header and not top and not is_counts(rows[0]):
            top = 1
    if top and (filled(rows[top - 1]) > 1 or source.header or not rows[top - 1].cells[0]):
        return _split_at(source, rows, top - 1)
    if top:
        skip_titles(source, rows[:top], len(rows) - top)
        return None, rows[top:]
    return None if source.header is False else _commented_header(table), rows


def _split_at(source: Source, rows: list[Row], place: int) -> tuple[list[str] | None, list[Row]]:
    """The header in this row, and the data below it."""
    header, body = rows[place].cells, rows[place + 1 :]
    skip_titles(source, rows[:place], len(body))
    if len(body) > 1 and all(UNIT.fullmatch(cell) for cell in body[0].cells):
        source.skip(" ".join(body[0].cells), "dashes or units", body[0].line)
        body = body[1:]
    if body and len(header) == len(body[0].cells) - 1 and counts_up([row.cell(0) for row in body]):
        header = ["", *header]  # R writes no heading over its row names
    return header, body


def _wanted(source: Source) -> set[str]:
    """The headings that the options name."""
    names = [str(name) for name in (source.group_by, *(source.columns or ())) if name is not None]
    return {name.casefold() for name in names if not name.isdigit()}


def _named_header(table: TextTable) -> int | None:
    """The number of rows down to one that names the two columns."""
    source, rows = table.source, table.head
    wanted = _wanted(source)
    if source.header is False:
        return None
    for i, row in enumerate(rows[:MAX_TITLES]):
        if wanted and filled(row) > 1 and wanted <= {cell.casefold() for cell in row.cells}:
            return i + 1
        if source.group_by is None and _is_described(row, rows[i + 1 :]) and not (i and _is_edge(rows[i - 1], rows)):
            return i + 1
        if source.group_by is None and (pair := endpoint_headings(row.cells)):
            others = [cell for other in rows if other.cells != row.cells for cell in other.cells]
            stem = re.escape(row.cells[pair[0]][:-1])
            # `v1 v2` over `v3 v4` is an edge, and so is a row among others like it.
            like_data = any(cell == row.cells[pair[1]] or re.fullmatch(stem + r"([0-9]+|\w)", cell) for cell in others)
            like_data |= not flow_headings(row.cells) and row.cells[pair[0]] in others
            if i and _is_edge(rows[i - 1], rows):
                return None
            if not like_data and (i == 0 or flow_headings(row.cells) or filled(rows[i - 1]) != filled(row)):
                return i + 1
    return None


def _is_described(row: Row, below: list[Row]) -> bool:
    """Whether the row is underlined, or has new words such as `from_site, to_site`, or one over true and false."""
    if filled(row) > 1 and below and re.fullmatch("[-+ ]*---[-+ ]*", "".join(below[0].cells)):
        return True
    words = row.cells[:100]
    twins = twin_headings(row.cells)
    sided = len(twins) > 1 or any(re.search("from|source|src|orig|start", row.cells[a], re.I) for a, _ in twins)
    if not (sided or any(_heads_truths(words[i], below, i) for i in range(2, len(words)))):
        return False
    columns = (values(below, i) for i in range(len(words)))
    return all(cells and cells.isdisjoint(words) for cells in columns)


def _heads_truths(word: str, below: list[Row], column: int) -> bool:
    cells = (row.cells[column] for row in below if column < len(row.cells))
    return word.lower() not in TRUTH and all(cell.lower() in TRUTH for cell in cells)


def _is_edge(row: Row, rows: list[Row]) -> bool:
    """Whether a row above a header is one of the edges, and no title."""
    others = {cell for other in rows if other is not row for cell in other.cells}
    return filled(row) == usual_width(rows) > 1 and any(cell in others for cell in row.cells if cell)


def counts_columns(row: Row) -> bool:
    """Pandas heads its columns 0, 1, ... if they have no names."""
    numbers = row.cells if row.cells[0] else row.cells[1:]
    return len(numbers) > 1 and numbers == [str(i) for i in range(len(numbers))]


def _is_numbered_header(table: TextTable) -> bool:
    """Whether the first row is such a header, and can't be an edge like the others."""
    row, *rest = table.head
    if not counts_columns(row) or not rest[0].cells[0]:
        return False
    if table.source.header or not row.cells[0] or not any(any(shape_of(other)[:2]) for other in rest):
        return True
    columns = zip(*(other.cells[:2] for other in rest), strict=False)
    return len(rest) > 1 and bool(table.separator) and any(not any(map(str.isdigit, cells)) for cells in columns)


def _commented_header(table: TextTable) -> list[str] | None:
    """A comment right above the first row, if it names the columns: `# id,source,target`, or `#,From,To`."""
    source, first = table.source, table.head[0]
    lines = source.start.split(b"\n", first.line)
    text = lines[first.line - 2].decode(errors="ignore").strip() if 1 < first.line <= len(lines) else ""
    cells = table.cells(text.lstrip("#% "))
    if not text.startswith(("#", "%")) or len(cells) != len(first.cells):
        return None
    pair = endpoint_headings(cells)
    if source.columns or _wanted(source) or (pair and table.separator and len(cells) > 2):
        return cells
    if pair and max(pair) > 1:  # between blanks, it may as well be a sentence
        source.warn("this comment is not taken as a header: if it is one, use --columns A,B", first.line - 1)
    return None


def _preamble(table: TextTable) -> int:
    """The number of rows at the top that are unlike the rest: titles, and a header in unfamiliar words."""
    source, rows = table.source, table.head
    width, shape = usual_width(rows), Counter(shape_of(row) for row in reversed(rows)).most_common(1)[0][0]
    uses = Counter(cell for row in rows for cell in row.cells)

    def is_edge(row: Row) -> bool:
        words = [cell for cell in row.cells if cell][:2]
        names = [word for word in words if not NUMBER.fullmatch(word)]
        is_remark = all(shape[:2]) and words[0] in ("c", "//")
        if not names or (not is_remark and any(uses[name] > row.cells.count(name) for name in names)):
            return True
        return filled(row) == width and (shape_of(row) == shape or source.header is False)

    top = count_titles(rows[:-1], is_edge)
    for row in rows[:top]:
        # A title is safe to skip over numbered vertices, or over a header. Otherwise it could be an edge.
        heads_numbers = any(shape) and not any(shape_of(rows[top - 1]))
        heads_numbers = heads_numbers and (row is rows[top - 1] or filled(row) != filled(rows[top - 1]))
        wordy = filled(row) > width and not table.separator
        prose = filled(row) != width and (all(shape[:2]) or wordy or " " in row.cells[0])
        if not (heads_numbers or (prose and len(rows) > top + 1) or source.header):
            source.warn(f"skipped {row.shown()} as a title or header: if it is an edge, use --no-header", row.line)
    return top


def _above_groups(table: TextTable) -> int:
    """Groups and items are unlike each other, so a header shows only in usual headings, or in words over numbers."""
    source, rows = table.source, table.head
    width = usual_width(rows)
    top = next(i for i, row in enumerate(rows) if filled(row) + (not row.cells[0]) >= width)
    if source.header is False or top >= MAX_TITLES or (_wanted(source) and _commented_header(table)):
        return 0
    if source.header or _wanted(source):  # if the header lacks the name, the message will say so
        return top + 1
    cells = [(cell, values(rows[top + 1 :], i)) for i, cell in enumerate(rows[top].cells) if cell]
    if any(not below or cell in below for cell, below in cells):
        return 0
    if any(is_heading(cell) or (not is_number(cell) and all(map(is_number, below))) for cell, below in cells):
        return top + 1
    return 0
