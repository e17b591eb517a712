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
from graphenc.problems.colorings import ColoringProblem, TooLarge
from graphenc.problems.instance import Goal
from graphenc.problems.result import CheckedBounds, Result, labeled
from graphenc.problems.solutions import write_solution
from graphenc.proofs import colorings, sets, sparse
from graphenc.proofs.checker import statement
from graphenc.proofs.checker.claim import MANIFEST, SOLUTION, Claim, files_of, read_claim
from graphenc.proofs.checker.verifying import check_certificate
from graphenc.proofs.steps import BetterSolution, Budget, NoCertificate, Proof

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
    budget = Budget(options.proof_limit or DEFAULT_PROOF_LIMIT)
    bounds.journal.phase("certify")
    try:
        folder.mkdir()
        if claim.status != "feasible":
            claim = _refute(bounds, claim, folder, budget, options.seed)
        if claim.status != "infeasible" and answer is not None:
            write_solution(
                Result(problem.name, claim.status, solution=labeled(answer, problem.labels)), folder / SOLUTION
            )
        (folder / MANIFEST).write_text(claim.text())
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
                check_certificate(problem.graph, read_claim(folder), folder)
        except InvalidCertificate as fault:
            raise SolverError(f"the certificate does not verify: {str(fault).removeprefix(f'{folder}/')}") from None
    return {"format": claim.proof_format, "bytes": budget.spent, "verified": bool(options.verify)}


def _claim(bounds: CheckedBounds, options: Options) -> Claim:
    standing = bounds.standing()
    include, exclude, _ = bounds.problem.fixed
    given = options.changed()
    plain = {o.name: given[o.name] for o in declared("input") if isinstance(given.get(o.name), str | int)}
    return Claim(
        problem=bounds.problem.name,
        status=standing.status,
        proof_format=options.proof_format or PROOF_FORMATS[0],
        value=None if standing.value is None else to_json(standing.value),
        k=None if options.k is None else str(Fraction(options.k)),
        include=(include + 1).tolist(),
        exclude=(exclude + 1).tolist(),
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
        graph = problem.conflicts
        colors = statement.allowed_colors(claim)
        argument = colorings.argument_for(graph, colors, seed)
        listed = np.arange(graph.order)
        if graph.size * colors > MOST_COLORING_ROWS:
            listed = argument.vertices
            claim = replace(claim, subgraph=(argument.vertices + 1).tolist())
        with refuting(statement.of_coloring(problem, claim)) as proof:
            colorings.refute_coloring(graph, colors, listed.astype(np.int64), argument, proof)
        return claim
    need = statement.needed_weight(problem, claim)
    edges = problem.graph.size
    if problem.goal is Goal.CLIQUE and math.comb(problem.graph.order, 2) - edges > max(MOST_NON_EDGES, edges):
        non_edges = sparse.needed_non_edges(problem, need)
        claim = replace(claim, sparse=True)
        with refuting(statement.of_sparse_clique(problem, claim, non_edges)) as proof:
            sparse.refute_sparse(problem, need, non_edges, proof)
    else:
        with refuting(statement.of_set(problem, claim)) as proof:
            sets.refute_set(problem, need, proof, seed, bounds.witness)
    return claim
