"""Which columns of a table hold the ends of its edges, its groups, and its values."""

import re

from graphenc.errors import UsageError
from graphenc.readers.numbers import INFINITY, NO_VALUE, NUMBER, TRUTH, is_fraction, is_number, quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import (
    ATTRIBUTE,
    MEASURE,
    ROW_ID,
    endpoint_headings,
    is_heading,
    key_of,
    twin_headings,
)
from graphenc.readers.tables.reading import title, titles
from graphenc.readers.tables.table import Row, Table, counts_up, filled, is_counts, shape_of, values

Header = list[str] | None
Pair = tuple[int, int]

ADVICE = "choose the two endpoints with --columns A,B"

_ARROW = re.compile("<?[-=–—]+>?|[→↔]")
_KIND = re.compile("(interaction|relation|relationship|edge)?(type|kind)?|predicate|rel")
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
        example = titles(header, group, items[0])
        raise source.error(f"several columns could hold the vertices: choose one, as in --columns {example}")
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


def below_counts(rows: list[Row]) -> list[Row]:
    """The rows, less a first one that may count the vertices and edges."""
    first = rows[0]
    counted = len(rows) > 1 and is_counts(first) and (filled(first) < 3 or first.cells[0] == first.cells[1])
    return rows[1:] if counted else rows


def guess_ends(table: Table, header: Header, rows: list[Row]) -> tuple[list[Pair], str]:
    """The likeliest two columns, then any others that are plausible, and the reason for the first."""
    if table.is_edge_list:
        return [(0, 1)], "a tuple starts with its two ends"
    if not header or not (ends := by_headings(header)):
        return _by_twins(header, rows, _by_cells(table, header, below_counts(rows)), "the first that can hold vertices")
    if re.search("source|from|src|node|vertex|^[ui]$", key_of(header[ends[0]])):
        return [ends], "their headings"
    # Columns such as `start, end`, `score1, score2` or `friend1, friend2` may describe those before them.
    before = [i for i in range(min(ends)) if not ROW_ID.fullmatch(key_of(header[i]))]
    is_vertex = len(before) == 1 and values(rows, before[0]) & values(rows, ends[0]) and not is_numeric(rows, before[0])
    rivals = [(before[0], [*before, ends[0]][1])] if len(before) > 1 or is_vertex else []
    return _by_twins(header, rows, [ends, *rivals], "their headings")


def _by_twins(header: Header, rows: list[Row], choices: list[Pair], why: str) -> tuple[list[Pair], str]:
    """Headings for two sides overrule a guess that has both columns from one side, or that has no names."""
    twins = twin_headings(header or [])
    ends, *rivals = choices

    def rank(pair: Pair) -> tuple[bool, int]:
        """Twins of numbers, or with fewer names, describe the ends, as their ages or their chromosomes do."""
        named = is_heading(twins.get(pair, "")) or not is_numeric(rows, pair[0])
        return named, len(values(rows, pair[0]) | values(rows, pair[1]))

    plausible = sorted((pair for pair, stem in twins.items() if _may_be_ends(rows, pair, stem)), key=rank, reverse=True)
    sided = [any(end in pair for pair in twins) for end in ends]
    overruled = plausible and ends not in plausible and twins[plausible[0]]
    if overruled and (sided[0] or not _may_be_ends(rows, ends, "")):
        rivals = [] if all(sided) and (ends not in twins or MEASURE.fullmatch(twins[ends])) else [ends]
        ends, why = plausible[0], "their headings"
        plausible = [pair for pair in plausible if rank(pair)[0] >= rank(ends)[0]]
    else:
        plausible = [pair for pair in plausible if rank(pair)[0] and (ends not in twins or rank(pair) >= rank(ends))]
    return [ends, *rivals, *(pair for pair in plausible if not _same_graph(rows, ends, pair))], why


def by_headings(header: list[str]) -> Pair | None:
    keys, pair = [key_of(cell) for cell in header], endpoint_headings(header)
    if pair and re.search("source|from|src|node|vertex", keys[pair[0]]):
        return pair
    return next(((keys.index(a), keys.index(b)) for a, b in ("uv", "ij") if a in keys and b in keys), pair)


def _by_cells(table: Table, header: Header, rows: list[Row]) -> list[Pair]:
    """The likeliest pair of columns, and any other that is plausible."""
    used = used_columns(rows)
    if lone := next((cell for cell in header or () if key_of(cell) in ("source", "target", "from", "to")), None):
        table.source.warn(f"the column {quoted(lone)} has no partner, so the first two are the edges: {ADVICE}")
    if len(used) < 2:
        return [(0, 1)]
    header = header if header and len(header) > used[min(2, len(used) - 1)] else None
    if header and table.separator and any(i not in used and not ROW_ID.fullmatch(key_of(header[i])) for i in (0, 1)):
        # A heading over no values. If the next column is no substitute, the reader names the empty cell.
        unlike = ATTRIBUTE.fullmatch(key_of(header[used[1]])) or len(set(shape_of(rows[0])[:2])) > 1
        return [(0, 1)] if unlike else [(used[0], used[1]), (0, 1)]
    if len(used) > 2 and header and ROW_ID.fullmatch(key_of(header[used[0]])) and _distinct(rows, used[0]):
        used = used[1:]
    if len(used) == 2:
        return [(used[0], used[1])]
    a, b, c = used[:3]
    first, second, third = (values(rows, column) for column in (a, b, c))
    for same, other, ends in ((first, second, (b, c)), (second, first, (a, c))):  # as in `Ann knows Bob`
        if len(rows) > 2 and len(same) == 1 and other & third and not all(map(NUMBER.fullmatch, same | third)):
            return [ends, (a, b)]
    if (kinds := kinds_between(header, rows, used)) is not None:
        return [(a, c), (a, b)] if kinds else [(a, b), (a, c)]
    if _is_doubtful(table, header, rows, used):
        return [(a, b), (a, c) if len(first & third) > len(second & third) else (b, c)]
    return [(a, b), *_sharing_names(header, rows, used)]


