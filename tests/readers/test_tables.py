"""A table is read as edges only if nothing else is as plausible, the same from every source, and says how."""

import json
import unicodedata
import warnings

import igraph
import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphenc
from graphenc.errors import InputError, InputWarning
from graphenc.readers.reading import read_graph
from tests.readers import layouts
from tests.readers.graphs import graph_of, named, weights_of

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")

PAW = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]
SITES = "from_lat,from_lon,from_site,to_lat,to_lon,to_site\n" + "".join(
    f"{ord(u) / 7:.3f},{ord(u) / 9:.3f},{u},{ord(v) / 7:.3f},{ord(v) / 9:.3f},{v}\n" for u, v in PAW
)


def outcome(thing, **options):
    """The edges, or None if they are refused, and all messages."""
    with warnings.catch_warnings(record=True, action="always") as said:
        try:
            _, edges = named(read_graph(thing, **options))
        except InputError as error:
            return None, str(error)
    return {frozenset(map(str, edge)) for edge in edges}, " ".join(str(warning.message) for warning in said)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "table"


@settings(max_examples=400, derandomize=True, deadline=None)
@given(draw=st.randoms(use_true_random=True))
def test_a_table_reads_back_or_gets_a_message(path, draw):
    case = layouts.random_case(draw, layouts.CLAIMED + layouts.LOOKALIKES)
    path.write_bytes(layouts.as_text(draw, case).encode())
    for thing in (path, case.frame):
        edges, messages = outcome(thing, **case.options)
        assert edges == case.edges or messages, (case.layout, path.read_text())


@settings(max_examples=200, derandomize=True, deadline=None)
@given(draw=st.randoms(use_true_random=True))
def test_a_clean_table_reads_back_from_file_and_frame(path, draw):
    case = layouts.random_case(draw, layouts.CLAIMED)
    if len(case.frame) == case.frame.shape[1] and case.layout != "matrix":
        case.frame = pd.concat([case.frame, case.frame[:1]], ignore_index=True)  # a square may be a matrix
    case.frame.to_csv(path, index=case.indexed, header=case.headed)
    header = {} if case.layout == "matrix" else {"header": case.headed}
    assert outcome(path, **case.options, **header)[0] == case.edges
    assert outcome(case.frame, **case.options)[0] == case.edges


@pytest.mark.parametrize(
    ("rows", "words", "settled"),
    [
        ([["from", "to"], ["a", "b"], ["b", "\\N"]], "missing value", None),
        ([["from", "to"], ["NULL", "b"], ["b", "c"]], "missing value", None),
        ([["x", "y", "clash"], *([u, v, int((u, v) in PAW)] for u, v in nx.complete_graph("abcd").edges)],
         "--threshold 1 --columns x,y,clash", "x,y"),
        ([["x", "y", "r"], *([u, v, ord(v) / 200] for u, v in nx.complete_graph("abcd").edges)], "--threshold", "x,y"),
        ([["x", "y", "linked"], ["a", "b", True], ["b", "c", False], ["c", "d", True]], "--threshold 1", "x,y"),
        ([range(5), [1, 2, 3, 1, 7], [2, 3, 4, 3, 1]], "columns may be an edge", None),
        ([["node", "near"], ["a", "b c"], ["b", "a c"], ["c", "a b"]], "list", None),
        ([["pupil", "takes"], ["a", "art;law"], ["b", "law;zoo"]], "list", None),
        ([["who", "c1", "c2"], ["p", 1, 0], ["q", 1, 1], ["r", 0, 1]], "0 and 1", "1,2"),
        ([["year", "line", "from_bay", "to_bay"], [1, "x", "a", "b"], [2, "y", "b", "c"]], "from_bay,to_bay", "1,2"),
        ([["from_town", "from_port", "to_town", "to_port"], ["T", "a", "U", "b"], ["U", "c", "T", "d"]],
         "--columns from_town,to_town", "2,4"),
    ],
)  # fmt: skip
def test_a_rival_reading_is_named(save, rows, words, settled):
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    for thing in (frame, save(frame.to_csv(index=False))):
        assert words in outcome(thing)[1]
        if settled:
            assert outcome(thing, columns=settled)[1] == ""


