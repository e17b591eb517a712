"""Filling in the options' defaults. All that can be refused without the graph is refused here."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from graphenc.deferring import imported
from graphenc.drivers.methods.table import METHODS, Method
from graphenc.errors import UsageError, unknown
from graphenc.options import Options, declared, flag
from graphenc.problems.fixing import check_terms
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem
from graphenc.system import forks
from graphenc.system.cores import own_cores

if TYPE_CHECKING:
    from graphenc.backends.backend import Backend
    from graphenc.drivers.searches import Recipe
    from graphenc.encodings.table import Encoding

_RECIPE = {
    "encoding",
    "ecc",
    "amo",
    "sum",
    "symmetry",
    "solver",
    "solver_cmd",
    "solver_format",
    "search",
    "incremental",
}
"""To name one of these is to ask for an encoding on a solver, and not for `auto`."""


def with_defaults(problem: type[Problem], given: Options) -> Options:
    """For a run that solves."""
    check_terms(problem, given)
    options = _with_method(problem, given)
    if options.method is None or METHODS[options.method].defaults:
        options = _with_recipe(problem, options)
    _check_view(problem, options)
    _check_encoding_options(problem, options)
    _check_solver_options(options)
    _check_proof(problem, options)
    return options


def with_formula_defaults(problem: type[Problem], given: Options) -> Options:
    """For a run that only encodes."""
    check_terms(problem, given)
    name = given.encoding or ("ecc" if "ecc" in given.changed() else problem.encoding_to_write)
    options = replace(given, encoding=name, preprocess=bool(given.preprocess))
    encoding = encoding_of(problem.goal, options)
    _check_view(problem, options)
    _check_encoding_options(problem, options)
    if options.k is None and not encoding.objective:
        raise UsageError(f"{encoding.name} has no objective, so its formula needs -k")
    return options


def _with_method(problem: type[Problem], given: Options) -> Options:
    changed = given.changed()
    name = given.method or (None if changed.keys() & _RECIPE else "auto")
    if given.solver and given.solver_cmd:
        raise UsageError("give --solver or --solver-cmd, not both")
    if given.solver_format and not given.solver_cmd:
        raise UsageError("--solver-format needs --solver-cmd")
    defaults = {} if name is None else dict(_method(name, problem, given).defaults)
    for option in declared("method"):
        if option.name in changed and name not in option.methods:
            raise UsageError(f"{option.flag} is a switch of --method {' and '.join(option.methods)}")
    defaults |= {
        "method": name,
        "threads": own_cores() if name == "auto" and forks.EXIST else 1,
        "preprocess": name in (None, "auto"),
    }
    if given.solver_cmd:
        imported("backends.outside.command").words(given.solver_cmd)
        defaults.pop("solver", None)
    return replace(given, **{key: value for key, value in defaults.items() if getattr(given, key) is None})


def _method(name: str, problem: type[Problem], options: Options) -> Method:
    if name not in METHODS:
        raise unknown("method", name, METHODS)
    method = METHODS[name]
    if problem.goal not in method.goals:
        fitting = [other for other in METHODS if problem.goal in METHODS[other].goals]
        raise UsageError(f"--method {name} does not solve {problem.name}: use {', '.join(fitting)}")
    if options.side_constraint and not method.constrained:
        raise UsageError(f"--method {name} does not take {options.side_constraint}: use auto, or an --encoding")
    if method.defaults:
        fixed = ["encoding"] if options.encoding != method.defaults["encoding"] else []
    else:
        fixed = [key for key in _RECIPE if key != "search" or options.search not in method.searches]
    for key in options.changed():
        if key in fixed:
            advice = f"use {' or '.join(method.searches)}" if key == "search" and method.searches else "leave one out"
            raise UsageError(f"--method {name} does not take this {flag(key)}: {advice}")
    return method


def _with_recipe(problem: type[Problem], options: Options) -> Options:
    goal = problem.goal
    if not options.encoding:
        options = replace(options, encoding="ecc" if "ecc" in options.changed() else problem.encoding_to_solve)
    if not options.solver_cmd and not options.solver:
        optimizing = encoding_of(goal, options).objective and options.k is None and not options.sum
        native = options.search == "native" or (options.search is None and goal is not Goal.COLORING and optimizing)
        options = replace(options, solver="rc2" if native else "cadical")
    recipe = recipe_of(goal, options)
    recipe.backend.require()
    if options.solver_cmd and not options.solver_format:
        return options  # the search depends on what the solver turns out to read
    return replace(options, search=recipe.search)


def _check_view(problem: type[Problem], options: Options) -> None:
    if options.side_constraint and options.encoding is not None:
        encoding = encoding_of(problem.goal, options)
        if encoding.without_view:
            others = [e.name for e in imported("encodings.table").ENCODINGS if e.takes_constraints(problem.goal)]
            refusal = f"the {encoding.name} encoding does not take {options.side_constraint}"
            raise UsageError(f"{refusal}, since {encoding.without_view}: use {', '.join(others)}")


def _check_encoding_options(problem: type[Problem], options: Options) -> None:
    if options.encoding_option and (options.encoding is None or encoding_of(problem.goal, options).built_in):
        raise only_for_users_encodings(options.encoding_option)


def only_for_users_encodings(keywords: tuple[tuple[str, Any], ...]) -> UsageError:
    return UsageError(f"unknown --encoding-option {keywords[0][0]!r}: only an encoding of your own takes any")


def _check_solver_options(options: Options) -> None:
    if not options.solver_option:
        return
    from graphenc.backends.backend import WITH_OPTIONS
    from graphenc.backends.option_values import NoSolverOptions

    if options.solver_cmd:
        raise NoSolverOptions("--solver-cmd takes no --solver-option: write the solver's flags into the command")
    if not options.solver:
        advice = f"{WITH_OPTIONS}, and no such --method"
        raise NoSolverOptions(f"--method {options.method} takes no --solver-option: {advice}")
    backend_of(options).own_options(options)


def _check_proof(problem: type[Problem], options: Options) -> None:
    if options.proof is None:
        if given := [name for name in ("proof_format", "proof_limit", "verify") if getattr(options, name)]:
            raise UsageError(f"{flag(given[0])} needs --proof")
    elif options.proof in ("", "-"):
        raise UsageError("--proof takes the name of a folder")
    elif options.constraints is not None or problem.goal is Goal.PALETTE:
        refused = problem.name if problem.goal is Goal.PALETTE else "--constraints"
        raise UsageError(f"{refused} has no certificate: leave out --proof")
    elif options.proof_format == "drat" and problem.goal is not Goal.COLORING:
        raise UsageError("--proof-format drat is for coloring: use veripb3 or veripb1")
    elif options.proof_format == "drat" and options.side_constraint:
        raise UsageError(f"--proof-format drat can't count, as {options.side_constraint} needs: use veripb3 or veripb1")


def encoding_of(goal: Goal, options: Options) -> "Encoding":
    from graphenc.encodings.table import find_encoding  # `auto` mostly needs none of them

    return find_encoding(options.encoding, goal, options.encoding_option)


def backend_of(options: Options) -> "Backend":
    """An outside solver whose format is not yet known is taken to read the richer of the two that it may."""
    if options.solver_cmd:
        return imported("backends.outside").outside_backend(options.solver_cmd, options.solver_format or "wcnf")
    return imported("backends.table").find_backend(options.solver)


def recipe_of(goal: Goal, options: Options) -> "Recipe":
    from graphenc.drivers.searches import Recipe

    encoding = encoding_of(goal, options)
    backend = backend_of(options)
    search = options.search or ("native" if backend.optimizes and encoding.objective else "sat-unsat")
    if search == "native" and not encoding.objective:
        raise UsageError(f"{encoding.name} has no objective, so --search native can't work: use --search sat-unsat")
    if search == "native" and not backend.optimizes:
        raise UsageError(f"{backend.name} has no optimizer: use --search sat-unsat, or --solver rc2 or cpsat")
    return Recipe(encoding, backend, search, options)
