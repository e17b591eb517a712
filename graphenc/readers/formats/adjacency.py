"""Matrices, with or without labels on the rows and columns. An entry other than 0 is an edge, or `--threshold` says."""

import functools
import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers import thresholds
from graphenc.readers.entries import (
    BLANK,
    DIFFERENT_LABELS,
    FRACTION,
    INFINITE,
    MEMBERSHIPS,
    ONE,
    THRESHOLD_ADVICE,
    WHOLE,
    ZERO,
    from_kinds,
    is_like_matrix,
)
from graphenc.readers.labels import typed
from graphenc.readers.numbers import INFINITY, NO_VALUE, TRUTH, in_plain_notation, parse_decimal, quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import endpoint_headings
from graphenc.readers.tables.table import Row, Table, count_titles, skip_titles
from graphenc.readers.tables.text import TextTable

_WORDS = dict.fromkeys(NO_VALUE, 0) | TRUTH


@dataclass(frozen=True)
class _Frame:
    """The cells around the entries."""

    rows: list[Row]
    headings: list[str] | None
    margin: int
    """1 if each row starts with its label."""
    order: int


def matches(table: Table) -> bool:
    """Whether the table is a matrix. A square of other numbers than 0 and 1 needs labels or `--threshold`."""
    source = table.source
    if source.group_by is not None:
        return False
    if _labelled(table):
        return True
    frame = _frame(table)
    if frame is None or frame.order < 2:
        return False
    grid = [[_value(cell) for cell in _entries(row, frame)[:500]] for row in frame.rows[:50]]
    values = [value for row in grid for value in row]
    square = len(frame.rows) == frame.order or (not table.whole and len(frame.rows) < frame.order)
    labelled = frame.margin and frame.headings == [row.cells[0] for row in frame.rows]
    if labelled and None not in values:
        return True
    if frame.order > 3 and sum(value in (0, 1) for value in values) >= 0.95 * len(values):
        return square or not frame.margin or bool(frame.headings)  # if it is damaged, `read` says where
    if not square or None in values or any(len(row) < len(grid) for row in grid):
        return False
    if source.threshold is not None:
        return not endpoint_headings(frame.headings or []) and (frame.order > 3 or is_like_matrix(grid))
    symmetric = all(grid[i][j] == grid[j][i] for i in range(len(grid)) for j in range(i))
    hollow = not any(grid[i][i] for i in range(len(grid)))
    if set(values) <= {0, 1}:
        return (frame.order > 2 and (hollow or not frame.margin)) or (symmetric and hollow and not frame.margin)
    # No vertex of an edge list is a fraction, unless it is named like a section: `1.2`.
    measured = any(isinstance(value, Fraction | float) for row in grid for value in row[:2])
    if frame.order == 2:
        measured = measured and symmetric and grid[0][0] == grid[-1][-1]
    elif endpoint_headings(frame.headings or []):
        measured = False
    if measured or (frame.order > 2 and (hollow or (symmetric and frame.order > 3))):
        cause = "a square table with numbers other than 0 and 1"
        advice = "use --format adjacency if each nonzero entry is an edge, or --format edges"
        raise source.error(f"{cause}: {advice}; {THRESHOLD_ADVICE}")
    return False


def read(source: Source) -> Graph:
    table = TextTable(source)
    frame = _labelled(table) or _frame(table)
    if frame is None:
        raise source.error("there is no row of an adjacency matrix")
    above = [row for row in table.head if row.line < frame.rows[0].line]
    skip_titles(source, above[:-1] if frame.headings else above, frame.order)
    source.facts["header"] = above[-1].cells if frame.headings else None
    mark = None
    if source.threshold is not None:
        cells = (cell for row in frame.rows for cell in _entries(row, frame))
        mark = thresholds.decimal_mark(source, cells, table.separator)
    codes, names, count = bytearray(), [], 0  # a byte for each entry: its kind, or the threshold's verdict
    for row in table.rows(after=frame.rows[0].line - 1):
        entries = _full_row(source, row, frame, count)
        if source.threshold is None:
            codes += _kinds(source, entries, row.line)
        else:
            codes += thresholds.judge(source, entries, [row.line] * len(entries), mark).tobytes()
        names += row.cells[: frame.margin]
        count += 1
    if count < frame.order:
        raise source.error(f"the matrix is not square: it has {count} rows and {frame.order} columns; {MEMBERSHIPS}")
    names = names or frame.headings or []
    if len(set(names)) < len(names):
        raise source.error("two rows or columns have the same label")
    square = np.frombuffer(codes, np.uint8).reshape(count, count)
    if frame.headings and list(map(str.casefold, frame.headings)) != list(map(str.casefold, names)):
        if set(frame.headings) == set(names):
            position = {name: i for i, name in enumerate(frame.headings)}
            square = square[:, [position[name] for name in names]]
        elif not all(heading in (f"V{i}", f"X{names[i - 1]}") for i, heading in enumerate(frame.headings, 1)):  # R's
            source.warn(DIFFERENT_LABELS)
    labels = typed(names) if names else range(1, count + 1)
    return (from_kinds if source.threshold is None else thresholds.from_matrix)(source, labels, square)


