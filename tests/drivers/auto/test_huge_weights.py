"""Weights past 2^62, which the engine and the reductions round."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from graphenc.drivers.auto import portfolio
from graphenc.drivers.techniques import clique_engine
from graphenc.engines.cliques.search import clique_search
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.reference import SET_PROBLEMS, assert_solves, gnp, of, optimum, run, varied

FLOATS = [random.Random(seed).random() / 10 ** (seed % 3) for seed in range(200)]
PALETTES = {
    "floats": FLOATS,
    "last digit": [0.1 + 0.2, 0.3, 0.1, 0.2, 0.30000000000000010, 0.6000000000000001, 0.6, 1e-5 / 3],
    "rounded alike": range(10**30, 10**30 + 4),
    "sums alike": [m * 10**25 + rest for m in (1, 2, 3, 5) for rest in (-1, 0, 1)],
    "far apart": [1, 2, 3, 10**15, 10**30, 10**30 + 1],
    "zeros": [0, 0, 2**70, 2**70 + 1, 2**69],
    "equal": [10**30 + 7],
}


def weighted(case, palette, seed):
    draw = random.Random(seed)
    return case._replace(weights=tuple(draw.choice(PALETTES[palette]) for _ in range(case.n)))


@pytest.mark.parametrize("palette", PALETTES)
def test_the_engine_alone_in_any_order_and_in_shards(palette):
    for seed in range(120):
        case, shards = weighted(varied(seed, 16), palette, seed), 1 + seed % 3
        bounds = CheckedBounds(find_problem("clique")(case.graph()))
        order, lowers = np.random.default_rng(seed).permutation(case.n), []
        for shard in range(shards):
            search = clique_search(bounds, bounds.instance.graph, order, shard, shards)
            with pytest.raises(StopIteration) as end:
                while True:
                    next(search)
            lowers.append(bounds.lower if end.value.value is None else end.value.value)
        assert bounds.standing().value == optimum("clique", case) and min(lowers) == bounds.upper, case


@pytest.mark.parametrize("palette", PALETTES)
def test_against_brute_force_with_k_at_and_next_to_the_optimum(palette):
    for seed in range(90):
        problem, case = SET_PROBLEMS[seed % 3], weighted(varied(seed, 20), palette, seed)
        keywords = {"preprocess": seed % 4 > 0, "threads": 1}
        assert_solves(problem, case, **keywords)
        best, step = optimum(problem, case), Fraction(-1 if problem == "vertex-cover" else 1, case.graph().scale)
        for k, status in ((best - step, "feasible"), (best, "feasible"), (best + step, "infeasible")):
            standing, _ = run(problem, case, k=k, **keywords)
            assert standing.status == status and standing.lower_bound <= best <= standing.upper_bound, (problem, case)


@pytest.mark.parametrize("palette", ["floats", "rounded alike", "far apart"])
@pytest.mark.parametrize(("n", "p", "most_ties"), [(70, 0.4, 1000), (150, 0.04, 1000), (150, 0.04, 0), (30, 0.5, 0)])
def test_with_threads_and_after_giving_up(monkeypatch, palette, n, p, most_ties):
    monkeypatch.setattr(portfolio, "_ALONE", 0)
    monkeypatch.setattr(clique_engine, "_MOST_TIES", most_ties)
    case = weighted(gnp(n, p, n), palette, n)
    best = max(sum(Fraction(str(case.weights[v])) for v in clique) for clique in nx.find_cliques(case.networkx()))
    assert run("clique", case, threads=3, preprocess=False)[0][:2] == ("optimal", best)


def test_millions_of_ties():
    """Twelve 5-cycles, of which a best set has two vertices each. All 5^12 such sets round to one weight."""
    weights = [10**30 + v % 5 for v in range(60)]
    case = of(nx.disjoint_union_all([nx.cycle_graph(5)] * 12), weights)
    assert run("independent-set", case, preprocess=False, threads=1)[0][:2] == ("optimal", 12 * (2 * 10**30 + 6))


def test_raw_floats_stay_on_the_engine():
    case = gnp(120, 0.5, 1, FLOATS)
    standing, statistics = run("clique", case, threads=1)
    assert case.graph().weights.dtype == object and standing.proved_by == "clique engine"
    six_digits = case._replace(weights=tuple(round(weight, 6) for weight in case.weights))
    assert statistics["nodes"] < 2 * run("clique", six_digits, threads=1)[1]["nodes"]
