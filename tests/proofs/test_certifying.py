"""Certificates against brute force, a second checker, and programs that we did not write."""

import json
import random
import shutil
import subprocess
from fractions import Fraction

import dratify
import networkx as nx
import pytest

import graphenc
from graphenc import options
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from graphenc.proofs import certifying
from tests.proofs.certificates import certified, checked_twice
from tests.reference import PROBLEMS, SET_PROBLEMS, Case, gnp, of, optimum, shuffled, varied

pytestmark = pytest.mark.filterwarnings("ignore::graphenc.InputWarning")


@pytest.fixture
def prove(tmp_path):
    return lambda problem, graph, plain=True, **more: checked_twice(problem, graph, tmp_path / "proof", plain, **more)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_optimum_and_both_sides_of_it(prove, problem):
    step = 1 if problem in ("clique", "independent-set") else -1
    for seed in range(40):
        case = varied(seed, 9 if problem == "coloring" else 16)
        best, graph = optimum(problem, case), case.graph()
        assert prove(problem, graph).value == best
        assert prove(problem, graph, plain=False, proof_format="veripb3").value == best
        assert prove(problem, graph, k=best + step * Fraction(1, 1 + seed % 3)).status == "infeasible"
        assert prove(problem, graph, k=best).status == "feasible"


@pytest.mark.parametrize("weights", [None, (1, 2, 3), range(1, 200)])
@pytest.mark.parametrize(("n", "p"), [(30, 0.08), (30, 0.13), (28, 0.3), (26, 0.6)])
def test_reductions_and_search(prove, n, p, weights):
    for seed in range(8):
        case = gnp(n, p, seed, weights)
        assert prove("vertex-cover", case.graph()).value == optimum("vertex-cover", case)


def test_components_are_bounded_apart(prove, tmp_path):
    case = of(nx.disjoint_union_all([nx.petersen_graph(), nx.dodecahedral_graph(), nx.chvatal_graph()]))
    assert prove("independent-set", shuffled(case, 1).graph()).value == 4 + 8 + 4
    assert (tmp_path / "proof/proof.pbp").read_text().count("red ") == 6
    assert prove("independent-set", case.graph(), k=17).status == "infeasible"


@pytest.mark.parametrize(
    "weights",
    [(-3, 0, 2, 5), ("0.25", "1e-3", "7"), (2**55, 2**55 + 1, 3), (10**30, 10**30 + 1, 3 * 10**29), (2**70, 1), (0,)],
)
@pytest.mark.parametrize("problem", SET_PROBLEMS)
def test_odd_weights(prove, problem, weights):
    for seed in range(6):
        case = gnp(14, 0.4, seed, weights)
        assert prove(problem, case.graph()).value == optimum(problem, case)


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("problem", SET_PROBLEMS)
def test_wishes(prove, problem, sparse, monkeypatch):
    monkeypatch.setattr(certifying, "MOST_NON_EDGES", 0 if sparse else 10**6)
    statuses = set()
    for seed in range(30):
        draw, graph = random.Random(seed), gnp(14, 0.35, seed, (-1, 0, 1, 2, 9)).graph()
        wishes = {name: draw.sample(range(14), draw.randint(0, 2)) or None for name in ("include", "exclude")}
        expected = graphenc.solve(problem, graph, **wishes, k=draw.choice([None, None, 12]))
        result = prove(problem, graph, **wishes, k=expected.options.get("k"))
        assert (result.status, result.value) == (expected.status, expected.value) or result.status == "feasible"
        statuses.add(result.status)
    assert statuses == {"optimal", "feasible", "infeasible"}


@pytest.mark.parametrize("weights", [None, (-2, 0, 1, 7), (10**25, 10**25 + 1)])
def test_a_sparse_clique_lists_few_non_edges(prove, tmp_path, monkeypatch, weights):
    monkeypatch.setattr(certifying, "MOST_NON_EDGES", 0)
    for seed in range(10):
        case = gnp(35, 0.1 + 0.03 * seed, seed, weights)
        assert prove("clique", case.graph()).value == optimum("clique", case)
        assert (tmp_path / "proof/formula.opb").read_text().count("\n") < 35 * 34 // 2 - len(case.edges)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_smallest_graphs(prove, problem):
    for case in (Case(0, ()), Case(1, ()), Case(3, ()), Case(2, ((0, 1),))):
        assert prove(problem, case.graph()).value == optimum(problem, case)
    k = 9 if problem in ("clique", "independent-set") else -1
    assert prove(problem, Case(0, ()).graph(), k=k).status == "infeasible"


