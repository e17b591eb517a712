"""Time that is not a run's own, and for which its clock stops: compiling, loading code, confirming an encoding."""

import contextlib
import functools
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import NamedTuple

COMPILE, LOAD, CONFIRM = "compile", "load", "confirm"


class Paused(NamedTuple):
    kind: str
    title: str = ""


class Resumed(NamedTuple):
    kind: str
    cpu_seconds: float


def silent(event: Paused | Resumed) -> None:
    pass


def _outside_a_run(event: Paused | Resumed) -> None:
    if isinstance(event, Paused) and event.kind == COMPILE:
        announce(event.title)


listener: ContextVar[Callable[[Paused | Resumed], None]] = ContextVar("listener", default=_outside_a_run)
"""Is told of each pause. Within a run, it passes them on to the run's clock."""
_announced: list[str] = []


@functools.cache
def announce(kernel: str) -> None:
    """Says once in a process that this kernel is being compiled."""
    advice = "" if _announced else " (not counted as time; 'graphenc warm' compiles everything ahead)"
    _announced.append(kernel)
    print(f"graphenc: compiling {kernel}{advice}", file=sys.stderr)


@contextlib.contextmanager
def paused(kind: str, title: str = "") -> Iterator[None]:
    """A pause within a pause is a part of it."""
    tell = listener.get()
    tell(Paused(kind, title))
    before = _cpu_seconds()
    token = listener.set(silent)
    try:
        yield
    finally:
        listener.reset(token)
        tell(Resumed(kind, _cpu_seconds() - before))


def loading(module: str) -> contextlib.AbstractContextManager[None]:
    """For a late import of this module, and of those that come with it."""
    return contextlib.nullcontext() if module in sys.modules else paused(LOAD)


def _cpu_seconds() -> float:
    """Of this thread, and of the forks that it waited for."""
    return time.thread_time() + seconds_of_children()


def seconds_of_children() -> float:
    """The CPU time of the processes that this one has waited for. On Windows it is 0."""
    times = os.times()
    return times.children_user + times.children_system
