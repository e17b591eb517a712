"""A vertex's color in binary (Van Gelder 2008; Hébrard and Katsirelos 2020, section 3)."""

import numpy as np

from graphenc.encodings.colors import Symmetry, count_colors, precolored
from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.graphs.graph import Graph
from graphenc.model import adder
from graphenc.model.model import Model


def log(graph: Graph, colors: int, symmetry: Symmetry, objective: bool) -> Encoded:
    model = Model()
    width = max(1, (colors - 1).bit_length())
    b = model.variables("b", graph.order, width, meaning="bit j, lowest first, of vertex i's color")
    signs = (np.arange(colors, dtype=np.int32)[:, None] >> np.arange(width, dtype=np.int32) & 1) * 2 - 1
    has = b[:, None, :] * signs  # has[v, c]: the literals that together say that v has color c
    u, v = graph.edges.T

    model.clauses(np.concatenate([-has[u], -has[v]], axis=2))  # neighbors share no color
    _at_most(model, b, colors - 1)  # the codes past the last color are unused
    model.any_of(has[precolored(model, colors, symmetry)])
    if symmetry.rest is not None:  # with no variable for a color, the order is kept loosely: vertex i is at most i
        for color, vertex in zip(range(len(symmetry.clique), colors - 1), symmetry.rest, strict=False):
            _at_most(model, b[[vertex]], color)
    if objective:
        model.any_of(*np.moveaxis(-has, 2, 0), count_colors(model, colors))

    return Encoded(model, Decoder("binary", b))


def _at_most(model: Model, numbers: np.ndarray, bound: int) -> None:
    for clause in adder.at_most(list(range(1, numbers.shape[1] + 1)), bound):
        model.clauses(-numbers[:, np.abs(clause) - 1])
