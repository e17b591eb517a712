"""The parent's side of a run. It holds the best solution and bounds, so a limit, a signal or a crash loses nothing."""

import contextlib
import os
import time
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from graphenc import pauses
from graphenc.drivers import effects
from graphenc.drivers.plan import settled
from graphenc.errors import Error, InputWarning, OutputError, SolverError, warn
from graphenc.files import drafts
from graphenc.options import Options
from graphenc.problems.fixing import fixed_vertices_of
from graphenc.problems.result import Result, Standing, labeled, with_vertices
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph, unread_options
from graphenc.runs import process
from graphenc.runs.calls import Calls
from graphenc.runs.clock import OVER, Clock
from graphenc.runs.worker import Job, Loaded, Message, Writing

TICK = 0.05
"""Seconds between looks at the limits."""

_GRACE = {"time-limit": 0.3, "interrupt": 1.2}
"""The most seconds that a solver gets to hand over what it has."""

_CONFIRMING = 15  # seconds, and the run's own again: building and loading a formula can't be cut short from within
_SECONDS_A_VERTEX = 0.6e-6  # to label and print it
_HISTORY = 400  # past twice this many points, every second one is dropped


def _reserve_for(answer: np.ndarray) -> float:
    """How long before the limit to stop, so that a solution of millions of vertices is printed in time."""
    listed = np.count_nonzero(answer) * (_SECONDS_A_VERTEX if answer.dtype == bool else 2 * _SECONDS_A_VERTEX)
    return max(0.0, listed - 0.3)


def _portable(labels: Sequence[Hashable]) -> Sequence[Hashable]:
    """For the child's messages. A label may be any object, so unless it is plain, only its text goes there."""
    plain = {int, float, str}
    if isinstance(labels, range) or plain.issuperset(map(type, labels)):
        return labels
    return [label if type(label) in plain else str(label) for label in labels]


class Plan(NamedTuple):
    """All that follows from the options alone."""

    options: Options  # settled
    applied: dict[str, Any]
    complaints: list[str]


def plan_of(problem: str, given: Options, writing: Writing | None = None) -> Plan:
    options = given if writing else settled(problem, given)
    return Plan(options, effects.applied(problem, options), effects.complaints(given, effects.idle(problem, options)))


