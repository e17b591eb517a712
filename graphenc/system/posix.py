"""Linux and macOS. `windows` has the same names.

A worker leads a session, which also holds its forks, CBC or an outside solver. A guard, a one-line shell script,
waits on a pipe from the parent, and kills them if that pipe closes: that covers `kill -9` of the parent too.
"""

import contextlib
import fcntl
import os
import resource
import select
import shlex
import signal
import socket
import struct
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import IO, Any

from graphenc.system.usage import Usage, measured

LINUX = sys.platform == "linux"
WINDOWS = False
ARCHITECTURE = os.uname().machine + sys.abiflags
CACHE_HOME = "~/.cache"
C_LIBRARY: str | None = None  # for ctypes, to which None means all that is loaded
OUTPUT_ENCODING: str | None = None  # the locale's
ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM)
ASKED_TO_END = (128 + signal.SIGTERM, -signal.SIGTERM)
"""The exit statuses of a program that was asked to end: by way of a shell, and directly."""

_GUARD = 'trap "" INT TERM HUP; read _; kill -s KILL -- "-$1"; pkill -KILL -s "$1"; shift; rm -rf -- "$@"'
_HALF_A_MESSAGE = 20  # seconds to wait for its rest. A fork of a dead worker may be keeping the connection open


# This process


def user_id() -> int:
    return os.getuid()


def address_space_limit() -> int | None:
    """That of `ulimit -v`."""
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def own_peak() -> int:
    return _peak(resource.getrusage(resource.RUSAGE_SELF))


def _peak(used: resource.struct_rusage) -> int:
    return used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def press_ctrl_c() -> None:
    """For a library in this process that has a handler of its own."""
    os.kill(os.getpid(), signal.SIGINT)


@contextlib.contextmanager
def signals_held_back() -> Iterator[None]:
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, ENDING_SIGNALS)
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


# Files


def write_whole(lines: bytes) -> None:
    """Write to standard output so that Ctrl-C cuts no line short.

    A pipe takes up to PIPE_BUF bytes wholly or not at all. While more are written, the signals wait.
    """
    most = len(lines) if sys.stdout.seekable() else select.PIPE_BUF
    start = 0
    while start < len(lines):
        end = lines.rfind(b"\n", start, start + most) + 1 or lines.index(b"\n", start) + 1
        with signals_held_back() if end - start > select.PIPE_BUF else contextlib.nullcontext():
            while start < end:
                start += os.write(sys.stdout.fileno(), lines[start:end])


def is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError)


def lock(file: IO[bytes]) -> None:
    """Until the file is closed, or its process dies. Raises BlockingIOError if another has the lock."""
    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


# Programs


def split_command(line: str) -> list[str]:
    return shlex.split(line)


def terminal() -> tuple[int, int]:
    """Our end and a program's, or those of a pipe if there is no terminal to be had."""
    import tty

    try:
        ours, theirs = os.openpty()
    except OSError:
        return os.pipe()
    tty.setraw(theirs)  # or it would change the line ends
    return ours, theirs


def start_program(command: list[str], **keywords: Any) -> "subprocess.Popen[bytes]":
    """It heeds SIGTERM, which a worker ignores."""
    return subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGTERM, signal.SIG_DFL), **keywords)


def interrupt(pid: int) -> None:
    _send(pid, signal.SIGINT)


def requests_to_end(pids: list[int]) -> list[Callable[[], None]]:
    """To be tried in turn. Some solvers hand over what they have at SIGTERM, and others, as MiniSat, only at SIGINT.

    Linux tells which. Elsewhere SIGINT goes first: a worker's program ignores it, unless it has set a handler.
    """

    def ask(signal_for: Callable[[int], int]) -> None:
        for pid in pids:
            _send(pid, signal_for(pid))

    if LINUX:
        return [partial(ask, _handled_signal)]
    return [partial(ask, lambda pid: signal.SIGINT), partial(ask, lambda pid: signal.SIGTERM)]


def _handled_signal(pid: int) -> int:
    """SIGTERM, unless the process has a handler for SIGINT alone."""
    with contextlib.suppress(OSError, IndexError):
        caught = int(Path(f"/proc/{pid}/status").read_bytes().split(b"\nSigCgt:")[1].split()[0], 16)
        if caught >> (signal.SIGINT - 1) & 1 and not caught >> (signal.SIGTERM - 1) & 1:
            return signal.SIGINT
    return signal.SIGTERM


