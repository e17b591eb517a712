"""Side constraints and palettes: against brute force, on every way to an answer."""

import itertools
import json
import random
import re
import shutil
import subprocess
from decimal import Decimal
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pysat.examples.rc2 import RC2

import graphenc
from graphenc import InputError, InputWarning, InvalidSolution, SolverError, UsageError
from graphenc.problems.constraints.own import call_function
from tests.constrained import COLORINGS, PALETTES, SETS, job

PROBLEMS = SETS + COLORINGS + PALETTES
KINDS = [("limits", "listed", "own"), ("listed", "own", "limits"), ("own", "limits", "listed")]
SOLVERS = [("cadical", "sat-unsat"), ("glucose", "unsat-sat"), ("cadical", "binary")]
SOLVERS += [(solver, "native") for solver in ("rc2", "cpsat", "clingo", "highs", "cbc")]
JOBS = Path(__file__).parents[2] / "examples/jobs"


def encodings_of(problem):
    return (
        ["pairwise", "ecc", "partition", "multicover"] if problem in SETS else ["direct", "ecc", "log", "pop", "poph"]
    )


def jobs(problem, count):
    plain = [job(problem, seed, ()) for seed in range(count // 3 if problem in PALETTES else 0)]
    return plain + [job(problem, seed, KINDS[seed % 3]) for seed in range(count)]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_against_brute_force(problem):
    ways = list(itertools.product(encodings_of(problem), SOLVERS))
    random.Random(0).shuffle(ways)
    turns = itertools.cycle(ways)
    optima = []
    for i, made in enumerate(jobs(problem, 21)):
        optima.append(best := made.optimum())
        made.assert_right(made.solve(renumber=i % 2 == 0), best)
        for preprocess in (True, False, False):
            encoding, (solver, search) = next(turns)
            named = {"encoding": encoding, "solver": solver, "search": search, "preprocess": preprocess}
            made.assert_right(made.solve(**named, renumber=i % 4 == 0), best)
        beyond = (best or 0) + (1 if made.maximizes else -1)
        for way in ({}, {"encoding": encoding, "preprocess": False}):
            assert made.solve(k=beyond, **way).status == "infeasible", made
            if best is not None:
                assert made.value(made.solve(k=best, **way).solution) == best, made
    assert None in optima and len(set(optima)) > 2


@pytest.mark.filterwarnings("ignore::graphenc.InputWarning")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_formulas_that_another_solver_reads_and_decode_checks(problem, tmp_path):
    if not shutil.which("clasp"):
        pytest.skip("needs Debian's clasp")
    formats = itertools.cycle(["opb", "wcnf-legacy"])
    for i, (made, encoding) in enumerate(zip(jobs(problem, 6), itertools.cycle(encodings_of(problem)))):
        best = made.optimum()
        mixed = {"shuffle": i % 3 == 0, "renumber": i % 2 == 0}
        formula = graphenc.encode(problem, made.network, **made.keywords, encoding=encoding, **mixed)
        formula.write(path := tmp_path / "formula", next(formats))
        formula.write_map(tmp_path / "map")
        (tmp_path / "out").write_text(subprocess.run(["clasp", path], capture_output=True, text=True).stdout)
        made.assert_right(result := graphenc.decode(made.network, path, tmp_path / "out"), best)
        if best is not None:
            assert graphenc.check(problem, made.network, result, **made.keywords) == best
            assert made.value(formula.decode(RC2(formula.to_pysat()).compute())) == best


@pytest.mark.filterwarnings("ignore::graphenc.InputWarning")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_check_agrees_with_the_rules(problem):
    dice = random.Random(0)
    verdicts = set()
    for made in jobs(problem, 12):
        for _ in range(6):
            solution = [v for v in made.items if dice.random() < (0.8 if problem == "vertex-cover" else 0.25)]
            if problem not in SETS:
                solution = {v: dice.randint(1, len(made.items)) for v in made.items}
            try:
                value = graphenc.check(problem, made.network, solution, **made.keywords)
            except InvalidSolution:
                value = None
            assert value == made.value(solution), (made, solution)
            verdicts.add(value is None)
    assert verdicts == {True, False}


def test_decode_checks_the_constraints_in_the_header(tmp_path):
    graphenc.encode("independent-set", nx.empty_graph(3), at_most=2).write(tmp_path / "f.opb")
    (tmp_path / "out").write_text("s SATISFIABLE\nv x1 x2 x3\n")
    with pytest.raises(SolverError, match="adds up to 3, against --at-most 2"):
        graphenc.decode(nx.empty_graph(3), tmp_path / "f.opb", tmp_path / "out")
    (tmp_path / "out").write_text("s UNSATISFIABLE\n")
    with pytest.raises(SolverError, match="2 can be reached"):
        graphenc.decode(nx.empty_graph(3), tmp_path / "f.opb", tmp_path / "out")


@pytest.mark.parametrize("solver", ["cpsat", "rc2", None])
@pytest.mark.parametrize("power", [31, 53, 58])
def test_large_numbers_are_exact(solver, power):
    prices = pd.DataFrame({"id": range(4), "price": [2**power + v for v in range(4)]})
    for slack, value in ((0, 2), (-1, 1)):
        limit = f"price={2 * 2**power + 1 + slack}"
        result = graphenc.solve("clique", nx.complete_graph(4), vertices=prices, at_most=limit, solver=solver)
        assert (result.status, result.value) == ("optimal", value)


def test_numbers_past_64_bits_and_those_that_a_solver_cannot_hold():
    network = nx.empty_graph(4)
    nx.set_node_attributes(network, {v: 10**30 + v for v in network}, "size")
    assert graphenc.solve("independent-set", network, at_most=f"size={2 * 10**30}").value == 1
    assert graphenc.solve("coloring", network, at_most=f"size={2 * 10**30 + 2} per color").value == 3
    with pytest.raises(UsageError, match="highs holds"):
        graphenc.solve("independent-set", network, at_most=f"size={2 * 10**30 + 3}", solver="highs", preprocess=False)


@pytest.mark.parametrize("way", [{}, {"encoding": "ecc"}])
def test_the_graph_without_vertices(way):
    assert graphenc.solve("clique", nx.Graph(), at_most="3 per sector", **way).value == 0
    assert graphenc.solve("clique", nx.Graph(), at_least=1, **way).status == "infeasible"
    assert graphenc.solve("coloring", nx.Graph(), at_least="2 per color", **way).value == 0
    assert graphenc.solve("fewest-conflicts", nx.Graph(), colors=2, **way).value == 0


# Columns


def test_a_column_is_the_same_from_each_source(tmp_path):
    network = nx.path_graph(["a", "b", "c", "d"])
    frame = pd.DataFrame({"id": list("dcba"), "Price": [0.3, 0.2, 0.1, 0.1], "score": [5, 2, 3, 1]})
    frame.to_csv(tmp_path / "nodes.csv", index=False)
    frame.to_csv(tmp_path / "german.csv", index=False, sep=";", decimal=",")
    tables = [frame, frame.set_index("id"), tmp_path / "nodes.csv", tmp_path / "german.csv"]
    sources = [(network, {"vertices": table}) for table in tables]
    sources.append((graphenc.read_graph(network, vertices=frame), {}))
    attributed = network.copy()
    nx.set_node_attributes(attributed, frame.set_index("id").to_dict("index"))
    for name, write in {"g.graphml": nx.write_graphml, "g.gml": nx.write_gml, "g.gexf": nx.write_gexf}.items():
        write(attributed, tmp_path / name)
        sources.append((tmp_path / name, {}))
    for graph, keywords in [*sources, (attributed, {}), (attributed, {"vertices": list("bdac")})]:
        solve = partial(graphenc.solve, "independent-set", graph, weights="score", **keywords)
        assert sorted(solve(at_most="price=0.4").solution) == ["b", "d"]
        assert solve(at_most="price=0.39999999999999999999").solution == ["d"]


@pytest.mark.parametrize(
    ("table", "limit", "message"),
    [
        (
            "id,price\na,1\nb,2\n",
            "cost=1",
            "--at-most cost=1: there is no column 'cost'; the columns are 'id', 'price'",
        ),
        ("id,price\na,1\nb,2\n", "1 per sector", "there is no column 'sector'"),
        ("a\nb\n", "price=1", "no columns: give a node table"),
        ("id,price,x\na,1,u\nb,,v\n", "price=1", "file, line 3: vertex b has no price"),
        ("id,price,x\na,1,u\nb,2,\n", "1 per x", "file, line 3: vertex b has no x"),
        ("id,price\na,1\nb,cheap\n", "price=1", "file, line 3: vertex b's price 'cheap' is not a finite number"),
        ("id,price\na,1\nb,2\na,3\n", "price=1", "file, line 4: vertex a already has another price"),
        ("id,price\na,1\nb,2,500\nc,1\nd,1\n", "price=1", "file, line 3: the row has more cells"),
        ("id,price,price\na,1,2\nb,2,3\n", "price=1", "two columns are headed 'price'"),
    ],
)
def test_a_bad_column_is_refused_by_name(save, table, limit, message):
    with pytest.raises(graphenc.Error, match=re.escape(message)):
        graphenc.solve("clique", [("a", "b")], vertices=save(table), at_most=limit)


# Allowed colors, and colors from 0


@pytest.mark.parametrize(
    "text",
    [
        'a 2 7\n"b c" 7\n',
        "# rooms\na: 2, 7\r\nb c: 7\r\n",
        'vertex,colors\na,"2,7"\nb c,7\n',
        "id,c1,c2\na,2,7\nb c,7,\n",
        "course;slot\na;2\na;7\nb c;7\n",
        "a\t[2, 7]\nb c\t{7}",
    ],
)
def test_the_file_of_allowed_colors(save, text):
    assert graphenc.solve("coloring", [("a", "b c")], allowed=save(text)).solution == {"a": 2, "b c": 7}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a 1\nz 2\n", "line 2: 'z 2' starts with no vertex"),
        ("a 1\nRoom\n", "line 2: vertex Room has no color"),
        ("a 1-3\n", "line 1: a color is a whole number"),
        ("a red\n", "line 1: a color is a whole number"),
        ("Room 1 2\n", "line 1: may be about 'Room' or 'Room 1'"),
    ],
)
def test_a_bad_file_of_allowed_colors(save, text, message):
    with pytest.raises(InputError, match=message):
        graphenc.solve("coloring", [("a", "Room"), ("a", "Room 1")], allowed=save(text))


