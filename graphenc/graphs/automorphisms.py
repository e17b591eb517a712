"""Automorphisms of a weighted graph, by individualization and refinement (McKay 1981).

Vertices are fixed one after another, until color refinement tells all of them apart. Then, from the last of these to
the first, each other vertex of its color is tried in its place. Each permutation that this suggests is checked.
"""

from collections.abc import Generator, Iterator

import numpy as np

from graphenc.graphs.graph import Graph, adjacency_matrix

_MOST_ENTRIES = 4_000_000
"""Of all the permutations together."""
_MOST_FIXED = 24
"""Vertices. If it takes more to tell the rest apart, the symmetries are local ones, which save a search little."""
_ROUND_WORK, _ARC_WORK, _VERTEX_WORK = 30_000, 4, 60


def automorphisms(graph: Graph, most_work: int) -> Generator[int, None, np.ndarray]:
    """A row for each. They are all of them, or if time or room runs out, those that fix some vertices."""
    search = _Search(graph)
    found = np.arange(graph.order, dtype=np.int32)[None]
    path = [search.refined(np.unique(graph.weights, return_inverse=True)[1])]
    while len(cell := _largest_cell(path[-1])) > 1:
        if len(path) > _MOST_FIXED:
            return found
        path.append(search.fixing(path[-1], cell[0]))
    generators: list[np.ndarray] = []
    for level in reversed(range(len(path) - 1)):
        cell = _largest_cell(path[level]).tolist()
        moves = {cell[0]: found[0]}  # for each place that the cell's first vertex can go to, an automorphism
        for v in cell:
            for permutation in () if v in moves else search.leaves(path[level + 1 :], path[level], v):
                yield search.take_work()
                if search.total_work > most_work:
                    return found
                if permutation is not None:
                    generators.append(permutation)
                    _close(moves, generators)
                    break
        if len(moves) * found.size > _MOST_ENTRIES:
            break
        found = np.concatenate([move[found] for move in moves.values()])
    yield search.take_work() + found.size
    return found


def _largest_cell(colors: np.ndarray) -> np.ndarray:
    return np.flatnonzero(colors == np.bincount(colors, minlength=1).argmax())


def _close(moves: dict[int, np.ndarray], generators: list[np.ndarray]) -> None:
    """Add the places that the generators lead to."""
    waiting = list(moves)
    while waiting:
        v = waiting.pop()
        for generator in generators:
            image = int(generator[v])
            if image not in moves:
                moves[image] = generator[moves[v]]
                waiting.append(image)


class _Search:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._keys = np.random.default_rng(0).integers(2**30, size=graph.order + 1)
        self.total_work = 0
        self._taken_work = 0

    def take_work(self) -> int:
        work = self.total_work - self._taken_work
        self._taken_work = self.total_work
        return work

    def refined(self, colors: np.ndarray) -> np.ndarray:
        """Split each color by a hash of the neighbors' colors, until that splits none."""
        graph = self._graph
        while True:
            self.total_work += _ROUND_WORK + _ARC_WORK * len(graph.indices) + _VERTEX_WORK * graph.order
            sums = np.append(0, np.cumsum(self._keys[colors][graph.indices]))
            finer = np.unique(colors << 44 | np.diff(sums[graph.indptr]), return_inverse=True)[1]
            if finer.max(initial=0) == colors.max(initial=0):
                return finer
            colors = finer

    def fixing(self, colors: np.ndarray, v: int) -> np.ndarray:
        colors = colors.copy()
        colors[v] = colors.max() + 1
        return self.refined(colors)

    def leaves(self, path: list[np.ndarray], colors: np.ndarray, v: int) -> Iterator[np.ndarray | None]:
        """Fix v, and then others so that the colors follow the path. Gives an automorphism, or None for a dead end."""
        colors = self.fixing(colors, v)
        if not np.array_equal(np.bincount(colors), np.bincount(path[0])):
            yield None
        elif len(path) > 1:
            for u in _largest_cell(colors).tolist():
                yield from self.leaves(path[1:], colors, u)
        else:
            permutation = np.argsort(colors)[path[0]].astype(np.int32)
            yield permutation if self._keeps_the_graph(permutation) else None

    def _keeps_the_graph(self, permutation: np.ndarray) -> bool:
        graph = self._graph
        self.total_work += graph.order**2 + _ARC_WORK * len(graph.indices)
        u, v = permutation[graph.edges.T]
        return bool(adjacency_matrix(graph)[u, v].all() and (graph.weights[permutation] == graph.weights).all())
