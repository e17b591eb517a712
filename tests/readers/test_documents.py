"""GraphML, GML, GEXF, DOT, node-link JSON and xlsx, as other programs write them."""

import gzip
import io
import json
import zipfile

import igraph
import networkx as nx
import openpyxl
import pytest

from graphenc.errors import InputError, InputWarning
from graphenc.readers.reading import read_graph
from tests.readers.graphs import graph_of, named, weights_of

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")

WEIGHTS = {"a": 1.5, "b": 2, "c": 3, "d": 0.25}
PATH = graph_of("abcd", "ab bc")
NETWORK = nx.Graph([("a", "b"), ("b", "c")])
NETWORK.add_nodes_from((name, {"weight": float(weight)}) for name, weight in WEIGHTS.items())
ROWS = [["source", "target"], ["a", "b"], ["b", "c"]]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def edited(content, edit):
    """A workbook with the XML of its first sheet in use changed."""
    old, file = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name).decode()) if name.endswith("sheet2.xml") else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize("format", ["graphml", "gml", "dot"])
def test_as_igraph_writes_them(tmp_path, format):
    attributes = {"name": list(WEIGHTS), "weight": list(WEIGHTS.values()), "age": [float("nan"), -1e999, 1e999, 1e-30]}
    igraph.Graph(4, [(0, 1), (1, 2)], vertex_attrs=attributes).write(str(tmp_path / "g"), format)
    graph = read_graph(tmp_path / "g", labels="name")
    assert (graph.format, named(graph), weights_of(graph)) == (format, PATH, WEIGHTS)


@pytest.mark.parametrize(
    ("format", "text"),
    [
        *(("gexf", "\n".join(nx.generate_gexf(NETWORK, version=v))) for v in ("1.1draft", "1.2draft")),
        *(("json", json.dumps(nx.node_link_data(NETWORK, edges=key), indent=1)) for key in ("edges", "links")),
        ("json", json.dumps(nx.cytoscape_data(NETWORK))),
        ("dot", nx.nx_pydot.to_pydot(NETWORK).to_string()),
    ],
)
def test_as_networkx_writes_them(save, format, text):
    graph = read_graph(save(gzip.compress(text.encode("utf-16"))))
    assert (graph.format, named(graph), weights_of(graph)) == (format, PATH, WEIGHTS)


@pytest.mark.parametrize(
    ("text", "vertices", "edges"),
    [
        ('/* x -- y */ // z\nstrict digraph "G 1"\n{ a -> "b" -> c; # d\n}', "abc", "ab bc"),
        ("graph { {a b} -- {c; d}; e }", "abcde", "ac ad bc bd"),
        ("graph { a, b -- c, d [color=red; w=1]; e, f [shape=box] }", "abcdef", "ac ad bc bd"),
        ("graph { rankdir=LR; NODE [shape=box]; edge [len=2]; graph [x=1]; a:p:n -- b:s }", "ab", "ab"),
        ("graph { subgraph cluster_0 { a -- b; subgraph { c } } d -- subgraph s { e -- f } }", "abcdef", "ab de df ef"),
        ('graph { a [label=<<b>x -- y</b>>, URL="http://h/#;,"]; <a> -- b }', "ab", "ab"),
        (
            'graph { "x:y" -- "node"; "say \\"hi\\"" -- é }',
            ["x:y", "node", 'say "hi"', "é"],
            [("x:y", "node"), ('say "hi"', "é")],
        ),
        ("graph{-1--2 2 -- -3}", [-1, 2, -3], [(-1, 2), (2, -3)]),
        (
            "graph theory {}\ntheory logic {}\n",
            ["graph", "theory", "logic"],
            [("graph", "theory"), ("theory", "logic")],
        ),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 2}]}',
            "abc",
            "ac",
        ),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}', "ab", "ab"),
        ('{"nodes": [{"id": 5}, {"id": 6}], "edges": [{"from": "5", "to": "6"}]}', [5, 6], [(5, 6)]),
    ],
)
def test_syntax(save, text, vertices, edges):
    assert named(read_graph(save(text))) == graph_of(vertices, edges)


def test_default_weights_in_dot(save):
    text = "graph { a; node [weight=2]; a -- b; { node [weight=3]; c } d; e [weight=0.5] }"
    assert weights_of(read_graph(save(text))) == {"a": 1, "b": 2, "c": 3, "d": 2, "e": 0.5}


def test_gml_nodes_with_no_id(save):
    nodes = 'node [ graphics [ id 1 ] ] node [ id 1 x [ y 2 ] ] node [ label "z" ] node [ id 2 ]'
    text = f"graph [ {nodes} edge [ source 1 target 2 ] ]"
    with pytest.warns(InputWarning, match="2 of the nodes have no id"):
        assert named(read_graph(save(text))) == graph_of(["node 1", "1", "z", "2"], "12")


