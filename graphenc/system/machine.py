"""Facts about this machine, and about who uses it."""

import contextlib
import os
import re
import socket
import sys
from pathlib import Path

from graphenc.system import native

_PROCESSOR = (b"vendor_id", b"cpu family", b"model", b"flags", b"Features", b"CPU ", b"cpu\t", b"isa")


def processor_name() -> str:
    import platform

    for line in processor_facts():
        if name := re.match(rb"model name\s*: (.*)", line):
            return name[1].decode(errors="replace")
    return platform.processor() or platform.machine()


def processor_facts() -> list[bytes]:
    """What decides which machine code it runs. Only Linux tells."""
    if not native.LINUX:
        return []
    with contextlib.suppress(OSError), open("/proc/cpuinfo", "rb") as file:
        first_core = file.read(8192).split(b"\n\n")[0]
        return [line for line in first_core.split(b"\n") if line.startswith(_PROCESSOR)]
    return []


def platform_facts() -> list[str]:
    return [sys.platform, native.ARCHITECTURE, sys.implementation.cache_tag]


def host_name() -> bytes:
    return os.fsencode(socket.gethostname())


def cache_home() -> str:
    """The folder for what graphenc can make or download again."""
    return os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser(native.CACHE_HOME), "graphenc")


def is_own(path: str) -> bool:
    return os.lstat(path).st_uid == native.user_id()


def is_running(pid: int) -> bool:
    """Not if it has ended, even if nobody has yet asked for its exit status."""
    if native.WINDOWS:
        return native.exists(pid)
    if native.LINUX:
        try:
            state = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()[0]
        except (OSError, IndexError):
            return native.exists(pid)  # /proc may hide it
        return state not in (b"Z", b"X")
    import psutil

    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return native.exists(pid)
