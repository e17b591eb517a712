"""`verify`: the solution is valid, the formula is this graph's, and the proof refutes it."""

import os
import re
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from graphenc import options as option_table
from graphenc.errors import InputError, InvalidCertificate, InvalidSolution, UsageError
from graphenc.files.outputs import to_json
from graphenc.files.paths import FilePath
from graphenc.graphs.graph import Graph, arc_tails
from graphenc.problems.checking import check_solution
from graphenc.problems.colorings import ColoringProblem
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Number, Problem
from graphenc.problems.result import Result
from graphenc.proofs.checker import parsing, statement
from graphenc.proofs.checker.claim import SOLUTION, Claim, files_of, read_claim
from graphenc.proofs.checker.colorings import of_coloring
from graphenc.proofs.checker.question import compare, in_words, problem_of
from graphenc.proofs.checker.reading import Checker, Lines, lines_of
from graphenc.proofs.checker.statement import Statement
from graphenc.readers.reading import read_graph

_NOT_OURS = "is not what this graph's formula has there"
NOT_TAKEN = ("constraints", "start")
"""Of the options that say what is asked. No certificate depends on them."""


@option_table.takes(*option_table.QUESTION, without=NOT_TAKEN)
def verify(graph: Any, folder: FilePath, *, problem: str | None = None, k: Any = None, **options: Any) -> Result:
    """Check a folder that `solve` wrote with `proof`, against the graph, read with the same options.

    With `problem`, the certificate must be for just that question: that problem, and the `k`, fixed vertices and
    constraints that are given, and no others.

    Returns what is proved, in words in `certificate["proves"]`. Raises InvalidCertificate at the first fault.
    """
    started = time.perf_counter()
    if given := [name for name in NOT_TAKEN if options.get(name) is not None]:
        raise UsageError(f"no certificate depends on {option_table.flag(given[0])}: leave it out")
    chosen = replace(option_table.parse(options, *option_table.QUESTION), k=option_table.parse({"k": k}).k)
    claim = read_claim(path := Path(folder))
    read = read_graph(graph, **chosen.reading())
    try:
        stated = problem_of(read, claim, path)
        compare(stated, claim, problem, chosen, path)
        value = check_certificate(stated, claim, path)
    except InvalidCertificate as fault:
        flags = [f"{option_table.flag(name)} {value}" for name, value in claim.read_with.items() if name not in options]
        raise InvalidCertificate(f"{fault} (it was written with {' '.join(flags)})" if flags else str(fault)) from None
    named = {"include": claim.include, "exclude": claim.exclude}
    question: dict[str, Any] = {
        name: [read.labels[v - 1] for v in vertices] for name, vertices in named.items() if vertices
    }
    if claim.precolor:
        question["precolor"] = [[stated.labels[v - 1], stated.sides.shown(color)] for v, color in claim.precolor]
    if stated.sides.constraints:
        question["side_constraints"] = len(stated.sides.constraints)
    bound = value if claim.status == "optimal" else None
    facts = {"folder": os.fspath(folder), "format": claim.proof_format, "verified": True}
    return Result(
        claim.problem,
        claim.status,
        value,
        lower_bound=bound,
        upper_bound=bound,
        seconds=round(time.perf_counter() - started, 4),
        options=question | ({} if claim.k is None else {"k": claim.k}),
        certified=True,
        certificate=facts | {"proves": in_words(stated, claim)},
    )


def check_certificate(problem: Problem, claim: Claim, folder: Path) -> Number | None:
    """`problem` is the claim's. Returns the solution's value, if the claim has one."""
    value = None if claim.status == "infeasible" else _check_solution(problem, claim, folder)
    if claim.status != "feasible":
        formula, proof = (folder / name for name in files_of(claim.proof_format))
        non_edges = _listed_non_edges(problem.graph, formula) if claim.sparse else None
        with lines_of(formula) as lines:
            lines.expect(_statement(problem, claim, non_edges).text(), _NOT_OURS)
        with lines_of(proof) as lines:
            _check_proof(problem, claim, _statement(problem, claim, non_edges), lines, value)
    return value


def _statement(problem: Problem, claim: Claim, non_edges: np.ndarray | None) -> Statement:
    if isinstance(problem, ColoringProblem):
        return of_coloring(problem, claim)
    return (
        statement.of_set(problem, claim) if non_edges is None else statement.of_sparse_clique(problem, claim, non_edges)
    )


