"""Which techniques get a component, and what share of the time. docs/auto.md has this table, generated from here."""

from collections.abc import Callable
from typing import Any, NamedTuple

from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.backtracking import BACKTRACKING
from graphenc.drivers.techniques.branch_and_reduce import BRANCH_AND_REDUCE
from graphenc.drivers.techniques.clique_engine import ENGINE, ENGINE_ALONE, ENGINE_BY_CLASS
from graphenc.drivers.techniques.clique_lp import CLIQUE_LP
from graphenc.drivers.techniques.coloring_decisions import SAT
from graphenc.drivers.techniques.communities import COMMUNITIES
from graphenc.drivers.techniques.cones import CONES
from graphenc.drivers.techniques.elimination import ELIMINATION
from graphenc.drivers.techniques.large_cliques import LARGE_CLIQUES, has_small_cover
from graphenc.drivers.techniques.local_searches import EDGE_WEIGHTING, HEAD, PENALTIES, TABU, TABUCOL, VERTEX_WEIGHTING
from graphenc.drivers.techniques.maxsat import RC2
from graphenc.drivers.techniques.odd_cycles import ODD_CYCLES
from graphenc.drivers.techniques.orbits import ORBITS
from graphenc.drivers.techniques.over_sets import OVER_SETS
from graphenc.drivers.techniques.technique import Technique
from graphenc.drivers.techniques.upper_bound_search import UPPER_BOUND_SEARCH
from graphenc.drivers.techniques.windows import WINDOWS
from graphenc.graphs.cores import cores
from graphenc.graphs.graph import has_equal_weights
from graphenc.kernels.vectors import CAPACITY
from graphenc.preprocess.rounding import blurs
from graphenc.problems.instance import Goal

TINY = 64
"""Vertices. The clique engine is done with so few before any other technique has started."""
SPARSE_CLIQUE = 0.05
"""Density. Up to here a clique's subproblems are a few vertices each, and its conflicts too many to list."""
LARGE, FEW_CONFLICTS = 1200, 0.02
"""Vertices, and density. Past both, the best set is so deep that the clique engine never gets to the bottom."""
MAP, LOCAL, CROWDED = 300, 0.04, 6
"""Vertices, density and mean degree. Such a graph is many windows wide, and may have cliques beyond triangles."""
WIDE_GAP = 1.5
"""The partition's bound over the best set. Above it, cores would have to close too many units, one at a time."""
NARROW_GAP, MANY_CONFLICTS = 1.15, 0.05
"""Below this gap and above this density of conflicts, a graph looks like a hidden solution in a partition."""
BLOCK, EVEN = 8, 0.8
"""The least mean size of the classes, and its least share of the largest, for them to be a variable's values."""
LARGE_CLIQUE, CLOSE = 15, 0.25
"""A random graph's first coloring has far more colors than its clique. A geometric or planted one's has few more."""


class Rule(NamedTuple):
    when: str
    fits: Callable[[Any], bool]  # it takes what its techniques take
    shares: dict[Technique, float]
    why: str
    probe: bool = True  # first find a partition, and run the local searches for a moment
    parallel: bool = True


def _is_sparse_clique(part: Component) -> bool:
    return part.goal is Goal.CLIQUE and (part.graph.order > CAPACITY or part.graph.density <= SPARSE_CLIQUE)


def _is_large(part: Component) -> bool:
    return part.graph.order > CAPACITY or (part.graph.order > LARGE and part.conflicts.density < FEW_CONFLICTS)


def _may_be_a_map(part: Component) -> bool:
    graph = part.conflicts
    return graph.order > MAP and graph.density < LOCAL and graph.degrees.mean() > CROWDED and part.gap > NARROW_GAP


def _has_tight_clique(part: Component) -> bool:
    lower = part.bounds.lower
    return part.goal is Goal.COLORING and lower >= LARGE_CLIQUE and part.bounds.wanted < (1 + CLOSE) * lower


def _hides_a_solution(part: Component) -> bool:
    return part.gap < NARROW_GAP and has_equal_weights(part.graph) and part.conflicts.density > MANY_CONFLICTS


def _has_blocks(part: Component) -> bool:
    return bool(part.class_sizes.mean() >= max(BLOCK, EVEN * part.class_sizes.max()))


FIRST_TRY = {TABU: 1.0, ENGINE: 10}
"""Most graphs are easy, so the cheap proof comes first."""


def first_try_work(part: Component) -> int:
    """About what the partition and the probe would take. It is less where other threads would stand idle."""
    most = 600_000_000 if (part.options.threads or 1) == 1 else 120_000_000
    return min(100_000_000 + 500 * part.bounds.instance.conflict_count, most)


def has_first_try(part: Component) -> bool:
    """Whether the engine would have company, and may well not need it."""
    engine_fits = part.goal is not Goal.COLORING and not _is_large(part) and not blurs(part.graph) and not part.tied
    return engine_fits and part.graph.order > TINY and not _is_sparse_clique(part)


