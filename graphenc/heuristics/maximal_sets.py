"""All maximal independent sets of a graph that has few."""

import functools

import numpy as np

from graphenc.errors import UsageError
from graphenc.graphs.graph import Graph
from graphenc.model.rows import Ragged, ragged
from graphenc.pauses import loading

MOST_SETS, MOST_MEMBERS = 200_000, 3_000_000
_MOST_NON_EDGES = 3_000_000


@functools.lru_cache(maxsize=1)  # a search encodes and decodes one graph many times
def maximal_independent_sets(graph: Graph) -> Ragged:
    """In lexicographic order. A formula's header relies on that."""
    with loading("networkx"):
        import networkx as nx

    advice = "use --encoding representatives or poph"
    if graph.order * (graph.order - 1) // 2 - graph.size > _MOST_NON_EDGES:
        raise UsageError(f"the graph has too many non-edges to list its maximal independent sets: {advice}")
    apart = nx.empty_graph(graph.order)
    apart.add_edges_from(graph.complement().edges.tolist())
    found = []
    members = 0
    for independent in nx.find_cliques(apart):
        found.append(sorted(independent))
        members += len(independent)
        if len(found) > MOST_SETS or members > MOST_MEMBERS:
            raise UsageError(
                f"the graph has too many maximal independent sets to list (over {len(found) - 1:,}, with {members:,} "
                f"members): {advice}"
            )
    found.sort()
    return ragged(np.array([v for each in found for v in each], np.int32), np.array(list(map(len, found))))
