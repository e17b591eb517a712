"""The journal of a worker, which turns all that a search notes into messages."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any
from warnings import WarningMessage

from graphenc import pauses
from graphenc.problems.bounds import Journal
from graphenc.problems.problem import Number, Problem
from graphenc.problems.result import CheckedBounds
from graphenc.runs import messages
from graphenc.runs.calls import COUNTS
from graphenc.runs.clock import Clock
from graphenc.runs.messages import Job, Message, Timed


class Reporter(Journal):
    """`tell` takes each message. `listen` waits for STOP, which only a run with a solver needs."""

    def __init__(self, job: Job, tell: Callable[[Timed], None], listen: Callable[[], object] | None = None) -> None:
        super().__init__()
        self.job = job
        self.scratch = job.scratch
        self._tell = tell
        self._wait_for_stop = listen
        self._lock = threading.Lock()
        self._clock = Clock(time.perf_counter() - job.spent)
        self.problem: Problem | None = None
        self.overheard: list[WarningMessage] = []  # through Python's own warnings
        self._cost: int | None = None
        self._colors: int | None = None
        self._call: dict[str, Any] | None = None
        self._call_started = 0.0
        self._stop: Callable[[], object] | None = None
        self._stop_lock = threading.Lock()  # so that no solver is asked to stop while it is freed
        self._listener: threading.Thread | None = None

    def send(self, message: Message) -> None:
        with self._lock:
            self._tell((time.perf_counter(), message))

    def warn(self, text: str) -> None:
        self.send(messages.Warned(text))

    def pass_on_overheard(self) -> None:
        while self.overheard:
            self.warn(str(self.overheard.pop(0).message))

    def phase(self, name: str) -> None:
        self.pass_on_overheard()
        self.send(messages.Phase(name))

    def note(self, **figures: Any) -> None:
        if "initial_bounds" in figures and self.problem is not None:  # given as costs
            values = [self.problem.value(cost) for cost in figures["initial_bounds"]]
            figures["initial_bounds"] = values[::-1] if self.problem.maximizes else values
        if "formula" in figures:
            figures.setdefault("formula_k", self._asked() if self._colors is None else self._colors)
        super().note(**figures)
        self.send(messages.Figures(figures))

    def count(self, **increments: int) -> None:
        super().count(**increments)
        if self._call is not None:
            self._call |= {name: int(increments[name]) for name in COUNTS if name in increments}

    def doubt(self, text: str | None, prover: str | None = None) -> None:
        self.send(messages.Doubt(text, prover))

    def encoding_with(self, colors: int) -> None:
        self._colors = colors

    def asking(self, cost: int | None) -> None:
        self._cost = cost

    def _asked(self) -> Number | None:
        return None if self._cost is None or self.problem is None else self.problem.value(self._cost)

    def called(self) -> None:
        self._call = {"bound": self._asked(), "answer": "unknown", "seconds": None}
        self._call_started = time.perf_counter()
        self.send(messages.Called(self._call, self._call_started))

    def returned(self) -> None:
        if self._call is not None and self._call["seconds"] is None:
            self._call["seconds"] = round(time.perf_counter() - self._call_started, 6)

    def answered(self, answer: str) -> None:
        if self._call is not None:
            self.returned()
            call = self._call
            self._call = None
            self.send(messages.Answered(call | {"answer": answer}, pauses.seconds_of_children()))

    @contextlib.contextmanager
    def stoppable(self, stop: Callable[[], object] | None = None) -> Iterator[None]:
        if self._listener is None:  # not before it is needed: `auto` forks, which a thread would make unsafe
            self._listener = threading.Thread(target=self._listen, daemon=True)
            self._listener.start()
        self._stop = stop
        self.send(messages.Stoppable())
        try:
            yield
        finally:
            with self._stop_lock:
                self._stop = None

    def _listen(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            assert self._wait_for_stop is not None
            self._wait_for_stop()
            self.stopping = True
            while True:  # a solver that has not quite started may miss a request
                with self._stop_lock:
                    if self._stop is not None:
                        self._stop()
                time.sleep(0.05)

    def hear(self, event: pauses.Paused | pauses.Resumed) -> None:
        self._clock.hear(event, time.perf_counter())
        self.send(event)

    def seconds_left(self) -> float | None:
        limit = self.job.options.time_limit
        return None if limit is None else limit - self._clock.seconds()


class ReportedBounds(CheckedBounds):
    def __init__(self, problem: Problem, k: Any, reporter: Reporter) -> None:
        super().__init__(problem, k, reporter)
        self._reporter = reporter
        self._improved(solution=False)

    def _improved(self, solution: bool) -> None:
        self._reporter.send(messages.Improved(self.standing(), self.answer if solution else None))
