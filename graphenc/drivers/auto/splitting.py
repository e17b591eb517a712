"""Solving a graph a part at a time: by connected component, or for a clique by neighborhood.

Over components the sets' costs add up, and of the colorings the worst counts.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from graphenc.drivers.techniques import clique_lp
from graphenc.drivers.techniques.multipliers import ByMultipliers, exact_bounds
from graphenc.graphs.cores import cores, inverse
from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import induced, pieces
from graphenc.heuristics.partitions import large_cliques
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal, Instance, renumbered
from graphenc.problems.witnesses import ByPartition, BySearch, Witness

_BATCHES = 20
"""The parent checks the whole graph for each solution, so the parts report about this many times in all."""


class InComponents(NamedTuple):
    """Witnesses about some components, each with its vertices and the lower bound on its cost.

    For a set, each other component has the better of its bounds from the partition and from the multipliers.
    """

    parts: list[tuple[np.ndarray, int, Witness | None]]
    partition: ByPartition | None
    multipliers: ByMultipliers | None = None


class _Whole:
    """The parts' solutions and bounds together."""

    def __init__(
        self, parent: Bounds, lower: int, partition: ByPartition | None, multipliers: ByMultipliers | None = None
    ) -> None:
        assert parent.best is not None
        self.parent = parent
        self.solution = parent.best.copy()
        self.lower = lower
        self.found_by = "reductions"
        self.proved_by = "partition" if multipliers is None else clique_lp.NAME
        self.witnesses: dict[int, tuple[np.ndarray, int, Witness | None]] = {}  # by a part's first vertex
        self._partition = partition
        self._multipliers = multipliers
        self._unreported = 0

    def report(self, vertices: int) -> None:
        self._unreported += vertices
        if self._unreported * _BATCHES >= len(self.solution):
            self._unreported = 0
            self.parent.offer(self.solution, self.found_by)
            witness = InComponents(list(self.witnesses.values()), self._partition, self._multipliers)
            self.parent.prove(self.lower, self.proved_by, witness)


class _Part(Bounds):
    def __init__(self, whole: _Whole, vertices: np.ndarray, graph: Graph, lower: int) -> None:
        parent = whole.parent
        self.coloring = parent.instance.goal is Goal.COLORING
        target = parent.target if self.coloring else None
        super().__init__(Instance(parent.instance.goal, graph), target, parent.journal)
        self.whole = whole
        self.vertices = vertices
        self._lower = self._counted = lower
        self.best = self._compact(whole.solution[vertices])
        self._upper = self.instance.cost(self.best)
        whole.solution[vertices] = self.best

    def _compact(self, solution: np.ndarray) -> np.ndarray:
        return renumbered(solution) if self.coloring else solution

    @property
    def done(self) -> bool:
        return super().done or self.whole.parent.done

    def _consistent(self, lower: int, cost: int, prover: str, finder: str) -> None:
        if not self.coloring:  # a coloring starts from the others' bound, which this part may well be below
            super()._consistent(lower, cost, prover, finder)

    def _improved(self, solution: bool) -> None:
        whole = self.whole
        if solution and self.best is not None:
            whole.solution[self.vertices] = self._compact(self.best)
            whole.found_by = self.found_by
        else:
            whole.lower = self.lower if self.coloring else whole.lower + self.lower - self._counted
            whole.proved_by = self.proved_by
            whole.witnesses[int(self.vertices[0])] = self.vertices, self.lower, self.witness
            self._counted = self.lower
        whole.report(len(self.vertices))


def by_component(
    bounds: Bounds,
    labels: np.ndarray,
    solve: Callable[[Bounds], None],
    seed: int,
    multipliers: ByMultipliers | None = None,
) -> None:
    """`bounds` must have a solution to start from. For a set, the graph is the conflicts."""
    graph = bounds.instance.graph
    coloring = bounds.instance.goal is Goal.COLORING
    lowers = np.zeros(labels.max() + 1, graph.weights.dtype)
    if coloring:
        whole = _Whole(bounds, bounds.lower, None)
    else:  # each part starts from the bound of a partition into cliques
        classes = large_cliques(graph, seed)
        by_weight = np.argsort(-graph.weights, kind="stable")
        heaviest = by_weight[np.unique(classes[by_weight], return_index=True)[1]]
        np.subtract.at(lowers, labels[heaviest], graph.weights[heaviest])
        if multipliers is not None:
            lowers[:] = np.maximum(lowers.astype(object), -np.array(exact_bounds(graph, multipliers, labels), object))
        whole = _Whole(bounds, int(lowers.sum()), ByPartition(classes), multipliers)
    whole.report(graph.order)
    for (vertices, piece), lower in zip(pieces(graph, labels), lowers.tolist(), strict=True):
        part = _Part(whole, vertices, piece, whole.lower if coloring else lower)
        if not part.done:
            solve(part)
        if bounds.done or (coloring and bounds.target is not None and whole.lower > bounds.target):
            break
    whole.report(graph.order)


def by_neighborhood(bounds: Bounds, solve: Callable[[Bounds], None]) -> None:
    """For a large sparse graph that the clique engine can't hold: each vertex with its later neighbors."""
    graph = bounds.instance.graph
    order = cores(graph).order
    ranks = inverse(order)
    for v in order[::-1].tolist():
        vertices = np.append(graph.neighbors(v)[ranks[graph.neighbors(v)] > ranks[v]], v)
        if -int(graph.weights[vertices].sum()) <= bounds.wanted:
            part = Bounds(Instance(Goal.INDEPENDENT, induced(graph, vertices).complement()), None, bounds.journal)
            solve(part)
            if part.best is None or not part.done:
                return
            if part.lower <= bounds.wanted:
                bounds.offer(bounds.instance.mask(vertices[part.best]), part.found_by)
            if bounds.done:
                return
    bounds.prove(bounds.wanted + 1, "neighborhoods", BySearch(order))