@pytest.mark.parametrize("graph", ["Petersen", "Tetrahedral", "Tutte"])
def test_the_lists_of_a_cubic_graph(save, graph):
    lists = igraph.Graph.Famous(graph).get_adjlist()
    assert "neighbors" in outcome(lists)[1]
    for thing in (save(json.dumps(lists)), save(pd.DataFrame(lists).to_csv(index=False, header=False))):
        with pytest.raises(InputError, match="neighbors"):
            read_graph(thing)


@pytest.mark.parametrize(
    "text",
    [
        SITES,
        " source | target\n--------+--------\n" + "".join(f" {u}      | {v}\n" for u, v in PAW) + "(4 rows)\n\n",
        "".join(f"{u} {v}\n" for u, v in PAW) + "(4 rows)\n",
        "gene1,gene2,chr1,chr2\n" + "".join(f"{u},{v},X,Y\n" for u, v in PAW),
    ],
)
def test_read_in_silence(save, text):
    assert named(read_graph(save(text))) == graph_of("abcd", PAW)


def test_a_footer_that_does_not_count_the_rows(save):
    with pytest.raises(InputError, match="line 4"):
        read_graph(save("a,b\nb,c\nc,a\n(9 rows)\n"))
    with pytest.warns(InputWarning, match="line 4: .*footer"):
        read_graph(save("a b\nb c\nc a\n(9 rows)\n"))


@pytest.mark.parametrize("text", ["name,weight\nred maple,50\na,2\n", "red maple;50\na;2\n", "big red maple 50\na 2\n"])
def test_an_unknown_name_in_the_first_row_of_weights(save, text):
    assert "red maple" in outcome([("a", "b")], weights=save(text))[1]


@pytest.mark.parametrize(("columns", "edges"), [("2,3", "xa xb"), ([2, 3], "ab bc")])
def test_numbers_as_headings_and_as_places(save, columns, edges):
    frame = pd.DataFrame([("p", "x", "a", "b"), ("q", "x", "b", "c")])
    for thing, options in ((frame, {}), (save(frame.to_csv(index=False)), {"header": True})):
        with pytest.warns(InputWarning, match="headed"):
            assert named(read_graph(thing, columns=columns, **options))[1] == graph_of("", edges)[1]


def test_two_forms_of_unicode(save):
    name, other = (unicodedata.normalize(form, "Zoë") for form in ("NFC", "NFD"))
    frame = pd.DataFrame({"source": [name, "Al"], "target": ["Al", other]})
    for thing in (frame, save(frame.to_csv(index=False))):
        assert "two different vertices" in outcome(thing)[1]
    edge = [(name, "Al")]
    for weights in ({other: 5, "Al": 2}, save(f"{other},5\nAl,2\n")):
        assert weights_of(read_graph(edge, weights=weights)) == {name: 5, "Al": 2}
    for vertices in ([other, "Al"], pd.DataFrame({"id": [other, "Al"]}), save(f"id\n{other}\nAl\n")):
        assert read_graph(edge, vertices=vertices).labels == [name, "Al"]
    assert graphenc.solve("independent-set", edge, include=[other]).solution == [name]


def test_the_reading_is_kept(save):
    reading = read_graph(
        save("Survey of roads\n# draft\nid,to,from,km\n-,-,-,-\n1,a,b,7\n2,b,c,3\n"), threshold=5
    ).reading
    assert reading["header"] == ["id", "to", "from", "km"]
    assert reading["roles"] == ["not read", "end", "end", "value"]
    assert reading["taken"] == ["from", "to", "km"]
    assert ([row["line"] for row in reading["skipped"]], reading["comments"]) == ([1, 4], 1)


def test_the_commands_say_what_was_read(cli, save):
    path = save("Survey of sites\n" + SITES.replace("to_lat", "to_\x1b[2Jlat"))
    assert "4 vertices, 4 edges, from columns from_site and to_site" in cli("solve", "clique", path).stdout
    shown = " ".join(cli("info", path).stdout.split())
    for words in ("column 3 end (from_site)", "column 1 not read", "skipped line 1 a title", "first edges a -- b"):
        assert words in shown
    assert "\x1b" not in shown
    assert json.loads(cli("info", path, "--json").stdout)["reading"]["taken"] == ["from_site", "to_site"]


