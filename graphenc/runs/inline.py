"""A call from Python. A small graph is first tried in the calling process, which spares a loop its child processes.

The attempt is the worker's own code, within an allowance of work, and tells the run the same messages. If it does
not close the bounds, a worker starts over. The search is repeatable, so the result does not depend on who found it.
"""

import contextlib
import functools
import os
import queue
import re
import threading
import time
from collections.abc import Callable
from contextvars import copy_context
from dataclasses import replace
from typing import Any

from graphenc import pauses
from graphenc.deferring import imported
from graphenc.drivers.auto import allowance
from graphenc.drivers.plan import Plan, plan_to_solve
from graphenc.errors import Error
from graphenc.files.paths import FilePath
from graphenc.graphs.graph import Graph
from graphenc.kernels import cache
from graphenc.options import Options
from graphenc.problems.problem import Problem
from graphenc.problems.result import Result
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph
from graphenc.readers.weighting import is_file
from graphenc.runs import messages, worker
from graphenc.runs.messages import Job, Timed
from graphenc.runs.reporter import Reporter
from graphenc.runs.supervisor import TICK, Run
from graphenc.runs.transcript import Transcript
from graphenc.system import memory, native
from graphenc.system.cores import own_cores
from graphenc.system.usage import Usage
from graphenc.system.workers import own_usage

_VERTICES, _EDGES = 1000, 20_000
"""Up to so many, each step that can't be cut into slices takes milliseconds."""
_WORK = 140_000_000
"""The first try of `auto`. A worker costs about as much."""
_MEMORY = 256 * 2**20
"""An attempt can't pass a limit of this size, with the interpreter counted. A lower one needs a worker to measure."""
_BYTES = 200_000
_PLAIN_START = re.compile(rb"(?!BZh|PK)[\t\n\r -~]*\Z")
"""A file of this size and start is read in milliseconds."""
_PLAIN = {str, int, float, bool, type(None)}

_loaded: set[type[Problem]] = set()
"""The problems whose libraries and first kernels this process has."""
_loading = threading.Lock()


@functools.lru_cache(maxsize=64, typed=True)
def _known_plan(problem: str, cores: int, *values: Any) -> Plan:
    return plan_to_solve(find_problem(problem), Options(*values))


def plan_for(problem: str, given: Options) -> Plan:
    """A loop repeats its options, and planning takes as long as solving a small graph. So plans are kept."""
    values = (problem, own_cores(), *vars(given).values())
    own_solver = given.solver and not imported("backends.table").built_in(given.solver)
    may_change = given.encoding or given.solver_cmd or own_solver  # as a file does
    if may_change or set(map(type, values)) - _PLAIN:
        return plan_to_solve(find_problem(problem), given)
    return _known_plan(*values)


def _may_run_here(options: Options) -> bool:
    """A user's function may take any time, and only a worker's CPU time is the run's alone."""
    need_a_worker = (options.proof, options.constraints, options.cpu_limit)
    plain = options.method == "auto" and all(option is None for option in need_a_worker)
    return plain and cache.folder() is not None and memory.has_room_for_libraries()


def _is_small_file(job: Job) -> bool:
    """Only reading tells how much a compressed file holds, and only a worker can keep to a limit on memory."""
    source, options = job.source, job.options
    if isinstance(source, Graph) or not _may_run_here(options) or options.memory_limit or os.fspath(source) == "-":
        return False
    return options.vertices is None and not is_file(options.weights) and _fits(source)


def _fits(path: FilePath) -> bool:
    with contextlib.suppress(OSError, ValueError):
        if os.path.isfile(path) and os.path.getsize(path) <= _BYTES:
            with open(path, "rb") as file:
                return _PLAIN_START.match(file.read(4)) is not None
    return False


def _is_small(job: Job) -> bool:
    graph = job.source
    if not isinstance(graph, Graph) or graph.order > _VERTICES or graph.size > _EDGES:
        return False
    degrees = job.problem.degrees_of(graph)
    small = len(degrees) <= _VERTICES and degrees.sum() <= 2 * _EDGES
    return small and _may_run_here(job.options) and (job.options.memory_limit or _MEMORY) >= _MEMORY


class _Reporter(Reporter):
    def hear(self, event: pauses.Paused | pauses.Resumed) -> None:
        """Compiling takes seconds, and can't be ended safely. A worker does it, and the next attempt finds it done."""
        if event.kind == pauses.COMPILE:
            allowance.need_process()
        super().hear(event)


class InlineRun(Run):
    """A Run that has a `process` only once it needs one."""

    def _start(self, job: Job) -> None:
        self._job = job
        self._attempt: Transcript | None = None  # if it fell short. It stands until the worker has caught up
        self._cpu_seconds = 0.0  # of the attempt
        self._peak_before = native.own_peak()

    def step(self, patience: float = TICK) -> bool:
        if self.process is not None:
            return super().step(patience)
        if _is_small_file(self._job):
            try:
                graph = read_graph(self._job.source, **self._job.options.reading())
            except Error as error:
                self._take((time.perf_counter(), messages.Ended(error)))
                return True
            self._job = replace(self._job, source=graph)
            self.labels = self._job.problem.labels_of(graph)
        if _is_small(self._job):
            if self._job.problem in _loaded:
                self._try(self._take_in_time)
            else:
                self._try_aside()
            if self.over:
                return True
            self._attempt = self.transcript
            self.transcript = Transcript()
        self._launch(self._job)
        return False

    def _try(self, tell: Callable[[Timed], None]) -> None:
        """It tells Ended, unless it falls short."""
        started = time.thread_time()
        try:
            allowance.within(_WORK, lambda: worker.work(self._job, _Reporter(self._job, tell)))
        except Error as error:
            tell((time.perf_counter(), messages.Ended(error)))
        except (allowance.Exceeded, MemoryError):
            pass
        else:
            tell((time.perf_counter(), messages.Ended()))
        self._cpu_seconds = time.thread_time() - started

    def _take_in_time(self, timed: Timed | None) -> None:
        if timed is not None:
            self._take(timed)
        if not self._ended and self._out_of_time():
            self.stop("time-limit")
        if self.stopped and not self._ended:
            raise allowance.Exceeded

    def _try_aside(self) -> None:
        """The first attempt imports libraries, which a Ctrl-C would leave broken. So it has a thread of its own.

        If the run ends first, that thread finishes its bounded work unheard.
        """
        told: queue.SimpleQueue[Timed | None] = queue.SimpleQueue()

        def load() -> None:
            with _loading, contextlib.suppress(Exception):  # the worker meets it too, and reports it
                self._try(told.put)
            told.put(None)

        thread = threading.Thread(target=copy_context().run, args=[load], name="graphenc loading", daemon=False)
        try:
            thread.start()
        except RuntimeError:  # none is to be had
            return
        with contextlib.suppress(allowance.Exceeded):
            while thread.is_alive() or not told.empty():
                try:
                    if (timed := told.get(timeout=TICK)) is None:
                        thread.join()
                except queue.Empty:
                    timed = None
                self._take_in_time(timed)
            if self.transcript.improvements > 1:  # the first one needs no kernel
                _loaded.add(self._job.problem)

    def end(self) -> Usage:
        usage = own_usage(self._peak_before) if self.process is None else super().end()
        return usage._replace(cpu_seconds=usage.cpu_seconds + self._cpu_seconds)

    def finish(self) -> Result:
        if self._attempt is not None and self.transcript.improvements < self._attempt.improvements:
            self.transcript = self._attempt
        return super().finish()
