"""Rows and columns from Python, as a Table. Its cells are judged as text, and the labels keep their types."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers import thresholds
from graphenc.readers.attributes import is_missing
from graphenc.readers.building import build
from graphenc.readers.labels import ascending
from graphenc.readers.networks import plain, weight_in
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.deciding import decide
from graphenc.readers.tables.joining import Numbered, graph_of
from graphenc.readers.tables.names import check_names
from graphenc.readers.tables.table import HEAD_ROWS, Row, Table


def wants_table(source: Source) -> bool:
    return source.columns is not None or source.group_by is not None


def from_rows(source: Source, rows: list) -> Graph:
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        return from_columns(source, list(map(str, keys)), [[row.get(key) for row in rows] for key in keys])
    header = getattr(rows[0], "_fields", None) if rows else None
    has_options = wants_table(source) or source.threshold is not None or header is not None
    rows = [_cells(source, row, count, has_options) for count, row in enumerate(rows, 1)]
    if not has_options and all(len(row) == 2 or isinstance(row[2], Mapping) for row in rows):
        source.warn_unread(["labels"], "a list of edges, which has no node attributes")
        labels, pairs = _numbered(source, [row[0] for row in rows], [row[1] for row in rows], as_given=True)
        check_names(source, labels, pairs)
        return build(source, labels, pairs)
    for count, row in enumerate(rows, 1):
        if has_options and len(row) != len(rows[0]):
            raise source.error(f"item {count}, {quoted(str(row))}, is not a row as long as the first")
    columns = [list(column) for column in itertools.zip_longest(*rows)] or [[], []]
    is_edge_list = not wants_table(source) and not header and len(columns) <= 3
    if len(columns) == 3 and source.threshold is not None and all(isinstance(data, Mapping) for data in columns[2]):
        name = source.value_column  # NetworkX's (u, v, attributes)
        columns[2] = [data[name] if name in data else weight_in(data) for data in columns[2]]
        source.value_column = None if any(name in row[2] for row in rows) else name
    return from_columns(source, header and list(header), columns, is_edge_list)


def from_columns(
    source: Source, header: list[str] | None, columns: Sequence[Sequence[Any]], is_edge_list: bool = False
) -> Graph:
    """A table, as equally long lists or arrays."""
    source.warn_unread(["labels"], "a table, which has no node attributes")
    if len(columns) < 2:
        raise source.error("expected two columns, or a square matrix")
    if not len(columns[0]):
        return build(source, [], np.empty((0, 2), np.int32))
    texts = zip(*(map(_text, column[:HEAD_ROWS]) for column in columns), strict=True)
    head = [Row(count, list(cells)) for count, cells in enumerate(texts, 1)]
    table = Table(source, head, whole=len(head) == len(columns[0]), headings=header, is_edge_list=is_edge_list)
    reading = decide(table)
    as_given = is_edge_list and source.threshold is None
    found = [_numbered(source, columns[a], columns[b], as_given=as_given) for a, b in reading.numbered_together]
    verdicts = None if reading.value is None else thresholds.judge(source, columns[reading.value])
    return graph_of(table, reading, found, verdicts)


def _cells(source: Source, row: Any, count: int, any_width: bool) -> tuple:
    cells = () if isinstance(row, str | bytes) or not hasattr(row, "__iter__") else tuple(row)
    if len(cells) < 2 or (len(cells) > 3 and not any_width):
        advice = "choose two of several columns with --columns, give lists of neighbors as a dict"
        cause = f"item {count}, {quoted(str(row))}, is not a pair of vertices"
        raise source.error(f"{cause}: {advice}, and list lone vertices in --vertices")
    return cells


def _text(cell: Any) -> str:
    """As a file has it. A column of integers that once had a gap, or is in one array with fractions, holds floats."""
    if is_missing(cell):
        return ""
    return str(int(cell) if isinstance(cell, float | np.floating) and cell.is_integer() else cell).strip()


def _numbered(source: Source, *columns: Sequence[Any], as_given: bool) -> Numbered:
    """In a table, an empty text is a missing value, and a whole float an integer."""
    position: dict[Any, int] = {}
    lists = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns]
    try:
        places = [position.setdefault(cell, len(position)) for row in zip(*lists, strict=True) for cell in row]
    except TypeError:
        raise source.error("a list, a set or a mapping can't be a vertex: give each of its items a row") from None
    pairs = np.array(places, np.int32).reshape(-1, 2)
    labels = [plain(label) for label in position]
    for i, label in enumerate(labels):
        if is_missing(label) or (label == "" and not as_given):
            row = int((pairs == i).any(axis=1).argmax()) + 1
            raise source.error("a value is missing: lone vertices belong in --vertices", row)
    if all(type(label) is int or (type(label) is float and label.is_integer() and not as_given) for label in labels):
        return ascending(list(map(int, labels)), pairs)
    return labels, pairs
