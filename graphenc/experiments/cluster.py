"""Running a sweep's tasks on a Dask cluster. A task carries its files, so workers need no shared file system."""

import contextlib
import os
import tempfile
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from pathlib import Path
from typing import Any

from graphenc.drivers.plan import FILE_OPTIONS
from graphenc.errors import SolverError, UsageError, warn
from graphenc.experiments.running import run_here
from graphenc.experiments.tasks import Task
from graphenc.reports.rows import Row
from graphenc.reports.selection import listing

_ROUNDS = 2
"""In each, the scheduler gives a run to one worker after another, until four have died (its `allowed-failures`)."""
_TO_DIE = 2.0
"""Seconds. The end of a job reaches its processes one by one, and the solver's may come before the worker's."""
_UNSAID = 5.0  # seconds without any worker
_FETCHING = 60.0  # seconds for a row to arrive. If its worker has died since, that would wait for the next one
_LOOK = 0.5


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
    if row["status"] == "error" or row["stopped"] == "solver":
        time.sleep(_TO_DIE)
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


def is_fault_of_a_cluster(row: Row) -> bool:
    """Such a row is no result. Only earlier versions stored one."""
    return row.get("error") == "each worker that took this run died"


class _Workers:
    """Counts a cluster's threads, and says when there are none, and when they are back."""

    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._last_seen = time.perf_counter()
        self._missed = False

    def threads(self, runs_left: int) -> int:
        try:
            threads = sum(self._client.nthreads().values())
        except (OSError, RuntimeError, AttributeError):
            raise SolverError(f"lost the scheduler at {self._address}; run the sweep again to resume") from None
        seconds = time.perf_counter() - self._last_seen
        if threads:
            if self._missed:
                warn(f"the cluster has workers after {seconds:.0f} s without any, so the sweep goes on")
            self._missed = False
            self._last_seen += seconds
        elif seconds > _UNSAID and not self._missed:
            self._missed = True
            warn(f"the cluster at {self._address} has no workers: waiting for one, with {runs_left} runs to do")
        return threads


def run_on_cluster(tasks: Iterable[Task], address: str, tick: Callable[[], None]) -> Iterator[tuple[Task, Row]]:
    """Only this process writes results. A run whose workers all die has none, so the next sweep does it again."""
    left = list(tasks)
    with _connect(address) as client:
        workers = _Workers(client, address)
        for _ in range(_ROUNDS):
            left = yield from _round(left, client, workers, tick)
    if left:
        graphs = listing(dict.fromkeys(task.source.name for task in left), 5)
        raise SolverError(
            f"{len(left)} runs are not done, since each worker that took one died ({graphs}). "
            "Give the jobs more time or memory, and run the sweep again to resume"
        )


def _round(
    tasks: list[Task], client: Any, workers: _Workers, tick: Callable[[], None]
) -> Generator[tuple[Task, Row], None, list[Task]]:
    """Returns the tasks that the scheduler gave up on."""
    import distributed

    waiting = deque(tasks)
    running: dict[Any, Task] = {}
    lost: list[Task] = []
    while waiting or running:
        window = 2 * workers.threads(len(waiting) + len(running) + len(lost)) + 2  # enough to keep them busy
        while waiting and len(running) < window:
            task = waiting.popleft()
            with warnings.catch_warnings(action="ignore"):  # Dask advises against large arguments
                running[client.submit(run_remotely, task, _files(task), pure=False)] = task
        with contextlib.suppress(TimeoutError, distributed.CancelledError):
            distributed.wait(list(running), timeout=_LOOK, return_when="FIRST_COMPLETED")
        for future in [future for future in running if future.done()]:
            task = running.pop(future)
            try:
                row = future.result(_FETCHING)
            except (distributed.KilledWorker, TimeoutError):
                lost.append(task)
            except Exception as error:
                raise SolverError(f"the cluster failed: {error!r}; run the sweep again to resume") from None
            else:
                yield task, row | {"options": task.plan.applied}
            future.release()  # or the scheduler would compute it again if its worker dies
        tick()
    return lost
