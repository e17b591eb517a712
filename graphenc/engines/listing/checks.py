"""Checking a batch against the input graph, at a fraction of the cost of finding it."""

from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.listing.batches import Batch
from graphenc.errors import SolverError
from graphenc.graphs.cores import arc, cores, inverse
from graphenc.kernels.bitsets import add, clear, has, popcount, words
from graphenc.kernels.compiling import inline, kernel, step, unsigned
from graphenc.kernels.records import record
from graphenc.problems.colorings import ColoringProblem
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem


class _Around(NamedTuple):
    """The adjacency among the neighbors of one vertex, the anchor. It serves for as long as the cliques hold that."""

    indptr: np.ndarray
    indices: np.ndarray
    ranks: np.ndarray  # a clique's vertex of least rank becomes the anchor. Any ranks give the same verdicts
    places: np.ndarray  # 1 + the bit of the anchor and of each of its neighbors, or 0
    pool: np.ndarray  # rows, each made when it is first needed: a vertex and its neighbors
    offsets: np.ndarray  # where each vertex's row is, if its era is the present one
    eras: np.ndarray
    common: np.ndarray
    counts: Any


class Checker:
    def __init__(self, problem: Problem, maximal: bool) -> None:
        self.problem = problem
        self.maximal = maximal
        graph = problem.graph
        self.unit = not graph.weighted
        if problem.goal is Goal.CLIQUE:
            peeled = cores(graph)
            width = words(int(graph.degrees.max(initial=0)) + 1)
            ranks = inverse(peeled.order)
            ranks[problem.fixed.include] = -1
            places, offsets, eras = np.zeros((3, graph.order), np.int64)
            pool = np.zeros((1 << 18) + (peeled.degeneracy + 1) * width, np.uint64)
            common = np.zeros(width, np.uint64)
            counts = record(anchor=-1, width=0, used=0, era=0, longest=peeled.degeneracy + 1)
            self.around = _Around(graph.indptr, graph.indices, ranks, places, pool, offsets, eras, common, counts)

    def sets(self, batch: Batch) -> tuple[Batch, np.ndarray]:
        """From conflict-free sets, the user's solutions, and their weights."""
        problem = self.problem
        graph = self.problem.graph
        if problem.goal is Goal.CLIQUE:
            valid = _are_cliques(self.around, batch, self.maximal)
        else:
            loops = graph.loops.astype(np.int64)
            blocked = np.empty(graph.order, np.uint8)
            valid = _are_independent(graph.indptr, graph.indices, loops, batch, self.maximal, blocked)
        require(valid, "is no maximal conflict-free set" if self.maximal else "is no conflict-free set")
        if problem.is_cover:
            batch = batch.complements(graph.order)
        if problem.fixed:
            points = np.zeros(graph.order, np.int64)
            points[problem.fixed.include] = 1
            points[problem.fixed.exclude] = -1
            require((batch.totals(points) == (points > 0).sum()).all(), "goes against --include or --exclude")
        return batch, np.diff(batch.starts) if self.unit else batch.totals(graph.weights)

    def colorings(self, batch: Batch, palette: np.ndarray) -> tuple[Batch, np.ndarray]:
        """The colorings, whose entries are places in a palette of distinct colors, and their numbers of colors."""
        assert isinstance(self.problem, ColoringProblem)
        graph = self.problem.conflicts
        fixed = self.problem.fixed.colors
        rows = batch.entries.reshape(batch.size, graph.order)
        values = np.zeros(batch.size, np.int64)
        require(_are_proper(graph.edges, rows, values, np.full(graph.order, -1)), "gives two neighbors one color")
        precolored = np.flatnonzero(fixed)
        require((palette[rows[:, precolored]] == fixed[precolored]).all(), "goes against --precolor")
        return batch, values


def require(holds: object, fault: str) -> None:
    if not holds:
        raise SolverError(f"a solution from the listing is invalid: it {fault}")


@inline
def _ascend(members: np.ndarray, order: int) -> bool:
    previous, ascending = -1, True
    for v in members:
        previous, ascending = v, ascending & (v > previous)
    return ascending and previous < order


@kernel
def _are_cliques(around: _Around, batch: Batch, maximal: bool) -> bool:
    return _all_cliques(around, batch, maximal)


