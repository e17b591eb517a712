"""Graphs and tables from Python."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx

from graphenc.errors import InputError, InputWarning
from graphenc.readers.reading import read_graph
from tests.readers.graphs import graph_of, named, weights_of

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")

EDGES = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]
WEIGHTS = {"a": 1, "b": 2.5, "c": 3, "d": 4}
PAW = graph_of("abcd", EDGES)
NETWORK = nx.Graph(EDGES)
WEIGHTED = nx.Graph(EDGES)
nx.set_node_attributes(WEIGHTED, WEIGHTS, "weight")
TABLE = pd.DataFrame(EDGES, columns=["source", "target"]).assign(weight=0.5, kind="road")
MATRIX = nx.to_pandas_adjacency(NETWORK)


@pytest.mark.parametrize(
    "thing",
    [
        NETWORK.edges,
        NETWORK.edges(data=True),
        (DIRECTED := nx.MultiDiGraph(NETWORK)).edges,
        (MULTIPLE := nx.MultiGraph(NETWORK)).edges(keys=True, data=True),
        NETWORK.adj,
        nx.to_dict_of_lists(NETWORK),
        {"a": {"b", "c"}, "c": ("b", "d")},
        nx.node_link_data(NETWORK, edges="links"),
        MATRIX,
        MATRIX.astype(bool)[list("dbca")],
        MATRIX.reset_index(),
        MATRIX.reset_index(drop=True),
        MATRIX.to_dict(),
        TABLE,
        TABLE.iloc[:, ::-1],
        TABLE.set_axis(["who", "whom", "km", "kind"], axis=1),
        TABLE.astype({"source": "category"}),
        TABLE.to_dict("list"),
        TABLE.to_dict("records"),
        list(TABLE.itertuples()),
        pd.DataFrame(EDGES),
        igraph.Graph.TupleList(EDGES, directed=True),
        rx.networkx_converter(NETWORK),
    ],
)
def test_labels_are_kept(thing):
    assert named(read_graph(thing)) == PAW


@pytest.mark.filterwarnings("ignore:the view's graph is gone")
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_a_view_whose_graph_has_no_name(kind):
    assert named(read_graph(kind(NETWORK).edges)) == PAW


@pytest.mark.parametrize(
    "thing",
    [WEIGHTED.edges, igraph.Graph.from_networkx(WEIGHTED), rx.networkx_converter(WEIGHTED, keep_attributes=True)],
)
def test_weights_are_kept(thing):
    graph = read_graph(thing)
    assert named(graph) == PAW and weights_of(graph) == WEIGHTS


def test_isolated_vertices_are_kept_or_named():
    network = nx.Graph([(5, 7)])
    network.add_node(9)
    gapped = rx.PyGraph()
    gapped.add_nodes_from([0, 5, 7, 9])
    gapped.add_edge(1, 2, None)
    gapped.remove_node(0)
    for thing in (nx.to_dict_of_lists(network), nx.to_pandas_adjacency(network), gapped):
        assert named(read_graph(thing)) == graph_of([5, 7, 9], [(5, 7)])
    with pytest.warns(InputWarning, match="isolated"):
        assert read_graph(network.edges).order == 2
    assert read_graph(network.edges, vertices=network).order == 3
    assert list(read_graph(igraph.Graph(3, [(0, 1)])).labels) == [0, 1, 2]


@pytest.mark.parametrize("count", [2, 3, 4])
def test_an_edge_list_that_happens_to_be_square(count):
    frame = pd.DataFrame({"source": [1, 2, 3, 4], "target": [2, 3, 4, 5], "weight": 7, "year": 1}).iloc[:count, :count]
    assert named(read_graph(frame)) == graph_of(range(1, count + 2), [(i, i + 1) for i in range(1, count + 1)])


def test_options():
    network = nx.Graph([(0, 1)])
    nx.set_node_attributes(network, {0: "Oak", 1: "Ash"}, "tree")
    for thing in (network, network.edges, igraph.Graph.from_networkx(network), rx.networkx_converter(network, True)):
        assert read_graph(thing, labels="tree").labels == ["Oak", "Ash"]
    rows = [(9, 0.5, u, v) for u, v in EDGES]
    for thing in (rows, np.array(rows, object), pd.DataFrame(rows, columns=list("wxyz"))):
        assert named(read_graph(thing, columns=[3, 4])) == PAW
    with pytest.warns(InputWarning, match="headed"):
        assert named(read_graph(pd.DataFrame(rows), columns=[2, 3])) == PAW


@pytest.mark.parametrize(
    ("thing", "option"),
    [
        (NETWORK, {"columns": "1,2"}),
        (NETWORK, {"group_by": 1}),
        (NETWORK, {"threshold": 1}),
        (NETWORK, {"format": "dimacs"}),
        (EDGES, {"labels": "name"}),
        (EDGES, {"header": True}),
        (EDGES, {"charset": "utf-8"}),
        (TABLE, {"pick": 1}),
        (MATRIX, {"labels": "name"}),
        (read_graph(EDGES), {"threshold": 1}),
    ],
)
def test_an_option_with_no_effect_is_named(thing, option):
    with pytest.warns(InputWarning, match=f"--{next(iter(option)).replace('_', '-')} .*no effect"):
        assert named(read_graph(thing, **option)) == PAW


@pytest.mark.parametrize(
    ("thing", "message"),
    [
        ({"a": "bc"}, "list of neighbors"),
        ({"a": [("b", 2.5)], "b": []}, "no vertex"),
        (pd.DataFrame({"source": [1, 2, 3], "target": [2, None, 1]}), "row 2.*--vertices"),
        (np.ma.array([[1, 2], [2, 3], [3, 4]], mask=[[0, 0], [0, 1], [0, 0]]), "row 2.*missing"),
        (MATRIX.iloc[:3], "not square"),
        (MATRIX.replace(0, np.nan), "missing"),
        (pd.DataFrame(np.random.default_rng(1).random((9, 4))), "neither"),
        (pd.DataFrame({"p": [1, 2, 3], "q": [2, 3, 4], "s": [5, 6, 8]}), "--format adjacency"),
    ],
)
def test_refusals(thing, message):
    with pytest.raises(InputError, match=message):
        read_graph(thing)
