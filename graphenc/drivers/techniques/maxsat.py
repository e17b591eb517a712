"""Core-guided MaxSAT, by RC2. It can't be paused, so each turn starts it anew with more effort."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from graphenc import pauses
from graphenc.backends.stopping import Stopped
from graphenc.deferring import imported
from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.formula_costs import CLAUSE_WORK, room_for
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.slices import Slices
from graphenc.problems.instance import SETS
from graphenc.problems.witnesses import BySolver

if TYPE_CHECKING:
    from graphenc.drivers.searches import Recipe

FIRST_EFFORT, _GROWTH = 1_500_000_000, 4
"""Its first turn, and the factor to its next. The turns that it loses then cost a third of its last."""
_WAIT_PER_PAIR = 30_000
"""Work for each pair of vertices. It caps the wait for its turn, since a tiny graph is soon done."""


def turns(part: Component, clauses: int, make_recipe: Callable[[Component], "Recipe"], advance: float = 0.25) -> Slices:
    """Of an optimizer that takes an effort, on about so many clauses. `advance` is the part paid ahead."""
    bounds = part.bounds
    effort = FIRST_EFFORT
    recipe = None
    while not bounds.done and (yield from room_for(clauses, part)):
        yield CLAUSE_WORK * clauses + min(int(advance * effort), _WAIT_PER_PAIR * part.graph.order**2)
        allowance.need_process()
        recipe = recipe or make_recipe(part)
        with contextlib.suppress(Stopped):
            imported("drivers.searches").optimize(bounds, recipe, effort)
            continue  # the bounds have met, or the next formula needs more colors
        yield effort * 5 // 4
        effort *= _GROWTH


def _recipe(part: Component) -> "Recipe":
    with pauses.loading("graphenc.drivers.searches"):
        from graphenc.drivers.searches import Recipe
        from graphenc.encodings.table import find_encoding
    with pauses.loading("graphenc.backends.rc2"):
        from graphenc.backends import rc2

    encoding = find_encoding("partition", part.goal)
    on_its_classes = replace(encoding, function=partial(encoding.function, classes=part.classes))
    return Recipe(on_its_classes, rc2.RC2, "native", replace(part.options, threads=1))


RC2 = Technique(
    "RC2",
    "RC2 on the `partition` encoding",
    SETS,
    start=lambda part: turns(part, part.bounds.instance.conflict_count, _recipe),
    witnesses=(BySolver,),
    certified_by="its cores, found again with each step logged",
)
