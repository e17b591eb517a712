"""Reductions for the independent set, each as a row: what it removes weighs at most what it gains and leaves.

A vertex that a rule brings in is a new variable, defined from old ones, whose conflicts follow by unit propagation.
So no step changes a solution, and the rows just add up. They are kept as `terms` of one sum.
"""

from collections.abc import Iterable

from graphenc.proofs.steps import Proof, at_most_one, summed

_HUB = 1000  # no rule that costs a step for each neighbor looks at a vertex of higher degree
_SMALL = 64  # nor one that compares all pairs of neighbors, here


class Reducer:
    """Vertices are known by their variables. `neighbors[u][v]` is the row that keeps two apart."""

    def __init__(self, proof: Proof, weights: dict[int, int], neighbors: dict[int, dict[int, int]]) -> None:
        self.proof = proof
        self.weights = weights
        self.neighbors = neighbors
        self.terms: list[str] = []
        self.gained = 0
        self._waiting = dict.fromkeys(weights)

    def drop_weightless(self) -> None:
        """The search and the rules count on positive weights."""
        self._sweep([v for v, weight in self.weights.items() if weight <= 0])

    def reduce(self) -> None:
        """The rules that need no new variable come first."""
        postponed: dict[int, None] = {}
        while self._waiting or postponed:
            cheap = bool(self._waiting)
            v = (self._waiting or postponed).popitem()[0]
            if v not in self.weights:
                continue
            if not cheap:
                _ = self._fold(v) or self._dominate(v) or self._merge_twin(v)
            elif not self._transfer(v) and not self._take(v):
                postponed[v] = None

    def _charge(self, polish: str, factor: int) -> None:
        if factor:
            self.terms.append(polish if factor == 1 else f"{polish} {factor} *")

    def one_of(self, clique: list[int]) -> str:
        """Its at-most-one."""
        rows = ([self.neighbors[v][u] for u in clique[:i]] for i, v in enumerate(clique) if i)
        return at_most_one(rows) or f"~x{clique[0]}"

    def _charge_clique(self, clique: list[int], factor: int) -> None:
        self._charge(self.one_of(clique), factor)
        self._lighten(clique, factor)
        self.gained += factor

    def _lighten(self, vertices: Iterable[int], amount: int) -> None:
        for v in vertices:
            self.weights[v] -= amount

    def _sweep(self, vertices: list[int]) -> None:
        """Of these vertices, remove those with no weight left, and look again at what is around."""
        for v in vertices:
            around = self.neighbors[v]
            if self.weights[v] <= 0:
                self._charge(f"x{v}", -self.weights.pop(v))
                for u in self.neighbors.pop(v):
                    del self.neighbors[u][v]
            else:
                self._waiting[v] = None
            if v not in self.weights or len(around) <= _SMALL:
                self._waiting.update(dict.fromkeys(around))

    def _new_vertex(self, variable: int, weight: int, around: Iterable[int]) -> None:
        self.weights[variable] = weight
        self.neighbors[variable] = {}
        for u in around:
            self.neighbors[variable][u] = self.neighbors[u][variable] = self.proof.imply([-variable, -u])

    def _transfer(self, v: int) -> bool:
        """If v's neighbors are a clique, charge its weight to each of them."""
        around = self.neighbors[v]
        if self.weights[v] <= 0:
            self._sweep([v])
            return True
        if any(len(self.neighbors[u]) < len(around) for u in around):
            return False
        if any(len(around.keys() & self.neighbors[u].keys()) < len(around) - 1 for u in around):
            return False
        self._charge_clique(clique := [v, *around], self.weights[v])
        self._sweep(clique)
        return True

    def _take(self, v: int) -> bool:
        """If v outweighs a partition of its neighbors into cliques, it is taken."""
        cliques = list[list[int]]()
        spare = self.weights[v]
        if len(self.neighbors[v]) > _HUB:
            return False
        for u in sorted(self.neighbors[v], key=self.weights.__getitem__, reverse=True):
            if clique := next((each for each in cliques if all(x in self.neighbors[u] for x in each)), None):
                clique.append(u)
            elif (spare := spare - self.weights[u]) < 0:
                return False
            else:
                cliques.append([u])
        for clique in cliques:
            self._charge_clique([v, *clique], self.weights[clique[0]])
        self._charge_clique([v], spare)
        self._sweep([v, *self.neighbors[v]])
        return True

    def _fold(self, v: int) -> bool:
        """With d independent neighbors, and y for all of them: (d - 1) v + their sum <= d - 1 + y.

        That is exact if only all of them outweigh v; and for two, if the lighter is no heavier than v.
        """
        around = list(self.neighbors[v])
        weights = self.weights
        if not 2 <= len(around) <= _SMALL:
            return False
        lightest = min(weights[u] for u in around)
        excess = sum(weights[u] for u in around) - weights[v]
        if excess <= 0 or (excess > lightest and (len(around) > 2 or lightest > weights[v])):
            return False
        if any(len(self.neighbors[u]) > _HUB or self.neighbors[u].keys() & around for u in around):
            return False
        d = len(around)
        factor = min(lightest, excess)
        y = self.proof.fresh()
        every = self.proof.define([y, *(-u for u in around)])
        for u in around:
            self.proof.define([-y, u])
        self._charge(f"{summed(list(self.neighbors[v].values()))} {d - 1} * {every} + {d} d", factor)
        self._lighten([*around, *[v] * (d - 1)], factor)
        self.gained += (d - 1) * factor
        self._new_vertex(y, factor, {x: None for u in around for x in self.neighbors[u] if x != v})
        for u in around:
            self._charge_clique([v, u], min(weights[u], weights[v]))
        self._sweep([y, v, *around])
        return True

    def _either(self, u: int, v: int) -> tuple[int, int, int]:
        """A variable for u or v, and the rows by which each implies it."""
        y = self.proof.fresh()
        rows = self.proof.define([y, -u]), self.proof.define([y, -v])
        self.proof.define([-y, u, v])
        return y, *rows

    def _dominate(self, u: int) -> bool:
        """A neighbor v that is no heavier, and next to all of u's other neighbors, becomes one with u."""
        around = self.neighbors[u]
        weight = self.weights[u]
        for v in around if len(around) <= _HUB else ():
            theirs = self.neighbors[v]
            if self.weights[v] <= weight and len(theirs) >= len(around) and all(x in theirs or x == v for x in around):
                y, from_u, from_v = self._either(u, v)
                self._charge(at_most_one([[around[v]], [from_u, from_v]]), weight)
                self._lighten([u, v], weight)
                self._new_vertex(y, weight, [x for x in around if x != v])
                self._sweep([y, u, v])
                return True
        return False

    def _merge_twin(self, u: int) -> bool:
        """Two vertices with the same neighbors become one, with both weights."""
        around = self.neighbors[u]
        pivot = min((self.neighbors[x] for x in around), key=len, default={})
        for v in pivot if len(pivot) <= _HUB else ():
            if v != u and self.neighbors[v].keys() == around.keys():
                y, *rows = self._either(u, v)
                self._new_vertex(y, self.weights[u] + self.weights[v], around)
                for twin, row in zip((u, v), rows, strict=True):
                    self._charge(str(row), self.weights[twin])
                    self.weights[twin] = 0
                self._sweep([y, u, v])
                return True
        return False
