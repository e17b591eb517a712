"""The other things that a table may be, since nearly any has two cells on each row that would pass for an edge.

Each rival is a function that looks for its evidence. If it finds any, the message names both readings, and the flag
that chooses. It is a refusal if edges are implausible, and else a warning.
"""

import itertools
import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.entries import MEMBERSHIPS, NEARLY_ALL
from graphenc.readers.numbers import NO_VALUE, NUMBER, is_fraction, is_number, quoted
from graphenc.readers.tables import columns
from graphenc.readers.tables.columns import ADVICE, Header
from graphenc.readers.tables.ends import below_counts, by_headings, kinds_between
from graphenc.readers.tables.headings import COORDINATE, flow_headings, key_of, twin_headings
from graphenc.readers.tables.names import is_torn
from graphenc.readers.tables.neighbors import first_rows, list_each_other
from graphenc.readers.tables.reading import Reading, title, titles
from graphenc.readers.tables.table import Row, Table, counts_up, filled, is_counts, shape_of, usual_width, values
from graphenc.readers.tables.text import TextTable

LISTS = "if it has lists of neighbors, use --format adjlist, --format metis or --format lad"
SPACES = "quote names that hold spaces, use --format sif or --format adjlist"

_NO = {"0", "0.0", "false", "f", "no", "n"}
_MARKS = _NO | NO_VALUE | {"1", "1.0", "true", "t", "yes", "y", "x"}
_JOINED = re.compile(".*(edge|link|connect|adj|conflict|clash|join|exist|relat|match|value|weight|label).*")
_MAX_LEAD = 4


class Rival(NamedTuple):
    evidence: str
    advice: str
    line: int | None
    refuses: bool = True


def check_shape(table: Table, header: Header, body: list[Row]) -> None:
    """The rivals that show before any column is chosen."""
    _say(table, _numbered_neighbors(table))
    if table.is_edge_list:
        return
    rows = below_counts(body)
    used = columns.used_columns(rows)
    if table.source.threshold is None:
        _say(table, _long_rows(header, body) or _marks(header, rows, used))
    if len(used) > 2:
        _say(table, _named_neighbors(header, rows, used, counted=rows is not body))
    if len(used) > 2 and not header:
        _say(table, _ragged(table, rows, used))


def check_ends(table: Table, reading: Reading, others: list[columns.Pair]) -> None:
    """The rivals that show in the two columns. `others` could be the ends too."""
    rows = [
        row for row in reading.rows if len(row.cells) > max(reading.ends) and row.line < (table.wraps_at or math.inf)
    ]
    if rows and not table.is_edge_list:
        a, b = ([row.cells[column] for row in rows] for column in reading.ends)
        _say(table, _row_of_weights(reading) or _other_syntax(rows, a, b) or _vertices_on_top(rows, a, b))
        _say(table, _measurements(table, reading, a, b) or _other_columns(reading, others))


def check_whole(table: Table, reading: Reading, graph: Graph, pairs: np.ndarray) -> None:
    """The rivals that only all the rows show."""
    if max((len(row.cells) for row in reading.rows), default=0) > 2:
        _say(table, _two_orders(reading, len(pairs)) or _row_for_each(reading, graph, pairs))
        _say(table, _values(reading, graph, pairs))


def _say(table: Table, rival: Rival | None) -> None:
    if rival is None:
        return
    advice = rival.advice
    if not isinstance(table, TextTable) and "--format adjlist" in advice:  # a Python object has no such format
        advice = "give lists of neighbors as a dict, such as dict(enumerate(lists))"
    if rival.refuses:
        raise table.source.error(f"{rival.evidence}: {advice}; if the rows are edges, {ADVICE}", rival.line)
    table.source.warn(f"{rival.evidence}: {advice}; the rows are read as edges, which --columns confirms", rival.line)


