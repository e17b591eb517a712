"""A clique of K vertices with no complement graph (Ignatiev, Morgado and Marques-Silva 2017, section 4).

K vertices are chosen, and each has K - 1 chosen neighbors, so each is next to all the others.
"""

import numpy as np

from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.encodings.pairwise import membership
from graphenc.graphs.graph import Graph
from graphenc.model.model import Model
from graphenc.model.rows import Ragged


def exactly_a_clique(model: Model, graph: Graph, x: np.ndarray, size: int) -> None:
    model.at_most(x, size)  # equation 1
    model.at_least(x, size)
    model.at_least(Ragged(x[graph.indices], graph.indptr), size - 1, when=x)  # equation 2, with >= for =


def cardinality(graph: Graph) -> Encoded:
    model = Model()
    x = membership(model, graph)
    return Encoded(model, Decoder("set", x), lambda more, cost: exactly_a_clique(more, graph, x, max(-cost, 0)))
