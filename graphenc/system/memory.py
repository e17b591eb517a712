"""How much memory there is to spend, and how much a process holds."""

import contextlib
import resource
import sys
from pathlib import Path

from graphenc.pauses import loading
from graphenc.system.machine import LINUX


def available(limit: int | None = None) -> int:
    """Bytes that this process may still take, under the user's limit, the machine's, its cgroup's and `ulimit -v`."""
    with loading("psutil"):
        import psutil

    room = [psutil.virtual_memory().available, *filter(None, [limit])]
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        room.append(address_space - psutil.Process().memory_info().vms)
    with contextlib.suppress(OSError, ValueError):
        room.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return max(0, min(room))


def resident(pid: int) -> int:
    """psutil takes longer to import than an easy graph to solve, so on Linux this reads /proc itself."""
    if LINUX:
        with contextlib.suppress(OSError, IndexError):
            return int(Path(f"/proc/{pid}/statm").read_bytes().split()[1]) * resource.getpagesize()
        return 0
    import psutil

    with contextlib.suppress(psutil.Error):
        return psutil.Process(pid).memory_info().rss
    return 0


def peak(used: resource.struct_rusage) -> int:
    return used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def own_peak() -> int:
    return peak(resource.getrusage(resource.RUSAGE_SELF))


def in_units(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB"):
        if size < 999.5 or unit == "TB":
            break
        size /= 1000
    return f"{size:.3g} {unit}"
