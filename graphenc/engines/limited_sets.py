"""Branch and bound for a heaviest conflict-free set that keeps to limits.

A node drops the candidates for which a limit has no room, and partitions the others into classes of conflicts. A set
has at most one vertex of each class. That bounds its weight, and also its weight less the charges that Lagrange's
multipliers put on the limits. Which multipliers suit a node is not known, so each tries multiples of the root's.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.slices import SLICE, Slices
from graphenc.graphs.cores import cores, inverse
from graphenc.graphs.graph import adjacency_matrix
from graphenc.graphs.subgraphs import induced
from graphenc.kernels.compiling import inline, kernel, step
from graphenc.kernels.records import record
from graphenc.preprocess.sums import Charges
from graphenc.problems.bounds import Bounds
from graphenc.problems.constraints.instances import ConstrainedSet
from graphenc.problems.instance import Goal
from graphenc.problems.witnesses import BySearch

MOST_VERTICES = 3000
NAME = "branch and bound"
_HALVES = np.array([0, 1, 2, 3])  # of the root's multipliers. The first gives the true weights
_ROOT = 2  # the place of the root's own
_SPARSE = 0.05  # the density up to which a clique is sought among each vertex's later neighbors
_SUBPROBLEM_WORK = 300_000


class _State(NamedTuple):
    compatible: np.ndarray
    gains: np.ndarray  # [v, multiple]: the weight less the charges
    rows: np.ndarray  # [v, limit]
    sizes: np.ndarray  # [v, limit]
    room: np.ndarray  # in each row, beside the set
    most_room: np.ndarray  # with the help of all the candidates
    totals: np.ndarray  # [multiple]: the set's gains and the refund
    # Each node of the path has a stretch of these three, from `starts[depth]` on.
    candidates: np.ndarray  # ascending
    branches: np.ndarray  # the same by class. A branch has the candidates before it, so the last goes first
    reach: np.ndarray  # the most that a branch's sets weigh
    starts: np.ndarray
    next_branch: np.ndarray  # for each depth
    path: np.ndarray  # the set
    waiting: np.ndarray  # for a class
    before: np.ndarray  # [multiple]: the bound from the earlier classes
    tops: np.ndarray  # [multiple]: the greatest gain in this class
    counts: Any


def fits(instance: ConstrainedSet) -> bool:
    if instance.order <= MOST_VERTICES:
        return True
    return instance.goal is Goal.CLIQUE and cores(instance.graph).degeneracy < MOST_VERTICES


def limited_sets(bounds: Bounds, charges: Charges) -> Slices:
    instance = ConstrainedSet.of(bounds)
    graph = instance.graph
    gains = charges.scale * instance.weights[:, None] - charges.charges[:, None] // 2 * _HALVES
    refunds = charges.refund // 2 * _HALVES
    if instance.allows(instance.nothing()):
        bounds.offer(instance.nothing(), NAME)
    order = np.arange(graph.order)
    if graph.order <= MOST_VERTICES and (instance.goal is not Goal.CLIQUE or graph.density > _SPARSE):
        yield from _among(bounds, order, gains, refunds, charges.scale)
    else:
        order = cores(graph).order
        ranks = inverse(order)
        for v in order[::-1]:
            neighbors = graph.neighbors(v)
            vertices = np.append(neighbors[ranks[neighbors] > ranks[v]], v)
            if (np.maximum(gains[vertices], 0).sum(axis=0) + refunds).min() >= -bounds.wanted * charges.scale:
                yield from _among(bounds, vertices, gains, refunds, charges.scale)
            elif ranks[v] % 1000 == 0:
                yield SLICE
    if not bounds.done:
        bounds.prove(bounds.wanted + 1, NAME, BySearch(order))


def _among(bounds: Bounds, vertices: np.ndarray, gains: np.ndarray, refunds: np.ndarray, scale: int) -> Slices:
    """Offer each better set of these vertices, but for the empty one."""
    instance = ConstrainedSet.of(bounds)
    vertices = vertices[np.argsort(-gains[vertices, _ROOT], kind="stable")]
    n = len(vertices)
    adjacent = adjacency_matrix(induced(instance.graph, vertices))
    rows, sizes, room = instance.rows
    cells = n * (n + 1) // 2 + n
    search = _State(
        compatible=adjacent if instance.goal is Goal.CLIQUE else ~adjacent,
        gains=gains[vertices],
        rows=np.ascontiguousarray(rows[:, vertices].T),
        sizes=np.ascontiguousarray(sizes[:, vertices].T),
        room=room.copy(),
        most_room=room.copy(),
        totals=refunds.copy(),
        candidates=np.zeros(cells, np.int32),
        branches=np.zeros(cells, np.int32),
        reach=np.zeros(cells, np.int64),
        starts=np.zeros(n + 3, np.int64),
        next_branch=np.zeros(n + 2, np.int64),
        path=np.zeros(n + 1, np.int64),
        waiting=np.zeros(n, np.int32),
        before=np.zeros(len(refunds), np.int64),
        tops=np.zeros(len(refunds), np.int64),
        counts=record(depth=-1, begun=False, nodes=0, work=0, broken=int((room < 0).sum())),
    )
    counts = search.counts
    yield _SUBPROBLEM_WORK
    while not bounds.done and (counts.depth >= 0 or not counts.begun):
        counts.work = counts.nodes = 0
        if _search(search, -bounds.wanted * scale, SLICE):
            bounds.offer(instance.mask(vertices[search.path[: counts.depth]]), NAME)
        bounds.journal.count(nodes=counts.nodes)
        yield int(counts.work)


@step
def _take(search: _State, v: int, sign: int) -> None:
    """Add v to the set, or with the sign -1 take it out."""
    for multiple in range(len(search.totals)):
        search.totals[multiple] += sign * search.gains[v, multiple]
    for limit in range(search.rows.shape[1]):
        row = search.rows[v, limit]
        search.counts.broken -= search.room[row] < 0
        search.room[row] -= sign * search.sizes[v, limit]
        search.counts.broken += search.room[row] < 0


@step
def _keep_those_with_room(search: _State, start: int, end: int) -> int:
    """Of the candidates in this stretch. Returns its new end."""
    for row in range(len(search.room)):
        search.most_room[row] = search.room[row]
    for v in search.candidates[start:end]:
        for limit in range(search.rows.shape[1]):
            search.most_room[search.rows[v, limit]] -= min(0, search.sizes[v, limit])
    for row in range(len(search.room)):
        if search.most_room[row] < 0:
            return start
    kept = start
    for v in search.candidates[start:end]:
        has_room = True
        for limit in range(search.rows.shape[1]):
            has_room &= search.sizes[v, limit] <= search.most_room[search.rows[v, limit]]
        search.candidates[kept] = v
        kept += has_room
    return kept


@inline
def _enter(search: _State, v: int, place: int) -> None:
    """v joins the class that is being filled."""
    search.branches[place] = v
    reach = search.totals[0] + search.before[0] + search.gains[v, 0]
    for multiple in range(len(search.totals)):
        reach = min(reach, search.totals[multiple] + search.before[multiple] + search.gains[v, multiple])
        search.tops[multiple] = max(search.tops[multiple], search.gains[v, multiple])
    search.reach[place] = reach


@step
def _partition(search: _State, start: int, end: int, place: int) -> int:
    """Put a stretch of candidates in classes by first fit, among the branches from `place` on. Returns their end."""
    count = end - start
    for i in range(count):
        search.waiting[i] = search.candidates[start + i]
    while count:
        first = place
        left = 0
        for v in search.waiting[:count]:
            other = first
            while other < place and not search.compatible[v, search.branches[other]]:
                other += 1
            if other == place:
                _enter(search, v, place)
                place += 1
            else:
                search.waiting[left] = v
                left += 1
        search.counts.work += 8 * count + 10
        count = left
        for multiple in range(len(search.totals)):
            search.before[multiple] += search.tops[multiple]
            search.tops[multiple] = 0
    return place


@step
def _open_node(search: _State, end: int) -> None:
    """Its candidates are in place up to `end`. Those that gain nothing get the first classes, whose bound is low."""
    counts = search.counts
    counts.depth += 1
    counts.nodes += 1
    start = search.starts[counts.depth]
    counts.work += 30 + len(search.room) + (end - start) * (15 + 3 * search.rows.shape[1])
    end = _keep_those_with_room(search, start, end)
    gaining = start
    while gaining < end and search.gains[search.candidates[gaining], _ROOT] > 0:
        gaining += 1
    for multiple in range(len(search.totals)):
        search.before[multiple] = 0
    _partition(search, start, gaining, _partition(search, gaining, end, start))
    search.starts[counts.depth + 1] = end
    search.next_branch[counts.depth] = end - 1


@kernel
def _search(search: _State, need: int, work: int) -> bool:
    """Go on for so much work, or until the path is a set within the limits that weighs `need`, which gives True."""
    counts = search.counts
    if not counts.begun:
        counts.begun = 1
        for v in range(len(search.gains)):
            search.candidates[v] = v
        _open_node(search, len(search.gains))
    while counts.depth >= 0 and counts.work < work:
        start, end = search.starts[counts.depth], search.starts[counts.depth + 1]
        branch = search.next_branch[counts.depth]
        while branch >= start and search.reach[branch] < need:
            branch -= 1
        if branch < start:
            counts.depth -= 1
            if counts.depth >= 0:
                _take(search, search.path[counts.depth], -1)
            continue
        search.next_branch[counts.depth] = branch - 1
        v = search.path[counts.depth] = search.branches[branch]
        _take(search, v, 1)
        _open_node(search, _list_candidates(search, v, start, branch, end))
        if not counts.broken and search.totals[0] >= need:
            return True
    return False


@step
def _list_candidates(search: _State, v: int, start: int, branch: int, end: int) -> int:
    """After `end`, in ascending order: the branches before v's that are compatible with it. Returns their end."""
    for u in search.candidates[start:end]:
        search.waiting[u] = 0
    for u in search.branches[start:branch]:
        search.waiting[u] = search.compatible[v, u]
    last = end
    for u in search.candidates[start:end]:
        search.candidates[last] = u
        last += search.waiting[u]
    return last
