"""A fork server, for a caller on Linux that can't fork: one with threads, as every notebook has.

It is a new interpreter with one thread, which loads what its children needed, and forks the next in milliseconds.
It serves only while the caller's folder, environment and limits are those that it started with: else another takes
its place. It ends when the caller does, however that ends.

A request is one datagram with three descriptors: the worker's connection, the caller's standard input, and a line
of control. On that the server sends the worker's id. When the caller next speaks or hangs up, the server kills the
worker, and tells what it used. Until then the id can't pass to another process.
"""

import atexit
import contextlib
import importlib
import multiprocessing
import os
import resource
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, NoReturn

from graphenc.system import forks, posix
from graphenc.system.usage import Usage

_LIMITS = (resource.RLIMIT_AS, resource.RLIMIT_CPU, resource.RLIMIT_DATA, resource.RLIMIT_FSIZE)
_LOOK = 0.2
"""Seconds between looks at whether the caller lives. A fork of it may hold its end of a socket open."""

Arguments = Callable[[int], list[str]]
"""For the server's interpreter, given the descriptor of its requests."""


class _Server(NamedTuple):
    process: "subprocess.Popen[bytes]"
    requests: socket.socket
    surroundings: tuple[Any, ...]


class _Servers:
    """Those of one process. The last takes requests, and the others end with their runs."""

    def __init__(self) -> None:
        self.running: list[_Server] = []
        self._lock = threading.Lock()

    def request(self, arguments: Arguments, descriptors: list[int]) -> None:
        surroundings = _surroundings()
        with self._lock:
            running = self.running
            if running and (running[-1].surroundings != surroundings or running[-1].process.poll() is not None):
                running[-1].requests.close()
            running[:] = [each for each in running if each.requests.fileno() >= 0 or each.process.poll() is None]
            if not running or running[-1].requests.fileno() < 0:
                running.append(_start(arguments, surroundings))
            socket.send_fds(running[-1].requests, [b"fork"], descriptors)


_by_caller: dict[int, _Servers] = {}


def own_servers() -> _Servers:
    """A fork of the caller is not its servers' parent, and starts its own."""
    return _by_caller.setdefault(os.getpid(), _Servers())


@atexit.register
def dismiss() -> None:
    running = own_servers().running
    while running:
        server = running.pop()
        server.requests.close()
        server.process.kill()
        server.process.wait()


def _surroundings() -> tuple[Any, ...]:
    """What a new interpreter would take over from the caller."""
    folder = os.stat(".")
    limits = [resource.getrlimit(limit) for limit in _LIMITS]
    rights = os.geteuid(), os.getegid(), os.sched_getaffinity(0), os.getpriority(os.PRIO_PROCESS, 0)
    return folder.st_dev, folder.st_ino, dict(os.environb), list(sys.path), sys.executable, limits, rights


def _start(arguments: Arguments, surroundings: tuple[Any, ...]) -> _Server:
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with theirs:
        process = subprocess.Popen(
            [sys.executable, *arguments(theirs.fileno())],
            pass_fds=[theirs.fileno()],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # out of reach of the caller's Ctrl-C
        )
    return _Server(process, ours, surroundings)


class ServedGroup(posix.Group):
    """One whose worker is a fork of the server."""

    def __init__(self, arguments: Arguments, connection: int, parting: Callable[[], Any]) -> None:
        """`parting` gives what the server is told at the end. Raises OSError if no server is to be had."""
        super().__init__()
        self._parting = parting
        self._control, control = multiprocessing.Pipe()
        with control:
            own_servers().request(arguments, [connection, 0, control.fileno()])

    def guard(self, folders: list[str]) -> None:
        self.pid = self._control.recv()
        super().guard(folders)

    def _wait(self) -> tuple[int, resource.struct_rusage]:
        try:
            self._control.send(self._parting())
            return self._control.recv()
        except (EOFError, OSError):
            raise ChildProcessError from None

    def end(self) -> Usage:
        try:
            return super().end()
        finally:
            self._control.close()
            self.pid = 0  # the server now frees that id


def serve(descriptor: int, work: Callable[[int], object], learn: Callable[[Any], None]) -> NoReturn:
    """Runs in the server. A fork calls `work` with its connection. `learn` gets a worker's `parting`."""
    caller = os.getppid()
    requests = socket.socket(fileno=descriptor)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    importlib.invalidate_caches()  # its first call imports what each worker's would
    running: dict[Any, int] = {}  # by their lines of control
    listening = [requests]
    while (listening or running) and os.getppid() == caller:
        for ready in wait([*running, *listening], _LOOK):
            if ready is not requests:
                if (parting := _reap(ready, running.pop(ready))) is not None:
                    learn(parting)
            elif descriptors := socket.recv_fds(requests, 16, 3)[1]:
                connection, source, line = descriptors
                control = Connection(line)
                others = [requests, control, *running]
                running[control] = forks.start(partial(_in_the_fork, work, connection, source, others))
                os.close(connection)
                os.close(source)
                with contextlib.suppress(OSError):
                    control.send(running[control])
            else:
                listening.clear()
    for pid in running.values():
        posix.kill_group(pid)
    os._exit(0)


def _in_the_fork(work: Callable[[int], object], connection: int, source: int, others: list[Any]) -> None:
    for other in others:
        other.close()
    os.dup2(source, 0)
    os.close(source)
    sys.stdin = open(0, closefd=False)  # noqa: SIM115
    importlib.invalidate_caches()  # the caller's encoding may be in a module that is newer than the server
    work(connection)


def _reap(control: Any, pid: int) -> Any:
    posix.kill_group(pid)
    _, status, used = os.wait4(pid, 0)
    with control, contextlib.suppress(EOFError, OSError):
        parting = control.recv()
        control.send((status, used))
        return parting
    return None
