"""Cliques and independent sets, each by the search that suits the density of the conflicts."""

from collections.abc import Iterator

import numpy as np

from graphenc.engines.listing.batches import Batch
from graphenc.engines.listing.cliques import list_cliques
from graphenc.engines.listing.independent import list_independent_sets
from graphenc.engines.listing.wanted import wanted_sets
from graphenc.errors import UsageError
from graphenc.graphs.cores import cores
from graphenc.kernels.vectors import CAPACITY
from graphenc.problems.instance import Instance
from graphenc.problems.problem import Problem

_FEW = 16
"""Conflicts are few if under one pair in this many is one. So a complement is never much larger than its graph."""

_SMALL = 256
"""Up to this many vertices, bitsets and their stronger bound are quicker at any density."""


def list_sets(problem: Problem, least: int, maximal: bool, guide: np.ndarray | None) -> Iterator[Batch]:
    """The conflict-free sets that `wanted_sets` describes, with their weights judged exactly."""
    graph = problem.graph
    sides = Instance(problem.goal, problem.graph)
    wanted = wanted_sets(problem, least, maximal, guide)
    pairs = graph.order * (graph.order - 1) // 2
    on_bitsets = graph.order <= _SMALL or _FEW * sides.conflict_count > pairs
    peeled = cores(sides.compatibilities) if on_bitsets else None
    if peeled is not None and peeled.degeneracy <= CAPACITY:
        footprint = graph.order if problem.is_cover else 0
        batches = list_cliques(sides.compatibilities, peeled, wanted, footprint)
    elif peeled is None or _FEW * graph.size >= pairs:
        batches = list_independent_sets(sides.conflicts, wanted)
    else:
        raise UsageError(f"cliques are listed up to a degeneracy of {CAPACITY}, and this graph has {peeled.degeneracy}")
    for batch in batches:
        yield batch.where(batch.totals(graph.weights) >= least) if graph.weights.dtype == object else batch
