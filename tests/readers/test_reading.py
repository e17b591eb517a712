"""Every format, as people write it, and what is refused."""

import contextlib
import gzip
import json
import pickle
import warnings
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from graphenc.errors import Error, InputError, InputWarning
from graphenc.readers import source
from graphenc.readers.formats import FORMATS
from graphenc.readers.numbers import parse_decimal
from graphenc.readers.reading import read_graph
from tests.readers.test_documents import workbook
from tests.readers.test_npy import npy

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")

EDGES = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4), (4, 5)]
NETWORK = nx.Graph(EDGES)
MATRIX = nx.to_numpy_array(NETWORK, dtype=int)


def rows(pattern, edges=EDGES):
    return "".join(pattern.format(u, v, i) + "\n" for i, (u, v) in enumerate(edges))


def grid(separator, labels=""):
    return "".join(separator.join([*labels[i : i + 1], *map(str, row)]) + "\n" for i, row in enumerate(MATRIX))


FILES = [
    ("dimacs", "c kite\np edge 5 6\n" + rows("e {} {}")),
    ("dimacs", "P COL 5 12\n" + rows("E {0}\r {1}\ne {1} {0} 7")),
    ("dimacs", rows("e {} {}")),
    ("dimacs", "Kite graph\np edge 5 6\n" + rows("e {} {}")),
    ("dimacs-binary", b"11\np edge 5 6\n\x00\x80\xc0\x60\x10"),
    ("pace", "p td 5 6\n" + rows("{} {}")),
    ("metis", "% kite\n5 6\n2 3\n1 3 4\n1 2 4\n2 3 5\n4\n"),
    ("metis", "5 6 1\n2 9 3 9\n1 9 3 9 4 9\n1 9 2 9 4 9\n2 9 3 9 5 9\n4 9\n"),
    ("mtx", "%%MatrixMarket matrix coordinate real general\n5 5 6\n" + rows("{} {} -0.50")),
    ("mtx", "%MatrixMarket matrix coordinate pattern symmetric\n% 5 5 6\n" + rows("{1} {0}")),
    ("mtx", "%%MatrixMarket matrix coordinate integer symmetric\n" + rows("{1} {0} 2")),
    ("mtx", "%%MatrixMarket matrix array integer general\n5 5\n" + grid("\n")),
    ("edges", "# From To\n" + rows("{}\t{}")),
    ("edges", rows("{} {} {{'a': 1, 'b': 2}}")),
    ("edges", rows("{} {} 0,5")),
    ("edges", rows("v{} -- v{}")),
    ("edges", rows("v{} v{}")),
    ("edges", rows('"New {}" "New {}"')),
    ("edges", rows("Room {}\tRoom {}")),
    ("edges", rows("{}00000000000000000000 {}00000000000000000000")),
    ("edges", rows("{}00000000000 {}00000000000")),
    ("edges", "5 6\n" + rows("{} {}")),
    ("edges", "5\n6\n" + rows("{} {}")),
    ("edges", "A small kite graph\nu v\n" + rows("{} {}")),
    ("csv", "Clashes,,\n,,\nFrom,To,Count\n" + rows("{},{},3") + ",,\n"),
    ("csv", "Exam A;Exam B\n" + rows('"Art; {}";"Art; {}"')),
    ("csv", "sep=;\nwho;whom;strength\n" + rows("n{};n{};0,5")),
    ("csv", "from,to\n-,-\n" + rows("{},{}") + ",\n" * 20),
    ("csv", ",u,v\n" + rows("{2},{0},{1}")),
    ("csv", "Target,Kind,Source\n" + rows("{1}, x, {0}")),
    ("adjacency", grid(" ")),
    ("adjacency", grid("")),
    ("adjacency", "Kite;;;;;\n;a;b;c;d;e\n" + grid(";", "abcde")),
    ("adjacency", "1 2 3 4 5\n" + grid(" ", "12345")),
    ("adjacency", "a,b,c,d,e\n" + grid(",")),
    ("graphml", "\n".join(nx.generate_graphml(NETWORK))),
    ("gml", "\n".join(nx.generate_gml(NETWORK))),
    ("gexf", "\n".join(nx.generate_gexf(NETWORK))),
    ("dot", "graph {\n" + rows("{} -- {};") + "}"),
    ("json", json.dumps(nx.node_link_data(NETWORK, edges="links"))),
    ("xlsx", workbook(kite=EDGES)),
    ("npy", npy(EDGES)),
    ("pajek", "\n".join(nx.generate_pajek(NETWORK))),
    ("pajek", "*Vertices 5\n*Edgeslist\n1 2 3\n2 3\n4 2 3 5\n"),
    ("adjlist", "1 2 3\n2 3 4\n3 4\n4 5\n5\n"),
    ("asp", "node(1..5).\n" + rows("edge({},{}).")),
    ("kthlist", "c kite\n5\n1 : 0\n2 : 1 0\n3 : 1 2 0\n4 : 2 3 0\n5 : 4 0\n"),
    ("lad", "5\n2 1 2\n3 0 2 3\n3 0 1 3\n3 1 2 4\n1 3\n"),
    ("lgl", "# a\nb 2\nc 2\n# b\nc 1\nd 1\n# d\nc 3\ne 3\n"),
    ("pairs", str(EDGES)),
    ("sif", rows("g{} pp g{}")),
    ("tgf", "1 a\n2 b\n3 c\n4 d\n5 e\n#\n" + rows("{} {}")),
    ("ucinet", "dl n=5 format=edgelist1\ndata:\n" + rows("{} {}")),
    ("ucinet", "dl n=5\nlabels embedded\ndata:\na b c d e\n" + grid(" ", "abcde")),
    ("graph6", nx.to_graph6_bytes(NETWORK, header=False)),
    ("graph6", nx.to_sparse6_bytes(NETWORK)),
]


