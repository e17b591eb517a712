"""Ctrl-C, and the signal that asks a program to end."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import Any, NoReturn

from graphenc.system import native

CLOSED_PIPE = 141
"""The exit status when nobody reads the output any more: that of SIGPIPE."""


def interrupt_once() -> None:
    """The first of these signals raises KeyboardInterrupt. Later ones are ignored, so the result still gets out."""

    def interrupt(number: int, frame: Any) -> NoReturn:
        ignore()
        raise KeyboardInterrupt(number)

    for number in native.ENDING_SIGNALS:
        signal.signal(number, interrupt)


def exit_status(interrupt: KeyboardInterrupt) -> int:
    return 128 + (interrupt.args[0] if interrupt.args else signal.SIGINT)


def ignore() -> None:
    for number in native.ENDING_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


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
