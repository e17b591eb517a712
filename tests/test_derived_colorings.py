"""clique-cover and edge-coloring, against brute force on the complement and the line graph that NetworkX makes."""

import csv
import json
import random
import warnings
from itertools import combinations

import networkx as nx
import pytest
from pysat.solvers import Solver

import graphenc
from graphenc.encodings.table import ENCODINGS
from graphenc.problems.edge_coloring import EdgeColoring, vizing_coloring
from graphenc.problems.instance import Goal
from tests.reference import Case, gnp, of, optimum, run

DERIVED = {"clique-cover": nx.complement, "edge-coloring": nx.line_graph}
PETERSEN = {"clique-cover": 5, "edge-coloring": 4}
SOLVERS = ["cadical", "kissat", "rc2", "cpsat", "clingo", "cbc", "highs", "scip"]
each_problem = pytest.mark.parametrize("problem", DERIVED)


def best(problem, case):
    return optimum("coloring", of(DERIVED[problem](case.networkx())))


def is_valid(problem, graph, solution):
    if problem == "clique-cover":
        same = [(u, v) for u, v in combinations(graph, 2) if solution[u] == solution[v]]
        return set(solution) == set(graph) and all(graph.has_edge(*pair) for pair in same)
    ends = [(v, color) for edge, color in solution.items() for v in edge]
    return set(map(frozenset, solution)) == set(map(frozenset, graph.edges)) and len(set(ends)) == len(ends)


@each_problem
@pytest.mark.parametrize("preprocess", [True, False])
def test_against_brute_force(problem, preprocess):
    for case in [Case(0, ()), Case(3, ()), *(gnp(2 + seed % 6, 0.3 + seed % 5 / 10, seed) for seed in range(60))]:
        value = best(problem, case)
        assert run(problem, case, preprocess=preprocess, threads=1)[0][:2] == ("optimal", value)
        statuses = [run(problem, case, preprocess=preprocess, threads=1, k=k)[0].status for k in (value, value - 1)]
        assert statuses == ["feasible", "infeasible"]


@each_problem
@pytest.mark.parametrize("encoding", [each.name for each in ENCODINGS if Goal.COLORING in each.goals])
def test_every_encoding_and_solver(problem, encoding):
    for seed, solver in enumerate(SOLVERS):
        case = gnp(6, 0.5, seed)
        standing, statistics = run(problem, case, encoding=encoding, solver=solver, preprocess=False)
        assert standing[:2] == ("optimal", best(problem, case)) and statistics["solver_calls"]


@each_problem
@pytest.mark.parametrize("options", [{}, {"method": "gc-cdcl"}, {"solver": "cpsat", "renumber": True}], ids=str)
def test_petersen_s_graph_with_any_labels(problem, options):
    graph = nx.relabel_nodes(nx.petersen_graph(), {0: (1, 2), 1: "a b", 2: frozenset([7])})
    result = graphenc.solve(problem, graph, **options)
    assert (result.status, result.value) == ("optimal", PETERSEN[problem])
    assert is_valid(problem, graph, result.solution) and len(result.color_classes()) == result.value
    assert [graphenc.check(problem, graph, each) for each in (result, result.to_series())] == [result.value] * 2


@each_problem
@pytest.mark.parametrize("name", ["s.txt", "s.csv", "s.json"])
def test_solution_files_read_back(cli, tmp_path, problem, name):
    names = {0: "New York", 1: "=1+1", 2: "a,b", 3: '"q"', 4: "-3", 5: "c"}
    graph = nx.relabel_nodes(nx.petersen_graph(), names)
    with open(tmp_path / "g.csv", "w", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *graph.edges])
    cli("solve", problem, "g.csv", "-o", name, *(["--plot", "s.svg"] if name == "s.txt" else []))
    assert graphenc.check(problem, tmp_path / "g.csv", tmp_path / name) == PETERSEN[problem]


