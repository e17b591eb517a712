"""How many cores there are to use, and how many of them are ours to take."""

import functools
import multiprocessing
import os
import re
import sys

from graphenc.system import cgroups, native

_THREAD_LIMITS = ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS")
"""joblib sets both in its workers, and Dask the first."""


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if native.LINUX else os.cpu_count() or 1
    return min(cores, _quota() or cores)


@functools.cache
def _quota() -> int | None:
    return cgroups.cpu_quota() if native.LINUX else None


def own_cores() -> int:
    """What a call takes unless it is told. The worker of a pool has only its share, since the others work too."""
    limits = [re.match(r"\s*([1-9][0-9]{0,8})\b", os.environ.get(name, "")) for name in _THREAD_LIMITS]
    if any(limits):
        return min(usable_cores(), *(int(limit[1]) for limit in limits if limit))
    return 1 if _is_in_a_pool() else usable_cores()


def _is_in_a_pool() -> bool:
    """multiprocessing sets no limit in its workers, and neither does a Dask worker that has no nanny."""
    if multiprocessing.parent_process():
        return True
    try:
        sys.modules["distributed"].get_worker()
    except (KeyError, AttributeError, ValueError):
        return False
    return True
