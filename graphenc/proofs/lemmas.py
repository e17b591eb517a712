"""A SAT solver's refutation, as steps of our proof."""

import os
from collections.abc import Sequence
from typing import NamedTuple, Self

from graphenc.pauses import loading
from graphenc.proofs.steps import BetterSolution, Proof

_CONFLICTS = 50_000  # between two looks at the proof's size
_GROWTH = 2  # a lemma's text is at least so many times as long as in the solver's own file
_CLAUSE_BYTES = 1000  # that the lemmas are foreseen to take, for each clause that is derived from a sum


class AtMost(NamedTuple):
    """A row of the formula: the sizes of the true variables add up to at most the bound."""

    sizes: list[int]
    variables: list[int]
    bound: int

    def broken_clause(self, true: set[int]) -> list[int] | None:
        """If a model breaks the row: a short clause that it breaks too, and that the row implies by propagation."""
        harmful = []
        excess = -self.bound
        for size, variable in zip(self.sizes, self.variables, strict=True):
            is_true = variable in true
            excess += size * is_true
            if size and is_true == (size > 0):
                harmful.append((abs(size), -variable if is_true else variable))
        if excess <= 0:
            return None
        harmful.sort(reverse=True)
        while harmful and harmful[-1][0] < excess:
            excess -= harmful.pop()[0]
        return [literal for _, literal in harmful]


class Solver:
    """One of PySAT's, on the proof's variables. Neither this CaDiCaL nor Glucose brings in variables of its own."""

    def __init__(self, proof: Proof, name: str = "Cadical195") -> None:
        with loading("pysat.solvers"):
            from pysat import solvers

        self.proof = proof
        self._solver = getattr(solvers, name)(with_proof=True)
        self._inside: dict[int, int] = {}
        self._outside: dict[int, int] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()

    def _numbered(self, literal: int) -> int:
        if literal not in self._inside:
            number = len(self._inside) // 2 + 1
            for sign in 1, -1:
                self._inside[sign * abs(literal)] = sign * number
                self._outside[sign * number] = sign * int(abs(literal))
        return self._inside[literal]

    def add(self, clause: list[int]) -> None:
        """The proof must have it too."""
        self._solver.add_clause([self._numbered(literal) for literal in clause])

    def solve(self, assumed: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """None if so many conflicts are not enough."""
        assumptions = [self._numbered(literal) for literal in assumed]
        while True:
            self.proof.budget.foresee(_GROWTH * os.fstat(self._solver.prfile.fileno()).st_size)
            self._solver.conf_budget(conflicts or _CONFLICTS)
            satisfiable = self._solver.solve_limited(assumptions)
            if satisfiable is not None or conflicts:
                return satisfiable

    def true_literals(self) -> set[int]:
        return {self._outside[literal] for literal in self._solver.get_model()}

    def core(self, literals: list[int], conflicts: int | None = None) -> list[int] | None:
        """Some of them that can't all be false, if there are such and it finds them."""
        if self.solve([-literal for literal in literals], conflicts) is not False:
            return None
        return [-self._outside[literal] for literal in self._solver.get_core()]

    def write_lemmas(self, deleting: bool = True) -> None:
        rows: dict[frozenset[int], list[int]] = {}
        for line in self._solver.get_proof():
            words = line.split()[:-1]
            if not words:  # Glucose also writes that when only the assumptions fail
                continue
            lemma = [self._outside[int(word)] for word in words if word != "d"]
            if words[0] != "d":
                rows.setdefault(frozenset(lemma), []).append(self.proof.imply(lemma))
            elif deleting and len(lemma) > 1 and (same := rows.get(key := frozenset(lemma))):  # only lemmas go
                self.proof.delete([same.pop()], [lemma])
                if not same:
                    del rows[key]


def clauses_from(sums: list[AtMost], clauses: list[list[int]], proof: Proof) -> list[list[int]]:
    """Derive clauses from the sums, each against a solver's model, until all together have none."""
    found: list[list[int]] = []
    with Solver(proof) as solver:
        for clause in clauses:
            solver.add(clause)
        while sums and solver.solve():
            proof.budget.foresee(_CLAUSE_BYTES * len(found))
            true = solver.true_literals()
            broken = [cut for each in sums if (cut := each.broken_clause(true)) is not None]
            if not broken:
                raise BetterSolution
            for clause in broken:
                proof.imply(clause)
                solver.add(clause)
            found += broken
    return found


def add_lemmas(clauses: list[list[int]], proof: Proof) -> None:
    """After them, unit propagation refutes the clauses."""
    with Solver(proof) as solver:
        for clause in clauses:
            solver.add(clause)
        if solver.solve():
            raise BetterSolution
        solver.write_lemmas()
