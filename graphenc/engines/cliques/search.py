"""The branch and bound.

A node must find more weight than some `room`. The candidates that are covered or absorbed hold no clique heavier
than that, so a better clique needs one of the others. Only those are branched on.
"""

import math
from collections.abc import Callable, Generator
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from graphenc.engines.cliques.absorbing import to_branch_on, to_branch_on_by_weight
from graphenc.engines.cliques.classes import Classes, classes_for
from graphenc.engines.cliques.forecast import Forecast
from graphenc.engines.cliques.judging import judged
from graphenc.engines.cliques.ordering import LookAhead, orders_by_weight, search_order
from graphenc.engines.cliques.stack import Stack, begin, next_narrow_node, shrink, shrink_by_weight, stack_for
from graphenc.engines.cliques.tracing import note
from graphenc.engines.slices import SLICE
from graphenc.engines.subproblems import Subproblems, descend, keep_clique, like_of, open_next, searched, split
from graphenc.engines.tracing import Trace, is_full, trace_for
from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.greedy import greedy_clique
from graphenc.kernels import vectors
from graphenc.kernels.compiling import inline, kernel, step
from graphenc.kernels.renumbering import NARROW
from graphenc.kernels.vectors import count, last, load, only, some, store, without
from graphenc.preprocess.rounding import rounded_up
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal, Instance

T = TypeVar("T")

_SETTING_UP, _EDGE_WORK, _NODE_WORK = 300_000, 50, 1000


class _Search(NamedTuple):
    branching: np.ndarray  # a bitset for each depth: the candidates still to branch on
    numbers: np.ndarray  # 0, 1, 2, ...
    judged: bool  # a clique that weighs what is needed stops the search, and does not raise the need
    trace: Trace


def searcher(graph: Graph, problems: Subproblems, judged: bool, trace: Trace) -> Callable[[], bool]:
    """A call goes on until the work is spent, or the trace is full. It returns whether the search is complete."""
    like = like_of(problems)
    size = len(problems.names)
    weighted = bool((problems.all_weights > 1).any())
    classes = classes_for(like, like, weighted, problems.counts)
    search = _Search(vectors.rows_for(size + 2, like), np.arange(size), judged, trace)
    stack = stack_for(problems, weighted, orders_by_weight(graph), bool(trace.counts.is_on))
    return partial(_search_by_weight if weighted else _search, problems, classes, search, stack, like)


def clique_search(
    bounds: Bounds,
    graph: Graph,
    order: np.ndarray,
    shard: int = 0,
    shards: int = 1,
    most_ties: int | None = None,
    skipped: int = 0,
    forecast: Forecast | None = None,
    sorting: bool = True,
) -> Generator[int, None, int | None]:
    """Search every `shards`-th subproblem of the graph of compatibilities. Returns the bound that holds for those.

    Vertices are covered in `order`, and branched on from its end. The subproblems of the first are `skipped`. With
    weights past 2^62, the search gives up, and returns None, once more than `most_ties` cliques have been heavy enough
    only when rounded. With `sorting`, a hard subproblem gets an order of its own.
    """
    rounded = rounded_up(graph)
    ordered = induced(rounded.graph, order)
    problems = split(ordered, np.arange(graph.order))
    problems = problems._replace(roots=problems.roots[problems.roots >= skipped][shard::shards].copy())
    is_rounded = graph.weights.dtype == object
    run = searcher(graph, problems, is_rounded, trace_for(None))
    ahead = LookAhead(ordered, problems)
    by_exact_weights = partial(judged, bounds, problems, order, rounded, run, most_ties)
    slices = by_exact_weights() if is_rounded else searched(bounds, problems, order, run, "clique engine")
    while True:
        try:
            work = next(slices)
        except StopIteration as end:
            return end.value
        if forecast is not None:
            forecast.note(problems, alone=shards == 1)
        yield work + (ahead.sort() if sorting else 0)


