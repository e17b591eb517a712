"""Sweeps on a real Dask scheduler, whose workers come and go."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import graphenc
from graphenc.errors import warnings_to
from graphenc.experiments import cluster
from tests.reference import FANG, IGNATIEV
from tests.runs.test_stopping import wait_for

distributed = pytest.importorskip("distributed")
pytestmark = [pytest.mark.portable, pytest.mark.not_under_wine("Dask waits for ever for Windows' coarse clock")]

ON_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "dashboard": False}
WORKER = """
import asyncio, sys, distributed

async def main():
    worker = await distributed.Worker(sys.argv[1], nthreads=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    await worker.finished()

asyncio.run(main())
"""
KILLING = """
import os, pathlib, signal

def rule(model, x, graph):
    fatal = pathlib.Path(os.environ["FATAL"])
    if len(graph.labels) == 7 and fatal.exists():
        os.kill(int(fatal.read_text()), signal.SIGTERM)
        os._exit(1)
"""


@pytest.fixture
def scheduler(tmp_path, monkeypatch):
    """Its address, and a function that starts a worker. It gives up on a run after one death."""
    monkeypatch.setenv("FATAL", str(tmp_path / "fatal"))
    monkeypatch.setattr(cluster, "_UNSAID", 0)
    monkeypatch.setattr(cluster, "_FETCHING", 5)
    script = f"""
import asyncio, distributed

async def main():
    scheduler = await distributed.Scheduler(port=0, allowed_failures=0, **{ON_LOOPBACK})
    print(scheduler.address, flush=True)
    await scheduler.finished()

asyncio.run(main())
"""
    processes = [subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True)]
    address = processes[0].stdout.readline().strip()

    def start_worker():
        processes.append(subprocess.Popen([sys.executable, "-c", WORKER, address]))
        return processes[-1]

    yield address, start_worker
    for process in processes:
        process.kill()
        process.communicate()


def test_workers_that_die_leave_no_row(scheduler, tmp_path):
    address, start_worker = scheduler
    (tmp_path / "killing.py").write_text(KILLING)
    graphs = [FANG.file(tmp_path, "a.col"), IGNATIEV.file(tmp_path, "b.col")]
    spec = {"problem": "clique", "graphs": graphs, "constraints": f"{tmp_path / 'killing.py'}:rule"}
    results = tmp_path / "r.jsonl"
    said = []

    def sweep():
        with warnings_to(said.append):
            return graphenc.sweep(spec, results, scheduler=address)

    pool = ThreadPoolExecutor(1)
    sweeping = pool.submit(sweep)
    pool.shutdown(wait=False)  # the sweep ends with the scheduler, if not before
    for deaths in range(8):
        wait_for(lambda deaths=deaths: sum("has no workers" in text for text in said) > deaths or sweeping.done())
        if not sweeping.done():
            (tmp_path / "fatal").write_text(str(start_worker().pid))
    assert "runs are not done, since each worker that took one died (" in str(sweeping.exception(60))
    assert any("so the sweep goes on" in text for text in said)

    (tmp_path / "fatal").unlink()
    start_worker()
    assert [(row["status"], row["value"]) for row in sweep()] == [("optimal", 10), ("optimal", 5)]
    assert len(results.read_text().splitlines()) == 2


def test_a_stored_fault_of_a_cluster_is_run_again(tmp_path):
    spec = {"problem": "clique", "graphs": [FANG.file(tmp_path)]}
    results = tmp_path / "r.jsonl"
    [row] = graphenc.sweep(spec, results)
    nothing = dict.fromkeys(["value", "lower_bound", "upper_bound", "solution"])
    fault = row | nothing | {"status": "error", "error": "each worker that took this run died"}
    results.write_text(json.dumps(fault) + "\n")
    assert [row["value"] for row in graphenc.sweep(spec, results)] == [10]
    assert [row["value"] for row in graphenc.sweep(spec, results)] == [10]
    assert len(results.read_text().splitlines()) == 2


def test_a_call_in_a_dask_worker_takes_one_thread(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    script = """
import distributed, graphenc
on_loopback = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
with distributed.Client(processes=False, n_workers=1, **on_loopback) as client:
    print(client.submit(lambda: graphenc.solve("clique", [(1, 2)]).options["threads"]).result())
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "1"
