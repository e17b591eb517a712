"""The formats that look like edge lists, written from NetworkX's graphs: told apart without an extension."""

import warnings

import networkx as nx
import pytest

from graphenc.errors import InputError, InputWarning
from graphenc.readers.reading import read_graph

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def lad(network):
    return lines([[len(network)], *([len(network[u]), *network[u]] for u in sorted(network))])


def kthlist(network):
    rows = ([u + 1, ":", *(v + 1 for v in network[u]), 0] for u in sorted(network))
    return lines([["c a comment"], [len(network)], *rows])


def lgl(network):
    groups = ([["#", f"n{u}"], *([f"n{v}", 0.5] for v in network[u] if v > u)] for u in network)
    return "".join(map(lines, groups))


def tgf(network):
    return lines([*([u + 1, f"Town {u}"] for u in network), "#", *([u + 1, v + 1, "road"] for u, v in network.edges)])


def sif(network):
    rows = ([f"g{u}", ("pp", "pd")[(u + v) % 2], f"g{v}"] for u, v in network.edges)
    return lines([*rows, *([f"g{u}"] for u in nx.isolates(network))])


def asp(network):
    return f"% a graph\nnode(0..{len(network) - 1}).\n" + "".join(f"edge({u},{v}).\n" for u, v in network.edges)


def ucinet(network):
    return f"DL n={len(network)}\nformat = edgelist1\ndata:\n" + lines([u + 1, v + 1] for u, v in network.edges)


def adjlist(network):
    return "\n".join(nx.generate_adjlist(network)) + "\n"


def all_neighbors(network):
    return lines([u, *network[u]] for u in sorted(network))


WRITERS = [lad, kthlist, lgl, tgf, sif, asp, ucinet, adjlist, all_neighbors]
NETWORKS = [
    nx.complete_graph(4),
    nx.cycle_graph(7),
    nx.petersen_graph(),
    nx.disjoint_union(nx.gnp_random_graph(12, 0.4, seed=1), nx.empty_graph(2)),
    nx.random_regular_graph(3, 600, seed=1),
]


def edges_of(graph, base=0):
    """By the number at the end of each label."""
    numbers = [int(str(label).lstrip("Towng ")) - base for label in graph.labels]
    return {frozenset((numbers[u], numbers[v])) for u, v in graph.edges.tolist()}


def named(graph):
    return sorted("".join(sorted(str(graph.labels[v]) for v in edge)) for edge in graph.edges.tolist())


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("network", NETWORKS, ids=len)
@pytest.mark.parametrize("top", ["", "% made for a test\n"])
def test_told_by_content(save, write, network, top):
    graph = read_graph(save((top + write(network)).replace("\n", "\r\n")))
    assert graph.format == write.__name__.replace("all_neighbors", "adjlist") and graph.order == len(network)
    assert edges_of(graph, write in (kthlist, ucinet)) == set(map(frozenset, network.edges))


@pytest.mark.parametrize("write", WRITERS)
def test_across_blocks(save, monkeypatch, write):
    monkeypatch.setattr("graphenc.files.opening.BLOCK", 1000)
    graph = read_graph(save(write(NETWORKS[-1])))
    assert edges_of(graph, write in (kthlist, ucinet)) == set(map(frozenset, NETWORKS[-1].edges))


@pytest.mark.parametrize("write", [lad, kthlist, tgf, asp, ucinet, adjlist])
def test_below_a_title(save, write):
    graph = read_graph(save("The Petersen graph\n\n" + write(NETWORKS[2])))
    assert (graph.order, graph.size) == (10, 15)


@pytest.mark.parametrize("write", [write for write in WRITERS if write is not ucinet])
@pytest.mark.parametrize("network", NETWORKS[1:], ids=len)
def test_never_an_edge_list_in_silence(save, write, network):
    with warnings.catch_warnings(), pytest.raises((InputError, InputWarning)):
        warnings.simplefilter("error")
        read_graph(save(write(network)), format="edges")


