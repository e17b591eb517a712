"""`--start`: the user's solution becomes the first one, after a repair if it is no longer valid."""

from typing import TYPE_CHECKING, cast

import numpy as np

from graphenc.deferring import imported
from graphenc.errors import InvalidSolution, warn
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.quick import quick_solution
from graphenc.preprocess.reduction import Lift
from graphenc.problems.instance import Instance, renumbered
from graphenc.problems.problem import Problem
from graphenc.problems.result import CheckedBounds

if TYPE_CHECKING:
    from graphenc.problems.constraints.instances import Constrained

NAME = "start"


def offer_start(root: CheckedBounds, start: np.ndarray, seed: int) -> None:
    problem = root.problem
    fault = _fault(problem, start)
    if not problem.constrained:
        root.offer(_repaired(problem, start, valid=fault is None), NAME)
    elif fault is None:
        root.offer(cast("Constrained", root.instance).solution_of(start), NAME)
    else:
        imported("preprocess.constrained").search_for_a_moment(root, seed)  # which begins from it
    if fault is not None and root.upper is not None:
        warn(f"the start is no longer valid, since {fault}: it is repaired, to the value {problem.value(root.upper)}")
    elif fault is not None:
        warn(f"the start is no longer valid, since {fault}, and a brief search could not repair it")


def _fault(problem: Problem, start: np.ndarray) -> str | None:
    if problem.goal.has_colors and not start.all():
        return f"{problem.labels[int(start.argmin())]} has no color"
    try:
        problem.check(start)
    except InvalidSolution as fault:
        return str(fault)
    return None


def _repaired(problem: Problem, start: np.ndarray, valid: bool) -> np.ndarray:
    """As a solution of the instance. A set keeps what a greedy search takes of it, and a coloring all that it can."""
    instance = problem.instance
    if not problem.goal.has_colors:
        members = np.flatnonzero(start[problem.origins] ^ problem.is_cover)
        if not valid:
            kept, _ = quick_solution(Instance(instance.goal, induced(instance.graph, members)))
            members = members[kept]
        return instance.mask(members)
    if valid and not problem.fixed:  # then its graph of conflicts need not be built
        return renumbered(start)
    colors = start[problem.origins]
    u, v = instance.graph.edges.T
    colors[v[colors[u] == colors[v]]] = 0
    lift = Lift(instance.order, np.flatnonzero(colors), np.flatnonzero(colors == 0).astype(np.int32))
    return lift.of_coloring(renumbered(colors[lift.kept]), instance.graph)
