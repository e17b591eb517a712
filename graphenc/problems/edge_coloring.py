"""The fewest colors for the edges, so that no two at a vertex share one. It is a coloring of the line graph.

With the greatest degree Δ, that takes Δ or Δ + 1 colors (Vizing 1964). The construction (Misra and Gries 1992) needs
only Δ on a bipartite graph (König 1916), and where the vertices of degree Δ induce a forest (Fournier 1973). Most
networks are of that kind, so their line graph, which a hub makes huge, is never built.
"""

from collections.abc import Collection, Hashable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from graphenc.errors import warn
from graphenc.graphs.graph import Graph, from_edges
from graphenc.problems.bounds import Bounds
from graphenc.problems.colorings import ColoringProblem
from graphenc.problems.lookup import cells_of, words_of
from graphenc.problems.witnesses import ByClique
from graphenc.readers.lookup import Lookup

Edge = tuple[int, int]


class ByMatchings(NamedTuple):
    """The edges of one color are a matching, which has at most half the vertices that have an edge."""

    largest: int


class EdgeColoring(ColoringProblem):
    name = "edge-coloring"
    summary = "the fewest colors for the edges, so that no two at a vertex share one"
    listed = "edge coloring{} with at most {} colors"
    conflicting = "adjacent edges"
    derived = "the line graph"

    item = "edge"
    items = "edges"
    columns = ("source", "target")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.graph.repeats:
            warn("some edges are given more than once, and count once: parallel edges could need more colors")

    @classmethod
    def labels_of(cls, graph: Graph) -> Sequence[Hashable]:
        return [(graph.labels[u], graph.labels[v]) for u, v in graph.edges.tolist()]

    @classmethod
    def degrees_of(cls, graph: Graph) -> np.ndarray:
        return graph.degrees[graph.edges].sum(axis=1) - 2

    def lookup(self) -> Lookup:
        return _EdgeLookup(self.graph)

    def build_conflicts(self) -> Graph:
        """In a list of the edges at each vertex in turn, each is joined to the later ones at the same vertex."""
        graph = self.graph
        listed = (np.argsort(graph.edges.ravel(), kind="stable") // 2).astype(np.int32)
        following = np.arange(len(listed)) + 1
        later = np.repeat(graph.indptr[1:], graph.degrees) - following
        pairs_before = np.cumsum(later) - later
        partners = np.repeat(following - pairs_before, later) + np.arange(later.sum())
        return from_edges(graph.size, np.column_stack([np.repeat(listed, later), listed[partners]]))

    def find_clash(self, colors: np.ndarray) -> tuple[int, int] | None:
        """Each end of each edge is a pair of a vertex and a color, and no pair may come twice."""
        pairs = self.graph.edges.ravel().astype(np.int64) << 32 | np.repeat(colors, 2)
        order = np.argsort(pairs, kind="stable")
        repeats = np.flatnonzero(np.diff(pairs[order]) == 0)
        if not len(repeats):
            return None
        return int(order[repeats[0]]) // 2, int(order[repeats[0] + 1]) // 2

    def settle_by_theorems(self, bounds: Bounds) -> bool:
        graph = self.graph
        if self.fixed or not graph.size:
            return False
        star = np.flatnonzero((graph.edges == graph.degrees.argmax()).any(axis=1))
        bounds.prove(len(star), "greatest degree", ByClique(star))
        largest = int(np.count_nonzero(graph.degrees)) // 2
        bounds.prove(-(-graph.size // largest), "too many edges for the matchings", ByMatchings(largest))
        if not bounds.done:
            bounds.offer(vizing_coloring(graph), "Vizing's fans")
        return bounds.done


class _EdgeLookup(Lookup):
    """An edge is its two labels, in either order: as a pair, or as text such as `1 2` or `(1, 2)`."""

    def __init__(self, graph: Graph) -> None:
        self.numbered = False
        self._vertices = Lookup(graph.labels)
        self._index = {frozenset(edge): place for place, edge in enumerate(graph.edges.tolist())}

    def find(self, label: Any) -> int | None:
        readings = [label]
        if isinstance(label, str):
            readings = [split(text) for text in (label, label.strip("()[]")) for split in (cells_of, words_of)]
        for ends in readings:
            if isinstance(ends, Collection) and len(ends) == 2:
                place = self._index.get(frozenset(map(self._vertices.find, ends)))
                if place is not None:
                    return place
        return None


def vizing_coloring(graph: Graph) -> np.ndarray:
    """Each edge's color, from 0 to Δ."""
    edges = list(map(tuple, graph.edges.tolist()))
    last = _fournier_edges(graph)
    waiting = {(min(edge), max(edge)) for edge in last}
    partial = _PartialColoring(graph.order)
    for u, v in [*(edge for edge in edges if edge not in waiting), *reversed(last)]:
        partial.extend(u, v)
    colors = {(u, v): color for u, ends in enumerate(partial.ends) for color, v in ends.items() if u < v}
    return np.array([colors[edge] for edge in edges], np.int32)


def _fournier_edges(graph: Graph) -> list[Edge]:
    """Edges (u, v) to take out in turn, after which no neighbor of u has degree Δ. A fan at u then needs no color Δ."""
    is_major = graph.degrees == graph.degrees.max()
    majors = {}  # each vertex of degree Δ, with those among its neighbors
    for u in np.flatnonzero(is_major).tolist():
        neighbors = graph.neighbors(u)
        majors[u] = set(neighbors[is_major[neighbors]].tolist())
    leaves = [u for u in majors if len(majors[u]) <= 1]
    edges = []
    for u in leaves:  # which grows
        if u in majors:
            v = min(majors[u], default=int(graph.neighbors(u)[0]))
            edges.append((u, v))
            for end in (u, v):
                for other in majors.pop(end, ()):
                    majors[other].discard(end)
                    if len(majors[other]) <= 1:
                        leaves.append(other)
    return edges


class _PartialColoring:
    def __init__(self, order: int) -> None:
        self.ends: list[dict[int, int]] = [{} for _ in range(order)]  # at a vertex, where each color leads
        self._unseen = [0] * order  # at a vertex, each free color below this is among its `_freed`
        self._freed: list[list[int]] = [[] for _ in range(order)]

    def extend(self, u: int, v: int) -> None:
        """Color one more edge."""
        a = self._free_color(u)
        b = self._free_color(v)
        if b not in self.ends[u]:
            self._color(u, v, b)
        elif (path := self._path(v, a, b))[-1] != u:  # else it would close an odd cycle
            self._swap(path, a, b)
            self._color(u, v, a)
        else:
            self._extend_by_fan(u, v, a)

    def _extend_by_fan(self, u: int, v: int, a: int) -> None:
        """The color a is free at u. The edge from u to each vertex of the fan has a color that the one before lacks."""
        fan = [v]
        lacks: dict[int, int] = {}  # for each such color, the place of the vertex that lacks it
        while (b := self._free_color(fan[-1])) in self.ends[u] and b not in lacks:
            lacks[b] = len(fan) - 1
            fan.append(self.ends[u][b])
        colors = list(lacks)
        if b in lacks:  # two vertices lack b. Once it is freed at u, one of them still does
            self._swap(self._path(u, b, a), b, a)
            colors[lacks[b]] = a
            if b not in self.ends[fan[lacks[b]]]:
                del fan[lacks[b] + 1 :]
        for (before, after), color in zip(pairwise(fan), colors, strict=False):
            self._uncolor(u, after, color)
            self._color(u, before, color)
        self._color(u, fan[-1], b)

    def _free_color(self, v: int) -> int:
        """It is Δ only if v has all the others."""
        freed = self._freed[v]
        while freed and freed[-1] in self.ends[v]:
            freed.pop()
        while not freed and self._unseen[v] in self.ends[v]:
            self._unseen[v] += 1
        return freed[-1] if freed else self._unseen[v]

    def _path(self, v: int, a: int, b: int) -> list[int]:
        """From a vertex that lacks b, along the colors a, b, a, and so on."""
        path = [v]
        while a in self.ends[path[-1]]:
            path.append(self.ends[path[-1]][a])
            a, b = b, a
        return path

    def _swap(self, path: list[int], a: int, b: int) -> None:
        """Exchange the two colors along it."""
        for v in path[1:-1]:
            ends = self.ends[v]
            ends[a], ends[b] = ends[b], ends[a]
        for v in (path[0], path[-1]) if len(path) > 1 else ():
            lost, gained = (a, b) if a in self.ends[v] else (b, a)
            self.ends[v][gained] = self.ends[v].pop(lost)
            self._note_freed(v, lost)

    def _color(self, u: int, v: int, color: int) -> None:
        self.ends[u][color] = v
        self.ends[v][color] = u

    def _uncolor(self, u: int, v: int, color: int) -> None:
        for end in (u, v):
            del self.ends[end][color]
            self._note_freed(end, color)

    def _note_freed(self, v: int, color: int) -> None:
        if color < self._unseen[v]:
            self._freed[v].append(color)