def test_a_networkx_coloring_keeps_its_numbers(tmp_path):
    network = nx.cycle_graph(5)
    colors = nx.greedy_color(network)
    assert graphenc.solve("coloring", network, precolor=colors).solution == colors
    assert graphenc.solve("coloring", network, allowed={v: [c] for v, c in colors.items()}).solution == colors
    assert graphenc.solve("recoloring", network, start=colors, colors=3).solution == colors
    assert graphenc.solve("coloring", network, start=colors).found_by == "start"
    assert graphenc.check("fewest-conflicts", network, colors, colors=3) == 0
    assert list(graphenc.solutions("coloring", network, precolor=colors)) == [(3, colors)]
    formula = graphenc.encode("coloring", network, precolor={0: 0})
    assert set(formula.decode(RC2(formula.to_pysat()).compute()).values()) == {0, 1, 2}
    with pytest.raises(InvalidSolution, match="color of 0 is not one of the 3"):
        graphenc.check("recoloring", network, colors | {0: 3}, start=colors, colors=3)


def test_recoloring_with_new_vertices_and_gone_ones():
    with pytest.warns(InputWarning, match="the graph has no vertex gone"):
        result = graphenc.solve("recoloring", nx.complete_graph("abc"), start={"a": 1, "b": 1, "gone": 2}, colors=3)
    assert (result.status, result.value) == ("optimal", 1)


