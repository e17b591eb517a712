"""The best of two conflict-free sets, region by region (partition crossover: Whitley, Hains and Howe 2009).

Take the vertices that are in just one of the sets. No conflict joins two components of the graph on those, so each
component can follow whichever set is heavier in it.
"""

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import component_labels, induced


def crossed(conflicts: Graph, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """It weighs at least as much as either. A tie goes to the new set, so that a search moves on."""
    differing = np.flatnonzero(old != new)
    if not len(differing):
        return new.copy()
    labels = component_labels(induced(conflicts, differing))
    weights = conflicts.weights[differing]
    gains = np.zeros(labels.max() + 1, weights.dtype)
    np.add.at(gains, labels, np.where(new[differing], weights, -weights))
    child = new.copy()
    child[differing] ^= (gains < 0)[labels]
    return child
