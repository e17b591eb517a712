"""Which conflict-free sets a search is to list.

A vertex is binding if every set must hold it or one of its conflicts. For maximal sets all vertices are, even those
that the user excludes. For best sets only those of positive weight are, so a vertex of weight 0 may be left out.
"""

from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import INT64_WEIGHTS
from graphenc.problems.fixed_vertices import restricted_set
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem


class Wanted(NamedTuple):
    forced: np.ndarray  # the vertices that are in every set. No candidate or binding vertex conflicts with them
    candidates: np.ndarray  # a mask of those that may join them
    binding: np.ndarray  # a mask
    weights: np.ndarray  # int64, and 0 but for the candidates
    need: int  # the least weight of the candidates in a set
    guide: np.ndarray  # a mask of a conflict-free set that is heavy enough, if one is known
    shares: np.ndarray  # for best sets: in each component, a set weighs at least the sum of these. Else empty


def wanted_sets(problem: Problem, least: int, maximal: bool, guide: np.ndarray | None) -> Wanted:
    """The sets that weigh at least `least`. Unless they are to be `maximal`, that is the optimum, and `guide` has it.

    Weights past int64 are rounded up, so that some lighter sets get through, and no heavier one is lost.
    """
    graph = problem.graph
    clique = problem.goal is Goal.CLIQUE
    forced = np.sort(problem.restriction.forced)
    vertices = np.arange(graph.order)
    candidates = fitting = np.isin(vertices, problem.restriction.kept)
    if problem.fixed:
        fitting = np.isin(vertices, restricted_set(graph, clique, forced, forced[:0]).kept)
    if not clique:
        candidates[graph.loops] = fitting[graph.loops] = False
    if not maximal:
        candidates = candidates & (graph.weights >= 0)
    weights = np.where(candidates, graph.weights, 0)
    shift = max(0, int(np.abs(weights).sum()).bit_length() - 61) if weights.dtype == object else 0
    need = -((int(graph.weights[forced].sum()) - least) >> shift)
    guide = np.zeros(graph.order, bool) if guide is None else guide & candidates
    return Wanted(
        forced=forced.astype(np.int32),
        candidates=candidates,
        binding=fitting if maximal else weights > 0,
        weights=(-(-weights >> shift)).astype(np.int64),
        need=min(max(need, -INT64_WEIGHTS), INT64_WEIGHTS),
        guide=guide,
        shares=np.empty(0, np.int64) if maximal else (np.where(guide, weights, 0) >> shift).astype(np.int64),
    )
