"""Backtracking on a small coloring. It mostly ends before a local search has started, or a solver is loaded."""

from itertools import islice

import numpy as np

from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.slices import Slices
from graphenc.engines.small_colorings import MOST_VERTICES, color_with
from graphenc.problems.instance import COLORING
from graphenc.problems.witnesses import BySearch

_WORK = 20_000_000
"""It gives up when one number of colors takes so much, about what starting a solver costs."""
_BY = "DSATUR with backtracking"


def _backtrack(part: Component) -> Slices:
    bounds = part.bounds
    while not bounds.done:
        colors = bounds.wanted
        coloring = yield from color_with(part.graph, colors, _WORK)
        if coloring is None:
            bounds.prove(colors + 1, _BY, BySearch(np.arange(part.graph.order)))
        else:
            bounds.offer(coloring, _BY)


BACKTRACKING = Technique(
    "backtracking",
    f"DSATUR with backtracking, for a moment, on up to {MOST_VERTICES} vertices",
    COLORING,
    start=lambda part: islice(_backtrack(part), 1),
    suits=lambda part: part.graph.order <= MOST_VERTICES,
    witnesses=(BySearch,),
    certified_by="a SAT solver's lemmas on the plain formula",
)
