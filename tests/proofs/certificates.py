"""Certificates written in this process, which is quicker than `graphenc.solve`."""

import shutil

from graphenc import options
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.stages import carry_out
from graphenc.problems.fixing import problem_on
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from graphenc.proofs.certifying import certify


def certified(problem, graph, folder, **keywords):
    shutil.rmtree(folder, ignore_errors=True)
    chosen = with_defaults(find_problem(problem), options.parse({"proof": folder, "threads": 1, **keywords}))
    bounds = CheckedBounds(problem_on(find_problem(problem), graph, chosen), chosen.k)
    carry_out(bounds, chosen)
    certify(bounds, chosen, folder)
    return folder
