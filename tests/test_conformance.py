"""Every encoding x solver x search against brute force, with preprocessing off."""

import math
import zlib
from decimal import Decimal

import networkx as nx
import pytest

from graphenc import UsageError
from graphenc.backends.table import backends
from graphenc.encodings.table import ENCODINGS
from graphenc.options import AT_MOST_ONES, EDGE_COVERS, SEARCHES, SUMS, SYMMETRIES
from tests.reference import FANG, GOALS, HEBRARD, IGNATIEV, Case, assert_decides, assert_solves, gnp, of, run, varied

SOLVERS = [name for name, backend in backends().items() if name == backend.name]
FAMILIES = ["cadical", "kissat", "rc2", "cpsat", "clingo", "cbc", "highs", "scip"]
PLAIN = [
    Case(0, ()),
    Case(1, ()),
    Case(4, ()),
    of(nx.complete_graph(5)),
    of(nx.disjoint_union(nx.cycle_graph(5), nx.path_graph(3))),
    of(nx.complete_bipartite_graph(3, 3)),
    IGNATIEV,
]
WEIGHTED = [
    FANG,
    HEBRARD,
    Case(2, (), (5, 5)),
    Case(3, ((0, 1),), (0, 0, 0)),
    gnp(7, 0.5, 1, (-3, -1, 0, 2, 5)),
    gnp(7, 0.5, 2, (Decimal("0.1"), Decimal("0.25"), Decimal("0.3"))),
]

each_encoding = pytest.mark.parametrize("encoding", ENCODINGS, ids=lambda e: f"{e.name}-{e.goals[0].value}")


def problems(encoding):
    return [name for name, goal in GOALS.items() if goal in encoding.goals]


def in_turn(encoding, turn):
    """One of its problems. They differ only before the encoding, so each solver need not see all on each graph."""
    return problems(encoding)[turn % len(problems(encoding))]


def takes_weights(encoding):
    return encoding.weights and problems(encoding) != ["coloring"]


def searches(encoding, solver):
    return [s for s in SEARCHES if s != "native" or (encoding.objective and backends()[solver].optimizes)]


@each_encoding
@pytest.mark.parametrize("solver", SOLVERS)
def test_every_search(encoding, solver):
    for i, search in enumerate(searches(encoding, solver)):
        seed = zlib.crc32(f"{encoding.name} {solver} {search}".encode())
        order = 6 if encoding.sized else 8  # a MIP solver refutes slots slowly
        case = gnp(order, 0.5, seed, range(1, 9) if i % 2 == 0 and takes_weights(encoding) else None)
        keywords = {"encoding": encoding.name, "solver": solver, "search": search, "seed": i}
        assert assert_solves(in_turn(encoding, seed), case, preprocess=False, **keywords)["solver_calls"] >= 1


@each_encoding
@pytest.mark.parametrize("solver", FAMILIES)
def test_edge_cases_and_decisions(encoding, solver):
    keywords = {"encoding": encoding.name, "solver": solver, "preprocess": False}
    for i, case in enumerate(PLAIN + WEIGHTED * takes_weights(encoding)):
        turn = i + FAMILIES.index(solver)
        statistics = assert_solves(in_turn(encoding, turn), case, **keywords)
        assert case.n == 0 or statistics["solver_calls"] >= 1
        assert_decides(in_turn(encoding, turn + 1), case, **keywords)


@each_encoding
@pytest.mark.parametrize("preprocess", [False, True])
def test_many_graphs(encoding, preprocess):
    for seed in range(36):
        case, problem = varied(seed, 11, takes_weights(encoding)), in_turn(encoding, seed)
        solver = ["cadical", "rc2", "clingo"][seed // 3 % 3]
        search = searches(encoding, solver)[seed % len(searches(encoding, solver))]
        keywords = {"encoding": encoding.name, "solver": solver, "search": search, "symmetry": SYMMETRIES[seed % 3]}
        assert_solves(problem, case, preprocess=preprocess, incremental=seed % 4 > 0, **keywords)
        assert_decides(problem, case, preprocess=preprocess, **keywords)


@pytest.mark.parametrize("amo", AT_MOST_ONES)
def test_every_at_most_one(amo):
    for problem in GOALS:
        assert_solves(problem, gnp(10, 0.7, 3), encoding="ecc", solver="glucose", amo=amo, preprocess=False)


@pytest.mark.parametrize("cover", EDGE_COVERS)
def test_every_edge_cover(cover):
    for seed, problem in enumerate(list(GOALS) * 3):
        case = gnp(13, 0.15 if problem == "clique" else 0.85, seed)
        assert_solves(problem, case, ecc=cover, solver="glucose", preprocess=False)


@pytest.mark.parametrize("name", SUMS)
@pytest.mark.parametrize("search", SEARCHES[:4])
def test_every_sum(name, search):
    keywords = {"solver": "glucose", "sum": name, "search": search, "preprocess": False}
    assert_solves("clique", gnp(10, 0.6, 4), encoding="cardinality", **keywords)
    assert_solves("coloring", gnp(8, 0.5, 4), encoding="zykov", **keywords)
    if name in ("adder", "gte", "bdd"):
        assert_solves("vertex-cover", gnp(10, 0.4, 4, range(50)), encoding="pairwise", **keywords)
    else:
        with pytest.raises(UsageError, match="adder or gte"):
            run("vertex-cover", gnp(10, 0.4, 4, range(50)), encoding="pairwise", **keywords)


REFUSED_FROM = {"cbc": 999_990, "highs": 999_990, "scip": 999_990, "clingo": 10**9, "cpsat": 2**62}
"""The least base below for which a solver may refuse. Every other answer is required."""


@pytest.mark.parametrize("base", [80_000, 999_990, 10**8, 10**9, 2**56, 2**62, 10**30])
@pytest.mark.parametrize("solver", FAMILIES)
def test_close_large_weights_are_exact_or_refused(solver, base):
    for seed in range(8):
        case = gnp(12, 0.4, seed, range(base, base + 3))
        keywords = {"encoding": ["pairwise", "ecc", "partition", "multicover"][seed % 4], "solver": solver}
        try:
            assert_solves("independent-set", case, preprocess=False, **keywords)
            assert_decides("independent-set", case, preprocess=False, **keywords)
        except UsageError as refusal:
            assert base >= REFUSED_FROM.get(solver, math.inf) and "use --solver rc2" in str(refusal)
