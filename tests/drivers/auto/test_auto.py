import networkx as nx
import numpy as np
import pytest

import graphenc
from graphenc.drivers.auto import portfolio
from graphenc.drivers.auto import search as auto
from graphenc.engines.elimination import eliminate
from graphenc.heuristics.searches import color_searches, set_search
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.engines.soundness import by_cpsat
from tests.reference import PROBLEMS, SET_PROBLEMS, Case, assert_decides, assert_solves, gnp, of, optimum, run, varied


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("preprocess", [True, False])
def test_against_brute_force(problem, preprocess):
    for seed in range(150):
        case = varied(seed, 13 if problem == "coloring" else 22)
        assert_solves(problem, case, preprocess=preprocess, threads=1)
        assert_decides(problem, case, preprocess=preprocess, threads=1)


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_the_portfolio_against_cpsat(monkeypatch, threads):
    monkeypatch.setattr(portfolio, "_ALONE", 0)
    for seed, problem in enumerate(PROBLEMS * 2):
        case = (
            gnp(30, 0.5, seed)
            if problem == "coloring"
            else gnp(75, 0.85 if problem == "clique" else 0.12, seed, [None, range(9)][seed // 4])
        )
        standing, _ = run(problem, case, threads=threads, preprocess=seed % 3 == 0)
        assert (standing.status, standing.value) == ("optimal", by_cpsat(problem, case, standing.value))


@pytest.mark.parametrize("problem", PROBLEMS[1:])
def test_components(monkeypatch, problem):
    monkeypatch.setattr(auto, "_SPLIT", 0)
    for seed in range(40):
        parts = [gnp(5 + (seed + i) % 6, 0.5, seed * 3 + i, range(9)) for i in range(3)]
        case = of(nx.disjoint_union_all(part.networkx() for part in parts), sum((part.weights for part in parts), ()))
        best = (max if problem == "coloring" else sum)(optimum(problem, part) for part in parts)
        keywords = {"preprocess": seed % 4 == 0, "threads": 1}
        assert run(problem, case, **keywords)[0][:2] == ("optimal", best)
        beyond = best + (1 if problem == "independent-set" else -1)
        assert [run(problem, case, k=k, **keywords)[0].status for k in (best, beyond)] == ["feasible", "infeasible"]


@pytest.mark.parametrize("base", [10**9, 2**56, 10**30])
def test_any_weights(base):
    for seed in range(30):
        assert_solves(
            SET_PROBLEMS[seed % 3], gnp(18, 0.4, seed, range(base, base + 3)), preprocess=seed % 2 == 0, threads=1
        )
    sparse = gnp(200, 0.03, 1, range(base, base + 9))
    expected = max(sum(sparse.weights[v] for v in clique) for clique in nx.find_cliques(sparse.networkx()))
    assert run("clique", sparse, preprocess=False, threads=1)[0][:2] == ("optimal", expected)


def test_an_easy_yes_does_not_wait_for_another_component_s_proof():
    hard = graphenc.generate("gnp", n=400, p=0.1).edges
    single = graphenc.solve("independent-set", hard, k=50, threads=1)
    both = graphenc.solve("independent-set", np.vstack([hard, hard + 400]), k=100, threads=1, time_limit=120)
    assert (single.status, both.status) == ("feasible", "feasible")


def test_bucket_elimination():
    for seed in range(200):
        case = varied(seed, 18) if seed % 2 else gnp(16, 0.25, seed, (1, 2**70, 2**70 + 1))
        bounds = CheckedBounds(find_problem("independent-set")(case.graph()))
        list(eliminate(bounds))
        assert bounds.standing()[:2] == ("optimal", optimum("independent-set", case))


def test_local_searches_reach_the_optimum():
    for seed in range(10):
        case = gnp(22, 0.5, seed, range(1, 30))
        bounds = CheckedBounds(find_problem("clique")(case.graph()))
        next(set_search(bounds, seed))
        assert -bounds.upper == optimum("clique", case)
    for kind in range(2):
        bounds = CheckedBounds(find_problem("coloring")(graphenc.generate("queens", n=7)))
        bounds.offer(np.arange(49), "test")
        list(zip(range(150), color_searches(bounds, 1)[kind], strict=False))
        assert bounds.upper == 7


def test_one_thread_and_a_seed_give_one_answer():
    graph = graphenc.generate("gnp", n=130, p=0.85)
    first, second = (graphenc.solve("clique", graph, threads=1, seed=3) for _ in range(2))
    assert (first.solution, first.found_by, first.statistics) == (second.solution, second.found_by, second.statistics)


def test_two_heavy_vertices_with_no_edge():
    case = Case(2, (), (5, 5))
    assert [graphenc.solve(problem, case.graph()).value for problem in SET_PROBLEMS] == [5, 10, 0]


def test_shards_get_a_lane_each_beside_a_larger_share():
    shards = [portfolio.Contender(iter(()), 25, float, is_shard=True) for _ in range(2)]
    lanes = portfolio._lanes([portfolio.Contender(iter(()), 100, float), *shards], 2)
    assert [sum(each.is_shard for each in lane) for lane in lanes] == [1, 1]
