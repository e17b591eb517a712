"""Reductions for the heaviest independent set, and so for the vertex cover. Each is in its weighted form.

They keep at least one best set. With unit weights they are the usual ones, and leave unit weights.

Weights past 2^62 need interpreted kernels. So the compiled ones first find, on rounded weights, where a rule seems to
apply, and only those vertices are visited with the exact ones. Each rule checks for itself: a hint may be wrong.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.kernels.compiling import inline, interpreted, kernel, signed, step
from graphenc.kernels.interpreting import viewed
from graphenc.preprocess.editable import (
    HUB,
    Editable,
    can_inherit,
    delete,
    editable,
    fresh_stamp,
    inherit,
    lift_opposite,
    lift_unless,
    log_rule,
    log_vertex,
    mark_neighbors,
    remains,
    reweigh,
    tidy,
)
from graphenc.preprocess.reduction import Lift, Reduction
from graphenc.preprocess.rounding import blurs, rounded_up
from graphenc.problems.instance import Goal, Instance

_SMALL = 6  # a neighborhood up to this size is solved exactly
_ROUNDS = 12  # of growing the set that might confine a vertex
_WORK = 100_000_000
_EDGE_WORK = 30  # more, for each edge
_INTERPRETED_WORK = 300_000

DROP, TRANSFER, TAKE, FOLD, TWIN, UNCONFINED = range(6)


class ByRules(NamedTuple):
    """The rules that were applied, in order. Each has its number, the number of its vertices, and those."""

    log: np.ndarray

    def steps(self) -> Iterator[tuple[int, list[int]]]:
        log = self.log.tolist()
        at = 0
        while at < len(log):
            end = at + 2 + log[at + 1]
            yield log[at], log[at + 2 : end]
            at = end


class _Scratch(NamedTuple):
    adjacent: np.ndarray  # for each vertex of a small neighborhood, a bit for each earlier one that it is next to
    heaviest: np.ndarray  # for each subset of a small neighborhood, the weight of its heaviest independent set
    ring: np.ndarray  # the neighbors of the set that might confine a vertex
    applied: np.ndarray  # the visits that deleted something: v for the cheap rules, and ~v for the costly ones


def _prepared(graph: Graph) -> tuple[Editable, _Scratch]:
    huge = graph.weights.dtype == object
    edited = editable(graph, _INTERPRETED_WORK if huge else _WORK + _EDGE_WORK * graph.size)
    return edited, _Scratch(
        adjacent=np.zeros(_SMALL, np.int64),
        heaviest=np.zeros(2**_SMALL, graph.weights.dtype),
        ring=np.zeros(graph.order, np.int64),
        applied=np.zeros(graph.order, np.int64),
    )


def local_rules(graph: Graph) -> Reduction:
    (edited, scratch), weighted = _prepared(graph), bool((graph.weights > 1).any())
    if graph.weights.dtype != object:
        _reduce(edited, scratch, weighted)
    elif blurs(graph):
        interpreted(_reduce)(viewed(edited), viewed(scratch), weighted)
    else:
        rehearsed, hints = _prepared(rounded_up(graph).graph)
        _reduce(rehearsed, hints, weighted)
        visit, arrays = interpreted(_visit), (viewed(edited), viewed(scratch))
        for v in hints.applied[: rehearsed.counts.applied].tolist():
            visit(*arrays, max(v, ~v), v < 0, weighted)
    rest, kept = remains(edited) if edited.counts.changes else (graph, np.arange(graph.order))
    lift = Lift(graph.order, kept, edited.steps[: edited.counts.steps].copy())
    rules = ByRules(edited.log[: edited.counts.logged].copy())
    return Reduction(Instance(Goal.INDEPENDENT, rest), lift, offset=-int(edited.gained[0]), witness=rules)


@kernel
def _reduce(graph: Editable, scratch: _Scratch, weighted: bool) -> None:
    """The cheap rules run whenever a neighborhood changes. The costly ones sweep all vertices until nothing does."""
    n, at, quiet = len(graph.alive), 0, 0
    while (quiet < n and graph.counts.work > 0) or graph.counts.queued:
        before, costly = graph.counts.changes, not graph.counts.queued
        if costly:
            v, at, quiet = at, (at + 1) % n, quiet + 1
            graph.counts.work -= 1
        else:
            graph.counts.queued -= 1
            v = graph.queue[graph.counts.queued]
            graph.queued[v] = False
        _visit(graph, scratch, v, costly, weighted)
        if graph.counts.changes > before:
            scratch.applied[graph.counts.applied], quiet = ~v if costly else v, 0
            graph.counts.applied += 1


@inline
def _visit(graph: Editable, scratch: _Scratch, v: int, costly: bool, weighted: bool) -> None:
    if not costly:
        if graph.alive[v] and (graph.weights[v] <= 0 or graph.degrees[v] <= _SMALL):
            _small_neighborhood(graph, v, scratch.adjacent, scratch.heaviest)
    elif graph.alive[v] and graph.degrees[v] <= HUB:
        if _unconfined(graph, v, scratch.ring):
            delete(graph, v)
        elif not _transfer(graph, v):
            # Unit weights must stay so: there, twins merge only if the next step is sure to remove them.
            mergeable = weighted or (graph.degrees[v] == 3 and can_inherit(graph, v))
            if mergeable and _merge_twin(graph, v) and graph.degrees[v] <= _SMALL:
                _small_neighborhood(graph, v, scratch.adjacent, scratch.heaviest)


@step
def _take(graph: Editable, v: int) -> None:
    log_rule(graph, TAKE, v)
    graph.gained[0] += graph.weights[v]
    lift_unless(graph, v, graph.pool[:0])
    delete(graph, v)
    for u in graph.pool[graph.starts[v] : graph.ends[v]]:
        delete(graph, signed(u))


@step
def _transfer(graph: Editable, v: int) -> bool:
    """Take v if it outweighs all its neighbors. If they are a clique, charge its weight to each of them."""
    stamp, around = mark_neighbors(graph, v), 0
    neighbors = graph.pool[graph.starts[v] : graph.ends[v]]
    for u in neighbors:
        around += graph.weights[u]
    if graph.weights[v] >= around:
        _take(graph, v)
        return True
    for u in neighbors[1:]:
        if graph.degrees[u] > HUB or graph.degrees[u] < len(neighbors):
            return False
        tidy(graph, signed(u))
        inside = 0
        for x in graph.pool[graph.starts[u] : graph.ends[u]]:
            inside += graph.marks[x] == stamp
        if inside < len(neighbors) - 1:
            return False
    log_rule(graph, TRANSFER, v)
    graph.gained[0] += graph.weights[v]
    lift_unless(graph, v, neighbors)
    delete(graph, v)
    for u in neighbors:
        reweigh(graph, signed(u), graph.weights[u] - graph.weights[v])
    return True


@step
def _small_neighborhood(graph: Editable, v: int, adjacent: np.ndarray, heaviest: np.ndarray) -> None:
    """Degree one and two, and more: v is taken if no set of its neighbors is heavier, and folded if only all are."""
    if graph.weights[v] <= 0:
        log_rule(graph, DROP, v)
        delete(graph, v)
        return
    if _transfer(graph, v):
        return
    neighbors = graph.pool[graph.starts[v] : graph.ends[v]]
    lightest, top, edges = signed(neighbors[0]), signed(neighbors[0]), 0
    for u in neighbors:
        lightest = signed(u) if graph.weights[u] < graph.weights[lightest] else lightest
        top = signed(u) if graph.weights[u] >= graph.weights[top] else top
        if graph.degrees[u] > HUB:
            return
    if graph.weights[v] < graph.weights[top if len(neighbors) > 2 else lightest]:
        return
    heaviest[0] = 0
    for i in range(len(neighbors)):
        stamp, adjacent[i] = mark_neighbors(graph, signed(neighbors[i])), 0
        for j in range(i):
            if graph.marks[neighbors[j]] == stamp:
                adjacent[i], edges = adjacent[i] | 1 << j, edges + 1
        for subset in range(1 << i):
            heaviest[subset | 1 << i] = max(
                heaviest[subset], graph.weights[neighbors[i]] + heaviest[subset & ~adjacent[i]]
            )
    weight, best = graph.weights[v], heaviest[(1 << len(neighbors)) - 1]
    if weight >= best:
        _take(graph, v)
    elif not edges and (weight >= best - graph.weights[lightest] or len(neighbors) == 2) and can_inherit(graph, v):
        _fold(graph, v, lightest, top, best)


@step
def _fold(graph: Editable, v: int, lightest: int, top: int, total: int) -> None:
    """The neighbors are independent, and weigh `total`."""
    neighbors, weight = graph.pool[graph.starts[v] : graph.ends[v]], graph.weights[v]
    log_rule(graph, FOLD, v)
    graph.gained[0] += weight
    delete(graph, v)
    if weight >= total - graph.weights[lightest]:  # a best set has v, or all of them: one stands for all
        log_vertex(graph, top)
        for u in neighbors:
            if u != top:
                inherit(graph, top, signed(u))
                delete(graph, signed(u))
                lift_opposite(graph, signed(u), v)
        lift_opposite(graph, v, top)
        reweigh(graph, top, total - weight)
    else:  # v is between its two neighbors in weight, so the lighter is worth taking only with the heavier
        log_vertex(graph, lightest)
        inherit(graph, lightest, top)
        lift_opposite(graph, top, v)
        lift_unless(graph, v, neighbors)
        reweigh(graph, top, graph.weights[top] - weight)


@step
def _merge_twin(graph: Editable, v: int) -> bool:
    """Two vertices with the same neighbors are in a best set together or not at all."""
    stamp, pivot = mark_neighbors(graph, v), signed(graph.pool[graph.starts[v]])
    for u in graph.pool[graph.starts[v] : graph.ends[v]]:
        pivot = signed(u) if graph.degrees[u] < graph.degrees[pivot] else pivot
    for twin in graph.pool[graph.starts[pivot] : graph.ends[pivot] if graph.degrees[pivot] <= HUB else 0]:
        if twin != v and graph.alive[twin] and graph.degrees[twin] == graph.degrees[v]:
            same = True
            for u in graph.pool[graph.starts[twin] : graph.ends[twin]]:
                graph.counts.work -= 1
                if graph.alive[u] and graph.marks[u] != stamp:
                    same = False
                    break
            if same:
                log_rule(graph, TWIN, v)
                log_vertex(graph, signed(twin))
                delete(graph, signed(twin))
                lift_opposite(graph, signed(twin), signed(twin))
                lift_opposite(graph, signed(twin), v)
                reweigh(graph, v, graph.weights[v] + graph.weights[twin])
                return True
    return False


@step
def _unconfined(graph: Editable, v: int, ring: np.ndarray) -> bool:
    """Whether some best set lacks v. Its first round is domination.

    Suppose that every best set holds S, at first {v}. A neighbor u of S that could replace its neighbors in S, and
    also all those outside N[S], refutes that. If it is stopped by one outside neighbor, that one is in S too.
    """
    inside, border, size = fresh_stamp(graph), fresh_stamp(graph), 0
    logged = graph.counts.logged
    log_rule(graph, UNCONFINED, v)
    for _ in range(_ROUNDS):
        graph.marks[v] = inside
        tidy(graph, v)
        for u in graph.pool[graph.starts[v] : graph.ends[v]]:
            if graph.marks[u] != border:
                graph.marks[u], ring[size] = border, u
                size += 1
        v = stopped = -1
        for u in ring[:size]:
            if graph.degrees[u] > HUB:
                continue
            spare, outside, outsiders, outsider = graph.weights[u], 0, 0, -1
            for x in graph.pool[graph.starts[u] : graph.ends[u]]:
                graph.counts.work -= 1
                if graph.marks[x] == inside:
                    spare -= graph.weights[x]
                elif graph.alive[x] and graph.marks[x] != border:
                    outside, outsiders, outsider = outside + graph.weights[x], outsiders + 1, signed(x)
                    if outsiders > 1 and outside > spare:
                        break
            if spare >= outside:
                log_vertex(graph, u)
                return True
            if spare >= 0 and outsiders == 1 and graph.degrees[outsider] <= HUB:
                v = outsider
                stopped = u
        if v < 0:
            break
        log_vertex(graph, stopped)
        log_vertex(graph, v)
    graph.counts.logged = logged
    return False