def _long_rows(header: Header, rows: list[Row]) -> Rival | None:
    """A row of sources over a row of targets, perhaps with their headings in front, and a row of weights."""
    if header and not counts_up([cell for cell in header if cell]) and not flow_headings([row.cell(0) for row in rows]):
        rows = [Row(rows[0].line, header), *rows[:1]] if len(rows) < 3 else []  # the sources may have passed for one
    for upper, lower in itertools.pairwise(rows[:3] if len(rows) <= 4 else []):
        cells = upper.cells + lower.cells
        headed = all(cells.count(row.cells[0]) == 1 and not is_number(row.cells[0]) for row in (upper, lower))
        start = 1 if headed and len(upper.cells) > 3 else 0
        a, b = upper.cells[start:], lower.cells[start:]
        kinds = {(is_number(cell), is_fraction(cell)) for cell in a + b}
        if len(a) != len(b) or len(a) <= max(len(rows), 2) or kinds not in ({(True, False)}, {(False, False)}):
            continue
        ends, further = {*a[:2], *b[:2]}, {*a[2:], *b[2:]}
        linked = further <= ends if len(a) == 3 else further & ends or len(further) < 2 * len(a[2:])
        if 2 * sum(map(str.__eq__, a, b)) < len(a) and (linked or (len(a) > 3 and upper.cells is not header)):
            evidence = "the table has long rows, and each of its columns may be an edge"
            return Rival(evidence, "if so, transpose it into two columns", upper.line, bool(linked) and len(a) > 6)
    return None


def _numbered_neighbors(table: Table) -> Rival | None:
    """A row for each vertex, whose neighbors may follow a few other numbers, such as its coordinates."""
    if usual_width(table.head) < 3 and not table.is_edge_list:
        return None
    lines, whole = first_rows(table)
    tops = [top for top, row in enumerate(table.head[:4]) if filled(row) > 2 and all(shape_of(row))]
    tops = [top for top in tops if top in (tops[0], 1)]  # the first may hold counts
    for top in [0] if table.is_edge_list else tops:
        rows = lines[lines.numbers >= table.head[top].line]
        for lead in range(_MAX_LEAD + 1):
            if len(rows) > 3 - (lead > 1) and rows.counts.max() > lead + 1 and list_each_other(rows, lead, whole):
                advice = "cut the columns before that" if lead > 1 else "use --format adjlist, lad or metis"
                evidence = f"the rows look like lists of neighbors, from column {lead + 1} on"
                return Rival(evidence, advice, table.head[top].line, not table.is_edge_list or len(rows) > 5)
    return None


def _marks(header: Header, rows: list[Row], used: list[int]) -> Rival | None:
    """Entries of a matrix or of a table of memberships, where the second end would be."""
    entries = [{cell.lower() for cell in values(rows, column)} for column in used]
    marks = [cells <= _MARKS for cells in entries]
    ends = by_headings(header or [])
    if len(used) < 2 or len(rows) < 2 or (ends and not values(rows, ends[0]) <= _MARKS):
        return None
    labelled = len(rows) > 3 and not rows[0].cells[0] and rows[0].cells[1:4] == [row.cells[0] for row in rows[1:4]]
    large = len(rows) > 3 and sum(marks) > 3 and sum(marks) >= len(used) - 2 and marks[1] and not ends
    symbols = set().union(*entries[1:])
    small = len(used) > 2 and len(symbols) == 2 and "" in symbols  # a tick, or nothing
    # Numbered edges may all go to the vertices 0 and 1, and all weigh 1.
    if all(marks[1:]) and len(symbols - {""}) == 2 and symbols & _NO and not flow_headings(header or []):
        small = not is_number(rows[-1].cells[used[0]]) or (len(used) > 2 and (bool(header) or len(entries[2]) > 1))
    if not (labelled or large or small):
        return None
    evidence = "this looks like a matrix of 0 and 1, but is no square with the same labels at the top and left"
    return Rival(evidence, MEMBERSHIPS, rows[0].line, labelled or large or len(used) > 3)


