"""The process of a run: starting it, measuring it, and ending it so that nothing outlives its parent."""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

from graphenc.system import forks, machine, memory, native, signals
from graphenc.system.usage import Usage

_START = "import sys; sys.path[:] = sys.argv[2:]; from {} import main; main(int(sys.argv[1]))"
_INTERPRETER = 64 * 2**20
_BLAS_BUFFER = 34 * 2**20
_MOST_AWAITED = 60  # on Windows


def own_usage(peak_before: int) -> Usage:
    """Of a run in this process. As for a fork, the caller's heap is not the run's doing."""
    return Usage(peak_memory=native.own_peak() - max(0, peak_before - _INTERPRETER))


def _interpreter_arguments(module: str, descriptor: int) -> list[str]:
    """For a new interpreter with the caller's path, which calls the module's `main`."""
    return ["-P", "-c", _START.format(module), str(descriptor), *map(str, sys.path)]


def wait_for_any(connections: list[Connection], seconds: float) -> None:
    """Until one has a message. Of very many, only the first can cut the wait short."""
    wait(connections[:_MOST_AWAITED] if native.WINDOWS else connections, seconds)


class Worker:
    """The parent's hold on one. Call `fork`, `request` or `spawn`, then `guard` once it has detached, then `end`."""

    def __init__(self, draft: str | None) -> None:
        """The folder `draft` is removed at the end, as its `scratch` is."""
        try:
            self.scratch: str | None = tempfile.mkdtemp(prefix="graphenc-")
        except OSError:
            self.scratch = None
        self.forked = False
        self.parting: Any = None  # what the fork server is told when this worker has ended
        self.connection, self._theirs = native.connections()
        self._group = native.Group()
        self._leftovers = [folder for folder in (self.scratch, draft) if folder]
        self._inherited = 0  # of the caller's heap, which is not the run's doing

    def fork(self, serve: Callable[[Connection], object]) -> None:
        def in_the_fork() -> None:
            self.connection.close()
            serve(self._theirs)

        self.forked = True
        with self._theirs, native.signals_held_back():
            self._group.pid = forks.start(in_the_fork)

    def request(self, module: str, first_message: bytes) -> bool:
        """From the fork server, which the module's `main` runs. Returns False if no server is to be had."""
        if not forks.EXIST:
            return False
        from graphenc.system.fork_server import ServedGroup

        try:
            self._group = ServedGroup(
                lambda requests: _interpreter_arguments(module, requests), self._theirs.fileno(), lambda: self.parting
            )
        except OSError:
            return False
        self._theirs.close()
        self.connection.send_bytes(first_message)
        return True

    def spawn(self, module: str, first_message: bytes, reads_input: bool) -> None:
        """A new interpreter calls the module's `main` with its end of the connection."""
        with self._theirs:
            descriptor = self._theirs.fileno()
            self._group.spawn(_interpreter_arguments(module, descriptor), descriptor, reads_input)
        self.connection.send_bytes(first_message)

    def guard(self) -> None:
        self._group.guard(self._leftovers)
        self._inherited = max(0, memory.resident(self._group.pid) - _INTERPRETER)

    def has_died(self) -> bool:
        """The connection's end does not always tell, since a fork of the worker may hold it open."""
        return bool(self._group.pid) and not machine.is_running(self._group.pid)

    def memory(self) -> int:
        own = max(0, memory.resident(self._group.pid) - self._inherited)
        return own + sum(map(memory.unshared, self._group.others()))

    def lacks_addresses(self) -> bool:
        """Whether one of its processes is so close to `ulimit -v` that OpenBLAS could not start."""
        if native.address_space_limit() is None:
            return False
        members = [self._group.pid, *self._group.others()]
        return any((memory.addresses_left(pid) or 0) < _BLAS_BUFFER for pid in members if pid)

    def cpu_seconds(self, of_children: float) -> float:
        """So far, with all that the worker has started. It tells the time of its ended children, which macOS won't."""
        return self._group.cpu_seconds() + (0.0 if native.LINUX else of_children)

    def end(self) -> Usage:
        """Kill the worker and all that it started, and remove its folders."""
        usage = self._group.end()
        self.connection.close()
        self._theirs.close()
        ending = usage.ending + self._last_words()
        for folder in self._leftovers:
            shutil.rmtree(folder, ignore_errors=True)
        return Usage(usage.cpu_seconds, max(0, usage.peak_memory - self._inherited), ending)

    def _last_words(self) -> str:
        if self.scratch:
            with contextlib.suppress(OSError, IndexError):
                said = Path(self.scratch, "stderr").read_bytes().decode(errors="replace")
                return ": " + said.strip().splitlines()[-1][:200]
        return ""


def detach(connection: Connection, scratch: str | None) -> None:
    """In the worker: leave the terminal and its signals to the parent."""
    signals.ignore()
    native.detach(connection)
    if "faulthandler" in sys.modules:
        sys.modules["faulthandler"].disable()
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)  # HiGHS prints a banner, which would corrupt --json
    with contextlib.suppress(OSError):
        silence = os.open(os.path.join(scratch, "stderr"), os.O_WRONLY | os.O_CREAT) if scratch else silence
    os.dup2(silence, 2)
    sys.stdout = sys.stderr = open(2, "w", buffering=1, encoding="utf-8", errors="replace")  # noqa: SIM115


def adopt_orphans() -> None:
    """In the worker: a descendant whose parent ends becomes its child, and so still counts as the run's."""
    if native.LINUX:
        import ctypes

        ctypes.CDLL(None).prctl(36, 1)  # PR_SET_CHILD_SUBREAPER


def linger(connection: Connection) -> None:
    """In the worker, after its last message. Where it is no fork, it can be measured only while it lives."""
    if not forks.EXIST:
        connection.poll(None)
