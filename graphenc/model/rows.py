"""Rows of literals as callers give them, and as the blocks of equal width that a model keeps."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from graphenc.errors import UsageError

TRUE = np.int32(2**31 - 1)
FALSE = -TRUE
"""Constant literals. Clauses may hold them, and are simplified as they are added."""


class Ragged(NamedTuple):
    """Rows of different lengths, end to end."""

    items: np.ndarray
    starts: np.ndarray  # row i is items[starts[i]:starts[i + 1]]


def ragged(items: np.ndarray, lengths: np.ndarray) -> Ragged:
    return Ragged(items, np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64))


def row_numbers(rows: Ragged) -> np.ndarray:
    """For each item, its row."""
    return np.repeat(np.arange(len(rows.starts) - 1), np.diff(rows.starts))


def selected(rows: Ragged, mask: np.ndarray) -> Ragged:
    lengths = np.diff(rows.starts)
    return ragged(rows.items[np.repeat(mask, lengths)], lengths[mask])


def joined(parts: list[Ragged]) -> Ragged:
    """The rows of each, one after another."""
    items = np.concatenate([np.empty(0, np.int32), *(part.items for part in parts)])
    return ragged(items, np.concatenate([np.empty(0, np.int64), *(np.diff(part.starts) for part in parts)]))


def transposed(rows: Ragged, count: int) -> Ragged:
    """For each of the items 0 .. count - 1, the rows that hold it."""
    return ragged(row_numbers(rows)[np.argsort(rows.items, kind="stable")], np.bincount(rows.items, minlength=count))


def blocks(rows: Any) -> Iterator[tuple[np.ndarray, Any]]:
    """The rows as arrays of equal width, each with the index of its rows among all."""
    if not isinstance(rows, Ragged | np.ndarray):
        rows = list(rows)
        if rows and np.ndim(rows[0]) == 0:
            rows = [rows]
        rows = ragged(np.array([item for row in rows for item in row]), np.array(list(map(len, rows))))
    if isinstance(rows, np.ndarray):
        rows = np.atleast_2d(as_literals(rows))
        yield rows.reshape(math.prod(rows.shape[:-1]), rows.shape[-1]), slice(None)
        return
    items, lengths = as_literals(rows.items), np.diff(rows.starts)
    by_length = np.argsort(lengths, kind="stable")
    for which in np.split(by_length, np.flatnonzero(np.diff(lengths[by_length])) + 1):
        if len(which):
            yield items[rows.starts[which, None] + np.arange(lengths[which[0]])], which


def as_literals(literals: Any) -> np.ndarray:
    array = np.asarray(literals)
    if array.dtype != np.int32 and array.size and (array.dtype.kind not in "iu" or np.abs(array).max() > TRUE):
        raise UsageError("literals are 32-bit integers: take them from Model.variables")
    return array.astype(np.int32, copy=False)