def _check_solution(problem: Problem, claim: Claim, folder: Path) -> Number:
    try:
        value = check_solution(problem, folder / SOLUTION, None)
    except (InvalidSolution, InputError) as fault:
        raise InvalidCertificate(str(fault)) from None
    if to_json(value) != claim.value:
        raise InvalidCertificate(f"{folder / SOLUTION}: has the value {to_json(value)}, and not {claim.value}")
    if claim.k is not None and (Fraction(value) - Fraction(claim.k)) * (1 if problem.maximizes else -1) < 0:
        raise InvalidCertificate(f"{folder / SOLUTION}: its value {claim.value} does not meet k = {claim.k}")
    return value


def _listed_non_edges(graph: Graph, path: Path) -> np.ndarray:
    """The pairs with which the formula of a sparse clique starts, up to the first that is no non-edge."""
    with lines_of(path) as lines:
        text = b"".join(iter(lambda: lines.read(2**24), b""))
    start = re.match(rb"(?:\*.*\n)*((?:1 ~x[0-9]{1,9} 1 ~x[0-9]{1,9} >= 1 ;\n)*+)", text)
    numbers = np.fromstring(start[1].translate(None, b"~x>=;") if start else b"", np.int64, sep=" ")
    pairs = numbers.reshape(-1, 5)[:, [1, 3]] - 1
    u, v = pairs.T
    edges = arc_tails(graph).astype(np.int64) << 32 | graph.indices
    sound = (u >= 0) & (u < v) & (v < graph.order) & ~np.isin(u << 32 | v, edges)
    return pairs if sound.all() else pairs[: sound.argmin()]


def _check_proof(problem: Problem, claim: Claim, formula: Statement, lines: Lines, value: Number | None) -> None:
    drat = claim.proof_format == "drat"
    newer = claim.proof_format == "veripb3"
    checker = Checker(formula.variables, frozen=0 if problem.goal is Goal.COLORING else formula.variables)
    checker.assume(formula.body, parsing.CNF if drat else parsing.OPB)
    end = b" ;" if newer else b""
    for line in opening_lines(claim.proof_format, formula):
        if lines.read().split() != line.split():
            raise lines.fault(f"must be '{line.decode().strip()}'")
        lines.number += 1
    if formula.better:
        _check_logged_solution(problem, lines, b"soli" if newer else b"o", end, value)
        checker.assume([formula.unused, formula.better], parsing.OPB)
    checker.derive(lines, parsing.DRAT if drat else parsing.VERIPB3 if newer else parsing.VERIPB1)
    if not checker.ends_in_contradiction():
        rest = lines.read()
        known = not rest.strip() or rest.startswith((b"c ", b"output "))
        raise lines.fault("no contradiction has been derived" if known else "is no rule that graphenc accepts")
    objective = 1 - statement.needed_weight(problem, claim) if formula.better else None
    ending = closing_lines(claim.proof_format, int(checker.db.counts.rows), objective)
    lines.expect([ending], f"the proof must end with {' '.join(ending.decode().split())!r}")


def _check_logged_solution(problem: Problem, lines: Lines, rule: bytes, end: bytes, value: Number | None) -> None:
    """It comes before any deletion, so it is a solution of the formula itself."""
    words = lines.read().split()
    chosen = [not word.startswith(b"~") for word in words[1 : problem.graph.order + 1]]
    listed = [b"%sx%d" % (b"" if inside else b"~", v) for v, inside in enumerate(chosen, 1)]
    if len(chosen) < problem.graph.order or words != [rule, *listed, *end.split()]:
        raise lines.fault(f"must be '{rule.decode()}', with a literal for each vertex in turn")
    try:
        if problem.check(np.array(chosen, bool) ^ problem.is_cover) != value:
            raise InvalidSolution("it has another value")
    except InvalidSolution as fault:
        raise lines.fault(f"does not log a solution of value {to_json(value)}: {fault}") from None
    lines.number += 1


def opening_lines(proof_format: str, formula: Statement) -> list[bytes]:
    version, end = (b"3.0", b" ;") if proof_format == "veripb3" else (b"1.2", b"")
    lines = [b"pseudo-Boolean proof version %s\n" % version, b"f %d%s\n" % (formula.rows, end)]
    if formula.unused:
        lines.append(b"rup " + formula.unused)
    return [] if proof_format == "drat" else lines


def closing_lines(proof_format: str, last_row: int, objective: int | None) -> bytes:
    """What follows the contradiction."""
    if proof_format != "veripb3":
        return b"c %d\n" % last_row if proof_format == "veripb1" else b""
    conclusion = b"UNSAT" if objective is None else b"BOUNDS %d %d" % (objective, objective)
    return b"output NONE ;\nconclusion %s ;\nend pseudo-Boolean proof ;\n" % conclusion
