"""Each format is solved by a program that is not ours, and decoded back."""

import gzip
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF
from pysat.solvers import Solver

import graphenc
from graphenc.backends.cbc.solving import _binary
from graphenc.encodings.table import ENCODINGS
from tests.reference import FANG, GOALS, IGNATIEV, Case, gnp, of, optimum

RC2_COMMAND = [sys.executable, "-m", "pysat.examples.rc2", "-vv"]
READERS = {
    "cnf": ["cadical", "-q", "{}"],
    "wcnf": [*RC2_COMMAND, "--vnew", "{}"],
    "wcnf-legacy": ["clasp", "{}"],
    "opb": ["clasp", "{}"],
    "opb-2024": ["minisat+", "{}"],
    "lp": [_binary(), "{}", "solve", "solution", "{out}"],
    "mps": ["glpsol", "--freemps", "{}", "-o", "{out}"],
    "asp": [sys.executable, "-m", "clingo", "{}"],
}


def solved(folder, problem, case, to, reader=None, **keywords):
    command = reader or READERS[to]
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    graph, formula, out = case.file(folder), folder / f"f.{to.split('-')[0]}", folder / "out"
    graphenc.encode(problem, graph, **keywords).write(formula, to)
    out.unlink(missing_ok=True)
    printed = subprocess.run([word.format(formula, out=out) for word in command], capture_output=True).stdout
    if not out.exists():
        out.write_bytes(printed)
    return graphenc.decode(graph, formula, out)


@pytest.mark.parametrize("to", READERS)
@pytest.mark.parametrize("encoding", ENCODINGS, ids=lambda e: f"{e.name}-{e.goals[0].value}")
def test_round_trip(tmp_path, encoding, to):
    for i, problem in enumerate(name for name, goal in GOALS.items() if goal in encoding.goals):
        case = gnp(9, 0.5, i, (-2, 0.5, 3, 7, 8) if encoding.weights else None)
        best, worse = optimum(problem, case), 1 if problem in ("clique", "independent-set") else -1
        for preprocess in (False, True) if i == 0 else (i == 1,):
            keywords = {"encoding": encoding.name, "preprocess": preprocess}
            if to != "cnf" and encoding.objective:
                result = solved(tmp_path, problem, case, to, **keywords)
                assert (result.status, result.value) == ("optimal", best)
            result = solved(tmp_path, problem, case, to, k=best, **keywords)
            assert (result.status, result.value) == ("feasible", best)
            assert solved(tmp_path, problem, case, to, k=best + worse / 2, **keywords).status == "infeasible"


@pytest.mark.parametrize(
    ("to", "reader"),
    [
        ("cnf", ["minisat", "{}", "{out}"]),
        ("opb", ["minisat+", "{}"]),
        ("wcnf-legacy", [*RC2_COMMAND, "{}"]),
        ("lp", ["glpsol", "--lp", "{}", "-o", "{out}"]),
        ("mps", [_binary(), "{}", "solve", "solution", "{out}"]),
    ],
)
def test_other_readers(tmp_path, to, reader):
    result = solved(tmp_path, "clique", FANG, to, reader, encoding="partition", k=10 if to == "cnf" else None)
    assert result.solution == [5, 6]


@pytest.mark.parametrize("to", READERS)
@pytest.mark.parametrize("case", [Case(0, ()), Case(3, ())])
def test_formulas_with_nothing_in_them(tmp_path, to, case):
    assert solved(tmp_path, "vertex-cover", case, to, k=0 if to == "cnf" else None).value == 0


def test_the_papers_formula_is_written_as_it_is():
    direct = graphenc.encode("coloring", IGNATIEV.networkx(), k=5, symmetry="none")
    assert (direct.variables, direct.clauses) == (7 * 5, 7 + 14 * 5)
    pairwise = graphenc.encode("independent-set", IGNATIEV.networkx()).to_pysat()
    assert (pairwise.nv, len(pairwise.hard), len(pairwise.soft)) == (7, 14, 7)


def test_pysat_formulas_know_their_top_variable_and_decode():
    formula = graphenc.encode("clique", IGNATIEV.networkx(), encoding="ecc", k=5)
    cnf = formula.to_pysat()
    assert cnf.nv == CNF(from_clauses=cnf.clauses).nv == formula.variables
    with Solver(bootstrap_with=cnf) as solver:
        assert solver.solve() and formula.decode(solver.get_model()) == [0, 1, 2, 3, 4]
    with pytest.raises(graphenc.InvalidSolution, match="not neighbors"):
        formula.decode([1, 6])
    with pytest.raises(graphenc.InputError, match="list of literals"):
        formula.decode(True)
    weighted = graphenc.encode("clique", FANG.graph(), encoding="multicover")
    assert weighted.decode(RC2(weighted.to_pysat()).compute()) == [4, 5]