@step
def _all_cliques(around: _Around, batch: Batch, maximal: bool) -> bool:
    """A clique is within its members' common closed neighborhood, and a maximal one is all of it."""
    counts, order = around.counts, len(around.places)
    for i in range(len(batch.starts) - 1):
        members = batch.entries[batch.starts[i] : batch.starts[i + 1]]
        if not _ascend(members, order) or len(members) > counts.longest or (maximal and order and not len(members)):
            return False
        if not len(members):
            continue
        _make_rows(around, members)
        shared = 0
        for j in range(counts.width):
            word = ~unsigned(0)
            for v in members:
                word &= around.pool[unsigned(around.offsets[unsigned(v)] + j)]
            around.common[unsigned(j)] = word
            shared += popcount(word)
        for v in members:
            if not around.places[unsigned(v)] or not has(around.common, around.places[unsigned(v)] - 1):
                return False
        if maximal and shared != len(members):
            return False
    return True


@inline
def _make_rows(around: _Around, members: np.ndarray) -> None:
    counts, anchored, made = around.counts, False, True
    for v in members:
        anchored, made = anchored | (v == counts.anchor), made & (around.eras[unsigned(v)] == counts.era)
    if anchored and made:
        return
    if not anchored:
        _move_anchor(around, members)
    if not anchored or counts.used + len(members) * counts.width > len(around.pool):
        counts.used, counts.era = 0, counts.era + 1
    for v in members:
        if around.eras[v] != counts.era:
            around.offsets[v], around.eras[v] = counts.used, counts.era
            _make_row(around, v, around.pool[counts.used : counts.used + counts.width])
            counts.used += counts.width


@step
def _move_anchor(around: _Around, members: np.ndarray) -> None:
    counts, indptr = around.counts, around.indptr
    if counts.anchor >= 0:
        around.places[counts.anchor] = 0
        for u in around.indices[indptr[counts.anchor] : indptr[counts.anchor + 1]]:
            around.places[u] = 0
    anchor = members[0]
    for v in members:
        anchor = v if around.ranks[v] < around.ranks[anchor] else anchor
    around.places[anchor] = size = 1
    for u in around.indices[indptr[anchor] : indptr[anchor + 1]]:
        around.places[u] = size = size + 1
    counts.anchor, counts.width = anchor, (size + 63) >> 6


@step
def _make_row(around: _Around, v: int, row: np.ndarray) -> None:
    indptr, indices, places, anchor = around.indptr, around.indices, around.places, around.counts.anchor
    clear(row)
    if not places[v]:  # no neighbor of the anchor, so the set is no clique
        return
    add(row, places[v] - 1)
    add(row, 0)
    if indptr[v + 1] - indptr[v] < 16 * (indptr[anchor + 1] - indptr[anchor]):
        for u in indices[indptr[v] : indptr[v + 1]]:
            if places[u]:
                add(row, places[u] - 1)
    else:  # a hub
        for u in indices[indptr[anchor] : indptr[anchor + 1]]:
            if arc(indptr, indices, v, u) >= 0:
                add(row, places[u] - 1)


@kernel
def _are_independent(
    indptr: np.ndarray, indices: np.ndarray, loops: np.ndarray, batch: Batch, maximal: bool, blocked: np.ndarray
) -> bool:
    for i in range(len(batch.starts) - 1):
        members = batch.entries[batch.starts[i] : batch.starts[i + 1]]
        if not _ascend(members, len(blocked)):
            return False
        for v in range(len(blocked)):
            blocked[v] = 0
        for v in loops:
            blocked[v] = 1
        for v in members:
            for at in range(indptr[v], indptr[v + 1]):
                blocked[unsigned(indices[unsigned(at)])] = 1
        for v in members:
            if blocked[v]:
                return False
        reached = len(members)
        for v in range(len(blocked) if maximal else 0):
            reached += blocked[v]
        if maximal and reached != len(blocked):
            return False
    return True


@kernel
def _are_proper(edges: np.ndarray, rows: np.ndarray, values: np.ndarray, last_seen: np.ndarray) -> bool:
    """Also counts each row's colors into `values`."""
    for i in range(len(rows)):
        for v in range(rows.shape[1]):
            if not 0 <= rows[i, v] < len(last_seen):
                return False
            values[i] += last_seen[rows[i, v]] != i
            last_seen[rows[i, v]] = i
        for j in range(len(edges)):
            if rows[i, unsigned(edges[j, 0])] == rows[i, unsigned(edges[j, 1])]:
                return False
    return True
