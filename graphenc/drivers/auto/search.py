"""`auto`: take a reduced graph apart, and let the contenders that the policy names race on each part."""

from collections import deque
from functools import partial
from itertools import accumulate, islice, takewhile

import numpy as np

from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.contenders import entered
from graphenc.drivers.auto.policy import LARGE, OPENING, POLICY, TINY, has_opening, opening_work
from graphenc.drivers.auto.portfolio import Shared, race, take_turns
from graphenc.drivers.auto.splitting import by_component, by_neighborhood, component_labels
from graphenc.heuristics.partitions import large_cliques, partition_bound
from graphenc.heuristics.quick import quick_solution
from graphenc.heuristics.searches import color_searches, cover_search
from graphenc.kernels.vectors import CAPACITY
from graphenc.options import Options
from graphenc.pauses import loading
from graphenc.preprocess.reduction import Reduced, complemented
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal

_SPLIT = 200
"""Vertices. Up to so many, looking for components costs more than it saves."""
_SLICES_FOR_ALL = 30
"""Of local search on the whole graph, so that one hard component does not leave the others at their greedy start."""
_MOSTLY_CONFLICTS = 0.5
"""Density. Above it, a set too large for one bitset is sought as a clique, whose subproblems are smaller."""
_LITTLE_REDUCED, _WITHIN_REACH, _DISGUISED_EDGES = 0.3, 1.2, 2_000_000
"""A SAT formula in disguise keeps this share of its vertices, and its partition is within this factor of a set."""
_TRANSVERSAL_WORK = 4_000_000_000
"""It has the whole graph, so it can't take turns with the contenders of a component."""


def auto(bounds: Bounds, options: Options) -> None:
    bounds.journal.phase("solve")
    instance = bounds.instance
    if bounds.best is None or not bounds.best.any():  # else the reductions have left one
        bounds.offer(*quick_solution(instance))
    if not bounds.done:
        _try_a_vertex_from_each_clique(bounds, options)
    splits = instance.goal is not Goal.CLIQUE and instance.graph.order > _SPLIT and not bounds.done
    if not splits or not (labels := component_labels(instance.graph)).any():
        _solve(bounds, options)
        return
    allowance.need_process()
    if np.bincount(labels)[-2] > TINY:
        coloring = instance.goal is Goal.COLORING
        for search in color_searches(bounds, options.seed) if coloring else [cover_search(bounds, options.seed)]:
            deque(islice(search, _SLICES_FOR_ALL), maxlen=0)
    by_component(bounds, labels, partial(_solve, options=options), options.seed)


def _try_a_vertex_from_each_clique(bounds: Bounds, options: Options) -> None:
    """On the graph before the reductions, if they removed little, and its partition beats that of what they left."""
    root = bounds
    while isinstance(root, Reduced):
        root = root.parent
    graph, left = root.instance.graph, bounds.instance.graph
    if root.instance.goal is not Goal.INDEPENDENT or not max(LARGE, _LITTLE_REDUCED * graph.order) < left.order:
        return
    if graph.size > _DISGUISED_EDGES or graph.weights.min() != graph.weights.max():
        return
    with loading("graphenc.drivers.techniques.transversal"):
        from graphenc.drivers.techniques.transversal import clique_partition, one_from_each

    classes = clique_partition(graph, options.seed)
    bounds.prove(-partition_bound(large_cliques(left, options.seed), left.weights), "partition")
    bound = partition_bound(classes, graph.weights)
    if bound <= -root.lower and bound <= _WITHIN_REACH * -(root.upper or 0):
        spent = accumulate(one_from_each(root, classes, options))
        deque(takewhile(lambda work: work < _TRANSVERSAL_WORK, spent), maxlen=0)


def _solve(bounds: Bounds, options: Options, tied: bool = False) -> None:
    if bounds.done:
        return
    graph = bounds.instance.graph
    if bounds.instance.goal is Goal.INDEPENDENT and graph.order > CAPACITY and graph.density > _MOSTLY_CONFLICTS:
        bounds = complemented(bounds)
    part = Component(Shared(bounds), options, tied)
    if has_opening(part):
        openers = entered(part, OPENING, 1)
        take_turns(part.bounds, openers.copy(), opening_work(part))
        part.spent = {name: opener.spent for name, opener in zip(OPENING, openers, strict=True)}
        if part.bounds.done:
            return
    rule = next(rule for rule in POLICY if rule.fits(part))
    part.alone = not rule.probe
    if rule.probe:
        part.probe()
    if not rule.shares:
        allowance.need_process()
        by_neighborhood(bounds, partial(auto, options=options))
    elif not part.bounds.done:
        threads = (options.threads or 1) if rule.parallel else 1
        race(part.bounds, entered(part, rule.shares, threads), threads)
        if part.huge_weights and part.alone:  # if anything is left, the engine has given up
            _solve(bounds, options, tied=True)
