"""Branch and reduce, for a conflict-free set where conflicts are very few.

A node first takes each *simplicial* vertex, whose neighbors all conflict with each other, and charges its weight to
them (Lamm et al. 2019). Its bound is a greedy cover by cliques, in which a weight may be split. If each member of a
clique conflicts with a vertex that is a clique by itself, no set has a vertex of all these cliques, so the least of
their weights comes off. It branches on the vertex whose conflicts times its weight are the most.
"""

from collections.abc import Callable, Generator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.slices import SLICE
from graphenc.engines.tracing import (
    HEAD,
    NO_VERTEX,
    Trace,
    add_class,
    add_number,
    begin_node,
    begin_term,
    end_node,
    is_full,
    set_number,
    trace_for,
)
from graphenc.graphs.graph import Graph, arc_tails
from graphenc.graphs.subgraphs import induced
from graphenc.kernels.bitsets import has, pack
from graphenc.kernels.compiling import inline, kernel, signed, step, unsigned
from graphenc.kernels.records import record
from graphenc.problems.bounds import Bounds

NAME = "branch and reduce"
MOST_VERTICES = 4096
"""It keeps a bit for each pair."""
FEW = 4
"""Conflicts. A vertex with more is seldom simplicial, and is branched on before those with fewer."""
_ALL = 2**62  # of a weight
_VERTEX_WORK = 1
_OPEN_VERTEX_WORK = 14


class _Remainder(NamedTuple):
    """The graph at a node. A vertex of weight 0 is gone."""

    indptr: np.ndarray
    indices: np.ndarray
    adjacent: np.ndarray  # a bitset for each vertex
    weights: np.ndarray
    degrees: np.ndarray
    queue: np.ndarray  # the vertices that may have become simplicial
    trail: np.ndarray  # each change of a weight: the vertex, and what it weighed
    taken: np.ndarray  # in order
    charges: (
        np.ndarray
    )  # for each of those: where its changes start in the trail, and where they end if it was simplicial
    counts: Any


class _Cover(NamedTuple):
    open: np.ndarray  # the vertices that are left
    uncovered: np.ndarray  # each vertex's weight that no clique holds yet
    alone: np.ndarray  # its weight as a clique by itself
    members: np.ndarray  # of the other cliques, one after the other
    ends: np.ndarray  # of each clique among those
    weights: np.ndarray  # of each clique
    rivals: np.ndarray  # for each member of one clique, a neighbor that is alone


class ByBranching(NamedTuple):
    """This search has been through all cases, with the vertices in this order."""

    order: np.ndarray


class Search(NamedTuple):
    run: Callable[[], bool]  # until the work is spent, or the trace is full. It returns whether the search is complete
    counts: Any
    best: np.ndarray  # the first `counts.found` vertices were taken for a better set


def search_on(conflicts: Graph, trace: Trace) -> Search:
    left = _remainder_of(conflicts)
    branches = np.zeros((conflicts.order + 1, 4), np.int64)
    best = np.zeros(conflicts.order, np.int64)
    return Search(partial(_search, left, _cover_for(conflicts), branches, best, trace), left.counts, best)


def branch_and_reduce(bounds: Bounds, order: np.ndarray) -> Generator[int, None, int | None]:
    """Cliques start from the vertices in this order. Returns the bound if the search is complete."""
    graph = induced(bounds.instance.conflicts, order)
    run, counts, best = search_on(graph, trace_for(None))
    while not bounds.done:
        counts.need = -bounds.wanted
        counts.work = SLICE
        counts.nodes = 0
        counts.found = -1
        complete = run()
        bounds.journal.count(nodes=counts.nodes)
        if counts.found >= 0:
            bounds.offer(bounds.instance.mask(order[_chosen(graph, best[: counts.found])]), NAME)
        if complete:
            return 1 - int(counts.need)
        yield SLICE - int(counts.work)
    return None


def _remainder_of(graph: Graph) -> _Remainder:
    adjacent = np.zeros((graph.order, graph.order), bool)
    adjacent[arc_tails(graph), graph.indices] = True
    changes = graph.order + len(graph.indices)
    return _Remainder(
        indptr=graph.indptr,
        indices=graph.indices,
        adjacent=pack(adjacent),
        weights=graph.weights.astype(np.int64),
        degrees=np.bincount(arc_tails(graph)[graph.weights[graph.indices] > 0], minlength=graph.order),
        queue=np.arange(changes + 1),
        trail=np.zeros((changes, 2), np.int64),
        taken=np.zeros(graph.order, np.int64),
        charges=np.zeros((graph.order, 2), np.int64),
        counts=record(
            queued=graph.order, changes=0, taken=0, gathered=0, cliques=0, depth=0, need=0, work=0, nodes=0, found=0
        ),
    )


