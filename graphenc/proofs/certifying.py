"""The second pass: from an answer to the files of its certificate."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from graphenc.errors import InvalidCertificate, SolverError, unheard
from graphenc.files.outputs import to_json
from graphenc.options import DEFAULT_PROOF_LIMIT, PROOF_FORMATS, Options, declared
from graphenc.preprocess.constrained import InRelaxation
from graphenc.preprocess.reduction import InReduction
from graphenc.problems.colorings import ColoringProblem, TooLarge
from graphenc.problems.constraints.instances import ConstrainedSet
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem
from graphenc.problems.result import CheckedBounds, Result, labeled
from graphenc.problems.solutions import write_solution
from graphenc.problems.witnesses import BySolver, Witness
from graphenc.proofs import sparse
from graphenc.proofs.checker import statement
from graphenc.proofs.checker.claim import MANIFEST, SOLUTION, Claim, files_of, read_claim
from graphenc.proofs.checker.colorings import of_coloring
from graphenc.proofs.checker.question import problem_of
from graphenc.proofs.checker.verifying import check_certificate
from graphenc.proofs.colorings import ColoringProver
from graphenc.proofs.limited import refute_under_limits
from graphenc.proofs.parts import part_of
from graphenc.proofs.sets import SetProver
from graphenc.proofs.steps import BetterSolution, Budget, NoCertificate, Proof, summed

_ROW_BYTES = 20  # of a conflict, at least
_SHARE_OF_A_TRY = 512  # for the search under limits, which is slow
MOST_NON_EDGES = 1_000_000
"""With more, a clique's formula lists only those that its proof needs, unless they are fewer than the edges."""
MOST_COLORING_ROWS = 2_000_000
"""With more, a coloring's formula has only the subgraph that its proof needs."""


def certify(bounds: CheckedBounds, options: Options, folder: Path) -> dict[str, Any]:
    """Make the folder, and return facts about it. Raises NoCertificate."""
    if not bounds.done and not bounds.problem.obstacle:
        raise NoCertificate("the answer is not proved")
    problem = bounds.problem
    claim = _claim(bounds, options)
    answer = bounds.answer
    budget = Budget(options.proof_limit or DEFAULT_PROOF_LIMIT, bounds.proved_by)
    bounds.journal.phase("certify")
    try:
        folder.mkdir()
        if claim.status != "feasible":
            claim = _refute(bounds, claim, folder, budget, options.seed)
        if claim.status != "infeasible" and answer is not None:
            write_solution(
                Result(problem.name, claim.status, solution=labeled(answer, problem.labels)), folder / SOLUTION
            )
        (folder / MANIFEST).write_bytes(claim.text().encode())
    except OSError as error:
        raise NoCertificate(f"it can't be written: {error.strerror}") from None
    except TooLarge as refusal:
        raise NoCertificate(str(refusal)) from None
    except BetterSolution:
        prover = bounds.proved_by
        bounds.retract()
        raise SolverError(
            f"the search for a certificate met a better solution: the bound from {prover} is wrong"
        ) from None
    if options.verify:
        bounds.journal.phase("verify")
        try:
            with unheard():  # they were given when the graph was read
                written = read_claim(folder)
                check_certificate(problem_of(problem.graph, written, folder), written, folder)
        except InvalidCertificate as fault:
            raise SolverError(f"the certificate does not verify: {str(fault).removeprefix(f'{folder}/')}") from None
    return {"format": claim.proof_format, "bytes": budget.spent, "verified": bool(options.verify)}


