"""A smaller instance, with the way back.

The way back is plain data, so that a formula's header can hold it and `decode` need not repeat the reduction.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.kernels.compiling import kernel
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal, Instance, renumbered
from graphenc.problems.witnesses import Witness, named_by


@dataclass(frozen=True)
class Lift:
    """Vertex i of the smaller graph is `kept[i]` of the `order` before. `steps` are undone from last to first.

    For a set, a step is `others..., their number, v`: v is in the set if none of the others is. A vertex that is
    not kept starts outside. For a coloring, a step is a vertex, which takes the first color that fits.
    """

    order: int
    kept: np.ndarray
    steps: np.ndarray = field(default_factory=lambda: np.empty(0, np.int32))

    def of_set(self, solution: np.ndarray) -> np.ndarray:
        chosen = np.zeros(self.order, bool)
        chosen[self.kept] = solution
        if len(self.steps):
            _undo(self.steps, chosen)
        return chosen

    def of_coloring(self, solution: np.ndarray, graph: Graph) -> np.ndarray:
        colors = np.full(self.order, -1, np.int32)
        if not len(self.steps):  # only the order differs, so the colors keep their numbers
            colors[self.kept] = solution
            return colors
        colors[self.kept] = renumbered(solution)
        _first_fit(graph.indptr, graph.indices, self.steps, np.full(self.order + 1, -1, np.int32), colors)
        return colors


@kernel
def _undo(steps: np.ndarray, chosen: np.ndarray) -> None:
    end = len(steps)
    while end:
        start, free = end - 2 - steps[end - 2], True
        for u in steps[start : end - 2]:
            free = free and not chosen[u]
        chosen[steps[end - 1]] = free
        end = start


@kernel
def _first_fit(
    indptr: np.ndarray, indices: np.ndarray, steps: np.ndarray, seen: np.ndarray, colors: np.ndarray
) -> None:
    for i in range(len(steps) - 1, -1, -1):
        v, color = steps[i], 0
        for u in indices[indptr[v] : indptr[v + 1]]:
            seen[colors[u]] = v  # an uncolored neighbor marks the last cell, which no color reaches
        while seen[color] == v:
            color += 1
        colors[v] = color


class Reduction(NamedTuple):
    instance: Instance
    lift: Lift
    offset: int = 0  # a lifted set costs this much more
    cap: int | None = None  # solutions that cost this or more may have been lost
    witness: Witness | None = None  # that what it removes is worth no more than the offset


class InReduction(NamedTuple):
    """A witness about the reduction's instance."""

    reduction: Reduction
    witness: Witness | None


@named_by.register
def _(witness: InReduction) -> np.ndarray | None:
    vertices = named_by(witness.witness)
    return None if vertices is None else witness.reduction.lift.kept[vertices]


class Reduced(Bounds):
    """A parent's bounds as seen from a reduction of its instance. Solutions and proofs go straight to the parent."""

    def __init__(self, parent: Bounds, reduction: Reduction, by: str = "reductions") -> None:
        self.parent = parent
        self.reduction = reduction
        target = None if parent.target is None else parent.target - reduction.offset
        super().__init__(reduction.instance, target, parent.journal)
        if self.instance.goal is not Goal.COLORING or not self.instance.graph.order:
            self.offer(self.instance.nothing(), by)
        self.prove(self.instance.least_cost, by)

    @property
    def lower(self) -> int:
        return self.parent.lower - self.reduction.offset

    @property
    def upper(self) -> int | None:
        return None if self.parent.upper is None else self.parent.upper - self.reduction.offset

    @property
    def wanted(self) -> int:
        return self.parent.wanted - self.reduction.offset

    def lifted(self, solution: np.ndarray) -> np.ndarray:
        if self.instance.goal.has_colors:
            return self.reduction.lift.of_coloring(solution, self.parent.instance.graph)
        return self.reduction.lift.of_set(solution)

    def offer(self, solution: np.ndarray, by: str) -> None:
        cost = self.instance.cost(solution)
        if self._upper is None or cost < self._upper:
            self._upper = cost
            self.best = solution.copy()
            if self.upper is None or cost < self.upper:
                self.parent.offer(self.lifted(solution), by)

    def prove(self, lower: int, by: str, witness: Witness | None = None) -> None:
        lower += self.reduction.offset
        if self.reduction.cap is not None:
            lower = min(lower, self.reduction.cap)
        self.parent.prove(lower, by, InReduction(self.reduction, witness))


def complemented(bounds: Bounds) -> Bounds:
    """A clique as an independent set of the complement, or the reverse."""
    order = bounds.instance.graph.order
    return Reduced(bounds, Reduction(bounds.instance.flipped(), Lift(order, np.arange(order))))


def projected(solution: np.ndarray | None, bounds: Bounds) -> np.ndarray | None:
    """The part of the root's solution that the reductions have left. Where they merged vertices, it may be invalid."""
    if solution is None or not isinstance(bounds, Reduced):
        return solution
    before = projected(solution, bounds.parent)
    assert before is not None
    return before[bounds.reduction.lift.kept]
