"""Work on all the components at once, before they are solved one at a time.

A hard component may take all the time that is left. The others then stay as they are, so they should be close.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from graphenc.drivers.auto.policy import TINY
from graphenc.drivers.techniques.clique_lp import over_cliques
from graphenc.drivers.techniques.multipliers import ByMultipliers
from graphenc.drivers.techniques.windows import by_windows, has_room_for_windows
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal

_AHEAD = 200
"""Vertices in the components that are neither tiny nor the largest. With fewer, the largest soon has its turn."""
_LP_WORK, _WINDOW_WORK = 10_000, 8000
"""For each edge and vertex. On a geometric graph that is enough for the LP to stall, and for a sweep of windows."""


def narrow_together(bounds: Bounds, labels: np.ndarray, seed: int) -> ByMultipliers | None:
    """Only for a set. Returns the LP's best multipliers, which bound each component too."""
    graph = bounds.instance.graph
    earlier = np.bincount(labels)[:-1]
    if bounds.instance.goal is not Goal.INDEPENDENT or earlier[earlier > TINY].sum() <= _AHEAD:
        return None
    latest: deque[ByMultipliers] = deque(maxlen=1)
    _run(over_cliques(bounds, seed, latest.append), _LP_WORK * (graph.size + graph.order))
    if has_room_for_windows(graph):
        _run(by_windows(bounds, seed), _WINDOW_WORK * (graph.size + graph.order))
    return latest[0] if latest else None


def _run(slices: Iterator[int], most_work: int) -> None:
    for work in slices:
        most_work -= work
        if most_work < 0:
            return
