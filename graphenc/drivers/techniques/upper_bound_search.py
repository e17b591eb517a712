"""Tightening the bound that the clique engine only moves at its very end.

To refute a weight far above the best set takes the engine few nodes, and proves that much. So this asks for less and
less, each time for a few times the work of the last. Subproblems that the main search has finished hold no set better
than the best, so they are skipped, and the vertices of the others add no more to it than a partition of them allows.
"""

import math
from collections.abc import Iterator

import numpy as np

from graphenc.drivers.techniques.clique_engine import LOGGED
from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.engines.cliques.forecast import Forecast
from graphenc.engines.cliques.search import clique_search, metered
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.dsatur import dsatur
from graphenc.heuristics.partitions import partition_bound
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import SETS
from graphenc.problems.witnesses import BySearch

_FIRST_STEP = 0.25  # of the gap, while a refutation takes less work than _CHEAP
_CHEAP = 5_000_000
_GROWTH = 2  # of the work, from one refutation to the next
_HOPELESS, _MEANWHILE = 25_000_000_000, 0.04
"""While the engine foresees less work than this, this search will soon be needless, and has so much of its share."""


def upper_bound_search(bounds: Bounds, order: np.ndarray, forecast: Forecast) -> Iterator[int]:
    """`order` and `forecast` are the main search's."""
    graph = bounds.instance.compatibilities
    step = 0.0
    before = 0  # the work of the last refutation
    while not bounds.done:
        unfinished = induced(graph, order[forecast.finished :])
        most_gain = partition_bound(dsatur(unfinished), unfinished.weights)
        bounds.prove(bounds.wanted + 1 - most_gain, "finished subproblems", BySearch(order))
        gap = bounds.wanted - bounds.lower
        step = min(step if before > _CHEAP else gap * _FIRST_STEP, gap / 2)
        trial = Bounds(bounds.instance, bounds.lower + max(0, round(step) - 1))
        if bounds.done or trial.wanted >= bounds.wanted:
            return
        lower, work = yield from metered(trial, clique_search(trial, graph, order, skipped=forecast.finished))
        if trial.accepted and trial.best is not None:
            bounds.offer(trial.best, "clique engine")
        elif lower is not None:
            bounds.prove(min(lower, trial.wanted + 1), "clique engine, upper bound search", BySearch(order))
        if before > _CHEAP:
            step = max(1, step) * min(1.5, max(0.5, math.log(_GROWTH) / math.log(max(1.1, work / before))))
        else:
            step /= 2
        before = work


UPPER_BOUND_SEARCH = Technique(
    "upper bound search",
    "the engine, on weights above the best, to lower the upper bound",
    SETS,
    start=lambda part: after_a_wait(upper_bound_search(part.bounds, part.order, part.forecast)),
    suits=lambda part: not part.huge_weights,
    favor=lambda part: 1 if part.forecast.foreseen() > _HOPELESS else _MEANWHILE,
    witnesses=(BySearch,),
    certified_by=LOGGED,
)
