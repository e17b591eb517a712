"""Windows. It has the names of `posix`, where they are described.

A worker and all that it starts are in a job object, which Windows ends when the parent's handle to it closes, however
the parent ends. They have a hidden console of their own. So the user's Ctrl-C reaches only the parent, and the worker
can press Ctrl-C for its programs.
"""

import sys

assert sys.platform == "win32"  # elsewhere, mypy reads no further

import contextlib
import ctypes
import errno
import msvcrt
import os
import shlex
import shutil
import signal
import subprocess
import sysconfig
import time
from collections.abc import Callable, Iterator
from ctypes import wintypes
from multiprocessing.connection import Pipe, PipeConnection
from typing import IO, Any

import psutil

from graphenc.system.usage import Usage, measured

LINUX = False
WINDOWS = True
ARCHITECTURE = sysconfig.get_platform()
CACHE_HOME = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
C_LIBRARY: str | None = "ucrtbase"
OUTPUT_ENCODING: str | None = "utf-8"  # the code page of a file or a pipe could not hold every label
ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
ASKED_TO_END = (0xC000013A,)  # STATUS_CONTROL_C_EXIT

_LOCKED_BYTE = 2**40  # far past a file's end, since nobody else can read a byte that is locked
_TICKS = 10**7  # in a second
_DYING = 2.0  # seconds that a killed process gets to close its files

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateJobObjectW.restype = wintypes.HANDLE


def _call(function: str, *arguments: Any) -> Any:
    if not (result := getattr(_kernel, function)(*arguments)):
        raise ctypes.WinError(ctypes.get_last_error())
    return result


# This process


def user_id() -> int:
    """Every file has this owner, as Python sees it. But each user has a temporary folder of their own."""
    return 0


def address_space_limit() -> int | None:
    return None


def own_peak() -> int:
    return psutil.Process().memory_info().peak_wset


def press_ctrl_c() -> None:
    signal.raise_signal(signal.SIGINT)
    # The C runtime has now reset the handler, and the next signal would end the process.
    ctypes.CDLL(C_LIBRARY).signal(int(signal.SIGINT), ctypes.c_void_p(signal.SIG_IGN))


def signals_held_back() -> contextlib.AbstractContextManager[None]:
    """No signal interrupts a call of the system here."""
    return contextlib.nullcontext()


# Files


def write_whole(lines: bytes) -> None:
    sys.stdout.buffer.write(lines)
    sys.stdout.buffer.flush()


def is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and error.filename is None)


def lock(file: IO[bytes]) -> None:
    position = file.tell()
    file.seek(_LOCKED_BYTE)
    try:
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    except PermissionError:
        raise BlockingIOError from None
    finally:
        file.seek(position)


# Programs


def split_command(line: str) -> list[str]:
    """A backslash is a part of a path."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split = True
    words.commenters = ""
    words.escape = ""
    return list(words)


def terminal() -> tuple[int, int]:
    return os.pipe()


def start_program(command: list[str], **keywords: Any) -> "subprocess.Popen[bytes]":
    """Windows itself would look beside python.exe before it looks on the PATH, and would find no .bat file."""
    return subprocess.Popen([shutil.which(command[0]) or command[0], *command[1:]], **keywords)


def interrupt(pid: int) -> None:
    """Ctrl-C goes to all on a console. So it is pressed only in a worker, which ignores it."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        _kernel.GenerateConsoleCtrlEvent(int(signal.CTRL_C_EVENT), 0)


def requests_to_end(pids: list[int]) -> list[Callable[[], None]]:
    return [lambda: interrupt(0)]


def exists(pid: int) -> bool:
    return psutil.pid_exists(pid)


# Workers


def connections() -> tuple[PipeConnection, PipeConnection]:
    return Pipe()


def connection_at(descriptor: int) -> PipeConnection:
    return PipeConnection(descriptor)


def detach(connection: PipeConnection) -> None:
    os.set_handle_inheritable(connection.fileno(), False)
    _kernel.SetConsoleCtrlHandler(None, False)  # its programs heed Ctrl-C, even if the caller does not
    _kernel.SetErrorMode(3)  # and if one crashes, no dialog waits for a click


