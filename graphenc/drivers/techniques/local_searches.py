"""The local searches of `heuristics/`, which find solutions and prove nothing."""

from itertools import chain

from graphenc.drivers.techniques.open_colors import while_many_are_open
from graphenc.drivers.techniques.technique import WAIT, Technique
from graphenc.graphs.graph import has_equal_weights
from graphenc.heuristics.searches import evolved_color_search, penalty_search, tabu_color_search, weighted_color_search
from graphenc.kernels.vectors import CAPACITY
from graphenc.problems.instance import COLORING, SETS

_HEAD_VERTICES = 5000
"""With more, a run has time for too few generations."""

EDGE_WEIGHTING = Technique("edge weighting", "local search for a light cover", SETS, lambda part: part.edge_weighting)

TABU = Technique("tabu", "tabu search for a heavy set", SETS, lambda part: part.tabu)

PENALTIES = Technique(
    "penalties",
    "local search for a large set that avoids the vertices it has often used, with equal weights",
    SETS,
    start=lambda part: chain([WAIT], penalty_search(part.bounds, part.options.seed)),
    suits=lambda part: has_equal_weights(part.graph) and part.graph.order <= CAPACITY,
)

VERTEX_WEIGHTING = Technique(
    "vertex weighting",
    "local search over partial colorings, in which a vertex that is pushed out grows heavier",
    COLORING,
    lambda part: weighted_color_search(part.bounds, part.options.seed, gently=True),
)

TABUCOL = Technique(
    "TabuCol",
    "local search with one color fewer than the best, and some edges within a class",
    COLORING,
    lambda part: tabu_color_search(part.bounds, part.options.seed, gently=True),
    favor=while_many_are_open(2),
)

HEAD = Technique(
    "HEAD",
    f"two colorings with clashes are crossed, and TabuCol improves their children; up to {_HEAD_VERTICES:,} vertices",
    COLORING,
    start=lambda part: chain([WAIT], evolved_color_search(part.bounds, part.options.seed)),
    suits=lambda part: part.graph.order <= _HEAD_VERTICES,
)
