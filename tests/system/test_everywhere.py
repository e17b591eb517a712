"""What each system does in its own way. No test here needs a shell or a program that Python does not bring."""

import json
import os
import subprocess
import sys

import pytest

import graphenc
from graphenc.experiments.results import ResultsFile
from graphenc.system.machine import is_running
from tests.reference import FANG, gnp, optimum
from tests.runs.test_stopping import HARD, wait_for

pytestmark = [pytest.mark.portable, pytest.mark.usefixtures("this_system")]

GRAPHENC = [sys.executable, "-m", "graphenc"]
APART = {"creationflags": subprocess.CREATE_NO_WINDOW} if os.name == "nt" else {"start_new_session": True}
"""So that a process has a console or terminal of its own."""

SOLVER = """
import os, pathlib, signal, sys, time

def hand_over(*_):
    print("c conflicts: 77", flush=True)
    os._exit(0)

signal.signal(signal.SIGINT, hand_over)
if "QEMU_LD_PREFIX" in os.environ:  # which catches every signal, and so hides this choice
    signal.signal(signal.SIGTERM, hand_over)
ballast = b"x" * int(sys.argv[1])
pathlib.Path("draft").write_text(str(os.getpid()))
os.rename("draft", "solver")
while True:
    pass
"""

NO_RULE = """
import os, pathlib

def rule(model, x, graph):
    pathlib.Path("worker").write_text(str(os.getpid()))
"""

PRESSING_CTRL_C = """
import os, signal, threading, time
from graphenc.cli.main import main

def press():
    while not os.path.exists("solver"):
        time.sleep(0.02)
    os.kill(0, getattr(signal, "CTRL_C_EVENT", signal.SIGINT))  # for all on this console

threading.Thread(target=press, daemon=True).start()
main()
"""


def with_an_endless_solver(folder, ballast=0):
    """The words of a run. Its worker and its solver tell their ids. Like MiniSat, that answers only Ctrl-C."""
    (folder / "my solver.py").write_text(SOLVER)
    (folder / "rules.py").write_text(NO_RULE)
    command = f'"{sys.executable}" "{folder / "my solver.py"}" {ballast}'
    words = ["solve", "clique", FANG.file(folder), "--no-preprocess", "--json"]
    words += ["--constraints", f"{folder / 'rules.py'}:rule"]
    return [*words, "--solver-cmd", command, "--solver-format", "cnf"]


def all_have_ended(folder):
    pids = [(folder / name).read_text() for name in ("worker", "solver")]
    return wait_for(lambda: not any(is_running(int(pid)) for pid in pids))


def test_a_cpu_limit_counts_a_program_and_lets_it_hand_over(cli, tmp_path):
    result = json.loads(cli(*with_an_endless_solver(tmp_path), "--cpu-limit", 2).stdout)
    assert (result["stopped"], result["statistics"]["conflicts"]) == ("cpu-limit", 77)
    assert result["cpu_seconds"] >= 1.9
    assert all_have_ended(tmp_path)


def test_a_cpu_limit_counts_the_programs_that_have_ended(cli, tmp_path):
    script = "import time\nwhile time.process_time() < 0.7: pass\nprint('s UNSATISFIABLE')"
    (tmp_path / "refuting.py").write_text(script)
    words = ["--solver-cmd", f'"{sys.executable}" refuting.py', "--solver-format", "cnf", "--search", "unsat-sat"]
    done = cli("solve", "clique", FANG.file(tmp_path), "--no-preprocess", *words, "--cpu-limit", 1.5, "--json")
    assert json.loads(done.stdout)["stopped"] == "cpu-limit"


def test_a_memory_limit_counts_a_program(cli, tmp_path):
    result = json.loads(cli(*with_an_endless_solver(tmp_path, 500 * 2**20), "--memory-limit", "450M").stdout)
    assert result["stopped"] == "memory-limit"
    assert result["peak_memory"] > 450 * 10**6


def test_ctrl_c_keeps_the_result(tmp_path):
    command = [sys.executable, "-c", PRESSING_CTRL_C, *with_an_endless_solver(tmp_path)]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120, **APART)
    result = json.loads(done.stdout)
    assert (done.returncode, result["stopped"], result["statistics"]["conflicts"]) == (130, "interrupt", 77)
    assert all_have_ended(tmp_path)


def test_nothing_outlives_a_killed_command(tmp_path):
    with subprocess.Popen([*GRAPHENC, *with_an_endless_solver(tmp_path)], cwd=tmp_path) as command:
        try:
            wait_for((tmp_path / "solver").exists)
        finally:
            command.kill()
    assert all_have_ended(tmp_path)


def test_a_time_limit_with_two_threads(cli, tmp_path):
    done = cli("solve", "clique", HARD.file(tmp_path), "--threads", 2, "--time-limit", 2, "--json")
    result = json.loads(done.stdout)
    assert (result["status"], result["stopped"]) == ("feasible", "time-limit")
    assert len(result["solution"]) == result["lower_bound"] < result["upper_bound"]
    assert min(result["cpu_seconds"], result["peak_memory"]) > 0


