"""Bron and Kerbosch's search with Tomita's pivot, in a subproblem for each vertex as Eppstein, Löffler and Strash do.

A node has a clique, its candidates, and the binding vertices that are passed over but could still extend it. Each
set below the node holds the pivot or one of its non-neighbors. While the clique is too light, each also holds a vertex
that the clique engine's bound leaves uncovered. The smaller of these two sets is branched on.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.cliques.absorbing import to_branch_on, to_branch_on_by_weight
from graphenc.engines.cliques.classes import Classes, classes_for
from graphenc.engines.listing.batches import (
    Batch,
    Buffer,
    batch_of,
    buffer_for,
    end_solution,
    filled,
    has_room,
    next_entry,
)
from graphenc.engines.listing.wanted import Wanted
from graphenc.engines.subproblems import Subproblems, descend, like_of, open_next, split
from graphenc.graphs.cores import Cores, arc, inverse
from graphenc.graphs.graph import Graph, with_weights
from graphenc.graphs.subgraphs import induced
from graphenc.kernels.bitsets import ONE, add, assign, clear, discard, lowest
from graphenc.kernels.compiling import inline, kernel, step, unsigned
from graphenc.kernels.vectors import Bits, both, count, either, last, load, only, rows_for, some, store, without

_NODE_WORK = 60
_ROW_WORK = 4  # for each row or arc that is read


class _Whole(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    ranks: np.ndarray  # a subproblem has its root's neighbors of lower rank
    weights: np.ndarray  # with their signs
    binding: np.ndarray
    originals: np.ndarray  # each vertex's number in the input
    forced: np.ndarray  # by those numbers


class _Search(NamedTuple):
    # The open subproblem. Its outsiders are the root's other binding neighbors
    rows: np.ndarray  # a bitset for each of its vertices, then for each outsider: the neighbors among the former
    outsiders: np.ndarray  # their rows. Those that could extend the clique come first
    binding: np.ndarray  # one bitset
    positive: np.ndarray  # one bitset
    # The stack, with an entry for each depth
    clique: np.ndarray  # a bitset, without the root
    passed: np.ndarray  # a bitset
    outside: np.ndarray  # how many outsiders could extend the clique
    branching: np.ndarray  # a bitset: the candidates still to branch on


class _Bound(NamedTuple):
    classes: Classes
    weighted: bool


def list_cliques(graph: Graph, peeled: Cores, wanted: Wanted, footprint: int) -> Iterator[Batch]:
    if wanted.need <= 0 and not wanted.binding.any():
        yield batch_of(wanted.forced)
    order, ranks = np.arange(graph.order, dtype=np.int32), inverse(peeled.order[::-1])
    if wanted.need > 2 * int(wanted.weights.max(initial=0)) and graph.density > 0.05:
        # The bound is best in degeneracy order. Where it hardly counts, the input's order saves sorting each clique.
        order, ranks = peeled.order[::-1].copy(), order
        graph = induced(graph, order)
    weights, candidates = wanted.weights[order], wanted.candidates[order]
    problems = split(with_weights(graph, candidates.astype(np.int64)), ranks)
    problems.all_weights[:-1], problems.counts.need = np.maximum(weights, 0), wanted.need
    whole = _Whole(graph.indptr, graph.indices, ranks, weights, wanted.binding[order], order, wanted.forced)
    like, size, degree = like_of(problems), len(problems.names) + 2, int(graph.degrees.max(initial=0))
    search = _Search(
        rows=rows_for(degree, like),
        outsiders=np.zeros(degree, np.int32),
        binding=rows_for(1, like),
        positive=rows_for(1, like),
        clique=rows_for(size, like),
        passed=rows_for(size, like),
        outside=np.zeros(size, np.int64),
        branching=rows_for(size, like),
    )
    weighted = bool((weights > 1).any())
    bound = _Bound(classes_for(like, like, weighted, problems.counts), weighted)
    buffer = buffer_for(size + len(wanted.forced), footprint)
    yield from filled(buffer, problems.counts, lambda: _search(problems, whole, search, bound, buffer, like))


@kernel
def _search(problems: Subproblems, whole: _Whole, search: _Search, bound: _Bound, buffer: Buffer, like: Any) -> bool:
    """Go on until the work is spent or the buffer is full. Returns whether the search is complete."""
    counts, depth = problems.counts, problems.counts.depth
    while counts.work > 0 and has_room(buffer):
        if depth < 0:
            if not open_next(problems):
                return True
            _open(problems, whole, search)
            depth, candidates = 0, load(problems.candidates, 0, like)
        else:
            branching = load(search.branching, depth, like)
            if not some(branching):
                depth -= 1
                continue
            v = last(branching)
            store(search.branching, depth, without(branching, only(v, like)))
            _extend(search, depth, v, like)
            depth, candidates = depth + 1, descend(problems, depth, v, like)

        counts.work -= _NODE_WORK + _ROW_WORK * search.outside[depth]
        room = counts.need - 1 - problems.gathered[depth]
        binding = both(candidates, load(search.binding, 0, like))
        if room < 0 and not search.outside[depth] and not some(either(binding, load(search.passed, depth, like))):
            _report(problems, whole, search, depth, buffer)
        if not some(candidates):
            depth -= 1
            continue
        branching = candidates
        if room >= 0:
            branching = _uncovered(problems, bound, both(candidates, load(search.positive, 0, like)), room, like)
        store(search.branching, depth, _fewest(search, depth, candidates, binding, branching))
    counts.depth = depth
    return False


@step
def _open(problems: Subproblems, whole: _Whole, search: _Search) -> None:
    """Add what listing needs to the subproblem that was just opened."""
    root = problems.counts.root
    size = problems.indptr[root + 1] - problems.indptr[root]
    clear(search.passed[0])
    clear(search.binding[0])
    clear(search.positive[0])
    for i in range(size):
        v = problems.names[i]
        problems.weights[i], problems.places[v] = whole.weights[v], i + 1
        assign(search.rows[i], problems.closed[i])
        discard(search.rows[i], i)
        if whole.binding[v]:
            add(search.binding[0], i)
        if whole.weights[v] > 0:
            add(search.positive[0], i)
    outside = 0
    for x in whole.indices[whole.indptr[root] : whole.indptr[root + 1]]:
        if whole.binding[x] and not problems.places[x]:
            _fill_row(problems, whole, search.rows[size + outside], x, size)
            search.outsiders[outside] = size + outside
            outside += 1
    for i in range(size):
        problems.places[problems.names[i]] = 0
    search.outside[0], problems.gathered[0] = outside, whole.weights[root]


@inline
def _fill_row(problems: Subproblems, whole: _Whole, row: np.ndarray, x: int, size: int) -> None:
    clear(row)
    if whole.ranks[x] > whole.ranks[problems.counts.root]:
        problems.counts.work -= _ROW_WORK * (problems.indptr[x + 1] - problems.indptr[x])
        for v in problems.earlier[problems.indptr[x] : problems.indptr[x + 1]]:
            if problems.places[v]:
                add(row, problems.places[v] - 1)
    else:  # an excluded vertex, whose earlier neighbors are not all that count
        for i in range(size):
            if arc(whole.indptr, whole.indices, x, problems.names[i]) >= 0:
                add(row, i)


@inline
def _extend(search: _Search, depth: int, v: int, like: Any) -> None:
    """Put v in the clique of the next depth, and pass over it at this one."""
    passed, outsiders = load(search.passed, depth, like), search.outsiders
    store(search.passed, depth + 1, both(passed, load(search.rows, v, like)))
    store(search.passed, depth, either(passed, both(only(v, like), load(search.binding, 0, like))))
    store(search.clique, depth + 1, either(load(search.clique, depth, like), only(v, like)))
    kept = 0
    for i in range(search.outside[unsigned(depth)]):  # a swap for each saves a branch, and loses none of them
        x = outsiders[unsigned(i)]
        outsiders[unsigned(i)], outsiders[unsigned(kept)] = outsiders[unsigned(kept)], x
        kept += search.rows[unsigned(x), unsigned(v >> 6)] >> unsigned(v & 63) & ONE != 0
    search.outside[unsigned(depth + 1)] = kept


@inline
def _uncovered(problems: Subproblems, bound: _Bound, rest: Bits, room: int, like: Any) -> Bits:
    """A clique of candidates that is heavier than the room holds one of these."""
    if bound.weighted:
        return to_branch_on_by_weight(bound.classes, problems.closed, problems.weights, rest, room)
    return to_branch_on(bound.classes, problems.closed, rest, room, like)


@inline
def _fewest(search: _Search, depth: int, candidates: Bits, binding: Bits, branching: Bits) -> Bits:
    """The candidates that are no neighbors of the best pivot, if they are fewer than `branching`."""
    if not some(branching):
        return branching
    best = count(branching) << 32  # a number of branches, above a row + 1
    for i in range(search.outside[unsigned(depth)]):
        x = search.outsiders[unsigned(i)]
        best = min(best, count(without(candidates, load(search.rows, x, candidates))) << 32 | x + 1)
    store(search.branching, depth, either(binding, load(search.passed, depth, candidates)))  # to read it by words
    for j in range(search.branching.shape[1]):
        word = search.branching[unsigned(depth), unsigned(j)]
        while word:
            u = 64 * j + lowest(word)
            best = min(best, count(without(candidates, load(search.rows, u, candidates))) << 32 | u + 1)
            word &= word - ONE
    pivot = (best & 0xFFFFFFFF) - 1
    return branching if pivot < 0 else without(candidates, load(search.rows, pivot, candidates))


@inline
def _report(problems: Subproblems, whole: _Whole, search: _Search, depth: int, buffer: Buffer) -> None:
    start = end = next_entry(buffer)
    for j in range(search.clique.shape[1]):
        word = search.clique[unsigned(depth), unsigned(j)]
        while word:
            v = problems.names[unsigned(64 * j + lowest(word))]
            end = _insert(buffer.entries, start, end, whole.originals[unsigned(v)])
            word &= word - ONE
    end = _insert(buffer.entries, start, end, whole.originals[problems.counts.root])
    for i in range(len(whole.forced)):
        end = _insert(buffer.entries, start, end, whole.forced[i])
    end_solution(buffer, end)


@inline
def _insert(entries: np.ndarray, start: int, end: int, v: int) -> int:
    """Keep `entries[start:end]` ascending. Returns the new end."""
    at = end
    while at > start and entries[unsigned(at - 1)] > v:
        entries[unsigned(at)] = entries[unsigned(at - 1)]
        at -= 1
    entries[unsigned(at)] = v
    return end + 1
