"""One variable for each vertex and color (Ignatiev, Morgado and Marques-Silva 2017, section 2.2).

A vertex may have several colors, since any one of them will do.
"""

from graphenc.encodings.colors import Symmetry, color_variables
from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.graphs.graph import Graph
from graphenc.model.model import Model


def direct(graph: Graph, colors: int, symmetry: Symmetry, objective: bool) -> Encoded:
    model = Model()
    x = color_variables(model, graph, colors, symmetry, objective)
    u, v = graph.edges.T

    model.binary_clauses((-x)[u], (-x)[v])  # neighbors share no color

    return Encoded(model, Decoder("one-hot", x))
