"""Whichever process of a run dies, and whenever, the run ends at once as an error, with the bounds so far."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import graphenc
from tests.reference import FANG
from tests.runs.test_stopping import HARD, gone, wait_for

DYING = """
import os, signal, subprocess, time
from graphenc.runs.reporter import Reporter
from graphenc.system import posix

def leave_others():
    if not os.fork():
        time.sleep(600)
    subprocess.Popen(["sleep", "600"], close_fds=False)

def phase(self, name, told=Reporter.phase):
    told(self, name)
    if name == os.environ["FATAL"]:
        leave_others()
        os.kill(os.getpid(), signal.SIGKILL)
    if os.environ["FATAL"] == "half a message" and name == "solve":
        leave_others()
        os.write(self._tell.__self__.fileno(), (1000).to_bytes(4) + b"half")
        os.kill(os.getpid(), signal.SIGKILL)

Reporter.phase = phase
posix._HALF_A_MESSAGE = 1
from graphenc.cli.main import main
main()
"""


@pytest.fixture
def racing(tmp_path, request):
    """The command, once `auto` has forked: with its guard, its worker and one of the worker's lanes."""
    command = [sys.executable, "-m", "graphenc", "solve", "clique", HARD.file(tmp_path), "--threads", "2", "--json"]
    with subprocess.Popen(command + request.param, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        parent = psutil.Process(process.pid)

        def has_lanes(worker):
            lanes = worker.children()
            return len(lanes) == 2 and all(lane.cpu_times().user > 0.05 for lane in lanes)

        [worker] = wait_for(lambda: list(filter(has_lanes, parent.children())))
        [guard] = set(parent.children()) - {worker}
        members = parent.children(recursive=True)
        yield process, {"worker": worker, "lane": worker.children()[0], "guard": guard}
        process.kill()
    assert gone(members)


@pytest.mark.parametrize(
    ("racing", "victim"), [([], "worker"), (["--time-limit", "600"], "worker"), ([], "lane")], indirect=["racing"]
)
def test_after_auto_has_forked(racing, victim):
    process, members = racing
    members[victim].kill()
    printed, complaint = process.communicate(timeout=60)
    result = json.loads(printed)
    assert (process.returncode, result["status"], result["stopped"]) == (1, "error", None)
    assert len(result["solution"]) == result["lower_bound"] < result["upper_bound"]
    assert b"crashed" in complaint.splitlines()[-1]


@pytest.mark.parametrize("racing", [[]], indirect=True)
def test_a_run_outlives_its_guard(racing):
    process, members = racing
    members["guard"].kill()
    process.terminate()
    assert json.loads(process.communicate(timeout=60)[0])["status"] == "feasible"


@pytest.mark.parametrize("phase", ["read", "check", "encode", "load", "solve", "certify", "half a message"])
def test_the_worker_in_each_phase_while_others_live_on(tmp_path, phase):
    words = ["solve", "clique", FANG.file(tmp_path), "--solver", "cadical", "--no-preprocess", "--json"]
    command = [sys.executable, "-c", DYING, *words, "--proof", tmp_path / "proof", "--time-limit", "600"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"FATAL": phase}, timeout=120)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"]) == (1, "error")
    assert "crashed (signal 9" in result["error"]
    assert phase == "read" or result["lower_bound"] <= 10 <= result["upper_bound"]
    assert [path.name for path in tmp_path.iterdir()] == ["graph.col"]


def test_an_outside_solver_whose_child_lives_on():
    command = "sh -c 'sleep 600 & kill -9 $$'"
    with pytest.raises(graphenc.SolverError, match="exit status -9"):
        graphenc.solve("clique", FANG.graph(), solver_cmd=command, solver_format="cnf", preprocess=False)


@pytest.mark.parametrize("victim", ["server", "worker"])
def test_the_fork_server_or_its_worker(victim):
    def at_work():
        servers = [child for child in psutil.Process().children() if child.status() != psutil.STATUS_ZOMBIE]
        servers = [child for child in servers if "graphenc.runs.server" in " ".join(child.cmdline())]
        return [(server, worker) for server in servers for worker in server.children() if worker.children()]

    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(graphenc.solve, "clique", HARD.graph(), threads=2, time_limit=4 + 600 * (victim == "worker"))
        [(server, worker)] = wait_for(at_work)
        members = [worker, *worker.children()]
        (server if victim == "server" else worker).kill()
        result = call.result(60) if victim == "server" else call.exception(60).result
    assert result.status == ("feasible" if victim == "server" else "error")  # a run does not need the server
    assert result.lower_bound == len(result.solution)
    assert gone(members)
