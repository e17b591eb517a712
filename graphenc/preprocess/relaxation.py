"""The LP rule (Nemhauser and Trotter 1975): what a best fractional independent set has at 0 or 1, a best set has too.

The LP is a flow from a left copy of each vertex to the right copies of its neighbors, with the weights as
capacities. SciPy's flow holds 32-bit capacities, so the flow is Dinic's here. The strong components of the
residual graph then leave as few vertices as possible at one half (Iwata, Oka and Yoshida 2014).
"""

from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph, arc_tails
from graphenc.graphs.subgraphs import induced
from graphenc.kernels.compiling import interpreted, kernel, step
from graphenc.kernels.interpreting import viewed
from graphenc.pauses import loading
from graphenc.preprocess.reduction import Lift, Reduction
from graphenc.preprocess.rounding import blurs, rounded_up
from graphenc.problems.instance import Goal, Instance

_WORK_PER_ELEMENT = 300  # for each vertex and edge
_MOST_WORK = 500_000_000
_MOST_INTERPRETED_WORK = 100_000


class _Network(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    opposite: np.ndarray  # of each arc
    flow: np.ndarray  # at the arc (v, u): from the left u to the right v, so that a right copy reads it in order
    supply: np.ndarray  # what each left copy can still send
    demand: np.ndarray  # what each right copy can still take
    levels: np.ndarray  # of the left copies, then of the right ones
    queue: np.ndarray  # of the breadth-first search, and then the path of the depth-first one
    current: np.ndarray  # for each copy, its first arc that may still lead on


class ByFlow(NamedTuple):
    """A set has at most one end of an edge. Times these amounts, over `precision`, the edges cover the weights."""

    edges: np.ndarray
    amounts: np.ndarray
    precision: int


class Relaxation(NamedTuple):
    reduction: Reduction | None  # if it removes anything
    heaviest: int  # no independent set weighs more
    flow: ByFlow | None  # which shows that


def lp_rule(graph: Graph) -> Relaxation:
    if graph.weights.dtype != object or blurs(graph):
        return _relaxed(graph)
    # The exact flow is interpreted. So it is sought only if the rounded weights, which give a bound too, show a gain.
    rounded = rounded_up(graph)
    coarse = _relaxed(rounded.graph)
    if coarse.reduction is None:
        return Relaxation(None, coarse.heaviest * rounded.unit, None)
    exact = _relaxed(graph)
    return exact._replace(heaviest=min(exact.heaviest, coarse.heaviest * rounded.unit))


def _relaxed(graph: Graph) -> Relaxation:
    n = graph.order
    total = int(graph.weights.sum())
    tails = arc_tails(graph)
    network = _Network(
        indptr=graph.indptr,
        indices=graph.indices,
        opposite=np.empty(len(tails), np.int32),
        flow=np.zeros(len(tails), graph.weights.dtype),
        supply=graph.weights.copy(),
        demand=graph.weights.copy(),
        levels=np.zeros(2 * n + 1, np.int32),
        queue=np.zeros(2 * n + 1, np.int32),
        current=np.zeros(2 * n + 1, np.int64),
    )
    huge = graph.weights.dtype == object
    work = min(_WORK_PER_ELEMENT * (graph.size + n + 1), _MOST_INTERPRETED_WORK if huge else _MOST_WORK)
    maximal = interpreted(_dinic)(viewed(network), work) if huge else _dinic(network, work)
    twice = total + int(network.supply.sum())
    used = network.flow > 0
    flow = ByFlow(np.column_stack([graph.indices[used], tails[used]]), network.flow[used], 2)
    bound = Relaxation(None, twice // 2, flow)
    if not maximal or not n:
        return bound
    left = network.levels[:n] >= 0
    right = network.levels[n : 2 * n] >= 0
    decided = left | right
    if _is_one_component(graph.indptr, graph.indices, network.opposite, used, decided, network.queue, network.current):
        if not decided.any():
            return bound
        tied = np.zeros(n, int)
    else:
        tied = _tie_break(graph, tails, used, decided)
    for ones in ((left & ~right) | (tied > 0), (left & ~right) | (tied < 0), left & ~right):
        zeros = np.zeros(n, bool)
        zeros[graph.indices[ones[tails]]] = True
        gained = int(graph.weights[ones].sum())
        # The check makes this a proof, whatever order SciPy numbers its components in.
        if ones.any() and not (ones & zeros).any() and total + gained - int(graph.weights[zeros].sum()) == twice:
            kept = np.flatnonzero(~ones & ~zeros)
            taken = np.flatnonzero(ones)
            steps = np.column_stack([np.zeros_like(taken), taken]).astype(np.int32).ravel()
            rest = Instance(Goal.INDEPENDENT, induced(graph, kept))
            from_ones = ones[flow.edges[:, 0]]  # a best flow fills the zeros from these alone
            witness = ByFlow(flow.edges[from_ones], flow.amounts[from_ones], 1)
            return bound._replace(reduction=Reduction(rest, Lift(n, kept, steps), -gained, witness=witness))
    return bound


@kernel
def _is_one_component(
    indptr: np.ndarray,
    indices: np.ndarray,
    opposite: np.ndarray,
    used: np.ndarray,
    decided: np.ndarray,
    queue: np.ndarray,
    seen: np.ndarray,
) -> bool:
    """Whether the undecided copies all reach each other in the residual graph. Mostly they do, and SciPy is spared."""
    n, copies = len(decided), 0
    for v in range(n):
        if not decided[v]:
            queue[0], copies = v, copies + 2
    for backward in range(2 if copies else 0):
        for x in range(2 * n):
            seen[x] = x == queue[0]
        head, tail = 0, 1
        while head < tail:
            x, head = queue[head], head + 1
            v, across = x if x < n else x - n, n if x < n else 0
            for a in range(indptr[v], indptr[v + 1]):
                leads = (x >= n or used[opposite[a]]) if backward else (x < n or used[a])
                if leads and not decided[indices[a]] and not seen[indices[a] + across]:
                    seen[indices[a] + across], queue[tail] = 1, indices[a] + across
                    tail += 1
        if tail < copies:
            return False
    return True


def _tie_break(graph: Graph, tails: np.ndarray, used: np.ndarray, decided: np.ndarray) -> np.ndarray:
    with loading("scipy.sparse.csgraph"):
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

    n = graph.order
    free = ~decided[tails] & ~decided[graph.indices]
    u = graph.indices[free]
    v = tails[free] + n
    used = used[free]
    arcs = (np.append(u, v[used]), np.append(v, u[used]))
    residual = coo_array((np.ones(len(arcs[0]), bool), arcs), (2 * n, 2 * n))
    labels = connected_components(residual, connection="strong")[1]
    return np.where(decided, 0, labels[n:] - labels[:n])


@step
def _layer(network: _Network) -> bool:
    """Breadth first from the left copies with supply. Returns whether a right copy with demand is reached."""
    n, head, tail, reached = len(network.supply), 0, 0, False
    for v in range(n):
        network.levels[v] = network.levels[n + v] = -1
        network.current[v] = network.current[n + v] = network.indptr[v]
        if network.supply[v] > 0:
            network.levels[v], network.queue[tail] = 0, v
            tail += 1
    while head < tail:
        x, head = network.queue[head], head + 1
        v, across, level = x if x < n else x - n, n if x < n else 0, network.levels[x] + 1
        reached = reached or (x >= n and network.demand[v] > 0)
        for a in range(network.indptr[v], network.indptr[v + 1]):
            y = network.indices[a] + across
            if (x < n or network.flow[a] > 0) and network.levels[y] < 0:
                network.levels[y], network.queue[tail] = level, y
                tail += 1
    return reached


@step
def _augment(network: _Network, depth: int) -> None:
    """Along the path in `queue`, from a left copy with supply to a right one with demand."""
    path, n = network.queue, len(network.supply)
    amount = min(network.supply[path[0]], network.demand[path[depth] - n])
    for i in range(1, depth, 2):
        amount = min(amount, network.flow[network.current[path[i]]])
    for i in range(depth):
        a = network.current[path[i]]
        network.flow[a if i % 2 else network.opposite[a]] += -amount if i % 2 else amount
    network.supply[path[0]] -= amount
    network.demand[path[depth] - n] -= amount


@kernel
def _dinic(network: _Network, work: int) -> bool:
    """Returns whether the flow became maximal within about this many steps. Any flow gives a bound."""
    n, path = len(network.supply), network.queue
    for a in range(len(network.indices)):
        v = network.indices[a]
        network.opposite[a] = network.indptr[v] + network.current[v]  # the lists are sorted
        network.current[v] += 1
    while work > 0:
        if not _layer(network):
            return True
        work -= n + len(network.indices) // 2
        for source in range(n):
            depth, path[0] = 0, source
            while depth >= 0 and network.supply[source] > 0 and work > -len(network.indices):
                x = path[depth]
                v = x if x < n else x - n
                if x >= n and network.demand[v] > 0:
                    _augment(network, depth)
                    work, depth = work - depth, 0
                    continue
                a, end, across = network.current[x], network.indptr[v + 1], n if x < n else 0
                while a < end and not (
                    (x < n or network.flow[a] > 0) and network.levels[network.indices[a] + across] == depth + 1
                ):
                    a += 1
                network.current[x] = a
                if a == end:
                    network.levels[x], depth = -1, depth - 1
                else:
                    path[depth + 1], depth = network.indices[a] + across, depth + 1
    return False
