"""Branch and reduce, for a graph with very few conflicts."""

import numpy as np

from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.clique_engine import LOGGED
from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.engines.branch_and_reduce import FEW, MOST_VERTICES, NAME, ByBranching, branch_and_reduce
from graphenc.engines.slices import Slices
from graphenc.problems.instance import SETS


def _search(part: Component) -> Slices:
    order = np.argsort(part.conflicts.degrees, kind="stable")
    lower = yield from branch_and_reduce(part.bounds, order)
    if lower is not None:
        part.bounds.prove(lower, NAME, ByBranching(order))


def _suits(part: Component) -> bool:
    fits = part.graph.order <= MOST_VERTICES and not part.huge_weights
    return fits and bool(np.median(part.conflicts.degrees) <= FEW)


BRANCH_AND_REDUCE = Technique(
    NAME,
    f"a search that takes simplicial vertices at each node, if most vertices have at most {FEW} conflicts",
    SETS,
    start=lambda part: after_a_wait(_search(part)),
    suits=_suits,
    witnesses=(ByBranching,),
    certified_by=LOGGED,
)