def reap_orphans() -> None:
    """The job keeps count of those that have ended."""


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, on 64 bits."""

    KIND = 9
    KILL_ON_CLOSE = 0x2000
    _fields_ = (("times", ctypes.c_int64 * 2), ("flags", wintypes.DWORD), ("rest", ctypes.c_int64 * 15))


class _Accounts(ctypes.Structure):
    """JOBOBJECT_BASIC_ACCOUNTING_INFORMATION."""

    KIND = 1
    _fields_ = (("user_time", ctypes.c_int64), ("kernel_time", ctypes.c_int64), ("rest", ctypes.c_int64 * 4))


class _Members(ctypes.Structure):
    """JOBOBJECT_BASIC_PROCESS_ID_LIST."""

    KIND = 3
    _fields_ = (("assigned", wintypes.DWORD), ("listed", wintypes.DWORD), ("pids", ctypes.c_size_t * 1024))


class Group:
    def __init__(self) -> None:
        self.pid = 0
        self._job = wintypes.HANDLE()
        self._seen: dict[int, float] = {}  # CPU seconds, by process

    def spawn(self, arguments: list[str], descriptor: int, reads_input: bool) -> None:
        """It gets standard input only if it must: Python hangs as it starts if another thread is reading that."""
        if reads_input and os.isatty(0):
            raise OSError(errno.ENOTSUP, "on Windows, - must be a pipe or a file, and not the keyboard")
        os.set_handle_inheritable(descriptor, True)
        self._spawned = subprocess.Popen(
            [_interpreter(), *arguments],
            env=os.environ | {"__PYVENV_LAUNCHER__": sys.executable},
            stdin=None if reads_input else subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            startupinfo=subprocess.STARTUPINFO(lpAttributeList={"handle_list": [descriptor]}),
            creationflags=subprocess.CREATE_NO_WINDOW,
        )
        self.pid = self._spawned.pid
        self._job = wintypes.HANDLE(_call("CreateJobObjectW", None, None))
        limits = _Limits(flags=_Limits.KILL_ON_CLOSE)
        _call("SetInformationJobObject", self._job, limits.KIND, ctypes.byref(limits), ctypes.sizeof(limits))
        _call("AssignProcessToJobObject", self._job, wintypes.HANDLE(self._spawned._handle))  # type: ignore[attr-defined]

    def guard(self, folders: list[str]) -> None:
        """The job is the guard, but it removes no folder."""

    def _asked(self, kind: Any) -> Any:
        answer = kind()
        _kernel.QueryInformationJobObject(self._job, kind.KIND, ctypes.byref(answer), ctypes.sizeof(answer), None)
        return answer

    def _members(self) -> list[int]:
        members = self._asked(_Members)
        return members.pids[: members.listed]

    def others(self) -> Iterator[int]:
        return (pid for pid in self._members() if pid != self.pid)

    def cpu_seconds(self) -> float:
        """Under Wine a job's accounts stay empty, and a process counts as it was last seen."""
        accounts = self._asked(_Accounts)
        if ticks := accounts.user_time + accounts.kernel_time:
            return ticks / _TICKS
        for pid in self._members():
            self._seen[pid] = max(self._seen.get(pid, 0.0), measured(pid, _seconds_of_threads))
        return sum(self._seen.values())

    def end(self) -> Usage:
        if not self.pid:
            return Usage()
        peak = measured(self.pid, lambda process: process.memory_info().peak_wset)
        seconds = self.cpu_seconds() if self._job else 0.0
        self._spawned.kill()
        code = self._spawned.wait()
        if self._job:
            _kernel.TerminateJobObject(self._job, 1)
            deadline = time.perf_counter() + _DYING
            while self._members() and time.perf_counter() < deadline:
                time.sleep(0.002)
            _kernel.CloseHandle(self._job)
        self.pid = 0
        return Usage(seconds, int(peak), f"exit status {code if code < 256 else hex(code)}")


def _seconds_of_threads(process: Any) -> float:
    return sum(thread.user_time + thread.system_time for thread in process.threads())


def _interpreter() -> str:
    """A virtual environment's python.exe only starts this one. pythonw.exe would have no console."""
    real: str = sys._base_executable  # type: ignore[attr-defined]
    return real.removesuffix("w.exe") + ".exe" if real.endswith("pythonw.exe") else real
