"""Limits, signals and crashes. Each run here would go on for hours if it were not stopped."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import graphenc
from graphenc.drivers.methods.table import METHODS
from tests.reference import FANG, IGNATIEV, gnp

HARD = gnp(400, 0.9, 1)
WAYS = [
    {"solver": name} for name in ("cadical", "kissat", "lingeling", "rc2", "cpsat", "clingo", "cbc", "highs", "scip")
]
WAYS += [{"method": name} for name in METHODS] + [{"solver_cmd": "sh -c 'sleep 1000'", "solver_format": "cnf"}]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def gone(processes):
    def running(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return wait_for(lambda: not any(map(running, processes)))


def children():
    """All but a fork server, which stays for the next call."""
    alive = [child for child in psutil.Process().children() if child.status() != psutil.STATUS_ZOMBIE]
    servers = [child for child in alive if "graphenc.runs.server" in " ".join(child.cmdline())]
    workers = [worker for server in servers for worker in server.children()]
    return {*psutil.Process().children(), *workers} - set(servers)


@pytest.mark.parametrize("way", WAYS, ids=lambda way: next(iter(way.values())))
def test_a_time_limit_is_never_optimal(way):
    problem, graph, before = (
        "coloring" if way == {"method": "gc-cdcl"} else "clique",
        HARD.graph(),
        children(),
    )
    result = graphenc.solve(problem, graph, time_limit=1.2, **way)
    assert result.stopped == "time-limit" and result.status in ("feasible", "unknown")
    if result.solution is not None:
        assert result.lower_bound <= graphenc.check(problem, graph, result) == result.value <= result.upper_bound
    assert children() <= before


def test_a_wrapped_solver_and_the_caller_s_memory(tmp_path):
    heap = b"x" * 2**30
    command = f"timeout 600 sh -c 'echo $$ > {tmp_path}/pid; sleep 600'"
    limits = {"time_limit": 2, "memory_limit": "900M", "preprocess": False}
    assert (
        graphenc.solve("clique", FANG.graph(), solver_cmd=command, solver_format="cnf", **limits).stopped
        == "time-limit"
    )
    pid = int((tmp_path / "pid").read_text())
    assert heap and gone([process for process in psutil.process_iter() if process.pid == pid])


def test_limits_hold_while_reading(cli, tmp_path):
    os.mkfifo(tmp_path / "silent")
    result = json.loads(cli("solve", "clique", "silent", "--time-limit", 0.5, "--json").stdout)
    assert (result["status"], result["stopped"]) == ("unknown", "time-limit")


@pytest.mark.filterwarnings("ignore::graphenc.InputWarning")
@pytest.mark.parametrize("encoding", ["direct", "zykov"])  # one passes the limit, and one is known to beforehand
def test_a_memory_limit_keeps_the_best_so_far(encoding):
    graph = graphenc.generate("gnp", n=600, p=0.5)
    result = graphenc.solve("coloring", graph, encoding=encoding, solver="cpsat", memory_limit="700M")
    assert result.stopped == "memory-limit" and graphenc.check("coloring", graph, result) == result.value


@pytest.fixture
def solving(tmp_path):
    """Start the command, and return once CBC, its grandchild, is at work."""
    (tmp_path / "tmp").mkdir()
    command = [sys.executable, "-m", "graphenc", "solve", "clique", HARD.file(tmp_path), "--solver", "cbc", "--json"]
    environment = os.environ | {"TMPDIR": str(tmp_path / "tmp")}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=environment
    ) as process:
        family = psutil.Process(process.pid).children
        cbc = wait_for(lambda: [child for child in family(recursive=True) if child.name() == "cbc"])[0]
        members = family(recursive=True)
        yield process, cbc
        process.kill()
    assert gone(members) and wait_for(lambda: not list((tmp_path / "tmp").iterdir()))


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_reports_the_best_so_far(solving, number, status):
    solving[0].send_signal(number)
    result = json.loads(solving[0].communicate()[0])
    assert (solving[0].returncode, result["status"], result["stopped"]) == (status, "feasible", "interrupt")
    assert len(result["solution"]) == result["lower_bound"] < result["upper_bound"]


def test_kill_9_leaves_nothing(solving):
    solving[0].kill()
    assert gone([solving[1]])


@pytest.mark.parametrize("victim", ["solver", "worker"])
def test_a_crash_reports_the_best_so_far(solving, victim):
    (solving[1] if victim == "solver" else solving[1].parent()).send_signal(signal.SIGSEGV)
    printed, complaint = solving[0].communicate()
    assert (solving[0].returncode, json.loads(printed)["status"]) == (1, "error") and json.loads(printed)["solution"]
    assert "Traceback" not in complaint and complaint.splitlines()[-1].startswith("graphenc: error")


def test_the_interpreter_survives_a_keyboard_interrupt():
    def interrupt(*_):
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt)
    signal.alarm(2)
    with pytest.raises(KeyboardInterrupt) as caught:
        graphenc.solve("clique", HARD.graph())
    signal.signal(signal.SIGALRM, before)
    assert caught.value.result.stopped == "interrupt" and graphenc.solve("clique", FANG.graph()).value == 10


def test_calls_from_threads_with_any_labels_and_a_local_function():
    def pairs(graph):
        model = graphenc.Model()
        x = model.variables("x", graph.order)
        model.at_most_one(x[graph.edges])
        model.maximize(x)
        return graphenc.Encoded(model, lambda values: values[x])

    lock, pair = threading.Lock(), (1, 2)  # a lock can't be pickled
    edges = [(lock, pair), (pair, "a"), ("a", lock), ("a", 4)]
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda _: graphenc.solve("clique", edges, encoding=pairs, preprocess=False), range(3)))
    assert [set(result.solution) for result in results] == [{lock, pair, "a"}] * 3


@pytest.mark.parametrize("home", ["cold", "unwritable"])
def test_several_first_runs_at_once(tmp_path, home):
    (tmp_path / "unwritable").write_text("a file, so that not even root can make a folder below it")
    environment = {key: value for key, value in os.environ.items() if "CACHE" not in key}
    environment |= {"HOME": str(tmp_path / home), "TMPDIR": str(tmp_path)}
    command = [
        sys.executable,
        "-m",
        "graphenc",
        "solve",
        "coloring",
        IGNATIEV.file(tmp_path),
        "--json",
        "--time-limit",
        "30",
    ]
    command[1:3] = ["-c", "import graphenc.kernels.compiling as c, graphenc.cli.main as m; c.patience.set(0); m.main()"]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) for _ in range(2)]
    results = [json.loads(run.communicate()[0]) for run in runs]
    assert [result["value"] for result in results] == [5, 5] and results[0]["compile_seconds"] > 0
    assert json.loads(subprocess.check_output(command, env=environment))["compile_seconds"] == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_or_closed_pipe(cli, tmp_path):
    import resource

    HARD.file(tmp_path)
    (tmp_path / "f.wcnf").write_text("good")
    small = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))}
    assert cli("encode", "clique", "graph.col", "-o", "f.wcnf", status=2, **small).stderr.count("\n") == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["f.wcnf", "graph.col"]
    assert (tmp_path / "f.wcnf").read_text() == "good"
    kept = cli("solve", "clique", FANG.file(tmp_path, "small.col"), "-o", "/dev/full", status=2)
    assert "optimal" in kept.stdout and "No space left" in kept.stderr
    for ending, complaint in (
        ("| head -1", ""),
        ("> /dev/full", "graphenc: error: standard output: No space left on device\n"),
    ):
        script = f'"$0" -m graphenc encode independent-set graph.col {ending}'
        assert (
            subprocess.run(["sh", "-c", script, sys.executable], cwd=tmp_path, capture_output=True, text=True).stderr
            == complaint
        )


def test_a_file_name_can_not_change_the_solver_s_command(cli, tmp_path):
    name = "$(touch x) `touch y`; {input} \x1b[2J.col"
    command = f"{sys.executable} -m pysat.examples.rc2 -vv"
    done = cli("solve", "clique", FANG.file(tmp_path, name), "--solver-cmd", command, "--no-preprocess")
    assert "optimal" in done.stdout and [path.name for path in tmp_path.iterdir()] == [name]


def test_labels_can_not_steer_the_terminal(cli):
    done = cli("solve", "clique", "-", input='source,target\n"a\x1b[2J","[bold]b\nc"\n')
    assert "\x1b" not in done.stdout and r'"[bold]b\nc"' in done.stdout
