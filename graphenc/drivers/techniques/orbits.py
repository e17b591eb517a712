"""Orbital branching (Ostrowski et al. 2011) above the clique engine, for a graph with many symmetries.

Let an automorphism map the candidates onto themselves, and v to u. Then each clique of candidates with u has a twin
of the same weight with v. So after the branch on v, its whole orbit is dropped. Once the orbits are small, the engine
searches what is left.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.engines.cliques.ordering import search_order
from graphenc.engines.cliques.search import clique_search, metered
from graphenc.graphs.automorphisms import automorphisms
from graphenc.graphs.graph import adjacency_matrix
from graphenc.graphs.subgraphs import induced
from graphenc.kernels.vectors import CAPACITY
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import SETS, Goal, Instance

NAME = "orbital branching"
_MEAN_ORBIT = 4
"""Vertices. With fewer, a branch here saves less than the engine's bounds do."""
_GROUP_WORK = 400_000_000
_NODE_WORK = 500_000
_ENTRY_WORK = 5  # for each candidate under each automorphism


class ByOrbits(NamedTuple):
    """A search has been through all cases but for those that these permutations of the vertices map to others."""

    automorphisms: np.ndarray


def by_orbits(bounds: Bounds) -> Iterator[int]:
    instance = bounds.instance
    sparser = min(instance.conflicts, instance.compatibilities, key=lambda graph: graph.size)
    group = yield from automorphisms(sparser, _GROUP_WORK)
    everything = np.arange(instance.graph.order)
    if _are_large(group, everything):
        yield from _branch(bounds, adjacency_matrix(instance.compatibilities), [], everything, group)
        if not bounds.done:
            bounds.prove(bounds.wanted + 1, NAME, ByOrbits(group))


def _are_large(group: np.ndarray, candidates: np.ndarray) -> bool:
    orbits = len(np.unique(group[:, candidates].min(axis=0)))
    return len(candidates) >= _MEAN_ORBIT * max(1, orbits)


def _branch(
    bounds: Bounds, adjacent: np.ndarray, clique: list[int], candidates: np.ndarray, group: np.ndarray
) -> Iterator[int]:
    """Offer a best clique that adds candidates to this one, if it is wanted."""
    while not bounds.done:
        yield _NODE_WORK + _ENTRY_WORK * len(group) * len(candidates)
        is_candidate = bounds.instance.mask(candidates)
        group = group[is_candidate[group[:, candidates]].all(axis=1)]
        if not _are_large(group, candidates):
            yield from _by_the_engine(bounds, clique, candidates)
            return
        v = int(candidates[np.count_nonzero(adjacent[candidates] & is_candidate, axis=1).argmin()])
        yield from _branch(bounds, adjacent, [*clique, v], candidates[adjacent[v, candidates]], group[group[:, v] == v])
        candidates = np.setdiff1d(candidates, group[:, v])


def _by_the_engine(bounds: Bounds, clique: list[int], candidates: np.ndarray) -> Iterator[int]:
    graph = induced(bounds.instance.compatibilities, candidates)
    gathered = int(bounds.instance.graph.weights[clique].sum())
    while not bounds.done:
        trial = Bounds(Instance(Goal.CLIQUE, graph), bounds.wanted + gathered)
        trial.offer(trial.instance.nothing(), NAME)
        if not trial.done:
            yield from metered(trial, clique_search(trial, graph, search_order(graph)))
        if not trial.accepted:
            return
        bounds.offer(bounds.instance.mask(np.array([*clique, *candidates[trial.best]], int)), NAME)


ORBITS = Technique(
    "orbits",
    "the engine on one vertex of each orbit, if the graph has many automorphisms",
    SETS,
    start=lambda part: after_a_wait(by_orbits(part.bounds)),
    suits=lambda part: part.graph.order <= CAPACITY and not part.huge_weights,
    witnesses=(ByOrbits,),
    has_kernels=False,  # they are the engine's
)
