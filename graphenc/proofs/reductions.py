"""The local rules for the independent set, replayed. Each is a row: what it removes weighs at most what it gains.

A rule that changes what a vertex stands for gives it a new variable, defined from old ones, whose conflicts follow by
unit propagation. So no step changes a solution, and the rows just add up. A weight that falls below 0 needs no step.
"""

from collections.abc import Callable, Iterable

import numpy as np

from graphenc.graphs.graph import Graph, from_edges
from graphenc.preprocess.covers import DROP, FOLD, TAKE, TRANSFER, TWIN, UNCONFINED, ByRules
from graphenc.proofs.parts import Part
from graphenc.proofs.steps import Proof, at_most_one, rows_within, summed, times

Search = Callable[[Part, int], list[str]]
"""It gives the bound that no set of this part is heavier than so much."""


class Replay:
    """`neighbors[u][v]` is the row that keeps two vertices apart. The rules' rows are kept as `terms`."""

    def __init__(self, proof: Proof, part: Part, search: Search) -> None:
        self.proof = proof
        self.search = search
        self.variables: list[int] = part.variables.tolist()
        self.weights: list[int] = part.conflicts.weights.tolist()
        self.neighbors = part.neighbors()
        self.terms: list[str] = []

    def apply(self, rules: ByRules) -> None:
        steps: dict[int, Callable[..., None]] = {
            DROP: self._remove,
            TRANSFER: self._transfer,
            TAKE: self._take,
            FOLD: self._fold,
            TWIN: self._merge,
            UNCONFINED: self._remove_unconfined,
        }
        for rule, vertices in rules.steps():
            steps[rule](*vertices)

    def part_on(self, vertices: list[int], conflicts: Graph) -> Part:
        """These are the vertices of that graph."""
        rows = [self.neighbors[vertices[u]][vertices[v]] for u, v in conflicts.edges.tolist()]
        return Part(conflicts, np.array([self.variables[v] for v in vertices], np.int64), np.array(rows, np.int64))

    def _charge(self, row: str | int, factor: int) -> None:
        if factor:
            self.terms.append(times(row, factor))

    def _charge_clique(self, clique: list[int], factor: int) -> None:
        rows = rows_within(clique, self.neighbors)
        self._charge(at_most_one(rows) or f"~x{self.variables[clique[0]]}", factor)
        for v in clique:
            self.weights[v] -= factor

    def _remove(self, *vertices: int) -> None:
        for v in vertices:
            for u in self.neighbors[v]:
                del self.neighbors[u][v]
            self.neighbors[v] = {}

    def _join(self, v: int, others: Iterable[int]) -> None:
        """One of each pair has a new variable."""
        for u in others:
            self.neighbors[v][u] = self.neighbors[u][v] = self.proof.imply([-self.variables[v], -self.variables[u]])

    def _transfer(self, v: int) -> None:
        """Its neighbors are a clique, and its weight is charged to each."""
        clique = [v, *self.neighbors[v]]
        self._charge_clique(clique, self.weights[v])
        self._remove(*(u for u in clique if self.weights[u] <= 0))

    def _take(self, v: int) -> None:
        """No set of its neighbors is heavier. Mostly a partition of them into cliques shows that."""
        around = sorted(self.neighbors[v], key=self.weights.__getitem__, reverse=True)
        cliques = [[u] for u in around]
        if sum(self.weights[u] for u in around) > self.weights[v]:
            cliques = self._first_fit(around)
        if sum(self.weights[clique[0]] for clique in cliques) <= self.weights[v]:
            for clique in cliques:
                self._charge_clique([v, *clique], self.weights[clique[0]])
            self._charge_clique([v], self.weights[v])
        else:
            closed = [u for u in (v, *around) if self.weights[u]]
            edges = [(i, j) for i, a in enumerate(closed) for j, b in enumerate(closed) if b in self.neighbors[a]]
            graph = from_edges(len(closed), np.array(edges), [self.weights[u] for u in closed])
            self.terms += self.search(self.part_on(closed, graph), self.weights[v])
        self._remove(v, *around)

    def _first_fit(self, vertices: list[int]) -> list[list[int]]:
        cliques: list[list[int]] = []
        for u in vertices:
            if clique := next((each for each in cliques if all(x in self.neighbors[u] for x in each)), None):
                clique.append(u)
            else:
                cliques.append([u])
        return cliques

    def _fold(self, v: int, heir: int) -> None:
        """Its d neighbors are independent, and the heir becomes y, for all of them: (d - 1) v + their sum <= d - 1 + y.

        Its edges then pay for the rest of v's weight.
        """
        around = list(self.neighbors[v])
        weights = self.weights
        d = len(around)
        factor = min(sum(weights[u] for u in around) - weights[v], *(weights[u] for u in around))
        y, (all_chosen, *_) = self.proof.define_all([self.variables[u] for u in around])
        self._charge(f"{summed(list(self.neighbors[v].values()))} {d - 1} * {all_chosen} + {d} d", factor)
        weights[v] -= (d - 1) * factor
        for u in around:
            weights[u] -= factor
            self._charge_clique([v, u], min(weights[u], weights[v]))
        inherited = {x: None for u in around for x in self.neighbors[u] if x != v}
        self._remove(v, *(u for u in around if weights[u] <= 0))
        self.variables[heir] = y
        weights[heir] = factor
        self._join(heir, inherited)

    def _either(self, a: int, b: int) -> tuple[int, list[int]]:
        """A new variable, and the rows by which each of the two implies it."""
        y, rows = self.proof.define_all([-a, -b], -1)
        return y, rows[1:]

    def _merge(self, v: int, twin: int) -> None:
        """They have the same neighbors, so v can stand for either, with both weights."""
        self.variables[v], rows = self._either(self.variables[v], self.variables[twin])
        self._charge(rows[0], self.weights[v])
        self._charge(rows[1], self.weights[twin])
        self.weights[v] += self.weights[twin]
        self._remove(twin)
        self._join(v, list(self.neighbors[v]))

    def _remove_unconfined(self, *sequence: int) -> None:
        """The sequence is v, u1, t1, u2, t2, ..., uk. The set S starts as v, and each t joins it.

        The last u can replace its neighbors in a set that holds S, so we may assume that none does. A set that holds S
        without its last t then lacks that t, and the u before can replace its neighbors. And so on, down to v alone.
        """
        inside = list(sequence[::2])
        excluded = None
        for u in reversed(sequence[1::2]):
            border = set().union(*(self.neighbors[t] for t in inside))
            leaving = [t for t in self.neighbors[u] if t not in border and t != excluded]
            self._swap(inside, u, leaving)
            excluded = inside.pop()

    def _swap(self, inside: list[int], u: int, leaving: list[int]) -> None:
        """If all the vertices `inside` are chosen, which c says, then u is chosen in place of those `leaving`."""
        proof = self.proof
        variables = self.variables
        c = variables[inside[0]]
        if len(inside) > 1:
            c, _ = self.proof.define_all([variables[t] for t in inside])
            apart = proof.imply([-c, -variables[u]])
        else:  # it is about to be removed, so it needs no new variable
            leaving = [t for t in leaving if t != inside[0]]
            apart = self.neighbors[u][inside[0]]
            self._remove(inside[0])
        variables[u], rows = self._either(variables[u], c)
        self._charge(at_most_one([[apart], rows]), self.weights[u])
        for t in leaving:
            variables[t], (stays, *_) = self.proof.define_all([variables[t], -c])
            self._charge(stays, self.weights[t])
        renewed: set[int] = set()
        for t in u, *leaving:
            self._join(t, [x for x in self.neighbors[t] if x not in renewed])
            renewed.add(t)
        if len(inside) > 1:
            proof.imply([-variables[t] for t in inside])