@pytest.fixture
def read(save):
    return lambda content, **options: read_graph(save(content), **options)


def is_kite(graph):
    return graph.order == 5 and (graph.edges + 1).tolist() == [list(edge) for edge in EDGES]


def test_every_format_has_a_sample():
    assert {name for name, _ in FILES} == set(FORMATS)


@pytest.mark.parametrize(("name", "content"), FILES)
def test_formats(read, name, content):
    graph = read(content)
    assert graph.format == name and is_kite(graph)
    assert is_kite(read(content, format=name))
    if isinstance(content, str):
        assert is_kite(read(gzip.compress(content.replace("\n", "\r\n").encode("utf-16"))))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("p edge 2 1\ne 1 3\n", "line 2: vertex 3 is beyond the 2"),
        ("p edge 2 1\ne 1\n", "line 2"),
        ("p edge 2 1\ne 1 4294967298\n", "line 2"),
        ("p edge 2 1\ne 1 18446744073709551618\n", "line 2"),
        ("p edge 9000000000 1\n", "limit"),
        ("p edge 2 0\nn 1 1e999999999\n", "line 2: .*exponent"),
        ("p edge 2 0\nn 1 1,500\n", "ambiguous"),
        ("p edge 2 0\nn 1 2\nn 1 2.5\n", "line 3"),
        ("p cnf 1 1\n1 0\n", "CNF"),
        ("<html><body>Gone</body></html>", "HTML"),
        ("5 6\n2 3\n1 3 4\n1 2 4\n2 3 5\n", "ends after 4"),
        ("from,to\n1,2\n3,\n", "line 3"),
        ("from,to\n1,2\n#N/A,2\n", "line 3: #N/A"),
        ('from,to\n"a,b\nb,c\n', "line 2"),
        ("0 2 3\n2 0 4\n3 4 0\n", "--format"),
        ("A_\nA?\n", "2 graphs.*--pick"),
        (":~~~~~~~~\n", "limit"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml></graphml>', "entity"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "square"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (rows("e {} {}") + "e 2 2\n", "loop"),
        ("p edge 5 9\n" + rows("e {} {}"), "cut short"),
        ("p edge 2 1\ne 0 1\n", "from 0"),
        ("cat,dog\n" + rows("x{},x{}"), "--header"),
        (rows("{} {}") + "l 4\n", "'l'"),
        (rows("Room{} Room{}") + "room1 Room4\n", "different vertices"),
        ("from,count\n" + rows("{},{}"), "--columns"),
        ("3 2\n1 2\n1 3\n", "--no-header"),
    ],
)
def test_guesses_are_warned_about(read, content, message):
    with pytest.warns(InputWarning, match=message):
        read(content)


def test_flags_settle_guesses(read):
    assert is_kite(read("cat,dog\n" + rows("x{},x{}"), header=True))
    assert read("3 2\n1 2\n1 3\n", header=False).size == 3
    assert read("3 2\n1 2\n1 3\n", header=True).size == 2
    assert is_kite(read(rows("{2} {0} {1}"), columns="2,3"))
    assert is_kite(read("k,p,q\n" + rows("{2},{0},{1}"), columns="P,Q"))
    assert read("A_\nA?\n", pick=2).size == 0


