"""Each technique alone against brute force, and within `auto` on what it was made for, shuffled."""

import itertools
import random
from collections import deque

import networkx as nx
import numpy as np
import pytest

import graphenc
from graphenc.drivers.techniques import communities, odd_cycles, over_sets, transversal, upper_bound_search
from graphenc.drivers.techniques.cones import find_cones
from graphenc.engines import set_cover, subproblems
from graphenc.engines.cliques.forecast import Forecast
from graphenc.engines.cliques.ordering import search_order
from graphenc.engines.cliques.search import clique_search
from graphenc.engines.listing.batches import batch_of
from graphenc.heuristics.quick import quick_solution
from graphenc.heuristics.searches import weighted_color_search
from graphenc.options import Options
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.reference import Case, gnp, of, optimum, run, shuffled, varied


def started(problem, case, k=None):
    bounds = CheckedBounds(find_problem(problem)(case.graph()), k)
    bounds.offer(*quick_solution(bounds.instance))
    return bounds


def finish(slices):
    """What the generator returns."""
    try:
        while True:
            assert next(slices) >= 0
    except StopIteration as end:
        return end.value


def holds(bounds, problem, case):
    standing = bounds.standing()
    return standing.lower_bound <= optimum(problem, case) <= standing.upper_bound


@pytest.mark.parametrize("few", [0, 5000])
def test_coloring_over_sets_decides_every_small_graph(monkeypatch, few):
    monkeypatch.setattr(over_sets, "_FEW_SETS", few)  # with none, the LP's weights lead the search
    for seed in range(120):
        case = varied(seed, 13, weighted=False) if seed % 2 else gnp(14, 0.55, seed)
        best = optimum("coloring", case)
        for k, status in ((None, "optimal"), (best, "feasible"), (best - 1, "infeasible")):
            bounds = CheckedBounds(find_problem("coloring")(case.graph()), k)
            bounds.offer(np.arange(case.n), "a color each")
            finish(over_sets.over_sets(bounds))
            assert bounds.standing().status == status and holds(bounds, "coloring", case), (case, k)


def test_the_cover_search():
    for seed in range(300):
        draw, n = random.Random(seed), 7
        sets = [sorted(draw.sample(range(n), draw.randint(1, 4))) for _ in range(draw.randint(0, 9))]
        weights, count = np.array([draw.randint(0, 3) for _ in range(n)]), draw.randint(1, 4)
        heaviest = max([1, *(int(weights[each].sum()) for each in sets)])
        chosen = finish(set_cover.cover(batch_of(*map(np.array, sets)), weights, heaviest, count))
        unions = (set().union(*some) for some in itertools.combinations_with_replacement(sets, count))
        assert (chosen is not None) == any(len(union) == n for union in unions), seed
        assert chosen is None or (len(chosen) <= count and len(set().union(*(sets[i] for i in chosen))) == n)


def cone_bound(graph, enough):
    return find_cones(graph, enough).colors


def cone(graph, height):
    edges = [((u, 0), (v, 0)) for u, v in graph.edges] + [("apex", (v, height - 1)) for v in graph]
    edges += [((u, i), (v, i + 1)) for u, v in graph.to_directed().edges for i in range(height - 1)]
    return nx.convert_node_labels_to_integers(nx.Graph(edges))


def test_cones_never_claim_too_much():
    for seed in range(400):
        draw = random.Random(seed)
        graph = cone(gnp(draw.randint(2, 5), 0.7, seed).networkx(), draw.randint(1, 4))
        graph.remove_edges_from(draw.sample(list(graph.edges), min(graph.size(), draw.randint(0, 2))))
        case = of(graph) if seed % 2 else varied(seed, 12, weighted=False)
        assert cone_bound(case.graph(), 99) <= optimum("coloring", case), case


def test_a_tall_cone_adds_no_color_to_just_any_graph():
    base = nx.complement(nx.cycle_graph(7))  # it needs 4 colors, and so does its cone of height 3
    case = of(cone(base, 3))
    assert (
        optimum("coloring", of(base)) == 4 == run("coloring", case, threads=1)[0].value >= cone_bound(case.graph(), 9)
    )


@pytest.mark.parametrize("heights", [(3, 3, 3), (5, 2, 4), (6, 6, 6)])
def test_a_chain_of_cones(heights):
    graph = nx.path_graph(2)
    for height in heights:
        graph = cone(graph, height)
    assert cone_bound(shuffled(of(graph), 1).graph(), 99) == 5


