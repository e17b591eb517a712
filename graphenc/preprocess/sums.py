"""Bounds from the sums that limits are on."""

from typing import NamedTuple

import numpy as np

from graphenc.heuristics.dsatur import dsatur
from graphenc.heuristics.partitions import first_fit, members, partition_bound
from graphenc.problems.bounds import Bounds
from graphenc.problems.constraints.instances import ConstrainedColoring, ConstrainedSet, Rows
from graphenc.problems.instance import Goal
from graphenc.problems.witnesses import BySum, Witness

_STEPS, _STEP_WORK = 150, 30_000_000  # the most subgradient steps, and the most cells that they visit in all
_PATIENCE = 5  # steps without a gain, before they are halved
_PRECISION = 20  # bits after the point, of the multipliers


def need_colors(bounds: Bounds, count: int, by: str, witness: Witness) -> None:
    """Every solution has at least so many."""
    instance = ConstrainedColoring.of(bounds)
    if count > instance.most_colors:
        bounds.refute(by, witness)
    elif instance.goal is Goal.COLORING:
        bounds.prove(count, by, witness)


def prove_by_packing(bounds: Bounds) -> None:
    """Under a limit for each color, a coloring is a bin packing."""
    instance = ConstrainedColoring.of(bounds)
    for limit in instance.limits:
        sizes = limit.sizes[instance.origins]
        by = f"sum for {limit.text}"
        if sizes[sizes < 0].sum() > limit.bound:  # not even all together are enough
            bounds.refute(by, BySum(np.arange(len(sizes))))
        elif sizes.min() >= 0 and sizes.max() > limit.bound:
            bounds.refute(by, BySum(np.flatnonzero(sizes > limit.bound)))
        elif sizes.min() >= 0 and sizes.any():
            count, smallest = bins_for(np.sort(sizes[sizes > 0]), limit.bound)
            need_colors(bounds, count, by, BySum(np.flatnonzero(sizes >= smallest)))


def bins_for(sizes: np.ndarray, room: int) -> tuple[int, int]:
    """A number of bins that these ascending sizes need, and the smallest size that this rests on.

    Take those from a size s up. Only room // s of them fit in a bin. And one above room - s has a bin to itself, while
    the others need their sum (Martello and Toth 1990).
    """
    smallest, first = np.unique(sizes, return_index=True)
    alone = np.maximum(first, np.searchsorted(sizes, room - smallest, side="right"))
    before = np.cumsum(np.append(0, sizes))
    by_sum = len(sizes) - alone - (before[first] - before[alone]) // room
    by_number = -((first - len(sizes)) // (room // smallest))
    needed = np.maximum(by_sum, by_number)
    return int(needed.max()), int(smallest[needed.argmax()])


def refute_by_rows(bounds: Bounds) -> None:
    """For a set, if one of its limits can't be met whatever the graph is."""
    instance = ConstrainedSet.of(bounds)
    rows, sizes, limits = instance.rows
    least = np.zeros(len(limits), sizes.dtype)
    np.add.at(least, rows, np.minimum(sizes, 0))
    for limit, its_rows in zip(instance.limits, rows, strict=True):
        if (hopeless := (least > limits)[its_rows]).any():
            bounds.refute(f"sum for {limit.text}", BySum(np.flatnonzero(its_rows == its_rows[hopeless][0])))


class Charges(NamedTuple):
    """Each row, times its multiplier. A set S within the limits weighs at most (S's weights - S's charges + refund).

    Multipliers, charges and refund are times `scale`, and even.
    """

    multipliers: np.ndarray
    charges: np.ndarray
    refund: int
    scale: int


def prove_by_multipliers(bounds: Bounds) -> Charges | None:
    """Lagrange's bound over a partition into cliques. Doubles only find the multipliers, and the bound is exact."""
    instance = ConstrainedSet.of(bounds)
    rows = instance.rows
    if object in (instance.weights.dtype, rows.sizes.dtype, rows.bounds.dtype):
        return None
    graph = instance.graph
    heaviest_first = np.lexsort((-graph.degrees, -graph.weights))
    classes = dsatur(graph) if instance.goal is Goal.CLIQUE else first_fit(graph, heaviest_first)
    by_class, starts = members(classes)
    in_order = Rows(rows.rows[:, by_class], rows.sizes[:, by_class], rows.bounds)
    multipliers = _multipliers(instance.weights[by_class], in_order, starts, goal=-bounds.wanted - 1)

    reach = (multipliers[rows.rows] * abs(rows.sizes)).sum() + multipliers @ abs(rows.bounds)
    spare_bits = 58 - int(reach + abs(instance.weights).sum()).bit_length()
    scale = 2 ** min(_PRECISION, max(0, spare_bits))
    whole = 2 * np.round(multipliers * scale / 2 * (spare_bits > 0)).astype(np.int64)
    found = Charges(whole, (whole[rows.rows] * rows.sizes).sum(axis=0), int(whole @ rows.bounds), scale)
    heaviest = partition_bound(classes, scale * instance.weights - found.charges) + found.refund
    bounds.prove(-(heaviest // scale), "partition, with prices on the limits")
    return found


def _multipliers(weights: np.ndarray, limits: Rows, starts: np.ndarray, goal: int) -> np.ndarray:
    """By subgradient steps towards a bound of `goal` (Polyak 1969). The vertices are in the order of their classes."""
    rows, sizes, room = limits.rows, limits.sizes.astype(float), limits.bounds
    norms = np.maximum(1, np.bincount(rows.ravel(), sizes.ravel() ** 2, len(room)))
    classes = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    best = multipliers = np.zeros(len(room))
    least = np.inf
    pace = 1.0
    idle = 0
    for _ in range(min(_STEPS, 20 + _STEP_WORK // (len(weights) + sizes.size))):
        gains = weights - (multipliers[rows] * sizes).sum(axis=0)
        tops = np.maximum.reduceat(gains, starts[:-1])
        bound = tops[tops > 0].sum() + multipliers @ room
        if bound < least:
            least, best, idle = bound, multipliers, 0
        elif (idle := idle + 1) % _PATIENCE == 0:
            pace /= 2
        taken = np.flatnonzero((gains == tops[classes]) & (gains > 0))
        taken = taken[np.diff(classes[taken], prepend=-1) > 0]  # one of each class
        excess = np.bincount(rows[:, taken].ravel(), sizes[:, taken].ravel(), len(room)) - room
        excess = np.where((multipliers == 0) & (excess < 0), 0, excess)
        if bound < goal + 0.9 or not excess.any():
            break
        multipliers = np.maximum(0, multipliers + pace * (bound - goal) * excess / norms / (excess**2 / norms).sum())
    return best
