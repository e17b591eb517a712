"""The reasons for which an option has no effect on a run. `Plan` asks for them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from graphenc.drivers.defaults import encoding_of, recipe_of
from graphenc.drivers.methods.table import METHODS
from graphenc.options import Options, flag
from graphenc.problems.instance import Goal

Reasons = Iterator[tuple[str, str]]
"""Options, each with a reason. They need not be set."""

_NEEDS = {
    "failed_literals": ("unit_propagation", False),
    "splitting": ("unit_propagation", False),
    "top_k": ("unit_propagation", False),
    "root_mycielski": ("mycielski", "never"),
    "aware_propagation": ("learning", False),
    "branching": ("learning", False),  # activities come from the analysis of conflicts
}
"""A method's switch does nothing while the other has this value."""


def when_writing(goal: Goal, options: Options, keeper: str | None) -> Reasons:
    """`keeper` names the format if it takes constraints as they are."""
    yield from _of_any_run(goal, options)
    yield from _of_the_formula(goal, options, options.k is not None, keeper)
    if options.preprocess and _is_constrained(goal, options):
        yield "preprocess", "no reduction is sound under side constraints, or with a given number of colors"


def when_solving(goal: Goal, options: Options) -> Reasons:
    yield from _of_any_run(goal, options)
    if options.method == "auto" and not options.preprocess and _is_constrained(goal, options):
        yield "preprocess", "auto reduces nothing under side constraints, or with a given number of colors"
    if options.encoding is not None:
        yield from _of_the_recipe(goal, options)
    else:
        yield "shuffle", f"{options.method} is given no formula: name an --encoding, or use --renumber"
        if options.method != "auto":
            yield "threads", f"{options.method} runs on one thread"
    for name, (other, value) in _NEEDS.items():
        if getattr(options, other) == value:
            yield name, f"{flag(other)} is {value or 'off'}"


def _is_constrained(goal: Goal, options: Options) -> bool:
    return goal is Goal.PALETTE or options.side_constraint is not None


def _of_any_run(goal: Goal, options: Options) -> Reasons:
    if goal.has_colors:
        yield "weights", "a coloring has no weights"
    else:
        yield "symmetry", "it is for colorings"
    if options.k is not None:
        yield "search", "with -k there is one question"
        yield "gap", "with -k there is one question"
    if not _is_random(goal, options):
        yield "seed", f"{options.method or 'this formula'} makes no random choice"


def _is_random(goal: Goal, options: Options) -> bool:
    if options.preprocess or options.renumber or options.solver or (options.method and METHODS[options.method].seeded):
        return True
    if options.encoding is None:
        return False
    encoding = encoding_of(goal, options)
    return options.shuffle or encoding.takes("seed") or (encoding.takes("symmetry") and options.symmetry != "none")


def _of_the_formula(goal: Goal, options: Options, bounded: bool, keeper: str | None) -> Reasons:
    """It is `bounded` if its objective becomes a constraint."""
    encoding = encoding_of(goal, options)
    plain = not _is_constrained(goal, options)
    if keeper:
        yield "amo", f"{keeper} takes at-most-one as it is"
        yield "sum", f"{keeper} takes sums as they are"
    if plain and not encoding.at_most_ones:
        yield "amo", f"the {encoding.name} encoding has no at-most-one"
    if plain and (encoding.sums == "never" or (encoding.sums == "bounds" and not bounded)):
        yield "sum", f"this {encoding.name} formula has no sum"
    if not encoding.takes("ecc_cover"):
        yield "ecc", "it is for --encoding ecc"
    if not encoding.takes("symmetry"):
        yield "symmetry", f"the {encoding.name} encoding takes no symmetry breaking"


def _of_the_recipe(goal: Goal, options: Options) -> Reasons:
    recipe = recipe_of(goal, options)
    encoding, backend = recipe.encoding, recipe.backend
    bounded = options.k is not None or options.search != "native"
    yield from _of_the_formula(goal, options, bounded, backend.name if backend.keeps != "clauses" else None)
    if not backend.threads:
        yield "threads", f"{backend.name} is not given threads"
    if not backend.assumptions:
        yield "incremental", f"{backend.name} starts anew for each bound anyway"
    anew = encoding.sized or (goal is Goal.COLORING and (options.k is not None or not encoding.objective))
    if options.search == "native" or anew:
        yield "incremental", "each solver is asked once"


def unnamed_value(name: str, goal: Goal, options: Options) -> Any:
    """What the option is when nobody names it."""
    if name == "threads":
        return 1
    if name == "preprocess":
        return options.method == "auto"
    if name == "search" and options.method:
        return METHODS[options.method].defaults.get("search")
    if name == "search" and options.search and (options.solver or options.solver_format):
        return recipe_of(goal, replace(options, search=None)).search
    return getattr(Options(), name)
