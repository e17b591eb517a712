"""Greedy cliques and independent sets, in near-linear time."""

from typing import NamedTuple

import numpy as np

from graphenc.graphs.cores import arc, cores, inverse
from graphenc.graphs.graph import Graph, arc_tails
from graphenc.kernels.compiling import kernel
from graphenc.kernels.heaps import Heap, full_heap, pop, settle
from graphenc.kernels.randomness import below, random_state
from graphenc.problems.instance import coarse

_GREEDY_WORK = 3_000_000  # beside a quarter for each edge
_BRIEF_WORK, _DENSE = 10_000, 0.3
_UNLIMITED = 2**62
_MOST_TRIES = 10**7
_OWN_WEIGHT = 2
_FREE, _TAKEN, _REMOVED = 0, 1, -1


class _Growth(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray
    priority: np.ndarray  # of each vertex; if empty, the next vertex is random
    random: np.ndarray
    pool: np.ndarray  # the clique, then its candidates
    best: np.ndarray


def greedy_clique(graph: Graph, brief: bool = False) -> np.ndarray:
    """The heaviest of the cliques grown from each vertex, innermost core first, as a mask.

    If a search follows, it may be `brief`: on a dense graph it then tries only the first few vertices.
    """
    order = cores(graph).order
    weights = coarse(graph.weights)
    priority = inverse(order[np.argsort(weights[order], kind="stable")])
    budget = (_BRIEF_WORK if brief and graph.density > _DENSE else _GREEDY_WORK) + graph.size // 4
    return _best_clique(graph, order[::-1].copy(), priority, seed=0, budget=budget)


def random_clique(graph: Graph, tries: int, seed: int) -> np.ndarray:
    """The heaviest of some random maximal cliques. Each starts at an end of a random edge."""
    ends = graph.indices if graph.size else np.arange(graph.order, dtype=np.int32)
    starts = np.random.default_rng(seed).choice(ends, min(tries, _MOST_TRIES) if len(ends) else 0)
    return _best_clique(graph, starts, np.empty(0, np.int32), seed, _UNLIMITED)


def _best_clique(graph: Graph, starts: np.ndarray, priority: np.ndarray, seed: int, budget: int) -> np.ndarray:
    growth = _Growth(
        indptr=graph.indptr,
        indices=graph.indices,
        weights=coarse(graph.weights),
        priority=priority,
        random=random_state(seed),
        pool=np.empty(graph.order, np.int32),
        best=np.empty(graph.order, np.int32),
    )
    size = _grow_cliques(growth, starts, budget)
    chosen = np.zeros(graph.order, bool)
    chosen[growth.best[:size]] = True
    return chosen


@kernel
def _grow_cliques(growth: _Growth, starts: np.ndarray, budget: int) -> int:
    """Grow a clique from each start, until the budget is spent. Returns the size of the heaviest, in `best`."""
    indptr, indices, weights, priority, random, pool, best = growth
    best_size, best_weight = 0, -1
    for start in starts:
        pool[0], size, end, weight, reach = start, 1, 1, weights[start], 0
        for u in indices[indptr[start] : indptr[start + 1]]:
            pool[end] = u
            end += 1
            reach += weights[u]
        while size < end and weight + reach > best_weight:
            pick = size
            if len(priority):
                for i in range(size, end):
                    if priority[pool[i]] > priority[pool[pick]]:
                        pick = i
            else:
                pick += below(random, end - size)
            v = pool[pick]
            pool[pick], pool[size] = pool[size], v
            size, weight, reach, kept = size + 1, weight + weights[v], 0, size + 1
            for i in range(size, end):
                if arc(indptr, indices, pool[i], v) >= 0:
                    pool[kept] = pool[i]
                    kept += 1
                    reach += weights[pool[i]]
            budget -= end - size
            end = kept
        if weight > best_weight:
            best_size, best_weight = size, weight
            for i in range(size):
                best[i] = pool[i]
        if budget < 0:
            break
    return best_size


def greedy_independent_set(graph: Graph) -> np.ndarray:
    """Always take the vertex of most weight for each vertex that it removes."""
    weights, degrees = coarse(graph.weights), graph.degrees.copy()
    state = np.full(graph.order, _FREE, np.int8)
    _take_greedily(graph.indptr, graph.indices, weights, degrees, full_heap(weights / (degrees + 1)), state)
    return state == _TAKEN


@kernel
def _take_greedily(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, degrees: np.ndarray, heap: Heap, state: np.ndarray
) -> None:
    while heap.length[0]:
        v = pop(heap)
        if state[v] != _FREE:
            continue
        state[v] = _TAKEN
        for u in indices[indptr[v] : indptr[v + 1]]:
            if state[u] == _FREE:
                state[u] = _REMOVED
                for w in indices[indptr[u] : indptr[u + 1]]:
                    if state[w] == _FREE:
                        degrees[w] -= 1
                        heap.keys[w] = float(weights[w]) / (degrees[w] + 1)
                        settle(heap, w)


def first_come(graph: Graph, order: np.ndarray) -> np.ndarray:
    """The independent set that takes each vertex of `order` if it still can."""
    state = np.full(graph.order, _FREE, np.int8)
    _take_in_order(graph.indptr, graph.indices, order, state)
    return state == _TAKEN


@kernel
def _take_in_order(indptr: np.ndarray, indices: np.ndarray, order: np.ndarray, state: np.ndarray) -> None:
    for v in order:
        if state[v] == _FREE:
            state[v] = _TAKEN
            for u in indices[indptr[v] : indptr[v + 1]]:
                state[u] = _REMOVED


def lightest_last(graph: Graph, weights: np.ndarray) -> np.ndarray:
    """An order whose last vertex has the lightest neighbors, with its own weight counted in its favor, and so on."""
    around = np.bincount(arc_tails(graph), weights[graph.indices], graph.order)
    order = np.empty(graph.order, np.int32)
    _peel_by_weight(graph.indptr, graph.indices, weights, full_heap(_OWN_WEIGHT * weights - around), order)
    return order


@kernel
def _peel_by_weight(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, heap: Heap, order: np.ndarray
) -> None:
    for i in range(len(order) - 1, -1, -1):
        v = order[i] = pop(heap)
        for u in indices[indptr[v] : indptr[v + 1]]:
            if heap.places[u] >= 0:
                heap.keys[u] += weights[v]
                settle(heap, u)
