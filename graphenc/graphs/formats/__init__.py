"""One reader for each graph format."""

from collections.abc import Callable

from graphenc.graphs.formats import (
    adjacency,
    dimacs,
    dimacs_binary,
    edges,
    gml,
    graph6,
    graphml,
    metis,
    mtx,
    pace,
    pajek,
)
from graphenc.graphs.graph import Graph
from graphenc.graphs.source import Source

FORMATS: dict[str, Callable[[Source], Graph]] = {
    "dimacs": dimacs.read,
    "dimacs-binary": dimacs_binary.read,
    "pace": pace.read,
    "metis": metis.read,
    "mtx": mtx.read,
    "edges": edges.read,
    "csv": edges.read,
    "adjacency": adjacency.read,
    "graphml": graphml.read,
    "gml": gml.read,
    "pajek": pajek.read,
    "graph6": graph6.read,
}