def test_colors_count_from_0_also_if_the_vertices_with_it_are_gone():
    with pytest.warns(InputWarning):
        result = graphenc.solve("recoloring", [("b", "c")], start={"a": 0, "b": 1, "c": 2}, colors=2)
    assert (result.value, result.solution) == (1, {"b": 1, "c": 0})


def test_a_start_or_a_list_that_says_nothing_of_the_graph(save):
    with pytest.raises(InputError, match="no vertex x, nor any other"):
        graphenc.solve("recoloring", [("a", "b")], start={"x": 1, "y": 2}, colors=2)
    with pytest.warns(InputWarning, match="--start gives no vertex a color"):
        graphenc.solve("recoloring", [("a", "b")], start=save(""), colors=2)
    with pytest.warns(InputWarning, match="lists no vertex"):
        graphenc.solve("coloring", [("a", "b")], allowed=save("vertex,colors\n"))


# A function


def test_which_colors_a_function_tells_apart():
    def named(function):
        return call_function(function, graphenc.read_graph(nx.path_graph(5)), (5, 5)).named_colors.tolist()

    assert named(lambda model, x, graph: model.at_most(x.T, 4, [1, 2, 3, 1, 2])) == []
    assert named(lambda model, x, graph: model.any_of(-x[0, 1])) == [1, 2]
    assert named(lambda model, x, graph: model.any_of(-x[0], np.roll(x[1], 1))) == [1, 2, 3, 4, 5]
    assert named(lambda model, x, graph: model.at_most(x[0], 3, [1, 2, 2, 3, 3])) == [1, 2, 3, 4, 5]


def test_colors_that_a_function_leaves_empty_do_not_count():
    def last(model, x, graph):
        model.any_of(x[graph.labels.index("c"), -1])

    assert graphenc.solve("coloring", nx.path_graph("abc"), constraints=last).solution == {"a": 3, "b": 1, "c": 3}
    assert graphenc.solve("coloring", nx.path_graph("abc"), constraints=last, colors=9).solution["c"] == 9


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda model, x, graph: model.any_of(x[7]), r"test_side_constraints.py, line \d+: IndexError"),
        (lambda model, x, graph: model.minimize(x), "can't change the objective"),
        (lambda model, x, graph: x[0] + x[1] <= 1, "returns a value"),
        (lambda model, x: None, "TypeError"),
    ],
)
def test_a_bad_function(function, message):
    with pytest.raises(UsageError, match=message):
        graphenc.solve("clique", [(1, 2)], constraints=function)