@pytest.mark.parametrize(
    ("text", "order", "edges"),
    [
        ("a\tbinds to\tb\tc d\nb\tcuts\tc d\nlone one\n", 4, ["ab", "ac d", "bc d"]),
        ("a likes b\nb hates c\nc likes a\n", 3, ["ab", "ac", "bc"]),
        ("1 pp 2\n2 pd 3\n", 3, ["12", "23"]),
        ("# a\nb\nc\n# b\nc\n# d\n", 4, ["ab", "ac", "bc"]),
        ("# hub\na\nb\n", 3, ["ahub", "bhub"]),
        ("a\nb\nc\n#\na b\n", 3, ["ab"]),
        ("1 1\n2 2\n3 3\n#\n1 2\n", 3, ["12"]),
        ("4\n1 1\n1 0\n1 3\n1 2\n", 4, ["01", "23"]),
        ("3\n2 1 2\n0\n0\n", 3, ["01", "02"]),
        ("a: b, c\nb: [a]\nc:\nd:\n", 4, ["ab", "ac"]),
        ("#make.py\n# GMT Mon Jan  5 10:00:00 2026\n# \na b\nb\nc\n", 3, ["ab"]),
        (
            '#const n=4. vertex(1..n).\n%* two\nlines *%\ne(1,(2;3)). e(2,"3";\n3,1).\n#show e/2.\n',
            4,
            ["12", "13", "23"],
        ),
        ("person(a;b;c).\nfoe(a, b).\n", 3, ["ab"]),
        ("dl n=3\nlabels:\na,b,c\ndata:\n0 1 0\n1 0\n0 0 0 0\n", 3, ["ab"]),
        ("DL N=3 FORMAT=LOWERHALF DIAGONAL ABSENT\nDATA:\n1\n0 2.5\n", 3, ["12", "23"]),
        ("dl n=3\nlabels embedded\ndata:\na b c\nb 1 0 0\na 0 1 0\nc 0 0 0\n", 3, ["ab"]),
        ("dl n=4 format=nodelist1\nlabels embedded:\ndata:\na b c\nB c\n", 4, ["ab", "ac", "bc"]),
        ("dl n=3 format=el1\ndata:\n1 2 0.5\n2 3 0\n", 3, ["12"]),
        ("dl nr=2, nc=3 format=edgelist2\ndata:\n1 1\n2 1\n", 5, ["L1R1", "L2R1"]),
        ("dl nr=1 nc=2\nrow labels:\na\ncolumn labels:\nx y\ndata:\n0 1\n", 3, ["ay"]),
    ],
)
def test_dialects(save, text, order, edges):
    graph = read_graph(save(text))
    assert (graph.order, named(graph)) == (order, edges)


@pytest.mark.parametrize(
    ("suffix", "text", "order"),
    [("sif", "d1 hits p1\nd2 hits p1\n", 3), ("adjlist", "1 2 3\n2 3\n", 3), ("lgl", "# 1\n2 7\n3 7\n", 3)],
)
def test_an_extension_settles_it(tmp_path, suffix, text, order):
    (path := tmp_path / f"graph.{suffix}").write_text(text)
    assert (read_graph(path).format, read_graph(path).order) == (suffix, order)


@pytest.mark.parametrize(
    "text",
    [
        "(1, 2)\n(2, 3)\n",
        "[1,2],\n[2,3]\n",
        "{1 2}\n{2 3}\n",
        "<1;2>\n<2;3>\n",
        "[(1, 2), (2, 3)]",
        "E = {{1,2},\n {2,3}}",
        "[[1. 2.]\n [2. 3.]]",
        "EdgeView([('1', '2'), ('2', '3')])",
        "[(np.int64(1), 2, {'w': 1}), (2, 3, {})]",
        "(1,2,0.5) (2,3,1.5)",
        "(1,2): 9\n(2,3): 8\n",
        "source,target\n(1,2)\n(2,3)\n",
    ],
)
def test_pairs_in_brackets(save, text):
    graph = read_graph(save(text))
    assert (list(graph.labels), named(graph)) == ([1, 2, 3], ["12", "23"])


