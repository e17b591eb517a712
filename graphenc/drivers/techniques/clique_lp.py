"""The linear relaxation over cliques, for a large sparse graph of conflicts.

A conflict-free set has at most one vertex of each clique. The LP's multipliers give a bound after any number of steps,
which `multipliers.py` takes with integers. Where conflicts come from geometry, the LP's solution is whole in most
places, so it is also rounded, and crossed with the best set.
"""

from collections.abc import Callable, Iterator

import numpy as np

from graphenc.drivers.techniques.multipliers import ByMultipliers, costs_of, exact_bound, in_integers
from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.engines.clique_lp import CliqueLP
from graphenc.heuristics.crossover import crossed
from graphenc.heuristics.greedy import first_come
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import SETS

NAME = "LP over cliques"
_LARGEST_COST = 2**30
_FIRST_STEPS, _MOST_STEPS = 4, 60
"""Between two searches for cliques. While most rows are missing, more steps would be wasted."""
_ROUNDS = 3  # of those, between two reports
_REPORT_WORK = 40  # for each edge and vertex
_PROGRESS, _PATIENCE = 100, 3
"""It ends when so many reports in a row have each closed less than one part in so many of its own gap."""


def over_cliques(bounds: Bounds, seed: int, keep: Callable[[ByMultipliers], None] | None = None) -> Iterator[int]:
    """`keep` is given the witness of each bound that is lower than those before."""
    graph = bounds.instance.conflicts
    costs, unit = costs_of(graph, _LARGEST_COST)
    program = CliqueLP(graph, costs, seed)
    steps = _FIRST_STEPS
    lowest = int(graph.weights.sum())
    stalls = 0
    while stalls < _PATIENCE and not bounds.done:
        for _ in range(_ROUNDS):
            yield program.renew_rows() + program.take_steps(steps)
            steps = min(steps + 2, _MOST_STEPS)
        rounded = first_come(graph, np.lexsort((-program.reduced_costs, -program.x)))
        best = rounded if bounds.best is None else crossed(graph, bounds.best, rounded)
        bounds.offer(best, NAME)

        witness = in_integers(program.rows, np.ones(len(program.y), np.int64), program.y, unit)
        bound = exact_bound(graph, witness)
        gap = lowest - int(graph.weights[best].sum())
        stalls = 0 if (lowest - bound) * _PROGRESS > gap else stalls + 1
        if bound < lowest:
            lowest = bound
            bounds.prove(-bound, NAME, witness)
            if keep is not None:
                keep(witness)
        yield _REPORT_WORK * (graph.size + graph.order)


CLIQUE_LP = Technique(
    "clique LP",
    "the LP over cliques by a first-order method, until its bound stalls",
    SETS,
    start=lambda part: after_a_wait(over_cliques(part.bounds, part.options.seed)),
    witnesses=(ByMultipliers,),
    certified_by="one sum, with the multipliers",
)
