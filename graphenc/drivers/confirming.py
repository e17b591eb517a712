"""A user's encoding may cut off solutions, by a bug or by a constraint of its own. Its refutations are then wrong.

A solution that the encoding found is checked, and shows that it reaches that value. If the best one came from a
heuristic, the encoding has only said no, as an unsatisfiable formula would. So it is asked for a value that is known
to be there. A yes does not prove it correct, but a no proves it wrong.
"""

import contextlib
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from graphenc import pauses
from graphenc.backends.interface import Settings
from graphenc.backends.sat.solving import Incremental
from graphenc.backends.stopping import Stopped
from graphenc.drivers.searches import Recipe, run_search
from graphenc.encodings.table import at_most_cost, decoded
from graphenc.errors import Error, SolverError
from graphenc.graphs.graph import from_edges
from graphenc.heuristics.quick import quick_solution
from graphenc.model.model import Model
from graphenc.model.variants import without_objective
from graphenc.preprocess.pipeline import preprocess
from graphenc.preprocess.reduction import projected
from graphenc.problems.bounds import Bounds, Journal, WrongBound
from graphenc.problems.instance import Goal, Instance
from graphenc.problems.result import CheckedBounds

_SECONDS = 5  # for each question
_CONFLICTS = 2000  # between looks at the time
_ADVICE = (
    "An encoding must allow a best solution of the graph that it is given, which may be a reduced one, so it can't "
    "hold side constraints: give those as --at-most, --at-least, --allowed or --constraints. Its objective must be "
    "just the set's weight, or the number of colors. graphenc.check_encoding finds a small graph on which it is "
    "wrong. If the solver is your own too, try graphenc.check_solver"
)


class _Question(NamedTuple):
    instance: Instance
    solution: np.ndarray  # the encoding must reach its cost
    task: str  # what that is, in the user's terms


def search_and_confirm(root: CheckedBounds, bounds: Bounds, recipe: Recipe) -> None:
    """`bounds` is the view of `root` that the encoding gets."""
    name = recipe.encoding.name
    if bounds.done:
        root.journal.doubt(
            f"the encoding {name} was never called, since the run closed before it. The answer is for the plain "
            f"problem, and ignores any constraint that {name} adds"
        )
        return
    root.journal.doubt(
        f"the encoding {name} gave the bound, and it is not confirmed that it can reach a value that is known to be "
        "there. If it cuts off solutions, the bound is wrong: test it with graphenc.check_encoding",
        prover=recipe.name,
    )
    try:
        found = run_search(bounds, recipe)
        if root.proved_by == recipe.name and not recipe.options.preprocess:
            _hold_against_local_search(root, recipe.options.seed)
    except WrongBound as error:
        raise SolverError(f"{error}. {_ADVICE}") from None
    if root.proved_by != recipe.name or root.found_by == recipe.name:
        return
    with pauses.paused(pauses.CONFIRM):
        confirmed = _attains_the_bound(bounds, found) or _confirm(root, bounds, recipe)
    if confirmed:
        root.journal.doubt(None)


def _hold_against_local_search(root: CheckedBounds, seed: int) -> None:
    """Without preprocessing the encoding finds every solution itself, so nothing else would show a better one."""
    with pauses.paused(pauses.CONFIRM):
        apart = CheckedBounds(root.problem)
        preprocess(apart, seed)
        assert apart.best is not None
        root.watch(apart.best, apart.found_by)


def _attains_the_bound(bounds: Bounds, solution: np.ndarray | None) -> bool:
    instance = bounds.instance
    return solution is not None and instance.allows(solution) and instance.cost(solution) <= bounds.lower


def _confirm(root: CheckedBounds, bounds: Bounds, recipe: Recipe) -> bool:
    """False if that is not settled. Raises if the encoding is wrong."""

    def passes(question: _Question) -> bool:
        reached = _reaches(question, recipe)
        if reached is False:
            root.journal.note(refuted_bound=root.problem.value(root.lower))
            root.retract()
            raise SolverError(
                f"the encoding {recipe.encoding.name} cuts off solutions, so its bound proves nothing: "
                f"its formula can't {question.task}. {_ADVICE}"
            )
        return bool(reached)

    whole = _on_its_graph(root, bounds)
    passed = passes(whole)
    if passed and _attains_the_bound(bounds, whole.solution):
        return True
    # It was too hard to settle; or too easy, since the reductions removed the best solution, or -k is far from it.
    instance, best = (whole.instance, whole.solution) if root.best is None else (root.instance, root.best)
    return passes(_without_edges(instance, best)) and passed


