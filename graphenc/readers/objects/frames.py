"""pandas: a DataFrame is a matrix if its rows and columns have the same labels, and otherwise a table of rows."""

from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.entries import DIFFERENT_LABELS, is_like_matrix
from graphenc.readers.networks import plain
from graphenc.readers.objects import arrays, rows
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import ATTRIBUTE, endpoint_headings, key_of


def from_frame(source: Source, frame: Any) -> Graph:
    source.call("the DataFrame")
    if source.format == "adjacency" or (source.format is None and not rows.wants_table(source)):
        if _counts(frame.index) and _counts(frame.columns) and _is_numeric(frame) and len(frame) == frame.shape[1]:
            return arrays.from_array(source, _values(frame))  # nothing but its numbers tells what it is
        if (matrix := _as_matrix(source, frame)) is not None:
            return arrays.from_matrix(source, _values(matrix), [plain(label) for label in matrix.index])
    wanted = {str(name) for name in (source.group_by, *(source.columns or ()))}
    in_index = frame.index.nlevels > 1 and frame.shape[1] < 2
    if in_index or frame.shape[1] < 2 or wanted & {str(name) for name in frame.index.names if name is not None}:
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_column(frame.iloc[:, i]) for i in range(frame.shape[1])]
    return rows.from_columns(source, list(map(str, frame.columns)), columns)


def from_series(source: Source, series: Any) -> Graph:
    """Values by pair, as `stack` gives them; or neighbors by vertex; or pairs."""
    source.call("the Series")
    if series.index.nlevels == 2:
        return from_frame(source, series.to_frame("value" if series.name is None else series.name))
    if _counts(series.index) and all(isinstance(pair, tuple) for pair in series):
        return rows.from_rows(source, list(series))
    raise source.error("expected pairs, or a value for each pair of an index with two levels: try .to_dict()")


def from_index(source: Source, index: Any) -> Graph:
    return from_frame(source, index.to_frame(index=False, allow_duplicates=True))


def _as_matrix(source: Source, frame: Any) -> Any:
    """The frame with its columns in the order of its rows, and the labels as its index; None if it is no matrix."""
    if frame.shape[1] == len(frame) + 1 and set(map(str, frame.iloc[:, 0])) == set(map(str, frame.columns[1:])):
        frame = frame.iloc[:, 1:].set_axis(list(frame.iloc[:, 0]))  # as `read_csv` leaves the labels
    names, headings = list(map(str, frame.index)), list(map(str, frame.columns))
    if len(frame) and set(frame.index) == set(frame.columns):
        names, headings = list(frame.index), list(frame.columns)
    if len(frame) > 1 and set(names) == set(headings):
        if len(set(names)) < max(frame.shape):
            raise source.error("two rows or columns have the same label")
        position = {heading: i for i, heading in enumerate(headings)}
        return frame.iloc[:, [position[name] for name in names]]
    if len(frame) != frame.shape[1]:
        shared = not _counts(frame.index) and (set(names) <= set(headings) or set(headings) <= set(names))
        if source.format == "adjacency" or (shared and _is_numeric(frame) and frame.shape[1] > 2):
            raise source.error(f"the matrix is not square: it has {len(frame)} rows and {frame.shape[1]} columns")
        return None
    if source.format is None and not _is_unmatched_matrix(source, frame, list(map(str, headings))):
        return None
    if _counts(frame.index) and names != headings:
        frame = frame.set_axis(frame.columns)
    elif not _counts(frame.columns) and names != headings:
        source.warn(DIFFERENT_LABELS)
    if not frame.index.is_unique:
        raise source.error("two rows or columns have the same label")
    return frame


def _is_unmatched_matrix(source: Source, frame: Any, headings: list[str]) -> bool:
    """Whether a square whose rows are not labelled as its columns are is a matrix, and not that many edges."""
    if not _is_numeric(frame) or not len(frame):
        return False
    grid = np.nan_to_num(_values(frame.iloc[:50, :50]).astype(float)).tolist()
    bits = all(entry in (0, 1) for row in grid for entry in row)
    if len(grid) > 2 and bits:
        return True
    if endpoint_headings(headings) and len(grid) < 4:
        return False
    if len(grid) < 3:
        return bits or source.threshold is not None or any(entry % 1 for row in grid for entry in row)
    if is_like_matrix(grid) and not (len(grid) == 3 and ATTRIBUTE.fullmatch(key_of(headings[2]))):
        return True
    if endpoint_headings(headings) or any(ATTRIBUTE.fullmatch(key_of(heading)) for heading in headings[2:]):
        return False
    raise source.error("this square could be a matrix or a list of edges: give --format adjacency, or --columns A,B")


def _counts(index: Any) -> bool:
    """Whether the labels are those that pandas gives by default."""
    return index.dtype.kind in "iu" and bool((index == np.arange(len(index))).all())


def _is_numeric(frame: Any) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.dtypes)


def _values(frame: Any) -> np.ndarray:
    """The entries, each in its own type: widened, a float32 would print as another decimal."""
    if len(set(frame.dtypes)) == 1 and isinstance(frame.dtypes.iloc[0], np.dtype):
        return frame.to_numpy()
    values = np.empty(frame.shape, object)
    for i in range(frame.shape[1]):
        values[:, i] = np.fromiter(_column(frame.iloc[:, i]), object, len(frame))
    return values


def _column(series: Any) -> Any:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "biuf":
        return series.to_numpy()
    return [None if missing else cell for cell, missing in zip(series.array, series.isna(), strict=True)]