def test_an_edge_s_color_in_json_and_in_a_file(save):
    result = graphenc.solve("edge-coloring", [("a", "b"), ("b", "c")])
    assert json.loads(result.to_json())["solution"] == [["a", "b", 2], ["b", "c", 1]]
    for text in ("b a 1\nb c 2\n", "u,v,color\na,b,red\nc,b,blue\n", "(a, b): 1\n(b, c): 2\n"):
        assert graphenc.check("edge-coloring", [("a", "b"), ("b", "c")], save(text)) == 2


@pytest.mark.parametrize(
    ("problem", "text", "fault"),
    [
        ("clique-cover", "1 1\n2 1\n3 1\n", "1 and 3 are non-neighbors of one color"),
        ("edge-coloring", "1 2 1\n2 3 1\n", r"\(1, 2\) and \(2, 3\) are adjacent edges of one color"),
        ("edge-coloring", "1 2 1\n", r"edge \(2, 3\) has no color"),
        ("edge-coloring", "1 2 1\n1 3 2\n", "line 2: the graph has no edge 1 3"),
        ("edge-coloring", "1 2 1\n2 1 2\n", "line 2: edge 2 1 is listed twice"),
    ],
)
def test_faults(save, problem, text, fault):
    with pytest.raises(graphenc.InvalidSolution, match=fault):
        graphenc.check(problem, [(1, 2), (2, 3)], save(text))


@each_problem
@pytest.mark.parametrize("options", [{}, {"preprocess": True, "shuffle": True, "renumber": True}], ids=str)
def test_encode_and_decode(tmp_path, problem, options):
    graph = nx.petersen_graph()
    for k, status in ((PETERSEN[problem], "feasible"), (PETERSEN[problem] - 1, "infeasible")):
        formula = graphenc.encode(problem, graph, k=k, **options)
        formula.write(tmp_path / "f.cnf")
        formula.write_map(tmp_path / "map.tsv")
        with Solver(bootstrap_with=formula.to_pysat()) as solver:
            model = solver.get_model() if solver.solve() else None
        printed = "s UNSATISFIABLE" if model is None else f"s SATISFIABLE\nv {' '.join(map(str, model))} 0"
        (tmp_path / "out").write_text(printed + "\n")
        result = graphenc.decode(graph, tmp_path / "f.cnf", tmp_path / "out")
        assert result.status == status
        assert model is None or (is_valid(problem, graph, result.solution) and formula.decode(model) == result.solution)


@each_problem
@pytest.mark.parametrize("proof_format", ["veripb3", "veripb1", "drat"])
def test_certificates(tmp_path, problem, proof_format):
    for graph in (nx.petersen_graph(), nx.complete_graph(5), nx.star_graph(4), nx.empty_graph(2)):
        result = graphenc.solve(problem, graph, proof=tmp_path / "proof", proof_format=proof_format)
        assert result.certified and graphenc.verify(graph, tmp_path / "proof").value == result.value
    graphenc.solve(problem, nx.petersen_graph(), proof=tmp_path / "proof", proof_format=proof_format)
    with pytest.raises(graphenc.InvalidCertificate):
        graphenc.verify(nx.circular_ladder_graph(5), tmp_path / "proof")


@each_problem
def test_a_sweep_and_its_report(tmp_path, problem):
    spec = {
        "problem": problem,
        "graphs": [of(nx.petersen_graph()).file(tmp_path)],
        "runs": [{"encoding": ["direct", "pop"]}],
        "formulas": [{"k": ["opt", "opt-1"]}, {"preprocess": True}],
    }
    rows = graphenc.sweep(spec, tmp_path / "r.jsonl")
    assert [row["value"] for row in rows[:2]] == [PETERSEN[problem]] * 2
    assert graphenc.check(problem, spec["graphs"][0], rows[0]["solution"]) == PETERSEN[problem]
    with open(tmp_path / "formulas" / "manifest.csv") as file:
        assert [row["answer"] for row in csv.DictReader(file)][:2] == ["sat", "unsat"]
    assert len(graphenc.report(tmp_path / "r.jsonl", tmp_path / "r.html")) >= 2


