"""The limits that a container or a cluster's scheduler sets with Linux's control groups, of version 1 or 2.

A process is in one group for each controller, and is held to that group's limit and to that of each group above it.
"""

import contextlib
import math
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

OWN = Path("/proc/self")

_MEMORY_FILES = (("memory.max", "memory.current", ""), ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"))
"""For each version: the limit, the use, and the prefix of the statistics that include the groups below."""
_NO_LIMIT = 2**62  # version 1 writes a number above this, and version 2 writes "max"


def memory_left(process: Path = OWN) -> int | None:
    """Bytes. The cache of files counts as free, since Linux gives it up before it kills anything."""
    left = []
    for group in _groups("memory", process):
        for limit_file, use_file, prefix in _MEMORY_FILES:
            with contextlib.suppress(OSError, ValueError):
                if (limit := int((group / limit_file).read_bytes())) < _NO_LIMIT:
                    left.append(limit - _memory_in_use(group, use_file, prefix))
    return min(left, default=None)


def _memory_in_use(group: Path, use_file: str, prefix: str) -> int:
    used = 0
    with contextlib.suppress(OSError, ValueError):
        used = int((group / use_file).read_bytes())
        statistics = (group / "memory.stat").read_text("ascii")
        used -= sum(map(int, re.findall(rf"^{prefix}(?:in)?active_file (\d+)", statistics, re.MULTILINE)))
    return max(0, used)


def cpu_quota(process: Path = OWN) -> int | None:
    """The cores that the allowed CPU time would keep busy, rounded up."""
    quotas = []
    for group in _groups("cpu", process):
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with contextlib.suppress(OSError, ValueError):
                quota, period = (int(word) for name in files for word in (group / name).read_bytes().split())
                if quota > 0:
                    quotas.append(math.ceil(quota / period))
    return min(quotas, default=None)


def _groups(controller: str, process: Path) -> Iterator[Path]:
    """The folders of the process's group, and of those above it as far as they can be seen."""
    try:
        memberships = [line.split(":", 2) for line in _lines(process / "cgroup")]
        mounts = [line.split() for line in _lines(process / "mountinfo") if " - cgroup" in line]
    except OSError:
        return
    for _, controllers, path in memberships:
        if controllers and controller not in controllers.split(","):  # version 2 names none
            continue
        for _, _, _, root, place, *_, kind, _, options in mounts:
            if (controller in options.split(",")) if controllers else (kind == "cgroup2"):
                below = _within(_unescaped(root), path)
                yield from (Path(_unescaped(place), part) for part in (below, *below.parents))


def _within(root: str, path: str) -> PurePosixPath:
    """A container sees only a part of the tree, from `root` down. If the path is not in it, the top is ours."""
    group = PurePosixPath(path)
    return group.relative_to(root) if group.is_relative_to(root) and ".." not in group.parts else PurePosixPath()


def _lines(file: Path) -> list[str]:
    return file.read_text("utf-8", "surrogateescape").splitlines()


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), path)
