"""Each reduction against brute force: the optimum is kept, and every solution lifts."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from graphenc.preprocess.colorings import coloring_core
from graphenc.preprocess.covers import local_rules
from graphenc.preprocess.peeling import clique_core
from graphenc.preprocess.relaxation import lp_rule
from graphenc.problems.table import find_problem
from tests.reference import Case, gnp, of, optimum, varied


def case_of(graph):
    return Case(graph.order, tuple(map(tuple, graph.edges.tolist())), tuple(graph.weights.tolist()))


def sparse(seed):
    """Graphs of low degree, where folding and twins apply and something is often left."""
    weights = [None, (1, 2), (3, 4, 5, 6), range(1, 50), (1, 2**70, 2**70 + 1, 2**71)][seed % 5]
    case = gnp(12 + seed % 13, (2.5 + seed % 3) / (12 + seed % 13), seed, weights)
    return case if seed % 2 else varied(seed, 18)


def assert_lifts(case, reduction):
    rest, problem = reduction.instance.graph, find_problem("independent-set")(case.graph())
    assert optimum("independent-set", case_of(rest)) - reduction.offset == optimum("independent-set", case), case
    graph = case_of(rest).networkx()
    for seed in range(4):
        chosen = reduction.instance.mask(
            np.array(nx.maximal_independent_set(graph, seed=seed)[seed:] if rest.order else [], int)
        )
        assert problem.check(reduction.lift.of_set(chosen)) >= int(rest.weights[chosen].sum()) - reduction.offset, case


def test_local_rules():
    left = 0
    for seed in range(1500):
        reduction = local_rules(sparse(seed).graph())
        assert_lifts(sparse(seed), reduction)
        left += reduction.instance.graph.order > 0
    assert 20 < left < 750


@pytest.mark.parametrize(
    "graph",
    [nx.path_graph(9), nx.cycle_graph(9), nx.complete_graph(9), nx.complete_bipartite_graph(2, 3), nx.ladder_graph(9)],
)
def test_what_the_rules_solve_outright(graph):
    assert local_rules(of(graph).graph()).instance.graph.order == 0


def test_the_lp_rule():
    for seed in range(400):
        case = sparse(seed)
        reduction, bound, _ = lp_rule(case.graph())
        assert bound >= optimum("independent-set", case)
        if reduction is not None:
            assert_lifts(case, reduction)
        if case.edges and seed % 5 < 4:
            rows = nx.incidence_matrix(case.networkx()).T
            value = -linprog(-case.graph().weights, rows, np.ones(len(case.edges)), bounds=(0, 1)).fun
            assert bound == int(value + 1e-6)
    assert lp_rule(of(nx.hypercube_graph(6)).graph())[0].instance.graph.order == 0


def test_clique_cores_keep_the_cliques_that_are_wanted():
    for seed in range(300):
        case = varied(seed, 16)
        best = optimum("clique", case)
        reduction = clique_core(find_problem("clique")(case.graph()).instance, -int(best))
        assert optimum("clique", case_of(reduction.instance.graph)) == best


def test_coloring_cores():
    for seed, colors in product(range(200), (0, 2, 3, 5)):
        case = varied(seed, 11, weighted=False)
        graph = case.graph()
        reduction = coloring_core(graph, colors)
        rest = case_of(reduction.instance.graph)
        assert max(colors, 1, optimum("coloring", rest)) == max(colors, optimum("coloring", case))
        coloring = np.array([c for _, c in sorted(nx.greedy_color(rest.networkx()).items())], np.int32)
        assert find_problem("coloring")(graph).check(reduction.lift.of_coloring(coloring, graph)) <= max(
            colors, len(set(coloring))
        )