@pytest.mark.parametrize(
    "rows",
    [
        [("u1", "m1", "like"), ("u1", "m1", "buy"), ("u2", "m1", "view"), ("u2", "m2", "like")],
        [("", "a", 1), ("", "b", 2)],
        [("1704.01234", "1605.00123", 0.9), ("1801.04567", "1605.00123", 0.2)],
        [(1, 2, 3), (2, 3, 4)],
        [(0, 1, 0), (0, 1, 1), (1, 2, 0)],
    ],
)
def test_a_tuple_starts_with_its_ends(rows):
    assert named(read_graph(rows))[1] == {frozenset(row[:2]) for row in rows}


@pytest.mark.parametrize(
    ("text", "options", "size"),
    [
        ("from,to,a,b,c\n1,2,10,5,3\n2,3,20,6,4\n", {}, 2),
        ("node1,node2,weight,sign\n1,0,1,1\n2,0,1,0\n3,1,1,1\n", {}, 3),
        ("source,target,w\n1.1,1.2,0.9\n1.2,1.3,0.1\n1.3,2.1,0.8\n2.1,1.1,0\n", {"threshold": 0.5}, 2),
        ("from_account,to_account,from_bank,to_bank\na,b,X,Y\nb,c,Y,X\nc,d,X,X\n", {}, 3),
        ("src_ip,dst_ip,src_port,dst_port\na,b,1024,80\nb,c,1025,22\n", {}, 2),
        ("n.name,n.age,m.name,m.age\nA,20,B,30\nC,30,D,25\nA,20,D,25\n", {}, 3),
        (",0,1\n0,A,B\n1,B,C\n2,C,D\n3,D,E\n", {"columns": "0,1"}, 4),
    ],
)
def test_ordinary_tables_stay_readable(save, text, options, size):
    path = save(text)
    for thing in (path, pd.read_csv(path, dtype=str)):
        assert len(outcome(thing, **options)[0]) == size
        assert "columns" in options or outcome(thing, **options)[1] == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("node,n1,n2\nA,B,D\nB,A,C\nC,B,D\nD,A,C\n", "neighbors"),
        ("Ann,Bob\nCy,Di\nEd,Flo,1\nFlo,Gus,2\nGus,Hal,3\n", "skipped 'Ann Bob'"),
        ("0 1 1 2 0 1 2\n1 0 2 1 0 1 2\n", "long rows"),
        ("x1,y1,x2,y2\n0,0,1,0\n1,0,2,5\n2,5,7,7\n", "coordinate"),
        ("name,math,bio\nAnn,✓,\nBob,✓,✓\nCy,✓,\nDi,✓,\n", "0 and 1"),
        ("s,c,v\n" + "".join(f"s{i // 30},c{i % 30},{int(i > 800)}\n" for i in range(900)), "--threshold 1"),
        ("name,weight\nash,5\nelm,7\n", "weight looks like"),
        ("child,parent\n1,-1\n2,1\n3,1\n", "missing value"),
        ("from to\nA B\nB C\nC D\nElapsed: 00:00:01\n", "footer"),
    ],
    ids=lambda text: text[:12],
)
def test_other_tables_get_a_message(save, text, words):
    assert words in outcome(save(text))[1]


def test_a_line_with_a_comma_is_no_number(save):
    edge = [(1, 2)]
    assert graphenc.check("coloring", edge, save("1,0\n2,1\n")) == 2
    assert list(read_graph(edge, vertices=save("1,0\n2,0\n3,0\n"), weights="unit").labels) == [1, 2, 3]
    assert read_graph(edge, weights=save("1,0;5\n2,0;7\n")).weights.tolist() == [5, 7]


def test_a_fence_around_a_node_table(save):
    assert "'```'" in outcome([("a", "b")], vertices=save("```csv\nid,label\na,Ash\nb,Box\n```\n"))[1]
