"""An edge cover by maximal cliques, made for a solver with an LP: few rows, each as strong as it can be.

A clique starts from an edge that is not yet covered, and takes the vertex that brings the most such edges, until none
fits.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.cores import arc
from graphenc.graphs.graph import Graph
from graphenc.kernels.compiling import kernel, signed, step, unsigned
from graphenc.kernels.records import record
from graphenc.model.rows import Ragged, ragged

_FAR = -1  # in `seen`, for a vertex that is not next to the clique's first


class _Cover(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    order: np.ndarray  # in which the vertices' edges are covered
    open: np.ndarray  # for each arc: no clique covers it yet
    seen: np.ndarray  # a vertex's neighbors in the growing clique, as long as that is all its members
    gains: np.ndarray  # and its open edges to them
    items: np.ndarray  # the latest cliques, one after another
    sizes: np.ndarray
    counts: Any


def maximal_cover(graph: Graph) -> Ragged:
    room = graph.order + min(2 * graph.size, 2**20)
    cover = _Cover(
        indptr=graph.indptr,
        indices=graph.indices,
        order=np.argsort(graph.degrees, kind="stable"),
        open=np.ones(len(graph.indices), bool),
        seen=np.full(graph.order, _FAR, np.int64),
        gains=np.zeros(graph.order, np.int64),
        items=np.empty(room, np.int32),
        sizes=np.empty(room, np.int64),
        counts=record(done=0, cliques=0, items=0),
    )
    counts = cover.counts
    items = [np.empty(0, np.int32)]
    sizes = [np.empty(0, np.int64)]
    while counts.done < graph.order:
        _cover(cover)
        items.append(cover.items[: counts.items].copy())
        sizes.append(cover.sizes[: counts.cliques].copy())
    return ragged(np.concatenate(items), np.concatenate(sizes))


@step
def _add(cover: _Cover, v: int, size: int) -> int:
    """To a clique of this size. Returns the best vertex to add next, or -1."""
    cover.items[cover.counts.items + size] = v
    best = -1
    most = -1
    for place in range(cover.indptr[v], cover.indptr[v + 1]):
        u = unsigned(cover.indices[place])
        if cover.seen[u] == size:
            cover.seen[u] += 1
            cover.gains[u] += cover.open[place]
            if cover.gains[u] > most:
                most = cover.gains[u]
                best = signed(u)
    for member in cover.items[cover.counts.items : cover.counts.items + size if cover.gains[v] else 0]:
        place = arc(cover.indptr, cover.indices, v, signed(member))
        if cover.open[place]:
            cover.open[place] = cover.open[arc(cover.indptr, cover.indices, signed(member), v)] = False
    return best


@step
def _grow(cover: _Cover, first: int) -> None:
    """A clique with one of this vertex's open edges."""
    neighbors = cover.indices[cover.indptr[first] : cover.indptr[first + 1]]
    for u in neighbors:
        cover.seen[u] = cover.gains[u] = 0
    size = 0
    v = first
    while v >= 0:
        v = _add(cover, v, size)
        size += 1
    for u in neighbors:
        cover.seen[u] = _FAR
    cover.sizes[cover.counts.cliques] = size
    cover.counts.cliques += 1
    cover.counts.items += size


@kernel
def _cover(cover: _Cover) -> None:
    """Until all edges are covered, or `items` may not hold another clique."""
    counts = cover.counts
    counts.cliques = counts.items = 0
    while counts.done < len(cover.order):
        v = cover.order[counts.done]
        for place in range(cover.indptr[v], cover.indptr[v + 1]):
            while cover.open[place]:
                if counts.items + len(cover.order) > len(cover.items):
                    return
                _grow(cover, v)
        counts.done += 1
