"""The columns that the options name or need: the ends of edges, groups, and values."""

import re

from graphenc.errors import UsageError
from graphenc.readers.numbers import INFINITY, NO_VALUE, TRUTH, is_number, quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import ROW_ID, key_of
from graphenc.readers.tables.reading import title, titles
from graphenc.readers.tables.table import Row, values

Header = list[str] | None
Pair = tuple[int, int]

ADVICE = "choose the two endpoints with --columns A,B"

_ARROW = re.compile("<?[-=–—]+>?|[→↔]")
_VALUE = re.compile("weights?|values?|corr?|correlation|r|rho|similarity|dist|distance|score")


def named_column(source: Source, option: str, name: str | int, header: Header, rows: list[Row]) -> int:
    """The position of a column that is given by its heading, or by its number from 1."""
    text, width = str(name), _width(header, rows)
    found = [i for i, cell in enumerate(header or ()) if cell == text]
    found = found or [i for i, cell in enumerate(header or ()) if cell.casefold() == text.casefold()]
    number = int(text) - 1 if re.fullmatch("[1-9][0-9]{0,5}", text) and int(text) <= width else None
    if number is not None and (not found or _counts_places(source)):
        found = [number, *found[:1]]
    elif len(found) > 1:
        raise source.error(f"{option} names {quoted(text)}, which heads {len(found)} columns: give a number from 1")
    elif not found:
        known = f"the header has {quoted(', '.join(header))}" if header else "there is no header"
        raise source.error(f"{option} names {quoted(text)}, but {known}: give a heading, or a number from 1 to {width}")
    if number is not None and {*found} != {number}:
        both = [f"column number {text}, counted from 1", f"the column headed {text}, which is number {found[-1] + 1}"]
        taken, other = both if found[0] == number else both[::-1]
        source.warn(f"{option} {text} is taken as {taken}, and not as {other}")
    return found[0]


def _counts_places(source: Source) -> bool:
    """Whether `--columns 2,3` means places, even if they are headings too. In `0,1` and `[2, 3]` they are headings."""
    return source.group_by is None and all(isinstance(name, str) and name != "0" for name in source.columns or ())


def named_ends(source: Source, header: Header, rows: list[Row]) -> Pair:
    a, b = (named_column(source, "--columns", name, header, rows) for name in source.columns or ())
    if a == b:
        raise UsageError("--columns needs two different columns")
    return a, b


def group_columns(source: Source, header: Header, rows: list[Row]) -> Pair:
    """The column of the groups, and that of the items which become the vertices."""
    group = named_column(source, "--group-by", source.group_by or 0, header, rows)
    if source.columns:
        names = [name for name in source.columns if name != source.group_by]
        items = list({named_column(source, "--columns", name, header, rows) for name in names} - {group})
        if len(items) != 1:
            raise UsageError("with --group-by, --columns takes that column and the one of the vertices")
        return group, items[0]
    items = [i for i in range(len(header or rows[0].cells)) if i != group and any(values(rows, i))]
    if len(items) > 1:
        items = [i for i in items if not _numbers_rows(header, rows, i)] or items
    if not items:
        raise source.error("--group-by needs a second column, which holds the vertices")
    if len(items) > 1:
        choices = " or ".join(f"--columns {titles(header, group, item)}" for item in items[:5])
        more = ", or another" if len(items) > 5 else ""
        raise source.error(f"several columns could hold the vertices: choose with {choices}{more}")
    return group, items[0]


def value_column(source: Source, header: Header, rows: list[Row], ends: Pair) -> int:
    """The column that `--threshold` compares."""
    if source.value_column is not None:
        if (column := named_column(source, "--columns", source.value_column, header, rows)) in ends:
            raise UsageError("--columns needs three different columns")
        return column
    others = other_columns(header, rows, ends)
    numeric = [i for i in others if is_numeric(rows, i)]
    if len(numeric or others) == 1:
        return (numeric or others)[0]
    if not numeric:
        raise source.error("--threshold needs a matrix, or a column of numbers beside the two endpoints")
    headed = [i for i in numeric if _VALUE.fullmatch(key_of(title(header, i)))]
    advice = f"--columns {titles(header, *ends, (headed or numeric)[0])}"
    if len(headed) != 1:
        raise source.error(f"several columns hold numbers: name the one for --threshold third, as in {advice}")
    source.warn(f"of several columns of numbers, --threshold compares {title(header, headed[0])}: say so with {advice}")
    return headed[0]


def other_columns(header: Header, rows: list[Row], ends: Pair) -> list[int]:
    """Those that say something of an edge."""
    return [i for i in used_columns(rows) if i not in ends and not _numbers_rows(header, rows, i)]


def is_numeric(rows: list[Row], column: int) -> bool:
    cells = [cell for row in rows if (cell := row.cell(column).lower()) not in NO_VALUE]
    return 2 * sum(bool(is_number(cell) or cell in TRUTH or INFINITY.fullmatch(cell)) for cell in cells) > len(cells)


def used_columns(rows: list[Row]) -> list[int]:
    return [
        i for i in range(min(_width(None, rows), 100)) if any(c and not _ARROW.fullmatch(c) for c in values(rows, i))
    ]


def _numbers_rows(header: Header, rows: list[Row], column: int) -> bool:
    """Whether a column only numbers the rows, as the index that pandas writes does."""
    if not header or column >= len(header) or not ROW_ID.fullmatch(key_of(header[column])):
        return False
    return is_distinct(rows, column) and all(map(str.isdigit, values(rows, column)))


def is_distinct(rows: list[Row], column: int) -> bool:
    return len(values(rows, column)) == len(rows)


def _width(header: Header, rows: list[Row]) -> int:
    return max(map(len, [header or [], *(row.cells for row in rows)]))
