"""One reader for each graph format.

In: a `Source`, the open file with its options. Out: a Graph with the file's labels and weights.
"""

from collections.abc import Callable

from graphenc.deferring import deferred
from graphenc.graphs.graph import Graph
from graphenc.readers.source import Source


def _reader(module: str) -> Callable[[Source], Graph]:
    return deferred(f"readers.formats.{module}", "read")


FORMATS: dict[str, Callable[[Source], Graph]] = {
    "dimacs": _reader("dimacs"),
    "dimacs-binary": _reader("dimacs_binary"),
    "pace": _reader("pace"),
    "metis": _reader("metis"),
    "mtx": _reader("mtx"),
    "edges": _reader("edges"),
    "csv": _reader("edges"),
    "adjacency": _reader("adjacency"),
    "graphml": _reader("graphml"),
    "gml": _reader("gml"),
    "gexf": _reader("gexf"),
    "dot": _reader("dot"),
    "json": _reader("node_link"),
    "xlsx": _reader("xlsx"),
    "npy": _reader("npy"),
    "pajek": _reader("pajek"),
    "graph6": _reader("graph6"),
    "adjlist": _reader("adjlist"),
    "asp": _reader("asp"),
    "kthlist": _reader("kthlist"),
    "lad": _reader("lad"),
    "lgl": _reader("lgl"),
    "pairs": _reader("pairs"),
    "sif": _reader("sif"),
    "tgf": _reader("tgf"),
    "ucinet": _reader("ucinet"),
}
