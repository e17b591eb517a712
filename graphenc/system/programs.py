"""A solver that is a program of its own: starting it, and asking it to end."""

import contextlib
import os
import signal
import subprocess
from pathlib import Path

import psutil

TERMINATED = (128 + signal.SIGTERM, -signal.SIGTERM)
"""The exit statuses of a program that was asked to end: by way of a shell, and directly."""


def start(command: list[str]) -> "subprocess.Popen[bytes]":
    """With pipes for its output. It heeds SIGTERM, which a worker ignores."""
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGTERM, signal.SIG_DFL),
    )


def prompt_pipe() -> tuple[int, int]:
    """Our end and the program's. It is a terminal if there is one, since to a pipe a program writes only every 4 kB."""
    try:
        return os.openpty()
    except OSError:
        return os.pipe()


def interrupt(process: "subprocess.Popen[bytes]") -> None:
    process.send_signal(signal.SIGINT)


class Family:
    """A program, and all that it has started so far."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        self._members = [process, *psutil.Process(process.pid).children(recursive=True)]

    def ask_to_end(self) -> None:
        for member in self._members:
            with contextlib.suppress(psutil.Error):
                member.send_signal(_polite_signal(member.pid))

    def kill(self) -> None:
        for member in self._members:
            with contextlib.suppress(psutil.Error):
                member.kill()


def _polite_signal(pid: int) -> int:
    """SIGTERM, unless the process has a handler for SIGINT alone, as MiniSat and Glucose do."""
    with contextlib.suppress(OSError, IndexError):
        caught = int(Path(f"/proc/{pid}/status").read_bytes().split(b"\nSigCgt:")[1].split()[0], 16)
        if caught >> (signal.SIGINT - 1) & 1 and not caught >> (signal.SIGTERM - 1) & 1:
            return signal.SIGINT
    return signal.SIGTERM