def _send(pid: int, number: int) -> None:
    with contextlib.suppress(OSError):
        os.kill(pid, number)


def exists(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True


# Workers


def connections() -> tuple[Connection, Connection]:
    """The parent's and the worker's."""
    ours, theirs = Pipe()
    with socket.socket(fileno=os.dup(ours.fileno())) as line:
        line.setblocking(True)  # the caller's default timeout would have changed that, for the connection too
        line.setsockopt(socket.SOL_SOCKET, socket.SO_RCVTIMEO, struct.pack("ll", _HALF_A_MESSAGE, 0))
    return ours, theirs


def connection_at(descriptor: int) -> Connection:
    return Connection(descriptor)


def detach(connection: Connection) -> None:
    """In the worker, once it ignores the signals: leave the terminal, and keep the connection from its programs."""
    os.setsid()
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    os.set_inheritable(connection.fileno(), False)


def reap_orphans() -> None:
    """In the worker, before it ends: the CPU time of those that have ended becomes a part of its own."""
    with contextlib.suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def kill_group(pid: int) -> None:
    """A worker that has not yet detached leads no group."""
    for kill in (os.killpg, os.kill):
        with contextlib.suppress(OSError):
            kill(pid, signal.SIGKILL)


class Group:
    """A worker, and all that it starts."""

    def __init__(self) -> None:
        self.pid = 0
        self._guard: subprocess.Popen[bytes] | None = None
        self._spawned: subprocess.Popen[bytes] | None = None
        self._descendants: list[Any] = []  # at the last look at the CPU time

    def spawn(self, arguments: list[str], descriptor: int, reads_input: bool) -> None:
        """A new interpreter, which inherits the descriptor. It gets standard input anyway, for /dev/stdin."""
        self._spawned = subprocess.Popen([sys.executable, *arguments], pass_fds=[descriptor], stderr=subprocess.DEVNULL)
        self.pid = self._spawned.pid

    def guard(self, folders: list[str]) -> None:
        """From now on the group ends if this process does, and the folders are then removed."""
        command = ["/bin/sh", "-c", _GUARD, "guard", str(self.pid), *folders]
        silence = subprocess.DEVNULL
        self._guard = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=silence, stderr=silence, start_new_session=True
        )

    def others(self) -> Iterator[int]:
        """The rest of the worker's session. A wrapper such as `timeout` leaves the group, but not the session."""
        descendants = {each.pid for each in self._descendants if each.is_running()}
        for pid in _all_processes():
            with contextlib.suppress(OSError):
                if pid != self.pid and (os.getsid(pid) == self.pid or pid in descendants):
                    yield pid

    def cpu_seconds(self) -> float:
        """So far. On macOS, without the members that have ended."""
        import psutil

        with contextlib.suppress(psutil.Error):  # a descendant may have left the session
            self._descendants = psutil.Process(self.pid).children(recursive=True)
        return sum(map(_cpu_seconds, [self.pid, *self.others()]))  # parents first, so that no child counts twice

    def end(self) -> Usage:
        """Kill all its members. It may be called again."""
        if not self.pid:
            return Usage()
        others = list(self.others())
        others_seconds = sum(map(_cpu_seconds, others))
        kill_group(self.pid)
        for pid in others:
            _send(pid, signal.SIGKILL)
        if self._guard is not None:
            self._guard.kill()
            self._guard.communicate()
            self._guard = None
        usage = self._reap()
        self.pid = 0
        return usage._replace(cpu_seconds=usage.cpu_seconds + others_seconds)

    def _wait(self) -> tuple[int, resource.struct_rusage]:
        return os.wait4(self.pid, 0)[1:]

    def _reap(self) -> Usage:
        if self._spawned is not None:
            self._spawned.returncode = 0
        try:
            status, used = self._wait()
        except ChildProcessError:
            return Usage()
        code = os.waitstatus_to_exitcode(status)
        ending = f"signal {-code}, {signal.strsignal(-code)}" if code < 0 else f"exit status {code}"
        return Usage(used.ru_utime + used.ru_stime, _peak(used), ending)


def _all_processes() -> list[int]:
    if LINUX:  # psutil takes longer to import than an easy graph to solve
        return [int(name) for name in os.listdir("/proc") if name.isdigit()]
    import psutil

    return psutil.pids()


def _cpu_seconds(pid: int) -> float:
    """On Linux, with those of the children that it has waited for."""
    return measured(pid, lambda process: sum(process.cpu_times()[: 4 if LINUX else 2]))