def _full_row(source: Source, row: Row, frame: _Frame, above: int) -> list[str]:
    entries = _entries(row, frame)
    triangular = len(entries) in (above, above + 1) and len(_entries(frame.rows[0], frame)) < 2
    if triangular and source.threshold is not None:
        entries = entries + [""] * (frame.order - len(entries))
    if len(entries) != frame.order or above == frame.order:
        found = f"row {above + 1} has {len(entries)} entries, and there are {frame.order} columns"
        advice = "a triangle of values is read with --threshold" if triangular else MEMBERSHIPS
        raise source.error(f"the matrix is not square: {found}; {advice}", row.line)
    return entries


def _kinds(source: Source, entries: list[str], line: int) -> bytes:
    kinds = {cell: _kind(cell) for cell in dict.fromkeys(entries)}
    for cell, kind in kinds.items():
        if not kind:
            advice = f": {THRESHOLD_ADVICE}" if cell.lower() in NO_VALUE else ""
            raise source.error(f"{quoted(cell)} is not a number{advice}", line)
    return bytes(map(kinds.__getitem__, entries))


def _kind(cell: str) -> int:
    """0 for what is no entry of an adjacency matrix."""
    if cell.lower() in NO_VALUE:
        return BLANK if cell in ("", "-") else 0
    if (value := _value(cell)) is None:
        return 0
    if isinstance(value, Fraction | float):
        return INFINITE if value == math.inf else FRACTION
    return {0: ZERO, 1: ONE}.get(value, WHOLE)


def _labelled(table: Table) -> _Frame | None:
    """A row of headings that the rows below repeat as their labels, in any order, each before numbers."""
    rows = table.head
    for i, (_, top) in enumerate(rows[: min(20, len(rows) - 2)]):
        body = rows[i + 1 :]
        names = {row.cells[0] for row in body}
        # The first row of a symmetric matrix repeats its first column too, but has a number in the corner.
        if len(names) < len(body) or (top[0] and _value(top[0]) is not None):
            continue
        headings = top[0 if top[0] in names - set(top[1:]) else 1 : None if top[-1] else -1]
        fits = len(body) == len(headings) or not table.whole or any(_value(name) is None for name in names)
        if fits and names <= set(headings) and all(headings) and len(set(headings)) == len(headings):
            cells = [cell for row in body[:50] for cell in row.cells[1:500]]
            numbers = sum(_value(cell) is not None for cell in cells)
            # With a few cells that are no numbers it is still a matrix, and `read` says where it is damaged.
            if any(cells) and numbers >= 0.85 * len(cells) and (not top[0] or len(body) > 2 or numbers == 4):
                return _Frame(body, headings, 1, len(headings))
    return None


def _frame(table: Table) -> _Frame | None:
    rows = table.head
    if not rows:
        return None
    width = len(rows[-1].cells) if len(rows) < 4 else max(len(row.cells) for row in rows[len(rows) // 2 :])
    rows = rows[count_titles(rows[:-1], lambda row: not _is_title(row, width)) :]
    top, last = rows[0].cells, rows[-1].cells
    if len(last) == 1 and not last[0].strip("01"):
        rows = rows[1:] if len(top[0]) != len(last[0]) else rows  # below a count
        return _Frame(rows, None, 0, len(last[0])) if rows else None
    headed = len(rows) > 1 and any(_value(cell) is None for cell in top[1:])
    counting = [str(i) for i in range(len(top) + 1)]
    numbered = top in (counting[1:], counting[:-1]) or (not top[0] and top[1:] in (counting[1:-1], counting[:-2]))
    headed = headed or (len(rows) > 1 and len(top) > 2 and numbered)
    if len(rows) > 2 and (not top[0] or _value(top[0]) is None):  # any numbers as labels, beside a corner cell
        headed = headed or ([row.cells[0] for row in rows[1:]] == top[1:] and len(set(top)) > 2)
    body = rows[1:] if headed else rows
    if table.separator and all(row.cells[-1] == "" for row in rows):
        width, top = width - 1, top[:-1]  # every line ends with a separator
    firsts = [row.cells[0] for row in body]
    distinct = len(set(firsts)) == len(firsts)
    if headed:
        margin = len(top) < width or not top[0] or (distinct and len(body) == width - 1 and table.whole)
        margin = margin or (distinct and len(body) > 2 and firsts == top[1 : len(firsts) + 1])
    else:
        margin = distinct and any(_value(cell) is None for cell in firsts)
    order = width - margin
    return _Frame(body, top[-order:] if headed else None, int(margin), order)


def _is_title(row: Row, width: int) -> bool:
    cells = [cell for cell in row.cells if cell]
    if len(row.cells) == width:
        return len(cells) < width - 1 and bool(row.cells[0]) and all(_value(cell) is None for cell in cells)
    return len(cells) == 1 or (len(cells) != width - 1 and any(_value(cell) is None for cell in cells))


def _entries(row: Row, frame: _Frame) -> list[str]:
    cells = list(row.cells[0]) if len(row.cells) == 1 and not frame.margin else row.cells[frame.margin :]
    return cells[:-1] if len(cells) == frame.order + 1 and not cells[-1] else cells


@functools.lru_cache(1024)
def _value(cell: str) -> Fraction | int | float | None:
    """Roughly: a missing value is 0, and either infinity is `math.inf`. None for a word."""
    try:
        digits, places = parse_decimal(in_plain_notation(cell, "," if "," in cell else "."))
    except ValueError:
        return math.inf if INFINITY.fullmatch(cell) else _WORDS.get(cell.lower())
    return Fraction(digits, 10**places) if places else digits
