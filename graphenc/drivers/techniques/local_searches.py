"""The local searches of `heuristics/`, which find solutions and prove nothing."""

from graphenc.drivers.techniques.technique import Technique
from graphenc.heuristics.searches import color_searches, weighted_color_search
from graphenc.problems.instance import COLORING, SETS

EDGE_WEIGHTING = Technique("edge weighting", "local search for a light cover", SETS, lambda part: part.edge_weighting)

TABU = Technique("tabu", "tabu search for a heavy set", SETS, lambda part: part.tabu)

VERTEX_WEIGHTING = Technique(
    "vertex weighting",
    "local search over partial colorings, in which a vertex that is pushed out grows heavier",
    COLORING,
    lambda part: weighted_color_search(part.bounds, part.options.seed),
)

TABUCOL = Technique(
    "TabuCol",
    "local search with one color fewer than the best, and some edges within a class",
    COLORING,
    lambda part: color_searches(part.bounds, part.options.seed, gently=True)[0],
)
