"""`decode`: from any solver's output on a formula to a checked answer."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from graphenc import options as option_table
from graphenc.backends.backend import MIP_LIMITS
from graphenc.deferring import imported
from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.encodings.table import decoded, is_built_in
from graphenc.errors import InputError, SolverError, UsageError, unheard, warn
from graphenc.files import inputs
from graphenc.files.paths import FilePath, display_name
from graphenc.formulas.compiled import Compiled
from graphenc.formulas.header import Header, read_header
from graphenc.graphs.graph import Graph, digest_of, from_edges
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.quick import quick_solution
from graphenc.model.answers.answer import Answer, Best, best_model, misstated, why_not_optimal
from graphenc.model.answers.reading import read_answer
from graphenc.model.model import Model
from graphenc.model.shuffling import Shuffle
from graphenc.model.writers import FORMATS
from graphenc.preprocess.renumbering import renumbering
from graphenc.problems.instance import Goal, Instance
from graphenc.problems.problem import Problem
from graphenc.problems.result import CheckedBounds, Result, result_of
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph
from graphenc.readers.weighting import SCHEMES


@option_table.takes("input")
def decode(graph: Any, formula: FilePath, solver_output: FilePath, encoding: Any = None, **options: Any) -> Result:
    """Check and report what a solver printed for a formula that `encode` wrote from this graph.

    `encoding` is needed only for a user's encoding whose decoding the header could not hold.
    """
    started = time.perf_counter()
    header = read_header(formula)
    problem = header.problem_on(_same_graph(graph, header, display_name(formula), options))
    if problem.instance.graph.order != header.vertices:
        raise InputError(f"{display_name(formula)}: its graphenc header is damaged")
    header = _with_renumbering(header)
    name = display_name(solver_output)
    answer = _read_answer(header, inputs.read_text(solver_output), name, formula)
    bounds = CheckedBounds(problem)
    bounds.target = header.target
    best = None
    if problem.obstacle and answer.models and not answer.tentative:
        raise SolverError(f"{name}: has a model, though {problem.obstacle}")
    if answer.models and not problem.obstacle:
        again = header.decoder is None
        solution_of = _encoded_again(header, problem, encoding).solution if again else _decoding(header, problem)

        def cost_of(values: np.ndarray) -> int:
            checked = CheckedBounds(problem)
            checked.offer(solution := solution_of(values), name)
            if header.target is not None and problem.instance.cost(solution) > header.target:
                raise SolverError(f"the solution from {name} misses k = {header.options.get('k')}")
            for lift in header.lifts if problem.goal is Goal.COLORING else []:
                solution = solution[lift.kept]  # the formula counts the colors of the reduced graph
            return problem.instance.cost(solution)

        if best := best_model(answer, cost_of):
            bounds.offer(solution_of(best.values), name)
            if best.faults and (answer.status != "optimal" or header.offset is None):
                warn(f"{name}: {why_not_optimal(answer, best)}")
    elif answer.status in ("optimal", "satisfiable") and not answer.models:
        raise InputError(f"{name}: says {answer.status}, but holds no model: give the solver the flag that prints one")
    if not problem.obstacle:
        _believe(header, answer, best, bounds, name)
    seconds = round(time.perf_counter() - started, 4)
    standing = bounds.standing()
    return result_of(header.problem, standing, bounds.answer, problem.labels, seconds=seconds, options=header.options)


def _with_renumbering(header: Header) -> Header:
    """The header stores a seed for its first lift. Call this once the graph has confirmed the number of vertices."""
    first = [renumbering(header.vertices, header.renumber["seed"])] if header.renumber else []
    return replace(header, lifts=[*first, *header.lifts], renumber=None)


def encoded_graph(source: Any, formula: FilePath, reading: dict[str, Any]) -> Graph:
    """The graph that a coloring's formula is of, after its reductions."""
    header = read_header(formula)
    with unheard():  # the run that wrote it has them
        graph = header.problem_on(_same_graph(source, header, display_name(formula), reading)).instance.graph
    for lift in _with_renumbering(header).lifts:
        graph = induced(graph, lift.kept)
    return graph


def _same_graph(source: Any, header: Header, name: str, given: dict[str, Any]) -> Graph:
    """Read the graph as `encode` did. A file of weights or vertices is opened only if the user names it again."""
    stored = {o.name: header.options.get(o.name) for o in option_table.declared("input")}
    del stored["format"], stored["vertices"]
    named = stored["weights"] in SCHEMES
    if not named:
        del stored["weights"]
    if isinstance(source, Graph):
        stored = {"weights": stored.get("weights")}
    given = {key: value for key, value in given.items() if value is not None}
    graph = read_graph(source, **option_table.parse(stored | given, "input").reading())
    same_size = (graph.order, graph.size) == (header.graph.get("vertices"), header.graph.get("edges"))
    if digest_of(graph) != header.graph["digest"] or not same_size:
        advice = (
            f"; if it is the same, give --weights {header.options.get('weights')}" if same_size and not named else ""
        )
        if header.options.get("vertices") and "vertices" not in given:
            advice = f"; if it is the same, give --vertices {header.options['vertices']}"
        raise InputError(f"{name}: was made from another graph, or with other weights{advice}")
    return graph


