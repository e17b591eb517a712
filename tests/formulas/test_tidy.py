"""No formula repeats a clause or a literal, or has a tautology. An OPB file constrains each of its variables."""

import re
from itertools import product

import networkx as nx
import pytest

import graphenc
from graphenc.encodings.table import ENCODINGS
from graphenc.formulas.compiled import compile_problem
from graphenc.options import AT_MOST_ONES, EDGE_COVERS, SUMS, SYMMETRIES
from tests.formulas.test_formula import solved
from tests.reference import GOALS, Case, gnp, of, optimum

pytestmark = pytest.mark.filterwarnings("ignore:.*has no effect")
each_encoding = pytest.mark.parametrize("encoding", ENCODINGS, ids=lambda e: f"{e.name}-{e.goals[0].value}")
TWINS = of(nx.complete_multipartite_graph(1, 2, 3))
CASES = [Case(1, ()), Case(3, ()), TWINS, gnp(11, 0.3, 1), gnp(11, 0.8, 2)]


def assert_tidy(problem, graph, **keywords):
    compiled = compile_problem(problem, graph, keywords)
    for model in (compiled.model, compiled.lowered()):
        for blocks in (model.hard, model.exclusive, [soft.clauses for soft in model.soft]):
            rows = [row for block in blocks for row in block.tolist()]
            assert len(set(map(frozenset, rows))) == len(rows), keywords
            assert all(len(set(map(abs, row))) == len(row) for row in rows), keywords


@each_encoding
def test_every_encoding(encoding):
    problems = [name for name, goal in GOALS.items() if goal in encoding.goals and name != "independent-set"]
    symmetries = SYMMETRIES if encoding.takes("symmetry") else [None]
    ks = [0, 1, 2, 3, 6, 7] + [None] * encoding.objective
    for problem, case, symmetry, k in product(problems, CASES, symmetries, ks):
        assert_tidy(problem, case.graph(), encoding=encoding.name, symmetry=symmetry, k=k)


@pytest.mark.parametrize("amo", [None, *AT_MOST_ONES])
def test_every_at_most_one(amo):
    graph = gnp(30, 0.8, 3).graph()
    assert_tidy("coloring", gnp(16, 0.5, 3).graph(), encoding="representatives", amo=amo, k=5)
    for cover in EDGE_COVERS:
        assert_tidy("independent-set", graph, ecc=cover, amo=amo)
        assert_tidy("coloring", graph, ecc=cover, amo=amo, k=3)


@pytest.mark.parametrize("name", SUMS)
def test_every_sum(name):
    for encoding, k in product(["pairwise", "partition", "cardinality"], [1, 2, 4, 9]):
        assert_tidy("clique", gnp(11, 0.6, 3).graph(), encoding=encoding, sum=name, k=k)


def test_representatives_of_queens():
    formula = graphenc.encode("coloring", graphenc.generate("queens", n=6), encoding="representatives", k=6)
    assert formula.clauses == 3281 - 1500


@pytest.mark.parametrize("to", ["opb", "opb-2024"])
@pytest.mark.parametrize("case", [Case(0, ()), Case(3, ()), Case(5, ((0, 1), (1, 3)), (2, 3, 5, 2, 0))])
@pytest.mark.parametrize("keywords", [{}, {"shuffle": True}, {"k": 0}, {"encoding": "ecc"}])
def test_opb_constrains_every_variable(tmp_path, to, case, keywords):
    result = solved(tmp_path, "independent-set", case, to, **keywords)
    assert "k" in keywords or (result.status, result.value) == ("optimal", optimum("independent-set", case))
    head, *lines = (tmp_path / "f.opb").read_text().splitlines()
    variables, count = map(int, re.findall(r"\d+", head)[:2])
    rows = [line for line in lines if not line.startswith(("*", "min:"))]
    assert len(rows) == count
    assert set(re.findall(r"x\d+", " ".join(rows))) == {f"x{v}" for v in range(1, variables + 1)}
