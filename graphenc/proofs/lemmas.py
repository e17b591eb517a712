"""A SAT solver's refutation, as steps of our proof."""

import os
from itertools import chain
from typing import NamedTuple

from graphenc.pauses import loading
from graphenc.proofs.steps import BetterSolution, Proof

_CONFLICTS = 50_000  # between two looks at the proof's size
_GROWTH = 2  # a lemma's text is at least so many times as long as in the solver's own file
_CONFLICT_BYTES, _MODEL_BYTES = 100, 1000  # that the lemmas are foreseen to take, for each conflict and derived clause


class AtMost(NamedTuple):
    """A row of the formula: the sizes of the true variables add up to at most the bound."""

    sizes: list[int]
    variables: list[int]
    bound: int

    def broken_clause(self, model: list[int]) -> list[int] | None:
        """If the model breaks the row: a short clause that it breaks too, and that the row implies by propagation."""
        harmful = []
        excess = -self.bound
        for size, variable in zip(self.sizes, self.variables, strict=True):
            is_true = variable <= len(model) and model[variable - 1] > 0
            excess += size * is_true
            if size and is_true == (size > 0):
                harmful.append((abs(size), -variable if is_true else variable))
        if excess <= 0:
            return None
        harmful.sort(reverse=True)
        while harmful and harmful[-1][0] < excess:
            excess -= harmful.pop()[0]
        return [literal for _, literal in harmful]


def clauses_from(sums: list[AtMost], clauses: list[list[int]], proof: Proof) -> list[list[int]]:
    """Derive clauses from the sums, each against a solver's model, until all together have none."""
    with loading("pysat.solvers"):
        from pysat.solvers import Cadical195

    found: list[list[int]] = []
    with Cadical195(bootstrap_with=clauses) as solver:
        satisfiable = None if sums else False
        while satisfiable is not False:
            proof.budget.foresee(_CONFLICT_BYTES * solver.accum_stats()["conflicts"] + _MODEL_BYTES * len(found))
            solver.conf_budget(_CONFLICTS)
            if satisfiable := solver.solve_limited():
                model = solver.get_model()
                broken = [clause for each in sums if (clause := each.broken_clause(model)) is not None]
                if not broken:
                    raise BetterSolution
                for clause in broken:
                    proof.imply(clause)
                    solver.add_clause(clause)
                found += broken
    return found


def add_lemmas(clauses: list[list[int]], proof: Proof) -> None:
    """After them, unit propagation refutes the clauses. This CaDiCaL brings in no variables of its own."""
    with loading("pysat.solvers"):
        from pysat.solvers import Cadical195

    variables = [0, *sorted({abs(int(literal)) for literal in chain.from_iterable(clauses)})]
    inside = {sign * variable: sign * i for i, variable in enumerate(variables) for sign in (1, -1)}
    with Cadical195(with_proof=True) as solver:
        for clause in clauses:
            solver.add_clause([inside[literal] for literal in clause])
        satisfiable = None
        while satisfiable is None:
            proof.budget.foresee(_GROWTH * os.fstat(solver.prfile.fileno()).st_size)
            solver.conf_budget(_CONFLICTS)
            satisfiable = solver.solve_limited()
        if satisfiable:
            raise BetterSolution
        lines = solver.get_proof()
    outside = {str(i): variable for variable, i in inside.items()}
    rows: dict[frozenset[int], list[int]] = {}
    for line in lines:
        words = line.split()[:-1]
        if not words:
            return
        lemma = [outside[word] for word in words if word != "d"]
        if words[0] != "d":
            rows.setdefault(frozenset(lemma), []).append(proof.imply(lemma))
        elif len(lemma) > 1 and (same := rows.get(key := frozenset(lemma))):  # only lemmas are deleted
            proof.delete([same.pop()], [lemma])
            if not same:
                del rows[key]
