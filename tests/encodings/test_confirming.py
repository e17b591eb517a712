"""A user's encoding that cuts off solutions never gives "optimal" in silence, and a correct one is left in peace."""

import csv
import time
import warnings
from pathlib import Path

import pytest
from pysat.solvers import Solver

import graphenc
from graphenc.drivers import confirming
from graphenc.heuristics.greedy import greedy_independent_set
from graphenc.runs import supervisor
from tests.encodings.test_custom import by_absence
from tests.reference import PROBLEMS, SET_PROBLEMS, gnp, optimum, varied

EXAMPLES = Path(__file__).parents[2] / "examples" / "my_encoding.py"
OPEN = gnp(80, 0.5, 1)  # preprocessing finds its best solutions, and proves none


def at_most_two(graph):
    return _at_most(graph, 2)


def _at_most(graph, most):
    model = graphenc.Model()
    x = model.variables("x", graph.order)
    model.clauses(-x[graph.edges])
    model.at_most(x[None], most)
    model.maximize(x, graph.weights)
    return graphenc.Encoded(model, lambda values: values[x])


def three_to_a_color(graph, colors):
    model = graphenc.Model()
    x = model.variables("x", graph.order, colors)
    model.clauses(x)
    model.binary_clauses(*-x[graph.edges.T])
    model.at_most(x.T, 3)
    return graphenc.Encoded(model, lambda values: values[x].argmax(axis=1))


def maximal_sets_only(graph):
    """Correct, though it allows few solutions."""
    model = graphenc.Model()
    x = model.variables("x", graph.order)
    model.clauses(-x[graph.edges])
    model.clauses([[x[v], *x[graph.neighbors(v)]] for v in range(graph.order)])
    model.maximize(x, graph.weights)
    return graphenc.Encoded(model, lambda values: values[x])


@pytest.mark.parametrize("problem", SET_PROBLEMS)
@pytest.mark.parametrize(
    "options",
    [
        {"solver": "cadical"},
        {"solver": "kissat", "search": "binary"},
        {"solver": "cadical", "preprocess": False},
        {"solver": "cpsat"},
        {"solver": "rc2", "renumber": True},
    ],
    ids=str,
)
def test_a_limit_on_the_set_is_an_error(problem, options):
    with pytest.raises(graphenc.SolverError, match=r"at_most_two.*side constraints") as caught:
        graphenc.solve(problem, OPEN.graph(), encoding=at_most_two, **options)
    result = caught.value.result
    assert result.status == "error"
    assert result.lower_bound <= graphenc.solve(problem, OPEN.graph()).value <= result.upper_bound


@pytest.mark.parametrize("k", [None, 9])
def test_so_is_a_limit_that_only_a_good_solution_passes(k):
    def at_most_eight(graph):
        return _at_most(graph, 8)

    graph = next(
        graph
        for graph in (gnp(70, 0.5, seed).graph() for seed in range(99))
        if graphenc.solve("independent-set", graph).value == 9 and greedy_independent_set(graph).sum() < 9
    )
    with pytest.raises(graphenc.SolverError, match=r"at_most_eight .* of value 9.*side constraints") as caught:
        graphenc.solve("independent-set", graph, encoding=at_most_eight, solver="cadical", preprocess=False, k=k)
    assert caught.value.result.upper_bound >= 9


def test_so_is_its_no_to_a_k():
    best = graphenc.solve("clique", OPEN.graph()).value
    with pytest.raises(graphenc.SolverError, match="at_most_two cuts off solutions"):
        graphenc.solve("clique", OPEN.graph(), encoding=at_most_two, k=best + 1)


def test_a_capacity_is_caught_where_the_whole_formula_is_too_hard(monkeypatch):
    monkeypatch.setattr(confirming, "_SECONDS", 0.2)
    with pytest.raises(graphenc.SolverError, match=r"three_to_a_color .* can't give one color to [56] vertices"):
        graphenc.solve("coloring", graphenc.generate("queens", n=6), encoding=three_to_a_color)


def test_an_encoding_that_is_never_called_is_named():
    with pytest.warns(graphenc.InputWarning, match="at_most_two was never called"):
        result = graphenc.solve("clique", [(1, 2), (2, 3), (1, 3)], encoding=at_most_two)
    assert result.value == 3
    assert "never called" in result.statistics["unconfirmed"]


def test_what_is_not_settled_soon_is_a_warning_and_not_the_run_s_time(monkeypatch):
    def slow_the_second_time(graph):
        orders.append(graph.order)
        if len(orders) > 2:  # the first call is a trial on three vertices
            time.sleep(600)
        return by_absence(graph)

    orders = []
    monkeypatch.setattr(supervisor, "_CONFIRMING", 1)
    with pytest.warns(graphenc.InputWarning, match="slow_the_second_time gave the bound, and it is not confirmed"):
        result = graphenc.solve("clique", OPEN.graph(), encoding=slow_the_second_time, solver="cadical")
    assert (result.status, result.stopped) == ("optimal", None)
    assert result.confirm_seconds > result.seconds + 1


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_correct_encoding_is_confirmed(problem):
    encodings = [f"{EXAMPLES}:exactly_one", f"{EXAMPLES}:with_symmetry"]
    encodings = encodings if problem == "coloring" else [by_absence, maximal_sets_only]
    order = 70 if problem == "clique" else 22  # preprocessing closes smaller ones
    confirmed = 0
    for seed in range(24):
        case = varied(seed, 14) if seed % 3 == 0 else gnp(order, 0.5, seed, None if seed % 2 else range(1, 9))
        options = {"encoding": encodings[seed // 2 % 2], "solver": "rc2" if seed % 5 == 0 else "cadical"}
        with warnings.catch_warnings(record=True, action="always") as said:
            result = graphenc.solve(problem, case.graph(), **options)
        assert result.value == (
            optimum(problem, case) if seed % 3 == 0 else graphenc.solve(problem, case.graph()).value
        )
        assert not any("not confirmed" in str(warning.message) for warning in said)
        confirmed += result.confirm_seconds > 0
    assert confirmed >= 2


def test_a_sweep_and_its_report_repeat_the_warning(cli, tmp_path):
    (tmp_path / "triangle.txt").write_text("1 2\n2 3\n1 3\n")
    words = ["compare", "coloring", "triangle.txt", "--encodings", f"{EXAMPLES}:exactly_one", "-o", "r.jsonl"]
    assert cli(*words).stderr.count("On triangle.txt, the encoding exactly_one was never called") == 1
    assert "exactly_one was never called" in cli("report", "r.jsonl").stdout


def test_a_manifest_and_decode_say_what_they_assume(tmp_path):
    graph = OPEN.file(tmp_path)
    formulas = {"encoding": ["pairwise", at_most_two], "k": 3, "compress": "none"}
    graphenc.sweep({"problem": "clique", "graphs": [graph], "formulas": [formulas]}, tmp_path / "r.jsonl")
    with open(tmp_path / "formulas" / "manifest.csv") as file:
        listed = [(row["answer"], row["answer_assumes"]) for row in csv.DictReader(file)]
    assert listed == [("sat", ""), ("sat", "a correct encoding")]

    formula = graphenc.encode("clique", graph, encoding=at_most_two, k=30)
    formula.write(tmp_path / "f.cnf")
    with Solver(bootstrap_with=formula.to_pysat()) as solver:
        assert not solver.solve()
    (tmp_path / "out").write_text("s UNSATISFIABLE\n")
    with pytest.warns(graphenc.InputWarning, match="only if at_most_two cuts off no solution"):
        assert graphenc.decode(graph, tmp_path / "f.cnf", tmp_path / "out").status == "infeasible"
