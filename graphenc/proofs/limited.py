"""The search for a set under limits, as a proof. The reasoning is that of `engines/limited_sets.py`.

A node's bound is the weight's row, plus the limits' rows times their prices, plus the at-most-ones of a partition. With
no branch at the root, that one sum is the whole proof. A candidate for which a limit has no room propagates away.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphenc.preprocess.sums import prove_by_multipliers
from graphenc.problems.bounds import Bounds
from graphenc.problems.constraints.instances import ConstrainedSet
from graphenc.proofs.parts import part_of
from graphenc.proofs.steps import BetterSolution, Proof, at_most_one, rows_within, summed, times

_HALVES = (2, 0, 1, 3)  # of the root's prices. A node takes those that leave the fewest branches
_MOST_KEPT = 4000  # at-most-ones


class _Priced(NamedTuple):
    """A row which says that the chosen vertices gain at least `need`."""

    row: int
    gains: list[int]
    need: int


class _Node(NamedTuple):
    candidates: dict[int, None]  # by descending gain
    branches: list[int]
    bound: list[tuple[tuple[int, ...], int]]  # classes, each with its factor
    base: int
    children: list[int]  # their rows


def refute_under_limits(instance: ConstrainedSet, need: int, proof: Proof) -> None:
    """The last row so far says that the set weighs at least `need`. The formula's rows of limits end just before."""
    formula = proof.formula
    heavy = proof.rows
    stated = sum(max(1, len(limit.names)) for limit in instance.problem.sides.constraints)
    last = formula.rows if formula.better else formula.rows - 1
    rows = list(range(last - stated + 1, last + 1))
    places, sizes, bounds = instance.rows
    for place in range(stated, len(bounds)):  # fixed vertices, of which the formula has units
        terms = [(-size, v) for v, size in enumerate(sizes[places[:, 0] == place][0].tolist(), 1)]
        rows.append(proof.imply_sum(terms, -int(bounds[place])))
    _Search(proof, instance, need, [heavy, *rows]).refute()


class _Search:
    def __init__(self, proof: Proof, instance: ConstrainedSet, need: int, rows: list[int]) -> None:
        """The first of the `rows` says that the set weighs at least `need`. The others are `instance.rows`."""
        self.proof = proof
        self.instance = instance
        self.need = need
        self.neighbors = part_of(instance.problem).neighbors()
        self.path: list[int] = []
        self.known: dict[tuple[int, ...], int] = {}
        self.priced = list(self._with_prices(rows[0], rows[1:]))

    def _with_prices(self, heavy: int, limit_rows: list[int]) -> Iterator[_Priced]:
        weights = self.instance.weights
        found = prove_by_multipliers(Bounds(self.instance, target=-self.need)) if self.instance.order else None
        if found is None or not found.multipliers.any():
            yield _Priced(heavy, weights.tolist(), self.need)
            return
        for halves in _HALVES:
            prices = (found.multipliers // 2 * halves).tolist()
            terms = [times(row, price) for row, price in zip(limit_rows, prices, strict=True) if price]
            yield _Priced(
                row=self.proof.combine(summed([times(heavy, found.scale), *terms])),
                gains=(found.scale * weights - found.charges // 2 * halves).tolist(),
                need=found.scale * self.need - found.refund // 2 * halves,
            )

    def refute(self) -> None:
        gains = self.priced[0].gains
        stack = [self._opened(sorted(range(len(gains)), key=gains.__getitem__, reverse=True))]
        while stack:
            node = stack[-1]
            if node.branches:
                v = node.branches.pop()
                del node.candidates[v]
                self.path.append(v)
                stack.append(self._opened([u for u in node.candidates if u not in self.neighbors[v]]))
            else:
                row = self._closed(stack.pop())
                if stack:
                    stack[-1].children.append(row)
                    self.path.pop()

    def _with_room(self, candidates: list[int]) -> list[int] | None:
        """None if the path breaks a limit whatever joins it."""
        rows, sizes, room = self.instance.rows
        room = room.astype(np.result_type(sizes, room))
        np.subtract.at(room, rows[:, self.path], sizes[:, self.path])
        if (room >= 0).all() and self.instance.weights[self.path].sum() >= self.need:
            raise BetterSolution
        rows = rows[:, candidates]
        sizes = sizes[:, candidates]
        np.subtract.at(room, rows, np.minimum(sizes, 0))
        return np.array(candidates, int)[(sizes <= room[rows]).all(axis=0)].tolist() if (room >= 0).all() else None

    def _opened(self, listed: list[int]) -> _Node:
        candidates = self._with_room(listed)
        if candidates is None:
            return _Node({}, [], [], 0, [])
        classes = list(self._partition(candidates))
        nodes = (self._bounded(classes, priced) for priced in self.priced)
        return min(nodes, key=lambda node: len(node.branches))._replace(candidates=dict.fromkeys(candidates))

    def _partition(self, candidates: list[int]) -> Iterator[list[int]]:
        rest = dict.fromkeys(candidates)
        places = {v: place for place, v in enumerate(candidates)}
        for v in candidates:
            if v in rest:
                clique = [v]
                fitting = self.neighbors[v].keys() & rest.keys()
                while fitting:
                    clique.append(min(fitting, key=places.__getitem__))
                    fitting &= self.neighbors[clique[-1]].keys()
                for u in clique:
                    del rest[u]
                yield clique

    def _bounded(self, classes: list[list[int]], priced: _Priced) -> _Node:
        """The lightest classes are covered first, so the branches are the vertices that gain most."""
        gains = priced.gains
        room = priced.need - 1 - sum(gains[v] for v in self.path)
        branches = []
        bound = []
        for clique in reversed(classes):
            covered = tuple(sorted(v for v in clique if 0 < gains[v] <= room))
            branches += [v for v in clique if room < max(0, gains[v])]
            top = max((gains[v] for v in covered), default=0)
            room -= top
            if len(covered) > 1:
                bound.append((covered, top))
        return _Node({}, branches, bound, priced.row, [])

    def _closed(self, node: _Node) -> int:
        proof = self.proof
        spent = node.children
        if len(self.known) > _MOST_KEPT:
            spent += self.known.values()
            self.known.clear()
        if node.base:
            terms = [times(self._at_most_one(clique), top) for clique, top in node.bound]
            spent.append(proof.combine(summed([node.base, *terms])))
        row = proof.imply([-v - 1 for v in self.path])
        proof.delete(spent if self.path else [])
        return row

    def _at_most_one(self, clique: tuple[int, ...]) -> int:
        if len(clique) == 2:
            return self.neighbors[clique[0]][clique[1]]
        if clique not in self.known:
            rows = rows_within(clique, self.neighbors)
            self.known[clique] = self.proof.combine(at_most_one(rows))
        return self.known[clique]
