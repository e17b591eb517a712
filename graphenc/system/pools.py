"""Doing pieces of work side by side, in processes that end with their parent."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import TypeVar

from graphenc.system import forks, native

Piece = TypeVar("Piece")

_MOST_ON_WINDOWS = 61


def side_by_side(work: Callable[[Piece], object], pieces: Sequence[Piece], jobs: int) -> Generator[int, None, None]:
    """Yields the place of each piece when it is done. Raises BrokenExecutor if a process is killed."""
    start = "fork" if forks.can_fork() else "spawn"
    jobs = min(jobs, _MOST_ON_WINDOWS) if native.WINDOWS else jobs
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context(start), _join_the_pool)
    try:
        places = {pool.submit(work, piece): place for place, piece in enumerate(pieces)}
        for future in as_completed(places):
            future.result()
            yield places[future]
    finally:
        for child in multiprocessing.active_children():  # it would finish its work first
            child.kill()
        pool.shutdown(cancel_futures=True)


def _join_the_pool() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(0)
