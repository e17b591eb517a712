"""Certificates with fixed colors, lists and limits: against brute force, and with the question pinned."""

import itertools
import json
import random

import networkx as nx
import pytest

import graphenc
from graphenc.proofs import certifying
from tests.proofs.certificates import certified, checked_twice
from tests.reference import SET_PROBLEMS, gnp

pytestmark = pytest.mark.filterwarnings("ignore::graphenc.InputWarning")
SEEDS = range(60)


def with_columns(case, draw, sizes):
    graph = case.networkx()
    for v in graph:
        graph.nodes[v].update(size=draw.choice(sizes), group=draw.choice("ab"), weight=(case.weights or [1] * 99)[v])
    return graph


def fewest_colors(graph, precolor=None, allowed=None, colors=None, at_most=None, at_least=None):
    def is_valid(coloring):
        totals = [sum(graph.nodes[v]["size"] for v in graph if coloring[v] == color) for color in set(coloring)]
        return (
            all(coloring[u] != coloring[v] for u, v in graph.edges)
            and (at_most is None or max(totals) <= at_most)
            and (at_least is None or min(totals) >= at_least)
        )

    palette = range(1, (colors or 4 + len(graph)) + 1)
    named = bool(precolor or allowed)
    lists = [set((allowed or {}).get(v, palette)) & set(palette) for v in graph]
    lists = [each & {(precolor or {})[v]} if v in (precolor or {}) else each for v, each in enumerate(lists)]
    lists = [[color for color in each if color <= 4 * named + v + 1] for v, each in enumerate(lists)]
    return min((len(set(each)) for each in itertools.product(*lists) if is_valid(each)), default=None)


def coloring_question(seed):
    draw = random.Random(seed)
    graph = with_columns(gnp(5, draw.choice([0.2, 0.5, 0.8]), seed), draw, draw.choice([(1, 2, 3, 4), (-1, 0, 2, 3)]))
    terms = {
        "precolor": {v: draw.randint(1, 4) for v in draw.sample(range(5), draw.randint(1, 3))},
        "allowed": {v: draw.sample(range(1, 5), draw.randint(1, 2)) for v in draw.sample(range(5), draw.randint(2, 5))},
        "at_most": draw.randint(3, 6),
        "at_least": draw.randint(2, 4),
    }
    terms = {name: terms[name] for name in draw.sample(sorted(terms), draw.randint(1, 2))}
    if "allowed" in terms and seed % 3 == 0:
        terms["colors"] = draw.randint(3, 5)
    limits = {name: f"size={terms[name]} per color" for name in ("at_most", "at_least") if name in terms}
    return graph, terms | limits, fewest_colors(graph, **terms)


@pytest.mark.parametrize("rows", [0, 10**6])
def test_colorings(tmp_path, monkeypatch, rows):
    monkeypatch.setattr(certifying, "MOST_COLORING_ROWS", rows)
    optima = set()
    for seed in SEEDS[bool(rows) :: 2]:
        graph, terms, best = coloring_question(seed)
        read = graphenc.read_graph(graph)
        assert checked_twice("coloring", read, tmp_path / "p", **terms).value == best
        assert checked_twice("coloring", read, tmp_path / "p", **terms, k=(best or 4) - 1).status == "infeasible"
        optima.add(best)
    assert None in optima and len(optima) > 3


@pytest.mark.parametrize("proof_format", ["veripb1", "drat"])
def test_fixed_colors_that_need_a_solver_or_a_clique(tmp_path, proof_format):
    for seed in SEEDS[:12]:
        draw = random.Random(seed)
        graph = gnp(11, 0.45, seed).graph()
        precolor = {v: draw.choice([0, 2, 7]) for v in draw.sample(range(11), 3)}
        expected = graphenc.solve("coloring", graph, precolor=precolor)
        result = checked_twice("coloring", graph, tmp_path / "p", precolor=precolor, proof_format=proof_format)
        assert (result.status, result.value) == (expected.status, expected.value)


def best_set(problem, graph, at_most, at_least, include):
    def is_valid(chosen):
        free = set(graph) - set(chosen) if problem == "vertex-cover" else chosen
        return (
            all(graph.has_edge(u, v) == (problem == "clique") for u, v in itertools.combinations(free, 2))
            and sum(graph.nodes[v]["size"] for v in chosen) <= at_most
            and all(sum(graph.nodes[v]["group"] == group for v in chosen) >= at_least for group in groups)
            and set(include) <= set(chosen)
        )

    groups = {group for _, group in graph.nodes(data="group")}
    sets = (chosen for size in range(len(graph) + 1) for chosen in itertools.combinations(graph, size))
    weights = [sum(graph.nodes[v]["weight"] for v in chosen) for chosen in sets if is_valid(chosen)]
    return (min if problem == "vertex-cover" else max)(weights, default=None)


