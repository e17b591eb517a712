"""A clique multicover: each vertex lies in as many cliques as it weighs (Hébrard and Katsirelos 2018, Algorithm 2)."""

import numpy as np

from graphenc.graphs.cores import cores
from graphenc.graphs.graph import Graph
from graphenc.heuristics.partitions import first_fit, members
from graphenc.model.rows import Ragged, ragged

_ROUNDS = 200  # a star takes a round for each leaf; after these, what is left becomes singletons


def clique_multicover(graph: Graph, first: np.ndarray | None = None) -> tuple[Ragged, np.ndarray]:
    """The distinct cliques, and the copies of each. `first` is a partition to use in the first round."""
    residual, order = graph.weights.copy(), cores(graph).order[::-1]
    items, sizes, copies = [], [], []
    for turn in range(_ROUNDS):
        live = np.flatnonzero(residual)
        classes = first if first is not None and not turn else first_fit(graph, order[residual[order] > 0])
        inside, starts = members(np.unique(classes[live], return_inverse=True)[1])
        lengths = np.diff(starts)
        if len(lengths) == len(live):
            break
        proper = lengths > 1  # a singleton waits, since it may join a clique in a later round
        least = np.minimum.reduceat(residual[live[inside]], starts[:-1])[proper]
        vertices = live[inside][np.repeat(proper, lengths)]
        residual[vertices] -= np.repeat(least, lengths[proper])
        items.append(vertices)
        sizes.append(lengths[proper])
        copies.append(least)
    live = np.flatnonzero(residual)
    cliques = ragged(np.concatenate([*items, live]), np.concatenate([*sizes, np.ones_like(live)]))
    return cliques, np.concatenate([*copies, residual[live]])
