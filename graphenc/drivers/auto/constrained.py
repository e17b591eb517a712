"""`auto` under side constraints, or on a palette: one race on the whole graph. docs/auto.md has this policy too."""

from graphenc.drivers.auto.policy import Rule
from graphenc.drivers.auto.portfolio import entered, race
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.techniques.constrained import (
    CONSTRAINED_RC2,
    CPSAT,
    FIRST_COLORS,
    LIMITED_ENGINE,
    LIMITED_SEARCH,
    WITHOUT_CONSTRAINTS,
    Whole,
)
from graphenc.options import Options
from graphenc.preprocess.constrained import prove_at_sight
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal

WIDE_GAP = 1.5
"""The bound over the best set. Above it, an LP is too weak to be worth its time."""

CONSTRAINED_POLICY = [
    Rule(
        when="the greedy solution of the plain problem keeps the constraints",
        fits=lambda part: part.goal is not Goal.PALETTE and part.relaxed.keeps_the_constraints,
        shares={WITHOUT_CONSTRAINTS: 12, LIMITED_SEARCH: 1, LIMITED_ENGINE: 1, CONSTRAINED_RC2: 0.2, CPSAT: 0.2},
        why="so may its best one",
    ),
    Rule(
        when="with a function of the user's",
        fits=lambda part: part.has_own,
        shares={
            WITHOUT_CONSTRAINTS: 1,
            LIMITED_SEARCH: 0.5,
            LIMITED_ENGINE: 1,
            CONSTRAINED_RC2: 1,
            CPSAT: 3,
            FIRST_COLORS: 3,
        },
        why="only the solvers know its rows",
    ),
    Rule(
        when=f"a set that the engine can hold, with a gap above {WIDE_GAP}",
        fits=lambda part: part.suits_the_engine and part.gap > WIDE_GAP,
        shares={LIMITED_SEARCH: 1, LIMITED_ENGINE: 6, WITHOUT_CONSTRAINTS: 2, CONSTRAINED_RC2: 0.1, CPSAT: 0.3},
        why="like a random graph: only search helps",
    ),
    Rule(
        when="any other set",
        fits=lambda part: not part.goal.has_colors,
        shares={LIMITED_SEARCH: 1, LIMITED_ENGINE: 1, WITHOUT_CONSTRAINTS: 2, CONSTRAINED_RC2: 0.2, CPSAT: 5},
        why="the LP is close",
    ),
    Rule(
        when="a coloring with limits",
        fits=lambda part: bool(part.instance.limits),
        shares={WITHOUT_CONSTRAINTS: 1, LIMITED_SEARCH: 3, CONSTRAINED_RC2: 1, CPSAT: 1},
        why="a sum or a clique is mostly the bound",
    ),
    Rule(
        when="with a given number of colors",
        fits=lambda part: part.goal is Goal.PALETTE,
        shares={LIMITED_SEARCH: 2, CONSTRAINED_RC2: 3, CPSAT: 0.3},
        why="few moves or conflicts are few cores",
    ),
    Rule(
        when="with allowed colors",
        fits=lambda part: True,
        shares={WITHOUT_CONSTRAINTS: 1, LIMITED_SEARCH: 1, CONSTRAINED_RC2: 1, CPSAT: 1},
        why="no technique is clearly the best",
    ),
]
"""The first rule that fits applies."""


def solve(bounds: Bounds, options: Options) -> None:
    prove_at_sight(bounds, options.seed)
    if not bounds.done:
        part = Whole(Shared(bounds), options)
        rule = next(rule for rule in CONSTRAINED_POLICY if rule.fits(part))
        race(part.bounds, entered(part, rule.shares, options.threads or 1, {}), options.threads or 1)
