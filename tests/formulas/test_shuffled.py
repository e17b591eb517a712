"""--shuffle and --renumber, in files and in solvers, against brute force."""

import hashlib
import json
import re
import shutil
from collections import Counter
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import graphenc
from graphenc.drivers.methods.table import METHODS
from graphenc.encodings.table import ENCODINGS
from graphenc.model.permutations import hashes, permutation, permute_rows
from tests.formulas.test_formula import READERS, solved
from tests.reference import FANG, GOALS, Case, assert_decides, assert_solves, gnp, optimum

BOTH = {"shuffle": True, "renumber": True}
WEIGHTS = (-2, 0.5, 3, 7, 8)


def record(path):
    return json.loads("".join(re.findall(r"graphenc: (.*)\|", path.read_text())))


def test_the_orders_are_splitmix64_and_a_sort():
    state, plain = int.from_bytes(hashlib.sha256(b"7 rows").digest()[:8], "little"), []
    for i in range(40_000):
        z = (state + i * 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        plain.append(z ^ z >> 31)
    assert hashes(7, "rows", 0, 40_000).tolist() == plain
    assert permutation(7, "rows", 40_000).tolist() == sorted(range(40_000), key=lambda i: plain[i] >> 16)


@pytest.mark.parametrize("width", [2, 3, 6, 7, 40])
def test_each_literal_goes_to_each_place(width):
    block = np.tile(np.arange(width), (20_000, 1))
    permute_rows(0, "", block)
    assert (np.sort(block) == np.arange(width)).all()
    assert all(abs(np.bincount(column) * width / 20_000 - 1).max() < 0.2 for column in block.T)


def test_the_bytes_are_pinned(tmp_path):
    digests = []
    for seed in (0, 1):
        formula = graphenc.encode("coloring", FANG.graph(), symmetry="none", seed=seed, **BOTH)
        formula.write(tmp_path / "f.wcnf", comments=False)
        digests.append(hashlib.sha256((tmp_path / "f.wcnf").read_bytes()).hexdigest()[:16])
    assert digests == ["924c8325dd6014bd", "a8e91fe0bcd1948d"]


@pytest.mark.parametrize("encoding", ENCODINGS, ids=lambda e: f"{e.name}-{e.goals[0].value}")
def test_every_encoding_decodes(tmp_path, encoding):
    for i, problem in enumerate(name for name, goal in GOALS.items() if goal in encoding.goals):
        case = gnp(9, 0.5, i, WEIGHTS if encoding.weights else None)
        best, worse = optimum(problem, case), 1 if problem in ("clique", "independent-set") else -1
        for preprocess in (False, True):
            keywords = {"encoding": encoding.name, "preprocess": preprocess, "seed": i, **BOTH}
            assert solved(tmp_path, problem, case, "cnf", k=best, **keywords).value == best
            assert solved(tmp_path, problem, case, "cnf", k=best + worse / 2, **keywords).status == "infeasible"
            assert_solves(problem, case, solver="cadical", **keywords)
            if encoding.objective:
                result = solved(tmp_path, problem, case, "wcnf-legacy", **keywords)
                assert (result.status, result.value) == ("optimal", best)


@pytest.mark.parametrize("to", READERS)
def test_every_format_decodes(tmp_path, to):
    for problem, encoding, switches in [
        ("vertex-cover", "pairwise", {"renumber": True}),
        ("vertex-cover", "pairwise", {"shuffle": True}),
        ("clique", "partition", BOTH),
        ("coloring", "representatives", BOTH),
    ]:
        case = gnp(9, 0.5, 4, WEIGHTS)
        best = optimum(problem, case)
        for k in [best] if to == "cnf" else [best, None]:
            result = solved(tmp_path, problem, case, to, encoding=encoding, k=k, **switches)
            assert (result.status, result.value) == ("optimal" if k is None else "feasible", best)
    assert solved(tmp_path, "vertex-cover", Case(0, ()), to, k=0, **BOTH).value == 0


def test_it_is_the_same_formula_with_everything_mixed(tmp_path):
    graph = gnp(40, 0.3, 1, range(1, 30)).graph()
    plain, formula = (graphenc.encode("clique", graph, encoding="partition", shuffle=on) for on in (False, True))
    formula.write(path := tmp_path / "f.wcnf")
    read, given, before = WCNF(from_file=path), formula.to_pysat(), plain.to_pysat()
    assert (read.hard, read.soft, read.wght) == (given.hard, given.soft, given.wght)
    assert Counter(map(len, given.hard)) == Counter(map(len, before.hard))
    assert (
        graphenc.check("clique", graph, formula.decode(RC2(given).compute())) == graphenc.solve("clique", graph).value
    )
    kinds = [line[0] == "h" for line in path.read_text().splitlines() if line[0] != "c"]
    assert len(list(groupby(kinds))) > len(given.soft)
    assert "variables 1.." not in path.read_text()


def test_the_header_is_small_and_of_the_lowest_version(tmp_path):
    path, sizes = tmp_path / "f.cnf", []
    for n in (10, 900):
        graphenc.encode("independent-set", gnp(n, 0.01, 1).graph(), k=1, **BOTH).write(path)
        sizes.append(len(json.dumps(record(path))))
    assert sizes[1] < sizes[0] + 30
    for keywords, version in [({}, 1), ({"shuffle": True}, 2), ({"renumber": True}, 2), ({"encoding": "sets"}, 2)]:
        graphenc.encode("coloring", FANG.graph(), k=3, **keywords).write(path)
        assert record(path)["format_version"] == version
        assert version == 2 or not re.search("shuffle|renumber", json.dumps(record(path)))


@pytest.mark.parametrize(("name", "value"), [("cover.wcnf", 7), ("coloring.wcnf", 4)])
def test_headers_of_format_version_2_still_decode(name, value):
    folder = Path(__file__).parents[1] / "samples" / "header-2"
    result = graphenc.decode(folder.with_name("header-1") / "graph.col", folder / name, folder / f"{name}.out")
    assert (result.status, result.value) == ("optimal", value)


@pytest.mark.parametrize("solver", ["cadical", "kissat", "glucose", "rc2", "cpsat", "clingo", "cbc", "highs", "scip"])
def test_every_backend(solver):
    for problem in ("vertex-cover", "coloring"):
        case = gnp(10, 0.5, 2, (1, 3, 7, 8))
        for keywords in ({"preprocess": False}, {"preprocess": False, "search": "binary"}, {"seed": 5}):
            assert_solves(problem, case, solver=solver, shuffle=True, **keywords)
    colorings = {
        str(graphenc.solve("coloring", case.graph(), solver=solver, k=6, preprocess=False, shuffle=on).solution)
        for on in (False, True)
    }
    assert len(colorings) == 2


@pytest.mark.parametrize("program", ["cadical", "clasp"])
def test_an_outside_solver(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    assert_solves("clique", gnp(10, 0.5, 2, (1, 3, 7, 8)), solver_cmd=program, preprocess=False, **BOTH)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_a_renumbered_graph(method):
    for problem in (name for name, goal in GOALS.items() if goal in METHODS[method].goals):
        for seed in range(2):
            case = gnp(11, 0.5, seed, None if method == "satclq" else WEIGHTS)
            assert_solves(problem, case, method=method, seed=seed, threads=1, **BOTH)
        assert_decides(problem, case, method=method, threads=1, **BOTH)


def test_weights_by_number_stay_with_their_vertices():
    case = gnp(12, 0.5, 3)
    best = optimum("clique", case._replace(weights=tuple(v % 200 + 1 for v in range(1, 13))))
    formula = graphenc.encode("clique", case.graph(), weights="mod200", renumber=True)
    assert (
        graphenc.check("clique", case.graph(), formula.decode(RC2(formula.to_pysat()).compute()), weights="mod200")
        == best
    )


def test_an_engine_has_nothing_to_shuffle():
    with pytest.warns(graphenc.InputWarning, match="--shuffle has no effect: maxwclq") as warned:
        result = graphenc.solve("clique", FANG.graph(), method="maxwclq", seed=4, **BOTH)
    assert len(warned) == 1 and "shuffle" not in result.options and result.options["seed"] == 4
