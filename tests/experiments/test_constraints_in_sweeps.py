"""Side constraints in sweeps and reports: each question has its own key, and its own optimum."""

import csv
import sys
import types
from functools import partial

import networkx as nx
import pandas as pd
import pytest

import graphenc
from graphenc.experiments import cluster
from graphenc.experiments.collections import optima
from graphenc.experiments.spec import schedule_of
from graphenc.reports import selection
from graphenc.reports.rows import described_contradictions


def values(rows):
    return [row["value"] for row in rows]


def test_a_spec_with_its_files(tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb c\nc d\n")
    (tmp_path / "nodes.csv").write_text("id,score,price\na,1,1\nb,2,2\nc,3,3\nd,4,4\n")
    (tmp_path / "start.txt").write_text("a 1\nb 1\nc 1\nd 2\n")
    (tmp_path / "rules.py").write_text("def rule(model, x, graph):\n    model.any_of(-x[3])\n")
    (tmp_path / "spec.toml").write_text("""
        graphs = "g.txt"
        [[runs]]
        problem = "independent-set"
        vertices = "nodes.csv"
        weights = "score"
        at-most = [["price=5", "1"], ["price=5"]]
        [[runs]]
        problem = "vertex-cover"
        constraints = "rules.py:rule"
        at-least = 3
        [[runs]]
        problem = "recoloring"
        start = "start.txt"
        colors = [1, 2]
        [[formulas]]
        problem = "coloring"
        at-most = "1 per color"
        at-least = [[], ["2 per color"]]
        k = 4
    """)
    sweep = lambda: graphenc.sweep(tmp_path / "spec.toml", output=tmp_path / "r.jsonl")  # noqa: E731
    assert values(sweep())[:5] == [4, 5, 3, None, 1]
    with open(tmp_path / "formulas/manifest.csv") as file:
        assert [row["answer"] for row in csv.DictReader(file)] == ["sat", "unsat"]
    stored = (tmp_path / "r.jsonl").read_text()
    sweep()
    assert (tmp_path / "r.jsonl").read_text() == stored
    for kind in ("html", "tex"):
        graphenc.report(tmp_path / "r.jsonl", tmp_path / f"report.{kind}")
    (tmp_path / "nodes.csv").write_text("id,score,price\na,1,1\nb,2,2\nc,3,3\nd,4,9\n")
    (tmp_path / "rules.py").write_text("def rule(model, x, graph):\n    model.any_of(x)\n")
    (tmp_path / "start.txt").write_text("a 1\nb 2\nc 1\nd 2\n")
    assert values(sweep())[:5] == [3, 4, 4, None, 0]


def test_data_in_memory_is_part_of_the_key(tmp_path):
    def at_most(count):
        return lambda model, x, graph: model.at_most(x, count)

    def priced(price):
        network = nx.complete_graph(4)
        nx.set_node_attributes(network, price, "price")
        return network

    def sweep(**spec):
        return values(graphenc.sweep({"problem": "clique", **spec}, output=tmp_path / "r.jsonl"))

    assert sweep(graphs=[priced(1)], constraints=[at_most(1), at_most(3)]) == [1, 3]
    assert [sweep(graphs=[priced(price)], at_most="price=4") for price in (2, 4)] == [[2], [1]]
    frames = [pd.DataFrame({"id": range(4), "cost": cost}) for cost in (2, 4)]
    assert [sweep(graphs=[priced(1)], vertices=frame, at_most="cost=4") for frame in frames] == [[2], [1]]


def test_what_a_function_rests_on_is_part_of_the_key(tmp_path, monkeypatch):
    def sweep(constraints):
        spec = {"problem": "clique", "graphs": [nx.complete_graph(6)], "constraints": constraints}
        return values(graphenc.sweep(spec, output=tmp_path / "r.jsonl"))

    module = types.ModuleType("rules_in_a_test")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    exec("def rule(model, x, graph, more=0): model.at_most(x, MOST + more)", vars(module))
    for module.MOST in (1, 2):
        assert sweep([module.rule, partial(module.rule, more=2)]) == [module.MOST, module.MOST + 2]

    (tmp_path / "rules.py").write_text("def rule(model, x, graph):\n    import most\n    model.at_most(x, most.N)\n")
    for text, most in (("N = 2", 2), ("N = 1 + 2", 3)):
        (tmp_path / "most.py").write_text(text)
        sys.modules.pop("most", None)
        assert sweep(f"{tmp_path}/rules.py:rule") == [most]


def test_a_text_of_colors_is_no_list_of_its_digits(tmp_path):
    spec = {
        "problem": "coloring",
        "graphs": [nx.path_graph(2)],
        "allowed": [{0: "12", 1: "12"}, {0: [1, 2], 1: [1, 2]}],
    }
    assert values(graphenc.sweep(spec)) == [None, 2]


def test_a_report_selects_a_limit_as_it_is_typed():
    rows = graphenc.sweep({"problem": "clique", "graphs": [nx.complete_graph(4)], "at_most": [["2"], ["3"]]})
    assert values(selection.chosen(rows, "at-most=3")[0]) == [3]


def test_a_run_carries_its_files_to_another_machine(tmp_path):
    files = {"allowed": "1 2 3\n", "start": "1 1\n2 1\n", "constraints": "def f(m, x, g):\n    m.any_of(-x[1, 0])\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    named = {name: str(tmp_path / name) for name in files} | {"constraints": f"{tmp_path}/constraints:f"}
    [task] = schedule_of({"problem": "recoloring", "graphs": [[(1, 2)]], "colors": 3, **named}).tasks
    carried = cluster._files(task)
    for name in files:
        (tmp_path / name).unlink()
    assert cluster.run_remotely(task, carried)["value"] == 2


def test_a_warm_start_is_another_way_to_the_same_optimum():
    graph = nx.petersen_graph()
    rows = graphenc.sweep({"problem": "clique", "graphs": [graph], "start": [[0], [0, 1]]})
    rows += graphenc.sweep({"problem": "clique", "graphs": [graph]})
    assert len({row["instance"] for row in rows}) == 1
    assert len({row["options"].get("start") for row in rows}) == 3


def test_compare_takes_the_encodings_that_can():
    rows = graphenc.compare("coloring", nx.cycle_graph(6), solvers="cadical", at_most="2 per color")
    assert {row["options"]["encoding"] for row in rows} == {"direct", "ecc", "log", "pop", "poph"}
    assert set(values(rows)) == {3}


def test_no_solution_contradicts_a_solution():
    [row] = graphenc.sweep({"problem": "clique", "graphs": [nx.path_graph(3)], "at_least": 2})
    [none] = graphenc.sweep({"problem": "clique", "graphs": [nx.path_graph(3)], "at_least": 3})
    assert described_contradictions([row, none]) == []
    [text] = described_contradictions([row, none | {"instance": row["instance"]}])
    assert "says that there is no solution, but auto has one of value 2" in text


@pytest.mark.parametrize("name", ["at_most", "at_least", "allowed", "constraints", "start", "gap"])
def test_a_published_optimum_is_of_the_plain_problem(name):
    digest, (_, known) = next((key, each) for key, each in optima._by_digest().items() if ("clique", "unit") in each[1])
    row = {"graph_digest": digest, "problem": "clique", "options": {name: "any", "weights": "unit"}}
    assert optima.known_optimum(row) == (known["clique", "unit"] if name in ("start", "gap") else None)
