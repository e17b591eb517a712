from itertools import combinations, pairwise

import networkx as nx
import pytest

import graphenc
from graphenc.heuristics.large_cover import large_cover
from graphenc.heuristics.overlapping_cover import overlapping_cover
from graphenc.heuristics.paper_cover import paper_cover
from tests.reference import gnp, varied


def listed(cover):
    return [cover.items[a:b].tolist() for a, b in pairwise(cover.starts)]


def algorithm_1(graph):
    clique = []
    while graph.number_of_edges():
        clique.append(max(sorted(graph), key=graph.degree))
        graph = graph.subgraph(graph[clique[-1]]).copy()
    return clique + sorted(graph)[:1]


def test_the_paper_s_cover_is_algorithm_1():
    for seed in range(60):
        case = varied(seed, 16)
        rest, expected = case.networkx(), []
        while rest.number_of_edges():
            expected.append(algorithm_1(rest))
            rest.remove_edges_from(combinations(expected[-1], 2))
        assert listed(paper_cover(case.graph())) == expected


def test_each_overlapping_clique_saves_clauses():
    for case in [*(varied(seed, 30) for seed in range(60)), gnp(80, 0.9, 1)]:
        covered = set()
        for clique in listed(overlapping_cover(case.graph())):
            edges = set(combinations(sorted(clique), 2))
            assert len(edges - covered) > (3 * len(clique) - 4 if len(clique) > 2 else 0)
            covered |= edges
        assert covered == {tuple(sorted(edge)) for edge in case.edges}


def test_each_large_clique_takes_the_best_connected_candidate():
    for case in [*(varied(seed, 20) for seed in range(40)), gnp(40, 0.5, 1)]:
        graph = case.networkx()
        covered = set()
        for clique in listed(large_cover(case.graph())):
            assert tuple(sorted(clique[:2])) not in covered
            candidates = set(graph[clique[0]]) & set(graph[clique[1]])
            for v in clique[2:]:
                inner = {u: len(candidates & set(graph[u])) for u in candidates}
                assert inner[v] == max(inner.values())
                candidates &= set(graph[v])
            assert not candidates
            covered |= set(combinations(sorted(clique), 2))
        assert covered == {tuple(sorted(edge)) for edge in case.edges}


def test_cliques_that_share_edges_are_kept_whole():
    graph = nx.compose(nx.complete_graph(range(14)), nx.complete_graph(range(7, 21)))
    hard = {c: len(graphenc.encode("independent-set", graph, ecc=c).to_pysat().hard) for c in ("overlapping", "paper")}
    assert hard["overlapping"] == 2 * (3 * 14 - 4) < hard["paper"]


def test_too_many_maximal_sets_are_refused():
    triangles = nx.disjoint_union_all([nx.complete_graph(3)] * 40)
    with pytest.raises(graphenc.UsageError, match=r"too many maximal independent sets.*representatives"):
        graphenc.encode("coloring", triangles, encoding="sets")
