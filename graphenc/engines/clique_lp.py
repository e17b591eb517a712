"""The LP over cliques: maximize c x, with 0 <= x <= 1 and sum(x[clique]) <= 1 for each clique of conflicts.

It is solved by primal-dual steps with diagonal step sizes (Pock and Chambolle 2011), each of which is two products
with a sparse matrix. Only the cliques that matter are listed: those that x breaks come in, and idle ones go. The
numbers are floating point, so they prove nothing: they only suggest multipliers.
"""

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.heuristics.heavy_cliques import heavy_cliques
from graphenc.model.rows import Ragged, joined, selected
from graphenc.pauses import loading

_ROWS_PER_VERTEX = 24
"""The most, as a mean. So memory is linear, however many cliques there are."""
_SEARCH_WORK = 100  # the most in one search for cliques, for each edge and vertex
_IDLE = 0.9  # a row without a multiplier goes if x adds up to less on it
_NOISE = 0.5  # so that each search finds other cliques
_DUAL_STEP = 0.15  # over the mean cost in a row, and its size
_LEAST_COST = 1e-6
_ENTRY_WORK, _LINE_WORK, _STEP_WORK = 2, 6, 20_000  # of a step: for each nonzero, for each row and variable, and once
_LISTING_WORK = 60  # for each nonzero and variable


class CliqueLP:
    def __init__(self, graph: Graph, costs: np.ndarray, seed: int) -> None:
        self.graph = graph
        self.costs = costs
        self.rows = joined([])
        self.x = np.ones(graph.order)
        self.y = np.empty(0)  # the rows' multipliers
        self.reduced_costs = costs
        self._sums = np.empty(0)  # of x on each row
        self._random = np.random.default_rng(seed)
        self._keys = self._random.integers(2**62, size=graph.order, dtype=np.uint64)  # a row's hash is their sum

    def renew_rows(self) -> int:
        """Returns the work."""
        graph = self.graph
        kept = (self.y > 0) | (self._sums > _IDLE)
        old = selected(self.rows, kept)
        noise = 1 + _NOISE * self._random.random(graph.order)
        # Of the vertices outside the solution, those that are closest to entering it make the most lasting rows.
        priority = np.where(self.x > 0, self.x, np.minimum(self.reduced_costs, 0)) * noise
        starts = self._random.permutation(np.flatnonzero(self.x > 0))
        room = max(0, _ROWS_PER_VERTEX * graph.order - len(old.items))
        new, work = heavy_cliques(graph, self.x, priority, starts, room, _SEARCH_WORK * (graph.size + graph.order))
        new = selected(new, ~np.isin(self._hashes(new), self._hashes(old)))
        self.rows = joined([old, new])
        self.y = np.append(self.y[kept], np.zeros(len(new.starts) - 1))
        return work + _LISTING_WORK * (len(self.rows.items) + graph.order)

    def _hashes(self, rows: Ragged) -> np.ndarray:
        return np.add.reduceat(self._keys[rows.items], rows.starts[:-1])

    def take_steps(self, count: int) -> int:
        """Returns the work."""
        with loading("scipy.sparse"):
            from scipy.sparse import csr_array

        items, starts = self.rows
        matrix = csr_array((np.ones(len(items)), items, starts.astype(np.int32)), (len(self.y), len(self.x)))
        transposed = matrix.T
        sizes = np.diff(starts)
        # Any scale of a row converges. That of its own costs makes light and heavy regions converge alike.
        scales = _DUAL_STEP * (matrix @ self.costs / sizes + _LEAST_COST)
        dual_steps = scales / sizes
        primal_steps = 1 / (transposed @ scales + _LEAST_COST)
        for _ in range(count):
            before = self.x
            self.reduced_costs = self.costs - transposed @ self.y
            self.x = (before + primal_steps * self.reduced_costs).clip(0, 1)
            self.y = (self.y + dual_steps * (matrix @ (2 * self.x - before) - 1)).clip(0)
        self._sums = matrix @ self.x
        return count * (_ENTRY_WORK * len(items) + _LINE_WORK * (len(self.x) + len(self.y)) + _STEP_WORK)