def test_the_same_options_give_the_same_bytes(tmp_path, cli):
    gnp(30, 0.5, 1).file(tmp_path)
    for name in ("a.wcnf.gz", "b.wcnf.gz"):
        cli("encode", "clique", "graph.col", "--encoding", "partition", "-o", name)
    assert (tmp_path / "a.wcnf.gz").read_bytes() == (tmp_path / "b.wcnf.gz").read_bytes()
    printed = cli("encode", "clique", "graph.col", "--encoding", "partition").stdout
    assert gzip.decompress((tmp_path / "a.wcnf.gz").read_bytes()).decode() == printed


@pytest.mark.parametrize(
    ("other", "output", "error", "message"),
    [
        (gnp(6, 0.5, 1), "s OPTIMUM FOUND\nv 000011", graphenc.InputError, "another graph"),
        (FANG._replace(weights=None), "s OPTIMUM FOUND\nv 000011", graphenc.InputError, "other weights"),
        (FANG, "s OPTIMUM FOUND\nv 111111", graphenc.SolverError, "not neighbors"),
        (FANG, "o 13\ns OPTIMUM FOUND\nv 010000", graphenc.SolverError, "claims the objective 13"),
        (FANG, "s OPTIMUM FOUND\nv 100000", graphenc.SolverError, "can be reached"),
        (FANG, "s UNSATISFIABLE", graphenc.SolverError, "can be reached"),
        (FANG, "s OPTIMUM FOUND", graphenc.InputError, "no model"),
    ],
)
def test_decode_refuses(tmp_path, other, output, error, message):
    graphenc.encode("clique", FANG.file(tmp_path)).write(tmp_path / "f.wcnf")
    (tmp_path / "out").write_text(output)
    with pytest.raises(error, match=message):
        graphenc.decode(other.file(tmp_path), tmp_path / "f.wcnf", tmp_path / "out")


def test_an_objective_of_many_digits_decodes(tmp_path):
    graph = Case(1, (), (10**40 + 1,)).file(tmp_path)
    graphenc.encode("clique", graph).write(tmp_path / "f.opb")
    (tmp_path / "out").write_text(f"o {-(10**40) - 1}\ns OPTIMUM FOUND\nv x1\n")
    assert graphenc.decode(graph, tmp_path / "f.opb", tmp_path / "out").status == "optimal"


def test_a_mip_solver_s_default_gap_is_no_proof(tmp_path):
    graph = Case(2, ((0, 1),), (50_000, 50_001)).file(tmp_path)
    graphenc.encode("independent-set", graph).write(tmp_path / "f.lp")
    (tmp_path / "out").write_text("Model status\nOptimal\n\nObjective -50000\n# Columns 2\nx1 1\nx2 0\n")
    with pytest.warns(graphenc.InputWarning, match="no proof"):
        assert graphenc.decode(graph, tmp_path / "f.lp", tmp_path / "out").status == "feasible"


