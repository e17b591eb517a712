"""An edge cover by large cliques, which may overlap. It finds the resources that a graph of conflicts came from.

A clique starts from an edge that is not yet covered, and takes the candidate with the most neighbors among the other
candidates, until none is left.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.kernels.compiling import kernel, signed, step, unsigned
from graphenc.kernels.records import record
from graphenc.model.rows import Ragged, joined, ragged

_ARC_WORK = 2
_BATCH = 5_000_000  # arcs


class _Cover(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    order: np.ndarray  # in which the vertices' edges are covered
    open: np.ndarray  # for each arc: no clique covers it yet
    pool: np.ndarray  # the candidates
    inner: np.ndarray  # 1 + a candidate's neighbors among them, and 0 for any other vertex
    marked: np.ndarray  # scratch, which each step leaves clear
    items: np.ndarray  # the latest cliques, one after another
    sizes: np.ndarray
    counts: Any


def large_cover(graph: Graph) -> Ragged:
    return joined([cliques for cliques, _ in in_batches(graph)])


def in_batches(graph: Graph) -> Iterator[tuple[Ragged, int]]:
    """The cover's cliques, some at a time, with the work for them."""
    cover = _Cover(
        indptr=graph.indptr,
        indices=graph.indices,
        order=np.argsort(graph.degrees, kind="stable"),
        open=np.ones(len(graph.indices), bool),
        pool=np.empty(graph.order, np.int32),
        inner=np.zeros(graph.order, np.int32),
        marked=np.zeros(graph.order, bool),
        items=np.empty(2 * graph.order, np.int32),
        sizes=np.empty(graph.order, np.int64),
        counts=record(done=0, cliques=0, items=0, arcs=0),
    )
    counts = cover.counts
    while counts.done < graph.order:
        _cover(cover)
        yield ragged(cover.items[: counts.items].copy(), cover.sizes[: counts.cliques]), _ARC_WORK * int(counts.arcs)


@step
def _mark_neighbors(cover: _Cover, v: int, mark: bool) -> None:
    cover.counts.arcs += cover.indptr[v + 1] - cover.indptr[v]
    for u in cover.indices[cover.indptr[v] : cover.indptr[v + 1]]:
        cover.marked[unsigned(u)] = mark


@step
def _keep_neighbors(cover: _Cover, v: int, count: int) -> int:
    """Of so many candidates. Returns how many those are, and leaves the others behind them in the pool."""
    _mark_neighbors(cover, v, True)
    kept = 0
    for i in range(count):
        u = cover.pool[i]
        cover.inner[u] *= cover.marked[u]
        if cover.marked[u]:
            cover.pool[i] = cover.pool[kept]
            cover.pool[kept] = u
            kept += 1
    _mark_neighbors(cover, v, False)
    return kept


@step
def _tally(cover: _Cover, vertices: np.ndarray, change: int) -> None:
    """Change the count of each candidate next to each of these."""
    for v in vertices:
        cover.counts.arcs += cover.indptr[v + 1] - cover.indptr[v]
        for u in cover.indices[cover.indptr[v] : cover.indptr[v + 1]]:
            cover.inner[unsigned(u)] += change * (cover.inner[unsigned(u)] > 0)


@step
def _grow(cover: _Cover, first: int, second: int) -> int:
    """Returns the size of the clique, which is written after the others."""
    clique = cover.items[cover.counts.items :]
    clique[0] = first
    clique[1] = second
    size = 2
    count = signed(0)
    for u in cover.indices[cover.indptr[first] : cover.indptr[first + 1]]:
        cover.pool[count] = u
        cover.inner[u] = 1
        count += 1
    count = _keep_neighbors(cover, second, count)
    _tally(cover, cover.pool[:count], signed(1))
    while count:
        best = cover.pool[0]
        for u in cover.pool[:count]:
            if cover.inner[u] > cover.inner[best]:
                best = u
        clique[size] = best
        size += 1
        kept = _keep_neighbors(cover, signed(best), count)
        _tally(cover, cover.pool[kept:count], signed(-1))
        count = kept
    return size


@step
def _close(cover: _Cover, clique: np.ndarray) -> None:
    for v in clique:
        cover.marked[v] = True
    for v in clique:
        cover.counts.arcs += cover.indptr[v + 1] - cover.indptr[v]
        for place in range(cover.indptr[v], cover.indptr[v + 1]):
            if cover.marked[cover.indices[place]]:
                cover.open[place] = False
    for v in clique:
        cover.marked[v] = False


@kernel
def _cover(cover: _Cover) -> None:
    """Until all edges are covered, a batch's work is done, or `items` may not hold another clique."""
    counts = cover.counts
    counts.cliques = counts.items = counts.arcs = 0
    while counts.done < len(cover.order):
        v = cover.order[counts.done]
        for place in range(cover.indptr[v], cover.indptr[v + 1]):
            if cover.open[place]:
                if counts.items > len(cover.order) or counts.arcs > _BATCH:
                    return
                size = _grow(cover, v, signed(cover.indices[place]))
                _close(cover, cover.items[counts.items : counts.items + size])
                cover.sizes[counts.cliques] = size
                counts.cliques += 1
                counts.items += size
        counts.done += 1