def test_vertex_weighting_reaches_the_optimum():
    for seed in range(20):
        case = gnp(13, 0.5, seed)
        bounds = CheckedBounds(find_problem("coloring")(case.graph()))
        bounds.offer(np.arange(13), "a color each")
        deque(itertools.islice(weighted_color_search(bounds, seed), 16), maxlen=0)
        assert bounds.upper == optimum("coloring", case)


@pytest.mark.parametrize("part_work", [-1, 10**9])
def test_communities(monkeypatch, part_work):
    monkeypatch.setattr(communities, "_LEAST_MODULARITY", -1)
    monkeypatch.setattr(communities, "_PART_WORK", part_work)
    for seed in range(15):
        case = gnp(20, 0.2, seed, (None, (0, 1, 5), (2**70, 2**70 + 1))[seed % 3])
        finish(communities.by_communities(bounds := started("independent-set", case), seed))
        assert holds(bounds, "independent-set", case) and bounds.proved_by == "communities"


def test_communities_prove_hidden_parts():
    graph, draw = nx.disjoint_union_all([nx.chvatal_graph()] * 14), random.Random(1)
    hidden = {12 * i + v for i in range(14) for v in (0, 1)}
    apart = itertools.combinations(range(168), 2)
    graph.add_edges_from((u, v) for u, v in apart if u // 12 != v // 12 and ({u, v} <= hidden or draw.random() < 0.98))
    standing, _ = run("clique", shuffled(of(graph), 2), threads=1)
    assert (standing.status, standing.value, standing.proved_by) == ("optimal", 28, "communities")


@pytest.mark.parametrize("weights", [(0, 1, 2), range(1, 200), range(10**15, 10**15 + 9), (1, 10**14)])
def test_odd_cycles(weights):
    closed = 0
    for seed in range(40):
        case = gnp(20, 0.15, seed, weights)
        finish(odd_cycles.with_odd_cycles(bounds := started("independent-set", case), seed))
        assert holds(bounds, "independent-set", case), case
        closed += bounds.done
    assert closed >= (30 if max(weights) < 1000 else 1)


def test_a_vertex_from_each_clique():
    for seed in range(150):
        case = varied(seed, 16, weighted=False)
        bounds = CheckedBounds(find_problem("independent-set")(case.graph()))
        classes = transversal.clique_partition(bounds.instance.graph, seed)
        assert all(
            case.networkx().has_edge(u, v)
            for u, v in itertools.combinations(range(case.n), 2)
            if classes[u] == classes[v]
        )
        finish(transversal.one_from_each(bounds, classes, Options()))
        assert holds(bounds, "independent-set", case)
        assert (bounds.best is not None) == (optimum("independent-set", case) == classes.max() + 1)


def test_a_formula_in_disguise(tmp_path):
    draw, variables, clauses = random.Random(1), 150, 560
    edges = [(2 * i, 2 * i + 1) for i in range(variables)]
    for start in range(2 * variables, 2 * variables + 3 * clauses, 3):
        literals = [2 * v + draw.randrange(2) for v in draw.sample(range(variables), 3)]
        literals[0] &= -2  # so that the even literals satisfy it
        edges += [
            *itertools.combinations(range(start, start + 3), 2),
            *((start + i, x ^ 1) for i, x in enumerate(literals)),
        ]
    graph = shuffled(Case(2 * variables + 3 * clauses, tuple(edges)), 1).graph()
    result = graphenc.solve("independent-set", graph, threads=1, proof=tmp_path / "proof", verify=True)
    assert (result.status, result.value, result.certified) == ("optimal", variables + clauses, True)
    assert "each clique" in result.found_by


@pytest.mark.parametrize("weights", [None, range(200)])
def test_the_upper_bound_search_beside_a_search_that_has_come_some_way(monkeypatch, weights):
    monkeypatch.setattr(subproblems, "SLICE", 3000)
    for seed in range(60):
        case, forecast = gnp(26, 0.7, seed, weights), Forecast()
        bounds = CheckedBounds(find_problem("clique")(case.graph()), None if seed % 3 else optimum("clique", case) + 1)
        order = search_order(graph := bounds.instance.graph)
        deque(itertools.islice(clique_search(bounds, graph, order, forecast=forecast), 1 + seed % 5), maxlen=0)
        finish(upper_bound_search.upper_bound_search(bounds, order, forecast))
        assert holds(bounds, "clique", case) and bounds.standing().upper_bound <= 1.4 * optimum("clique", case)


@pytest.mark.parametrize(("n", "colors"), [(8, 9), (10, 11)])
def test_queens(n, colors):
    standing, _ = run("coloring", shuffled(of(nx.Graph(graphenc.generate("queens", n=n).edges.tolist())), 1), threads=1)
    assert (standing.status, standing.value, standing.proved_by) == ("optimal", colors, "independent sets")