def _read_answer(header: Header, text: str, name: str, formula: FilePath) -> Answer:
    """Its models are of the variables as the encoding has them."""
    groups = [header.groups[0]._replace(name="picked")] if header.picked else [] if header.shuffle else header.groups
    answer = read_answer(header.format, text, name, header.variables, groups, lambda: inputs.read_text(formula))
    if header.picked and find_problem(header.problem).is_cover:
        answer.models = [partial(_turned, np.logical_not, read) for read in answer.models]
    if header.shuffle and answer.models:
        shuffle = Shuffle(header.shuffle["seed"], header.variables)
        answer.models = [partial(_turned, shuffle.restored, read) for read in answer.models]
    return answer


def _turned(turn: Callable[[np.ndarray], np.ndarray], read: Callable[[], np.ndarray]) -> np.ndarray:
    return turn(read())


def _encoded_again(header: Header, problem: Problem, encoding: Any) -> Compiled:
    """Code that a file names is not run unless the user names it too."""
    if encoding is None:
        raise UsageError(
            f"only its own encoding can decode this formula: give --encoding {header.options.get('encoding')}"
        )
    stored = {option.name: header.options.get(option.name) for option in option_table.declared("formula")}
    formula = Compiled(problem, option_table.parse(stored | {"encoding": encoding}))
    if formula.model.groups != header.groups:
        raise UsageError("this encoding does not give the formula's variables")
    return formula


def _decoding(header: Header, problem: Problem) -> Callable[[np.ndarray], np.ndarray]:
    """From a model's values to a solution of the problem's instance, by the header alone."""
    coloring = problem.goal.has_colors
    graphs = [problem.instance.graph]
    for lift in header.lifts:  # for a set, only the number of vertices matters
        graphs.append(induced(graphs[-1], lift.kept) if coloring else from_edges(len(lift.kept), np.empty(0, int)))
    assert header.decoder is not None
    first = header.decoder["first"]
    shape = header.decoder["shape"]
    decoder = Decoder(header.decoder["kind"], np.arange(first, first + math.prod(shape)).reshape(shape), graphs[-1])
    instance = problem.instance if problem.constrained else Instance(problem.goal, graphs[-1])

    def solution_of(values: np.ndarray) -> np.ndarray:
        solution = decoded(Encoded(Model(), decoder), instance, values)
        for lift, graph in zip(header.lifts[::-1], graphs[-2::-1], strict=True):
            solution = lift.of_coloring(solution, graph) if coloring else lift.of_set(solution)
        return solution

    return solution_of


def _claimed(header: Header, answer: Answer, best: Best | None, bounds: CheckedBounds, name: str) -> int | None:
    """The least cost by the solver's word, if that says anything."""
    if answer.status == "unsatisfiable":
        return (bounds.instance.sure_cost if header.target is None else header.target) + 1
    if header.offset is None:
        return None
    if best is not None and not any(header.weights):
        return bounds.upper
    stated = None if answer.bound is None else answer.bound + header.offset
    if best is not None and stated is not None and stated > best.cost:
        raise SolverError(f"{name}: claims the bound {answer.bound}, but its model has {best.cost - header.offset}")
    if best is None or answer.status != "optimal":
        return stated
    if reason := why_not_optimal(answer, best, header.offset):
        warn(f"{name}: says optimal, but {reason}")
        return None
    if misstated(answer, best, header.offset) and not _inexact(header, answer):
        found = best.cost - header.offset
        raise SolverError(f"{name}: claims the objective {min(answer.costs)}, but its model has {found}")
    if stated is not None and stated < best.cost:
        warn(f"{name}: says optimal, but its own bound leaves room for better: set the solver's gap to 0")
        return stated
    return bounds.upper


def _believe(header: Header, answer: Answer, best: Best | None, bounds: CheckedBounds, name: str) -> None:
    """Take the solver's word for a bound, unless there is a reason not to."""
    lower = _claimed(header, answer, best, bounds, name)
    if lower is None:
        return
    if _inexact(header, answer):
        warn(f"{name}: with weights or sums this large, a MIP solver's tolerances make its '{answer.status}' no proof")
        return
    if bounds.instance.constrained:
        quick = (
            imported("preprocess.constrained").preprocessed_apart(bounds.problem, header.options.get("seed", 0)).upper
        )
    else:
        quick = bounds.instance.cost(quick_solution(bounds.instance)[0])
    if quick is not None and quick < lower:
        raise SolverError(f"{name}: says {answer.status}, but {bounds.problem.value(quick)} can be reached")
    if answer.doubt:
        warn(f"{name}: says {answer.status}; {answer.doubt}")
    encoding = header.options.get("encoding")
    if best is None and not is_built_in(encoding):
        warn(f"{name}: says {answer.status}, which holds for the graph only if {encoding} cuts off no solution")
    bounds.prove(lower, name)


def _inexact(header: Header, answer: Answer) -> bool:
    heaviest, total = header.weights
    in_a_row = header.sides["largest_sum"] if header.sides else total if header.target is not None else 0
    gap = answer.gap if answer.status == "optimal" and answer.bound is None else 0
    doubtful = MIP_LIMITS.passed_by(heaviest, total, in_a_row) or gap * min(total, 2**60) >= 1
    return FORMATS[header.format].for_mip and bool(doubtful)
