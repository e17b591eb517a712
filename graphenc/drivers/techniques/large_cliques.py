"""CP-SAT on a few large cliques that cover all conflicts.

Where conflicts come from shared resources, each resource is such a clique, and the LP with a row for each is close to
the optimum. A partition into cliques can't see that, since a vertex uses several resources.
"""

import contextlib
from typing import TYPE_CHECKING

from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.maxsat import turns
from graphenc.drivers.techniques.recipes import recipe
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.slices import Slices
from graphenc.errors import UsageError
from graphenc.heuristics.large_cover import in_batches
from graphenc.problems.instance import SETS
from graphenc.problems.witnesses import BySolver

if TYPE_CHECKING:
    from graphenc.drivers.searches import Recipe

_CLIQUES_PER_VERTEX, _CONFLICTS_PER_MEMBER = 8, 2.5
"""The most, and the least, as means. A random graph's cover has several times the members, or small cliques."""
_COVER_WORK, _MOST_COVER_WORK = 400, 300_000_000
"""For each conflict, and in all. A small cover takes less, so a graph that has none loses no more than this."""
_WAIT = 1_500_000_000
"""Work before its first turn. At their shares, the others then have about as long as importing CP-SAT would take."""
_WITH_CUTS = (("linearization_level", 2), ("max_cut_rounds_at_level_zero", 20))
"""The first puts the cliques into its LP. That has few rows, so more rounds of cuts are cheaper than branching."""


def has_small_cover(part: Component) -> bool:
    conflicts = part.conflicts
    members_left = min(_CLIQUES_PER_VERTEX * conflicts.order, conflicts.size / _CONFLICTS_PER_MEMBER)
    work_left = min(_COVER_WORK * conflicts.size, _MOST_COVER_WORK)
    for cliques, work in in_batches(conflicts):
        members_left -= len(cliques.items)
        work_left -= work
        if members_left < 0 or work_left < 0:
            return False
    return True


def _recipe(part: Component) -> "Recipe":
    return recipe("cpsat", "ecc", part, ecc="large", solver_option=_WITH_CUTS)


def _on_cpsat(part: Component) -> Slices:
    yield _WAIT
    with contextlib.suppress(UsageError):  # it can't hold the weights
        yield from turns(part, _CLIQUES_PER_VERTEX * part.graph.order, _recipe, advance=0)


LARGE_CLIQUES = Technique(
    "large cliques",
    "CP-SAT on `ecc` with large cliques and an LP over them, with weights below 2^62",
    SETS,
    start=_on_cpsat,
    suits=lambda part: not part.huge_weights,
    witnesses=(BySolver,),
    has_kernels=False,  # the cover's is rehearsed with `--ecc`
)