def test_a_vertex_with_no_conflict_in_a_graph_that_is_not_reduced(prove):
    graph = nx.path_graph(51)
    graph.add_edges_from((51, v) for v in range(51))
    assert prove("clique", of(graph).graph()).value == 3


def test_fixed_vertices_are_named(tmp_path):
    graph = of(nx.cycle_graph(5)).graph()
    folder = certified("clique", graph, tmp_path / "p", exclude=[0, 1, 3])
    with pytest.warns(graphenc.InputWarning, match="only with its fixed vertices"):
        assert graphenc.verify(graph, folder).options == {"exclude": [0, 1, 3]}
    with pytest.raises(graphenc.InvalidCertificate, match="other fixed vertices"):
        graphenc.verify(graph, folder, exclude=[0])


def test_only_a_certificate_is_replaced(tmp_path):
    (tmp_path / "certificate.json").write_text('{"for": "a web server"}')
    with pytest.raises(graphenc.OutputError, match="a folder of its own"):
        graphenc.solve("clique", [(1, 2)], proof=tmp_path)


def test_loops(prove, save):
    graph = graphenc.read_graph(save("p td 4 4\n1 2\n2 3\n3 4\n1 1\n"))
    assert [prove(problem, graph).value for problem in PROBLEMS] == [2, 2, 2, 2]


HARD = {
    "odd cycle": (of(nx.cycle_graph(7)), 3),
    "Mycielski": (shuffled(of(nx.mycielski_graph(4)), 3), 4),
    "Mycielski over a triangle": (shuffled(of(nx.mycielskian(nx.complete_graph(3))), 3), 4),
    "Chvátal": (of(nx.chvatal_graph()), 4),
    "complement of a cycle": (of(nx.complement(nx.cycle_graph(9))), 5),
    "clique": (of(nx.lollipop_graph(5, 3)), 5),
}


@pytest.mark.parametrize("name", HARD)
@pytest.mark.parametrize("rows", [0, 10**6])
def test_colorings_in_every_format(prove, tmp_path, monkeypatch, name, rows):
    monkeypatch.setattr(certifying, "MOST_COLORING_ROWS", rows)
    graph, colors = HARD[name][0].graph(), HARD[name][1]
    assert prove("coloring", graph).value == prove("coloring", graph, False, proof_format="drat").value == colors
    formula, proof = ((tmp_path / "proof" / file).read_text() for file in ("formula.cnf", "proof.drat"))
    assert dratify.check_proof(dratify.parse_dimacs(formula), proof, apply_deletions=False).ok


def test_an_outside_checker_accepts_a_solver_s_lemmas(tmp_path):
    graph = graphenc.generate("queens", n=6)
    folder = certified("coloring", graph, tmp_path / "proof", proof_format="drat")
    formula = dratify.parse_dimacs((folder / "formula.cnf").read_text())
    assert dratify.check_proof(formula, (folder / "proof.drat").read_text(), apply_deletions=False).ok
    assert graphenc.verify(graph, folder).value == 7


def test_larger_searches(prove):
    assert prove("coloring", shuffled(of(nx.mycielski_graph(7)), 1).graph(), False).value == 7
    for weights in (None, range(1, 200)):
        case = gnp(90, 0.7, 5, weights)
        graph = case.networkx()
        nx.set_node_attributes(graph, dict(enumerate(case.weights or [1] * 90)), "weight")
        assert prove("clique", case.graph(), False).value == nx.max_weight_clique(graph)[1]


@pytest.mark.skipif(not shutil.which("clasp"), reason="needs Debian's clasp")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_another_solver_reads_the_formula(tmp_path, problem):
    case = gnp(12, 0.5, 1, (1, 2, 7))
    folder = certified(problem, case.graph(), tmp_path / "proof")
    printed = subprocess.run(["clasp", folder / "formula.opb"], capture_output=True, text=True, check=False).stdout
    heaviest = optimum("independent-set" if problem == "vertex-cover" else problem, case)
    assert "s UNSATISFIABLE" in printed if problem == "coloring" else f"Optimization   : {-heaviest}\n" in printed


