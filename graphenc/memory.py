"""How much memory there is to spend."""

import contextlib
import resource
from pathlib import Path

from graphenc.pauses import loading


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


def in_units(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB"):
        if size < 999.5 or unit == "TB":
            break
        size /= 1000
    return f"{size:.3g} {unit}"
