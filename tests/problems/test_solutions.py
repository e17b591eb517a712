import contextlib
import csv
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphenc
from graphenc.problems.solutions import write_solution

TRIANGLE = [(1, 2), (2, 3), (1, 3), (3, 4)]


@pytest.mark.parametrize(
    ("problem", "content"),
    [
        ("clique", b"1\n2\n3\n"),
        ("clique", b"c best\r\n1 2 3"),
        ("clique", b"\xef\xbb\xbfvertex\n1,\n\n2,\n3,\n,\n"),
        ("clique", "1\r\n2\r\n3".encode("utf-16")),
        ("clique", b"[1, 2, 3]"),
        ("clique", b"{1, 2, 3}"),
        ("clique", b"c bound: 4\n1\n2\n3"),
        ("coloring", b"c colors: 3\n1 a\n2 A\n3 b\n4 a"),
        ("clique", b"vertices: 1 2 3"),
        ("clique", b"My answer\nVertex 1\nVertex 2\nVertex 3"),
        ("coloring", b"color,vertex\n7,1\n8,2\n9,3\n7.0,4"),
        ("coloring", b"1,light blue\n2,dark blue\n3,red\n4,Light Blue"),
        ("clique", b'{"solution": ["1", "2", "3"], "value": 3}'),
        ("coloring", b"Vertex;Color\n1;red\n2;green\n3;blue\n4;red\n"),
        ("coloring", b"1\t0\n2\t1\n3\t2\n4\t00\n"),
        ("coloring", b'{"1": 1, "2": 2, "3": 3, "4": 1}'),
    ],
)
def test_forms(tmp_path, problem, content):
    (tmp_path / "s").write_bytes(content)
    assert graphenc.check(problem, TRIANGLE, tmp_path / "s") == 3


@pytest.mark.parametrize(
    ("problem", "text", "error", "message"),
    [
        ("clique", "1\n4\n", graphenc.InvalidSolution, "1 and 4 are not neighbors"),
        ("clique", "1\n9\n", graphenc.InvalidSolution, "line 2: the graph has no vertex 9"),
        ("clique", "1\n1\n", graphenc.InvalidSolution, "line 2: vertex 1 is listed twice"),
        ("clique", "1\nl\n", graphenc.InputError, "line 2: expected a vertex"),
        ("clique", '{"solution": [1], "value": 3}', graphenc.InvalidSolution, "claims the value 3"),
        ("clique", "[1,\n2 3]", graphenc.InputError, "line 2: not JSON"),
        ("independent-set", "the vertices are 3 and 4", graphenc.InputError, "line 1: expected a vertex"),
        ("coloring", "1 1\n2 1.0\n3 3\n4 1", graphenc.InvalidSolution, "1 and 2 are neighbors of one color"),
        ("coloring", "1 NA\n2 2\n3 3\n4 1", graphenc.InputError, "vertex 1 has no color"),
        ("independent-set", "3 4", graphenc.InvalidSolution, "3 and 4 are neighbors"),
        ("vertex-cover", "3", graphenc.InvalidSolution, "1 and 2 are neighbors, and neither"),
        ("vertex-cover", "s vc 4 3\n1\n3", graphenc.InvalidSolution, "declares 3"),
        ("coloring", "1 1\n2 2\n3 3", graphenc.InvalidSolution, "vertex 4 has no color"),
        ("coloring", "1 1\n2 2\n3 3\n4 3", graphenc.InvalidSolution, "3 and 4 are neighbors of one color"),
    ],
)
def test_faults(tmp_path, problem, text, error, message):
    (tmp_path / "s").write_text(text)
    with pytest.raises(error, match=message):
        graphenc.check(problem, TRIANGLE, tmp_path / "s")


@settings(max_examples=300)
@given(st.text('1234 ,;\n"\\[]{}:csv#-', max_size=20), st.sampled_from(["clique", "coloring"]))
def test_only_graphenc_errors_come_out(tmp_path_factory, text, problem):
    path = tmp_path_factory.getbasetemp() / "solution"
    path.write_text(text)
    with contextlib.suppress(graphenc.Error):
        assert 0 <= graphenc.check(problem, TRIANGLE, path) <= 4


def test_names_with_spaces_in_a_code_page(tmp_path):
    (tmp_path / "s").write_bytes("Node 1,Аня Ли".encode("cp1251"))
    assert graphenc.check("clique", [("Node 1", "Аня Ли")], tmp_path / "s", charset="cp1251") == 2


@pytest.mark.parametrize("problem", ["coloring", "vertex-cover", "clique"])
def test_a_solution_as_csv(tmp_path, problem):
    labels = ["=1+1", "a,b", 'say "x"', "vertex", "two\nlines", "'quoted", "-3"]
    graph = graphenc.read_graph(list(combinations(labels, 2)))
    result = graphenc.solve(problem, graph)
    write_solution(result, tmp_path / "x.csv")
    with open(tmp_path / "x.csv", newline="") as file:
        head, *body = csv.reader(file)
    assert head == ["vertex", "color"][: 1 + (problem == "coloring")]
    assert [row[0] for row in body] == ["'" * (label[0] in "=-") + label for label in result.solution]
    assert graphenc.check(problem, graph, tmp_path / "x.csv") == result.value


@pytest.mark.parametrize("problem", ["clique", "independent-set", "vertex-cover", "coloring"])
def test_a_result_s_series_is_checked_as_the_result(problem):
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)]
    result = graphenc.solve(problem, edges)
    assert graphenc.check(problem, edges, result.to_series()) == result.value
