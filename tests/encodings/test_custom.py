import json
import os
import warnings
from pathlib import Path

import pytest
from pysat.solvers import Solver

import graphenc
from tests.reference import FANG, IGNATIEV, assert_solves, gnp

EXAMPLE = f"{Path(__file__).parents[2] / 'examples' / 'my_encoding.py'}:exactly_one"


def by_absence(graph):
    model = graphenc.Model()
    out = model.variables("out", graph.order)
    model.clauses(out[graph.edges])
    model.maximize(-out, graph.weights)
    return graphenc.Encoded(model, lambda values: ~values[out])


def no_triangles(graph, colors):
    model = graphenc.Model()
    x = model.variables("x", graph.order, min(colors, 2))
    model.clauses(x)
    model.binary_clauses(*-x[graph.edges.T])
    return graphenc.Encoded(model, lambda values: values[x].argmax(axis=1))


@pytest.mark.parametrize("solver", ["cadical", "kissat", "rc2", "cpsat", "clingo", "cbc", "highs", "scip"])
def test_every_solver(solver):
    assert_solves("coloring", gnp(8, 0.5, 1), encoding=EXAMPLE, solver=solver, preprocess=False)
    assert_solves("clique", FANG, encoding=by_absence, solver=solver, preprocess=False)


def test_the_smallest_counterexample():
    verdict = graphenc.check_encoding("coloring", no_triangles)
    assert not verdict and str(verdict).startswith("wrong on 3 vertices with edges 1-2, 1-3, 2-3")
    assert graphenc.check_encoding("vertex-cover", by_absence)


def test_files_decode(tmp_path):
    def solved(problem, encoding):
        formula = graphenc.encode(problem, IGNATIEV.graph(), encoding=encoding, k=5)
        formula.write(tmp_path / "f.cnf")
        with Solver(bootstrap_with=formula.to_pysat()) as solver:
            assert solver.solve()
            (tmp_path / "out").write_text(f"SAT\n{' '.join(map(str, solver.get_model()))} 0")
        return IGNATIEV.graph(), tmp_path / "f.cnf", tmp_path / "out"

    assert graphenc.decode(*solved("coloring", EXAMPLE)).value == 5
    with pytest.raises(graphenc.UsageError, match="give --encoding"):
        graphenc.decode(*solved("clique", by_absence))
    assert graphenc.decode(*solved("clique", by_absence), encoding=by_absence).value == 5


def test_an_entry_point(cli, tmp_path):
    (tmp_path / "mine-1.dist-info").mkdir()
    (tmp_path / "mine-1.dist-info" / "METADATA").write_text("Name: mine\nVersion: 1\n")
    (tmp_path / "mine-1.dist-info" / "entry_points.txt").write_text(
        "[graphenc.encodings]\nmine = my_encoding:exactly_one\n"
    )
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}:{Path(EXAMPLE).parent}"}
    done = cli(
        "solve", "coloring", IGNATIEV.file(tmp_path), "--encoding", "mine", "--no-preprocess", "--json", env=environment
    )
    assert json.loads(done.stdout)["value"] == 5


def test_a_fault_names_the_user_s_line(cli, tmp_path):
    (tmp_path / "bad.py").write_text("def f(graph):\n    return 1 / 0\n")
    done = cli("solve", "clique", FANG.file(tmp_path), "--encoding", "bad.py:f", status=2)
    assert "bad.py, line 2: ZeroDivisionError" in done.stderr


def test_its_input_warning_reaches_the_caller():
    def guessing(graph):
        if graph.order == 6:
            warnings.warn("a guess", graphenc.InputWarning, stacklevel=1)
        return by_absence(graph)

    with pytest.warns(graphenc.InputWarning, match="a guess"):
        graphenc.solve("clique", FANG.graph(), encoding=guessing, preprocess=False)