# Refusals, and the reason for a no


@pytest.mark.parametrize(
    ("problem", "keywords", "message"),
    [
        ("clique", {"at_most": "price<=3"}, r"takes \[COLUMN=\]NUMBER"),
        ("clique", {"at_most": 2, "encoding": "cardinality"}, "the cardinality encoding does not take --at-most"),
        ("clique", {"at_least": 2, "encoding": "slots"}, "the slots encoding does not take --at-least"),
        ("coloring", {"allowed": {}, "encoding": "zykov"}, "the zykov encoding does not take --allowed"),
        ("fewest-conflicts", {"colors": 2, "encoding": "sets"}, "the sets encoding is not for this problem"),
        ("clique", {"at_most": 2, "method": "maxwclq"}, "--method maxwclq does not take --at-most"),
        ("recoloring", {"colors": 2, "start": {}, "method": "gc-cdcl"}, "gc-cdcl does not solve recoloring"),
        ("clique", {"constraints": print, "proof": "p"}, "--constraints has no certificate"),
        ("fewest-conflicts", {"colors": 2, "proof": "p"}, "fewest-conflicts has no certificate"),
        ("coloring", {"at_most": "2 per sector"}, "per color"),
        ("edge-coloring", {"at_most": "price=2 per color"}, "edges have no columns"),
        ("clique", {"allowed": {}}, "--allowed is for a coloring"),
        ("coloring", {"colors": 3}, "use -k"),
        ("fewest-conflicts", {}, "needs --colors"),
        ("recoloring", {"colors": 3}, "needs --start"),
    ],
)
def test_refused_before_the_graph_is_read(problem, keywords, message):
    with pytest.raises(UsageError, match=message):
        graphenc.solve(problem, "no such file", **keywords)


def test_solutions_refuses_them():
    with pytest.raises(UsageError, match="solutions does not take --at-most"):
        graphenc.solutions("clique", "no such file", at_most=2)
    with pytest.raises(UsageError, match="solutions does not take fewest-conflicts"):
        graphenc.solutions("fewest-conflicts", "no such file", colors=2)


@pytest.mark.parametrize("way", [{}, {"encoding": "direct", "renumber": True}])
def test_a_no_names_its_vertices(way):
    network = nx.path_graph("pqrsa")
    network.add_edges_from(itertools.combinations("abcd", 2))
    nx.set_node_attributes(network, dict(zip("pqrsabcd", [6, 7, 6, 6, 1, 1, 1, 6], strict=True)), "size")

    def named(problem, **keywords):
        result = graphenc.solve(problem, network, **keywords, **way)
        assert result.status == "infeasible"
        return "".join(result.obstacle)

    assert named("coloring", k=3) == named("coloring", k=3, allowed={"p": [1]}) == "abcd"
    assert named("recoloring", colors=3, start={"p": 1}) == "abcd"
    assert named("coloring", at_most="size=6 per color") == "q"
    assert {*"pqrsd"} <= {*named("coloring", k=4, at_most="size=10 per color")}
    assert named("coloring", allowed={"r": []}) == "r"
    assert named("coloring", allowed={"a": [1, 2], "b": [2], "c": [1, 2], "p": [1]}) == "abc"


def test_the_jobs_from_the_command_line(cli):
    exams = ["coloring", JOBS / "enrollments.csv", "--group-by", "student", "--vertices", JOBS / "courses.csv"]
    seats = [int(row.split(",")[1]) for row in (JOBS / "courses.csv").read_text().split()[1:]]
    limit = ["--at-most", f"seats={max(seats)} per color"]
    result = json.loads(cli("solve", *exams, *limit, "--json", "-o", "slots.csv").stdout)
    assert result["status"] == "optimal" and result["value"] >= Decimal(sum(seats)) / max(seats)
    assert result["options"]["at_most"] == limit[1:]
    cli("check", *exams[:2], "slots.csv", *exams[2:], *limit)
    tighter = cli("check", *exams[:2], "slots.csv", *exams[2:], "--at-most", "seats=3 per color", status=1)
    assert "against --at-most 'seats=3 per color'" in tighter.stderr
    assert re.search(r"infeasible\n(.*\n)*obstacle +C\d+ C\d+", cli("solve", *exams, "-k", "2").stdout)


@pytest.mark.parametrize(("name", "value"), [("cover", 7), ("coloring", 5), ("recoloring", 5)])
def test_headers_of_format_version_3_still_decode(name, value):
    folder = Path(__file__).parents[1] / "samples" / "header-3"
    result = graphenc.decode(folder / "../header-1/graph.col", folder / f"{name}.wcnf", folder / f"{name}.wcnf.out")
    assert (result.status, result.value) == ("optimal", value)
