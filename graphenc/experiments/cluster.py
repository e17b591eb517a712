"""Running a sweep's tasks on a Dask cluster. A task carries its files, so workers need no shared file system."""

import contextlib
import os
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from graphenc.drivers.plan import FILE_OPTIONS
from graphenc.errors import SolverError, UsageError
from graphenc.experiments.running import row_of, run_here
from graphenc.experiments.tasks import Task
from graphenc.problems.result import Result
from graphenc.reports.rows import Row


def _files(task: Task) -> dict[str, tuple[str, bytes]]:
    paths = {name: content.path for name, content in task.configuration.plan.contents.items()}
    if isinstance(task.source.graph, str):
        paths["graph"] = task.source.graph
    return {role: (os.path.basename(path), Path(path).read_bytes()) for role, path in paths.items() if path}


def run_remotely(task: Task, files: dict[str, tuple[str, bytes]]) -> Row:
    """Runs on a worker."""
    with tempfile.TemporaryDirectory(prefix="graphenc-") as folder:
        source = task.source
        copies = {}
        for role, (name, content) in files.items():
            path = Path(folder, role, name)
            path.parent.mkdir()
            path.write_bytes(content)
            if role == "graph":
                source = source._replace(graph=str(path))
            elif role in FILE_OPTIONS:
                copies[role] = str(path)
            else:
                copies[role] = f"{path}:{getattr(task.options, role).rpartition(':')[2]}"
        configuration = task.configuration._replace(plan=task.configuration.plan.having(**copies))
        [(_, row)] = run_here([Task(source, configuration, task.seed)], 1, folder, lambda: None)
    return row  # its options name the copies, until the sweep puts in its own


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise UsageError("--scheduler needs Dask: install graphenc with its extra [cluster]") from None
    try:
        return distributed.Client(address, timeout=20)
    except (OSError, ValueError) as error:
        raise UsageError(f"can't reach the scheduler at {address}: {error}") from None


def run_on_cluster(tasks: Iterable[Task], address: str, tick: Callable[[], None]) -> Iterator[tuple[Task, Row]]:
    """If a worker dies, the scheduler gives its task to another. Only this process writes results."""
    waiting = iter(tasks)
    running: dict[Any, Task] = {}
    with _connect(address) as client:
        import distributed

        while True:
            try:
                window = 2 * sum(client.nthreads().values()) + 2  # enough to keep the workers busy, and no more
            except (OSError, RuntimeError, AttributeError):
                raise SolverError(f"lost the scheduler at {address}; run the sweep again to resume") from None
            while len(running) < window and (task := next(waiting, None)) is not None:
                with warnings.catch_warnings(action="ignore"):  # Dask advises against large arguments
                    running[client.submit(run_remotely, task, _files(task), pure=False)] = task
            if not running:
                return
            with contextlib.suppress(TimeoutError, distributed.CancelledError):
                distributed.wait(list(running), timeout=0.5, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                task = running.pop(future)
                applied = task.plan.applied
                try:
                    row = future.result() | {"options": applied}
                except distributed.KilledWorker:
                    cause = "each worker that took this run died"
                    row = row_of(task, Result(task.problem.name, "error", error=cause, options=applied))
                except Exception as error:
                    raise SolverError(f"the cluster failed: {error!r}; run the sweep again to resume") from None
                yield task, row
            tick()
