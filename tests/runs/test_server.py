"""Calls beside other threads that need a child."""

import importlib
import os
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import graphenc
from graphenc.system import fork_server
from tests.reference import FANG, IGNATIEV, gnp, optimum
from tests.runs.test_stopping import HARD, gone, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems start an interpreter for each call")

ENCODING = """
import os
import graphenc

def pairs(graph):
    with open("seen", "w") as file:
        file.write(os.environ.get("GRAPHENC_TEST", "unset"))
    model = graphenc.Model()
    x = model.variables("x", graph.order)
    model.at_most_one(x[graph.edges])
    model.maximize(x, graph.weights)
    return graphenc.Encoded(model, lambda values: values[x])
"""


@pytest.fixture(autouse=True)
def notebook():
    over = threading.Event()
    thread = threading.Thread(target=over.wait)
    thread.start()
    yield
    over.set()
    thread.join()
    fork_server.dismiss()


def servers():
    running = fork_server.own_servers().running
    return [psutil.Process(each.process.pid) for each in running if each.process.poll() is None]


def test_one_server_for_many_calls_and_threads_and_another_if_it_dies():
    cases = [gnp(12, 0.5, seed) for seed in range(12)]
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda case: graphenc.solve("clique", case.graph(), method="maxwclq"), cases))
    assert [result.value for result in results] == [optimum("clique", case) for case in cases]
    assert all(result.cpu_seconds > 0 and result.peak_memory > 0 for result in results)
    (first,) = servers()
    assert not first.children()
    first.kill()
    assert wait_for(lambda: not servers()) and graphenc.solve("clique", FANG.graph(), solver="rc2").value == 10


def test_limits_hold():
    assert graphenc.solve("clique", HARD.graph(), time_limit=0.01).stopped == "time-limit"  # while the server starts
    assert graphenc.solve("clique", HARD.graph(), memory_limit="10M").stopped == "memory-limit"
    assert graphenc.solve("clique", HARD.graph(), time_limit=1).stopped == "time-limit"
    assert not servers()[0].children()


def test_it_follows_the_folder_the_environment_and_the_path(tmp_path, monkeypatch):
    for case, value in ((FANG, 10), (IGNATIEV, 5)):
        (folder := tmp_path / str(value)).mkdir()
        monkeypatch.chdir(folder)
        assert graphenc.solve("clique", case.file(folder).name, solver="rc2", preprocess=False).value == value
    (tmp_path / "late_encoding.py").write_text(ENCODING)
    monkeypatch.syspath_prepend(tmp_path)
    pairs = importlib.import_module("late_encoding").pairs
    for word in ("unset", "set"):
        assert graphenc.solve("clique", FANG.graph(), encoding=pairs, preprocess=False).value == 10
        assert (folder / "seen").read_text() == word
        monkeypatch.setenv("GRAPHENC_TEST", "set")
    assert wait_for(lambda: len(servers()) == 1)


CALLER = """
import os, sys, threading, graphenc
threading.Thread(target=threading.Event().wait, daemon=True).start()
print(graphenc.solve("clique", "-", solver="rc2", preprocess=False).value, flush=True)
graphenc.solve("clique", [(1, 2)], solver_cmd="sh -c 'sleep 1000'", solver_format="cnf", preprocess=False)
"""


def test_it_reads_standard_input_and_leaves_nothing_after_kill_9(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", CALLER], env=os.environ | {"TMPDIR": str(tmp_path)}, **pipes
    ) as caller:
        try:
            caller.stdin.write(FANG.dimacs())
            caller.stdin.close()
            assert caller.stdout.readline() == "10\n"
            family = psutil.Process(caller.pid).children
            wait_for(lambda: [child for child in family(recursive=True) if child.name() == "sleep"])
            members = family(recursive=True)
        finally:
            caller.kill()
    assert gone(members) and wait_for(lambda: not list(tmp_path.iterdir()))


def test_the_caller_s_default_timeout_for_sockets():
    socket.setdefaulttimeout(30)
    try:
        assert graphenc.solve("coloring", [(v, v + 1) for v in range(50_000)]).value == 2
    finally:
        socket.setdefaulttimeout(None)
