"""Rows from Python: pairs of vertices, or a table of which the options choose the columns."""

import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers import thresholds
from graphenc.readers.attributes import is_missing
from graphenc.readers.building import build
from graphenc.readers.groups import from_groups
from graphenc.readers.labels import ascending
from graphenc.readers.networks import plain, weight_in
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.fields import Cells, Header, group_columns, named_column, numbers_rows, value_column
from graphenc.readers.tables.headings import endpoint_headings, flow_headings

_SAMPLE = 400


def wants_table(source: Source) -> bool:
    return source.columns is not None or source.group_by is not None


def from_rows(source: Source, rows: list) -> Graph:
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        return from_columns(source, list(map(str, keys)), [[row.get(key) for row in rows] for key in keys])
    header = getattr(rows[0], "_fields", None) if rows else None
    if not rows or not (wants_table(source) or source.threshold is not None or (header and len(header) > 2)):
        return _from_edges(source, rows)
    rows = [row if isinstance(row, str | bytes) or not hasattr(row, "__iter__") else tuple(row) for row in rows]
    for count, row in enumerate(rows, 1):
        if not isinstance(row, tuple) or len(row) != len(rows[0]):
            raise source.error(f"item {count}, {quoted(str(row))}, is not a row as long as the first")
    columns = [list(column) for column in zip(*rows, strict=True)]
    if len(columns) == 3 and source.threshold is not None and all(isinstance(data, Mapping) for data in columns[2]):
        name = source.value_column  # NetworkX's (u, v, attributes)
        columns[2] = [data[name] if name in data else weight_in(data) for data in columns[2]]
        source.value_column = None if any(name in row[2] for row in rows) else name
    return from_columns(source, header, columns)


def from_columns(source: Source, header: Header, columns: Sequence[Sequence[Any]]) -> Graph:
    """A table, as equally long lists or arrays."""
    source.warn_unread(["labels"], "a table, which has no node attributes")
    cells = [["" if is_missing(cell) else str(cell) for cell in column[:_SAMPLE]] for column in columns]
    if len(columns) < 2:
        raise source.error("expected two columns, or a square matrix")
    if not len(columns[0]):
        return build(source, [], np.empty((0, 2), np.int32))
    if source.group_by is not None:
        a, b = group_columns(source, header, cells)
        (_, groups), (labels, items) = _numbered(source, [columns[a]]), _numbered(source, [columns[b]])
        return from_groups(source, labels, groups.ravel(), items.ravel())
    a, b = _endpoints(source, header, columns, cells)
    labels, pairs = _numbered(source, [columns[a], columns[b]])
    if source.threshold is None:
        return build(source, labels, pairs)
    values = columns[value_column(source, header, cells, (a, b))]
    return thresholds.from_pairs(source, labels, pairs, thresholds.judge(source, values))


def _endpoints(source: Source, header: Header, columns: Sequence[Sequence[Any]], cells: Cells) -> tuple[int, int]:
    advice = "choose the two endpoints with --columns A,B"
    if source.columns:
        a, b = (named_column(source, "--columns", name, header, len(columns)) for name in source.columns)
        if a == b:
            raise source.error("--columns needs two different columns")
        return a, b
    first = int(len(columns) > 2 and numbers_rows(header, cells, 0))
    pair = endpoint_headings(list(header or ()))
    # Columns such as `start, end` or `score1, score2` may describe the edge in the two before them.
    if pair and (min(pair) < first + 2 or str((header or ())[pair[0]]).lower() in ("source", "from", "src")):
        return pair
    a, b = pair or (first, first + 1)
    if len(columns) > 2 and any(_is_fraction(cell) for i in (a, b) for cell in columns[i][:_SAMPLE]):
        raise source.error(f"this is neither a square matrix nor an edge list that starts with two vertices: {advice}")
    if len(columns) > 3 and not pair and all(set(column) <= {"0", "1", "0.0", "1.0"} for column in cells[1:]):
        raise source.error(f"this looks like an adjacency matrix, but is not square: if it is an edge list, {advice}")
    ends, others = {*cells[a], *cells[b]}, [i for i in range(first, len(columns)) if i not in (a, b)]
    named = [i for i in others if not isinstance(columns[i][0], numbers.Number) and ends & set(cells[i]) - {""}]
    apart = len(set(cells[a])) == len(cells[a]) > 3 and not set(cells[a]) & set(cells[b])
    numeric = len(others) > 1 and isinstance(columns[b][0], numbers.Number) and not flow_headings(list(header or ()))
    if pair or named or (others and apart and source.threshold is None) or numeric:
        source.warn(f"columns {a + 1} and {b + 1} are taken as the edges: if they are not, {advice}")
    return a, b


def _is_fraction(value: Any) -> bool:
    return isinstance(value, float | np.floating) and not is_missing(value) and not value.is_integer()


def _numbered(source: Source, columns: list[Sequence[Any]]) -> tuple[Sequence[Hashable], np.ndarray]:
    """The distinct values of these columns, and the position of each cell among them."""
    position: dict[Any, int] = {}
    lists = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns]
    try:
        places = [position.setdefault(cell, len(position)) for row in zip(*lists, strict=True) for cell in row]
    except TypeError:
        raise source.error("a list, a set or a mapping can't be a vertex") from None
    cells = np.array(places, np.int32).reshape(-1, len(columns))
    labels = [plain(label) for label in position]
    for i, label in enumerate(labels):
        if is_missing(label) or label == "":
            row = int((cells == i).any(axis=1).argmax()) + 1
            raise source.error(f"a value is missing in row {row}, counted from 1: lone vertices belong in --vertices")
    # A column of integers that once had a gap, or stands in one array with fractions, is held as floats.
    if all(type(label) is int or (type(label) is float and label.is_integer()) for label in labels):
        return ascending(list(map(int, labels)), cells)
    _check_spellings(source, labels)
    return labels, cells


def _check_spellings(source: Source, labels: list) -> None:
    texts = {label for label in labels if isinstance(label, str)}
    if twin := next((str(label) for label in labels if not isinstance(label, str) and str(label) in texts), None):
        source.warn(f"{twin} and {quoted(twin)} are read as two different names")


def _from_edges(source: Source, edges: list) -> Graph:
    source.warn_unread(["labels"], "a list of edges, which has no node attributes")
    position: dict[Any, int] = {}
    ends: list[int] = []
    for count, edge in enumerate(edges, 1):
        try:
            u, v, *rest = edge
            if isinstance(edge, str | bytes) or len(rest) > 1 or u is None or v is None or u != u or v != v:
                raise ValueError
            ends += position.setdefault(u, len(position)), position.setdefault(v, len(position))
        except (TypeError, ValueError):
            advice = "choose two of several columns with --columns, and list lone vertices in --vertices"
            raise source.error(f"item {count}, {quoted(str(edge))}, is not a pair of vertices: {advice}") from None
    labels, pairs = [plain(label) for label in position], np.array(ends, np.int32).reshape(-1, 2)
    if all(type(label) is int for label in labels):
        return build(source, *ascending(labels, pairs))
    return build(source, labels, pairs)
