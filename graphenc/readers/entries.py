"""A matrix without `--threshold`, from a file or from Python: which entries are edges, and whether it is a graph."""

from collections.abc import Hashable, Sequence

import numpy as np

from graphenc.graphs.graph import Graph, from_edges
from graphenc.readers.building import build
from graphenc.readers.source import Source

ONE, WHOLE, FRACTION, ZERO, BLANK, INFINITE, MASKED = (1 << i for i in range(7))
"""The kinds of entry, each a bit. The first three are edges."""
EDGE = ONE | WHOLE | FRACTION

THRESHOLD_ADVICE = "for correlations or distances, say which pairs are joined with --threshold X"
MEMBERSHIPS = "if a table of 0 and 1 says who belongs to what, write a row for each 1, and use --group-by"
DIFFERENT_LABELS = f"the rows and columns have different labels, and are taken to be in the same order: {MEMBERSHIPS}"
NEARLY_ALL = 0.9


def kinds_of(numbers: np.ndarray) -> np.ndarray:
    kinds = np.full(numbers.shape, WHOLE, np.uint8)
    if numbers.dtype.kind == "f":
        kinds[numbers != np.floor(numbers)] = FRACTION
        kinds[np.isinf(numbers)] = INFINITE
    kinds[numbers == 1] = ONE
    kinds[numbers == 0] = ZERO
    return kinds


def from_kinds(source: Source, labels: Sequence[Hashable], kinds: np.ndarray) -> Graph:
    """The graph of a square of kinds, whose diagonal is overwritten."""
    pairs = np.argwhere(kinds & EDGE)
    np.fill_diagonal(kinds, 0)
    return from_entries(source, labels, pairs, int(np.bitwise_or.reduce(kinds, axis=None)))


def from_entries(source: Source, labels: Sequence[Hashable], pairs: np.ndarray, kinds: int) -> Graph:
    """The graph of the entries that are edges. `kinds` are all that the matrix has off its diagonal."""
    valued, possible = kinds & (WHOLE | FRACTION), len(labels) * (len(labels) - 1) // 2
    if kinds & ZERO and (kinds & INFINITE or (kinds & MASKED and valued)):
        source.warn(f"the matrix has both 0 and {'inf' if kinds & INFINITE else 'masked entries'}: neither is an edge")
    if valued and source.format != "adjacency" and len(pairs) >= NEARLY_ALL * possible:
        size = from_edges(len(labels), pairs).size
        advice = f"{THRESHOLD_ADVICE}, or use --format adjacency if each nonzero entry is an edge"
        if size == possible and kinds & FRACTION and not kinds & (ZERO | INFINITE | MASKED):
            raise source.error(f"a matrix of fractions with no 0 off its diagonal would join all pairs: {advice}")
        if size >= NEARLY_ALL * possible and not kinds & (INFINITE | MASKED):
            source.warn(f"{size} of the {possible} pairs have a nonzero entry, and are joined: {advice}")
    return build(source, labels, pairs)


def is_like_matrix(grid: Sequence[Sequence]) -> bool:
    """Whether a square of numbers can hardly be as many edges, with their endpoints in the first two columns."""
    order = len(grid)
    symmetric = all(grid[i][j] == grid[j][i] for i in range(order) for j in range(i))
    level = order > 2 and len({grid[i][i] for i in range(order)}) == 1
    return symmetric or level or any(entry % 1 != 0 for row in grid for entry in row[:2])
