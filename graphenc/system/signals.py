"""Ctrl-C, and the signal that asks a program to end."""

import contextlib
import os
import signal
import threading
from collections.abc import Iterator
from typing import Any, NoReturn

_ENDING = (signal.SIGINT, signal.SIGTERM)

CLOSED_PIPE = 128 + signal.SIGPIPE
"""The exit status when nobody reads the output any more."""


def interrupt_once() -> None:
    """The first of either signal raises KeyboardInterrupt. Later ones are ignored, so the result still gets out."""

    def interrupt(number: int, frame: Any) -> NoReturn:
        ignore()
        raise KeyboardInterrupt(number)

    for number in _ENDING:
        signal.signal(number, interrupt)


def exit_status(interrupt: KeyboardInterrupt) -> int:
    return 128 + (interrupt.args[0] if interrupt.args else signal.SIGINT)


def ignore() -> None:
    for number in _ENDING:
        signal.signal(number, signal.SIG_IGN)


@contextlib.contextmanager
def held_back() -> Iterator[None]:
    """Within, both signals wait."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, _ENDING)
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextlib.contextmanager
def ctrl_c_ignored() -> Iterator[None]:
    before = signal.getsignal(signal.SIGINT)
    if before is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def press_ctrl_c() -> None:
    """For a library in this process that has a handler of its own."""
    os.kill(os.getpid(), signal.SIGINT)
