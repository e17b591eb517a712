"""The local searches as generators of slices, which offer what they find to the bounds."""

from collections.abc import Callable, Iterator
from itertools import chain, repeat
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.heuristics import tabu_colors, tabu_sets
from graphenc.heuristics.edge_weighting import CoverSearch
from graphenc.heuristics.evolved_colors import Evolution
from graphenc.heuristics.greedy import greedy_clique
from graphenc.heuristics.penalties import PenaltySearch
from graphenc.heuristics.weighted_colors import WeightedSearch
from graphenc.problems.bounds import Bounds

_DOUBLINGS = 6


def _slice(graph: Graph) -> int:
    """Short on a tiny graph. On a huge one, long enough that checking each new solution is a small part of it."""
    return min(10_000_000, 100_000 + 5000 * graph.size) + 10 * graph.size


def _slices(graph: Graph, gently: bool) -> Iterator[int]:
    """Begun gently, they double up to the full one. So the effort grows with the time that is already spent."""
    return chain((_slice(graph) >> shift for shift in range(_DOUBLINGS * gently, 0, -1)), repeat(_slice(graph)))


def large_clique(graph: Graph, seed: int) -> np.ndarray:
    """The better of the greedy clique and, on a graph of moderate size, a short tabu search."""
    clique = greedy_clique(graph)
    if 64 < graph.order <= tabu_sets.MOST_VERTICES:
        other = tabu_sets.SetSearch(graph.complement(), seed).run(min(40_000_000, 1000 * graph.size))
        return other if graph.weights[other].sum() > graph.weights[clique].sum() else clique
    return clique


def set_search(bounds: Bounds, seed: int, gently: bool = False) -> Iterator[int]:
    search, slices = tabu_sets.SetSearch(bounds.instance.conflicts, seed), _slices(bounds.instance.conflicts, gently)
    while not bounds.done:
        bounds.offer(search.run(work := next(slices)), "tabu search")
        yield work


def penalty_search(bounds: Bounds, seed: int) -> Iterator[int]:
    search = PenaltySearch(bounds.instance.conflicts, seed)
    while not bounds.done:
        bounds.offer(search.run(work := _slice(bounds.instance.conflicts)), "penalty search")
        yield work


def cover_search(bounds: Bounds, seed: int, afresh: bool = False) -> Iterator[int]:
    """It starts from the best set; or `afresh` from a tabu search's, so that its course depends on no one else's."""
    graph, start = bounds.instance.conflicts, bounds.instance.nothing() if bounds.best is None else bounds.best
    work = _slice(graph)
    search = CoverSearch(graph, tabu_sets.SetSearch(graph, seed).run(work) if afresh else start, seed)
    while not bounds.done:
        bounds.offer(search.run(work), "edge weighting")
        yield 2 * work


def tabu_color_search(bounds: Bounds, seed: int, gently: bool = False) -> Iterator[int]:
    return _color_search(bounds, tabu_colors.ColorSearch, "tabu search", seed, gently)


def evolved_color_search(bounds: Bounds, seed: int) -> Iterator[int]:
    return _color_search(bounds, Evolution, "HEAD", seed, gently=False)


def weighted_color_search(bounds: Bounds, seed: int, gently: bool = False) -> Iterator[int]:
    return _color_search(bounds, WeightedSearch, "vertex weighting", seed, gently)


def color_searches(bounds: Bounds, seed: int) -> list[Iterator[int]]:
    """One with clashes and one with uncolored vertices, since they suit different graphs."""
    return [tabu_color_search(bounds, seed), weighted_color_search(bounds, seed)]


def _color_search(bounds: Bounds, kind: Callable[..., Any], name: str, seed: int, gently: bool) -> Iterator[int]:
    """With one color fewer than the best coloring, from its largest classes."""
    slices = _slices(bounds.instance.graph, gently)
    graph = bounds.instance.graph
    while not bounds.done and bounds.best is not None:
        colors = bounds.instance.cost(bounds.best) - 1
        if colors < 2 or graph.order * colors > tabu_colors.MOST_CELLS:
            return
        ranks = np.argsort(np.argsort(-np.bincount(bounds.best), kind="stable"))[bounds.best]
        search = kind(graph, np.where(ranks < colors, ranks, -1), colors, seed)
        while not bounds.done and bounds.instance.cost(bounds.best) > colors:
            if (found := search.run(work := next(slices))) is not None:
                bounds.offer(found, name)
            yield work if found is None else work // 4
