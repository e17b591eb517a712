"""NumPy and SciPy: a square is a matrix, and two columns are edges."""

import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers import entries, thresholds
from graphenc.readers.attributes import is_missing
from graphenc.readers.building import build, check_size
from graphenc.readers.labels import compact, renumber
from graphenc.readers.numbers import quoted
from graphenc.readers.objects import rows
from graphenc.readers.source import Source

_NOT_FOR_MATRICES = ["columns", "labels", "group_by"]


def from_array(source: Source, array: np.ndarray) -> Graph:
    source.call("the array")
    if array.dtype.names and array.ndim == 1:
        return rows.from_columns(source, list(array.dtype.names), [array[name].tolist() for name in array.dtype.names])
    if array.size == 0 and array.ndim == 1:
        array = array.reshape(0, 2)
    if array.ndim != 2:
        raise source.error(f"expected a square matrix or a row for each edge, not the shape {array.shape}")
    if _is_matrix(source, array):
        return from_matrix(source, array)
    if np.ma.is_masked(array):
        return rows.from_rows(source, array.tolist())  # which has None for what is masked
    array = np.asarray(array)
    if rows.wants_table(source) or source.threshold is not None:
        return rows.from_columns(source, None, list(array.T))
    if array.dtype.kind == "f" and (np.abs(array) < 2**53).all() and (array == np.round(array)).all():
        array = array.astype(np.int64)  # as np.loadtxt gives them
    if array.dtype.kind not in "iu" or array.shape[1] != 2 or array.max(initial=0) >= 1 << 63:
        return rows.from_rows(source, array.tolist())
    source.warn_unread(["labels"], "an array, which has no node attributes")
    pairs = array.astype(np.int64, order="C")
    return build(source, compact(renumber(pairs)), pairs)


def is_nested_matrix(source: Source, listed: list) -> bool:
    """Whether a list of lists is a matrix. Two or three lists may as well be edges."""
    if source.format is not None or rows.wants_table(source):
        return source.format == "adjacency"
    if not all(isinstance(row, list | np.ndarray) and len(row) == len(listed) for row in listed):
        return False
    values = [entry for row in listed for entry in row]
    if len(listed) < 2 or not all(entry is None or isinstance(entry, numbers.Number | np.bool_) for entry in values):
        return False
    if len(listed) > 3 or (len(listed) == 3 and all(entry in (0, 1) for entry in values)):
        return True
    if source.threshold is not None:
        return len(listed) == 2 or None in values or entries.is_like_matrix(listed)
    return None not in values and entries.is_like_matrix(listed) and any(e % 1 != 0 for r in listed for e in r[:2])


def from_matrix(source: Source, matrix: np.ndarray, labels: Sequence[Hashable] | None = None) -> Graph:
    """A dense matrix. What is masked has no value, and without `--threshold` neither has infinity."""
    labels = _checked(source, matrix.shape, labels)
    mask, values = np.ma.getmaskarray(matrix), np.asarray(np.ma.getdata(matrix))
    if source.threshold is not None:
        unread = mask | np.eye(len(values), dtype=bool)
        verdicts = np.full(values.shape, thresholds.MISSING, np.uint8)
        verdicts[~unread] = thresholds.judge(source, values[~unread])
        return thresholds.from_matrix(source, labels, verdicts)
    if values.dtype == object and all(v is None or isinstance(v, numbers.Number | np.bool_) for v in values.flat):
        with source.parsing("as a matrix"):
            values = values.astype(float)
    if values.dtype.kind not in "biufc":
        raise source.error("an entry is not a number")
    if (gaps := np.isnan(values) & ~mask).any():
        u, v = (quoted(str(labels[i])) for i in np.argwhere(gaps)[0].tolist())
        advice = f"write 0 or inf for no edge; {entries.THRESHOLD_ADVICE}"
        raise source.error(f"the entry for {u} and {v} is missing (NaN), so it is not a number: {advice}")
    kinds = entries.kinds_of(values)
    kinds[mask] = entries.MASKED
    return entries.from_kinds(source, labels, kinds)


def from_sparse(source: Source, matrix: Any) -> Graph:
    """An entry that is not stored is no edge."""
    labels = _checked(source, matrix.shape, None)
    stored = matrix.tocoo(copy=True)
    stored.sum_duplicates()
    pairs, apart = np.column_stack([stored.row, stored.col]), stored.row != stored.col
    full = apart.sum() == len(labels) * (len(labels) - 1)
    if source.threshold is not None:
        source.warn_unread(["loops"], "a matrix with --threshold, whose diagonal is not read")
        if not full and thresholds.judge(source, [0])[0] & thresholds.JOINED:
            source.warn(
                "an entry that is not stored is taken as missing, and joins nothing: if it is 0, use .toarray()"
            )
        return thresholds.from_pairs(source, labels, pairs[apart], thresholds.judge(source, stored.data[apart]))
    if np.isnan(stored.data).any():
        raise source.error("an entry is not a number")
    kinds = entries.kinds_of(stored.data)
    held = int(np.bitwise_or.reduce(kinds[apart])) | (0 if full else entries.ZERO)
    return entries.from_entries(source, labels, pairs[kinds & entries.EDGE > 0], held)


def _checked(source: Source, shape: tuple[int, ...], labels: Sequence[Hashable] | None) -> Sequence[Hashable]:
    source.call("the matrix")
    if len(shape) != 2 or shape[0] != shape[1]:
        advice = "expected a square, or two columns for a list of edges, or more with --columns A,B"
        raise source.error(f"the shape is {shape}: {advice}")
    source.warn_unread(_NOT_FOR_MATRICES, "a matrix")
    check_size(source, shape[0])
    return range(shape[0]) if labels is None else labels


def _is_matrix(source: Source, array: np.ndarray) -> bool:
    if source.format is not None:
        return source.format == "adjacency"
    height, width = array.shape
    if rows.wants_table(source) or array.dtype.kind in "US":
        return False
    if height != width:
        return width != 2 and not (width == 3 and source.threshold is not None)
    if width not in (2, 3):
        return True
    grid = [[np.inf if is_missing(entry) else entry for entry in row] for row in array.tolist()]
    values = [entry for row in grid for entry in row]
    if not all(isinstance(entry, numbers.Real) for entry in values):
        return all(isinstance(entry, numbers.Number) for entry in values)
    if width == 3:  # with --threshold, it may be three edges with their values
        return source.threshold is None or entries.is_like_matrix(grid) or all(row[2] % 1 == 0 for row in grid)
    return source.threshold is not None or all(e in (0, 1) for e in values) or any(e % 1 != 0 for e in values)