def metered(bounds: Bounds, search: Generator[int, None, T]) -> Generator[int, None, tuple[T, int]]:
    """A search on bounds of its own, with its last slice paid for too. Returns its result, and all its work."""
    result = yield from search
    graph = bounds.instance.graph
    nodes = bounds.journal.statistics.get("nodes", 0)
    work = _SETTING_UP + _EDGE_WORK * bounds.instance.compatibilities.size + _NODE_WORK * nodes * (1 + graph.weighted)
    yield min(work, SLICE // 2)
    return result, work


def heaviest_clique(graph: Graph, most_work: float = math.inf) -> Generator[int, None, np.ndarray | None]:
    """As a mask, for an argument that needs one. None if that would take more work."""
    bounds = Bounds(Instance(Goal.CLIQUE, graph))
    bounds.offer(greedy_clique(graph), "greedy")
    for work in metered(bounds, clique_search(bounds, graph, search_order(graph))):
        yield work
        if (most_work := most_work - work) < 0:
            return None
    return bounds.best


@kernel
def _search(problems: Subproblems, classes: Classes, search: _Search, stack: Stack, like: Any) -> bool:
    """With unit weights. Go on until the slice's work is spent. Returns whether the search is complete."""
    while _goes_on(problems, search):
        if not _next_node(problems, search, stack, like):
            return True
        depth, room = problems.counts.depth, _room(problems, search)
        if depth < stack.counts.start:
            candidates = load(problems.candidates, depth, like)
            store(search.branching, depth, to_branch_on(classes, problems.closed, candidates, room, like))
        else:
            shrink(stack, depth, room)
        if search.trace.counts.is_on:
            _trace(problems, classes, search, stack)
    return False


@kernel
def _search_by_weight(problems: Subproblems, classes: Classes, search: _Search, stack: Stack, like: Any) -> bool:
    """The same with any weights. A kernel of its own halves the wait for the compiler."""
    while _goes_on(problems, search):
        if not _next_node(problems, search, stack, like):
            return True
        depth, room = problems.counts.depth, _room(problems, search)
        if depth < stack.counts.start:
            candidates = load(problems.candidates, depth, like)
            branching = to_branch_on_by_weight(classes, problems.closed, problems.weights, candidates, room)
            store(search.branching, depth, branching)
        else:
            shrink_by_weight(stack, depth, room)
        if search.trace.counts.is_on:
            _trace(problems, classes, search, stack)
    return False


@inline
def _goes_on(problems: Subproblems, search: _Search) -> bool:
    return problems.counts.work > 0 and not (search.judged and problems.counts.found) and not is_full(search.trace)


@step
def _trace(problems: Subproblems, classes: Classes, search: _Search, stack: Stack) -> None:
    depth = problems.counts.depth
    if depth < stack.counts.start:
        note(search.trace, problems, classes, search.numbers, search.branching[depth])
    else:
        note(search.trace, problems, stack.classes, stack.copies.numbers[stack.copy[depth]], stack.branching[depth])


@inline
def _next_node(problems: Subproblems, search: _Search, stack: Stack, like: Any) -> bool:
    """Branch at the deepest node that has a candidate left, or open the next subproblem, if there is one."""
    if next_narrow_node(stack, problems):
        return True
    depth = problems.counts.depth
    while depth >= 0 and not some(load(search.branching, depth, like)):
        depth -= 1
    problems.counts.depth = depth
    if depth >= 0:
        branching = load(search.branching, depth, like)
        store(search.branching, depth, without(branching, only(last(branching), like)))
        descend(problems, depth, last(branching), like)
    elif not open_next(problems):
        return False
    problems.counts.depth = depth + 1
    if count(load(problems.candidates, depth + 1, like)) <= NARROW:
        begin(stack, problems, depth + 1)
    return True


@inline
def _room(problems: Subproblems, search: _Search) -> int:
    """Count the node, and keep its clique if that is better. One that is judged may be too light."""
    counts, need = problems.counts, problems.counts.need
    counts.nodes += 1
    if problems.gathered[counts.depth] >= need:
        keep_clique(problems, counts.depth)
        if search.judged:  # the room is then negative, so every candidate is branched on
            counts.need = need
    return counts.need - 1 - problems.gathered[counts.depth]
