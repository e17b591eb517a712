"""Forks, which start with all that their parent has loaded."""

import contextlib
import os
import signal
import threading
import warnings
from collections.abc import Callable, Generator

from graphenc.system.machine import LINUX


def can_fork() -> bool:
    """A fork copies the locks that other threads hold, but not the threads that would release them."""
    return LINUX and threading.active_count() == 1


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


def side_by_side(work: Callable[[int], int], count: int, jobs: int) -> Generator[int, None, None]:
    """`work(i)` for each i below `count`, in so many forks, as each ends. Raises BrokenExecutor if one is killed."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor, as_completed

    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _join_the_pool, (os.getpid(),))
    try:
        for future in as_completed([pool.submit(work, i) for i in range(count)]):
            yield future.result()
    finally:
        for child in multiprocessing.active_children():  # it would finish its work first
            child.kill()
        pool.shutdown(cancel_futures=True)


def _join_the_pool(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _die_with(parent)


def _die_with(parent: int) -> None:
    """Have Linux kill this fork when its parent ends, however that ends."""
    import ctypes

    ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
    if os.getppid() != parent:
        os._exit(0)
