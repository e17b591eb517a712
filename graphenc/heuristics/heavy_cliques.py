"""Maximal cliques on which a fractional solution adds up to more than 1, found greedily."""

from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.kernels.compiling import kernel, signed, step, unsigned
from graphenc.kernels.records import record
from graphenc.model.rows import Ragged, ragged

_HEAVY = 1.02  # a first-order method breaks even the rows that it has by a little
_ARC_WORK = 3
_FAR = -1  # in `seen`, for a vertex that is not next to the clique's first


class _Search(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    x: np.ndarray
    priority: np.ndarray
    seen: np.ndarray  # a vertex's neighbors in the growing clique, as long as that is all its members
    used: np.ndarray  # whether a vertex is in a clique that was found
    items: np.ndarray  # those cliques, one after another
    sizes: np.ndarray
    counts: Any


def heavy_cliques(
    graph: Graph, x: np.ndarray, priority: np.ndarray, starts: np.ndarray, room: int, most_work: int
) -> tuple[Ragged, int]:
    """From each start that is in none yet, until they have `room` vertices in all. Returns them, and the work.

    A clique always takes the candidate of the highest priority, in which those with x > 0 must come first.
    """
    search = _Search(
        indptr=graph.indptr,
        indices=graph.indices,
        x=x,
        priority=priority,
        seen=np.full(graph.order, _FAR, np.int32),
        used=np.zeros(graph.order, bool),
        items=np.empty(room + graph.order, np.int32),
        sizes=np.empty(graph.order, np.int64),
        counts=record(cliques=0, items=0, arcs=0),
    )
    _search(search, starts, room, most_work // _ARC_WORK)
    counts = search.counts
    return ragged(search.items[: counts.items].copy(), search.sizes[: counts.cliques]), _ARC_WORK * int(counts.arcs)


@step
def _add(search: _Search, v: int, size: int) -> int:
    """To a clique of this size. Returns the best vertex to add next, or -1."""
    search.items[search.counts.items + size] = v
    search.counts.arcs += search.indptr[v + 1] - search.indptr[v]
    best = -1
    highest = -np.inf
    for place in range(search.indptr[v], search.indptr[v + 1]):
        u = unsigned(search.indices[unsigned(place)])
        if search.seen[u] == size:
            search.seen[u] += 1
            if search.priority[u] > highest:
                highest = search.priority[u]
                best = signed(u)
    return best


@kernel
def _search(search: _Search, starts: np.ndarray, room: int, most_arcs: int) -> None:
    counts = search.counts
    for first in starts:
        if counts.items >= room or counts.arcs >= most_arcs:
            return
        if search.used[first]:
            continue
        neighbors = search.indices[search.indptr[first] : search.indptr[first + 1]]
        for u in neighbors:
            search.seen[u] = 0
        size = signed(0)
        total = 0.0
        v = signed(first)
        while v >= 0 and (search.x[v] > 0 or total > _HEAVY):
            total += search.x[v]
            v = _add(search, v, size)
            size += 1
        for u in neighbors:
            search.seen[u] = _FAR
        if total > _HEAVY:
            for u in search.items[counts.items : counts.items + size]:
                search.used[u] = True
            search.sizes[counts.cliques] = size
            counts.cliques += 1
            counts.items += size