@pytest.mark.parametrize("write", [nx.generate_gml, nx.generate_graphml, nx.generate_gexf])
def test_a_threshold_on_edge_weights(save, write):
    network = nx.Graph([("a", "b", {"weight": 0.3}), ("b", "c", {"weight": 1e-5})])
    assert named(read_graph(save("\n".join(write(network))), threshold=0.3)) == graph_of("abc", "ab")


def test_workbooks(save):
    content = workbook(
        links=[["Roads"], [], *([None, *row] for row in ROWS)], nodes=[["id", "weight"], *WEIGHTS.items()]
    )
    graph = read_graph(save(content), pick="Links", vertices=save(content), weights=save(content))
    assert (graph.format, named(graph), weights_of(graph)) == ("xlsx", PATH, WEIGHTS)
    assert read_graph(save(content), pick=2).size == 2
    assert read_graph(save(gzip.compress(workbook(a=[[1.0, 2], [2, 3.0], [3, 10**12]])))).labels[-1] == 10**12
    assert read_graph(save(edited(workbook(a=ROWS), lambda xml: xml.replace("A1:B3", "A1:A1")))).size == 2
    matrix = workbook(r=[[None, "a", "b, c"], ["a", 1, 0.3], ["b, c", 0.3, 1]])
    assert named(read_graph(save(matrix), threshold=0.3)) == graph_of(["a", "b, c"], [("a", "b, c")])
    assert read_graph(save(workbook(a=[["student", "course"], [1, "x"], [1, "y"]])), group_by="student").size == 1


KEY = '<key id="w" for="node" attr.name="Weight"><default>2</default></key><key id="w" for="edge" attr.name="cost"/>'
NODES = (
    '<node id="a"><data key="w">0.1</data><data key="Name">x</data></node><node id="b"><data key="name">y</data></node>'
)
EDGE = '<edge source="a" target="b"><data key="w">1</data><data key="weight">5</data></edge>'


@pytest.mark.parametrize("layout", ["{k}<graph>{n}{e}</graph>", "<graph>{k}{e}{n}</graph>", "<graph>{n}{e}</graph>{k}"])
def test_graphml_keys_anywhere_or_nowhere(save, layout):
    path = save(f"<graphml>{layout.format(k=KEY, n=NODES, e=EDGE)}</graphml>")
    assert weights_of(read_graph(path, labels="name")) == {"x": 0.1, "y": 2}
    assert read_graph(path, threshold=5).size == 1


def test_graphml_groups_as_yed_draws_them(save):
    shape = "<y:ShapeNode><y:NodeLabel>{0}!<y:M/> </y:NodeLabel></y:ShapeNode>"
    node = '<node id="{0}"><data key="d">' + shape + "</data>{1}</node>"
    nodes = node.format("g", f"<graph>{node.format('a', '')}</graph>") + node.format("b", "")
    path = save(f'<graphml xmlns:y="y"><graph><hyperedge/></graph><graph>{nodes}{EDGE}</graph></graphml>')
    graph = read_graph(path, pick=2, labels="label")
    assert (list(graph.labels), graph.edges.tolist()) == (["g!", "a!", "b!"], [[1, 2]])


def test_gml_keys_with_an_underscore(save):
    text = (
        'graph [ _v 1 node [ id 1 _name "a" _id 7 _at [ _x 1 ] ] node [ id 2 _name "b" ] edge [ source 1 target 2 ] ]'
    )
    assert named(read_graph(save(text), labels="_name")) == graph_of("ab", "ab")


RECORDS = [{"w": 1, "source": 1, "target": "2"}, {"w": 0.3, "source": 2.0, "target": 3}]


@pytest.mark.parametrize(
    "text",
    [
        '{"1": [2], "2": [1, 3], "3": ["2"]}',
        '{"1": {"2": {"weight": 4}}, "2": {"3": 0.5}}',
        '{"source": [1, 2], "target": [2, 3]}',
        '{"vertices": [1, 2, 3], "edges": [[1, 2], [2, 3]]}',
        '{"directed": false, "edges": [[1, 2], [2, 3]]}',
        '["1", "2"]\n["2", "3"]\n',
        json.dumps(RECORDS, indent=1),
        json.dumps({"links": [{"data": record} for record in RECORDS]}),
        "\n".join(map(json.dumps, RECORDS)),
    ],
)
def test_json_that_is_not_node_link(save, text):
    assert named(read_graph(save(text))) == graph_of([1, 2, 3], [(1, 2), (2, 3)])


