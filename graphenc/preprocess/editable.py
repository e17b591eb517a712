"""A graph that reductions edit in place, with the steps that undo them.

A deleted vertex stays in its neighbors' lists until they are next read. A list that outgrows its place moves to the
end of the pool.
"""

from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph, from_edges
from graphenc.kernels.compiling import inline, signed, step
from graphenc.kernels.records import record

HUB = 1000  # longer lists are not scanned on behalf of a neighbor
_MOST_REQUEUED = 64  # a new weight queues the neighbors of a vertex that has at most this many
_SPARE_POOL = 100_000
_STEPS_PER_VERTEX = 20
_LOG_PER_VERTEX = 32  # each rule deletes one at least. Only what is used takes memory
_LIST_SLACK = 12  # what `can_inherit` allows for a list that moves, beside twice its length
_TIDY_WORK = 2  # beside one for each entry


class Editable(NamedTuple):
    pool: np.ndarray  # all lists of neighbors
    starts: np.ndarray  # v's list is `pool[starts[v]:ends[v]]`
    ends: np.ndarray
    limits: np.ndarray  # how far it can grow in place
    degrees: np.ndarray  # which count only the living
    alive: np.ndarray
    weights: np.ndarray
    gained: np.ndarray  # one cell: the weight that lifting adds to any set, which may not fit a counter
    queue: np.ndarray  # the vertices whose neighborhoods have changed
    queued: np.ndarray  # the same, as a mask
    marks: np.ndarray  # the stamp that each vertex got last
    steps: np.ndarray  # as a Lift has them
    log: np.ndarray  # as `ByRules` has it
    counts: Any


def editable(graph: Graph, work: int) -> Editable:
    n, arcs = graph.order, len(graph.indices)
    pool = np.empty(2 * arcs + _SPARE_POOL, np.int32)
    pool[:arcs] = graph.indices
    # Python integers mean interpreted kernels, and Python is slow to reach the fields of a record.
    counters = SimpleNamespace if graph.weights.dtype == object else record
    return Editable(
        pool=pool,
        starts=graph.indptr[:-1].copy(),
        ends=graph.indptr[1:].copy(),
        limits=graph.indptr[1:].copy(),
        degrees=graph.degrees.copy(),
        alive=np.ones(n, bool),
        weights=graph.weights.copy(),
        gained=np.zeros(1, graph.weights.dtype),
        queue=np.argsort(-graph.degrees, kind="stable"),
        queued=np.ones(n, bool),
        marks=np.zeros(n, np.int64),
        steps=np.empty(_STEPS_PER_VERTEX * n + len(pool), np.int32),
        log=np.empty(_LOG_PER_VERTEX * (n + 1), np.int32),
        counts=counters(
            pool_top=arcs,  # the first free place in the pool
            steps=0,  # the cells of `steps` in use
            logged=0,  # and those of `log`
            rule=0,  # where the latest starts
            queued=n,
            stamp=0,  # the last one given out
            work=work,  # that is left
            changes=0,  # deletions so far
            applied=0,  # the visits that led to them
        ),
    )


def remains(graph: Editable) -> tuple[Graph, np.ndarray]:
    """What is left as a Graph, and which vertices those are."""
    kept = np.flatnonzero(graph.alive)
    lengths = (graph.ends - graph.starts)[kept]
    heads = graph.pool[np.repeat(graph.starts[kept] - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())]
    tails, numbers = np.repeat(kept, lengths), (np.cumsum(graph.alive) - 1).astype(np.int32)
    real = graph.alive[heads] & (tails < heads)
    return from_edges(len(kept), numbers[np.column_stack([tails[real], heads[real]])], graph.weights[kept]), kept


@step
def tidy(graph: Editable, v: int) -> None:
    """Make `pool[starts[v]:ends[v]]` exactly the neighbors of v."""
    graph.counts.work -= _TIDY_WORK + graph.ends[v] - graph.starts[v]
    if graph.ends[v] - graph.starts[v] != graph.degrees[v]:
        end = graph.starts[v]
        for u in graph.pool[graph.starts[v] : graph.ends[v]]:
            if graph.alive[u]:
                graph.pool[end] = u
                end += 1
        graph.ends[v] = end


