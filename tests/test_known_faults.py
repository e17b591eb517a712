"""Faults that tools of this kind have shipped. Those that need a solver's file or a signal are beside those tests."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import graphenc
from graphenc.graphs.graph import from_edges
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics import clarkson, dsatur, edge_cover, greedy, multicover, partitions
from graphenc.model.writers import FORMATS

NASTY = ["a\nb", 'x"y', "50%", "<script>", "=SUM(1)", "back\\slash", "$(id)", ":- a. #show", "*% End\r1 0"]


@pytest.mark.parametrize("v", [1, 257, 70_000])
def test_a_loop_on_any_vertex(tmp_path, v):
    (tmp_path / "pace").write_text(f"p td 70000 2\n2 3\n{v} {v}\n")
    cover = graphenc.solve("vertex-cover", tmp_path / "pace")
    assert cover.value == 2 and v in cover.solution
    (tmp_path / "dimacs").write_text(f"p edge 70000 2\ne 2 3\ne {v} {v}\n")
    for source in (tmp_path / "dimacs", [(2, 3), (v, int(str(v)))], nx.Graph([(2, 3), (v, int(str(v)))])):
        with pytest.warns(graphenc.InputWarning, match=f"loop at vertex {v}$"):
            assert graphenc.read_graph(source).size == 1


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_any_networkx_graph(kind):
    a, b, c, d = (0, 1), "1", 1, frozenset([2.5])
    network = kind([(a, b), (b, a), (a, b), (b, c), (c, a), (d, c), (d, d)])
    with pytest.warns(graphenc.InputWarning, match="loop"):
        graph = graphenc.read_graph(network)
    assert set(graphenc.solve("clique", graph).solution) == {a, b, c}
    colors = graphenc.solve("coloring", graph).solution
    assert len({colors[a], colors[b], colors[c]}) == 3 and colors[c] != colors[d]


@pytest.mark.parametrize("to", FORMATS)
def test_no_label_changes_a_formula(tmp_path, to):
    for name, labels in (("plain", list("abcdefghi")), ("nasty", NASTY)):
        graphenc.encode("clique", list(pairwise(labels)), k=2).write(tmp_path / name, to)
    assert (tmp_path / "nasty").read_bytes() == (tmp_path / "plain").read_bytes()


def test_heuristics_on_a_million_vertices_with_a_hub():
    """Anything quadratic would not end."""
    n = 1_000_000
    spokes = np.column_stack([np.zeros(n // 2, int), np.arange(0, n, 2)])
    graph = from_edges(n, np.vstack([np.random.default_rng(0).integers(n, size=(n, 2)), spokes]))
    u, v = graph.edges.T
    colors, cover = dsatur.dsatur(graph), clarkson.clarkson(graph)[0]
    free, clique = greedy.greedy_independent_set(graph), greedy.greedy_clique(graph)
    assert (colors[u] != colors[v]).all() and (cover[u] | cover[v]).all() and not (free[u] & free[v]).any()
    assert induced(graph, np.flatnonzero(clique)).density == 1
    assert partitions.partition_bound(partitions.large_cliques(graph), graph.weights) >= free.sum()
    assert len(edge_cover.edge_cover(graph).starts) <= graph.size + 1
    assert len(multicover.clique_multicover(graph)[1]) >= free.sum()


def test_a_small_part_of_a_large_graph():
    graph = from_edges(100_000, np.array([[5, 99_999], [5, 7], [7, 8], [3, 4]]))
    assert induced(graph, np.array([99_999, 7, 5, 3])).edges.tolist() == [[0, 2], [1, 2]]


def test_two_weights_for_one_vertex_in_a_series():
    graph = graphenc.read_graph(nx.path_graph("abc"))
    assert graphenc.solve("clique", graph, weights=pd.Series([1, 2, 3, 2.0], list("abcb"))).value == 5
    for second in (4, None):
        with pytest.raises(graphenc.InputError, match="vertex b has two weights"):
            graphenc.solve("clique", graph, weights=pd.Series([1, 2, 3, second], list("abcb"), "Int64"))


def test_a_sweep_tells_arrays_of_weights_apart():
    weights = [pd.Series([1, 2, 3]), pd.Series([1, 2, 3], [1, 0, 2]), np.array([1, 2, 9])]
    rows = graphenc.sweep({"problem": "clique", "graphs": [nx.path_graph(3)], "weights": weights})
    assert [row["value"] for row in rows] == [5, 4, 11]


@pytest.mark.parametrize("keywords", [{}, {"solver": "cadical"}], ids=["inline", "child"])
@pytest.mark.parametrize("labels", [[0, 1, 2, 3], [4, 3, 2, 1], list("wxyz"), [(0, 0), (0, 1), 2.5, frozenset([1])]])
def test_python_names_the_user_s_vertices(labels, keywords):
    (a, b, c, _), path = labels, nx.path_graph(labels)

    def reason(problem, **fixed):
        return graphenc.solve(problem, path, **fixed, **keywords).proved_by

    assert reason("independent-set", include=[a, b]) == f"{a} and {b} are neighbors"
    assert reason("vertex-cover", exclude=[b, c]) == f"{b} and {c} are neighbors"
    assert reason("clique", include=[a, c]) == f"{a} and {c} are not neighbors"
    assert reason("clique", include=[c], exclude=[c]) == f"{c} is both included and excluded"
    assert reason("coloring", precolor={a: 1, b: 1}) == f"{a} and {b} are neighbors of one fixed color"


def test_a_sweep_and_a_failed_check_name_them_too():
    def careless(conflicts):
        model = graphenc.Model()
        x = model.variables("x", conflicts.order)
        model.maximize(x)
        return graphenc.Encoded(model, lambda values: values[x])

    path = nx.path_graph([("a", 1), ("b", 2)])
    with pytest.raises(graphenc.SolverError, match=r"\('a', 1\) and \('b', 2\) are neighbors"):
        graphenc.solve("independent-set", path, encoding=careless, preprocess=False)
    (row,) = graphenc.sweep({"problem": "independent-set", "graphs": [nx.path_graph(4)], "include": [0, 1]})
    assert row["proved_by"] == "0 and 1 are neighbors"
