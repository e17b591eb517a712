from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from graphenc.graphs.cores import common_neighbors, cores, on_edges
from graphenc.heuristics.clarkson import clarkson
from graphenc.heuristics.dsatur import dsatur
from graphenc.heuristics.edge_cover import edge_cover
from graphenc.heuristics.edge_weighting import CoverSearch
from graphenc.heuristics.greedy import greedy_clique, greedy_independent_set, random_clique
from graphenc.heuristics.multicover import clique_multicover
from graphenc.heuristics.partitions import large_cliques, members, partition_bound
from graphenc.problems.table import find_problem
from tests.reference import FANG, HEBRARD, IGNATIEV, gnp, of, optimum, shuffled, varied

CASES = [varied(seed, 16) for seed in range(80)]


def rows(ragged):
    return [sorted(row.tolist()) for row in np.split(ragged.items, ragged.starts[1:])[:-1]]


def is_clique(case, vertices):
    return all(case.networkx().has_edge(u, v) for u, v in combinations(vertices, 2))


def test_cores_and_triangles_agree_with_networkx():
    for case in CASES:
        graph, theirs = case.graph(), case.networkx()
        assert dict(enumerate(cores(graph).numbers.tolist())) == nx.core_number(theirs)
        expected = [len(list(nx.common_neighbors(theirs, u, v))) for u, v in graph.edges.tolist()]
        assert on_edges(graph, common_neighbors(graph)).tolist() == expected


def test_solutions_are_valid_and_bounds_are_bounds():
    for case in CASES:
        graph = case.graph()
        assert find_problem("clique")(graph).check(greedy_clique(graph)) <= optimum("clique", case)
        assert find_problem("clique")(graph).check(random_clique(graph, 5, 1)) <= optimum("clique", case)
        assert find_problem("coloring")(graph).check(dsatur(graph)) <= graph.degrees.max() + 1
        cover, lower = clarkson(graph)
        assert lower <= optimum("vertex-cover", case) <= find_problem("vertex-cover")(graph).check(cover) <= 2 * lower
        classes = large_cliques(graph)
        assert all(is_clique(case, row) for row in rows(members(classes)))
        assert partition_bound(classes, graph.weights) >= optimum("independent-set", case)


def test_dsatur_is_exact_on_bipartite_graphs():
    assert dsatur(shuffled(of(nx.bipartite.random_graph(30, 30, 0.2, seed=1)), 1).graph()).max() == 1


@pytest.mark.parametrize("weights", [None, range(1, 20)])
def test_edge_weighting_finds_the_optimum_of_small_graphs(weights):
    for seed in range(15):
        case = gnp(24, 0.3, seed, weights)
        graph = case.graph()
        found = CoverSearch(graph, greedy_independent_set(graph), seed).run(1_000_000)
        assert find_problem("independent-set")(graph).check(found) == optimum("independent-set", case)


def test_the_edge_cover_takes_each_edge_once():
    for case in CASES:
        covered = [pair for row in rows(edge_cover(case.graph())) for pair in combinations(row, 2)]
        assert sorted(covered) == sorted(tuple(sorted(edge)) for edge in case.edges)


def test_ignatiev_example_3():
    assert sorted(rows(edge_cover(IGNATIEV.graph()))) == [[0, 1, 2, 3, 4], [2, 5], [2, 6], [4, 5], [4, 6]]


def test_fang_example_1():
    assert partition_bound(np.array([0, 1, 2, 0, 1, 0]), FANG.graph().weights) == 15


def test_hebrard_figure_1():
    cliques, copies = clique_multicover(HEBRARD.graph(), first=np.array([0, 0, 0, 1, 1, 1]))
    found = sorted(zip(rows(cliques), copies.tolist(), strict=True))
    assert found == [([0, 1, 2], 3), ([0, 3, 5], 6), ([0, 5], 1), ([1], 2), ([3, 4, 5], 3), ([5], 3)]
    assert copies.sum() == 18


def test_a_multicover_covers_each_vertex_by_its_weight():
    for case in CASES:
        graph = case.graph()
        cliques, copies = clique_multicover(graph)
        assert all(is_clique(case, row) for row in rows(cliques))
        covered = np.bincount(cliques.items, np.repeat(copies, np.diff(cliques.starts)), case.n)
        assert covered.tolist() == graph.weights.tolist()


def test_hidden_cliques_are_found_in_any_vertex_order():
    graph = gnp(200, 0.15, 1).networkx()
    graph.add_edges_from(pair for first in range(0, 200, 10) for pair in combinations(range(first, first + 10), 2))
    assert large_cliques(shuffled(of(graph), 2).graph()).max() + 1 == 20
