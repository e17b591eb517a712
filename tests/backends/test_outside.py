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
