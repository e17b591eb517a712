"""The clique engine, on the graph of compatibilities. With several threads, its subproblems are dealt out to shards."""

from collections.abc import Callable
from typing import Any

import numpy as np

from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.cliques.search import clique_search
from graphenc.engines.slices import Slices
from graphenc.heuristics.partitions import class_order
from graphenc.problems.instance import SETS
from graphenc.problems.witnesses import BySearch

_SOON, _FAVOR = 5_000_000_000, 6
"""While the engine foresees less work than this in all, its share is so many times as large."""
_MOST_TIES = 1000
"""Sets that tie only when their weights are rounded. An engine that is alone then gives up, and others join it."""
LOGGED = "the search, run again with each step logged"


def _shards(part: Component, order: np.ndarray, count: int, name: str = "clique engine", **how: Any) -> list[Slices]:
    """`how` are keywords of `clique_search`."""
    graph = part.bounds.instance.compatibilities

    def search(shard: int) -> Slices:
        lower = yield from clique_search(part.bounds, graph, order, shard, count, **how)
        if lower is not None:
            part.bounds.prove_shard(count, lower, name, BySearch(order))

    return [search(shard) for shard in range(count)]


def _by_core(part: Component, threads: int) -> list[Slices]:
    """The search that was begun in the first try goes on: on one thread as it is, and else from its open subproblem."""
    if threads not in part.engines:
        part.engines[threads] = _shards(
            part, part.order, threads, skipped=part.forecast.finished, forecast=part.forecast
        )
    return part.engines[threads]


def _alone(part: Component, threads: int) -> list[Slices]:
    return _shards(part, part.order, threads, most_ties=_MOST_TIES)


def _by_class(part: Component, threads: int) -> list[Slices]:
    order = class_order(part.conflicts, part.classes)
    return _shards(part, order, threads, "clique engine, by class", sorting=False)


def _engine(name: str, summary: str, shards: Callable[[Component, int], list[Slices]], **more: Any) -> Technique:
    return Technique(
        name,
        summary,
        SETS,
        start=lambda part: shards(part, 1)[0],
        shards=shards,
        witnesses=(BySearch,),
        certified_by=LOGGED,
        **more,
    )


ENGINE = _engine(
    "engine",
    "the clique engine, in degeneracy order, by weight if there are weights",
    _by_core,
    favor=lambda part: _FAVOR if part.forecast.ends_within(_SOON) else 1,
)
ENGINE_ALONE = _engine("engine alone", "the same, but it gives up if too many rounded weights tie", _alone)
ENGINE_BY_CLASS = _engine("engine by class", "the clique engine, with the vertices ordered by the partition", _by_class)