def _cover_for(graph: Graph) -> _Cover:
    """Each clique uses up a vertex, and has at most that vertex's neighbors in it."""
    return _Cover(
        open=np.zeros(graph.order + 1, np.int64),
        uncovered=np.zeros(graph.order, np.int64),
        alone=np.zeros(graph.order, np.int64),
        members=np.zeros(graph.order + len(graph.indices), np.int64),
        ends=np.zeros(graph.order + 1, np.int64),
        weights=np.zeros(graph.order, np.int64),
        rivals=np.zeros(graph.order, np.int64),
    )


def _chosen(graph: Graph, taken: np.ndarray) -> np.ndarray:
    """A vertex that was taken gives way to a neighbor that was taken later, for what was left of its weight."""
    chosen = np.zeros(graph.order, bool)
    for v in taken[::-1].tolist():
        chosen[v] = not chosen[graph.neighbors(v)].any()
    return chosen


@kernel
def _search(left: _Remainder, cover: _Cover, branches: np.ndarray, best: np.ndarray, trace: Trace) -> bool:
    """Each row of `branches` is a vertex that is taken, and will later be left out, with the counts to go back to."""
    counts = left.counts
    while counts.work > 0 and not is_full(trace):
        counts.nodes += 1
        added = branches[counts.depth - 1, 0] if counts.depth else len(left.weights)
        start = begin_node(trace, counts.depth, added) if trace.counts.is_on else 0
        _take_simplicial(left)
        if counts.gathered >= counts.need:
            counts.need = counts.gathered + 1
            counts.found = counts.taken
            for i in range(counts.taken):
                best[i] = left.taken[i]
        size = _list_open(left, cover)
        may_reach = _may_reach(left, cover, size, counts.need - counts.gathered, trace)
        if trace.counts.is_on:
            _end_note(left, cover, trace, start, may_reach)
        if may_reach:
            v = _most_urgent(left, cover.open, size)
            branches[counts.depth, 0] = v
            branches[counts.depth, 1] = counts.changes
            branches[counts.depth, 2] = counts.taken
            branches[counts.depth, 3] = counts.gathered
            counts.depth += 1
            _take(left, v, _ALL)
        elif counts.depth:
            counts.depth -= 1
            _undo(left, branches[counts.depth, 1])
            counts.taken = branches[counts.depth, 2]
            counts.gathered = branches[counts.depth, 3]
            _charge(left, branches[counts.depth, 0], _ALL)
        else:
            return True
    return False


@step
def _charge(left: _Remainder, v: int, amount: int) -> None:
    counts = left.counts
    left.trail[counts.changes, 0] = v
    left.trail[counts.changes, 1] = left.weights[v]
    counts.changes += 1
    left.weights[v] = max(0, left.weights[v] - amount)
    if not left.weights[v]:
        for u in left.indices[left.indptr[v] : left.indptr[v + 1]]:
            left.degrees[unsigned(u)] -= 1
            left.queue[unsigned(counts.queued)] = u
            counts.queued += (left.degrees[unsigned(u)] <= FEW) & (left.weights[unsigned(u)] > 0)


@inline
def _undo(left: _Remainder, changes: int) -> None:
    while left.counts.changes > changes:
        left.counts.changes -= 1
        v = left.trail[unsigned(left.counts.changes), 0]
        if not left.weights[v]:
            for u in left.indices[left.indptr[v] : left.indptr[v + 1]]:
                left.degrees[unsigned(u)] += 1
        left.weights[v] = left.trail[unsigned(left.counts.changes), 1]


@step
def _take(left: _Remainder, v: int, charged: int) -> None:
    """Gather v's weight, and charge so much to each of its neighbors."""
    counts = left.counts
    counts.gathered += left.weights[v]
    left.taken[counts.taken] = v
    counts.taken += 1
    start = counts.changes
    _charge(left, v, left.weights[v])
    for u in left.indices[left.indptr[v] : left.indptr[v + 1]]:
        if left.weights[unsigned(u)]:
            _charge(left, signed(u), charged)
    left.charges[counts.taken - 1, 0] = start
    left.charges[counts.taken - 1, 1] = start if charged == _ALL else counts.changes


@inline
def _take_simplicial(left: _Remainder) -> None:
    while left.counts.queued:
        left.counts.queued -= 1
        v = left.queue[unsigned(left.counts.queued)]
        if left.weights[v] and left.degrees[v] <= FEW and _is_simplicial(left, v):
            _take(left, v, left.weights[v])


@inline
def _is_simplicial(left: _Remainder, v: int) -> bool:
    neighbors = left.indices[left.indptr[v] : left.indptr[v + 1]]
    for i in range(len(neighbors)):
        for j in range(i if left.weights[unsigned(neighbors[i])] else 0):
            if left.weights[unsigned(neighbors[j])] and not has(left.adjacent[unsigned(neighbors[i])], neighbors[j]):
                return False
    return True


@inline
def _list_open(left: _Remainder, cover: _Cover) -> int:
    size = 0
    for v in range(len(left.weights)):
        cover.uncovered[v] = left.weights[v]
        cover.alone[v] = 0
    for v in range(len(left.weights)):
        cover.open[unsigned(size)] = v
        size += left.weights[v] > 0
    left.counts.work -= _VERTEX_WORK * len(left.weights) + _OPEN_VERTEX_WORK * size
    return size


