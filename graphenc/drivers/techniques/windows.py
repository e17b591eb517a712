"""Windows solved exactly, for a large sparse graph of conflicts.

A window has the vertices near a center that conflict with no chosen vertex farther out. So any conflict-free set within
it fits the rest, and its heaviest is at least as good as what it holds now. That proves no bound.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from graphenc.drivers.techniques.odd_cycles import ODD_CYCLES
from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.engines.cliques.search import heaviest_clique
from graphenc.engines.slices import SLICE
from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import component_labels, induced, pieces
from graphenc.heuristics.crossover import crossed
from graphenc.heuristics.windows import Windows
from graphenc.preprocess.covers import local_rules
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import SETS, coarse

_NAME = "windows"
_MOST_DEGREE = 100
"""Conflicts to a vertex. With more, a window that can be solved holds hardly any chosen vertices."""
_FIRST_SIZE, _LEAST_SIZE, _MOST_SIZE = 200, 20, 3000
_WIDER, _NARROWER = 1.03, 0.9
"""Factors to the size, after a window that took less than the effort, and after one that took more."""
_FIRST_EFFORT, _GROWTH = 5000, 1.3
"""The engine's work for each vertex of a window, and its factor after each sweep over the graph."""
_PROGRESS = 50
"""A sweep pays if it closes one part in so many of the gap."""
_FADING, _HIGHEST_PRICE = 4, 32
"""After each sweep that does not pay, work counts so many times as much, which leaves the time to the provers."""
_BESIDE_ODD_CYCLES = 0.2
"""A factor to the share. That LP may well end with a proof, and it then needs no help with the solution."""
_ONE_PIECE, _LARGEST_PIECE = 64, 256
"""Vertices that the reductions leave. So few are not worth splitting, and the engine is not tried on more."""
_WINDOW_WORK, _EDGE_WORK, _PIECE_WORK = 300_000, 1000, 400_000
_REPORT_WORK = 300  # between two reports, for each edge and vertex


def by_windows(bounds: Bounds, seed: int) -> Iterator[int]:
    conflicts = bounds.instance.conflicts
    graph = replace(conflicts, weights=coarse(conflicts.weights))
    random = np.random.default_rng(seed)
    chosen = bounds.instance.nothing() if bounds.best is None else bounds.best.copy()
    search = _Search(graph)
    price = 1
    while not bounds.done:
        gap = bounds.wanted - bounds.lower
        before = bounds.wanted
        unreported = 0
        for work in search.sweep(random.permutation(graph.order), chosen):
            unreported += work
            if unreported > _REPORT_WORK * (graph.size + graph.order):
                unreported = 0
                _exchange(bounds, chosen)
            yield price * work
        _exchange(bounds, chosen)
        pays = bounds.found_by == _NAME and (before - bounds.wanted) * _PROGRESS > gap
        price = 1 if pays else min(price * _FADING, _HIGHEST_PRICE)


def _exchange(bounds: Bounds, chosen: np.ndarray) -> None:
    """Take in what other techniques have found meanwhile, and offer the result."""
    if bounds.best is not None:
        chosen[:] = crossed(bounds.instance.conflicts, bounds.best, chosen)
    bounds.offer(chosen, _NAME)


class _Search:
    """The size follows the graph: it settles where most windows take less than the effort."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.windows = Windows(graph)
        self.size: float = _FIRST_SIZE
        self.effort: float = _FIRST_EFFORT

    def sweep(self, centers: np.ndarray, chosen: np.ndarray) -> Iterator[int]:
        """Improve the set in place, until each vertex has been in the inner half of a window."""
        visited = np.zeros(self.graph.order, bool)
        for center in centers.tolist():
            if visited[center]:
                continue
            ball, window, work = self.windows.around(center, int(self.size), chosen)
            visited[ball[: len(ball) // 2 + 1]] = True
            part = induced(self.graph, window)
            found, searched, count = _heaviest_set(part)
            if found is not None:
                chosen[window] = found
            easy = searched < self.effort * len(ball)
            self.size = min(self.size * _WIDER, _MOST_SIZE) if easy else max(self.size * _NARROWER, _LEAST_SIZE)
            yield work + searched + _WINDOW_WORK + _EDGE_WORK * part.size + _PIECE_WORK * count
        self.effort *= _GROWTH


def _heaviest_set(window: Graph) -> tuple[np.ndarray | None, int, int]:
    """None if it is too hard. With it come the engine's work, and the number of its searches."""
    reduction = local_rules(window)
    rest = reduction.instance.graph
    found = np.zeros(rest.order, bool)
    if not rest.order:
        return reduction.lift.of_set(found), 0, 0
    parts = [(np.arange(rest.order), rest)] if rest.order <= _ONE_PIECE else pieces(rest, component_labels(rest))
    work = 0
    count = 0
    for vertices, piece in parts:
        count += 1
        best, spent = _by_the_engine(piece)
        work += spent
        if best is None:
            return None, work, count
        found[vertices] = best
    return reduction.lift.of_set(found), work, count


def _by_the_engine(piece: Graph) -> tuple[np.ndarray | None, int]:
    if piece.order > _LARGEST_PIECE:
        return None, SLICE
    search = heaviest_clique(piece.complement(), most_work=SLICE - 1)
    work = 0
    while True:
        try:
            work += next(search)
        except StopIteration as end:
            return end.value, work


def has_room_for_windows(conflicts: Graph) -> bool:
    return 2 * conflicts.size <= _MOST_DEGREE * conflicts.order


WINDOWS = Technique(
    "windows",
    f"the best set in one window after another, with at most {_MOST_DEGREE} conflicts to a vertex",
    SETS,
    start=lambda part: after_a_wait(by_windows(part.bounds, part.options.seed)),
    suits=lambda part: has_room_for_windows(part.conflicts),
    favor=lambda part: _BESIDE_ODD_CYCLES if ODD_CYCLES.suits(part) else 1,
)
