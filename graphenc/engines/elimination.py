"""Bucket elimination (Dechter 1999): the heaviest independent set of a graph of small treewidth, with any weights.

To eliminate a vertex is to tabulate the best that it and those before it can add, for each choice on the later
vertices that they touch. The order is by least degree. If the tables would be too large, nothing is done.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.problems.bounds import Bounds
from graphenc.problems.witnesses import BySearch

MOST_VERTICES = 50_000
_WIDTH = 23  # the most vertices that a table is over
_CELLS = 100_000_000  # in all tables
_HUGE = 8  # a cell of Python integers costs this many
_ORDERING_WORK = 5000  # for each vertex
_TABLE_WORK = 20_000
_CELL_WORK = 5

_Choice = tuple[list[int], np.ndarray]
"""A vertex followed by its scope, and for each choice on the scope whether the vertex is taken."""


def _scopes(graph: Graph, cells: int) -> dict[int, set[int]] | None:
    """The vertices in order, each with the later ones that its table is over."""
    adjacent = [set(graph.neighbors(v).tolist()) for v in range(graph.order)]
    heap = sorted((len(neighbors), v) for v, neighbors in enumerate(adjacent))
    scopes: dict[int, set[int]] = {}
    while heap:
        degree, v = heapq.heappop(heap)
        if v in scopes or degree != len(adjacent[v]):
            continue
        cells -= 2**degree
        if degree > _WIDTH or cells < 0:
            return None
        scopes[v] = adjacent[v]
        for u in scopes[v]:
            adjacent[u] |= scopes[v]
            adjacent[u] -= {u, v}
            heapq.heappush(heap, (len(adjacent[u]), u))
    return scopes


def eliminate(bounds: Bounds) -> Iterator[int]:
    graph = bounds.instance.conflicts
    price = _HUGE if graph.weights.dtype == object else 1
    yield _ORDERING_WORK * graph.order
    scopes = _scopes(graph, _CELLS // price)
    if scopes is None:
        return
    yield sum(_TABLE_WORK + _CELL_WORK * price * 2 ** len(scope) for scope in scopes.values())
    choices, total = _tabulate(graph, scopes)
    bounds.offer(_read_back(choices), "bucket elimination")
    bounds.prove(-total, "bucket elimination", BySearch(np.array(list(scopes), np.int64)))


def _tabulate(graph: Graph, scopes: dict[int, set[int]]) -> tuple[list[_Choice], int]:
    """Eliminate each vertex in turn. Returns the choices, and the weight of a heaviest set."""
    ranks = {v: rank for rank, v in enumerate(scopes)}
    buckets: dict[int, list[tuple[set[int], np.ndarray]]] = {v: [] for v in scopes}
    choices = []
    total = 0
    for v, scope in scopes.items():
        axes = [v, *sorted(scope, key=ranks.__getitem__)]
        table = np.zeros((2,) * len(axes), graph.weights.dtype)
        for over, message in buckets.pop(v):
            table += message.reshape([2 if u in over else 1 for u in axes])
        neighbors = set(graph.neighbors(v).tolist())
        free = (*(0 if u in neighbors else slice(None) for u in axes[1:]), ...)  # where v can be taken
        best = table[0, ...].copy()
        taken = np.zeros(table.shape[1:], bool)
        table[1, ...] += graph.weights[v]
        taken[free] = table[1, ...][free] > best[free]
        np.copyto(best, table[1, ...], where=taken)
        choices.append((axes, taken))
        if scope:
            buckets[axes[1]].append((scope, best))
        else:
            total += int(best)
    return choices, total


def _read_back(choices: list[_Choice]) -> np.ndarray:
    chosen = [0] * len(choices)
    for (v, *later), taken in reversed(choices):
        chosen[v] = int(taken[tuple(chosen[u] for u in later)])
    return np.array(chosen, bool)
