"""`auto`: which contenders get a reduced graph, and what share of the time. docs/auto.md gives the reasons."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from graphenc import vectors
from graphenc.drivers.components import by_component, component_labels
from graphenc.drivers.contenders import coloring_decisions, engine, optimizer
from graphenc.drivers.portfolio import Contender, Shared, race
from graphenc.graphs.cores import cores, inverse
from graphenc.graphs.graph import Graph
from graphenc.heuristics.partitions import large_cliques, partition_bound
from graphenc.heuristics.searches import color_searches, cover_search, set_search
from graphenc.options import Options
from graphenc.preprocess.pipeline import DENSE, complemented, quick_solution
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal, Instance

_TINY = 64  # vertices: the clique engine needs no help
_SPLIT = 200  # below this many vertices, looking for components costs more than it saves


def auto(bounds: Bounds, options: Options) -> None:
    bounds.journal.phase("solve")
    instance = bounds.instance
    if instance.goal is Goal.CLIQUE and instance.graph.density >= DENSE:
        bounds = complemented(bounds)
    bounds.offer(*quick_solution(bounds.instance))
    if bounds.instance.goal is not Goal.CLIQUE and bounds.instance.graph.order > _SPLIT and not bounds.done:
        labels = component_labels(bounds.instance.graph)
        if labels.any():
            by_component(bounds, labels, partial(_solve, options=options), options.seed)
            return
    _solve(bounds, options)


def _solve(bounds: Bounds, options: Options) -> None:
    if bounds.done:
        return
    instance, shared, threads = bounds.instance, Shared(bounds), options.threads or 1
    graph = instance.graph
    if instance.goal is Goal.COLORING:
        race(shared, _for_coloring(shared, options), threads)
    elif graph.order <= _TINY and graph.weights.dtype != object:
        race(shared, _engines(shared, instance.compatibilities, None, 1, 1), 1)
    elif instance.goal is Goal.INDEPENDENT or (graph.order <= vectors.CAPACITY and graph.density > 0.05):
        race(shared, _for_sets(shared, options), threads)
    elif graph.weights.dtype != object and cores(graph).degeneracy <= vectors.CAPACITY:
        race(shared, _engines(shared, graph, None, 1, threads), threads)
    else:
        _by_neighborhood(bounds, options)


def _for_coloring(bounds: Shared, options: Options) -> list[Contender]:
    def when_apart(slices: Iterator[int]) -> Iterator[int]:
        """With one number of colors open, the other solver is on the same question."""
        while bounds.target is None and bounds.lower < bounds.wanted and (work := next(slices, None)) is not None:
            yield work

    return [
        *(Contender(search, 1) for search in color_searches(bounds, options.seed)),
        Contender(coloring_decisions(bounds, "pop", True, options), 3),
        Contender(when_apart(coloring_decisions(bounds, "direct", False, options)), 0.7),
    ]


def _for_sets(bounds: Shared, options: Options) -> list[Contender]:
    instance, conflicts = bounds.instance, bounds.instance.conflicts
    classes = large_cliques(conflicts, options.seed)
    bounds.prove(-partition_bound(classes, conflicts.weights), "partition")
    contenders = [
        Contender(cover_search(bounds, options.seed), 0.5),
        Contender(optimizer(bounds, "partition", "rc2", classes, options), 1),
    ]
    if conflicts.weights.dtype != object:
        contenders.append(Contender(optimizer(bounds, "ecc", "cpsat", None, options), 1))
    if conflicts.order <= vectors.CAPACITY:
        contenders.append(Contender(set_search(bounds, options.seed), 0.5))
        if conflicts.weights.dtype != object:
            contenders += _engines(bounds, instance.compatibilities, None, 3, options.threads or 1)
    return contenders


def _engines(bounds: Shared, graph: Graph, order: np.ndarray | None, share: float, shards: int) -> list[Contender]:
    roots = cores(graph).order[::-1] if order is None else order
    return [
        Contender(engine(bounds, graph, roots, shard, shards, "clique engine"), share / shards)
        for shard in range(shards)
    ]


def _by_neighborhood(bounds: Bounds, options: Options) -> None:
    """For a large sparse graph that the clique engine can't hold: each vertex with its later neighbors."""
    graph = bounds.instance.graph
    order = cores(graph).order
    ranks = inverse(order)
    for v in order[::-1].tolist():
        vertices = np.append(graph.neighbors(v)[ranks[graph.neighbors(v)] > ranks[v]], v)
        if -int(graph.weights[vertices].sum()) <= bounds.wanted and not bounds.done:
            part = Bounds(Instance(Goal.INDEPENDENT, graph.induced(vertices).complement()), None, bounds.journal)
            auto(part, options)
            if part.best is None or not part.done:
                return
            bounds.offer(bounds.instance.mask(vertices[part.best]), part.found_by)
    if not bounds.done:
        bounds.prove(bounds.wanted + 1, "neighborhoods")