def _named_neighbors(header: Header, rows: list[Row], used: list[int], counted: bool) -> Rival | None:
    lists = {row.cells[0].rstrip(":"): set(filter(None, row.cells[1:])) for row in rows}
    if not len(lists) == len(rows) > 1:
        return None
    widths = Counter(map(filled, rows))
    known = lists.keys() | values(rows, used[1])
    further = [cell for row in rows for cell in row.cells[used[2] :] if cell]
    mutual = all(u != v and u in lists.get(v, ()) for u, neighbors in lists.items() for v in neighbors)
    # Rows of two and three cells below a pair are more likely edges, some with a weight.
    ragged = len(widths) > 1 and (max(widths) > 3 or not counted)
    ragged = ragged and 2 * sum(cell in known for cell in further) > len(further)
    if mutual or (not header and (ragged or len(widths) > 3 or all(row.cells[0].endswith(":") for row in rows))):
        advice = "delete the header, and use --format adjlist" if header else "use --format adjlist or --format metis"
        return Rival("the rows look like lists of neighbors", advice, rows[0].line, not header or len(rows) > 3)
    return None


def _ragged(table: Table, rows: list[Row], used: list[int]) -> Rival | None:
    """Rows of different lengths. With a row of one word, the reader names the line that lacks an end."""
    widths = set(map(filled, rows))
    if len(widths) == 1 or min(widths) == 1:
        return None
    named = any(not all(shape_of(row)[:2]) for row in rows)
    numeric = all(all(shape_of(row)) for row in rows)
    spaced = not table.separator and named and any(not all(shape_of(row)[2:]) for row in rows)
    kinds = kinds_between(None, rows, used) is not None
    kinds = kinds and all(set(shape_of(row)[2:]) <= set(shape_of(row)[:1]) for row in rows)
    if not (spaced or kinds or (len(widths) > 2 and (numeric or not table.separator))):
        return None
    odd = next(row for row in rows if filled(row) != filled(rows[0]))
    evidence = f"this row has {filled(odd)} words, and the first has {filled(rows[0])}"
    return Rival(evidence, LISTS if numeric else SPACES, odd.line)


def _row_of_weights(reading: Reading) -> Rival | None:
    first, *rest = reading.counts + reading.rows
    counted = len(rest) > 1 and is_counts(first) and first.cells[0] == str(filled(rest[0]))
    if counted and filled(rest[0]) > max(map(filled, rest[1:])):
        return Rival("this row looks like a weight for each vertex", "move them to a file for --weights", rest[0].line)
    return None


def _other_syntax(rows: list[Row], a: list[str], b: list[str]) -> Rival | None:
    torn = [row for row, u, v in zip(rows, a, b, strict=True) if is_torn(u) or is_torn(v) or u[-1:] == ":" != v[-1:]]
    if 2 * len(torn) <= len(rows):
        return None
    advice = "use --format pairs for pairs in brackets, asp for facts, or adjlist for `vertex: neighbors`"
    return Rival(f"{torn[0].shown()} is not two plain vertices, and may be part of a list", advice, torn[0].line)


def _vertices_on_top(rows: list[Row], a: list[str], b: list[str]) -> Rival | None:
    """Rows such as `1 Ann` above rows such as `1 2`, or rows that start with their kind, as `v 1` and `e 1 2` do."""
    start = next((i for i, name in enumerate(b) if name.isdigit()), 0)
    ids = set(a[:start])
    labelled = len(ids) == start > 1 and all(map(str.isdigit, ids)) and {*a[start:], *b[start:]} <= ids
    tagged = "e" in a and set(a) <= set("tvne") and all(len(row.cells) > 2 for row in rows if row.cells[0] == "e")
    if not (labelled or (tagged and all(name.isdigit() for name in b[1:]))):
        return None
    advice = "put `#` above the edges, as --format tgf has it" if labelled else "use --format dimacs"
    return Rival("the first rows look like vertices", advice, rows[0].line)


def _measurements(table: Table, reading: Reading, a: list[str], b: list[str]) -> Rival | None:
    """Vertices may be named like sections, `1.2`. Then both ends are, and they meet again."""
    fractions = [list(filter(is_fraction, column)) for column in (a, b)]
    most = max(fractions, key=len)
    header, valued = reading.header or [], table.source.threshold is not None
    placed = [pair for pair, stem in twin_headings(header).items() if COORDINATE.fullmatch(stem)]
    advice = "this may be neither a square matrix nor an edge list"
    for end in reading.ends:
        name = title(header, end)
        is_placed = len(placed) > 1 and any(end in pair for pair in placed)
        if is_placed or (key_of(name) in ("weight", "cost", "distance") and not valued):
            return Rival(f"the column {name} looks like a coordinate or a weight", advice, None, refuses=False)
    if len(a) < 2 or 2 * len(most) <= (0 if valued else len(a)) or flow_headings(header):
        return None
    measured = any(re.search(r"^-|^0[.,]|[.,][0-9]{3}", cell) for cell in most)
    apart = set(a).isdisjoint(b)
    if not (measured or apart):
        return None
    # A header, or two columns from Python, speak for edges.
    bare = not header if isinstance(table, TextTable) else len(reading.rows[0].cells) > 2 and counts_up(header)
    refuses = valued or (bare and measured and (apart or not all(fractions)))
    evidence = f"{quoted(most[0])} looks like a coordinate or a weight, and not like a vertex"
    return Rival(evidence, advice, reading.rows[0].line, refuses)


