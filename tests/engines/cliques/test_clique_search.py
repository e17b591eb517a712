import networkx as nx
import numpy as np
import pytest

from graphenc.engines.cliques.search import clique_search
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.reference import gnp, of, optimum, varied


def test_the_clique_engine_in_any_order_and_in_shards():
    for seed in range(1200):
        case, shards = varied(seed, 26), 1 + seed % 3
        bounds = CheckedBounds(find_problem("clique")(case.graph()))
        order = np.random.default_rng(seed).permutation(case.n)
        for shard in range(shards):
            list(clique_search(bounds, bounds.instance.graph, order, shard, shards))
        assert -bounds.upper == optimum("clique", case), case


@pytest.mark.parametrize("n", [300, 600, 1100])
def test_the_clique_engine_at_each_width(n):
    graph = gnp(n, 8 / n, n, range(1, 9)).networkx()
    graph.add_edges_from((0, v) for v in range(1, n))
    case = of(graph, gnp(n, 0, n, range(1, 9)).weights)
    bounds, order = CheckedBounds(find_problem("clique")(case.graph())), np.arange(n)[::-1]
    list(clique_search(bounds, bounds.instance.graph, order))
    assert -bounds.upper == max(sum(case.weights[v] for v in clique) for clique in nx.find_cliques(graph))
