"""The order of the vertices: for the whole graph, and again within each subproblem that will take long."""

from functools import cached_property

import numpy as np

from graphenc.engines.subproblems import Subproblems
from graphenc.graphs.cores import cores
from graphenc.graphs.graph import Graph, has_equal_weights
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.greedy import lightest_last
from graphenc.heuristics.partitions import first_fit
from graphenc.kernels.vectors import CAPACITY
from graphenc.problems.instance import coarse

_UNEVEN = 0.45  # the spread of the numbers of conflicts, over their mean
_FAR_MORE = 1.25
"""Classes. On a random graph, two good orders differ by up to 15%."""
_AHEAD = 3
"""Subproblems. Once a slice gets through no more, they are worth sorting."""
_CREDIT = 800_000
"""The work that each such slice may spend on sorting."""
_SORTING_WORK = 200_000
_ARC_WORK = 12


def search_order(graph: Graph) -> np.ndarray:
    """The last vertex has the fewest neighbors, and so on among the rest. Where that tells little: the lightest."""
    return lightest_last(graph, coarse(graph.weights, 40)) if orders_by_weight(graph) else cores(graph).order[::-1]


def orders_by_weight(graph: Graph) -> bool:
    return not has_equal_weights(graph) and _is_even(graph)


def _is_even(graph: Graph) -> bool:
    """Whether the vertices have about equally many conflicts. Their order then tells little about a subproblem's."""
    conflicts = graph.order - 1 - graph.degrees
    return 0 < graph.order <= CAPACITY and bool(conflicts.std() <= _UNEVEN * conflicts.mean())


def _breaks_classes(graph: Graph, order: np.ndarray) -> bool:
    """Whether this order needs far more classes than the one that the graph has, which then fits hidden classes."""
    conflicts = graph.complement()
    before = first_fit(conflicts, np.arange(graph.order)).max(initial=0)
    after = first_fit(conflicts, order).max(initial=0)
    return bool(after > _FAR_MORE * before)


class LookAhead:
    """Between two slices, it sorts the vertices of the subproblems that come next, if the graph is even.

    It stops for good at the first order that breaks hidden classes. Most others then do harm too, less visibly.
    """

    def __init__(self, graph: Graph, problems: Subproblems) -> None:
        self._graph = graph
        self._problems = problems
        self._opened = 0  # roots, before the latest slice
        self._sorted = 0  # the roots up to here need no more sorting
        self._credit = 0

    @cached_property
    def _helps(self) -> bool:
        """Most searches end within their first slice, and never ask."""
        return _is_even(self._graph)

    def sort(self) -> int:
        """Returns the work."""
        if not self._helps:
            return 0
        opened = int(self._problems.counts.opened)
        are_hard = opened - self._opened <= _AHEAD
        self._opened = opened
        self._sorted = max(self._sorted, opened)
        if are_hard:
            self._credit += _CREDIT
        work = 0
        for root in self._problems.roots[self._sorted : opened + _AHEAD]:
            if work >= self._credit:
                break
            members = self._problems.earlier[self._problems.indptr[root] : self._problems.indptr[root + 1]]
            subproblem = induced(self._graph, members)
            order = search_order(subproblem)
            if _breaks_classes(subproblem, order):
                self._helps = False
                break
            members[:] = members[order]
            work += _SORTING_WORK + _ARC_WORK * int(self._graph.degrees[members].sum())
            self._sorted += 1
        self._credit -= work
        return work
