"""A partition of the unreduced graph into cliques, and one SAT call for a vertex from each.

An independent set has at most one vertex of each clique. So a set with one of each is best, and if there is none, no
set is that large. A SAT formula in disguise is such a graph, with a clique for each clause and an edge for each
variable. The reductions blur that, so this looks at the graph before them. It is for equal weights.
"""

from collections.abc import Iterator

import numpy as np

from graphenc.backends.interface import Settings, Stopped
from graphenc.backends.sat.solving import Incremental
from graphenc.graphs.cores import common_neighbors, on_edges
from graphenc.graphs.graph import Graph, from_edges
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.partitions import large_cliques, members
from graphenc.model.model import Model
from graphenc.model.rows import blocks
from graphenc.options import Options
from graphenc.pauses import loading
from graphenc.problems.bounds import Bounds

_CONFLICTS = 2000  # in a slice
_BY = "a vertex from each clique, on cadical300"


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
    starts, following, pairs = np.argsort(np.isin(np.arange(graph.order), after), kind="stable"), after.tolist(), {}
    for v in starts.tolist():
        while v >= 0 and v not in pairs:
            pairs[v], u = v, following[v]
            v = following[u] if u >= 0 and pairs.setdefault(u, v) == v else -1
    return np.array([pairs[v] for v in range(graph.order)])


def one_from_each(bounds: Bounds, classes: np.ndarray, options: Options) -> Iterator[int]:
    graph, model = bounds.instance.conflicts, Model()
    weight, count = int(graph.weights[0]), int(classes.max()) + 1
    bounds.prove(-weight * count, "partition")
    if bounds.done:
        return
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
            bounds.prove(-weight * (count - 1), _BY)
        else:
            bounds.offer(values[x], _BY)
        return
