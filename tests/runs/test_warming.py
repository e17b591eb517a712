"""The two ways to run a kernel agree, and `warm` knows every kernel."""

import contextlib
import copy
import json
import math
import os
import re
import subprocess
import sys
from contextvars import copy_context
from pathlib import Path

import numpy as np
import pytest

import graphenc
from graphenc.cli.warm import every_variant
from graphenc.heuristics import dsatur
from graphenc.kernels import cache, compiling, interpreting
from graphenc.kernels.arguments import flattened, replaced
from graphenc.kernels.heaps import full_heap
from graphenc.runs import warming
from tests.reference import PROBLEMS, gnp, optimum, run

pytestmark = pytest.mark.filterwarnings("ignore::graphenc.InputWarning")


@pytest.fixture
def compared(monkeypatch):
    """Each call is also interpreted, on copies, and must leave the same in every array. Gives the kernels' names."""
    call, seen = compiling.Kernel.__call__, set()

    def twins(values, others):
        for value in values:
            if hasattr(value, "_fields"):
                twins(value, others)
            elif isinstance(value, np.ndarray | np.record) and id(value) not in others:
                others[id(value)] = value.base.copy()[0] if isinstance(value, np.record) else copy.copy(value)
        return others

    def both(kernel, *arguments):
        doubles, ours, theirs = replaced(arguments, twins(arguments, {})), [], []
        variant = kernel.variant(flattened(arguments, [], ours))
        flattened(doubles, [], theirs)
        _ = variant.load() or variant.compile()
        result = call(kernel, *arguments)
        with contextlib.suppress(interpreting.GaveUp):
            assert interpreting.attempt(kernel.timed, doubles, theirs, 0.3) == result, variant.place
            assert all(a.tobytes() == b.tobytes() for a, b in zip(ours, theirs, strict=True)), variant.place
            seen.add((kernel.function.__module__, kernel.function.__name__))
        return result

    monkeypatch.setattr(compiling.Kernel, "__call__", both)
    return seen


def test_the_rehearsal_reaches_every_kernel_and_both_ways_agree(compared):
    every_variant()
    root = Path(graphenc.__file__).parents[1]
    marked = {
        (".".join(path.relative_to(root).with_suffix("").parts), name)
        for path in root.glob("graphenc/**/*.py")
        for name in re.findall(r"^@kernel\ndef (\w+)", path.read_text(), re.MULTILINE)
    }
    assert marked - compared == set()


@pytest.mark.parametrize("weights", [None, range(1, 200), (2**55, 2**55 + 1, 2**54 + 3)])
def test_both_ways_agree_on_larger_graphs(compared, weights):
    for seed, problem in enumerate(PROBLEMS):
        case = gnp(14 if problem == "coloring" else 28, 0.2 + 0.2 * (seed % 3), seed, weights)
        assert run(problem, case, threads=1)[0].value == optimum(problem, case)
    assert run("clique", gnp(70, 0.4, 1, weights), threads=1)[0].status == "optimal" and len(compared) > 8


def test_an_attempt_that_gives_up_leaves_no_trace():
    def slow(cells):
        for i in interpreting.timed_range(10**9):
            cells[0] = len(interpreting.timed_range(i))

    with pytest.raises(interpreting.GaveUp):
        interpreting.attempt(slow, (cells := np.array([-5]),), [cells], 0.01)
    assert cells.tolist() == [-5]
    assert interpreting.attempt(lambda cells: cells[0], (cells,), [cells], math.inf) == -5


@compiling.kernel
def one_too_far(cells):
    return cells[len(cells)]


def test_an_error_in_an_interpreted_kernel_is_not_swallowed():
    def call():
        compiling.patience.set(math.inf)
        one_too_far(np.zeros(3, int))

    with pytest.raises(IndexError, match="one_too_far, which is a bug"):
        copy_context().run(call)


def test_a_kernel_with_no_range_gives_up_too():
    graph = graphenc.generate("gnp", n=3000, p=0.01)
    arguments = graph.indptr, graph.indices, full_heap(graph.degrees), np.zeros(2 * graph.size, bool), np.full(3000, -1)
    with pytest.raises(interpreting.GaveUp):
        interpreting.attempt(dsatur._color.timed, arguments, [], 0.001)


@pytest.mark.parametrize("problem", ["clique", "vertex-cover", "coloring"])
def test_a_small_graph_needs_no_compiler_and_gets_the_same_answer(tmp_path, problem):
    path = gnp(14, 0.5, 1, range(1, 9)).file(tmp_path)
    command = [sys.executable, "-X", "importtime", "-m", "graphenc", "solve", problem, path, "--json"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    cold, warm = json.loads(done.stdout), json.loads(graphenc.solve(problem, path).to_json())
    assert cold["compile_seconds"] == 0 and "compiling" not in done.stderr.replace("kernels.compiling", "")
    assert not re.search(r"\| +(numba|scipy|rich|networkx|psutil|pysat)\b", done.stderr)
    assert [cold[key] for key in ("solution", "statistics")] == [warm[key] for key in ("solution", "statistics")]


def test_warm_compiles_what_is_missing_side_by_side(tmp_path, monkeypatch):
    variants = [each for each in every_variant() if each.place.startswith("preprocess.reduction.")]
    monkeypatch.setattr(cache, "_bases", lambda: ([str(tmp_path)], str(tmp_path)))
    cache.store("stale.code", b"")
    assert [step[:2] for step in warming.warm(variants, 2)] == [(1, 2), (2, 2)]
    assert list(warming.warm(variants, 2)) == []
    assert sorted(path.stem for path in tmp_path.rglob("*.code")) == sorted(each.name for each in variants)
