"""Subgraphs. Their vertices are numbered anew, and have no loops."""

from collections.abc import Iterator

import numpy as np

from graphenc.graphs.graph import Graph, exact, from_edges, with_weights
from graphenc.pauses import loading


def induced(graph: Graph, vertices: np.ndarray) -> Graph:
    """The subgraph whose vertex i is `vertices[i]`, with its weight."""
    counts = graph.degrees[vertices]
    first = graph.indptr[vertices] - (np.cumsum(counts) - counts)
    heads = _positions(graph.indices[np.repeat(first, counts) + np.arange(counts.sum())], vertices, graph.order)
    if (np.diff(vertices) > 0).all():  # the lists stay sorted
        return _kept_arcs(np.append(0, np.cumsum(counts)), heads, heads >= 0, graph.weights[vertices])
    tails = np.repeat(np.arange(len(vertices), dtype=np.int32), counts)
    forward = tails < heads
    return from_edges(len(vertices), np.column_stack([tails[forward], heads[forward]]), graph.weights[vertices])


def component_labels(graph: Graph) -> np.ndarray:
    """Each vertex's component. They are numbered from the smallest up."""
    with loading("scipy.sparse.csgraph"):
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

    matrix = csr_array((np.ones(len(graph.indices), bool), graph.indices, graph.indptr), (graph.order, graph.order))
    labels = connected_components(matrix, connection="strong")[1]
    return np.argsort(np.argsort(np.bincount(labels), kind="stable"))[labels]


def pieces(graph: Graph, labels: np.ndarray) -> Iterator[tuple[np.ndarray, Graph]]:
    """The vertices of each component, and the graph on them."""
    order = np.argsort(labels, kind="stable")
    graph = induced(graph, order)
    ends = np.cumsum(np.bincount(labels)).tolist()
    for start, end in zip([0, *ends], ends, strict=False):
        indptr = graph.indptr[start : end + 1]
        piece = Graph(
            indptr - indptr[0],
            graph.indices[indptr[0] : indptr[-1]] - start,
            graph.weights[start:end],
            range(end - start),
        )
        yield order[start:end], with_weights(piece, piece.weights)


def _positions(wanted: np.ndarray, vertices: np.ndarray, order: int) -> np.ndarray:
    """The place in `vertices` of each wanted one, or -1. A small part of a large graph costs only its own size."""
    if len(vertices) and 200 * len(wanted) < order:
        ascending = np.argsort(vertices)
        places = ascending[np.searchsorted(vertices, wanted, sorter=ascending) % len(vertices)]
        return np.where(vertices[places] == wanted, places, -1).astype(np.int32)
    position = np.full(order, -1, np.int32)
    position[vertices] = np.arange(len(vertices))
    return position[wanted]


def _kept_arcs(indptr: np.ndarray, indices: np.ndarray, kept: np.ndarray, weights: np.ndarray) -> Graph:
    places = np.flatnonzero(kept)
    return Graph(np.searchsorted(places, indptr), indices[places], exact(weights), range(1, len(weights) + 1))