def _other_columns(reading: Reading, others: list[columns.Pair]) -> Rival | None:
    if not others:
        return None
    a, b = (title(reading.header, end) for end in reading.ends)
    advice = f"for that, use --columns {titles(reading.header, *others[0])}"
    if (0, 2) in (reading.ends, others[0]) and not reading.header:
        advice += ", or --format sif if column 2 is the kind of edge"
    return Rival(f"columns {a} and {b} are taken, but two others give another graph", advice, None, refuses=False)


def _two_orders(reading: Reading, size: int) -> Rival | None:
    """`ROWS COLUMNS EDGES` above pairs would pass for an edge with a weight."""
    first, *rest = reading.rows
    wider = len(rest) > 1 and len(first.cells) == 3 and all(len(row.cells) == 2 for row in rest)
    if wider and all(map(NUMBER.fullmatch, first.cells)) and str(size - 1) in first.cells[1:]:
        return Rival(f"{first.shown()} looks like counts", "use --format mtx or --format metis", first.line)
    return None


def _row_for_each(reading: Reading, graph: Graph, pairs: np.ndarray) -> Rival | None:
    """In a regular graph, lists of neighbors are equally long."""
    rows = reading.rows[1:]
    if reading.header or len(pairs) != graph.order or len(rows) < 3 or usual_width(rows) < 3:
        return None
    if len(np.unique(pairs[:, 0])) < len(pairs) or any(len(set(row.cells)) < len(row.cells) for row in rows):
        return None
    if not {cell for row in rows for cell in row.cells if cell} <= set(map(str, graph.labels)):
        return None
    evidence = "each vertex has one row, and all its cells are vertices, as in lists of neighbors"
    return Rival(evidence, "use --format adjlist", rows[0].line, refuses=usual_width(rows) > 3)


def _values(reading: Reading, graph: Graph, pairs: np.ndarray) -> Rival | None:
    """A row for each pair of vertices, joined or not, as a melted matrix has them."""
    header, rows = reading.header, reading.rows
    dense = graph.order > 2 and graph.density >= NEARLY_ALL
    sided = {column for pair in twin_headings(header or []) for column in pair}
    for column in set(columns.other_columns(header, rows, reading.ends)) - sided:
        cells = {row.cell(column).lower() for row in rows}
        name = title(header, column)
        full = dense or (cells <= _MARKS and _joins_two_sides(pairs))
        if cells <= _MARKS and full:
            selects = len(cells) > 1 or bool(cells & _NO)
        elif cells <= _MARKS:
            selects = bool(cells & _NO and cells - _NO - NO_VALUE and _JOINED.fullmatch(key_of(name)))
        else:
            selects = (
                dense and len(cells) > 1 and columns.is_numeric(rows, column) and (graph.order > 3 or "0" in cells)
            )
        if selects:
            evidence = f"{'nearly all pairs have a row, and ' if full else ''}column {name} may say which are joined"
            flags = f"--threshold {1 if cells <= _MARKS else 'X'} --columns {titles(header, *reading.ends, column)}"
            return Rival(evidence, f"if it does, use {flags}", None, refuses=False)
    return None


def _joins_two_sides(pairs: np.ndarray) -> bool:
    """Whether nearly each name of the first column is paired with each of the second."""
    left, right = (int(np.count_nonzero(np.bincount(ends))) for ends in pairs.T)
    return min(left, right) > 1 and len(pairs) >= NEARLY_ALL * left * right
