"""Communities solved apart.

A conflict-free set is conflict-free in each part of any partition, so the parts' optima add up to a bound. It is tight
where few conflicts join the parts, so they are Louvain's communities of the conflicts, at several resolutions.
Where the best set falls short of a part's optimum, that part is then joined with its closest.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.engines.cliques.search import heaviest_clique
from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.partitions import large_cliques, partition_bound
from graphenc.kernels.vectors import CAPACITY
from graphenc.pauses import loading
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import SETS

_MOST_CONFLICTS, _MOST_DENSITY = 200_000, 0.25
"""With more, Louvain's method is too slow, or too many conflicts join the communities."""
_RESOLUTIONS = (2, 3, 1, 5)
_LEAST_MODULARITY = 0.25  # at the first. Below it, the graph has no communities to speak of
_JOINING_WORK = 30
_IMPORTING, _LOUVAIN_WORK = 100_000_000, 12_000  # for each edge and vertex
_PART_WORK = 200_000_000
"""After so much, a part is bounded by a partition into cliques instead."""


Part = frozenset[int]


class ByCommunities(NamedTuple):
    parts: list[Part]
    heaviest: list[int]  # for each, a weight that no conflict-free set within it passes


def by_communities(bounds: Bounds, seed: int) -> Iterator[int]:
    conflicts = bounds.instance.conflicts
    known: dict[Part, int] = {}
    yield _IMPORTING
    with loading("networkx"):
        import networkx as nx

    def bounded(parts: list[Part]) -> Generator[int, None, int]:
        for part in parts:
            if part not in known:
                known[part] = yield from _bound(induced(conflicts, np.array(sorted(part))), seed)
        heaviest = [known[part] for part in parts]
        bounds.prove(-sum(heaviest), "communities", ByCommunities(parts, heaviest))
        return sum(heaviest)

    tried: list[tuple[int, list[Part]]] = []
    network = nx.empty_graph(conflicts.order)
    network.add_edges_from(conflicts.edges.tolist())
    for resolution in _RESOLUTIONS:
        yield _LOUVAIN_WORK * (conflicts.size + conflicts.order)
        parts = list(map(frozenset, nx.community.louvain_communities(network, resolution=resolution, seed=seed)))
        if not tried and nx.community.modularity(network, parts) < _LEAST_MODULARITY:
            return
        tried.append(((yield from bounded(parts)), parts))
    total, parts = min(tried, key=lambda each: each[0])
    refused: set[Part] = set()
    while pair := _to_join(bounds, parts, known, refused):
        joined = [pair[0] | pair[1], *(part for part in parts if part not in pair)]
        yield _JOINING_WORK * conflicts.size
        if (smaller := (yield from bounded(joined))) <= total:
            total = smaller
            parts = joined
        else:  # too hard to solve
            refused.add(joined[0])


def _to_join(bounds: Bounds, parts: list[Part], known: dict[Part, int], refused: set[Part]) -> tuple[Part, Part] | None:
    """Of the pairs with a part that has slack, the one with most conflicts between them for its size."""
    conflicts = bounds.instance.conflicts
    labels = np.zeros(conflicts.order, np.int64)
    slack = np.zeros(len(parts), bool)
    for i, part in enumerate(parts):
        members = list(part)
        labels[members] = i
        slack[i] = bounds.best is None or conflicts.weights[members][bounds.best[members]].sum() < known[part]
    ends = np.sort(labels[conflicts.edges], axis=1)
    ends = ends[(ends[:, 0] < ends[:, 1]) & slack[ends].any(axis=1)]
    keys, counts = np.unique(ends[:, 0] * len(parts) + ends[:, 1], return_counts=True)
    a, b = np.divmod(keys, len(parts))
    sizes = np.bincount(labels)
    for i in np.argsort(-counts / (sizes[a] + sizes[b]), kind="stable").tolist():
        if len(parts) > 2 and parts[a[i]] | parts[b[i]] not in refused:
            return parts[a[i]], parts[b[i]]
    return None


def _bound(part: Graph, seed: int) -> Generator[int, None, int]:
    found = (yield from heaviest_clique(part.complement(), _PART_WORK)) if part.order <= CAPACITY else None
    return partition_bound(large_cliques(part, seed), part.weights) if found is None else int(part.weights[found].sum())


COMMUNITIES = Technique(
    "communities",
    f"the optima of communities, with at most {_MOST_DENSITY:.0%} conflicts",
    SETS,
    start=lambda part: after_a_wait(by_communities(part.bounds, part.options.seed)),
    suits=lambda part: part.conflicts.size <= _MOST_CONFLICTS and part.conflicts.density <= _MOST_DENSITY,
    witnesses=(ByCommunities,),
    certified_by="a search of each, and their sum",
)
