"""Every technique. `auto`'s policy gives them their shares."""

from graphenc.drivers.techniques import (
    clique_engine,
    coloring_decisions,
    communities,
    cones,
    elimination,
    far_bound,
    local_searches,
    maxsat,
    odd_cycles,
    over_sets,
    transversal,
)

TECHNIQUES = [
    clique_engine.ENGINE,
    clique_engine.ENGINE_ALONE,
    clique_engine.ENGINE_BY_CLASS,
    local_searches.EDGE_WEIGHTING,
    local_searches.TABU,
    maxsat.RC2,
    elimination.ELIMINATION,
    far_bound.FAR_BOUND,
    communities.COMMUNITIES,
    odd_cycles.ODD_CYCLES,
    transversal.TRANSVERSAL,
    over_sets.OVER_SETS,
    cones.CONES,
    local_searches.VERTEX_WEIGHTING,
    local_searches.TABUCOL,
    coloring_decisions.SAT,
]
