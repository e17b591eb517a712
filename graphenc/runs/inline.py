"""A call from Python. A small graph is first tried in the calling process, which spares a loop its child processes.

The attempt is the worker's own code, within an allowance of work, and tells the run the same messages. If it does
not close the bounds, a child starts over. The search is repeatable, so the result does not depend on who found it.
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
from typing import Any, NamedTuple

import numpy as np

from graphenc import pauses
from graphenc.drivers.auto import allowance
from graphenc.errors import Error
from graphenc.files.paths import FilePath
from graphenc.graphs.graph import Graph
from graphenc.kernels import cache, compiling
from graphenc.options import Options
from graphenc.problems.result import Result, Standing
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph
from graphenc.readers.weighting import SCHEMES
from graphenc.runs import process, server, worker
from graphenc.runs.supervisor import TICK, Plan, Run, plan_of

_VERTICES, _EDGES = 1000, 20_000
"""Up to so many, each step that can't be cut into slices takes milliseconds."""
_WORK = 140_000_000
"""The opening of `auto`. A child costs about as much."""
_MEMORY = 256 * 2**20
"""An attempt can't pass a limit of this size, with the interpreter counted. A lower one needs a child to measure."""
_BYTES = 200_000
_PLAIN_START = re.compile(rb"(?!BZh|PK)[\t\n\r -~]*\Z")
"""A file of this size and start is read in milliseconds."""
_PLAIN = {str, int, float, bool, type(None)}

_loaded: set[str] = set()
"""The problems whose libraries and first kernels this process has."""
_loading = threading.Lock()


class _Outcome(NamedTuple):
    ended: bool = False
    failure: Error | None = None
    cpu_seconds: float = 0.0


class _Progress(NamedTuple):
    """What the attempt had reached. It stands until the child has caught up."""

    standings: int
    latest: tuple[Standing, np.ndarray | None]
    history: list[dict[str, Any]]
    statistics: dict[str, Any]


@functools.lru_cache(maxsize=64, typed=True)
def _known_plan(problem: str, cores: int, *values: Any) -> Plan:
    """A loop repeats its options, and settling them takes as long as solving a small graph. `cores` is in the key."""
    return plan_of(problem, Options(*values))


def _may_run_here(options: Options) -> bool:
    return options.method == "auto" and options.proof is None and cache.folder() is not None


def _is_small_file(job: worker.Job) -> bool:
    """Only reading tells how much a compressed file holds, and only a child can keep to a limit on memory."""
    source, options = job.source, job.options
    if isinstance(source, Graph) or not _may_run_here(options) or options.memory_limit or os.fspath(source) == "-":
        return False
    side_files = options.vertices is not None or not (isinstance(options.weights, str) and options.weights in SCHEMES)
    return not side_files and _fits(source)


def _fits(path: FilePath) -> bool:
    with contextlib.suppress(OSError, ValueError):
        if os.path.isfile(path) and os.path.getsize(path) <= _BYTES:
            with open(path, "rb") as file:
                return _PLAIN_START.match(file.read(4)) is not None
    return False


def _is_small(job: worker.Job) -> bool:
    graph, options = job.source, job.options
    small = isinstance(graph, Graph) and graph.order <= _VERTICES and graph.size <= _EDGES
    return small and _may_run_here(options) and (options.memory_limit or _MEMORY) >= _MEMORY


class _Reporter(worker.Reporter):
    def pause(self, kind: str, title: str) -> None:
        """Compiling takes seconds, and can't be ended safely. A child does it, and the next attempt finds it cached."""
        if kind == pauses.COMPILE:
            allowance.need_process()
        super().pause(kind, title)


def _attempt(job: worker.Job, tell: Callable[[worker.Message], None]) -> _Outcome:
    started, ended, failure = time.thread_time(), True, None
    try:
        allowance.within(_WORK, lambda: worker.work(job, _Reporter(job, tell)))
    except Error as error:
        failure = error
    except (allowance.Exceeded, MemoryError):
        ended = False
    return _Outcome(ended, failure, time.thread_time() - started)


