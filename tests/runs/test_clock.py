"""Loading code is no part of a run's time."""

import json
import os

import pytest

import graphenc
from graphenc.backends.table import backends
from graphenc.runs.clock import Clock
from tests.reference import gnp

WATCH = """
import os, sys, time

class Watch:
    def find_spec(name, *_):
        pauses = sys.modules.get("graphenc.pauses")
        if hasattr(pauses, "listener") and pauses.listener.get().__qualname__ in ("Reporter.hear", "Shared.ask"):
            print(name, file=open(os.environ["ON_THE_CLOCK"], "a"), flush=True)
        if name == os.environ.get("SLOW"):
            time.sleep(2)

sys.meta_path.insert(0, Watch)
"""


@pytest.fixture
def watched(tmp_path):
    """An environment in which each process lists what it imports while a run's clock goes."""
    (tmp_path / "sitecustomize.py").write_text(WATCH)
    (tmp_path / "imported").touch()
    gnp(40, 0.5, 1).file(tmp_path)
    return os.environ | {"PYTHONPATH": str(tmp_path), "ON_THE_CLOCK": str(tmp_path / "imported")}


def test_pauses_that_overlap_count_once():
    clock = Clock(0)
    clock.pause("load", 1)
    clock.pause("compile", 3)
    clock.resume("load", 6)
    clock.resume("compile", 10)
    assert [clock.seconds(state, 15) for state in ("running", "load", "compile")] == [6, 2, 7]


@pytest.mark.parametrize("solver", ["cadical", *(name for name, backend in backends().items() if backend.optimizes)])
def test_nothing_is_imported_on_the_clock(cli, tmp_path, watched, solver):
    cli("solve", "clique", "graph.col", "--solver", solver, "--encoding", "ecc", "--weights", "mod200", env=watched)
    assert (tmp_path / "imported").read_text().split() == []


def test_nor_in_a_sweep_of_methods(cli, tmp_path, watched):
    methods = ["auto", "sbms", "satclq", "maxwclq", "cdcl-mwc"]
    (tmp_path / "s.toml").write_text(f'problem = "clique"\ngraphs = ["graph.col"]\nmethod = {methods}')
    cli("sweep", "s.toml", "-o", "r.jsonl", env=watched)
    assert (tmp_path / "imported").read_text().split() == []


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_a_slow_import_is_reported_apart(cli, watched, command):
    plural = "s" * (command == "compare")
    words = [f"--solver{plural}", "cpsat", f"--encoding{plural}", "pairwise", "--no-preprocess", "--time-limit", 1.9]
    printed = cli(
        command, "clique", "graph.col", *words, "--json", env=watched | {"SLOW": "graphenc.backends.cpsat.solving"}
    )
    [row] = json.loads(printed.stdout) if plural else [json.loads(printed.stdout)]
    assert row["status"] == "optimal"
    assert row["load_seconds"] >= 2


def test_rows_whose_time_includes_loading_are_pointed_out():
    rows = graphenc.compare("clique", gnp(9, 0.5, 1).graph(), encodings="pairwise,ecc", solvers="rc2")
    del rows[0]["load_seconds"]
    with pytest.warns(graphenc.InputWarning, match="times include starting up and loading"):
        graphenc.report(rows)
