"""The parent's side of a run. It starts the worker, listens to it, enforces the limits, and makes the Result."""

import contextlib
import os
import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from graphenc import pauses
from graphenc.deferring import imported
from graphenc.drivers.plan import Plan
from graphenc.errors import Crash, Error, OutputError, SolverError, warn_the_caller
from graphenc.files import drafts
from graphenc.options import Options, declared
from graphenc.problems.fixing import terms_of
from graphenc.problems.result import Result, Standing, result_of
from graphenc.readers.reading import read_graph, unread_options
from graphenc.runs import launching, messages
from graphenc.runs.clock import OVER, RUNNING, Clock
from graphenc.runs.messages import Job, Timed
from graphenc.runs.transcript import Transcript
from graphenc.system import memory, signals
from graphenc.system.cores import usable_cores
from graphenc.system.usage import Usage
from graphenc.system.workers import Worker

TICK = 0.05
"""Seconds between looks at the limits."""

_GRACE = {"time-limit": 0.3, "cpu-limit": 1.2, "interrupt": 1.2}
"""The most seconds that a solver gets to hand over what it has. Only a time limit can be told to it beforehand."""

_CONFIRMING = 15  # seconds, and the run's own again: building and loading a formula can't be cut short from within
_LOADING = 2.0  # seconds in which a library loads
_SECONDS_A_VERTEX = 0.6e-6  # to label and print it


