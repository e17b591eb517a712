"""The bounds as the techniques see them. Each change is a request to the real bounds, from this process or a lane."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from graphenc import pauses
from graphenc.errors import warn
from graphenc.problems.bounds import Bounds, Journal
from graphenc.problems.witnesses import Witness


class _Offer(NamedTuple):
    solution: np.ndarray
    by: str


class _Proof(NamedTuple):
    lower: int
    by: str
    witness: Witness | None
    shards: int | None = None  # it holds for one of so many parts of a search


class _Counts(NamedTuple):
    increments: dict[str, int]


class _Warning(NamedTuple):
    text: str


Request = _Offer | _Proof | _Counts | _Warning | pauses.Paused | pauses.Resumed | Exception | None
"""An exception is raised by the process that has the real bounds. None only asks for news."""


class News(NamedTuple):
    lower: int
    upper: int | None
    done: bool
    best: np.ndarray | None  # unless the asker has one as good


class _Tally(Journal):
    def __init__(self, view: "Shared", scratch: str | None) -> None:
        super().__init__()
        self.view = view
        self.scratch = scratch

    def count(self, **increments: int) -> None:
        self.view.ask(_Counts(increments))


class Shared(Bounds):
    def __init__(self, real: Bounds) -> None:
        super().__init__(real.instance, real.target, _Tally(self, real.journal.scratch))
        self.real = real
        self.send: Callable[[int | None, Request], News] = self.serve  # a lane puts its own here
        self._done = False
        self._open_pauses: list[str] = []  # of the lanes
        self._shards: dict[str, list[int]] = defaultdict(list)
        self.ask(None)

    @property
    def done(self) -> bool:
        return self._done

    def offer(self, solution: np.ndarray, by: str) -> None:
        if self.best is None or self.instance.cost(solution) < self.instance.cost(self.best):
            self.ask(_Offer(solution, by))

    def prove(self, lower: int, by: str, witness: Witness | None = None) -> None:
        if lower > self.lower:
            self.ask(_Proof(lower, by, witness))

    def prove_shard(self, shards: int, lower: int, by: str, witness: Witness) -> None:
        self.ask(_Proof(lower, by, witness, shards))

    def warn(self, text: str) -> None:
        self.ask(_Warning(text))

    def ask(self, request: Request) -> None:
        news = self.send(None if self.best is None else self.instance.cost(self.best), request)
        self._lower = news.lower
        self._upper = news.upper
        self._done = news.done
        if news.best is not None:
            self.best = news.best

    def serve(self, known_cost: int | None, request: Request) -> News:
        real = self.real
        match request:
            case None:
                pass
            case _Counts(increments):
                real.journal.count(**increments)
            case _Offer(solution, by):
                real.offer(solution, by)
            case _Proof(lower, by, witness, None):
                real.prove(lower, by, witness)
            case _Proof(lower, by, witness, shards):
                self._shards[by].append(lower)
                if len(self._shards[by]) == shards:
                    real.prove(min(self._shards[by]), by, witness)
            case _Warning(text):
                warn(text)
            case pauses.Paused():
                self._open_pauses.append(request.kind)
                pauses.listener.get()(request)
            case pauses.Resumed():
                self._open_pauses.remove(request.kind)
                pauses.listener.get()(request)
            case Exception():
                raise request
        better = real.best is not None and self.instance.cost(real.best) != known_cost
        return News(real.lower, real.upper, real.done, real.best if better else None)

    def end_pauses(self) -> None:
        """Those of lanes that were killed."""
        while self._open_pauses:
            pauses.listener.get()(pauses.Resumed(self._open_pauses.pop(), 0.0))
