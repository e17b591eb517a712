"""Time that is not a run's own, and for which its clock stops: compiling, loading code, confirming an encoding."""

import contextlib
import functools
import os
import sys
import time
from collections.abc import Iterator
from contextvars import ContextVar

COMPILE, LOAD, CONFIRM = "compile", "load", "confirm"


class Listener:
    """Is told of each pause. Within a run, it passes them on to the run's clock."""

    def pause(self, kind: str, title: str) -> None:
        pass

    def resume(self, kind: str, cpu_seconds: float) -> None:
        pass


class _Announcer(Listener):
    def pause(self, kind: str, title: str) -> None:
        if kind == COMPILE:
            announce(title)


SILENT = Listener()
_OUTSIDE_A_RUN = _Announcer()
listener: ContextVar[Listener] = ContextVar("listener", default=_OUTSIDE_A_RUN)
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
    told = listener.get()
    told.pause(kind, title)
    before = _cpu_seconds()
    token = listener.set(SILENT)
    try:
        yield
    finally:
        listener.reset(token)
        told.resume(kind, _cpu_seconds() - before)


def loading(module: str) -> contextlib.AbstractContextManager[None]:
    """For a late import of this module, and of those that come with it."""
    return contextlib.nullcontext() if module in sys.modules else paused(LOAD)


def _cpu_seconds() -> float:
    """Of this thread, and of the forks that it waited for."""
    times = os.times()
    return time.thread_time() + times.children_user + times.children_system
