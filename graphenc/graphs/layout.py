"""Where an edge list's edges are: below which titles and header, and in which two columns."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass

from graphenc.errors import UsageError
from graphenc.graphs.numbers import NUMBER, quoted
from graphenc.graphs.tables import Row, Table, filled, usual_width

_MAX_TITLES = 20
_NOUN = "(?:node|vertex)?(?:id|name|label)?"
_TAIL = re.compile(f"{_NOUN}(?:source|src|from|start|tail|origin|first|left|parent|ego){_NOUN}")
_HEAD = re.compile(f"{_NOUN}(?:target|tgt|dst|dest|destination|to|end|head|second|right|child|alter){_NOUN}")
_ROW_ID = re.compile("(?:edge|row)?(?:id|index|key|no|nr|number)?|unnamed0")
_ATTRIBUTE = re.compile(".*(?:weight|cost|value|count|length|distance|type|time|date|label|rating|sign|score).*|w")
_UNIT = re.compile(r"[-=_:]*|\([^0-9]*\)|\[[^0-9]*\]")
"""A cell of the row of units or dashes that may be under a header."""
_ARROWS = {"-", "--", "->", "<->", "–", "—", "→"}


@dataclass(frozen=True)
class Layout:
    rows: list[Row]
    """The first rows below the titles and header."""
    columns: tuple[int, int]
    header: list[str] | None


def find_layout(table: Table) -> Layout:
    source, rows = table.source, table.head
    top = _named_header(table)
    if top is None:
        top = _preamble(table)
        if source.header and not top and not is_counts(rows[0]):
            top = 1
    header, body = rows[top - 1].cells if top else None, rows[top:]
    if header and len(body) > 1 and all(_UNIT.fullmatch(cell) for cell in body[0].cells):
        body = body[1:]
    if header and body and len(header) == len(body[0].cells) - 1 and _counts_up(body, 0):
        header = ["", *header]  # R writes no heading over its row names
    columns = _chosen(table, header) if source.columns else _columns(table, header, body)
    return Layout(body, columns, header)


def is_counts(row: Row) -> bool:
    return filled(row) <= 3 and all(re.fullmatch("[0-9]{0,100}", cell) for cell in row.cells)


def _named_header(table: Table) -> int | None:
    """The number of rows down to one that names the two columns."""
    source, rows = table.source, table.head
    wanted = {name.casefold() for name in source.columns or () if not name.isdigit()}
    if source.header is False:
        return None
    for i, row in enumerate(rows[:_MAX_TITLES]):
        if wanted and wanted <= {cell.casefold() for cell in row.cells}:
            return i + 1
        if pair := _endpoint_headings(row.cells):
            others = [cell for other in rows if other.cells != row.cells for cell in other.cells]
            stem = re.escape(row.cells[pair[0]][:-1])
            # `v1 v2` over `v3 v4` is an edge, and so is a row among others like it.
            like_data = any(cell == row.cells[pair[1]] or re.fullmatch(stem + r"([0-9]+|\w)", cell) for cell in others)
            if not like_data and (i == 0 or _is_flow(row.cells) or filled(rows[i - 1]) != filled(row)):
                return i + 1
    return None


def _preamble(table: Table) -> int:
    """The number of rows at the top that are unlike the rest: titles, and a header in unfamiliar words."""
    source, rows = table.source, table.head
    width, shape = usual_width(rows), Counter(_shape(row) for row in reversed(rows)).most_common(1)[0][0]
    uses = Counter(cell for row in rows for cell in row.cells)
    top = 0
    for row in rows[: min(_MAX_TITLES, len(rows) - 1)]:
        words = [cell for cell in row.cells if cell][:2]
        names = [word for word in words if not NUMBER.fullmatch(word)]
        is_remark = all(shape[:2]) and words[0] in ("c", "//")
        if not names or (not is_remark and any(uses[name] > row.cells.count(name) for name in names)):
            break
        if filled(row) == width and (_shape(row) == shape or source.header is False):
            break
        top += 1
    for row in rows[:top]:
        # A title is safe to skip over numbered vertices, or over a header. Otherwise it could be an edge.
        heads_numbers = any(shape) and not any(_shape(rows[top - 1]))
        prose = filled(row) != width and (all(shape[:2]) or filled(row) > width or " " in row.cells[0])
        if not (heads_numbers or (prose and len(rows) > top + 1) or source.header):
            source.warn(f"skipped {_shown(row)} as a title or header: if it is an edge, use --no-header", row.line)
    return top


def _shape(row: Row) -> tuple[bool, ...]:
    """Which of the first filled cells are numbers."""
    return tuple(bool(NUMBER.fullmatch(cell.replace(",", "."))) for cell in row.cells[:6] if cell)


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _is_flow(cells: list[str]) -> tuple[int, int] | None:
    keys = [_key(cell) for cell in cells[:100]]
    tails, heads = ([i for i, key in enumerate(keys) if side.fullmatch(key)] for side in (_TAIL, _HEAD))
    for a, b in itertools.product(tails, heads):
        if (keys[a], keys[b]) in (("source", "target"), ("from", "to")):  # before Gephi's Start and End, say
            return a, b
    return (tails[0], heads[0]) if tails and heads else None


def _endpoint_headings(cells: list[str]) -> tuple[int, int] | None:
    """Two columns headed like `source, target` or like `Exam 1, Exam 2`."""
    if pair := _is_flow(cells):
        return pair
    keys = [_key(cell) for cell in cells[:100]]
    for i, key in enumerate(keys):
        numbered = key.endswith("1") and key[:-1].isalpha()
        lettered = len(key) > 2 and re.search(r"([\W_][aA]|[a-z]A)$", cells[i])
        if (numbered or lettered) and (partner := key[:-1] + ("2" if numbered else "b")) in keys:
            return i, keys.index(partner)
    return None


def _columns(table: Table, header: list[str] | None, body: list[Row]) -> tuple[int, int]:
    source = table.source
    if header and (pair := _endpoint_headings(header)):
        return pair
    rows = body[1:] if len(body) > 1 and is_counts(body[0]) else body
    used = sorted({i for row in rows for i, cell in enumerate(row.cells[:100]) if cell and cell not in _ARROWS})
    advice = "choose the two endpoints with --columns A,B"
    if lone := next((cell for cell in header or () if _key(cell) in ("source", "target", "from", "to")), None):
        source.warn(f"the column {quoted(lone)} has no partner, so the first two are taken as the edges: {advice}")
    bits = sum(_values(rows, column) <= {"0", "1"} for column in used)
    if len(rows) > 3 and bits > 3 and bits >= len(used) - 2 and _values(rows, used[1]) <= {"0", "1"}:
        raise source.error("this looks like an adjacency matrix, but is not a square with labels at the top and left")
    if len(used) < 3:
        return (used[0], used[1]) if len(used) == 2 else (0, 1)
    headed = header and len(header) > used[2]
    if header and headed and _ROW_ID.fullmatch(_key(header[used[0]])) and _distinct(rows, used[0]):
        used = used[1:]
    if len(used) == 2:
        return used[0], used[1]
    first, widths = rows[0], Counter(filled(row) for row in rows)
    if not table.separator and not headed and len(widths) > 1:
        odd = next(row for row in rows if filled(row) != filled(first))
        if len(widths) > 2 or (_is_named(rows) and any(not all(_shape(row)[2:]) for row in rows)):
            cause = f"has {filled(odd)} words, and line {first.line} has {filled(first)}, so this is no plain edge list"
            if min(widths) > 1:  # otherwise the reader names the line that lacks an end
                raise source.error(f"{cause}: quote names that hold spaces, or {advice}", odd.line)
    ends, third = (_values(rows, used[0]) | _values(rows, used[1]), _values(rows, used[2]))
    could_be_vertex = len(third) > 2 and 2 * len(third & ends) > len(third)
    if header and headed:
        doubtful = could_be_vertex and not _ATTRIBUTE.fullmatch(_key(header[used[2]]))
    else:
        doubtful = (
            len(rows) > 3 and _counts_up(rows, used[0]) and bool(third & _values(rows, used[1])) and len(third) > 2
        )
    if doubtful:
        source.warn(f"columns {used[0] + 1} and {used[1] + 1} are taken as the edges: if they are not, {advice}")
    return used[0], used[1]


def _chosen(table: Table, header: list[str] | None) -> tuple[int, int]:
    headings = [cell.casefold() for cell in header or ()]
    found = []
    for name in table.source.columns or ():
        if re.fullmatch("[1-9][0-9]{0,5}", name):
            found.append(int(name) - 1)
        elif name.casefold() in headings:
            found.append(headings.index(name.casefold()))
        else:
            known = f"the header has {quoted(', '.join(header))}" if header else "there is no header"
            raise table.source.error(f"--columns names {quoted(name)}, but {known}: give a heading or a number from 1")
    if found[0] == found[1]:
        raise UsageError("--columns needs two different columns")
    return found[0], found[1]


def _values(rows: list[Row], column: int) -> set[str]:
    return {row.cells[column] for row in rows if column < len(row.cells)}


def _distinct(rows: list[Row], column: int) -> bool:
    return len(_values(rows, column)) == len(rows)


def _counts_up(rows: list[Row], column: int) -> bool:
    cells = ["".join(row.cells[column : column + 1]) for row in rows]
    return any(cells == [str(start + i) for i in range(len(rows))] for start in (0, 1))


def _is_named(rows: list[Row]) -> bool:
    return any(not all(_shape(row)[:2]) for row in rows)


def _shown(row: Row) -> str:
    return quoted(" ".join(row.cells).strip())