def test_weights_in_facts(save):
    assert read_graph(save("edge(a,b). weight(b,4294967297).")).weights.tolist() == [1, 4294967297]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lad(NETWORKS[2]).rsplit("\n", 2)[0], "ends after 9"),
        (lad(NETWORKS[2]).replace("3 1 4 5", "3 1 4"), "line 2: expected a degree"),
        (lad(NETWORKS[2]).replace("3 1 4 5", "3 1 4 50"), "line 2: vertex 50"),
        ("1 to 4 5\n2 to 5\n3 by 4 6\n", "line 2: .*--format sif"),
        ("3\n1 : 2 0\n2 : 1 3\n3 : 2 0\n", "line 3"),
        ("1 One\n2 Two\n#\n1 2\n2 3\n", "line 5: vertex '3' is not declared"),
        ("1 2\n2 3\n3 1\n#\n1 3\n", "line 4: .*--format tgf"),
        ("edge(1,2).\nedge(X,Y) :- edge(Y,X).\n", "line 2: .*rules"),
        ("edge(1,2).\n\nedge(2,3)\nedge(3,4).\n", "line 3"),
        ("node(1..999999999999).", "limit"),
        ("likes(a,b).\nhates(b,c).\n", "likes/2, hates/2"),
        ("dl n=2 format=blockmatrix\ndata:\n", "line 1: .*UCINET"),
        ("dl n=2 format=edgelist1\ndata:\n1 2\n1 3\n", "line 4: '3'"),
        ("dl n=2\ndata:\n0 1\n1\n", "ends before"),
        ("[(1, 2), (2, 3),", "end of their list"),
        ("(1, 2)\n(3,)\n(2, 3)\n", "line 2: .*--vertices"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "--format pairs"),
        ("#make.py\n# GMT Mon Jan  5 10:00:00 2026\n# \nNew York Ely\nEly\n", "line 4: .*spaces"),
    ],
)
def test_refusals(save, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(save(text))


@pytest.mark.parametrize(
    ("text", "message", "order"),
    [
        ("edge(1,2). color(red).", "color/1 are not read", 2),
        ("# 1\n2 7\n3 7\n# 2\n3 8\n", "--format edges", 3),
        ("d1 hits p1\nd2 cuts p2\nd3 hits p2\n", "--format sif", 5),
        ("a pp b 0.5\nb pd c 0.7\n", "columns 1 and 3", 3),
        ("a,pp,b\nb,pd,c\n", "columns 1 and 3", 3),
        ("4\n2 2 4\n2 1 3\n2 2 4\n2 1 3\n", "from 1", 4),
    ],
)
def test_guesses(save, text, message, order):
    with pytest.warns(InputWarning) as said:
        assert read_graph(save(text)).order == order
    assert any(message in str(warning.message) for warning in said)


@pytest.mark.parametrize("top", ['*Network n\n*Description "x"', "*Description\nTwo lines\nof text\n*Network n"])
def test_remarks_in_pajek(save, top):
    assert read_graph(save(f"{top}\n*Vertices 3\n*Comment: none\n*Edges\n1 2\n")).size == 1
    with pytest.warns(InputWarning, match=r"skipped as a part of the \*Note"):
        read_graph(save(f"{top}\n*Vertices 3\n*Edges\n1 2\n*Note more\n2 3\n"))


@pytest.mark.parametrize(
    "text",
    [
        "p max 4 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 5\n",
        "c costs\np min 4 2\nn 1 4\nn 3 -4\na 1 2 0 4 1\na 2 3 0 4 1\n",
        "p asn 4 2\nn 2\na 2 1 7\na 2 3 7\n",
    ],
)
def test_flow_problems(save, text):
    with pytest.warns(InputWarning, match="flow problem"):
        graph = read_graph(save(text))
    assert (graph.order, graph.edges.tolist(), graph.weighted) == (4, [[0, 1], [1, 2]], False)


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("network", [nx.petersen_graph(), nx.path_graph(4), nx.Graph({0: [], 1: [2]})])
def test_a_list_of_lists_of_neighbors(save, network, first):
    path = save(str([[v + first for v in network[u]] for u in sorted(network)]))
    with pytest.raises(InputError, match=r"--format adjlist.*--format pairs"):
        read_graph(path)
    graph = read_graph(path, format="adjlist")
    assert list(graph.labels) == [u + first for u in sorted(network)]
    assert sorted(graph.edges.tolist()) == sorted(map(sorted, network.edges))


def test_pairs_that_list_each_other(save):
    path = save("[[1, 4], [0, 2], [1, 3], [2, 4], [0, 3]]")
    with pytest.warns(InputWarning, match="--format adjlist"):
        read_graph(path)
    assert read_graph(path, format="pairs").size == 5
    with pytest.raises(InputError, match="vertex 1 lists 5"):
        read_graph(save("[[1], [5]]"), format="adjlist")
