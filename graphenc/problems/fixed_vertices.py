"""Fixed vertices, as a plain instance on fewer vertices. So no reduction, encoding or engine needs to know of them.

A vertex that must be in the conflict-free set leaves the graph with its conflicts, and one that must not leaves alone.
The vertices of one fixed color become one vertex, and those of different fixed colors become neighbors.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph, from_edges
from graphenc.graphs.subgraphs import induced

_NONE = np.empty(0, np.int64)


class FixedVertices(NamedTuple):
    """Vertices that the user's solution must hold, and must not; and each item's fixed color from 1, or 0."""

    include: np.ndarray = _NONE
    exclude: np.ndarray = _NONE
    colors: np.ndarray = _NONE

    def __bool__(self) -> bool:
        return bool(len(self.include) or len(self.exclude) or self.colors.any())


class Restriction(NamedTuple):
    graph: Graph
    kept: np.ndarray  # for each of its vertices, the input's; of a fixed color, the first
    forced: np.ndarray = _NONE  # for a set: the input's vertices that are in it anyway
    image: np.ndarray = _NONE  # for a coloring: for each of the input's vertices, this graph's
    obstacle: str | None = None  # why no solution fits the fixed vertices


def unrestricted(graph: Graph) -> Restriction:
    return Restriction(graph, np.arange(graph.order, dtype=np.int32))


def _impossible(obstacle: str) -> Restriction:
    return Restriction(from_edges(0, _NONE), _NONE, obstacle=obstacle)


def restricted_set(graph: Graph, clique: bool, forced: np.ndarray, barred: np.ndarray) -> Restriction:
    labels = graph.labels
    if len(both := np.intersect1d(forced, barred)):
        return _impossible(f"{labels[both[0]]} is both included and excluded")
    if not clique and len(looped := np.intersect1d(forced, graph.loops)):
        return _impossible(f"{labels[looped[0]]} has a loop")
    is_forced = np.isin(np.arange(graph.order), forced)
    neighbors = np.bincount(graph.indices[np.repeat(is_forced, graph.degrees)], minlength=graph.order)
    conflicts = len(forced) - is_forced - neighbors if clique else neighbors
    if len(clashing := forced[conflicts[forced] > 0]):
        v = clashing[0]
        if clique:
            u = np.setdiff1d(forced, [v, *graph.neighbors(v)])[0]
            return _impossible(f"{labels[v]} and {labels[u]} are not neighbors")
        u = np.intersect1d(forced, graph.neighbors(v))[0]
        return _impossible(f"{labels[v]} and {labels[u]} are neighbors")
    free = ~is_forced & (conflicts == 0)
    free[barred] = False
    kept = np.flatnonzero(free)
    return Restriction(induced(graph, kept), kept, forced=forced)


def restricted_coloring(graph: Graph, colors: np.ndarray, conflicting: str) -> Restriction:
    """`conflicting` is what two neighbors of this graph are called."""
    tails, heads = colors[graph.edges.T]
    if len(clashes := graph.edges[(tails == heads) & (tails > 0)]):
        u, v = clashes[0]
        return _impossible(f"{graph.labels[u]} and {graph.labels[v]} are {conflicting} of one fixed color")
    numbers, first, which = np.unique(colors, return_index=True, return_inverse=True)
    kept, image = np.unique(np.where(colors > 0, first[which], np.arange(graph.order)), return_inverse=True)
    apart = np.array(list(combinations(image[first[numbers > 0]].tolist(), 2)), np.int64).reshape(-1, 2)
    return Restriction(from_edges(len(kept), np.vstack([image[graph.edges], apart])), kept, image=image)


def with_own_numbers(solution: np.ndarray, colors: np.ndarray) -> np.ndarray:
    """Name the classes of a coloring from 0: by their fixed color, or else by the least numbers that are free."""
    names = np.zeros(solution.max() + 1, np.int32)
    names[solution[colors > 0]] = colors[colors > 0]
    unnamed = names == 0
    names[unnamed] = np.setdiff1d(np.arange(1, len(names) + 1), names)[: unnamed.sum()]
    return names[solution]
