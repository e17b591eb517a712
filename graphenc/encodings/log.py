"""A vertex's color in binary (Van Gelder 2008; Hébrard and Katsirelos 2020, section 3)."""

import numpy as np

from graphenc.encodings.colors import Symmetry, count_colors, precolored
from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.graphs.graph import Graph
from graphenc.model import adder
from graphenc.model.model import Model
from graphenc.model.repeats import drop_repeats


def log(graph: Graph, colors: int, symmetry: Symmetry, objective: bool) -> Encoded:
    model = Model()
    width = max(1, (colors - 1).bit_length())
    b = model.variables("b", graph.order, width, meaning="bit j, lowest first, of vertex i's color")
    has = spellings(b, colors)  # has[v, c]: the literals that together say that v has color c
    u, v = graph.edges.T

    model.clauses(np.concatenate([-has[u], -has[v]], axis=2))  # neighbors share no color
    at_most(model, b, colors - 1)  # the codes past the last color are unused
    model.any_of(has[precolored(model, colors, symmetry)])
    if symmetry.rest is not None:  # with no variable for a color, the order is kept loosely: vertex i is at most i
        for color, vertex in zip(range(len(symmetry.clique), colors - 1), symmetry.rest, strict=False):
            at_most(model, b[[vertex]], color)
    drop_repeats(model, widest=width)  # two bounds on one vertex can share a clause
    if objective:
        model.any_of(*np.moveaxis(-has, 2, 0), count_colors(model, colors))

    return Encoded(model, Decoder("binary", b))


def spellings(numbers: np.ndarray, count: int) -> np.ndarray:
    """For each row of bits and each value below `count`, the literals that spell that value."""
    bits = np.arange(count, dtype=np.int32)[:, None] >> np.arange(numbers.shape[1], dtype=np.int32) & 1
    return numbers[:, None, :] * (2 * bits - 1)


def at_most(model: Model, numbers: np.ndarray, bound: int) -> None:
    """Each row of bits, lowest first, is at most `bound`."""
    for clause in adder.at_most(list(range(1, numbers.shape[1] + 1)), bound):
        model.clauses(-numbers[:, np.abs(clause) - 1])
