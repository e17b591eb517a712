import shlex
import shutil
import sys

import pytest

import graphenc
from tests.reference import FANG, gnp, optimum

RC2 = f"{shlex.quote(sys.executable)} -m pysat.examples.rc2 -vv"


@pytest.mark.parametrize("command", ["cadical", "minisat", "minisat {input} {output}", "clasp", RC2, RC2 + " --vnew"])
def test_real_solvers(command):
    if not shutil.which(shlex.split(command)[0]):
        pytest.skip("not installed")
    for problem, case in (("clique", FANG), ("coloring", gnp(9, 0.5, 1))):
        result = graphenc.solve(problem, case.graph(), solver_cmd=command, preprocess=False)
        assert (result.status, result.value) == ("optimal", optimum(problem, case))


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo s SATISFIABLE; echo v 1 2 3 4 5 6 0", "violates the formula"),
        ("echo s UNSATISFIABLE", "the bound is wrong"),
        ("echo s UNSATISFIABLE; exit 3", "exit status 3"),
        ("echo s SATISFIABLE", "no model"),
        ("echo hello", "no solver's answer"),
        ("true", "no solver's answer"),
        ("kill -SEGV $$", "exit status -11"),
    ],
)
def test_a_lie_or_nonsense_is_an_error(script, message):
    with pytest.raises(graphenc.SolverError, match=message) as caught:
        graphenc.solve("clique", FANG.graph(), solver_cmd=shlex.join(["sh", "-c", script]), preprocess=False)
    assert caught.value.result.status == "error" and caught.value.result.upper_bound >= 10


@pytest.mark.parametrize(
    ("command", "limit", "stopped"),
    [("cadical -c 100", None, "solver"), ("clasp --time-limit=1", None, "solver"), ("clasp", 4, "time-limit")],
)
def test_a_solver_that_is_stopped_keeps_its_model(command, limit, stopped):
    if not shutil.which(shlex.split(command)[0]):
        pytest.skip("not installed")
    graph = graphenc.generate("gnp", n=400, p=0.1)
    result = graphenc.solve("independent-set", graph, solver_cmd=command, preprocess=False, time_limit=limit)
    assert (result.status, result.stopped) == ("feasible", stopped)
    assert graphenc.check("independent-set", graph, result) == result.value


def test_no_claim_counts_that_is_made_at_the_limit():
    script = "trap 'echo s UNSATISFIABLE; exit 20' TERM; sleep 60 & wait"
    options = {"solver_cmd": shlex.join(["sh", "-c", script]), "solver_format": "cnf", "preprocess": False}
    result = graphenc.solve("clique", gnp(30, 0.5, 1).graph(), k=12, time_limit=2, **options)
    assert (result.status, result.stopped) == ("unknown", "time-limit")
