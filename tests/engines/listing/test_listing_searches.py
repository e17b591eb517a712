import random
from collections import Counter
from itertools import islice, pairwise

import networkx as nx
import numpy as np
import pytest

from graphenc.engines.listing import batches, sets
from graphenc.engines.listing.colorings import list_colorings, palette
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.table import find_problem
from tests import every_solution
from tests.reference import gnp, of, varied

PALETTES = [
    None,
    (0, 1),
    (0, 1, 2),
    (-2, -1, 0, 1, 3),
    (1, 2, 3),
    range(1, 200),
    (2**70, 2**70 + 1, 1, 0, -1, -(2**71)),
]


def rows(listed):
    return [tuple(batch.entries[a:b].tolist()) for batch in listed for a, b in pairwise(batch.starts)]


@pytest.fixture(params=["bitsets", "lists"])
def each_search(request, monkeypatch):
    for name in ("_FEW", "_SMALL"):
        monkeypatch.setattr(sets, name, 10**9 if request.param == "bitsets" else 0)


@pytest.mark.parametrize("maximal", [True, False])
def test_sets_against_brute_force(each_search, maximal, monkeypatch):
    for seed in range(500):
        draw, case = random.Random(seed), varied(seed, 11)
        case = case._replace(weights=gnp(case.n, 0, seed, draw.choice(PALETTES)).weights)
        name, weights = draw.choice(["clique", "independent-set"]), case.weights or [1] * case.n
        wished = [draw.sample(range(case.n), min(case.n, draw.choice([0, 0, 1, 2]))) for _ in range(2)]
        problem = find_problem(name)(case.graph(), FixedVertices(*(np.array(sorted(each), int) for each in wished)))
        k = sum(draw.sample(weights, draw.randint(0, min(4, case.n)))) if maximal else None
        expected = every_solution.sets(name, case, k, *wished)
        if problem.obstacle:
            assert not expected
            continue
        value, known = draw.choice(list(expected) or [(0, ())])
        monkeypatch.setattr(batches, "SLICE", draw.choice([100, 10**7]))
        listed = sets.list_sets(problem, k if maximal else int(value), maximal, np.isin(np.arange(case.n), known))
        assert Counter(rows(listed)) == Counter(members for _, members in expected), (seed, name, case, k, wished)


@pytest.mark.parametrize(("n", "p", "weights"), [(70, 0.6, None), (60, 0.7, range(-3, 20)), (400, 0.1, (1, 2, 5))])
def test_maximal_cliques_against_networkx(each_search, n, p, weights):
    case = gnp(n, p, 1, weights)
    weighed = {
        tuple(sorted(clique)): sum(case.weights[v] if weights else 1 for v in clique)
        for clique in nx.find_cliques(case.networkx())
    }
    values = sorted(weighed.values())
    for least in (values[0], values[len(values) // 2], values[-5], values[-1], values[-1] + 1):
        listed = rows(sets.list_sets(find_problem("clique")(case.graph()), least, True, None))
        assert sorted(listed) == sorted(clique for clique, weight in weighed.items() if weight >= least)


def test_subproblems_of_several_words():
    graph = nx.complete_graph(200)
    graph.remove_edges_from((v, 199 - 3 * v) for v in range(0, 40, 5))
    graph = nx.disjoint_union(graph, nx.path_graph(300))
    listed = rows(sets.list_sets(find_problem("clique")(of(graph).graph()), 0, True, None))
    assert sorted(listed) == sorted(tuple(sorted(clique)) for clique in nx.find_cliques(graph))


def test_a_large_sparse_graph_is_not_complemented():
    n = 100_000  # its complement would take 10 GB
    graph = of(nx.path_graph(n)).graph()
    assert sorted(rows(sets.list_sets(find_problem("clique")(graph), 2, True, None))) == list(pairwise(range(n)))
    graph = of(nx.disjoint_union(nx.path_graph(n - 1), nx.complete_graph(3))).graph()
    evens = list(range(0, n - 1, 2))
    listed = sets.list_sets(
        find_problem("independent-set")(graph), n // 2 + 1, False, np.isin(range(n + 2), [*evens, n])
    )
    found = islice((row for batch in listed for row in rows([batch])), 3)
    assert sorted(found) == [(*evens, v) for v in (n - 1, n, n + 1)]


def test_components_are_bounded_apart():
    """A cover by cliques is one too high on each 7-cycle. Their weights leave one best set, or two in the last."""
    graph = nx.disjoint_union_all([nx.cycle_graph(7)] * 60)
    weights = [101, 100, 101, 100, 101, 100, 100] * 59 + [101, 100, 101, 100, 101, 101, 100]
    guide = np.isin(np.arange(420) % 7, [0, 2, 4])
    listed = rows(sets.list_sets(find_problem("independent-set")(of(graph, weights).graph()), 303 * 60, False, guide))
    assert sorted(each[-1] for each in listed) == [417, 418]


def test_colorings_against_brute_force(monkeypatch):
    for seed in range(400):
        draw, case = random.Random(seed), varied(seed, 7, weighted=False)
        fixed = {v: draw.choice([1, 2, 5]) for v in draw.sample(range(case.n), min(case.n, draw.choice([0, 0, 1, 3])))}
        if any(fixed.get(u, -1) == fixed.get(v) for u, v in case.edges):
            continue
        k, colors = draw.randint(0, case.n + 1), np.array([fixed.get(v, 0) for v in range(case.n)])
        expected = [coloring for _, coloring in every_solution.colorings(case, k, fixed)]
        guide = np.array(draw.choice(expected)) if expected and seed % 2 else None
        monkeypatch.setattr(batches, "SLICE", draw.choice([100, 10**7]))
        names = palette(colors, case.n)
        listed = [tuple(names[list(row)].tolist()) for row in rows(list_colorings(case.graph(), k, colors, guide))]
        assert Counter(listed) == Counter(expected), (case, k, fixed)
        assert guide is None or listed[0] == tuple(guide)