@pytest.mark.parametrize("problem", ["clique", "coloring"])
def test_a_wrong_optimum_gets_no_certificate(tmp_path, problem):
    bounds = CheckedBounds(find_problem(problem)(gnp(30, 0.5, 1).graph()))
    bounds.offer(bounds.instance.mask([0]) if problem == "clique" else bounds.instance.nothing() + range(30), "a guess")
    bounds.prove(bounds.upper, "a bug")
    with pytest.raises(graphenc.SolverError, match="met a better solution: the bound from a bug is wrong"):
        certifying.certify(bounds, options.Options(), tmp_path / "proof")
    assert bounds.standing().status == "feasible"


def test_the_command_line(cli, tmp_path):
    gnp(20, 0.5, 1).file(tmp_path)
    for _ in range(2):  # the second replaces the first
        result = json.loads(cli("solve", "clique", "graph.col", "--weights", "mod3", "--proof", "p", "--json").stdout)
    assert result["certified"] and result["certificate"]["folder"] == "p" and "certify" in result["phases"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["graph.col", "p"]
    assert f"has the value {result['value']}" in cli("verify", "graph.col", "p", "--weights", "mod3").stdout
    assert "written with --weights mod3" in cli("verify", "graph.col", "p", status=1).stderr
    assert "certificate.json" in cli("verify", "graph.col", "nowhere", status=2).stderr


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"proof": None, "proof_format": "drat"}, "--proof-format needs --proof"),
        ({"proof": None, "verify": True}, "--verify needs --proof"),
        ({"problem": "clique", "proof_format": "drat"}, "is for coloring"),
        ({"allowed": {1: [1]}, "proof_format": "drat"}, "can't count, as --allowed needs"),
        ({"problem": "fewest-conflicts", "colors": 2}, "fewest-conflicts has no certificate"),
        ({"constraints": print}, "--constraints has no certificate"),
        ({"proof": "notes"}, "holds todo.txt"),
        ({"proof": "notes/todo.txt"}, "Not a directory"),
        ({"proof": "a/b"}, "does not exist"),
    ],
)
def test_refusals_come_before_any_work(tmp_path, monkeypatch, keywords, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes/todo.txt").write_text("mine")
    with pytest.raises(graphenc.Error, match=message):
        graphenc.solve(**{"problem": "coloring", "graph": [(1, 2)], "proof": "p", **keywords})
    assert [path.name for path in tmp_path.rglob("*")] == ["notes", "todo.txt"]


def test_the_answer_outlives_its_certificate(tmp_path):
    graph, folder = gnp(150, 0.7, 1).graph(), tmp_path / "p"
    capped = graphenc.solve("clique", graph, proof=folder, proof_limit="1M")
    assert (capped.status, capped.certified) == ("optimal", False) and "--proof-limit" in capped.certificate["reason"]
    endless = nx.complete_graph(120)  # its pigeons take DRAT a long time
    late = graphenc.solve("coloring", endless, proof=folder, proof_format="drat", time_limit=2)
    assert (late.status, late.value, late.certificate) == (
        "optimal",
        120,
        {"reason": "the time limit ended the second pass"},
    )
    unproved = graphenc.solve("clique", gnp(400, 0.9, 1).graph(), proof=folder, time_limit=0.5)
    assert unproved.certificate == {"reason": "the answer is not proved"}
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("problem", PROBLEMS)
def test_any_labels(tmp_path, problem):
    graph = nx.relabel_nodes(nx.cycle_graph(5), dict(enumerate([(0, 1), "vertex", "a b\n", "# x", 2.5])))
    result = graphenc.solve(problem, graph, proof=tmp_path / "p", verify=True)
    assert result.certificate["verified"] and graphenc.verify(graph, tmp_path / "p").value == result.value


def test_a_sweep_certifies_and_a_report_counts(tmp_path):
    runs = [{"proof": "proofs", "verify": True}, {"proof": "proofs", "encoding": "direct"}, {}]
    spec = {"problem": "coloring", "graphs": {"family": "queens", "n": [4, 5]}, "runs": runs}
    rows = graphenc.sweep(spec, tmp_path / "results.jsonl")
    assert [row["certified"] for row in rows] == [True] * 4 + [False] * 2
    assert graphenc.verify(graphenc.generate("queens", n=5), tmp_path / rows[1]["certificate"]["folder"]).value == 5
    graphenc.report(tmp_path / "results.jsonl", tmp_path / "report.csv", table="configurations")
    head, *lines = (tmp_path / "report.csv").read_text().splitlines()
    assert head.endswith("certified,verified") and sorted(line.split(",", 15)[-1] for line in lines) == [
        ",",
        ",",
        "2,0",
        "2,2",
    ]