POLICY = [
    Rule(
        when=f"a coloring with a clique of {LARGE_CLIQUE} or more, and at most {CLOSE:.0%} more colors",
        fits=_has_tight_clique,
        shares={
            BACKTRACKING: 1,
            VERTEX_WEIGHTING: 8,
            TABUCOL: 1,
            OVER_SETS: 1,
            SAT: 2.5,
        },
        why="the clique is probably right",
        probe=False,
    ),
    Rule(
        when="any other coloring",
        fits=lambda part: part.goal is Goal.COLORING,
        shares={
            BACKTRACKING: 1,
            VERTEX_WEIGHTING: 0.7,
            TABUCOL: 1,
            HEAD: 2,
            CONES: 1,
            OVER_SETS: 4,
            SAT: 3,
        },
        why="local search lowers one bound, and the others raise the other",
        probe=False,
    ),
    Rule(
        when=f"up to {TINY} vertices",
        fits=lambda part: part.graph.order <= TINY and not part.tied,
        shares={ENGINE_ALONE: 1},
        why="it takes a moment",
        probe=False,
        parallel=False,
    ),
    Rule(
        when=f"a clique at density {SPARSE_CLIQUE} or less, or among over {CAPACITY:,} vertices",
        fits=lambda part: _is_sparse_clique(part) and not part.tied and cores(part.graph).degeneracy <= CAPACITY,
        shares={ENGINE_ALONE: 1},
        why="the subproblems are small",
        probe=False,
    ),
    Rule(
        when=f"the same, if the engine has given up on ties, or with a degeneracy over {CAPACITY:,}",
        fits=_is_sparse_clique,
        shares={},
        why="the engine can't hold it, so each vertex's later neighbors are a component",
        probe=False,
    ),
    Rule(
        when=f"over {CAPACITY:,} vertices, or over {LARGE:,} with under {FEW_CONFLICTS:.0%} conflicts",
        fits=_is_large,
        shares={EDGE_WEIGHTING: 1, RC2: 3, ELIMINATION: 5, ODD_CYCLES: 20, COMMUNITIES: 0.5, CLIQUE_LP: 12, WINDOWS: 5},
        why="the engine is slow on a large sparse graph, where MaxSAT and the LP do well",
    ),
    Rule(
        when=f"such ties, or a gap up to {WIDE_GAP} and weights past 2^62 that lie 13 orders of magnitude apart",
        fits=lambda part: part.tied or (blurs(part.graph) and part.gap <= WIDE_GAP),
        shares={EDGE_WEIGHTING: 1, RC2: 3, ELIMINATION: 5, ENGINE: 0.5},
        why="the engine's bounds see only rounded weights",
    ),
    Rule(
        when="a few large cliques cover the conflicts, with weights below 2^62",
        fits=lambda part: not part.huge_weights and has_small_cover(part),
        shares={
            EDGE_WEIGHTING: 0.3,
            TABU: 0.5,
            RC2: 0.3,
            ELIMINATION: 5,
            ENGINE: 4,
            ENGINE_BY_CLASS: 1,
            LARGE_CLIQUES: 20,
        },
        why="they are shared resources, so the LP is close",
    ),
    Rule(
        when=f"over {MAP} vertices, under {LOCAL:.0%} conflicts, a mean degree over {CROWDED}, a gap over {NARROW_GAP}",
        fits=_may_be_a_map,
        shares={
            EDGE_WEIGHTING: 0.5,
            TABU: 0.5,
            RC2: 3,
            ELIMINATION: 5,
            ENGINE: 10,
            UPPER_BOUND_SEARCH: 4,
            COMMUNITIES: 3,
            CLIQUE_LP: 10,
            WINDOWS: 3,
        },
        why="it may be geometric, and then the LP is close",
    ),
    Rule(
        when=f"a gap above {WIDE_GAP}",
        fits=lambda part: part.gap > WIDE_GAP,
        shares={
            EDGE_WEIGHTING: 0.3,
            TABU: 1,
            PENALTIES: 2,
            RC2: 0.5,
            ELIMINATION: 5,
            ENGINE: 50,
            ORBITS: 100,
            UPPER_BOUND_SEARCH: 20,
            COMMUNITIES: 12,
        },
        why="like a random graph: only search helps",
    ),
    Rule(
        when=f"a gap below {NARROW_GAP}, equal weights, over {MANY_CONFLICTS:.0%} conflicts",
        fits=_hides_a_solution,
        shares={EDGE_WEIGHTING: 8, TABU: 0.5, RC2: 0.7, ELIMINATION: 5, ENGINE: 0.5, ENGINE_BY_CLASS: 1},
        why="the bound is probably right, and the solution hidden",
    ),
    Rule(
        when=f"classes of one size, {BLOCK} or more",
        fits=_has_blocks,
        shares={
            EDGE_WEIGHTING: 0.3,
            TABU: 0.5,
            RC2: 0.7,
            ELIMINATION: 5,
            ENGINE: 1.5,
            ENGINE_BY_CLASS: 8,
            UPPER_BOUND_SEARCH: 0.5,
        },
        why="the classes are variables with values",
    ),
    Rule(
        when="any other",
        fits=lambda part: True,
        shares={
            EDGE_WEIGHTING: 0.3,
            TABU: 0.3,
            RC2: 2,
            ELIMINATION: 5,
            ENGINE: 5,
            ORBITS: 20,
            BRANCH_AND_REDUCE: 20,
            UPPER_BOUND_SEARCH: 1,
            COMMUNITIES: 0.5,
            ODD_CYCLES: 20,
        },
        why="no technique is clearly the best",
    ),
]
"""The first rule that fits applies. Techniques that are level take their turns in the order of `shares`."""


def rule_for(part: Component) -> Rule:
    """With its probe done."""
    rule = next(rule for rule in POLICY if rule.fits(part))
    if rule.probe:
        part.probe()
    return rule
