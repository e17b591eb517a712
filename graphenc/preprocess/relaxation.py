"""The LP rule (Nemhauser and Trotter 1975): what a best fractional independent set has at 0 or 1, a best set has too.

The LP is a flow from a left copy of each vertex to the right copies of its neighbors, with the weights as
capacities. SciPy's flow holds 32-bit capacities, so the flow is Dinic's here. The strong components of the
residual graph then leave as few vertices as possible at one half (Iwata, Oka and Yoshida 2014).
"""

from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph, arc_tails
from graphenc.graphs.subgraphs import induced
from graphenc.kernels import interpreted, kernel, step
from graphenc.preprocess.reduction import Lift, Reduction
from graphenc.problems.instance import Goal, Instance


class _Flow(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    opposite: np.ndarray  # of each arc
    flow: np.ndarray  # on the arc from the left u to the right v
    supply: np.ndarray
    demand: np.ndarray
    levels: np.ndarray  # of the left copies, then of the right ones
    queue: np.ndarray
    current: np.ndarray


def lp_rule(graph: Graph) -> tuple[Reduction | None, int]:
    """The reduction, if it removes anything, and an upper bound on the weight of the graph's independent sets."""
    n, total = graph.order, int(graph.weights.sum())
    tails = arc_tails(graph)
    levels, queue, current = np.zeros((3, 2 * n + 1), np.int64)
    f = _Flow(
        graph.indptr,
        graph.indices,
        np.argsort(graph.indices, kind="stable"),
        np.zeros(len(tails), graph.weights.dtype),
        graph.weights.copy(),
        graph.weights.copy(),
        levels,
        queue,
        current,
    )
    huge = graph.weights.dtype == object
    phases = min(300, (100_000 if huge else 500_000_000) // (graph.size + 1) + 1)  # a phase takes linear time
    maximal = (interpreted(_dinic) if huge else _dinic)(f, phases)
    twice = total + int(f.supply.sum())
    if not maximal or not n:
        return None, twice // 2
    left, right = levels[:n] >= 0, levels[n : 2 * n] >= 0
    tied = _tie_break(graph, tails, f.flow > 0, left | right)
    for ones in ((left & ~right) | (tied > 0), (left & ~right) | (tied < 0), left & ~right):
        zeros = np.zeros(n, bool)
        zeros[graph.indices[ones[tails]]] = True
        gained = int(graph.weights[ones].sum())
        # The check makes this a proof, whatever order SciPy numbers its components in.
        if ones.any() and not (ones & zeros).any() and total + gained - int(graph.weights[zeros].sum()) == twice:
            kept, taken = np.flatnonzero(~ones & ~zeros), np.flatnonzero(ones)
            steps = np.column_stack([np.zeros_like(taken), taken]).astype(np.int32).ravel()
            rest = Instance(Goal.INDEPENDENT, induced(graph, kept))
            return Reduction(rest, Lift(n, kept, steps), -gained), twice // 2
    return None, twice // 2


def _tie_break(graph: Graph, tails: np.ndarray, used: np.ndarray, decided: np.ndarray) -> np.ndarray:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    n, free = graph.order, ~decided[tails] & ~decided[graph.indices]
    u, v, used = tails[free], graph.indices[free] + n, used[free]
    arcs = (np.append(u, v[used]), np.append(v, u[used]))
    labels = connected_components(coo_array((np.ones(len(arcs[0])), arcs), (2 * n, 2 * n)), connection="strong")[1]
    return np.where(decided, 0, labels[n:] - labels[:n])


@step
def _layer(f: _Flow) -> bool:
    """Breadth first from the left copies with supply. Returns whether a right copy with demand is reached."""
    n, head, tail, reached = len(f.supply), 0, 0, False
    for x in range(2 * n):
        f.levels[x], f.current[x] = -1, f.indptr[x % n]
        if x < n and f.supply[x] > 0:
            f.levels[x], f.queue[tail] = 0, x
            tail += 1
    while head < tail:
        x, head = f.queue[head], head + 1
        reached = reached or (x >= n and f.demand[x - n] > 0)
        for a in range(f.indptr[x % n], f.indptr[x % n + 1]):
            y = f.indices[a] + (n if x < n else 0)
            if f.levels[y] < 0 and (x < n or f.flow[f.opposite[a]] > 0):
                f.levels[y], f.queue[tail] = f.levels[x] + 1, y
                tail += 1
    return reached


@kernel
def _dinic(f: _Flow, phases: int) -> bool:
    """Returns whether the flow became maximal. Any flow gives a bound."""
    n, path = len(f.supply), f.queue
    for _ in range(phases):
        if not _layer(f):
            return True
        for source in range(n):
            depth, path[0] = 0, source
            while depth >= 0 and f.supply[source] > 0:
                x = path[depth]
                if x >= n and f.demand[x - n] > 0:
                    amount = min(f.supply[source], f.demand[x - n])
                    for i in range(1, depth, 2):
                        amount = min(amount, f.flow[f.opposite[f.current[path[i]]]])
                    for i in range(depth):
                        a = f.current[path[i]]
                        f.flow[f.opposite[a] if i % 2 else a] += -amount if i % 2 else amount
                    f.supply[source] -= amount
                    f.demand[x - n] -= amount
                    depth = 0
                elif f.current[x] == f.indptr[x % n + 1]:
                    f.levels[x], depth = -1, depth - 1
                else:
                    a = f.current[x]
                    y = f.indices[a] + (n if x < n else 0)
                    if f.levels[y] == depth + 1 and (x < n or f.flow[f.opposite[a]] > 0):
                        path[depth + 1], depth = y, depth + 1
                    else:
                        f.current[x] += 1
    return False