def test_all_solutions_and_fixed_colors(cli, tmp_path):
    assert len(list(graphenc.solutions("clique-cover", nx.petersen_graph()))) == 6  # its perfect matchings
    of(nx.complete_graph(6)).file(tmp_path)
    lines = cli("solutions", "edge-coloring", "graph.col", "--json").stdout.splitlines()
    values = [graphenc.check("edge-coloring", tmp_path / "graph.col", json.loads(line)["solution"]) for line in lines]
    assert values == [5] * 6  # its 1-factorizations
    result = graphenc.solve("edge-coloring", nx.path_graph(4), precolor={(1, 0): 7, (2, 3): 9})
    assert result.solution == {(0, 1): 7, (1, 2): 1, (2, 3): 9}


def test_the_line_graph_is_networkx_s():
    for seed in range(30):
        problem = EdgeColoring(gnp(9, seed / 30, seed).graph())
        ours = {frozenset([problem.labels[a], problem.labels[b]]) for a, b in problem.conflicts.edges.tolist()}
        assert ours == set(map(frozenset, nx.line_graph(gnp(9, seed / 30, seed).networkx()).edges))


def some_graph(seed):
    draw = random.Random(seed)
    if seed % 3 == 0:
        return nx.gnp_random_graph(draw.randint(4, 25), draw.uniform(0.3, 1), seed)
    if seed % 3 == 1:
        return nx.random_regular_graph(draw.randint(3, 7), 16, seed)
    return nx.bipartite.random_graph(8, 8, draw.uniform(0.6, 1), seed)


def test_the_construction_keeps_its_theorems():
    forests = 0
    for seed in range(600):
        graph = some_graph(seed)
        graph.add_edge(0, len(graph) - 1)
        read = graphenc.read_graph(graph)
        colors = vizing_coloring(read).tolist()
        degree = max(dict(graph.degree).values())
        forest = nx.is_forest(graph.subgraph(v for v in graph if graph.degree[v] == degree))
        forests += forest
        assert is_valid("edge-coloring", graph, dict(zip(EdgeColoring.labels_of(read), colors, strict=True)))
        assert max(colors) < degree + (not forest and not nx.is_bipartite(graph))
    assert forests > 100


def test_a_line_graph_that_is_too_large_is_refused_only_if_it_is_needed(tmp_path):
    wheel = nx.wheel_graph(40_001)
    result = graphenc.solve("edge-coloring", wheel, proof=tmp_path / "proof")
    assert (result.status, result.value) == ("optimal", 40_000)
    assert "the line graph" in result.certificate["reason"]
    assert graphenc.solve("edge-coloring", wheel, k=39_999, solver="cadical").status == "infeasible"
    with pytest.raises(graphenc.UsageError, match="needs the line graph, which has 800,100,000 edges"):
        graphenc.solve("edge-coloring", wheel, preprocess=False)
    with pytest.raises(graphenc.UsageError, match="needs the complement"):
        graphenc.solve("clique-cover", wheel)


def test_parallel_edges_get_a_warning(save):
    for graph in (nx.MultiGraph([(1, 2), (1, 2), (2, 3)]), save("p edge 3 4\ne 1 2\ne 1 2\ne 2 3\ne 2 3\n")):
        with pytest.warns(graphenc.InputWarning, match="parallel edges could need more colors"):
            assert graphenc.solve("edge-coloring", graph).value == 2
    with warnings.catch_warnings(action="error"):
        for graph in (nx.path_graph(3), nx.to_numpy_array(nx.path_graph(3)), [(1, 2), (2, 1), (2, 3), (3, 2)]):
            assert graphenc.solve("edge-coloring", graph).value == 2


def test_a_line_about_the_vertex_c_is_not_dropped_in_silence(save):
    with pytest.warns(graphenc.InputWarning, match="skipped 'c a 1' as a comment"):
        graphenc.solve("edge-coloring", [("a", "b"), ("b", "c")], precolor=save("c a 1\n"))


def test_an_edge_without_its_color(save):
    with pytest.raises(graphenc.InputError, match="line 2: edge 2 3 has no color"):
        graphenc.check("edge-coloring", [(1, 2), (2, 3)], save("1 2 1\n2 3\n"))
