"""The vertices around a center that may change, while the rest of a conflict-free set stays as it is."""

from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.kernels.compiling import kernel, unsigned
from graphenc.kernels.records import record

_ARC_WORK = 3


class _Ball(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    queue: np.ndarray  # its vertices, from the center outwards
    inside: np.ndarray  # the same as a mask, which each search leaves clear
    free: np.ndarray
    counts: Any


class Windows:
    def __init__(self, conflicts: Graph) -> None:
        self._ball = _Ball(
            indptr=conflicts.indptr,
            indices=conflicts.indices,
            queue=np.empty(conflicts.order, np.int32),
            inside=np.zeros(conflicts.order, bool),
            free=np.empty(conflicts.order, np.int32),
            counts=record(reached=0, free=0, arcs=0),
        )

    def around(self, center: int, size: int, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
        """The nearest `size` vertices, in order; those of them with no chosen neighbor beyond; and the work."""
        ball = self._ball
        _search(ball, center, size, chosen)
        counts = ball.counts
        return ball.queue[: counts.reached].copy(), np.sort(ball.free[: counts.free]), _ARC_WORK * int(counts.arcs)


@kernel
def _search(ball: _Ball, center: int, size: int, chosen: np.ndarray) -> None:
    """Breadth first."""
    counts = ball.counts
    counts.free = counts.arcs = 0
    ball.queue[0] = center
    ball.inside[center] = True
    reached = 1
    done = 0
    while done < reached:
        v = ball.queue[done]
        done += 1
        free = True
        for place in range(ball.indptr[v], ball.indptr[v + 1]):
            u = unsigned(ball.indices[place])
            if not ball.inside[u] and reached < size:
                ball.inside[u] = True
                ball.queue[reached] = u
                reached += 1
            if chosen[u] and not ball.inside[u]:
                free = False
        if free:
            ball.free[counts.free] = v
            counts.free += 1
        counts.arcs += ball.indptr[v + 1] - ball.indptr[v]
    for v in ball.queue[:reached]:
        ball.inside[v] = False
    counts.reached = reached