class Run:
    """One supervised solve. Call `step` until it returns True, or stop early; then call `finish`."""

    compared = False  # its time will be set beside others', so it interprets no kernel

    def __init__(
        self,
        problem: str,
        source: Any,
        options: Options,
        started: float | None = None,
        writing: Writing | None = None,
        proof: str | None = None,
    ) -> None:
        """A certificate goes to the folder `proof`, or else to the option's."""
        self.started = time.monotonic() if started is None else started
        self.clock = Clock(self.started)
        self.clock.pause(pauses.LOAD, self.started)  # settling the options imports the encodings, and maybe a solver
        self.problem = problem
        self.options, self._applied, complaints = self._plan(options, writing)
        self.labels: Sequence[Hashable] = ()
        self.certificate: dict[str, Any] | None = None
        self._proof, self._draft = proof or self.options.proof, None
        if self._proof:
            from graphenc.proofs import folders

            folders.check_place(self._proof)
            self._draft = str(drafts.draft_for(self._proof))
        self.clock.resume(pauses.LOAD, time.monotonic())
        sent, fixed = self.options, None
        if not isinstance(source, str | os.PathLike):
            graph = read_graph(source, **options.reading())
            self.labels = find_problem(problem).labels_of(graph)
            source = replace(graph, labels=_portable(graph.labels))
            fixed = fixed_vertices_of(find_problem(problem), graph, options)
            # These are applied by now, and may hold labels that can't be sent.
            sent = replace(sent, weights=Options.weights, vertices=None, include=None, exclude=None, precolor=None)
        self.latest: tuple[Standing, np.ndarray | None] = (Standing(), None)
        self.statistics: dict[str, Any] = {}
        self.history: list[dict[str, Any]] = []
        self.phases: dict[str, float] = {}
        self.warnings: list[str] = []
        self.phase, self._phase_started = "start", 0.0
        self.failure: Error | None = None
        self.stopped: str | None = None
        self._calls = Calls()
        self._doubt: tuple[str | None, str | None] = (None, None)
        self._stoppable = self._receiving = False
        self._patient_until = 0.0
        self._reserve = 0.0
        self._heard = self.started  # the moment of the latest message
        self._paused_cpu_seconds = 0.0
        self._peak, self._measured, self._ended, self._crashed = 0, 0.0, False, False
        for text in complaints:
            self._on_warning(text, InputWarning.__name__)
        self._start(Job(problem, source, sent, writing, fixed, self._draft, compared=self.compared))

    def _plan(self, given: Options, writing: Writing | None) -> Plan:
        return plan_of(self.problem, given, writing)

    def _start(self, job: Job) -> None:
        self._launch(process.Child, job)

    def _launch(self, kind: type[process.Child], job: Job) -> None:
        self.clock.pause(pauses.LOAD, time.monotonic())
        self.child = kind(replace(job, spent=self.seconds))

    @property
    def seconds(self) -> float:
        return self.clock.seconds()

    def step(self, patience: float = TICK) -> bool:
        """Take in what the child has said, and enforce the limits. Returns whether the run is over."""
        until = time.monotonic() + 2 * TICK
        while not self._ended and time.monotonic() < until and (message := self._receive(patience)):
            self._take(message)
            patience = 0
        if not self._ended and self._out_of_time():
            self.stop("time-limit")
        elif not self._ended and self._out_of_memory():
            self.stop("memory-limit")
        return self.over

    def _receive(self, patience: float) -> Message | None:
        try:
            if not self.child.connection.poll(patience):
                return None
            self._receiving = True
            message = self.child.connection.recv()
            self._receiving = False
        except (EOFError, OSError):  # the second comes after half a message
            self._ended = self._crashed = True
            return None
        return message

    def _take(self, message: Message) -> None:
        self._heard, kind, *content = message
        getattr(self, f"_on_{kind}")(*content)

    def _out_of_memory(self) -> bool:
        """What compiling or loading takes for a moment does not count."""
        limit, now = self.options.memory_limit, time.monotonic()
        if limit is None or self.clock.state in (pauses.COMPILE, pauses.LOAD) or now - self._measured < TICK / 2:
            return False
        self._measured = now
        self._peak = max(self._peak, self.child.memory())
        return self._peak > limit

    def _out_of_time(self) -> bool:
        if self.clock.state == pauses.CONFIRM:
            return self.clock.seconds(pauses.CONFIRM) > _CONFIRMING + self.seconds
        return self.options.time_limit is not None and self.seconds + self._reserve >= self.options.time_limit

    @property
    def over(self) -> bool:
        return self._ended or (self.stopped is not None and time.monotonic() >= self._patient_until)

    def stop(self, reason: str) -> None:
        """End the run. If its solver can hand over what it has, the run is `over` only after that, or a moment."""
        if self._receiving or reason not in _GRACE:  # after half a message, no other can be read
            self._patient_until = 0.0
        elif self.stopped is None and self._stoppable:
            self._patient_until = time.monotonic() + _GRACE[reason]
            with contextlib.suppress(OSError):
                self.child.connection.send("stop")
        if self.stopped is None or reason == "interrupt":
            self.stopped = reason

    def _on_stoppable(self) -> None:
        self._stoppable = True

    def _on_call(self, call: dict[str, Any], started: float) -> None:
        self._calls.begin(call, started)

    def _on_answer(self, call: dict[str, Any]) -> None:
        self._calls.end(call)
        self._stoppable = False

    def _on_ready(self) -> None:
        try:
            self.child.release()
        except (EOFError, ConnectionError):
            self._ended = self._crashed = True

    def _on_started(self) -> None:
        """The child has paused the clock itself."""
        self.clock.resume(pauses.LOAD, self._heard)

    def _on_labels(self, labels: Sequence[Hashable]) -> None:
        self.labels = labels

    def _on_note(self, figures: dict[str, Any]) -> None:
        self.statistics.update(figures)

    def _on_warning(self, text: str, category: str) -> None:
        if category == InputWarning.__name__:
            self.warnings.append(text)
            self.warn(text)

    def warn(self, text: str) -> None:
        warn(text)

    def _on_doubt(self, text: str | None, prover: str | None) -> None:
        self._doubt = text, prover

    def _voice_doubt(self, standing: Standing) -> None:
        """Of a user's encoding. One that found the best solution has shown that it reaches it."""
        text, prover = self._doubt
        if text and (prover is None or standing.proved_by == prover != standing.found_by):
            self.statistics["unconfirmed"] = text
            self._on_warning(text, InputWarning.__name__)

    def _on_phase(self, name: str) -> None:
        now = self.clock.seconds(moment=self._heard)
        self.phases[self.phase] = self.phases.get(self.phase, 0.0) + now - self._phase_started
        self.phase, self._phase_started = name, now

    def _on_pause(self, kind: str, title: str) -> None:
        self.clock.pause(kind, self._heard)
        if kind == pauses.COMPILE:
            pauses.announce(title)

    def _on_resume(self, kind: str, cpu_seconds: float) -> None:
        self.clock.resume(kind, self._heard)
        self._paused_cpu_seconds += cpu_seconds

    def _on_standing(self, standing: Standing, answer: np.ndarray | None) -> None:
        self.latest = (standing, self.latest[1] if answer is None else answer)
        if answer is not None:
            self._reserve = _reserve_for(answer)
        if len(self.history) > 2 * _HISTORY:
            del self.history[1::2]
        point = {"lower_bound": standing.lower_bound, "upper_bound": standing.upper_bound}
        self.history.append({"seconds": round(self.clock.seconds(moment=self._heard), 4), **point})

    def _on_certificate(self, facts: dict[str, Any]) -> None:
        from graphenc.proofs import folders

        assert self._draft is not None and self._proof is not None
        try:
            if "reason" not in facts:
                folders.put_in_place(self._draft, self._proof)
                facts = {"folder": self._proof, **facts}
        except OutputError as error:
            facts = {"reason": str(error)}
        self.certificate = facts

    def _certificate(self, closed: bool) -> dict[str, Any] | None:
        """With the reason, if one was asked for and there is none."""
        if self._proof and self.certificate is None:
            cause = f"the {self.stopped.replace('-', ' ')}" if self.stopped else "an error"
            self.certificate = {"reason": f"{cause} ended the second pass" if closed else "the answer is not proved"}
        return self.certificate

    def _on_end(self, failure: Error | None, stopped: str | None, loaded: Loaded) -> None:
        self.failure, self.stopped, self._ended = failure, self.stopped or stopped, True
        self.clock.pause(OVER, self._heard)
        self.child.learn(loaded)

    def end(self) -> process.Usage:
        return self.child.end()

    def finish(self) -> Result:
        """End the child. `failure` is then the error, if there was one."""
        self.clock.pause(OVER, time.monotonic())
        self.statistics |= self._calls.statistics()
        usage = self.end()
        self._on_phase("end")
        standing, answer = self.latest
        if self._crashed and self.stopped is None:
            self.failure = SolverError(f"the solver's process crashed ({usage.ending})")
        closed = standing.status in ("optimal", "infeasible") or (self.options.k is not None and answer is not None)
        if self.failure is not None:
            standing = standing._replace(status="error")
        self._voice_doubt(standing)
        certificate = self._certificate(closed)
        formula = self.statistics.pop("formula", None)
        unread = unread_options(self.statistics["format"]) if self.statistics.get("format") else []
        result = Result(
            self.problem,
            **standing._asdict(),
            solution=None if answer is None else labeled(answer, self.labels),
            seconds=round(self.seconds, 4),
            stopped=None if closed else self.stopped,
            error=None if self.failure is None else str(self.failure),
            options={name: value for name, value in self._applied.items() if name not in unread},
            formula=formula,
            statistics=self.statistics,
            phases={name: round(seconds, 4) for name, seconds in self.phases.items()},
            history=self.history,
            compile_seconds=round(self.clock.seconds(pauses.COMPILE), 4),
            load_seconds=round(self.clock.seconds(pauses.LOAD), 4),
            confirm_seconds=round(self.clock.seconds(pauses.CONFIRM), 4),
            cpu_seconds=round(max(0.0, usage.cpu_seconds - self._paused_cpu_seconds), 4),
            peak_memory=max(self._peak, usage.peak_memory),
            certified=certificate is not None and "reason" not in certificate,
            certificate=certificate,
        )
        return with_vertices(result, self.labels)