def test_labels(read):
    with pytest.warns(InputWarning, match="missing value"):
        assert list(read("007,7\n7,NA\nNA,007\n", header=False).labels) == ["007", "7", "NA"]
    assert list(read("5 -2\n5 30\n").labels) == [-2, 5, 30]
    labels = pickle.loads(pickle.dumps(read("90 5\n5 30\n").labels))
    assert list(labels) == [5, 30, 90] and type(labels[0]) is int


def test_pace_keeps_loops(read):
    assert read("p td 2 2\n1 2\n2 2\n").loops.tolist() == [1]


def test_weights(read, tmp_path):
    graph = read("p edge 3 0\nn 1 0.250\nn 3 -9e+20\n")
    assert (graph.weights.tolist(), graph.scale) == ([25, 100, -9 * 10**22], 100)
    assert read("2 1 10\n7 2\n8 1\n").weights.tolist() == [7, 8]
    assert read("graph [ node [ id 1 weight 1e-2 ] ]").scale == 100
    assert read(rows("{} {}"), weights="mod3").weights.tolist() == [2, 3, 1, 2, 3]
    for text in ("a 0.5\nb 2\n", "Costs;\nnode;weight\nb;2\na;0,5\n", "0.5\n2\n"):
        (tmp_path / "w").write_text(text)
        assert read_graph([("a", "b")], weights=tmp_path / "w").weights.tolist() == [5, 20]
    for weights in ({"a": 0.1, "b": Fraction(1, 2)}, np.array([0.1, 0.5])):
        assert read_graph([("a", "b")], weights=weights).weights.tolist() == [1, 5]
    assert parse_decimal("-1.50e1") == (-15, 0)


def test_python_objects():
    for thing in (NETWORK, nx.MultiDiGraph(NETWORK), MATRIX, nx.to_scipy_sparse_array(NETWORK), np.array(EDGES), EDGES):
        assert is_kite(read_graph(thing))
    assert read_graph([((0, 1), "a"), ("a", 3)]).labels == [(0, 1), "a", 3]
    for thing in (None, [(1,)], np.ones((2, 3)), [([], 1)]):
        with pytest.raises(InputError):
            read_graph(thing)


def test_many_blocks(read, monkeypatch):
    monkeypatch.setattr("graphenc.files.opening.BLOCK", 1000)
    network = nx.gnm_random_graph(500, 4000, seed=1)
    edges = [[u + 1, v + 1] for u, v in sorted(map(sorted, network.edges))]
    metis = "".join(" ".join(str(v + 1) for v in network[u]) + "\n" for u in network)
    for content in (rows("e {} {}", edges), "a,b\n" + rows("{},{}", edges), "500 4000\n" + metis):
        assert (read(content).edges + 1).tolist() == edges
    with pytest.raises(InputError, match="line 4002"):
        read("a,b\n" + rows("{},{}", edges) + "7,\n")


@pytest.mark.parametrize("start", ["", "p edge 2 1\ne 1 2\n", "a,b\nb,c\n"])
@pytest.mark.parametrize("filler", ["\n", "# remark\n"])
def test_bombs(read, monkeypatch, start, filler):
    monkeypatch.setattr(source, "MAX_FILLER", 1 << 16)
    with pytest.raises(InputError, match="limit"):
        read(start + filler * 200_000)


SCRAPS = [
    b"",
    b"\n",
    b"\r",
    b" ",
    b"\t",
    b",",
    b";",
    b'"',
    b"0",
    b"9",
    b"-",
    b"#",
    b"a",
    b"\xff",
    b"\xc2\xb2",
    b"9" * 30,
]


@settings(derandomize=True, max_examples=1200, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(FILES),
    st.lists(st.tuples(st.integers(0, 120), st.sampled_from([0, 1, 3, 999]), st.sampled_from(SCRAPS)), max_size=4),
    st.none() | st.sampled_from(list(FORMATS)),
    st.sampled_from([None, True, False]),
)
def test_damage_raises_only_our_errors(read, file, edits, format, header):
    data = bytearray(file[1].encode() if isinstance(file[1], str) else file[1])
    for start, length, scrap in edits:
        data[start : start + length] = scrap
    with warnings.catch_warnings(), contextlib.suppress(Error):
        warnings.simplefilter("ignore", InputWarning)
        read(bytes(data), format=format, header=header)


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_as_networkx_writes_it(tmp_path, write):
    for order in [*range(1, 19), 32, 63, 64, 70]:
        for seed, density in enumerate([0, 0.05, 0.1, 0.2, 0.3, 0.6, 1]):
            network = nx.gnp_random_graph(order, density, seed)
            (tmp_path / "graph").write_bytes(write(network))
            graph = read_graph(tmp_path / "graph")
            assert (graph.order, graph.edges.tolist()) == (order, sorted(map(sorted, network.edges)))
