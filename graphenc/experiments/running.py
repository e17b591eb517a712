"""Running a sweep's tasks on this machine, each in its own supervised process, and the row that each gives."""

import functools
import importlib.metadata
import os
import platform
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from typing import Any

from graphenc.backends.table import built_in, find_backend
from graphenc.errors import InputError, OutputError, UsageError
from graphenc.experiments.programs import program_version
from graphenc.experiments.results import FORMAT_VERSION
from graphenc.experiments.tasks import Task
from graphenc.files import drafts
from graphenc.files.contents import unpacked_digest
from graphenc.files.outputs import make_folder
from graphenc.files.paths import with_slashes
from graphenc.formulas.sidecar import sidecar_of
from graphenc.problems.result import Result, as_data
from graphenc.reports.rows import Row
from graphenc.runs import preloading
from graphenc.runs.supervisor import TICK, Run
from graphenc.system.machine import processor_name
from graphenc.system.workers import wait_for_any
from graphenc.version import __version__


@functools.cache
def _machine() -> dict[str, str]:
    return {"cpu": processor_name(), "system": f"{platform.system()} {platform.machine()}"}


@functools.cache
def _version(package: str) -> str | None:
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:  # a user's solver may name any
        return None


def _versions(solver: Any) -> dict[str, str]:
    packages = ["numpy", "numba", *([find_backend(solver).package] if solver else ["python-sat", "ortools"])]
    known = {package: version for package in packages if package and (version := _version(package))}
    return {"graphenc": __version__, "python": platform.python_version()} | known


def _stem(task: Task) -> str:
    """A name that tells a run's graph, encoding and k. The run's key keeps it unique."""
    options = task.options
    graph = re.sub(r"(\.(gz|xz|bz2|zip))?$", "", os.path.basename(task.source.name), count=1)
    encoding = str(getattr(options.encoding, "__name__", options.encoding or options.method)).rpartition(":")[2]
    words = [graph[:80], task.problem.name, encoding[:40], *([] if options.k is None else [f"k{options.k}"[:30]])]
    return re.sub(r"[^A-Za-z0-9.-]+", "_", "-".join([*words, task.key[:8]])).lstrip(".-")


def formula_path(task: Task, beside: str) -> str | None:
    if (output := task.output) is None:
        return None
    extension = str(output.to).split("-")[0]
    ending = "" if output.compress == "none" else "." + output.compress
    return with_slashes(os.path.join(beside, output.folder, f"{_stem(task)}.{extension}{ending}"))


def _proof_folder(task: Task, beside: str) -> str | None:
    """In a sweep, `proof` names the folder that holds one for each run."""
    return task.options.proof and with_slashes(os.path.join(beside, task.options.proof, _stem(task)))


def row_of(task: Task, result: Result) -> Row:
    graph = task.source.graph
    digest = task.source.digest
    return {
        "format_version": FORMAT_VERSION,
        "graph": task.source.name,
        **as_data(result),
        "label": task.configuration.label,
        "run": task.key,
        "instance": task.instance,
        "graph_digest": digest,
        "content_digest": unpacked_digest(graph, digest) if isinstance(graph, str) else digest,
        "versions": _versions(task.options.solver) | program_version(task),
        **_machine(),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
    }


def _start(task: Task, beside: str) -> Run:
    path = formula_path(task, beside)
    proof = _proof_folder(task, beside)
    if written := path or proof:
        make_folder(os.path.dirname(written))
    return Run(task.plan, task.source.graph, path=path, proof=proof, compared=True)


def remove_drafts(tasks: Iterable[Task], beside: str) -> None:
    """Those that killed runs have left in the folders of these tasks."""
    folders = set()
    for task in tasks:
        folders |= {task.output.folder if task.output else None, task.options.proof}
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
    if not task.configuration.plan.solves and row["status"] == "unknown" and not row["stopped"]:
        row["status"] = "encoded"
        if task.output and (path := formula_path(task, "")):
            row |= {"file": path, "bytes": os.path.getsize(os.path.join(beside, path))}
            if not task.output.comments:
                row["header_file"] = sidecar_of(path)
    return row


def _expect_solvers(tasks: list[Task]) -> None:
    """They are imported before the first run starts. Later, that would keep this process from watching the others."""
    names = sorted({task.options.solver for task in tasks if isinstance(task.options.solver, str)})
    modules = [module for backend in map(built_in, names) if backend for module in backend.modules]
    preloading.expect(["llvmlite.binding", *modules])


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
            wait_for_any([run.connection for run in running], TICK)
            for run in [run for run in running if run.step(0)]:
                task = running.pop(run)
                yield task, _finish(task, run, beside)
            tick()
    finally:
        for run in running:
            run.end()
        remove_drafts(running.values(), beside)
