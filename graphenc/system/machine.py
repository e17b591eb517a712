"""Facts about this machine, and about who uses it."""

import contextlib
import os
import re
import sys
from pathlib import Path

LINUX = sys.platform == "linux"

_PROCESSOR = (b"vendor_id", b"cpu family", b"model", b"flags", b"Features", b"CPU ", b"cpu\t", b"isa")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def processor_name() -> str:
    import platform

    with contextlib.suppress(OSError, IndexError):
        return re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return platform.processor() or platform.machine()


def processor_facts() -> list[bytes]:
    """What decides which machine code it runs. None are known where there is no /proc."""
    with contextlib.suppress(OSError), open("/proc/cpuinfo", "rb") as file:
        first_core = file.read(8192).split(b"\n\n")[0]
        return [line for line in first_core.split(b"\n") if line.startswith(_PROCESSOR)]
    return []


def platform_facts() -> list[str]:
    return [sys.platform, os.uname().machine, sys.implementation.cache_tag, sys.abiflags]


def host_name() -> bytes:
    return os.fsencode(os.uname().nodename)


def user_id() -> int:
    return os.getuid()


def is_own(path: str) -> bool:
    return os.lstat(path).st_uid == os.getuid()


def is_running(pid: int) -> bool:
    """Not if it has ended, even if nobody has yet asked for its exit status."""
    if LINUX:
        try:
            state = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()[0]
        except (OSError, IndexError):
            return _exists(pid)  # /proc may hide it
        return state not in (b"Z", b"X")
    import psutil

    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return _exists(pid)


def _exists(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True
