"""Bucket elimination, for a graph of small treewidth."""

from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.elimination import MOST_VERTICES, eliminate
from graphenc.problems.instance import SETS
from graphenc.problems.witnesses import BySearch

_DEGREE = 8
"""Conflicts to a vertex. With more, the treewidth is never small enough."""

ELIMINATION = Technique(
    "elimination",
    f"bucket elimination, with fewer than {_DEGREE} conflicts to a vertex and if its tables stay small",
    SETS,
    start=lambda part: eliminate(part.bounds),
    suits=lambda part: part.conflicts.size < _DEGREE * part.graph.order and part.graph.order <= MOST_VERTICES,
    witnesses=(BySearch,),
    has_kernels=False,
)
