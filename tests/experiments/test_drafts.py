"""A sweep that is stopped while it writes a formula leaves no draft, and takes none that is in use."""

import json
import os
import signal
import subprocess
import sys

import psutil
import pytest

import graphenc
from graphenc.files.drafts import draft_for
from tests.reference import FANG
from tests.runs.test_stopping import gone, wait_for

SPEC = """problem = "clique"
graphs = ["graph.col"]
[[formulas]]
encoding = "pairwise"
folder = "formulas"
comments = false
"""
STUCK = """
import time
from graphenc.formulas.compiled import Compiled

def text(*_):
    yield b"half"
    time.sleep(600)

Compiled._text = text
from graphenc.cli.main import main
main()
"""


def drafts(folder):
    return sorted(folder.glob("formulas/.graphenc-*"))


def stuck_sweep(folder, more=""):
    FANG.file(folder)
    (folder / "s.toml").write_text(SPEC + more)
    return subprocess.Popen([sys.executable, "-c", STUCK, "sweep", "s.toml", "-o", "r.jsonl"], cwd=folder)


def test_at_a_time_limit(tmp_path):
    assert stuck_sweep(tmp_path, "time-limit = 2").wait(120) == 0
    row = json.loads((tmp_path / "r.jsonl").read_text().splitlines()[-1])
    assert row["stopped"] == "time-limit"
    assert "write" in row["phases"]
    assert drafts(tmp_path) == []


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_at_a_signal(cli, tmp_path, number):
    sweep = stuck_sweep(tmp_path)
    wait_for(lambda: len(drafts(tmp_path)) == 2)
    members = psutil.Process(sweep.pid).children()
    sweep.send_signal(number)
    assert sweep.wait(60) and gone(members)
    assert number == signal.SIGKILL or drafts(tmp_path) == []
    cli("sweep", "s.toml", "-o", "r.jsonl")
    assert drafts(tmp_path) == []
    assert len(list(tmp_path.glob("formulas/*.wcnf.xz"))) == 1


def test_a_finished_sweep_removes_only_abandoned_drafts(tmp_path):
    FANG.file(tmp_path)
    (tmp_path / "s.toml").write_text(SPEC)
    graphenc.sweep(tmp_path / "s.toml", tmp_path / "r.jsonl")
    ours = draft_for(tmp_path / "formulas" / "a.cnf")
    names = ["00000000-1-0123456789ab", "00000000-2-0123456789ab", "0123456789ab"]
    recent, old, unnamed = (tmp_path / "formulas" / f".graphenc-{name}.part" for name in names)
    for draft in (ours, recent, old, unnamed):
        draft.touch()
    os.utime(old, (0, 0))
    graphenc.sweep(tmp_path / "s.toml", tmp_path / "r.jsonl")
    assert drafts(tmp_path) == sorted([ours, recent])
