"""How much memory there is to spend, and how much a process holds."""

import contextlib
import mmap
import os
import re
from pathlib import Path

from graphenc.pauses import loading
from graphenc.system import cgroups, native
from graphenc.system.usage import measured

_ALL_LIBRARIES = 2**30  # bytes of addresses
_EXHAUSTED = re.compile(
    "bad_alloc|bad allocation|out of memory|allocate memory|memory allocation|MemoryError|paging file is too small",
    re.IGNORECASE,
)
_NO_ADDRESSES = re.compile("failed to map segment|cannot map zero-fill|can't start new thread|load shared object")


def available(limit: int | None = None) -> int:
    """Bytes that this process may still take, under the user's limit, the machine's, its cgroups' and `ulimit -v`."""
    with loading("psutil"):
        import psutil

    room = [psutil.virtual_memory().available, limit, addresses_left(os.getpid())]
    if native.LINUX:
        room.append(cgroups.memory_left())
    return max(0, min(size for size in room if size is not None))


def addresses_left(pid: int) -> int | None:
    """Bytes under `ulimit -v`, for this process or one that it started."""
    limit = native.address_space_limit()
    return None if limit is None else limit - int(measured(pid, lambda process: process.memory_info().vms))


def has_room_for_libraries() -> bool:
    """One that gets no addresses as it loads may abort or hang. Then only a worker should try, since it is watched."""
    left = addresses_left(os.getpid())
    return left is None or left > _ALL_LIBRARIES


def ran_out(message: str) -> bool:
    """Whether a library's error, or its last words, mean that it got no memory. Few raise MemoryError."""
    is_limited = native.address_space_limit() is not None
    return bool(_EXHAUSTED.search(message) or (is_limited and _NO_ADDRESSES.search(message)))


def resident(pid: int) -> int:
    """psutil takes longer to import than an easy graph to solve, so on Linux this reads /proc itself."""
    if not native.LINUX:
        return int(measured(pid, lambda process: process.memory_info().rss))
    with contextlib.suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/statm").read_bytes().split()[1]) * mmap.PAGESIZE
    return 0


def unshared(pid: int) -> int:
    """Without the pages that a fork shares. Only Linux has forks, and macOS tells this only to root."""
    return int(measured(pid, lambda process: process.memory_full_info().uss)) if native.LINUX else resident(pid)


def in_units(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB"):
        if size < 999.5 or unit == "TB":
            break
        size /= 1000
    return f"{size:.3g} {unit}"
