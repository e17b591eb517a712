"""Running a sweep's tasks on this machine, each in its own supervised process, and the row that each gives."""

import contextlib
import functools
import importlib.metadata
import os
import platform
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from multiprocessing.connection import wait
from pathlib import Path

from graphenc.backends.table import find_backend
from graphenc.errors import InputError, OutputError, UsageError
from graphenc.experiments.contents import command_digest, unpacked_digest
from graphenc.experiments.results import FORMAT_VERSION
from graphenc.experiments.tasks import Task
from graphenc.files import drafts
from graphenc.formulas.sidecar import sidecar_of
from graphenc.problems.result import Result, as_data
from graphenc.reports.rows import Row
from graphenc.runs import process
from graphenc.runs.supervisor import TICK, Run
from graphenc.runs.worker import Writing
from graphenc.version import __version__


@functools.cache
def _machine() -> dict[str, str]:
    cpu = platform.processor() or platform.machine()
    with contextlib.suppress(OSError, IndexError):
        cpu = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return {"cpu": cpu, "system": f"{platform.system()} {platform.machine()}"}


@functools.cache
def _versions(solver: str | None) -> dict[str, str]:
    packages = ["numpy", "numba", *([find_backend(solver).package] if solver else ["python-sat", "ortools"])]
    return {"graphenc": __version__, "python": platform.python_version()} | {
        package: importlib.metadata.version(package) for package in packages
    }


def program_version(task: Task) -> dict[str, str]:
    """An outside solver has no version that can be asked for, so a hash of its program stands for one."""
    command = task.setup.options.solver_cmd
    return {"solver-cmd": command_digest(command)} if command else {}


def _stem(task: Task) -> str:
    """A name that tells a run's graph, encoding and k. The run's key keeps it unique."""
    options = task.setup.options
    graph = re.sub(r"(\.(gz|xz|bz2|zip))?$", "", os.path.basename(task.source.name), count=1)
    encoding = str(getattr(options.encoding, "__name__", options.encoding or options.method)).rpartition(":")[2]
    words = [graph[:80], task.setup.problem, encoding[:40], *([] if options.k is None else [f"k{options.k}"[:30]])]
    return re.sub(r"[^A-Za-z0-9.-]+", "_", "-".join([*words, task.key[:8]])).lstrip(".-")


def formula_path(task: Task, beside: str) -> str | None:
    if not (formula := task.setup.formula):
        return None
    ending = "" if formula["compress"] == "none" else "." + formula["compress"]
    return os.path.join(beside, formula["folder"], f"{_stem(task)}.{formula['to'].split('-')[0]}{ending}")


def _proof_folder(task: Task, beside: str) -> str | None:
    """In a sweep, `proof` names the folder that holds one for each run."""
    return task.setup.options.proof and os.path.join(beside, task.setup.options.proof, _stem(task))


def row_of(task: Task, result: Result) -> Row:
    graph, digest = task.source.graph, task.source.digest
    return {
        "format_version": FORMAT_VERSION,
        "graph": task.source.name,
        **as_data(result),
        "label": task.setup.label,
        "run": task.key,
        "instance": task.instance,
        "graph_digest": digest,
        "content_digest": unpacked_digest(graph, digest) if isinstance(graph, str) else digest,
        "versions": _versions(task.setup.options.solver) | program_version(task),
        **_machine(),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
    }


class _QuietRun(Run):
    compared = True

    def warn(self, text: str) -> None:
        """A warning goes into the row."""


def _start(task: Task, beside: str) -> Run:
    formula, path = task.setup.formula, formula_path(task, beside)
    writing = None if formula is None else Writing(path, formula.get("to"), formula.get("comments", True))
    proof = _proof_folder(task, beside)
    if path := path or proof:
        try:
            os.makedirs(os.path.dirname(path), exist_ok=True)
        except OSError as error:
            raise OutputError(f"{os.path.dirname(path)}: {error.strerror}") from None
    return _QuietRun(task.setup.problem, task.source.graph, task.options, writing=writing, proof=proof)


def remove_drafts(tasks: Iterable[Task], beside: str) -> None:
    """Those that killed runs have left in the folders of these tasks."""
    folders = set()
    for task in tasks:
        folders |= {(task.setup.formula or {}).get("folder"), task.setup.options.proof}
    for folder in folders - {None}:
        drafts.remove_abandoned(os.path.join(beside, str(folder)))


def _finish(task: Task, run: Run, beside: str) -> Row:
    row: Row = row_of(task, run.finish()) | {"warnings": run.warnings}
    if run.stopped or run.failure:
        remove_drafts([task], beside)
    if isinstance(run.failure, OutputError):
        raise run.failure  # a full disk is no result: the run must stay missing
    if isinstance(run.failure, UsageError | InputError):
        row["stopped"] = "refused"
    if row["certified"]:
        row["certificate"] |= {"folder": _proof_folder(task, "")}
    if task.setup.formula is not None and row["status"] == "unknown" and not row["stopped"]:
        path = formula_path(task, "")
        row |= {"status": "encoded"} | (
            {"file": path, "bytes": os.path.getsize(os.path.join(beside, path))} if path else {}
        )
        if path and not task.setup.formula.get("comments", True):
            row["header_file"] = sidecar_of(path)
    return row


def _expect_solvers(tasks: list[Task]) -> None:
    """They are imported before the first run starts. Later, that would keep this process from watching the others."""
    solvers = sorted({task.setup.options.solver for task in tasks if task.setup.options.solver})
    process.expect(["llvmlite.binding", *(module for name in solvers for module in find_backend(name).modules)])


def run_here(tasks: list[Task], jobs: int, beside: str, tick: Callable[[], None]) -> Iterator[tuple[Task, Row]]:
    """One thread watches all the runs, so each can be forked. Formulas are written below the folder `beside`."""
    _expect_solvers(tasks)
    waiting = iter(tasks)
    running: dict[Run, Task] = {}
    try:
        while True:
            while len(running) < jobs and (task := next(waiting, None)) is not None:
                running[_start(task, beside)] = task
            if not running:
                return
            wait([run.child.connection for run in running], TICK)
            for run in [run for run in running if run.step(0)]:
                task = running.pop(run)
                yield task, _finish(task, run, beside)
            tick()
    finally:
        for run in running:
            run.child.end()
        remove_drafts(running.values(), beside)
