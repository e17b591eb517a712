"""The Mycielski bound from the top, in any vertex order.

Take a vertex w, and R = V - N[w]. Suppose that every v in R has a u in N(w) that is next to all of v's neighbors in
R. In a coloring, the vertices of R with w's color can then each take their u's color, so R needs one color fewer.
"""

import numpy as np

from graphenc import bitsets
from graphenc.bitsets import after, assign, discard, intersect, meets, subtract
from graphenc.graphs.graph import Graph
from graphenc.heuristics.greedy import greedy_clique
from graphenc.kernels import kernel, signed

_MOST_VERTICES = 6000
_MOST_TRIES = 300


def mycielski_bound(graph: Graph) -> int:
    best = layers = 0
    while True:
        best = max(best, layers + int(greedy_clique(graph).sum()))
        if not 0 < graph.order <= _MOST_VERTICES:
            return best
        tries = np.argsort(-graph.degrees, kind="stable")[:_MOST_TRIES]
        everyone = bitsets.pack(np.ones(graph.order, bool))
        apex = _apex(graph.bit_matrix(), everyone, tries, np.zeros((3, len(everyone)), np.uint64))
        if apex < 0:
            return best
        graph, layers = graph.induced(np.setdiff1d(np.arange(graph.order), [apex, *graph.neighbors(apex)])), layers + 1


@kernel
def _apex(adjacent: np.ndarray, everyone: np.ndarray, tries: np.ndarray, work: np.ndarray) -> int:
    rest, inner, shadows = work[0], work[1], work[2]
    for w in tries:
        subtract(rest, everyone, adjacent[w])
        discard(rest, w)
        v = after(rest, signed(-1))
        while v >= 0:
            assign(shadows, adjacent[w])
            intersect(inner, adjacent[v], rest)
            x = after(inner, signed(-1))
            while x >= 0 and meets(shadows, shadows):
                intersect(shadows, shadows, adjacent[x])
                x = after(inner, x)
            if not meets(shadows, shadows):
                break
            v = after(rest, v)
        if v < 0:
            return w
    return -1
