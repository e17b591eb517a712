"""The techniques for an instance with side constraints, or with a palette. No other may be given one."""

import contextlib
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from graphenc.backends.stopping import Stopped
from graphenc.deferring import imported
from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.policy import rule_for
from graphenc.drivers.auto.portfolio import entered, take_turns
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.techniques.maxsat import FIRST_EFFORT, turns
from graphenc.drivers.techniques.recipes import recipe
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines import limited_sets
from graphenc.engines.slices import SLICE, Slices
from graphenc.errors import UsageError
from graphenc.heuristics.limited_searches import briefly, first_cooling, limited_search
from graphenc.options import Options
from graphenc.preprocess.constrained import InRelaxation, Relaxed
from graphenc.preprocess.pipeline import reduce, sparser_side
from graphenc.preprocess.sums import Charges, prove_by_multipliers
from graphenc.problems.bounds import Bounds
from graphenc.problems.constraints.instances import Constrained, ConstrainedColoring, ConstrainedSet
from graphenc.problems.constraints.own import Own
from graphenc.problems.instance import COLORING, COLORS, SETS, Goal
from graphenc.problems.witnesses import BySearch, BySolver

if TYPE_CHECKING:
    from graphenc.drivers.searches import Recipe

_PROBE = 300_000_000
"""The most work of local search before the multipliers, which aim at the best set."""
_LOADING = 50_000_000
"""Work before CP-SAT's first turn, since an easy instance is done sooner than that is imported."""
_FEW_CORES, _SELDOM = 10, 0.2
_FULL_LP = (
    ("add_lp_constraints_lazily", False),
    ("cp_model_presolve", False),
    ("linearization_level", 2),
    ("merge_at_most_one_work_limit", 0),
)
"""For a set. Its cliques are maximal, so the presolve would only look for them again."""


class Whole(Component):
    """A constrained instance, which is never taken apart."""

    def __init__(self, bounds: Shared, options: Options) -> None:
        super().__init__(bounds, options)
        self.instance = Constrained.of(bounds)
        self.has_own = any(isinstance(each, Own) for each in self.instance.constraints)
        self.search = limited_search(bounds, options.seed)

    @cached_property
    def relaxed(self) -> Relaxed:
        return Relaxed(self.bounds)

    @cached_property
    def charges(self) -> Charges | None:
        """For a set. They give a bound, too."""
        briefly(self.search, min(_PROBE, first_cooling(self.bounds)))
        return None if self.bounds.done else prove_by_multipliers(self.bounds)

    @cached_property
    def suits_the_engine(self) -> bool:
        """It can't heed a user's own constraint."""
        return isinstance(self.instance, ConstrainedSet) and not self.has_own and limited_sets.fits(self.instance)

    @property
    def gap(self) -> float:
        """That bound over the weight of the best set."""
        return 1 if self.charges is None or not self.bounds.upper else self.bounds.lower / self.bounds.upper


def _without_constraints(part: Whole) -> Slices:
    relaxed = part.relaxed
    if not relaxed.may_help or relaxed.problem.settle_by_theorems(relaxed):
        return
    reduced = reduce(relaxed, part.options.seed)
    yield SLICE
    if not relaxed.may_help or reduced.done:
        return
    plain = Component(Shared(sparser_side(reduced)), part.options)
    rule = rule_for(plain)
    contenders = entered(plain, rule.shares, 1, {})
    while contenders and relaxed.may_help and not plain.bounds.done:
        yield take_turns(plain.bounds, contenders, 1)


def _engine(part: Whole) -> Slices:
    if part.charges is not None and part.suits_the_engine:
        yield from limited_sets.limited_sets(part.bounds, part.charges)


def _on_rc2(part: Component) -> "Recipe":
    return recipe("rc2", "direct" if part.goal.has_colors else "partition", part)


def _on_cpsat(part: Component) -> "Recipe":
    return recipe("cpsat", "ecc", part, ecc="maximal", solver_option=None if part.goal.has_colors else _FULL_LP)


def _for_cores(part: Component) -> float:
    """On a palette, each core raises the bound by one, and they soon grow hard."""
    upper = part.bounds.upper
    far = part.goal is Goal.PALETTE and (upper is None or upper > 2 * part.bounds.lower + _FEW_CORES)
    return _SELDOM if far else 1


def _solver(part: Whole, make_recipe: Callable[[Component], "Recipe"], wait: int, advance: float) -> Slices:
    yield wait
    if part.goal.has_colors:
        colors = 2 * part.bounds.lower if part.bounds.upper is None else part.bounds.wanted
        clauses = (part.graph.size + 3 * part.graph.order) * ConstrainedColoring.of(part.bounds).width(colors)
    else:
        clauses = part.instance.conflict_count
    with contextlib.suppress(UsageError):  # it can't hold the numbers, or memory can't hold the formula
        yield from turns(part, clauses, make_recipe, advance)


class _Narrowed(Bounds):
    """With only the first colors of the palette. Its solutions count, and its bounds don't."""

    def __init__(self, parent: Bounds, width: int) -> None:
        super().__init__(ConstrainedColoring.of(parent).within(width), parent.target, parent.journal)
        self.parent = parent
        self.prove(parent.lower, parent.proved_by)

    def _improved(self, solution: bool) -> None:
        if solution and self.best is not None:
            self.parent.offer(self.best, self.found_by)


def _first_colors(part: Whole) -> Slices:
    yield _LOADING
    width = 2 * part.bounds.lower
    effort = FIRST_EFFORT
    while width < ConstrainedColoring.of(part.bounds).named and not part.bounds.done:
        allowance.need_process()
        narrowed = _Narrowed(part.bounds, width)
        with contextlib.suppress(Stopped, UsageError):
            if not narrowed.done:
                imported("drivers.searches").optimize(narrowed, _on_cpsat(part), effort)
        yield effort
        effort *= 2
        width *= 2 if narrowed.done else 1


LIMITED_SEARCH = Technique(
    "limited search",
    "local search that keeps to limits and allowed colors",
    SETS + COLORS,
    lambda part: part.search,
    constrained=True,
)

WITHOUT_CONSTRAINTS = Technique(
    "plain problem",
    "the reductions and the policy on the problem without its constraints, while that may raise the bound",
    SETS + COLORING,
    _without_constraints,
    witnesses=(InRelaxation,),
    certified_by="the plain problem's proof",
    constrained=True,
    has_kernels=False,
)

LIMITED_ENGINE = Technique(
    "limited engine",
    "prices on the limits, which give a bound, and then branch and bound with them",
    SETS,
    _engine,
    witnesses=(BySearch,),
    certified_by="one sum with the prices, or a search like it",
    constrained=True,
)

CONSTRAINED_RC2 = Technique(
    "RC2 with constraints",
    "RC2 on `partition` or `direct`",
    SETS + COLORS,
    lambda part: _solver(part, _on_rc2, wait=0, advance=0.05),
    favor=_for_cores,
    witnesses=(BySolver,),
    constrained=True,
    has_kernels=False,
)

CPSAT = Technique(
    "CP-SAT",
    "CP-SAT on `ecc` with maximal cliques",
    SETS + COLORS,
    lambda part: _solver(part, _on_cpsat, _LOADING, advance=0),
    witnesses=(BySolver,),
    constrained=True,
    has_kernels=False,
)

FIRST_COLORS = Technique(
    "first colors",
    "CP-SAT with only the first few colors, where a function of the user's tells all the colors apart",
    COLORING,
    _first_colors,
    suits=lambda part: part.has_own,
    constrained=True,
    has_kernels=False,
)
