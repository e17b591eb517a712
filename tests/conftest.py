import contextlib
import functools
import gc
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from hypothesis import settings

from graphenc.backends.licenses import NoLicense
from graphenc.kernels import compiling
from graphenc.system import native
from graphenc.system.cores import usable_cores
from tests.reference import FANG
from tests.reference import run as run_here

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

compiling.patience.set(0)  # so that tiny cases test the machine code. A command in a new process may interpret

QUICK = ("files/", "graphs/", "kernels/", "model/", "problems/", "readers/", "test_public.py", "test_stored_files.py")

collect_ignore = ["experiments/test_drafts.py", "runs/test_server.py"] if os.name == "nt" else []
"""They need POSIX even to be imported."""

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # in each new process, its idle threads would spin


def is_locked(file):
    try:
        native.lock(file)
    except BlockingIOError:
        return False
    return True


def build_once(variant, build=compiling.Variant.build):
    """With an empty cache, the test processes would all compile the same kernels at the same time."""
    with open(Path(tempfile.gettempdir(), f"graphenc-test-{native.user_id()}-{variant.name}.lock"), "ab") as lock:
        while not is_locked(lock):
            time.sleep(0.05)
        try:
            return variant.call if variant.is_stored() and variant.load() else build(variant)
        finally:
            with contextlib.suppress(OSError):
                os.remove(lock.name)


compiling.Variant.build = build_once


def pytest_addoption(parser):
    parser.addoption("--as-it-is", action="store_true", help="On Linux, tests/system does not take macOS's path.")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Many tests wait for a time limit or a signal, so there is room for more than one on a core."""
    return usable_cores() * 3 // 2


def pytest_collection_finish():
    """Or the collector would walk every test and library again and again, and make each fork copy them."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_itemcollected(item):
    if item.nodeid.removeprefix("tests/").startswith(QUICK):
        item.add_marker("quick")


@functools.cache
def license_refusal(solver):
    try:
        run_here("clique", FANG, solver=solver, preprocess=False)
    except NoLicense as refusal:
        return str(refusal)
    return None


def pytest_runtest_setup(item):
    if "WINEPREFIX" in os.environ and (mark := item.get_closest_marker("not_under_wine")):
        pytest.skip(*mark.args)
    solver = item.callspec.params.get("solver") if hasattr(item, "callspec") else None
    if solver in ("gurobi", "cplex") and (reason := license_refusal(solver)):
        pytest.skip(reason)


@pytest.fixture(scope="session", autouse=True)
def warm_knows_every_signature():
    yield
    met = {each.name for each in compiling.variants if each.kernel.function.__module__.startswith("graphenc.")}
    if len(met) > 30:  # a long session
        script = "from graphenc.cli.warm import every_variant; print(*(each.name for each in every_variant()))"
        assert met - set(subprocess.check_output([sys.executable, "-c", script], text=True).split()) == set()


@pytest.fixture
def cli(tmp_path):
    """Run the command in a temporary folder, and require this exit status."""

    def run(*arguments, status=0, **keywords):
        command = [sys.executable, "-m", "graphenc", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300, **keywords)
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def save(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return save
