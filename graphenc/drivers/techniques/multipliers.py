"""The bound from an LP's multipliers, in integers.

A row says how many of some vertices a conflict-free set may have. Any multipliers of true rows give a bound, once each
vertex pays for the weight that they leave uncovered. So an LP's are rounded, and that sum is taken with integers: an
error of floating point can only weaken it.
"""

from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import INT64_WEIGHTS, Graph
from graphenc.model.rows import Ragged, row_numbers, selected

_PRECISION = 2**20  # a multiplier is a whole number of such parts of a unit of weight


class ByMultipliers(NamedTuple):
    rows: Ragged  # of vertices: each a clique, or an odd cycle in its order
    limits: np.ndarray  # how many of each row's a set may have
    multipliers: np.ndarray  # for each row, times `precision`
    precision: int = _PRECISION


def costs_of(graph: Graph, largest: int) -> tuple[np.ndarray, int]:
    """The weights as floats of at most about this size, and the weight that 1 then stands for."""
    unit = max(1, int(graph.weights.max(initial=0)) // largest)
    return (graph.weights / unit).astype(float), unit


def in_integers(rows: Ragged, limits: np.ndarray, multipliers: np.ndarray, unit: int) -> ByMultipliers:
    used = np.isfinite(multipliers) & (multipliers > 0)
    kept = multipliers[used]
    scale = _PRECISION * unit
    if scale < INT64_WEIGHTS and kept.max(initial=0) < INT64_WEIGHTS / scale:
        exact = np.rint(kept * scale).astype(np.int64)
    else:  # the scale may be too large for a float
        ratios = map(float.as_integer_ratio, kept.tolist())
        exact = np.array([numerator * scale // denominator for numerator, denominator in ratios], object)
    return ByMultipliers(selected(rows, used), limits[used], exact)


def exact_bounds(graph: Graph, witness: ByMultipliers, labels: np.ndarray) -> list[int]:
    """For each part of the graph, a weight that no set within it passes. No row may have vertices of two parts."""
    rows, limits, multipliers, precision = witness
    largest_sum = int(graph.weights.sum()) * precision
    largest_sum += int(multipliers.max(initial=0)) * (len(rows.items) + int(limits.sum()))
    kind = np.int64 if largest_sum < INT64_WEIGHTS else object
    multipliers = multipliers.astype(kind)
    uncovered = graph.weights.astype(kind) * precision
    np.subtract.at(uncovered, rows.items, multipliers[row_numbers(rows)])
    totals = np.zeros(labels.max(initial=0) + 1, kind)
    np.add.at(totals, labels, np.maximum(uncovered, 0))
    np.add.at(totals, labels[rows.items[rows.starts[:-1]]], multipliers * limits.astype(kind))
    return (totals // precision).tolist()


def exact_bound(graph: Graph, witness: ByMultipliers) -> int:
    """True for any multipliers that are not negative."""
    return exact_bounds(graph, witness, np.zeros(graph.order, np.int64))[0]
