"""A SAT solver's refutation, as steps of our proof."""

import os
from itertools import chain

from graphenc.pauses import loading
from graphenc.proofs.steps import BetterSolution, Proof

_CONFLICTS = 50_000  # between two looks at the proof's size
_GROWTH = 2  # a lemma's text is at least so many times as long as in the solver's own file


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
