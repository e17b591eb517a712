import os
import platform
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from graphenc.engines import subproblems
from graphenc.engines.cliques import judging
from graphenc.engines.cliques.ordering import LookAhead, search_order
from graphenc.engines.cliques.search import clique_search
from graphenc.graphs.graph import from_edges
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.reference import gnp, of, optimum, run, varied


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


def alone(case):
    bounds = CheckedBounds(find_problem("clique")(case.graph()))
    list(clique_search(bounds, bounds.instance.graph, search_order(bounds.instance.graph)))
    return -bounds.upper


WEIGHTS = [None, range(1, 200), (1, 2, 2**40, 2**40 + 1)]


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize(("n", "p"), [(70, 0.9), (129, 0.75), (190, 0.7), (300, 0.5)])
def test_wide_nodes_narrow_nodes_and_their_new_orders(n, p, weights):
    for seed in range(3):
        case = gnp(n, p, seed, weights)
        assert alone(case) == run("clique", case, method="maxwclq")[0].value, seed


@pytest.mark.parametrize("weights", WEIGHTS[:2])
@pytest.mark.parametrize("n", [110, 128, 170, 260])
def test_more_classes_than_a_set_of_classes_holds(n, weights):
    for seed in range(3):
        conflicts = gnp(n, 2 / n, seed, weights)
        case = of(nx.complement(conflicts.networkx()), conflicts.weights)
        assert alone(case) == run("independent-set", conflicts, encoding="pairwise", solver="rc2")[0].value, seed


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the processors are those of x86-64")
def test_the_engine_on_a_processor_without_avx(tmp_path):
    cases = [(190, 0.7, 1, None), (190, 0.7, 1, range(1, 200))]
    script = f"from {__name__} import alone, gnp; print(*(alone(gnp(*case)) for case in {cases}))"
    settings = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "NUMBA_CACHE_DIR": str(tmp_path)}
    root = Path(__file__).parents[3]
    printed = subprocess.check_output([sys.executable, "-c", script], env=settings, cwd=root, text=True)
    assert printed.split() == [str(alone(gnp(*case))) for case in cases]


@pytest.mark.parametrize("weights", [None, range(9), (2**70, 2**70 + 1, 3)])
def test_subproblems_that_are_sorted_between_slices(monkeypatch, weights):
    monkeypatch.setattr(subproblems, "SLICE", 300)
    monkeypatch.setattr(judging, "SLICE", 300)
    for seed in range(40):
        case = gnp(24, 0.3 + seed / 70, seed, weights)
        assert alone(case) == optimum("clique", case), case


@pytest.mark.parametrize(("class_size", "is_sorted"), [(1, True), (8, False)])
def test_an_order_that_fits_hidden_classes_is_kept(class_size, is_sorted):
    edges = gnp(200, 0.7, 1).graph().edges
    graph = from_edges(200, edges[edges[:, 0] // class_size != edges[:, 1] // class_size])
    problems = subproblems.split(graph, np.arange(200))
    before = problems.earlier.copy()
    ahead = LookAhead(graph, problems)
    for opened in range(150, len(problems.roots)):
        problems.counts.opened = opened
        ahead.sort()
    last = slice(problems.indptr[199], problems.indptr[200])
    assert (problems.earlier[last] != before[last]).any() == is_sorted
