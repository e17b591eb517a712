"""A graph with whole weights as DIMACS text."""

from collections.abc import Iterable, Iterator

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.model.text import digits, in_chunks, lines


def dimacs(graph: Graph, comments: Iterable[str]) -> Iterator[bytes]:
    yield ("".join(f"c {line}\n" for line in comments) + f"p edge {graph.order} {graph.size}\n").encode()
    names, (u, v) = digits(np.arange(1, graph.order + 1)), graph.edges.T
    if graph.weighted:
        yield lines(b"n ", names, b" ", digits(graph.weights), b"\n")
    yield from in_chunks(u, lambda at: lines(b"e ", names[u[at]], b" ", names[v[at]], b"\n"))