def kinds_between(header: Header, rows: list[Row], used: list[int]) -> bool | None:
    """Whether the second column holds kinds of edge, as in `Ann likes Bob`: True if likely, False if it may."""
    first, second, third = (values(rows, column) - {""} for column in used[:3])
    if header and not _KIND.fullmatch(key_of(header[used[1]])):
        return None
    if len(rows) < 2 or second & (first | third) or any(map(is_number, second)):
        return None
    if header or not all(map(is_number, first & third)):
        return True
    numbered = all(map(str.isdigit, first | third))
    further = {cell for row in rows for cell in row.cells[used[2] :] if cell}
    if not (numbered or all(cell[0].isalpha() for cell in third)) or len(second) > len(further):
        return None
    # Columns that repeat their pairs are less likely the edges than columns that never do.
    pairs = [{(row.cells[used[0]], *row.cells[i : i + 1]) for row in rows if row.cells[used[0] :]} for i in used[1:3]]
    repeats = len(pairs[0]) < len(pairs[1]) == len(rows)
    return repeats and len(second) < len(third) and (not numbered or bool(first & third))


def _is_doubtful(table: Table, header: Header, rows: list[Row], used: list[int]) -> bool:
    first, second, third = (values(rows, column) for column in used[:3])
    could_be_vertex = len(third) > 2 and 2 * len(third & (first | second)) > len(third)
    if header:
        records = len(rows) > 2 and len(used) > 3 and _distinct(rows, used[0]) and not first & second
        return records or (could_be_vertex and not ATTRIBUTE.fullmatch(key_of(header[used[2]])))
    if could_be_vertex and not any(map(is_number, third)):
        return True
    wordy = not table.separator and all(cell[:1].isalpha() for cell in rows[0].cells[:4])
    if (len(used) > 3 and wordy) or (len(used) > 5 and len(rows) == 1):
        return True  # names with spaces, or many pairs on one line
    numbered = len(rows) > 3 and counts_up([row.cell(used[0]) for row in rows])
    apart = not first & (second | third) and 2 * len(third & second) > max(len(third), len(second))
    if apart and all(cell.isdecimal() for cell in first | second | third):  # times come first, and are large
        apart = min(map(len, first)) > max(map(len, second | third))
    return len(third) > 2 and bool(third & second) and (numbered or apart)


def _sharing_names(header: Header, rows: list[Row], used: list[int]) -> list[Pair]:
    """The two ends of edges mostly draw on the same names. If the first two columns don't, the pairs that do."""
    cells = {i: values(rows, i) - NO_VALUE for i in used[:20]}
    if cells[used[0]] & cells[used[1]]:
        return []
    pairs = [(a, b) for a in cells for b in cells if a < b and len(cells[a] | cells[b]) > 2 and cells[a] & cells[b]]
    return [
        (a, b)
        for a, b in pairs
        if all(_may_be_ends(rows, (a, b), key_of(title(header, i))) for i in (a, b))
        and (a > used[1] or not is_numeric(rows, b))  # small weights are among the numbers of vertices
    ]


def _may_be_ends(rows: list[Row], pair: Pair, key: str) -> bool:
    cells = (values(rows, pair[0]) | values(rows, pair[1])) - {""}
    return bool(cells) and not MEASURE.fullmatch(key) and not any(map(is_fraction, cells))


def _same_graph(rows: list[Row], pair: Pair, other: Pair) -> bool:
    """Whether two pairs of columns give the same vertices by other names."""
    matches = {(row.cell(a), row.cell(b)) for row in rows for a, b in zip(pair, other, strict=True)}
    return {*pair} == {*other} or len(matches) == len({a for a, _ in matches}) == len({b for _, b in matches})


def _numbers_rows(header: Header, rows: list[Row], column: int) -> bool:
    """Whether a column only numbers the rows, as the index that pandas writes does."""
    if not header or column >= len(header) or not ROW_ID.fullmatch(key_of(header[column])):
        return False
    return _distinct(rows, column) and all(map(str.isdigit, values(rows, column)))


def _distinct(rows: list[Row], column: int) -> bool:
    return len(values(rows, column)) == len(rows)


def _width(header: Header, rows: list[Row]) -> int:
    return max(map(len, [header or [], *(row.cells for row in rows)]))