def test_what_can_not_be_written_is_refused_with_what_can(tmp_path):
    with pytest.raises(graphenc.UsageError, match=r"literals and needs .*B of memory.*cardinality fits"):
        graphenc.encode("clique", [(v, v + 1) for v in range(200_000)], k=3)
    with pytest.raises(graphenc.UsageError, match="needs -k"):
        graphenc.encode("clique", [(1, 2)], encoding="cardinality")
    heavy = graphenc.encode("clique", Case(2, (), (2**70, 1)).graph())
    for name in ("wcnf", "lp", "mps", "asp"):
        with pytest.raises(graphenc.UsageError, match="write opb"):
            heavy.write(tmp_path / f"f.{name}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("to", READERS)
def test_a_file_name_can_not_change_a_formula(tmp_path, to):
    weights = tmp_path / 'w\n1 0\n:- "x". %*\\|'
    weights.write_text("".join(f"{v} {v}\n" for v in range(1, 7)))
    plain = solved(tmp_path, "clique", FANG._replace(weights=(1, 2, 3, 4, 5, 6)), to, k=11)
    body = [
        line
        for line in (tmp_path / f"f.{to.split('-')[0]}").read_text().splitlines()
        if line[:2].strip() not in "c*\\%"
    ]
    graphenc.encode("clique", FANG.file(tmp_path), weights=weights, k=11).write(tmp_path / "g", to)
    assert [line for line in (tmp_path / "g").read_text().splitlines() if line[:2].strip() not in "c*\\%"] == body
    assert (
        graphenc.decode(tmp_path / "graph.col", tmp_path / "g", tmp_path / "out", weights=weights).value == plain.value
    )


@pytest.mark.parametrize(("name", "value"), [("cover.wcnf", 7), ("coloring.wcnf", 4)])
def test_headers_of_format_version_1_still_decode(name, value):
    folder = Path(__file__).parents[1] / "samples" / "header-1"
    result = graphenc.decode(folder / "graph.col", folder / name, folder / f"{name}.out")
    assert (result.status, result.value) == ("optimal", value)


def test_k33_has_a_clique_of_2_and_none_of_3(tmp_path):
    for encoding in ("pairwise", "ecc", "partition", "multicover", "cardinality"):
        for k, status in ((2, "feasible"), (3, "infeasible")):
            assert (
                solved(tmp_path, "clique", of(nx.complete_bipartite_graph(3, 3)), "cnf", encoding=encoding, k=k).status
                == status
            )


def test_clingo_in_the_competitions_form(tmp_path):
    result = solved(tmp_path, "clique", FANG, "asp", [*READERS["asp"], "--outf=1"])
    assert (result.status, result.value) == ("optimal", optimum("clique", FANG))


def test_what_cbc_writes_when_it_is_cut_short(tmp_path):
    graph, formula, out = gnp(8, 0.3, 1).graph(), tmp_path / "f.lp", tmp_path / "out"
    graphenc.encode("clique", graph, k=7).write(formula)
    out.write_text("Stopped on iterations - objective value 0\n 0 x1 0.23 0\n")
    assert graphenc.decode(graph, formula, out).status == "unknown"
    out.write_text("Integer infeasible - objective value 0.00000000\n")
    with pytest.warns(graphenc.InputWarning, match="time limit"):
        assert graphenc.decode(graph, formula, out).status == "infeasible"


@pytest.mark.parametrize(
    ("to", "flags", "proves"),
    [
        ("asp", "--opt-mode=enum,-40 0", True),
        ("asp", "--opt-mode=enum,-40 0 --outf=2", True),
        ("asp", "--opt-mode=enum,-40 0 -V0", True),
        ("asp", "--opt-mode=enum,-40 0 --quiet=1", False),
        ("asp", "--opt-mode=enum,-40 0 --outf=1", False),
        ("asp", "--opt-mode=enum,-40 0 --outf=2 --quiet=1", False),
        ("asp", "--opt-mode=optN 0", True),
        ("asp", "--outf=2", True),
        ("asp", "--outf=2 --quiet=1", True),
        ("asp", "--quiet=1", True),
        ("opb", "--quiet=0,1", True),
        ("opb", "--outf=2", True),
        ("opb", "--opt-mode=enum,-40 0 --quiet=0", True),
        ("opb", "--opt-mode=enum,-40 0", False),
    ],
)
@pytest.mark.filterwarnings("ignore:.*says optimal")
def test_the_best_model_counts_in_any_order(tmp_path, to, flags, proves):
    for seed in range(3):
        case = gnp(12, 0.4, seed, range(10, 30))
        result = solved(tmp_path, "independent-set", case, to, [*READERS[to], *flags.split()])
        assert result.status == ("optimal" if proves else "feasible")
        assert not proves or result.value == optimum("independent-set", case)


def test_a_model_that_fails_costs_the_proof_and_not_the_others(tmp_path):
    graphenc.encode("clique", FANG.file(tmp_path)).write(tmp_path / "f.wcnf")
    (tmp_path / "out").write_text("v 000011\nv 111111\nv 100000\ns OPTIMUM FOUND")
    with pytest.warns(graphenc.InputWarning, match="1 of its 3 models fail"):
        result = graphenc.decode(tmp_path / "graph.col", tmp_path / "f.wcnf", tmp_path / "out")
    assert (result.status, result.value) == ("feasible", 10)


@pytest.mark.parametrize("limit", ["maxSolutions 1", "maxNodes 0"])
def test_cbc_s_solution_at_a_limit_is_kept(tmp_path, limit):
    reader = [_binary(), "{}", *limit.split(), "solve", "solution", "{out}"]
    result = solved(tmp_path, "vertex-cover", gnp(60, 0.2, 1), "lp", reader)
    assert (tmp_path / "out").read_text().startswith("Stopped on iterations") and result.status == "feasible"