def test_options_reach_json_records(save):
    path = save(json.dumps([{"who": "x", "what": "a", "r": 0.3}, {"who": "x", "what": 1, "r": 0.2}]))
    assert named(read_graph(path, columns="who,what,r", threshold=0.3)) == graph_of("xa1", "xa")
    assert named(read_graph(path, columns="what", group_by="who")) == graph_of("a1", "a1")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ('{"n": 5, "edges": [[1, 2]]}', {}, "only 'edges' is read, and not 'n'"),
        ('{"u": [1, 2], "v": [2, 3]}', {}, "if keys are headings"),
        ('[{"id": 1, "name": "a"}]', {}, "--columns"),
        ('{"a": ["b"], "a": ["c"], "c": []}', {}, "repeats the key 'a'"),
        ('{"nodes": [1], "edges": []}', {"columns": "1,2"}, "--columns has no effect"),
    ],
)
def test_doubts_about_json(save, text, options, message):
    with pytest.warns(InputWarning, match=message):
        read_graph(save(text), **options)


ENTITY = '<!DOCTYPE x [<!ENTITY a "b">]>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ENTITY + "<gexf><graph/></gexf>", "entity"),
        ('<!DOCTYPE graphml SYSTEM "g.dtd">\n<graphml><graph>&a;</graph></graphml>', "line 2: XML entity"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: hyperedges"),
        ("<graphml><graph>\n<node/></graph></graphml>", "line 2: .* lacks its id"),
        ('<graphml><graph>\n<node id="a"/>', "not valid XML"),
        ('<?xml version="1.0"?>\n<graph xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML.*GraphML"),
        ('{"graph": {"nodes": {"a": {}}, "edges": []}}', "no node-link graph"),
        ('// roads\n{"a": ["b"]}', "JSON with comments"),
        ('{"a": {"neighbors": ["b"]}}', "no node-link graph"),
        ('{"message": "Not Found", "status": "404"}', "no node-link graph"),
        ('{"from": 1, "to": 2}\n{"from": 2,}', "line 2: not valid JSON"),
        ("<gexf>\n<graph>\n</gexf>", "line 3: not valid XML"),
        ('<gexf><graph><edges><edge source="a"/></edges></graph></gexf>', "lacks its target"),
        ("graph { a -- b }\ngraph { c }", "2 graphs.*--pick"),
        ("graph { a -- b }\nc -- d", "line 2: not valid DOT"),
        ("graph {\na -- b\n", "not valid DOT"),
        ("graph " + "{" * 50 + "}" * 50, "limit"),
        ('{"nodes": [],\n"links": [}', "line 2: not valid JSON"),
        ('{"a": ' + "[" * 5000, "not valid JSON"),
        ('{"nodes": [], "adjacency": []}', "no node-link graph"),
        ("graph [ node [ id 1 weight NaN ] ]", "not a finite number"),
        (workbook(a=ROWS, b=ROWS), "'a', 'b'.*--pick"),
        (workbook(a=[*ROWS, ["c", "#N/A"]]), "line 4: #N/A"),
        (workbook(a=[[None, "a", "b"], ["a", 0, "=1"], ["b", "=1", 0]]), "C2 has no stored result"),
        (edited(workbook(a=ROWS), lambda xml: ENTITY + xml), "entity"),
        (edited(workbook(a=ROWS), lambda xml: (ENTITY + xml).encode("utf-16")), "entity"),
        (edited(workbook(a=ROWS), lambda xml: xml[:-90]), "not valid xlsx"),
        (edited(workbook(a=ROWS), lambda xml: xml.replace('<row r="3"', '<row r="999999999"')), "limit"),
    ],
    ids=lambda value: "xlsx" if isinstance(value, bytes) else value[:30],
)
def test_refusals(save, content, message):
    with pytest.raises(InputError, match=message):
        read_graph(save(content))


def test_a_workbook_that_is_a_bomb(save, monkeypatch):
    monkeypatch.setattr("graphenc.files.opening._FREELY_UNPACKED", 0)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_graph(save(edited(workbook(a=ROWS), lambda xml: xml + " " * (8 << 20))))


@pytest.mark.parametrize(
    ("nodes", "message"),
    [("a; b", "no node has"), ("a [name=x]; b", "'b' has none"), ("a [name=x]; b [name=x]", "2 nodes have the name")],
)
def test_labels_that_do_not_name_each_node(save, nodes, message):
    with pytest.raises(InputError, match=message):
        read_graph(save(f"graph {{ {nodes} }}"), labels="name")


@pytest.mark.parametrize("option", [{"labels": "name"}, {"threshold": 1}, {"columns": "1,2"}])
def test_an_option_with_no_effect_is_named(save, option):
    with pytest.warns(InputWarning, match=f"--{next(iter(option))} has no effect on a dimacs file"):
        read_graph(save("p edge 2 1\ne 1 2\n"), **option)
