"""DSATUR with backtracking (Brélaz 1979), for a graph whose sets of vertices fit in one word.

The next vertex is one that sees the most colors, and of those the one with the most uncolored neighbors. It tries each
color in use that it does not see, and then one new color, since all unused colors are alike. So a search that ends with
no coloring has refuted that number of colors.
"""

from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph, bit_matrix
from graphenc.kernels.bitsets import ONE, bit, lowest, popcount
from graphenc.kernels.compiling import inline, kernel
from graphenc.kernels.records import record

MOST_VERTICES = 64
_NODE_WORK = 50


class _Search(NamedTuple):
    adjacent: np.ndarray  # a word for each vertex
    seeing: np.ndarray  # a word for each color: the neighbors of its class
    # The stack, with an entry for each depth
    saturated: np.ndarray  # [depth, j]: a word with the uncolored vertices that see j colors or more
    used: np.ndarray  # the colors in use before
    vertices: np.ndarray
    colors: np.ndarray  # the latest that the vertex has tried, or -1
    seeing_before: np.ndarray  # of that color
    counts: Any


def color_with(graph: Graph, colors: int, work: int) -> Generator[int, None, np.ndarray | None]:
    """Returns a coloring with at most so many colors, or None if there is none. Each slice is about so much work."""
    n = graph.order
    assert n <= MOST_VERTICES
    search = _Search(
        adjacent=bit_matrix(graph)[:, 0],
        seeing=np.zeros(colors, np.uint64),
        saturated=np.zeros((n + 1, colors + 1), np.uint64),
        used=np.zeros(n + 1, np.int64),
        vertices=np.zeros(n + 1, np.int64),
        colors=np.full(n + 1, -1),
        seeing_before=np.zeros(n + 1, np.uint64),
        counts=record(depth=0),
    )
    search.saturated[0, 0] = 2**n - 1
    while not _search(search, work // _NODE_WORK):
        yield work
    if search.counts.depth < 0:
        return None
    coloring = np.zeros(n, np.int32)
    coloring[search.vertices[:n]] = search.colors[:n]
    return coloring


@kernel
def _search(search: _Search, nodes: int) -> bool:
    """Returns whether it has ended: at the depth -1, or with all vertices colored."""
    depth = search.counts.depth
    for _ in range(nodes):
        if depth < 0 or depth == len(search.adjacent):
            return True
        if search.colors[depth] < 0:
            search.vertices[depth] = _most_saturated(search, depth)
        else:
            search.seeing[search.colors[depth]] = search.seeing_before[depth]
        color = _next_color(search, depth)
        search.colors[depth] = color
        if color < 0:
            depth -= 1
        else:
            _paint(search, depth, color)
            if not search.saturated[depth + 1, len(search.seeing)]:  # else some vertex sees every color
                depth += 1
        search.counts.depth = depth
    return False


@inline
def _most_saturated(search: _Search, depth: int) -> int:
    saturated = search.saturated[depth]
    j = search.used[depth]
    while not saturated[j]:
        j -= 1
    candidates = saturated[j]
    best = 0
    most = -1
    while candidates:
        v = lowest(candidates)
        candidates &= candidates - ONE
        degree = popcount(search.adjacent[v] & saturated[0])
        if degree > most:
            best = v
            most = degree
    return best


@inline
def _next_color(search: _Search, depth: int) -> int:
    """Returns -1 when all are tried."""
    vertex = bit(search.vertices[depth])
    for color in range(search.colors[depth] + 1, min(search.used[depth] + 1, len(search.seeing))):
        if not search.seeing[color] & vertex:
            return color
    return -1


@inline
def _paint(search: _Search, depth: int, color: int) -> None:
    v = search.vertices[depth]
    before, after = search.saturated[depth], search.saturated[depth + 1]
    others = ~bit(v)
    raised = search.adjacent[v] & ~search.seeing[color]
    after[0] = before[0] & others
    for j in range(1, len(after)):
        after[j] = (before[j] & others) | (before[j - 1] & raised)
    search.seeing_before[depth] = search.seeing[color]
    search.seeing[color] |= raised
    search.used[depth + 1] = max(search.used[depth], color + 1)
