"""Kernels through plain Numba: when it is asked for, when the quick loader fails, and with an untested Numba."""

import json
import os
from pathlib import Path

import pytest

from tests.kernels.test_cache import SCRIPT, start
from tests.reference import gnp, optimum

CERTIFICATES = Path(__file__).parents[1] / "samples" / "certificate-1"
NO_QUICK_LOADER = """
import sys
sys.modules["graphenc.kernels.numba_internals"] = None
"""


@pytest.fixture
def plain(tmp_path):
    """An environment in which the quick loader would be seen to fail."""
    (tmp_path / "sitecustomize.py").write_text(NO_QUICK_LOADER)
    settings = {"GRAPHENC_KERNELS": "numba", "PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    return os.environ | settings | {"NUMBA_OPT": "0"}  # which compiles sooner


def test_a_solve_and_its_cache(cli, tmp_path, plain):
    case = gnp(30, 0.5, 1)
    case.file(tmp_path)
    first, second = (cli("solve", "clique", "graph.col", "--no-preprocess", "--json", env=plain) for _ in range(2))
    assert "compiling engines.cliques.search" in first.stderr and "warning" not in first.stderr and not second.stderr
    assert {json.loads(each.stdout)["value"] for each in (first, second)} == {optimum("clique", case)}
    assert list(tmp_path.rglob("*.nbc")) and not list(tmp_path.rglob("*.code"))


@pytest.mark.slow
def test_the_checker(cli, plain):
    done = cli("verify", CERTIFICATES / "graph.col", CERTIFICATES / "coloring", env=plain)
    assert "compiling proofs.checker" in done.stderr and done.stdout.startswith("verified optimal")


@pytest.mark.parametrize(
    ("sabotage", "reason"),
    [
        (NO_QUICK_LOADER, "the quick loader failed (ModuleNotFoundError"),
        ("import numba; numba.__version__ = '0.99.0'", "not been tested with Numba 0.99.0"),
        ("from graphenc.kernels import machine_code; machine_code.ENTRY = None", "the quick loader failed"),
    ],
    ids=["compiling", "version", "loading"],
)
def test_it_takes_over(tmp_path, sabotage, reason):
    if "ENTRY" in sabotage:
        assert start(tmp_path, 0).communicate()[0].startswith("compiled")
    printed, complaints = start(tmp_path, 0, script=sabotage + SCRIPT).communicate()
    assert printed.startswith("compiled") and reason in complaints and list(tmp_path.rglob("*.nbc"))


def test_a_misspelled_setting_is_refused(cli, tmp_path):
    gnp(30, 0.5, 1).file(tmp_path)
    done = cli("solve", "clique", "graph.col", status=2, env=os.environ | {"GRAPHENC_KERNELS": "nmba"})
    assert "GRAPHENC_KERNELS takes numba" in done.stderr
