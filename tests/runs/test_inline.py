"""Small graphs in the calling process: the same Result as from a child, and the same ways to stop."""

import json
import os
import random
import signal
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import graphenc
from graphenc import options
from graphenc.runs.inline import InlineRun, plan_for
from graphenc.runs.messages import Phase
from graphenc.runs.supervisor import Run, supervise
from tests.reference import FANG, PROBLEMS, SET_PROBLEMS, gnp, optimum, varied

MEASURED = ("seconds", "compile_seconds", "load_seconds", "cpu_seconds", "peak_memory")


def solved(kind, problem, graph, **keywords):
    """All that must not depend on where it ran, and whether there was a child."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        run = kind(plan_for(problem, options.parse(keywords)), graph)
        result = supervise(run, lambda _: None).to_dict()
    result |= {name: type(result[name]) for name in MEASURED}
    result["phases"] = list(result["phases"])
    result["history"] = [(point["lower_bound"], point["upper_bound"]) for point in result["history"]]
    return json.dumps([result, [str(warning.message) for warning in caught]], default=str), run.process is not None


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_result_is_a_child_s(problem):
    children = []
    for seed in range(12):
        case = varied(seed, 30) if seed < 11 else gnp(70, 0.5 if problem != "coloring" else 0.1, seed)
        keywords = [{}, {"k": 4}, {"preprocess": False}, {"renumber": True, "seed": 3}, {"shuffle": True}][seed % 5]
        graph = replace(case.graph(), loops=np.arange(seed % 2, dtype=np.int32))  # a warning from within the run
        keywords["threads"] = 2 if seed < 11 and problem != "coloring" else 1
        expected, _ = solved(Run, problem, graph, **keywords)
        found, child = solved(InlineRun, problem, graph, **keywords)
        assert found == expected
        children.append(child)
    assert not all(children)


@pytest.mark.parametrize(
    ("problem", "case", "keywords"),
    [
        ("clique", gnp(200, 0.8, 1), {}),
        ("coloring", gnp(70, 0.3, 1), {"preprocess": False}),
        ("clique", FANG, {"solver": "rc2"}),
        ("clique", FANG, {"memory_limit": "250M"}),
    ],
)
def test_what_needs_a_child_warns_once(problem, case, keywords):
    graph = replace(case.graph(), loops=np.arange(1, dtype=np.int32))
    found, child = solved(InlineRun, problem, graph, **keywords)
    assert child and found.count("dropped 1 loop") == 1


def test_from_several_threads_at_once():
    draw = random.Random(0)
    tasks = [(SET_PROBLEMS[seed % 3], gnp(20, 0.5, seed, [draw.random() for _ in range(9)])) for seed in range(90)]
    handler = signal.getsignal(signal.SIGINT)
    with ThreadPoolExecutor(4) as pool:
        values = list(pool.map(lambda task: graphenc.solve(task[0], task[1].graph()).value, tasks))
    assert values == [optimum(*task) for task in tasks] and signal.getsignal(signal.SIGINT) is handler


def test_a_time_limit():
    result = graphenc.solve("clique", gnp(40, 0.5, 1).graph(), time_limit=1e-6)
    assert (result.status, result.stopped) == ("unknown", "time-limit")


@pytest.mark.parametrize("where", ["inline", "child"])
def test_ctrl_c_keeps_what_the_attempt_found(where):
    graph = gnp(200, 0.8, 1).graph()
    best = graphenc.solve("clique", graph).value

    class Interrupted(InlineRun):
        def _take(self, timed):
            wanted = Phase("solve" if where == "inline" else "read")
            if isinstance(timed[1], Phase) and timed[1] == wanted and (self.process is None) == (where == "inline"):
                raise KeyboardInterrupt
            super()._take(timed)

    with pytest.raises(KeyboardInterrupt) as caught:
        supervise(Interrupted(plan_for("clique", options.parse({})), graph), lambda _: None)
    result = caught.value.result
    assert (result.status, result.stopped) == ("feasible", "interrupt")
    assert graphenc.check("clique", graph, result) == result.lower_bound <= best <= result.upper_bound
    assert graphenc.solve("clique", graph).value == best


def test_ctrl_c_while_the_graph_is_read():
    def edges():
        yield 1, 2
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        graphenc.solve("clique", edges())
    assert (caught.value.result.status, caught.value.result.stopped) == ("unknown", "interrupt")


FIRST_CALLS = """
import os, signal, sys, threading, time
import graphenc
from graphenc import pauses
from graphenc.kernels import compiling

def interrupt(when):
    while not when():
        time.sleep(0.002)
    os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
edges = [(1, 2), (2, 3), (1, 3), (3, 4)]
threading.Thread(target=interrupt, args=[lambda: pauses.announce.cache_info().currsize], daemon=True).start()
try:
    graphenc.sweep({"problem": "coloring", "graphs": [edges]})  # which interprets nothing
except KeyboardInterrupt:
    print("interrupt")
compiling.patience.set(0)
first, second = (graphenc.solve("coloring", edges) for _ in range(2))
print(first.value, first.compile_seconds > 0, second.value, second.compile_seconds)
"""


def test_ctrl_c_while_kernels_compile(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", FIRST_CALLS], env=environment, text=True, timeout=300)
    assert printed.split() == ["interrupt", "3", "True", "3", "0.0"]