def _claim(bounds: CheckedBounds, options: Options) -> Claim:
    standing = bounds.standing()
    problem = bounds.problem
    include, exclude, colors = problem.fixed
    given = options.changed()
    plain = {o.name: given[o.name] for o in declared("input") if isinstance(given.get(o.name), str | int)}
    return Claim(
        problem=problem.name,
        status=standing.status,
        proof_format=options.proof_format or PROOF_FORMATS[0],
        value=None if standing.value is None else to_json(standing.value),
        k=None if options.k is None else str(Fraction(options.k)),
        include=(include + 1).tolist(),
        exclude=(exclude + 1).tolist(),
        precolor=[[v, color] for v, color in enumerate(colors.tolist(), 1) if color],
        limits=[each.as_data() for each in statement.limits_of(problem)],
        allowed=[each.as_data() for each in statement.lists_of(problem)],
        colors=problem.sides.colors,
        first_color=problem.sides.first_color,
        read_with={
            name: Path(value).name if name in ("weights", "vertices") else value for name, value in plain.items()
        },
    )


def _refute(bounds: CheckedBounds, claim: Claim, folder: Path, budget: Budget, seed: int) -> Claim:
    """Write the formula and the proof. Returns the claim, with the kind of formula that it got."""
    problem = bounds.problem
    answer = bounds.answer

    @contextlib.contextmanager
    def refuting(formula: statement.Statement) -> Iterator[Proof]:
        names = files_of(claim.proof_format)
        with open(folder / names[0], "wb") as file:
            for chunk in formula.text():
                budget.write(file, chunk)
        with open(folder / names[1], "wb") as file:
            proof = Proof(file, budget, claim.proof_format, formula)
            if formula.better and answer is not None:
                chosen = answer ^ problem.is_cover
                proof.improve_on((np.arange(1, len(chosen) + 1) * np.where(chosen, 1, -1)).tolist())
            yield proof
            proof.conclude(1 - statement.needed_weight(problem, claim) if formula.better else None)

    if isinstance(problem, ColoringProblem):
        prover = ColoringProver(problem, claim, bounds.witness, seed)
        argument = prover.argument(claim.proof_format == "drat")
        if problem.conflicts.size * prover.palette.width > MOST_COLORING_ROWS:
            claim = replace(claim, subgraph=(argument.vertices + 1).tolist())
        with refuting(of_coloring(problem, claim)) as proof:
            prover.begin(claim, proof)
            argument.write()
        return claim
    need = statement.needed_weight(problem, claim)
    is_plain, witness = _without_the_limits(bounds)
    edges = problem.graph.size
    non_edges = math.comb(problem.graph.order, 2) - edges if problem.goal is Goal.CLIQUE else 0
    if non_edges > max(MOST_NON_EDGES, edges) and is_plain:
        listed = sparse.needed_non_edges(problem, need, budget)
        claim = replace(claim, sparse=True)
        with refuting(statement.of_sparse_clique(problem, claim, listed)) as proof:
            sparse.refute_sparse(problem, need, listed, proof)
        return claim
    budget.foresee(non_edges * _ROW_BYTES)
    with refuting(statement.of_set(problem, claim)) as proof:
        if is_plain and not problem.obstacle:
            _refute_set(problem.relaxed, need, witness, SetProver(proof, seed))
        elif not problem.obstacle:  # which propagates
            if isinstance(witness, BySolver):
                budget.for_want_of_a_proof(_SHARE_OF_A_TRY)
            refute_under_limits(ConstrainedSet.of(bounds), need, proof)
    return claim


def _without_the_limits(bounds: CheckedBounds) -> tuple[bool, Witness | None]:
    """Whether a set's bound holds without them, and its witness."""
    witness = bounds.witness
    if not bounds.problem.constrained:
        return True, witness
    while isinstance(witness, InReduction):  # it only renumbers
        witness = witness.witness
    return (True, witness.witness) if isinstance(witness, InRelaxation) else (False, witness)


def _refute_set(problem: Problem, need: int, witness: Witness | None, prover: SetProver) -> None:
    """The last row so far says that the chosen vertices weigh at least `need`. Fixed vertices and loops propagate."""
    heavy = prover.proof.rows
    restriction = problem.restriction
    part = part_of(problem).on(restriction.kept, problem.instance.conflicts)
    most = need - 1 - int(problem.graph.weights[restriction.forced].sum())
    prover.proof.combine(summed([heavy, *prover.bound(part, most, witness)]))
