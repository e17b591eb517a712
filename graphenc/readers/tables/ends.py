"""Which two columns are the ends of the edges, if no option says."""

import re

from graphenc.readers.numbers import NO_VALUE, NUMBER, is_fraction, is_number, quoted
from graphenc.readers.tables.columns import ADVICE, Header, Pair, is_distinct, is_numeric, used_columns
from graphenc.readers.tables.headings import (
    ATTRIBUTE,
    MEASURE,
    ROW_ID,
    endpoint_headings,
    is_heading,
    key_of,
    twin_headings,
)
from graphenc.readers.tables.reading import title
from graphenc.readers.tables.table import Row, Table, counts_up, filled, is_counts, shape_of, values

_KIND = re.compile("(interaction|relation|relationship|edge)?(type|kind)?|predicate|rel")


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
    rivals = []
    if len(before) > 1:
        rivals = [(before[0], before[1])]
    elif before and values(rows, before[0]) & values(rows, ends[0]) and not is_numeric(rows, before[0]):
        rivals = [(before[0], ends[0])]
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
    if len(used) > 2 and header and ROW_ID.fullmatch(key_of(header[used[0]])) and is_distinct(rows, used[0]):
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
        records = len(rows) > 2 and len(used) > 3 and is_distinct(rows, used[0]) and not first & second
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