def test_auto_proves_with_threads_that_it_may_not_get(cli, tmp_path, request):
    graph = gnp(200, 0.8, 1)
    done = cli("solve", "clique", graph.file(tmp_path), "--threads", 2, "--json")
    forks = sys.platform == "linux" and request.config.getoption("--as-it-is")
    assert ("auto runs on one thread" in done.stderr) != forks
    result = json.loads(done.stdout)
    assert (result["status"], result["value"]) == ("optimal", graphenc.solve("clique", graph.graph(), threads=1).value)


def test_a_sweep_over_the_bundled_solvers_and_its_report(cli, tmp_path):
    (tmp_path / "grafy é").mkdir()
    FANG.file(tmp_path / "grafy é")
    solvers = "cadical,glucose,rc2,cpsat,clingo,cbc,highs,scip"
    words = ["compare", "clique", "grafy é/*.col", "--encodings", "pairwise", "--solvers", solvers, "--no-preprocess"]
    words += ["--jobs", 2, "--time-limit", 100, "-o", "all.jsonl"]
    cli(*words)
    written = (tmp_path / "all.jsonl").read_bytes()
    rows = [json.loads(line) for line in written.splitlines()]
    expected = ("grafy é/graph.col", "optimal", optimum("clique", FANG))
    assert [(row["graph"], row["status"], row["value"]) for row in rows] == [expected] * 8
    cli(*words)
    assert (tmp_path / "all.jsonl").read_bytes() == written
    cli("report", "*.jsonl", "-o", "all.html")
    assert "<title>" in (tmp_path / "all.html").read_text("utf-8")


def test_a_formula_goes_out_and_its_answer_comes_back(cli, tmp_path):
    graph = FANG.file(tmp_path)
    for _ in "new", "replacing":
        cli("encode", "clique", graph, "-o", "f.asp")
    with open(tmp_path / "answer", "wb") as answer:
        subprocess.run([sys.executable, "-m", "clingo", "f.asp"], cwd=tmp_path, stdout=answer)
    result = json.loads(cli("decode", graph, "f.asp", "answer", "--json").stdout)
    assert (result["status"], result["value"]) == ("optimal", 10)
    assert "value 10" in cli("check", "clique", graph, "-", input=" ".join(map(str, result["solution"]))).stdout


def test_results_can_be_read_but_not_written_during_a_sweep(cli, tmp_path):
    (tmp_path / "spec.toml").write_text(f'problem = "clique"\ngraphs = ["{FANG.file(tmp_path).name}"]\n')
    results = ResultsFile(tmp_path / "r.jsonl", solutions=True)
    assert "another sweep is writing" in cli("sweep", "spec.toml", "-o", "r.jsonl", status=2).stderr
    results.append({"a": 1})
    assert (tmp_path / "r.jsonl").read_bytes() == b'{"a": 1}\n'
    results.close()


def test_labels_of_any_script_through_pipes(tmp_path):
    edges = "Åse 李\n李 Ωμ\nΩμ Åse\nΩμ x\n".encode()
    for command in ("solve", "solutions"):
        printed = subprocess.check_output([*GRAPHENC, command, "clique", "-"], input=edges, cwd=tmp_path)
        assert set(printed.decode().splitlines()[-1].split()) - {"solution"} == {"Åse", "李", "Ωμ"}


def test_a_reader_that_goes_away(tmp_path):
    words = ["solutions", "coloring", gnp(30, 0.1, 1).file(tmp_path), "-k", "9"]
    with subprocess.Popen([*GRAPHENC, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as command:
        command.stdout.readline()
        command.stdout.close()
        assert b"error" not in command.stderr.read().lower()
    assert command.returncode == 141


@pytest.mark.parametrize("proof_format", ["veripb3", "drat"])
def test_a_certificate_with_a_sat_solver_s_lemmas_replaces_another(cli, tmp_path, proof_format):
    cli("generate", "mycielski", "n=4", "-o", "m.col")
    (tmp_path / "proof").mkdir()
    cli("solve", "coloring", "m.col", "--solver", "cadical", "--proof", "proof", "--proof-format", proof_format)
    assert graphenc.verify(tmp_path / "m.col", tmp_path / "proof").value == 5
    assert sorted(path.name for path in tmp_path.iterdir()) == ["m.col", "proof"]


def test_kernels_are_compiled_side_by_side_and_found_again(tmp_path, monkeypatch):
    script = """
import numpy as np
from graphenc.kernels import compiling
from graphenc.preprocess.reduction import _undo
from graphenc.runs import warming

for kind in (np.int32, np.int64):
    chosen = np.zeros(2, bool)
    _undo(np.array([0, 1], kind), chosen)
    assert chosen.tolist() == [False, True]
print(len(list(warming.warm(compiling.variants, 2))), len(compiling.loaded()))
"""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.delenv("GRAPHENC_TEST_MACHINE", raising=False)
    compiled_and_loaded = [subprocess.check_output([sys.executable, "-c", script], text=True).split() for _ in "12"]
    assert compiled_and_loaded == [["2", "0"], ["0", "2"]]
    assert len(list(tmp_path.rglob("*.code"))) == 2
