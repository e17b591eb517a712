"""From options to what will run. All that can be refused without the graph is refused here."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from graphenc.drivers.methods.table import METHODS, Method
from graphenc.errors import UsageError, unknown
from graphenc.kernels.compiling import usable_cores
from graphenc.options import VERTICES, Options, declared, flag
from graphenc.problems.fixing import check_fixing
from graphenc.problems.instance import Goal
from graphenc.problems.table import find_problem

if TYPE_CHECKING:
    from graphenc.drivers.searches import Recipe

_RECIPE: tuple[str, ...] = (
    "encoding",
    "solver",
    "solver_cmd",
    "solver_format",
    "search",
    "amo",
    "sum",
    "symmetry",
    "incremental",
)
_RECIPE += ("ecc",)


def settled(problem: str, options: Options) -> Options:
    """The options with each default filled in."""
    options = _filled(problem, options)
    _check_solver_options(options)
    _check_proof(problem, options)
    return options


def _check_solver_options(options: Options) -> None:
    if not options.solver_option:
        return
    from graphenc.backends.backend import WITH_OPTIONS
    from graphenc.backends.option_values import NoSolverOptions
    from graphenc.backends.table import find_backend

    if options.solver_cmd:
        raise NoSolverOptions("--solver-cmd takes no --solver-option: write the solver's flags into the command")
    if not options.solver:
        raise NoSolverOptions(
            f"--method {options.method} takes no --solver-option: {WITH_OPTIONS}, and no such --method"
        )
    find_backend(options.solver).own_options(options)


def _check_proof(problem: str, options: Options) -> None:
    if options.proof is None:
        for name in (name for name in ("proof_format", "proof_limit", "verify") if getattr(options, name)):
            raise UsageError(f"{flag(name)} needs --proof")
    elif options.proof in ("", "-"):
        raise UsageError("--proof takes the name of a folder")
    elif options.proof_format == "drat" and find_problem(problem).goal is not Goal.COLORING:
        raise UsageError("--proof-format drat is for coloring: use veripb3 or veripb1")
    elif options.precolor is not None:
        raise UsageError("--precolor has no certificate: leave out --proof")


def _filled(problem: str, options: Options) -> Options:
    goal, given = find_problem(problem).goal, options.changed()
    check_fixing(find_problem(problem), options)
    named = given.keys() & _RECIPE
    name = options.method or (None if named else "auto")
    if options.solver and options.solver_cmd:
        raise UsageError("give --solver or --solver-cmd, not both")
    if options.solver_format and not options.solver_cmd:
        raise UsageError("--solver-format needs --solver-cmd")
    defaults = {} if name is None else _method(name, problem, options).defaults
    for option in declared("method"):
        if option.name in given and name not in option.methods:
            raise UsageError(f"{option.flag} is a switch of --method {' and '.join(option.methods)}")
    defaults = {
        **defaults,
        "method": name,
        "threads": usable_cores() if name == "auto" else 1,
        "preprocess": name in (None, "auto"),
    }
    if options.solver_cmd:
        from graphenc.backends.outside import solving as outside

        outside.words(options.solver_cmd)
        defaults.pop("solver", None)
    options = replace(options, **{key: value for key, value in defaults.items() if getattr(options, key) is None})
    if name is not None and not METHODS[name].defaults:
        return options
    options = replace(
        options, encoding=options.encoding or ("ecc" if "ecc" in given else find_problem(problem).encoding_to_solve)
    )
    if options.solver_cmd and not options.solver_format:
        recipe_of(goal, replace(options, solver_format="wcnf"))
        return options  # the search depends on what the solver turns out to read
    if not options.solver_cmd and not options.solver:
        from graphenc.encodings.table import find_encoding

        optimizing = find_encoding(options.encoding, goal).objective and options.k is None and not options.sum
        native = options.search == "native" or (options.search is None and goal is not Goal.COLORING and optimizing)
        options = replace(options, solver="rc2" if native else "cadical")
    return replace(options, search=recipe_of(goal, options).search)


def _method(name: str, problem: str, options: Options) -> Method:
    if name not in METHODS:
        raise unknown("method", name, METHODS)
    method = METHODS[name]
    if find_problem(problem).goal not in method.goals:
        fitting = [other for other, m in METHODS.items() if find_problem(problem).goal in m.goals]
        raise UsageError(f"--method {name} does not solve {problem}: use {', '.join(fitting)}")
    if method.defaults:
        fixed = ["encoding"] if options.encoding != method.defaults["encoding"] else []
    else:
        fixed = [key for key in _RECIPE if key != "search" or options.search not in method.searches]
    for key in options.changed():
        if key in fixed:
            advice = f"use {' or '.join(method.searches)}" if key == "search" and method.searches else "leave one out"
            raise UsageError(f"--method {name} does not take this {flag(key)}: {advice}")
    return method


def recipe_of(goal: Goal, options: Options) -> "Recipe":
    from graphenc.backends.outside import outside_backend
    from graphenc.backends.table import find_backend
    from graphenc.drivers.searches import Recipe
    from graphenc.encodings.table import find_encoding

    encoding = find_encoding(options.encoding, goal)
    backend = find_backend(options.solver) if options.solver else outside_backend(options.solver_format or "cnf")
    search = options.search or ("native" if backend.optimizes and encoding.objective else "sat-unsat")
    if search == "native" and not encoding.objective:
        raise UsageError(f"{encoding.name} has no objective, so --search native can't work: use --search sat-unsat")
    if search == "native" and not backend.optimizes:
        raise UsageError(f"{backend.name} has no optimizer: use --search sat-unsat, or --solver rc2 or cpsat")
    return Recipe(encoding, backend, search, options)


def load_solver(problem: str, options: Options) -> None:
    """Import the encoding and the solver of these settled options, if they name any."""
    if options.encoding is not None:
        recipe = recipe_of(find_problem(problem).goal, replace(options, solver_format=options.solver_format or "wcnf"))
        recipe.backend.load()
        _check_solver_options(options)


def described(problem: str, options: Options) -> dict[str, Any]:
    """The options of this kind of run, as plain data. Stored sweeps know their runs by it, so it must not change."""
    recipe, solving = options.encoding is not None, options.threads is not None
    shown: dict[str, Any] = {}
    for option in declared():
        value = getattr(options, option.name)
        unused = (
            (option.methods and options.method not in option.methods)
            or (option.name == "symmetry" and not (recipe and find_problem(problem).goal is Goal.COLORING))
            or (option.name == "ecc" and options.encoding != "ecc" and value == option.default)
            or (option.name in ("shuffle", "renumber") and not value)
            or (option.name == "incremental" and not (recipe and solving))
        )
        if option.name == "solver_option" and value is not None:
            shown[option.name] = dict(value)
        elif option.kind is VERTICES and isinstance(value, list):
            shown[option.name] = [label if isinstance(label, str | int) else str(label) for label in value]
        elif value is not None and not unused:
            plain = option.name in ("k", "threshold") or isinstance(value, str | int | float)
            shown[option.name] = value if plain else _name(value)
    return shown


def _name(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return getattr(value, "__name__", None) or f"<{type(value).__name__}>"
