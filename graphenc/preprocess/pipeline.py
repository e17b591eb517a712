"""`--preprocess`: heuristic bounds, then the reductions that they allow."""

from collections import deque
from itertools import islice

import numpy as np

from graphenc.heuristics import tabu_sets
from graphenc.heuristics.dsatur import dsatur
from graphenc.heuristics.greedy import greedy_clique
from graphenc.heuristics.mycielski import mycielski_bound
from graphenc.heuristics.partitions import first_fit, large_cliques, partition_bound
from graphenc.heuristics.quick import quick_solution
from graphenc.heuristics.searches import color_searches, cover_search, large_clique, set_search
from graphenc.preprocess.colorings import coloring_core
from graphenc.preprocess.covers import local_rules
from graphenc.preprocess.peeling import clique_core
from graphenc.preprocess.reduction import Reduced, complemented
from graphenc.preprocess.relaxation import lp_rule
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal
from graphenc.problems.witnesses import ByClique, ByPartition

DENSE = 0.7
"""Density. From here up, a clique's conflicts are few enough for the cover's reductions and searches."""


def prove_by_clique(bounds: Bounds, clique: np.ndarray) -> None:
    bounds.prove(int(clique.sum()), "clique", ByClique(np.flatnonzero(clique)))


def prove_by_partition(bounds: Bounds, classes: np.ndarray) -> int:
    """Returns the weight that no set passes."""
    weight = partition_bound(classes, bounds.instance.graph.weights)
    bounds.prove(-weight, "partition", ByPartition(classes))
    return weight


def reduce(bounds: Bounds, seed: int) -> Bounds:
    """Cheap bounds and the reductions. Returns the bounds as seen from the reduced instance."""
    bounds.journal.phase("preprocess")
    bounds.offer(*quick_solution(bounds.instance, brief=True))
    if bounds.instance.goal is Goal.COLORING:
        prove_by_clique(bounds, greedy_clique(bounds.instance.graph))
    elif bounds.instance.goal is Goal.INDEPENDENT and bounds.instance.graph.size > 1_000_000:
        graph = bounds.instance.graph  # the reductions will take a while, and a limit may come first
        prove_by_partition(bounds, first_fit(graph, np.argsort(graph.degrees)))
    if bounds.done:
        return bounds
    reduced = _reduced(bounds, bounds.wanted, seed)
    if reduced is not bounds and not reduced.done:
        reduced.offer(*quick_solution(reduced.instance, brief=True))
    return reduced


def preprocess(bounds: Bounds, seed: int) -> Bounds:
    """`reduce`, and a moment of local search, for an encoding to start from."""
    bounds = reduce(bounds, seed)
    instance = bounds.instance
    graph = bounds.instance.graph
    if bounds.done:
        return bounds
    if instance.goal is Goal.COLORING:
        searches = color_searches(bounds, seed)
    else:
        classes = dsatur(graph) if instance.goal is Goal.CLIQUE else large_cliques(graph, seed)
        prove_by_partition(bounds, classes)
        if graph.order <= tabu_sets.MOST_VERTICES:
            searches = [set_search(bounds, seed)]
        else:  # a large graph of cliques is never complemented
            searches = [cover_search(bounds, seed)] if instance.goal is Goal.INDEPENDENT else []
    for search in searches:
        deque(islice(search, min(10, 1 + graph.size // 20_000)), maxlen=0)
    return bounds


def reduce_for_file(bounds: Bounds, seed: int) -> Bounds:
    """A reduced instance that still holds a best solution, since a file has no incumbent to fall back on."""
    instance = bounds.instance
    if instance.goal is Goal.COLORING:
        prove_by_clique(bounds, greedy_clique(instance.graph))
    return _reduced(
        bounds, instance.cost(quick_solution(instance)[0]) if bounds.target is None else bounds.target, seed, True
    )


def _reduced(bounds: Bounds, wanted: int, seed: int, for_file: bool = False) -> Bounds:
    """Keep a best solution, if that costs at most `wanted`."""
    instance = bounds.instance
    if instance.goal is Goal.INDEPENDENT:
        return cover_rules(bounds)
    if instance.goal is Goal.COLORING:
        floor = bounds.lower if bounds.target is None else bounds.target
        bounds = Reduced(bounds, coloring_core(instance.graph, floor))
        if not bounds.done:
            prove_by_clique(bounds, large_clique(bounds.instance.graph, seed))
        if not bounds.done:
            bounds.prove(mycielski_bound(bounds.instance.graph, bounds.wanted + 1), "Mycielski bound")
        raised = bounds.target is None and bounds.lower > floor and (for_file or not bounds.done)
        return Reduced(bounds, coloring_core(bounds.instance.graph, bounds.lower)) if raised else bounds
    bounds = Reduced(bounds, clique_core(instance, wanted))
    if bounds.instance.graph.density < DENSE or (bounds.done and not for_file):
        return bounds
    return complemented(cover_rules(complemented(bounds)))


def sparser_side(bounds: Bounds) -> Bounds:
    """A clique in a dense graph as an independent set of its conflicts. Any other instance stays as it is."""
    dense = bounds.instance.goal is Goal.CLIQUE and bounds.instance.graph.density >= DENSE
    return complemented(bounds) if dense else bounds


def cover_rules(bounds: Bounds) -> Bounds:
    for _ in range(5):
        order = bounds.instance.graph.order
        reduction = local_rules(bounds.instance.graph)
        bounds = Reduced(bounds, reduction) if reduction.instance.graph.order < order else bounds
        graph = bounds.instance.graph
        # With many edges to a vertex, the LP has all at one half.
        if not graph.order or graph.size > min(20 * graph.order, 20_000_000):
            break
        by_lp, heaviest, flow = lp_rule(graph)
        bounds.prove(-heaviest, "LP bound", flow)
        if by_lp is None:
            break
        bounds = Reduced(bounds, by_lp)
    return bounds
