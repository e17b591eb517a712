"""Sharing the time between contenders, which pass their bounds to each other.

A contender is a generator that works for a slice and yields the work done. The one that is furthest behind its
share goes next. Work is a count, so with one thread a run is the same every time. With more, the process forks
after a short while, and each lane goes on with some of the contenders.
"""

import multiprocessing
import os
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, NoReturn

import numpy as np

from graphenc import pauses
from graphenc.drivers.auto import allowance
from graphenc.engines.slices import SLICE
from graphenc.errors import Error, SolverError
from graphenc.kernels import compiling
from graphenc.problems.bounds import Bounds, Journal
from graphenc.problems.witnesses import Witness

_ALONE = 150_000_000
"""Work before forking, which costs more than an easy graph does."""


@dataclass
class Contender:
    slices: Iterator[int]
    share: float
    favor: Callable[[], float]  # a factor to the share, for its latest turn
    spent: float = 0


class _Tally(Journal):
    def __init__(self, view: "Shared", scratch: str | None) -> None:
        super().__init__()
        self.view, self.scratch = view, scratch

    def count(self, **increments: int) -> None:
        self.view.ask("count", increments)


class _Relay(pauses.Listener):
    """A lane's pauses and warnings reach the run by way of the process that forked it."""

    def __init__(self, view: "Shared") -> None:
        self.view = view

    def pause(self, kind: str, title: str) -> None:
        self.view.ask("pause", kind, title)

    def resume(self, kind: str, cpu_seconds: float) -> None:
        self.view.ask("resume", kind, cpu_seconds)

    def warn(self, message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        self.view.ask("warning", str(message), category)


class Shared(Bounds):
    """The bounds as the contenders see them. `ask` reaches the real ones, in this process or from a lane."""

    def __init__(self, real: Bounds) -> None:
        super().__init__(real.instance, real.target, _Tally(self, real.journal.scratch))
        self.real = real
        self.ended = False
        self.open_pauses: list[str] = []  # of the lanes
        self.shards: dict[str, list[int]] = defaultdict(list)
        self.send: Callable[..., Any] = self.serve
        self.ask("news", None)

    @property
    def done(self) -> bool:
        return self.ended

    def offer(self, solution: np.ndarray, by: str) -> None:
        if self.best is None or self.instance.cost(solution) < self.instance.cost(self.best):
            self.ask("offer", solution, by)

    def prove(self, lower: int, by: str, witness: Witness | None = None) -> None:
        if lower > self.lower:
            self.ask("prove", lower, by, witness)

    def prove_shard(self, shards: int, lower: int, by: str, witness: Witness) -> None:
        """The bound holds for one of so many parts of the search."""
        self.ask("shard", shards, lower, by, witness)

    def ask(self, *request: Any) -> None:
        known = None if self.best is None else self.instance.cost(self.best)
        self._lower, self._upper, self.ended, best = self.send(known, *request)
        self.best = self.best if best is None else best

    def serve(self, known: int | None, kind: str, *content: Any) -> tuple[int, int | None, bool, np.ndarray | None]:
        real = self.real
        if kind == "offer":
            real.offer(*content)
        elif kind == "prove":
            real.prove(*content)
        elif kind == "shard":
            shards, lower, by, witness = content
            self.shards[by].append(lower)
            if len(self.shards[by]) == shards:
                real.prove(min(self.shards[by]), by, witness)
        elif kind == "count":
            real.journal.count(**content[0])
        elif kind == "pause":
            self.open_pauses.append(content[0])
            pauses.listener.get().pause(*content)
        elif kind == "resume":
            self.open_pauses.remove(content[0])
            pauses.listener.get().resume(*content)
        elif kind == "warning":
            text, category = content
            warnings.warn(text, category, stacklevel=1)
        elif kind == "failure":
            raise content[0]
        better = real.best is not None and self.instance.cost(real.best) != known
        return real.lower, real.upper, real.done, real.best if better else None


def race(bounds: Shared, contenders: list[Contender], threads: int) -> None:
    take_turns(bounds, contenders, _ALONE if threads > 1 else None)
    if bounds.done or not contenders:
        return
    allowance.need_process()
    lanes: list[list[Contender]] = [[] for _ in range(min(threads, len(contenders)))]
    for contender in sorted(contenders, key=lambda each: -each.share):
        min(lanes, key=lambda lane: sum(each.share for each in lane)).append(contender)
    running: dict[Any, int] = {}
    try:
        for lane in lanes:
            ours, theirs = multiprocessing.Pipe()
            if not (pid := compiling.fork()):
                _run_lane(bounds, lane, theirs)
            theirs.close()
            running[ours] = pid
        _coordinate(bounds, list(running))
    finally:
        for connection, pid in running.items():
            compiling.end_fork(pid)
            connection.close()
        while bounds.open_pauses:
            pauses.listener.get().resume(bounds.open_pauses.pop(), 0.0)


def take_turns(bounds: Shared, contenders: list[Contender], work: int | None) -> None:
    """For so much work. A turn counts as at most a slice, since a payment in advance is not yet work done."""
    while contenders and not bounds.done and (work is None or work > 0):
        contender = min(contenders, key=lambda each: each.spent / each.share)
        spent = next(contender.slices, None)
        if spent is None:
            contenders.remove(contender)
        else:
            contender.spent += spent / contender.favor()
            work = work if work is None else work - min(spent, SLICE)
        bounds.ask("news", None)
        if spent is not None and not bounds.done:
            allowance.spend(spent)


def _run_lane(bounds: Shared, contenders: list[Contender], connection: Connection) -> NoReturn:
    def send(*request: Any) -> Any:
        connection.send(request)
        return connection.recv()  # the parent speaks only in reply, so the two can't block each other

    try:
        bounds.send = send
        relay = _Relay(bounds)
        pauses.listener.set(relay)
        warnings.showwarning = relay.warn
        try:
            take_turns(bounds, contenders, None)
            connection.send(None)
        except (Error, MemoryError) as failure:
            bounds.ask("failure", failure)
        except Exception as failure:
            bounds.ask("failure", SolverError(f"{type(failure).__name__}: {failure}"))
    finally:
        os._exit(0)


def _coordinate(bounds: Shared, connections: list[Any]) -> None:
    while connections and not bounds.real.done:
        for connection in wait(connections):
            assert isinstance(connection, Connection)
            try:
                request = connection.recv()
                if request is None:
                    connections.remove(connection)
                else:
                    connection.send(bounds.serve(*request))
            except (EOFError, OSError):  # the second comes after half a message
                raise SolverError("one of the portfolio's processes crashed") from None
