"""A soft clause for each class of a partition into cliques of conflicts (Fang et al. 2014, section 4).

The paper's clause has a weight on each literal, which no solver takes. With a class's weights w1 >= w2 >= ..., the
clause (x1 or ... or xj) here weighs wj - wj+1. At most one literal is true, and xj then earns exactly wj.
"""

import numpy as np

from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.encodings.pairwise import membership
from graphenc.graphs.graph import Graph
from graphenc.heuristics.partitions import large_cliques, members
from graphenc.model.model import Model
from graphenc.model.rows import blocks


def partition(conflicts: Graph, seed: int = 0, classes: np.ndarray | None = None) -> Encoded:
    model = Model()
    x = membership(model, conflicts)
    classes = large_cliques(conflicts, seed) if classes is None else classes
    u, v = conflicts.edges.T

    model.clauses(-x[conflicts.edges[classes[u] != classes[v]]])  # conflicts between classes
    model.maximize([])
    for rows, _ in blocks(members(classes, conflicts.weights)):
        model.at_most_one(x[rows])  # and within them
        drops = -np.diff(conflicts.weights[rows], append=0)
        for j in np.flatnonzero(drops.any(axis=0)):
            model.maximize(x[rows[:, : j + 1]], drops[:, j])

    return Encoded(model, Decoder("set", x))
