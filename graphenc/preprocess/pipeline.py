"""`--preprocess`: heuristic bounds, then the reductions that they allow."""

import numpy as np

from graphenc.heuristics.dsatur import dsatur
from graphenc.heuristics.greedy import greedy_clique, greedy_independent_set
from graphenc.heuristics.partitions import large_cliques, partition_bound
from graphenc.preprocess.peeling import clique_core, peeled
from graphenc.preprocess.reduction import Lift, Reduced, Reduction
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal, Instance


def quick_solution(instance: Instance) -> tuple[np.ndarray, str]:
    if instance.goal is Goal.COLORING:
        return dsatur(instance.graph), "DSATUR"
    return (greedy_clique if instance.goal is Goal.CLIQUE else greedy_independent_set)(instance.graph), "greedy"


def preprocess(bounds: Bounds, seed: int) -> Bounds:
    """Narrow the bounds, and return them as seen from the reduced instance."""
    bounds.journal.phase("preprocess")
    instance, graph = bounds.instance, bounds.instance.graph
    bounds.offer(*quick_solution(instance))
    if instance.goal is Goal.COLORING:
        bounds.prove(int(greedy_clique(graph).sum()), "clique")
    if bounds.done:
        return bounds
    reduced = Reduced(bounds, reduce(bounds, bounds.wanted))
    graph = reduced.instance.graph
    if instance.goal is not Goal.COLORING and not reduced.done:
        classes = dsatur(graph) if instance.goal is Goal.CLIQUE else large_cliques(graph, seed)
        reduced.prove(-partition_bound(classes, graph.weights), "partition")
    return reduced


def reduce(bounds: Bounds, wanted: int) -> Reduction:
    """A reduction that keeps a best solution, if that costs at most `wanted`."""
    instance, graph = bounds.instance, bounds.instance.graph
    if instance.goal is Goal.CLIQUE:
        return clique_core(instance, wanted)
    if instance.goal is Goal.COLORING:
        kept, removed = peeled(graph, (bounds.lower if bounds.target is None else bounds.target) + 1)
        return Reduction(Instance(instance.goal, graph.induced(kept)), Lift(graph.order, kept, removed))
    kept = np.flatnonzero(graph.weights > 0)
    return Reduction(Instance(instance.goal, graph.induced(kept)), Lift(graph.order, kept))


def reduce_for_file(bounds: Bounds, seed: int) -> Bounds:
    """A reduced instance that still holds a best solution, since a file has no incumbent to fall back on."""
    probe = Bounds(bounds.instance)
    probe.offer(*quick_solution(bounds.instance))
    if bounds.instance.goal is Goal.COLORING:
        bounds.prove(int(greedy_clique(bounds.instance.graph).sum()), "clique")
    return Reduced(bounds, reduce(bounds, probe.wanted + 1 if bounds.target is None else bounds.target))
