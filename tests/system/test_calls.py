"""Calls from Python, and the bundled solvers, whose builds differ from one system to another."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import graphenc
from tests.reference import FANG, assert_solves, gnp

pytestmark = pytest.mark.portable


def test_each_sat_solver_is_right_on_an_adder_or_is_refused():
    """Its gates are what CaDiCaL's congruence closure looks for."""
    cases = [gnp(9, 0.3, seed, range(1, 200)) for seed in range(25)]
    for solver in ("cadical", "glucose", "kissat"):
        if os.name == "nt" and solver == "kissat":
            with pytest.raises(graphenc.UsageError, match="crashes in PySAT's build for Windows"):
                graphenc.solve("clique", FANG.graph(), solver=solver)
            continue
        for case in cases:
            assert_solves("vertex-cover", case, method="sbms", solver=solver)


def test_a_local_function_reaches_a_worker_from_a_thread(tmp_path):
    def by_edges(conflicts):
        (tmp_path / str(os.getpid())).write_text(sys.prefix, "utf-8")
        model = graphenc.Model()
        x = model.variables("x", conflicts.order)
        model.clauses(-x[conflicts.edges])
        model.maximize(x, conflicts.weights)
        return graphenc.Encoded(model, decode=lambda values: values[x])

    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(graphenc.solve, "clique", FANG.graph(), encoding=by_edges, preprocess=False).result()
    assert (result.status, result.value) == ("optimal", 10)
    [of_the_worker] = [path for path in tmp_path.iterdir() if path.name != str(os.getpid())]
    assert of_the_worker.read_text("utf-8") == sys.prefix


@pytest.mark.parametrize(("solver", "option"), [("scip", "presolving/maxrounds=0"), ("cadical", "phase=0")])
def test_a_solver_s_own_options_work_or_are_refused(solver, option):
    try:
        result = graphenc.solve("clique", FANG.graph(), solver=solver, solver_option=option, preprocess=False)
    except graphenc.UsageError as refusal:
        assert (sys.platform != "linux", solver) == (True, "cadical")
        assert "this system's build" in str(refusal)
    else:
        assert result.value == 10


@pytest.mark.parametrize("solver", ["cbc", "highs", "scip"])
def test_a_mip_solver_is_interrupted_and_keeps_its_bound(solver):
    graph = gnp(120, 0.5, 1).graph()
    result = graphenc.solve("clique", graph, solver=solver, encoding="pairwise", preprocess=False, cpu_limit=2)
    assert result.stopped == "cpu-limit"
    assert result.lower_bound <= graphenc.solve("clique", graph).value <= result.upper_bound


def test_cbc_takes_threads_or_says_that_it_does_not(recwarn):
    result = graphenc.solve("clique", FANG.graph(), solver="cbc", threads=2, preprocess=False)
    assert result.value == 10
    if sys.platform == "linux":
        said = any("takes no --threads" in str(warning.message) for warning in recwarn)
        assert said == (os.uname().machine == "aarch64")
