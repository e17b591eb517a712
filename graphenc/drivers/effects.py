"""Which options have no effect on a run. They get a warning, are not recorded, and don't multiply a sweep's runs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from graphenc.drivers.methods.table import METHODS
from graphenc.drivers.plan import described, recipe_of
from graphenc.options import Options, flag
from graphenc.problems.instance import Goal
from graphenc.problems.table import find_problem

if TYPE_CHECKING:
    from graphenc.drivers.searches import Recipe
    from graphenc.encodings.table import Encoding

Reasons = Iterator[tuple[str, str]]

_NEEDS = {
    "failed_literals": ("unit_propagation", False),
    "splitting": ("unit_propagation", False),
    "top_k": ("unit_propagation", False),
    "root_mycielski": ("mycielski", "never"),
    "aware_propagation": ("learning", False),
    "branching": ("learning", False),  # activities come from the analysis of conflicts
}
"""A method's switch does nothing while the other has this value."""


def _encoding(options: Options, goal: Goal) -> "Encoding":
    from graphenc.encodings.table import find_encoding  # `auto` mostly needs none of them

    return find_encoding(options.encoding, goal)


def _of_the_formula(encoding: "Encoding", options: Options, keeper: str | None) -> Reasons:
    """`keeper` names the solver or format if it takes constraints as they are."""
    bounded = options.k is not None or (options.threads is not None and options.search != "native")
    if keeper:
        yield "amo", f"{keeper} takes at-most-one as it is"
        yield "sum", f"{keeper} takes sums as they are"
    if not encoding.at_most_ones:
        yield "amo", f"the {encoding.name} encoding has no at-most-one"
    if encoding.sums == "never" or (encoding.sums == "bounds" and not bounded):
        yield "sum", f"this {encoding.name} formula has no sum"
    if not encoding.takes("ecc_cover"):
        yield "ecc", "it is for --encoding ecc"
    if not encoding.takes("symmetry"):
        yield "symmetry", f"the {encoding.name} encoding takes no symmetry breaking"


def _recipe(goal: Goal, options: Options) -> "Recipe":
    return recipe_of(goal, replace(options, solver_format=options.solver_format or "wcnf"))


def _of_the_solver(goal: Goal, options: Options, encoding: "Encoding") -> Reasons:
    backend = _recipe(goal, options).backend
    yield from _of_the_formula(encoding, options, backend.name if backend.keeps != "clauses" else None)
    if not backend.threads:
        yield "threads", f"{backend.name} is not given threads"
    if not backend.assumptions:
        yield "incremental", f"{backend.name} starts anew for each bound anyway"
    anew = encoding.sized or (goal is Goal.COLORING and (options.k is not None or not encoding.objective))
    if options.search == "native" or anew:
        yield "incremental", "each solver is asked once"


def _reasons(goal: Goal, options: Options, keeper: str | None) -> Reasons:
    method = METHODS[options.method] if options.method else None
    random = bool(options.preprocess or options.renumber or options.solver or (method and method.seeded))
    if goal is Goal.COLORING:
        yield "weights", "a coloring has no weights"
    else:
        yield "symmetry", "it is for colorings"
    if options.k is not None:
        yield "search", "with -k there is one question"
    if options.encoding is not None:
        encoding = _encoding(options, goal)
        random |= (
            options.shuffle or encoding.takes("seed") or (encoding.takes("symmetry") and options.symmetry != "none")
        )
        solving = options.threads is not None
        yield from _of_the_solver(goal, options, encoding) if solving else _of_the_formula(encoding, options, keeper)
    else:
        yield "shuffle", f"{options.method} is given no formula: name an --encoding, or use --renumber"
        if options.method != "auto":
            yield "threads", f"{options.method} runs on one thread"
    if not random:
        yield "seed", f"{options.method or 'this formula'} makes no random choice"
    for name, (other, value) in _NEEDS.items():
        if getattr(options, other) == value:
            yield name, f"{flag(other)} is {value or 'off'}"


def _neutral(name: str, goal: Goal, options: Options) -> Any:
    """What the option is when nobody names it."""
    if name == "threads":
        return 1
    if name == "search" and options.method:
        return METHODS[options.method].defaults.get("search")
    if name == "search" and options.search and (options.solver or options.solver_format):
        return recipe_of(goal, replace(options, search=None)).search
    return getattr(Options(), name)


def idle(problem: str, options: Options, keeper: str | None = None) -> dict[str, str]:
    """The settled options that are set and have no effect, each with the reason."""
    goal, changed, found = find_problem(problem).goal, options.changed(), dict[str, str]()
    for name, reason in _reasons(goal, options, keeper):
        if name in changed and (name == "weights" or changed[name] != _neutral(name, goal, options)):
            found.setdefault(name, reason)
    return found


def complaints(given: Options, reasons: dict[str, str]) -> list[str]:
    """For the idle options that the user set, and not a method."""
    changed = given.changed()
    spelled = {name: flag(f"no_{name}" if value is False else name) for name, value in changed.items()}
    return [f"{spelled[name]} has no effect: {reason}" for name, reason in reasons.items() if name in changed]


def without_idle(problem: str, options: Options, keeper: str | None = None) -> Options:
    """The same run. Two runs that differ only in idle options come out equal."""
    return replace(
        options,
        **{name: _neutral(name, find_problem(problem).goal, options) for name in idle(problem, options, keeper)},
    )


def applied(problem: str, options: Options, keeper: str | None = None) -> dict[str, Any]:
    """The options that shaped the run, as plain data. Given back as keywords, they repeat it."""
    dropped = set(idle(problem, options, keeper))
    if options.encoding is not None and not _encoding(options, find_problem(problem).goal).takes("symmetry"):
        dropped.add("symmetry")
    if options.encoding is not None and options.threads is not None and _restarts(find_problem(problem).goal, options):
        dropped.add("incremental")
    return {name: value for name, value in described(problem, options).items() if name not in dropped}


def _restarts(goal: Goal, options: Options) -> bool:
    """Whether each of a search's decisions gets a new solver, though --incremental is on."""
    series = options.incremental and options.k is None and options.search != "native"
    return series and not _recipe(goal, options).keeps_its_solver(goal)