class Run:
    """One supervised solve. Call `step` until it returns True, or stop early; then call `finish`."""

    def __init__(
        self,
        plan: Plan,
        source: Any,
        started: float | None = None,
        *,
        path: str | None = None,
        proof: str | None = None,
        compared: bool = False,
        on_improvement: Callable[["Run"], None] = lambda run: None,
    ) -> None:
        """The time since `started` went into loading and planning, and is not the run's.

        A formula is written to `path`. A certificate goes to the folder `proof`, or else to the option's. A run that is
        `compared` with others interprets no kernel, and only collects its warnings.
        """
        self.started = time.perf_counter() if started is None else started
        self.clock = Clock(self.started)
        self.clock.pause(pauses.LOAD, self.started)
        self.plan = plan
        self.options = plan.options
        self.transcript = Transcript()
        self.process: Worker | None = None
        self.labels: Sequence[Hashable] = ()
        self.warnings: list[str] = []
        self.failure: Error | None = None
        self.stopped: str | None = None

        self._compared = compared
        self._on_improvement = on_improvement
        self._applied = plan.applied
        self._proof = proof or plan.options.proof
        self._draft = None
        self._certificate: dict[str, Any] | None = None
        self._ended = self._crashed = False
        self._stoppable = self._receiving = False
        self._patient_until = 0.0
        self._reserve = 0.0  # seconds before the limit at which to stop
        self._heard = self.started  # the moment of the latest message
        self._paused_cpu_seconds = 0.0
        self._children_seconds = 0.0
        self._peak_memory = 0
        self._measured = 0.0  # the moment of the latest look at the memory
        self._next_cpu_look = 0.0

        if self._proof:
            imported("proofs.folders").check_place(self._proof)
            self._draft = str(drafts.draft_for(self._proof))
        self.clock.resume(pauses.LOAD, time.perf_counter())
        job = Job(
            plan.problem,
            source,
            plan.options,
            output=plan.output,
            path=path,
            as_written=plan.as_written,
            draft=self._draft,
            compared=compared,
        )
        if not isinstance(source, str | os.PathLike):
            job = self._with_graph(job)
        for text in plan.warnings:
            self._warn(text)
        self._start(job)

    def _with_graph(self, job: Job) -> Job:
        """An object is read here. Its labels may be anything, so they stay here, with the options that name some."""
        graph = read_graph(job.source, **self.plan.given.reading())
        self.labels = job.problem.labels_of(graph)
        applied: dict[str, Any] = dict.fromkeys(option.name for option in declared("fixed", "side"))
        return replace(
            job,
            source=replace(graph, labels=_portable(graph.labels), attributes={}),
            terms=terms_of(job.problem, graph, job.options),
            options=replace(job.options, weights=Options.weights, vertices=None, **applied),
        )

    def _start(self, job: Job) -> None:
        self._launch(job)

    def _launch(self, job: Job) -> None:
        self.clock.pause(pauses.LOAD, time.perf_counter())
        self.process = launching.launch(replace(job, spent=self.seconds))

    @property
    def connection(self) -> Connection:
        assert self.process is not None
        return self.process.connection

    @property
    def seconds(self) -> float:
        return self.clock.seconds()

    # Listening

    def step(self, patience: float = TICK) -> bool:
        """Take in what the worker has said, and enforce the limits. Returns whether the run is over."""
        until = time.perf_counter() + 2 * TICK
        while not self.over and time.perf_counter() < until and (timed := self._receive(patience)):
            self._take(timed)
            patience = 0
        if not self._ended and self._out_of_time():
            self.stop("time-limit")
        elif not self._ended and self._out_of_cpu_time():
            self.stop("cpu-limit")
        elif not self._ended and (self._out_of_memory() or self._is_stuck_loading()):
            self.stop("memory-limit")
        return self.over

    def _receive(self, patience: float) -> Timed | None:
        assert self.process is not None
        try:
            if not self.connection.poll(patience):
                if self.process.has_died() and not self.connection.poll():
                    raise EOFError
                return None
            self._receiving = True
            timed = self.connection.recv()
            self._receiving = False
        except (EOFError, OSError):  # the second comes after half a message
            self._ended = self._crashed = True
            return None
        return timed

    def _take(self, timed: Timed) -> None:
        self._heard, message = timed
        self.transcript.take(message, self.clock.seconds(moment=self._heard))
        match message:
            case messages.Ready():
                self._let_go()
            case messages.Started():
                self.clock.resume(pauses.LOAD, self._heard)
            case pauses.Paused(kind, title):
                self.clock.pause(kind, self._heard)
                if kind == pauses.COMPILE:
                    pauses.announce(title)
            case pauses.Resumed(kind, cpu_seconds):
                self.clock.resume(kind, self._heard)
                self._paused_cpu_seconds += cpu_seconds
            case messages.Labels(labels):
                self.labels = labels
            case messages.Warned(text):
                self._warn(text)
            case messages.Improved(standing, answer):
                self._reserve = self._reserve if answer is None else _reserve_for(answer)
                self._on_improvement(self)
                if self.options.k is None and _is_within(standing, self.options.gap):
                    self.stop("gap")
            case messages.Stoppable():
                self._stoppable = True
            case messages.Answered(children_seconds=seconds):
                self._children_seconds = seconds
                self._stoppable = False
            case messages.Certified(facts):
                self._certificate = self._kept(facts)
            case messages.Ended():
                self._on_end(message)

    def _let_go(self) -> None:
        assert self.process is not None
        try:
            self.process.guard()
            self.connection.send(messages.GO)
        except (EOFError, ConnectionError):
            self._ended = self._crashed = True

    def _warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)
            if not self._compared:
                warn_the_caller(text)

    def _kept(self, facts: dict[str, Any]) -> dict[str, Any]:
        """Put a certificate's draft in its place."""
        if "reason" in facts:
            return facts
        try:
            imported("proofs.folders").put_in_place(self._draft, self._proof)
        except OutputError as error:
            return {"reason": str(error)}
        return {"folder": self._proof, **facts}

    def _on_end(self, ended: messages.Ended) -> None:
        self.failure = ended.failure
        self.stopped = self.stopped or ended.stopped
        self._ended = True
        self.clock.pause(OVER, self._heard)
        if self.process is not None and ended.loaded is not None:
            launching.learn_from(self.process, ended.loaded)

    # The limits

    def _out_of_memory(self) -> bool:
        """What compiling or loading takes for a moment does not count."""
        limit = self.options.memory_limit
        if limit is None or self.process is None or self.clock.state in (pauses.COMPILE, pauses.LOAD):
            return False
        if time.perf_counter() - self._measured > TICK / 2:
            self._measured = time.perf_counter()
            self._peak_memory = max(self._peak_memory, self.process.memory())
        return self._peak_memory > limit

    def _is_stuck_loading(self) -> bool:
        """The OpenBLAS in SciPy asks for its buffer again and again, and the clock stands still meanwhile."""
        is_slow = self.clock.state == pauses.LOAD and time.perf_counter() - self._heard > _LOADING
        return is_slow and self.process is not None and self.process.lacks_addresses()

    def _out_of_cpu_time(self) -> bool:
        """A pause's time is known only at its end. To look costs CPU time too, so that is done seldom at first."""
        limit = self.options.cpu_limit
        now = time.perf_counter()
        if limit is None or self.process is None or self.clock.state != RUNNING or now < self._next_cpu_look:
            return False
        left = limit - (self.process.cpu_seconds(self._children_seconds) - self._paused_cpu_seconds)
        self._next_cpu_look = now + min(1.0, max(TICK / 2, left / usable_cores()))
        return left <= 0

    def _out_of_time(self) -> bool:
        if self.clock.state == pauses.CONFIRM:
            return self.clock.seconds(pauses.CONFIRM) > _CONFIRMING + self.seconds
        return self.options.time_limit is not None and self.seconds + self._reserve >= self.options.time_limit

    @property
    def over(self) -> bool:
        return self._ended or (self.stopped is not None and time.perf_counter() >= self._patient_until)

    def stop(self, reason: str) -> None:
        """End the run. If its solver can hand over what it has, the run is `over` only after that, or a moment."""
        if self._receiving or reason not in _GRACE:  # after half a message, no other can be read
            self._patient_until = 0.0
        elif self.stopped is None and self._stoppable:
            self._patient_until = time.perf_counter() + _GRACE[reason]
            with contextlib.suppress(OSError):
                self.connection.send(messages.STOP)
        if self.stopped is None or reason == "interrupt":
            self.stopped = reason

    # The end

    def end(self) -> Usage:
        return Usage() if self.process is None else self.process.end()

    def finish(self) -> Result:
        """End the worker. `failure` is then the error, if there was one."""
        said = self.transcript
        self.clock.pause(OVER, time.perf_counter())
        statistics = said.statistics | said.calls.statistics()
        usage = self.end()
        said.take(messages.Phase("end"), self.seconds)
        if self._crashed and self.stopped is None:
            self.failure = Crash(f"the solver's process crashed ({usage.ending})")
        if _is_for_lack_of_memory(self.failure, usage.ending):
            self._warn(f"the run ran out of memory: {self.failure}")
            self.failure = None
            self.stopped = "memory-limit"
        if doubt := said.unconfirmed:
            statistics["unconfirmed"] = doubt
            self._warn(doubt)
        decided = self.options.k is not None and said.answer is not None
        closed = decided or said.standing.status in ("optimal", "infeasible")
        standing = said.standing if self.failure is None else said.standing._replace(status="error")
        certificate = self._certificate_or_reason(closed)
        formula = statistics.pop("formula", None)
        unread = unread_options(statistics["format"]) if statistics.get("format") else []
        return result_of(
            self.plan.problem.name,
            standing,
            said.answer,
            self.labels,
            seconds=round(self.seconds, 4),
            stopped=None if closed else self.stopped,
            error=None if self.failure is None else str(self.failure),
            options={name: value for name, value in self._applied.items() if name not in unread},
            formula=formula,
            statistics=statistics,
            phases={name: round(seconds, 4) for name, seconds in said.phases.items()},
            history=said.history,
            compile_seconds=round(self.clock.seconds(pauses.COMPILE), 4),
            load_seconds=round(self.clock.seconds(pauses.LOAD), 4),
            confirm_seconds=round(self.clock.seconds(pauses.CONFIRM), 4),
            cpu_seconds=round(max(0.0, usage.cpu_seconds - self._paused_cpu_seconds), 4),
            peak_memory=max(self._peak_memory, usage.peak_memory),
            certified=certificate is not None and "reason" not in certificate,
            certificate=certificate,
        )

    def _certificate_or_reason(self, closed: bool) -> dict[str, Any] | None:
        if not self._proof or self._certificate is not None:
            return self._certificate
        cause = f"the {self.stopped.replace('-', ' ')}" if self.stopped else "an error"
        return {"reason": f"{cause} ended the second pass" if closed else "the answer is not proved"}


