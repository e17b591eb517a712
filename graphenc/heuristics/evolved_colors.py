"""HEAD (Moalic and Gondran 2018): two colorings with clashes are crossed both ways, and TabuCol improves each child.

The children replace their parents. Two parents soon grow alike, so after each cycle of generations one gives way to the
best child of the cycle before. The paper sets the length of a tabu search for each graph, and ends when the parents
meet. Here one of them is then drawn anew, and the searches become twice as long.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.heuristics.tabu_colors import ColorSearch
from graphenc.kernels.compiling import kernel
from graphenc.kernels.randomness import below, random_state

_FIRST_MOVES = 4
"""For each vertex, in a tabu search."""
_CYCLE = 10
"""Generations."""
_MET = 0.99
"""The share of the vertices on which two parents agree when they have met."""
_CHILD_WORK = 100_000  # beside one for each vertex and color


class _Child(NamedTuple):
    colors: np.ndarray
    clashes: int


class _Task(NamedTuple):
    """For TabuCol."""

    start: np.ndarray
    moves: int


class Evolution:
    def __init__(self, graph: Graph, start: np.ndarray, colors: int, seed: int) -> None:
        """`start`, which is the first parent, has a color below `colors`, or -1, for each vertex."""
        self._tasks = _generations(start, colors, seed)
        self._task = next(self._tasks)
        self._search = ColorSearch(graph, self._task.start, colors, seed)
        self._child_work = _CHILD_WORK + graph.order * colors

    def run(self, work: int) -> np.ndarray | None:
        """Go on for about so much work. Returns a coloring without clashes, once there is one."""
        search = self._search
        while work > 0:
            work -= search.advance(work, self._task.moves)
            if not search.fewest_clashes:
                return search.best()
            if search.moves == self._task.moves:
                self._task = self._tasks.send(_Child(search.best(), search.fewest_clashes))
                search.restart(self._task.start)
                work -= self._child_work
        return None


def _generations(start: np.ndarray, colors: int, seed: int) -> Generator[_Task, _Child, None]:
    """Yields each coloring that is to be improved, and is sent the result."""
    random = random_state(seed)
    moves = _FIRST_MOVES * len(start)
    blank = np.full(len(start), -1)
    first = yield _Task(start, moves)
    second = yield _Task(blank, moves)
    elite = yield _Task(blank, moves)
    while True:
        champion = None
        for _ in range(_CYCLE):
            one = crossed(first.colors, second.colors, colors, random)
            other = crossed(second.colors, first.colors, colors, random)
            first = yield _Task(one, moves)
            second = yield _Task(other, moves)
            champion = min(first, second, champion or first, key=lambda child: child.clashes)
            if _agreement(first.colors, second.colors, colors) >= _MET * len(start):
                moves *= 2
                second = yield _Task(blank, moves)
        assert champion is not None
        first = elite
        elite = champion


def _agreement(a: np.ndarray, b: np.ndarray, colors: int) -> int:
    """The vertices that each class of one coloring shares with the closest class of the other."""
    shared = np.bincount(a * colors + b, minlength=colors * colors)
    return int(shared.reshape(colors, colors).max(axis=1).sum())


def crossed(first: np.ndarray, second: np.ndarray, colors: int, random: np.ndarray) -> np.ndarray:
    """GPX (Galinier and Hao 1999): the parents take turns to give their largest class of the vertices that are left.

    A vertex that is left at the end has the color -1.
    """
    child = np.full(len(first), -1, np.int32)
    sizes = np.array([np.bincount(parent, minlength=colors) for parent in (first, second)])
    _cross(np.array([first, second]), sizes, child, random)
    return child


@kernel
def _cross(parents: np.ndarray, sizes: np.ndarray, child: np.ndarray, random: np.ndarray) -> None:
    colors = sizes.shape[1]
    for color in range(colors):
        giver = color % 2
        largest = ties = 0
        for c in range(colors):
            if sizes[giver, c] >= sizes[giver, largest]:
                ties = ties + 1 if sizes[giver, c] == sizes[giver, largest] else 1
                if below(random, ties) == 0:
                    largest = c
        for v in range(len(child)):
            if parents[giver, v] == largest and child[v] < 0:
                child[v] = color
                sizes[0, parents[0, v]] -= 1
                sizes[1, parents[1, v]] -= 1