def _on_its_graph(root: CheckedBounds, bounds: Bounds) -> _Question:
    """The best known solution of the graph that the encoding was given."""
    instance = bounds.instance
    candidates = [bounds.best, projected(root.best, bounds), quick_solution(instance)[0]]
    known = min((each for each in candidates if each is not None and instance.allows(each)), key=instance.cost)
    offset = root.lower - bounds.lower
    value = root.problem.value(instance.cost(known) + offset)
    return _Question(instance, known, f"reach the value {value}, which a known solution has")


def _without_edges(instance: Instance, solution: np.ndarray) -> _Question:
    """A set's own vertices, or a coloring's largest class. Most limits show there, and with no search."""
    no_edges = np.empty(0, int)
    if instance.goal is Goal.COLORING:
        count = int(np.bincount(solution).max())
        alone = Instance(Goal.COLORING, from_edges(count, no_edges))
        return _Question(alone, alone.nothing(), f"give one color to {count} vertices that have no edge")
    count = int(solution.sum())
    alone = Instance(Goal.INDEPENDENT, from_edges(count, no_edges, instance.graph.weights[solution]))
    return _Question(alone, ~alone.nothing(), f"choose all {count} vertices of a known solution")


def _reaches(question: _Question, recipe: Recipe) -> bool | None:
    """Whether the encoding has a model as good as the question's solution. None if that is not settled."""
    instance = question.instance
    cost = instance.cost(question.solution)
    if not instance.graph.order:
        return True
    options = replace(recipe.options, solver_option=None, shuffle=False)
    try:
        bounded = recipe.bounds_one_formula(instance.goal)
        encoded = recipe.encoding.build(instance, options, cost, objective=bounded)
        model = without_objective(at_most_cost(encoded, cost) if bounded else encoded.model)
        values = _solve(Incremental(model, Settings("cadical300", options, Journal())), model, question.solution)
        if values is None:
            return False
        solution = decoded(encoded, instance, values)
    except (Stopped, Error, MemoryError):
        return None
    return True if instance.allows(solution) and instance.cost(solution) <= cost else None


def _solve(session: Incremental, model: Model, solution: np.ndarray) -> np.ndarray | None:
    """Finding a best solution is hard, and checking one is not. So the known one is tried first, on each group."""
    deadline = time.perf_counter() + _SECONDS
    for _, first, shape, _ in model.groups:
        variables = np.arange(first, first + int(np.prod(shape))).reshape(shape)
        for assumptions in _pinned(session, variables, solution):
            with contextlib.suppress(Stopped):
                if (values := session.run(assumptions, _CONFLICTS)) is not None:
                    return values
    while time.perf_counter() < deadline:  # an encoding may break symmetries, and allow only another solution as good
        with contextlib.suppress(Stopped):
            return session.run([], _CONFLICTS)
    raise Stopped


def _pinned(session: Incremental, variables: np.ndarray, solution: np.ndarray) -> Iterator[list[int]]:
    """Assumptions under which these variables would stand for the solution."""
    if solution.dtype == bool and variables.shape == solution.shape:
        literals = np.where(solution, variables, -variables)
        yield literals.tolist()
        yield (-literals).tolist()
    elif solution.dtype != bool and variables.shape[:1] == solution.shape:
        _, first, classes = np.unique(solution, return_index=True, return_inverse=True)
        yield session.impose(partial(_make_equal, variables, variables[first[classes]]), permanent=False)


def _make_equal(variables: np.ndarray, others: np.ndarray, model: Model) -> None:
    """The vertices of a class get one color, and the encoding may choose which."""
    model.binary_clauses(-variables, others)
    model.binary_clauses(variables, -others)
