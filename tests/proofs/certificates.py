"""Certificates written in this process, which is quicker than `graphenc.solve`."""

import shutil

import graphenc
from graphenc import options
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.stages import carry_out
from graphenc.problems.fixing import problem_on
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from graphenc.proofs.certifying import certify
from tests.proofs import plain_checker


def certified(problem, graph, folder, **keywords):
    shutil.rmtree(folder, ignore_errors=True)
    chosen = with_defaults(find_problem(problem), options.parse({"proof": folder, "threads": 1, **keywords}))
    bounds = CheckedBounds(problem_on(find_problem(problem), graph, chosen), chosen.k)
    carry_out(bounds, chosen)
    certify(bounds, chosen, folder)
    return folder


def checked_twice(problem, graph, folder, plain=True, proof_format="veripb1", **question):
    """Have our checker accept it as the answer to this question, and in format 1.2 the plain one too."""
    certified(problem, graph, folder, proof_format=proof_format, **question)
    result = graphenc.verify(graph, folder, problem=problem, **question)
    if plain and proof_format == "veripb1" and result.status != "feasible":
        plain_checker.check((folder / "formula.opb").read_text(), (folder / "proof.pbp").read_text())
    return result