@pytest.mark.parametrize("problem", SET_PROBLEMS)
def test_sets(tmp_path, monkeypatch, problem):
    for seed in SEEDS[: len(SEEDS) // 2]:
        monkeypatch.setattr(certifying, "MOST_NON_EDGES", 10**6 * (seed % 2))
        draw = random.Random(seed)
        case = gnp(10, 0.45 if problem == "clique" else 0.25, seed, draw.choice([None, (-2, 0, 3, 7), (2**70, 5)]))
        graph = with_columns(case, draw, draw.choice([(1, 2, 3), (-2, 0, 1, 3)]))
        most = draw.randint(0, 8) + 6 * (problem == "vertex-cover")
        least = draw.randint(0, 2)
        include = draw.sample(range(10), draw.randint(0, 1))
        terms = {"at_most": f"size={most}", "at_least": f"{least} per group", "include": include or None}
        read = graphenc.read_graph(graph)
        best = best_set(problem, graph, most, least, include)
        assert checked_twice(problem, read, tmp_path / "p", **terms).value == best
        beyond = (best or 0) + (-1 if problem == "vertex-cover" else 1)
        assert checked_twice(problem, read, tmp_path / "p", **terms, k=beyond).status == "infeasible"


@pytest.mark.parametrize(
    ("sizes", "colors"),
    [([3] * 20 + [1] * 11, 8), ([4] * 21, 11), ([8] * 9 + [3, 4, 5, 3, 4, 3], 12)],
    ids=["by their sum", "by their number", "large ones alone"],
)
def test_a_packing_is_a_sum(tmp_path, sizes, colors):
    graph = nx.path_graph(len(sizes))
    nx.set_node_attributes(graph, dict(enumerate(sizes)), "size")
    result = checked_twice("coloring", graphenc.read_graph(graph), tmp_path / "p", at_most="size=10 per color")
    assert result.value == colors
    assert (tmp_path / "p/proof.pbp").read_text().count("\n") < 20 * colors


QUESTIONS = [
    ("clique", {}),
    ("independent-set", {}),
    ("clique", {"k": 4}),
    ("clique", {"k": 5}),
    ("clique", {"exclude": [0]}),
    ("clique", {"include": [0]}),
    ("clique", {"at_most": "2"}),
    ("clique", {"at_most": "1"}),
    ("clique", {"at_most": "2", "at_least": "1"}),
    ("coloring", {}),
    ("coloring", {"precolor": {0: 1}}),
    ("coloring", {"precolor": {0: 2}}),
    ("coloring", {"precolor": {0: 0}}),
    ("coloring", {"allowed": {0: [1]}}),
    ("coloring", {"allowed": {0: [0]}}),
    ("coloring", {"allowed": {0: [1, 2]}}),
    ("coloring", {"allowed": {0: [1, 2]}, "colors": 3}),
    ("coloring", {"at_most": "2 per color"}),
]


@pytest.mark.parametrize("written", QUESTIONS, ids=str)
def test_the_caller_pins_the_question(tmp_path, written):
    graph = graphenc.read_graph(nx.lollipop_graph(3, 2))
    folder = certified(written[0], graph, tmp_path / "p", **written[1])
    assert graphenc.verify(graph, folder).certified
    for problem, terms in QUESTIONS:
        if (problem, terms) == written:
            assert graphenc.verify(graph, folder, problem=problem, **terms).certified
        else:
            with pytest.raises(graphenc.InvalidCertificate, match=r"certificate\.json: (is for|holds only with)"):
                graphenc.verify(graph, folder, problem=problem, **terms)


def test_pinning_on_the_command_line(cli, tmp_path):
    (tmp_path / "triangle.col").write_text("p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n")
    cli("solve", "clique", "triangle.col", "--exclude", "1", "--proof", "p")
    loose = cli("verify", "triangle.col", "p")
    assert "has the value 2" in loose.stdout and "holds only with its fixed vertices" in loose.stderr
    assert "none were given" in cli("verify", "triangle.col", "p", "--problem", "clique", status=1).stderr
    assert not cli("verify", "triangle.col", "p", "--problem", "clique", "--exclude", "1").stderr
    refused = cli("verify", "triangle.col", "p", "--problem", "clique", "--exclude", "1", "-k", "2", "--json", status=1)
    assert "is for the optimum, and not for k = 2" in json.loads(refused.stdout)["error"]


def test_a_limit_is_compared_by_its_numbers(tmp_path):
    graph = graphenc.read_graph(nx.complete_graph(4))
    folder = certified("clique", graph, tmp_path / "p", at_most="2")
    manifest = folder / "certificate.json"
    manifest.write_text(manifest.read_text().replace("--at-most 2", "--at-most 3"))
    with pytest.raises(graphenc.InvalidCertificate, match="other constraints"):
        graphenc.verify(graph, folder, at_most="3")
    with pytest.warns(graphenc.InputWarning, match="holds only with its constraints"):
        assert graphenc.verify(graph, folder).certificate["proves"] == "the best clique with 1 limit has the value 2"


@pytest.mark.parametrize("forged", [{"names": ["a", "ghost"]}, {"sizes": [-(10**4299)] * 3}])
def test_a_limit_that_no_option_could_give_is_refused(tmp_path, forged):
    """A group with no member can't have at least one, so its row alone would show that there is no set."""
    graph = graphenc.read_graph(nx.path_graph(3))
    manifest = certified("independent-set", graph, tmp_path / "p", at_least="1") / "certificate.json"
    claim = json.loads(manifest.read_text())
    claim["limits"][0] |= forged
    manifest.write_text(json.dumps(claim | {"status": "infeasible", "value": None}))
    with pytest.raises(graphenc.InvalidCertificate, match="its constraints are damaged"):
        graphenc.verify(graph, tmp_path / "p", problem="independent-set", at_least="1")


@pytest.mark.parametrize("problem", [*SET_PROBLEMS, "coloring"])
def test_a_graph_with_no_vertex(tmp_path, problem):
    graph = graphenc.read_graph(nx.empty_graph(0))
    per = " per color" if problem == "coloring" else ""
    assert checked_twice(problem, graph, tmp_path / "p", plain=False, at_most=f"3{per}").value == 0
    status = checked_twice(problem, graph, tmp_path / "p", plain=False, at_least=f"1{per}").status
    assert status == ("optimal" if problem == "coloring" else "infeasible")
