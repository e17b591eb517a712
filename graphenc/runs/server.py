"""A fork server, for a caller that can't fork: one with threads, as every notebook has.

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
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, NoReturn

from graphenc.kernels import compiling
from graphenc.runs import process, worker

_LIMITS = (resource.RLIMIT_AS, resource.RLIMIT_CPU, resource.RLIMIT_DATA, resource.RLIMIT_FSIZE)
_LOOK = 0.2
"""Seconds between looks at whether the caller lives. A fork of it may hold its end of a socket open."""


class _Server(NamedTuple):
    process: "subprocess.Popen[bytes]"
    requests: socket.socket
    surroundings: tuple[Any, ...]


_servers: list[_Server] = []
"""The last takes requests. The others end with their runs."""
_lock = threading.Lock()


def _surroundings() -> tuple[Any, ...]:
    """What a new interpreter would take over from the caller."""
    folder, limits = os.stat("."), [resource.getrlimit(limit) for limit in _LIMITS]
    rights = os.geteuid(), os.getegid(), os.sched_getaffinity(0), os.getpriority(os.PRIO_PROCESS, 0)
    return folder.st_dev, folder.st_ino, dict(os.environb), list(sys.path), sys.executable, limits, rights


def _request(descriptors: list[int]) -> None:
    surroundings = _surroundings()
    with _lock:
        if _servers and (_servers[-1].surroundings != surroundings or _servers[-1].process.poll() is not None):
            _servers[-1].requests.close()
        _servers[:] = [each for each in _servers if each.requests.fileno() >= 0 or each.process.poll() is None]
        if not _servers or _servers[-1].requests.fileno() < 0:
            ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
            with theirs:
                started = subprocess.Popen(
                    process.interpreter(__name__, theirs.fileno()),
                    pass_fds=[theirs.fileno()],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,  # out of reach of the caller's Ctrl-C
                )
            _servers.append(_Server(started, ours, surroundings))
        socket.send_fds(_servers[-1].requests, [b"fork"], descriptors)


@atexit.register
def _dismiss() -> None:
    while _servers:
        server = _servers.pop()
        server.requests.close()
        server.process.kill()
        server.process.wait()


def _forget() -> None:
    """A fork of the caller is not the servers' parent, and starts its own."""
    global _lock
    _lock = threading.Lock()
    while _servers:
        server = _servers.pop()
        server.requests.close()
        server.process.returncode = 0


os.register_at_fork(after_in_child=_forget)


class ServedChild(process.Child):
    """A child that comes from the server, where it would have been a new interpreter."""

    _control: Connection | None = None
    _loaded: worker.Loaded | None = None

    def _spawn(self, job: worker.Job, theirs: Connection) -> None:
        if sys.platform != "linux":
            super()._spawn(job, theirs)
            return
        pickled = process.pickled(job)
        self._control, control = multiprocessing.Pipe()
        try:
            with control:
                _request([theirs.fileno(), 0, control.fileno()])
        except OSError:
            self._hang_up()
            super()._spawn(job, theirs)
            return
        theirs.close()
        self.connection.send_bytes(pickled)

    def release(self) -> None:
        if self._control is not None:
            self.pid = self._control.recv()
        super().release()

    def learn(self, loaded: worker.Loaded) -> None:
        self._loaded = loaded
        super().learn(loaded)

    def _wait(self) -> tuple[int, resource.struct_rusage]:
        if self._control is None:
            return super()._wait()
        try:
            self._control.send(self._loaded)
            return self._control.recv()
        except (EOFError, OSError):
            raise ChildProcessError from None

    def end(self) -> process.Usage:
        try:
            return super().end()
        finally:
            self._hang_up()

    def _hang_up(self) -> None:
        if self._control is not None:
            self._control.close()
            self._control, self.pid = None, 0  # the server now frees that id


def main(descriptor: int) -> NoReturn:
    """Runs in the server."""
    caller, requests = os.getppid(), socket.socket(fileno=descriptor)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    importlib.import_module("cloudpickle")
    importlib.invalidate_caches()  # its first call imports what each worker's would
    workers: dict[Any, int] = {}
    listening = [requests]
    while (listening or workers) and os.getppid() == caller:
        for ready in wait([*workers, *listening], _LOOK):
            if ready is not requests:
                _reap(ready, workers.pop(ready))
            elif descriptors := socket.recv_fds(requests, 16, 3)[1]:
                connection, source, line = descriptors
                control = Connection(line)
                workers[control] = _fork(connection, source, [requests, control, *workers])
                with contextlib.suppress(OSError):
                    control.send(workers[control])
            else:
                listening.clear()
        process.preload()
    for pid in workers.values():
        _kill(pid)
    os._exit(0)


def _fork(connection: int, source: int, others: list[Any]) -> int:
    if not (pid := compiling.fork()):
        try:
            for other in others:
                other.close()
            os.dup2(source, 0)
            os.close(source)
            sys.stdin = open(0, closefd=False)  # noqa: SIM115
            importlib.invalidate_caches()  # the caller's encoding may be in a module that is newer than the server
            worker.main(connection)
        finally:
            os._exit(1)
    os.close(connection)
    os.close(source)
    return pid


def _kill(pid: int) -> None:
    for kill in (os.killpg, os.kill):
        with contextlib.suppress(OSError):
            kill(pid, signal.SIGKILL)


def _reap(control: Any, pid: int) -> None:
    _kill(pid)
    _, status, used = os.wait4(pid, 0)
    with control, contextlib.suppress(EOFError, OSError):
        loaded = control.recv()
        control.send((status, used))
        if loaded is not None and "pulp" not in loaded.modules:  # it imports highspy, which clashes with OR-Tools
            process.remember(loaded)
