"""Output is written as a draft beside its place, and then renamed. A draft's name says which process writes it."""

import contextlib
import errno
import os
import re
import shutil
import time
import zlib
from pathlib import Path

from graphenc.files.paths import FilePath
from graphenc.system import native
from graphenc.system.machine import host_name, is_running

_NAME = re.compile(r"\.graphenc-(?P<host>[0-9a-f]{8})-(?P<pid>[0-9]{1,9})-[0-9a-f]{12}\.part")
_DAY = 24 * 3600


def _host() -> str:
    return f"{zlib.crc32(host_name()):08x}"


def draft_for(path: FilePath) -> Path:
    return Path(os.path.realpath(path)).parent / f".graphenc-{_host()}-{os.getpid()}-{os.urandom(6).hex()}.part"


def rename(source: FilePath, target: FilePath) -> None:
    """Windows refuses while either is open: for a moment in a virus scanner, or for good in a spreadsheet."""
    if not native.WINDOWS:
        os.replace(source, target)
        return
    for _ in range(20):
        try:
            os.replace(source, target)
            return
        except PermissionError:
            time.sleep(0.05)
    raise PermissionError(errno.EACCES, "can't be replaced: close it in other programs, or choose another name")


def remove_abandoned(folder: FilePath) -> None:
    """A process that is killed leaves its draft. Another sweep may share the folder, and its drafts stay."""
    for draft in Path(folder).glob(".graphenc-*.part"):
        with contextlib.suppress(OSError):
            if not _is_abandoned(draft):
                continue
            if draft.is_dir():
                shutil.rmtree(draft)
            else:
                draft.unlink()


def _is_abandoned(draft: Path) -> bool:
    name = _NAME.fullmatch(draft.name)
    if name is None:  # an earlier graphenc named no writer
        return True
    if name["host"] == _host():
        return not is_running(int(name["pid"]))
    changed = max(path.stat().st_mtime for path in [draft, *draft.glob("*")])
    return time.time() - changed > _DAY  # its writer is on another machine, and can't be seen