@inline
def fresh_stamp(graph: Editable) -> int:
    graph.counts.stamp += 1
    return graph.counts.stamp


@step
def mark_neighbors(graph: Editable, v: int) -> int:
    tidy(graph, v)
    stamp = fresh_stamp(graph)
    for u in graph.pool[graph.starts[v] : graph.ends[v]]:
        graph.marks[u] = stamp
    return stamp


@inline
def enqueue(graph: Editable, v: int) -> None:
    if graph.alive[v] and not graph.queued[v]:
        graph.queued[v], graph.queue[graph.counts.queued] = True, v
        graph.counts.queued += 1


@step
def delete(graph: Editable, v: int) -> None:
    graph.alive[v] = False
    graph.counts.changes += 1
    for u in graph.pool[graph.starts[v] : graph.ends[v]]:
        graph.degrees[u] -= 1
        enqueue(graph, signed(u))


@step
def reweigh(graph: Editable, v: int, weight: int) -> None:
    graph.weights[v] = weight
    enqueue(graph, v)
    if weight <= 0:
        delete(graph, v)
    elif graph.degrees[v] <= _MOST_REQUEUED:
        for u in graph.pool[graph.starts[v] : graph.ends[v]]:
            enqueue(graph, signed(u))


@step
def _append(graph: Editable, v: int, u: int) -> None:
    if graph.ends[v] == graph.limits[v]:
        length, top = graph.ends[v] - graph.starts[v], graph.counts.pool_top
        for i in range(length):
            graph.pool[top + i] = graph.pool[graph.starts[v] + i]
        graph.starts[v], graph.ends[v] = top, top + length
        graph.limits[v] = graph.counts.pool_top = top + 2 * length + 2
    graph.pool[graph.ends[v]] = u
    graph.ends[v] += 1
    graph.degrees[v] += 1


@step
def can_inherit(graph: Editable, v: int) -> bool:
    """Whether the pool is sure to hold what `inherit` adds among the neighbors of v. It is if their lists all move."""
    need = 0
    for x in graph.pool[graph.starts[v] : graph.ends[v]]:
        if graph.degrees[x] > HUB:
            return False
        tidy(graph, signed(x))
        for u in graph.pool[graph.starts[x] : graph.ends[x]]:
            need += 2 * (graph.ends[u] - graph.starts[u]) + _LIST_SLACK
    return graph.counts.pool_top + need < len(graph.pool)


@step
def inherit(graph: Editable, heir: int, giver: int) -> None:
    """Join the heir to each neighbor of the giver."""
    stamp = mark_neighbors(graph, heir)
    for u in graph.pool[graph.starts[giver] : graph.ends[giver]]:
        if graph.alive[u] and graph.marks[u] != stamp:
            _append(graph, heir, signed(u))
            _append(graph, signed(u), heir)
    enqueue(graph, heir)


@step
def lift_unless(graph: Editable, v: int, others: np.ndarray) -> None:
    """On the way back, v joins the set if none of the others is in it."""
    at = graph.counts.steps
    for i in range(len(others)):
        graph.steps[at + i] = others[i]
    graph.steps[at + len(others)], graph.steps[at + len(others) + 1] = len(others), v
    graph.counts.steps += len(others) + 2


@step
def lift_opposite(graph: Editable, v: int, other: int) -> None:
    """On the way back, v joins the set if the other is not in it."""
    at = graph.counts.steps
    graph.steps[at], graph.steps[at + 1], graph.steps[at + 2] = other, 1, v
    graph.counts.steps += 3


@inline
def log_rule(graph: Editable, rule: int, v: int) -> None:
    at = graph.counts.rule = graph.counts.logged
    graph.log[at] = rule
    graph.log[at + 1] = 1
    graph.log[at + 2] = v
    graph.counts.logged = at + 3


@inline
def log_vertex(graph: Editable, v: int) -> None:
    """One more of the latest rule's."""
    graph.log[graph.counts.rule + 1] += 1
    graph.log[graph.counts.logged] = v
    graph.counts.logged += 1