@inline
def _may_reach(left: _Remainder, cover: _Cover, size: int, need: int, trace: Trace) -> bool:
    bound = cliques = 0
    for v in cover.open[:size]:
        while cover.uncovered[unsigned(v)]:
            start = cover.ends[unsigned(cliques)]
            end, weight = _grow(left, cover, v, start)
            for i in range(start, end):
                cover.uncovered[unsigned(cover.members[unsigned(i)])] -= weight
            bound += weight
            if end == start + 1:
                cover.alone[unsigned(v)] = weight
            else:
                cover.weights[unsigned(cliques)] = weight
                cliques += 1
                cover.ends[unsigned(cliques)] = end
    left.counts.cliques = cliques
    for pairs_first in range(2):  # a pair uses up the fewest
        for i in range(cliques):
            if bound < need:
                return False
            if (cover.ends[i + 1] - cover.ends[i] > 2) == pairs_first:
                bound -= _wiped_out(left, cover, i, trace)
    return bound >= need


@inline
def _grow(left: _Remainder, cover: _Cover, v: int, start: int) -> tuple[int, int]:
    """A greedy clique of vertices that are not yet covered. Returns its end among the members, and its weight."""
    cover.members[unsigned(start)] = v
    end, weight = start + 1, cover.uncovered[unsigned(v)]
    for at in range(left.indptr[unsigned(v)], left.indptr[unsigned(v + 1)]):
        u = left.indices[unsigned(at)]
        if cover.uncovered[unsigned(u)]:
            i = start + 1
            while i < end and has(left.adjacent[unsigned(u)], cover.members[unsigned(i)]):
                i += 1
            if i == end:
                cover.members[unsigned(end)] = u
                weight = min(weight, cover.uncovered[unsigned(u)])
                end += 1
    return end, weight


@inline
def _wiped_out(left: _Remainder, cover: _Cover, clique: int, trace: Trace) -> int:
    """The weight that is lost to this clique and to vertices that are alone, one in conflict with each member."""
    start, end = cover.ends[unsigned(clique)], cover.ends[unsigned(clique + 1)]
    lost = cover.weights[unsigned(clique)]
    for i in range(end - start):
        v = cover.members[unsigned(start + i)]
        most = 0
        for at in range(left.indptr[unsigned(v)], left.indptr[unsigned(v + 1)]):
            u = left.indices[unsigned(at)]
            if cover.alone[unsigned(u)] > most:
                most = cover.alone[unsigned(u)]
                cover.rivals[i] = u
        if not most:
            return 0
        lost = min(lost, most)
    for i in range(end - start):
        # One that serves two members pays twice, or all that it has. That only leaves less for the others.
        rival = unsigned(cover.rivals[i])
        cover.alone[rival] = max(0, cover.alone[rival] - lost)
    if trace.counts.is_on:
        _note_loss(cover, trace, clique, lost)
    return lost


@step
def _note_loss(cover: _Cover, trace: Trace, clique: int, lost: int) -> None:
    """The first rival, with the others and the clique as its classes."""
    members = cover.members[cover.ends[clique] : cover.ends[clique + 1]]
    begin_term(trace, lost, cover.rivals[0], 0)
    place = trace.counts.length - 1
    classes = 1
    for i in range(1, len(members)):
        first = 0
        while cover.rivals[first] != cover.rivals[i]:
            first += 1
        if first == i:
            add_class(trace, cover.rivals[i : i + 1])
            classes += 1
    add_class(trace, members)
    set_number(trace, place, classes)
    cover.weights[clique] -= lost


@step
def _end_note(left: _Remainder, cover: _Cover, trace: Trace, start: int, may_reach: bool) -> None:
    """A node needs terms only once it is cut off: the simplicial vertices on its path, and the rest of its cover."""
    if may_reach:
        trace.counts.length = start + HEAD
    for i in range(0 if may_reach else left.counts.taken):
        changes = range(left.charges[i, 0], left.charges[i, 1])
        if len(changes) > 1:
            begin_term(trace, left.trail[left.charges[i, 0], 1], NO_VERTEX, 1)
            add_number(trace, len(changes))
            for change in changes:
                add_number(trace, left.trail[change, 0])
    for i in range(0 if may_reach else left.counts.cliques):
        if cover.weights[i]:
            begin_term(trace, cover.weights[i], NO_VERTEX, 1)
            add_class(trace, cover.members[cover.ends[i] : cover.ends[i + 1]])
    end_node(trace, start, left.counts.depth)


@inline
def _most_urgent(left: _Remainder, vertices: np.ndarray, size: int) -> int:
    chosen, most = 0, -1
    for v in vertices[:size]:
        degree = left.degrees[unsigned(v)]
        urgency = degree * min(left.weights[unsigned(v)], 2**47) + ((degree > FEW) << 60)
        if urgency >= most:
            chosen, most = v, urgency
    return chosen
