"""A lower bound on the colors from generalized Mycielski cones (Stiebitz 1985).

A cone over H has H at the bottom, copies of its vertices in the levels above, and an apex next to the whole top level.
A copy of v is next to the copies, one level down, of v's neighbors. A tall cone need not add a color to any H. But
over a clique of c >= 2 vertices, a chain of j cones of any heights needs c + j colors, by a topological argument.
So does any graph that the chain maps into. This looks for such a map from the top, and its bound adds to no other.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.technique import WAIT, Technique
from graphenc.graphs.graph import Graph, bit_matrix
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.greedy import greedy_clique
from graphenc.problems.instance import COLORING

_MOST_VERTICES = 6000
_APEXES = 2  # tried on each subgraph, from the highest degree down
_SUBGRAPHS = 20
_EDGE_WORK = 600


class Cone(NamedTuple):
    apex: int
    bottom: np.ndarray  # the vertices of H, which hold the next cone


class ByCones(NamedTuple):
    cones: list[Cone]  # from the top
    clique: np.ndarray  # in the last bottom

    @property
    def colors(self) -> int:
        return len(self.cones) + len(self.clique)


def find_cones(graph: Graph, enough: int) -> ByCones:
    """The search stops if it reaches `enough` colors."""
    best = ByCones([], np.arange(0))
    stack = [(graph, np.arange(graph.order), best.cones)]  # a subgraph, its vertices, and the cones above it
    for _ in range(_SUBGRAPHS):
        if not stack or best.colors >= enough:
            break
        graph, vertices, cones = stack.pop()
        best = max(best, ByCones(cones, vertices[greedy_clique(graph)]), key=lambda chain: chain.colors)
        adjacent = [int.from_bytes(row.tobytes(), "little") for row in bit_matrix(graph)]
        for apex in np.argsort(-graph.degrees, kind="stable")[:_APEXES][::-1].tolist():
            kept = np.array(_bottom(adjacent, apex), np.int64)
            if (bottom := induced(graph, kept)).size:
                stack.append((bottom, vertices[kept], [*cones, Cone(int(vertices[apex]), vertices[kept])]))
    return best


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (v := (bits & -bits).bit_length() - 1)
        bits ^= 1 << v


def _bottom(adjacent: list[int], apex: int) -> list[int]:
    """The vertices of a subgraph whose cone maps into the graph. The levels are those of a breadth-first search."""
    levels = [adjacent[apex]]
    seen = adjacent[apex] | 1 << apex
    while len(levels) == 1 or (levels[-1] and not any(adjacent[v] & levels[-1] for v in _members(levels[-1]))):
        reached = 0
        for v in _members(levels[-1]):
            reached |= adjacent[v]
        levels.append(reached & ~seen)
        seen |= reached
    bottom = levels.pop()
    around = {v: list(_members(adjacent[v] & bottom)) for v in _members(bottom)}
    copies = {v: v for v in around}
    for level in reversed(levels):  # a vertex that has no copy in a level leaves the subgraph
        above = {}
        for v in copies:
            fitting = level
            for u in around[v]:
                fitting &= adjacent[copies[u]] if u in copies else fitting
            if fitting:
                above[v] = next(_members(fitting))
        copies = above
    return list(copies)


def _once(part: Component) -> Iterator[int]:
    yield WAIT // 4 + _EDGE_WORK * part.graph.size
    chain = find_cones(part.graph, part.bounds.wanted + 1)
    part.bounds.prove(chain.colors, "Mycielski cones", chain)


CONES = Technique(
    "cones",
    "a chain of generalized Mycielski cones, sought once",
    COLORING,
    start=_once,
    suits=lambda part: part.graph.order <= _MOST_VERTICES,
    witnesses=(ByCones,),
)
