"""The partial-order encodings (Faber, Jabrayilov and Mutzel, SAT 2024): y[v, i] says that v's color is above i."""

import numpy as np

from graphenc.encodings.colors import Symmetry, count_colors, order_colors, precolored
from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.graphs.graph import Graph
from graphenc.model.model import Model
from graphenc.model.rows import FALSE, TRUE


def pop(graph: Graph, colors: int, symmetry: Symmetry, objective: bool) -> Encoded:
    model = Model()
    y, reaches, passes = _thresholds(model, graph, colors, symmetry, objective)
    u, v = graph.edges.T

    model.any_of(-reaches[u], passes[u], -reaches[v], passes[v])  # neighbors do not both stop at a color
    order_colors(model, reaches, symmetry)

    return Encoded(model, Decoder("unary", y))


def poph(graph: Graph, colors: int, symmetry: Symmetry, objective: bool) -> Encoded:
    """The hybrid: direct variables, tied to y, take the edges."""
    model = Model()
    y, reaches, passes = _thresholds(model, graph, colors, symmetry, objective)
    x = model.variables("x", graph.order, colors, meaning="vertex i has color j")
    u, v = graph.edges.T

    model.any_of(-x, reaches)  # x = reaches and not passes
    model.any_of(-x, -passes)
    model.any_of(x, -reaches, passes)
    model.binary_clauses((-x)[u], (-x)[v])
    order_colors(model, x, symmetry)

    return Encoded(model, Decoder("unary", y, view=x))


def _thresholds(model: Model, graph: Graph, colors: int, symmetry: Symmetry, objective: bool) -> list[np.ndarray]:
    """y, and two views of it with constants at the ends: v's color is at least c, and is above c."""
    y = model.variables("y", graph.order, colors - 1, meaning="vertex i has a color above j")
    padded = np.pad(y, ((0, 0), (1, 1)), constant_values=(TRUE, FALSE))
    reaches, passes = padded[:, :-1], padded[:, 1:]

    model.any_of(-y[:, 1:], y[:, :-1])  # above i + 1 is above i
    fixed = precolored(model, colors, symmetry)
    model.any_of(reaches[fixed])
    model.any_of(-passes[fixed])
    if objective:
        model.any_of(-reaches, count_colors(model, colors))
    return [y, reaches, passes]