class InlineRun(Run):
    """A Run that has a `child` only once it needs one."""

    _standings = 0
    _ahead: _Progress | None = None

    def _plan(self, given: Options, writing: worker.Writing | None) -> Plan:
        values = (self.problem, compiling.usable_cores(), *vars(given).values())
        if set(map(type, values)) - _PLAIN or given.encoding or given.solver_cmd:  # those may name a file that changes
            return super()._plan(given, writing)
        return _known_plan(*values)

    def _start(self, job: worker.Job) -> None:
        self._job, self._outcome, self._peak_before = job, _Outcome(), process.own_peak()

    @property
    def _supervised(self) -> bool:
        return hasattr(self, "child")

    def step(self, patience: float = TICK) -> bool:
        if self._supervised:
            return super().step(patience)
        if _is_small_file(self._job):
            try:
                graph = read_graph(self._job.source, **self._job.options.reading())
            except Error as error:
                self.failure, self._ended = error, True
                return True
            self._job, self.labels = replace(self._job, source=graph), find_problem(self.problem).labels_of(graph)
        if _is_small(self._job):
            if self.problem in _loaded:
                self._outcome = _attempt(self._job, self._take_in_time)
            else:
                self._attempt_aside()
            self._ended, self.failure = self._outcome.ended, self._outcome.failure
            if self.over:
                return True
            self._start_over()
        self._launch(server.ServedChild, self._job)
        return False

    def _take_in_time(self, message: worker.Message | None) -> None:
        if message is not None:
            self._take(message)
        if self._out_of_time():
            self.stop("time-limit")
            raise allowance.Exceeded

    def _attempt_aside(self) -> None:
        """The first attempt imports libraries, which a Ctrl-C would leave broken. So it has a thread of its own.

        If the run ends first, that thread finishes its bounded work unheard.
        """
        messages: queue.SimpleQueue[worker.Message] = queue.SimpleQueue()

        def load() -> None:
            outcome = _Outcome()
            with _loading, contextlib.suppress(Exception):  # the child meets it too, and reports it
                outcome = _attempt(self._job, messages.put)
            messages.put((time.monotonic(), "outcome", outcome))

        thread = threading.Thread(target=copy_context().run, args=[load], name="graphenc loading", daemon=False)
        try:
            thread.start()
        except RuntimeError:  # none is to be had
            return
        with contextlib.suppress(allowance.Exceeded):
            while thread.is_alive() or not messages.empty():
                try:
                    message = messages.get(timeout=TICK)
                except queue.Empty:
                    message = None
                self._take_in_time(message)
                if message is not None and message[1] == "outcome":
                    thread.join()

    def _on_outcome(self, outcome: _Outcome) -> None:
        self._outcome = outcome
        if self._standings > 1:  # the first one needs no kernel
            _loaded.add(self.problem)

    def _start_over(self) -> None:
        self._ahead = _Progress(self._standings, self.latest, self.history, self.statistics)
        self._standings, self.latest, self.history, self.statistics = 0, (Standing(), None), [], {}
        self.phases, self.phase, self._phase_started = {}, "start", 0.0

    @property
    def _behind(self) -> bool:
        return self._ahead is not None and self._standings < self._ahead.standings

    def _on_standing(self, standing: Standing, answer: np.ndarray | None) -> None:
        super()._on_standing(standing, answer)
        self._standings += 1

    def _on_warning(self, text: str, category: str) -> None:
        if not self._behind:  # else the attempt has given it
            super()._on_warning(text, category)

    def end(self) -> process.Usage:
        usage = super().end() if self._supervised else process.own_usage(self._peak_before)
        return usage._replace(cpu_seconds=usage.cpu_seconds + self._outcome.cpu_seconds)

    def finish(self) -> Result:
        if self._ahead is not None and self._behind:
            _, self.latest, self.history, self.statistics = self._ahead
        return super().finish()
