"""A partition of the unreduced graph into cliques, and one SAT call for a vertex from each.

An independent set has at most one vertex of each clique. So a set with one of each is best, and if there is none, no
set is that large. A SAT formula in disguise is such a graph, with a clique for each clause and an edge for each
variable. The reductions blur that, so this looks at the graph before them. It is for equal weights.
"""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from graphenc.backends.stopping import Stopped
from graphenc.drivers.techniques.technique import Technique
from graphenc.graphs.cores import common_neighbors, on_edges
from graphenc.graphs.graph import Graph, from_edges, has_equal_weights
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.partitions import large_cliques, members, partition_bound
from graphenc.options import Options
from graphenc.pauses import loading
from graphenc.preprocess.pipeline import prove_by_partition
from graphenc.preprocess.reduction import Reduced
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal
from graphenc.problems.witnesses import ByPartition

_CONFLICTS = 2000  # in a slice
_BY = "a vertex from each clique, on cadical300"
_LEAST_VERTICES, _MOST_EDGES = 1200, 2_000_000
_LITTLE_REDUCED, _WITHIN_REACH = 0.3, 1.2
"""A SAT formula in disguise keeps this share of its vertices, and its partition is within this factor of a set."""
_WORK = 4_000_000_000
"""It has the whole graph, so it can't take turns with the techniques on a component."""


class ByNoneFromEach(NamedTuple):
    """A solver has found that no set has a vertex of each class."""

    classes: np.ndarray


def try_before_the_reductions(bounds: Bounds, options: Options) -> None:
    """If they removed little, and the whole graph's partition beats that of what they left."""
    root = bounds
    while isinstance(root, Reduced):
        root = root.parent
    graph = root.instance.graph
    left = bounds.instance.graph
    if root.instance.goal is not Goal.INDEPENDENT or left.order <= max(_LEAST_VERTICES, _LITTLE_REDUCED * graph.order):
        return
    if graph.size > _MOST_EDGES or not has_equal_weights(graph):
        return
    classes = clique_partition(graph, options.seed)
    prove_by_partition(bounds, large_cliques(left, options.seed))
    bound = partition_bound(classes, graph.weights)
    if bound <= -root.lower and bound <= _WITHIN_REACH * -(root.upper or 0):
        for work in accumulate(one_from_each(root, classes, options)):
            if work >= _WORK:
                return


def clique_partition(graph: Graph, seed: int) -> np.ndarray:
    """Large cliques, among the edges that lie in triangles, and then a matching of the rest."""
    classes = large_cliques(from_edges(graph.order, graph.edges[on_edges(graph, common_neighbors(graph)) > 0]), seed, 1)
    rest = np.flatnonzero(np.bincount(classes)[classes] < 3)
    classes[rest] = graph.order + _matched(induced(graph, rest))
    return np.unique(classes, return_inverse=True)[1]


def _matched(graph: Graph) -> np.ndarray:
    """Each vertex's pair, named by one of its two. A matching of the double cover is paths and cycles to pair along."""
    with loading("scipy.sparse.csgraph"):
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import maximum_bipartite_matching

    if not graph.size:
        return np.arange(graph.order)
    matrix = csr_array((np.ones(len(graph.indices), bool), graph.indices, graph.indptr), (graph.order, graph.order))
    after = maximum_bipartite_matching(matrix, "column")
    starts = np.argsort(np.isin(np.arange(graph.order), after), kind="stable")
    following = after.tolist()
    pairs = {}
    for v in starts.tolist():
        while v >= 0 and v not in pairs:
            pairs[v] = v
            u = following[v]
            v = following[u] if u >= 0 and pairs.setdefault(u, v) == v else -1
    return np.array([pairs[v] for v in range(graph.order)])


def one_from_each(bounds: Bounds, classes: np.ndarray, options: Options) -> Iterator[int]:
    bound = prove_by_partition(bounds, classes)
    if bounds.done:
        return
    with loading("graphenc.backends.sat.solving"):
        from graphenc.backends.interface import Settings
        from graphenc.backends.sat.solving import Incremental
        from graphenc.model.model import Model
        from graphenc.model.rows import blocks

    graph = bounds.instance.conflicts
    model = Model()
    x = model.variables("x", graph.order)
    model.clauses(-x[graph.edges])
    for rows, _ in blocks(members(classes)):
        model.clauses(x[rows])
    session = Incremental(model, Settings("cadical300", options, bounds.journal))
    bounds.journal.count(solver_calls=1)
    while True:
        before = session.work()
        try:
            values = session.run([], conflicts=_CONFLICTS)
        except Stopped:
            yield session.work() - before
            continue
        if values is None:
            bounds.prove(int(graph.weights[0]) - bound, _BY, ByNoneFromEach(classes))
        else:
            bounds.offer(values[x], _BY)
        return


TRANSVERSAL = Technique(
    "a vertex from each clique",
    "CaDiCaL on a partition of a large graph of equal weights, before the reductions and the policy",
    (Goal.INDEPENDENT,),
    start=lambda part: one_from_each(part.bounds, clique_partition(part.graph, part.options.seed), part.options),
    suits=lambda part: has_equal_weights(part.graph),
    witnesses=(ByPartition, ByNoneFromEach),
    certified_by="the sum over the partition, and a core if that is not enough",
)
