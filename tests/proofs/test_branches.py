"""The writer against the checker, on graphs that are large enough for each branch, and with awkward weights."""

import random

import networkx as nx
import pytest

import graphenc
from graphenc.proofs import certifying, reductions, sets, sparse
from tests.proofs.certificates import certified
from tests.reference import SET_PROBLEMS, gnp, of

WEIGHTS = {
    "one zero in twenty": (0, *[1] * 19),
    "zero": (0, 0, 1, 2, 3),
    "negative": (-5, -1, 0, 1, 7),
    "huge": (-(2**70), 0, 1, 2**62, 10**30, 10**30 + 1),
}


def blocks(seed):
    return of(nx.disjoint_union_all([nx.random_regular_graph(6, 14, seed + i) for i in range(3)]))


BRANCHES = {  # a problem's graph, and a function that its proof must reach
    "dense conflicts": (lambda seed: gnp(60, 0.75, seed), "independent-set", (sets, "refute")),
    "dense conflicts, cover": (lambda seed: gnp(55, 0.9, seed), "vertex-cover", (sets, "refute")),
    "dense conflicts, clique": (lambda seed: gnp(60, 0.3, seed), "clique", (sets, "refute")),
    "reductions": (lambda seed: gnp(90, 0.06, seed), "vertex-cover", (reductions.Replay, "apply")),
    "components": (blocks, "independent-set", (sets, "auto")),
    "large classes": (lambda seed: gnp(60, 0.97, seed), "independent-set", (sets, "large_cliques")),
    "sparse clique": (lambda seed: gnp(70, 0.25, seed), "clique", (sparse, "refute_sparse")),
}


def heaviest_set(problem, case):
    graph = case.networkx() if problem == "clique" else nx.complement(case.networkx())
    nx.set_node_attributes(graph, dict(enumerate(case.weights)), "weight")
    return nx.max_weight_clique(graph.subgraph(v for v in graph if case.weights[v] > 0))[1]


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("branch", BRANCHES)
def test_every_proof_verifies(tmp_path, monkeypatch, branch, weights):
    make, problem, (owner, name) = BRANCHES[branch]
    reached, function = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: reached.append(name) or function(*arguments))
    if branch == "sparse clique":
        monkeypatch.setattr(certifying, "MOST_NON_EDGES", 0)
    for seed in range(1 if weights == "huge" else 4):  # the checker is slow on those
        draw, case = random.Random(seed), make(seed)
        case = case._replace(weights=tuple(draw.choice(WEIGHTS[weights]) for _ in range(case.n)))
        graph = case.graph()
        value = graphenc.verify(graph, certified(problem, graph, tmp_path / "proof", preprocess=seed % 2 == 0)).value
        if branch != "reductions":  # too sparse for NetworkX
            best = heaviest_set(problem, case)
            assert value == (sum(case.weights) - best if problem == "vertex-cover" else best)
        beyond = value + (-1 if problem == "vertex-cover" else 1)
        assert graphenc.verify(graph, certified(problem, graph, tmp_path / "proof", k=beyond)).status == "infeasible"
    assert reached or weights != "one zero in twenty"  # with the others, the reductions may leave nothing


@pytest.mark.parametrize("center", [0, -3])
@pytest.mark.parametrize("problem", SET_PROBLEMS)
def test_a_star_whose_center_weighs_nothing(tmp_path, problem, center):
    graph = of(nx.star_graph(46), [center] + [1] * 46).graph()
    value = graphenc.verify(graph, certified(problem, graph, tmp_path / "proof")).value
    assert value == {"clique": 1, "independent-set": 46, "vertex-cover": center}[problem]
