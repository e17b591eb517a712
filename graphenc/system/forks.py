"""Forks, which start with all that their parent has loaded."""

import contextlib
import os
import signal
import threading
import warnings
from collections.abc import Callable

from graphenc.system import native

EXIST = native.LINUX
"""Windows has none, and on macOS the system's own libraries are not safe in one."""


def can_fork() -> bool:
    """A fork copies the locks that other threads hold, but not the threads that would release them."""
    return EXIST and threading.active_count() == 1


def start(work: Callable[[], object]) -> int:
    """Returns the fork's id. It ends with its work, and runs none of the parent's exit handlers."""
    with warnings.catch_warnings(action="ignore"):  # of NumPy's idle threads, which are safe to fork over
        pid = os.fork()
    if not pid:
        try:
            work()
        finally:
            os._exit(0)
    return pid


def start_in_background(work: Callable[[], object]) -> int:
    """It yields the processor to others, and dies with its parent."""
    parent = os.getpid()

    def humbly() -> None:
        _die_with(parent)
        os.nice(10)
        work()

    return start(humbly)


def end(pid: int) -> None:
    with contextlib.suppress(ProcessLookupError, ChildProcessError):  # where SIGCHLD is ignored, it may be gone
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def _die_with(parent: int) -> None:
    """Have Linux kill this fork when its parent ends, however that ends."""
    import ctypes

    ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
    if os.getppid() != parent:
        os._exit(0)