def supervise(run: Run, watch: Callable[[Run], None]) -> Result:
    try:
        while not run.step():
            watch(run)
        result = run.finish()
    except KeyboardInterrupt as interrupt:
        with signals.ctrl_c_ignored():  # a second one must not lose the result of the first
            try:
                run.stop("interrupt")
                with contextlib.suppress(KeyboardInterrupt):  # from the caller's handler for another signal
                    while not run.over:
                        run.step()
            finally:
                interrupt.result = run.finish()  # type: ignore[attr-defined]
        raise
    except BaseException:
        run.end()
        raise
    if run.failure is not None:
        run.failure.result = result
        raise run.failure
    return result


def _is_for_lack_of_memory(failure: Error | None, last_words: str) -> bool:
    """Under a tight `ulimit -v`, a library may crash without saying why."""
    if isinstance(failure, Crash):
        return memory.ran_out(f"{failure} {last_words}") or not memory.has_room_for_libraries()
    return isinstance(failure, SolverError) and memory.ran_out(str(failure))


def _is_within(standing: Standing, gap: float | None) -> bool:
    """Whether there is a solution, and the bounds are apart by no more than this share of the larger."""
    if gap is None or standing.status != "feasible" or standing.lower_bound is None or standing.upper_bound is None:
        return False
    lower = Fraction(standing.lower_bound)
    upper = Fraction(standing.upper_bound)
    return upper - lower <= Fraction(str(gap)) * max(abs(lower), abs(upper))


def _reserve_for(answer: np.ndarray) -> float:
    """How long before the limit to stop, so that a solution of millions of vertices is printed in time."""
    listed = np.count_nonzero(answer) * (_SECONDS_A_VERTEX if answer.dtype == bool else 2 * _SECONDS_A_VERTEX)
    return max(0.0, listed - 0.3)


def _portable(labels: Sequence[Hashable]) -> Sequence[Hashable]:
    """For the worker's messages. Unless a label is plain, only its text goes there."""
    plain = {int, float, str}
    if isinstance(labels, range) or plain.issuperset(map(type, labels)):
        return labels
    return [label if type(label) in plain else str(label) for label in labels]
