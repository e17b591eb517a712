"""A solver's own optimizer on an encoding. It can't be paused, so each turn starts it anew with more effort."""

import contextlib
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from graphenc import pauses
from graphenc.backends.interface import Stopped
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

_FIRST_EFFORT, _GROWTH = 1_500_000_000, 4
"""Its first turn, and the factor to its next. The turns that it loses then cost a third of its last."""
_WAIT_PER_PAIR = 30_000
"""Work for each pair of vertices. It caps the wait for its turn, since a tiny graph is soon done."""


def _optimizer(part: Component, encoding: str, solver: str) -> Slices:
    """It pays a part of each turn in advance."""
    bounds = part.bounds
    clauses = bounds.instance.conflict_count
    effort = _FIRST_EFFORT
    recipe = None
    while not bounds.done and (yield from room_for(clauses, part)):
        yield CLAUSE_WORK * clauses + min(effort // 4, _WAIT_PER_PAIR * part.graph.order**2)
        allowance.need_process()
        recipe = recipe or _recipe(part, encoding, solver)
        with contextlib.suppress(Stopped):
            imported("drivers.searches").optimize(bounds, recipe, effort)
        yield effort * 5 // 4
        effort *= _GROWTH


def _recipe(part: Component, encoding: str, solver: str) -> "Recipe":
    with pauses.paused(pauses.LOAD):
        from graphenc.backends.table import find_backend
        from graphenc.drivers.searches import Recipe
        from graphenc.encodings.table import find_encoding

        backend = find_backend(solver)
    chosen = find_encoding(encoding, part.goal)
    if chosen.takes("classes"):
        chosen = replace(chosen, function=partial(chosen.function, classes=part.classes))
    return Recipe(chosen, backend, "native", replace(part.options, threads=1))


RC2 = Technique(
    "RC2",
    "RC2 on the `partition` encoding",
    SETS,
    start=lambda part: _optimizer(part, "partition", "rc2"),
    witnesses=(BySolver,),
)

CPSAT = Technique(
    "CP-SAT",
    "CP-SAT on the `ecc` encoding, with weights below 2^62",
    SETS,
    start=lambda part: _optimizer(part, "ecc", "cpsat"),
    suits=lambda part: not part.huge_weights,
    witnesses=(BySolver,),
    has_kernels=False,  # but those of its encoding, which is rehearsed by itself
)
