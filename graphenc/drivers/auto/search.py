"""`auto`: take a reduced graph apart, and let the techniques that the policy names race on each part."""

from collections import deque
from functools import partial
from itertools import islice

import numpy as np

from graphenc.deferring import imported
from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.all_components import narrow_together
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.policy import FIRST_TRY, TINY, first_try_work, has_first_try, rule_for
from graphenc.drivers.auto.portfolio import entered, race, take_turns
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.auto.splitting import by_component, by_neighborhood
from graphenc.drivers.techniques.clique_engine import ENGINE_ALONE
from graphenc.drivers.techniques.technique import Technique
from graphenc.drivers.techniques.transversal import try_before_the_reductions
from graphenc.graphs.subgraphs import component_labels
from graphenc.heuristics.quick import quick_solution
from graphenc.heuristics.searches import color_searches, cover_search
from graphenc.kernels.vectors import CAPACITY
from graphenc.options import Options
from graphenc.preprocess.reduction import complemented
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal

_SPLIT = 200
"""Vertices. Up to so many, looking for components costs more than it saves."""
_SLICES_FOR_ALL = 30
"""Of local search on the whole graph, so that one hard component does not leave the others at their greedy start."""
_MOSTLY_CONFLICTS = 0.5
"""Density. Above it, a set too large for one bitset is sought as a clique, whose subproblems are smaller."""


def auto(bounds: Bounds, options: Options) -> None:
    bounds.journal.phase("solve")
    instance = bounds.instance
    if instance.constrained:
        imported("drivers.auto.constrained").solve(bounds, options)
        return
    if bounds.best is None or not bounds.best.any():  # else the reductions have left one
        bounds.offer(*quick_solution(instance))
    if not bounds.done:
        try_before_the_reductions(bounds, options)
    splits = instance.goal is not Goal.CLIQUE and instance.graph.order > _SPLIT and not bounds.done
    if not splits or not (labels := component_labels(instance.graph)).any():
        _solve(bounds, options)
        return
    allowance.need_process()
    if np.bincount(labels)[-2] > TINY:
        coloring = instance.goal is Goal.COLORING
        for search in color_searches(bounds, options.seed) if coloring else [cover_search(bounds, options.seed)]:
            deque(islice(search, _SLICES_FOR_ALL), maxlen=0)
    multipliers = narrow_together(bounds, labels, options.seed)
    by_component(bounds, labels, partial(_solve, options=options), options.seed, multipliers)


def _solve(bounds: Bounds, options: Options, tied: bool = False) -> None:
    if bounds.done:
        return
    graph = bounds.instance.graph
    if bounds.instance.goal is Goal.INDEPENDENT and graph.order > CAPACITY and graph.density > _MOSTLY_CONFLICTS:
        bounds = complemented(bounds)
    part = Component(Shared(bounds), options, tied)
    spent: dict[Technique, float] = {}
    if has_first_try(part):
        first = entered(part, FIRST_TRY, 1, spent)
        take_turns(part.bounds, first.copy(), first_try_work(part))
        spent = {technique: each.spent for technique, each in zip(FIRST_TRY, first, strict=True)}
        if part.bounds.done:
            return
    rule = rule_for(part)
    if not rule.shares:
        allowance.need_process()
        by_neighborhood(bounds, partial(auto, options=options))
    elif not part.bounds.done:
        threads = (options.threads or 1) if rule.parallel else 1
        race(part.bounds, entered(part, rule.shares, threads, spent), threads)
        if part.huge_weights and ENGINE_ALONE in rule.shares:  # if anything is left, it has given up
            _solve(bounds, options, tied=True)
