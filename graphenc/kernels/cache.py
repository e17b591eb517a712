"""Machine code on disk: a file for each kernel and signature, in BASE/graphenc-kernels/VERSION/MACHINE/.

A file's name is a hash of all that its code depends on, and it starts with a hash of that name and the code. It appears
by a rename. So no process loads half a file, a damaged one or another's, and none needs a lock.
"""

import contextlib
import functools
import hashlib
import os
import re
import time
from pathlib import Path

from graphenc.system import native
from graphenc.system.machine import cache_home, is_own, platform_facts, processor_facts
from graphenc.version import __version__

_DIGEST = 32
_UNUSED_DAYS = 30
"""Another version's code may be in use by another installation. Unless `clear` is told otherwise, it stays so long."""
_SETTINGS = ("NUMBA_CPU_", "NUMBA_OPT", "NUMBA_ENABLE_AVX", "NUMBA_BOUNDSCHECK")


class Damaged(Exception):
    """There is a file, but not the one that was written."""


@functools.cache
def machine() -> str:
    """A hash of the kind of processor, of Python's version and of Numba's settings for code."""
    facts: list[object] = [] if _target_is_named() else _host_processor()
    facts += platform_facts()
    facts += sorted(item for item in os.environ.items() if item[0].startswith(_SETTINGS))
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]


def _target_is_named() -> bool:
    """Whether Numba takes nothing from the host. With any name but `generic`, it still takes the host's features."""
    name = os.environ.get("NUMBA_CPU_NAME")
    return name is not None and (name.lower() == "generic" or "NUMBA_CPU_FEATURES" in os.environ)


def _host_processor() -> list[object]:
    if facts := processor_facts():
        return [*facts]
    import llvmlite.binding as llvm

    try:
        return [llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()]
    except RuntimeError:  # then Numba uses none of the features either
        return [llvm.get_host_cpu_name()]


def _is_usable(base: str) -> bool:
    with contextlib.suppress(OSError):
        os.makedirs(base, mode=0o700, exist_ok=True)
    own = Path(_below(base))
    deepest = next((each for each in (own, *own.parents[:3]) if os.path.isdir(each)), None)
    return deepest is not None and os.access(deepest, os.W_OK | os.X_OK)


@functools.cache
def _bases() -> tuple[list[str], str | None]:
    """The folders to read, and the one to write. One that can't be written, as in an image, is still read."""
    read = []
    for base in map(os.path.abspath, filter(None, [os.environ.get("NUMBA_CACHE_DIR"), cache_home()])):
        read.append(base)
        if _is_usable(base):
            return read, base
    import tempfile

    with contextlib.suppress(OSError):
        shared = os.path.join(tempfile.gettempdir(), f"graphenc-{native.user_id()}")
        if _is_usable(shared) and is_own(shared):  # it holds code, so it must be our own
            return [*read, shared], shared
    return read, None


def _below(base: str) -> str:
    return os.path.join(base, "graphenc-kernels", __version__, machine())


def folder() -> str | None:
    """Where code is written, if anywhere."""
    base = _bases()[1]
    return base and _below(base)


def _seal(name: str, code: bytes) -> bytes:
    return hashlib.sha256(f"{machine()} {name}".encode() + code).digest()


def load(name: str) -> bytes | None:
    """Raises Damaged."""
    damaged = False
    for base in _bases()[0]:
        try:
            with open(os.path.join(_below(base), name), "rb") as file:
                seal = file.read(_DIGEST)
                code = file.read()
            if seal == _seal(name, code):
                return code
            damaged = True
        except OSError as error:
            damaged |= isinstance(error, IsADirectoryError) or (
                isinstance(error, PermissionError) and base == _bases()[1]
            )
    if damaged:
        raise Damaged
    return None


def _remove(path: Path) -> None:
    import shutil

    with contextlib.suppress(OSError):
        shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()


def _write(name: str, content: bytes) -> bool:
    """A full disk costs the cache, not the run. Whatever stands in the file's way is removed."""
    if (own := folder()) is None:
        return False
    path = Path(own, name)
    draft = Path(own, f"{os.urandom(6).hex()}.part")
    try:
        for step in [*path.parents[:3], path]:
            if os.path.lexists(step) and step.is_dir() == (step == path):
                _remove(step)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError:
        _remove(draft)
        return False
    return True


def store(name: str, code: bytes) -> bool:
    stored = _write(name, _seal(name, code) + code)
    if stored:
        _remove(Path(folder() or "", name).with_suffix(".spent"))
        clear()
    return stored


def spent(name: str, more: float = 0.0) -> float:
    """The seconds that all runs have spent interpreting this. Two that add to it at once may lose a little."""
    seconds = 0.0
    with contextlib.suppress(OSError, ValueError, TypeError):
        seconds = int(Path(folder(), f"{name}.spent").read_bytes()) / 1000  # type: ignore[arg-type]
    if more:
        _write(f"{name}.spent", b"%d" % round(1000 * (seconds + more)))
    return seconds + more


def clear(current: set[str] | None = None) -> None:
    """Remove other versions' code once it is old. Given the names of all `current` code, remove all the rest now."""
    if (base := _bases()[1]) is None:
        return
    cutoff = time.time() + (60 if current else -_UNUSED_DAYS * 86400)
    root = Path(_below(base)).parents[1]
    with contextlib.suppress(OSError):
        stale = [each for each in root.iterdir() if each.name != __version__]
        stale += [each for each in Path(base).iterdir() if _is_from_numba_s_cache(each)]
        for each in stale:
            if all(max(file.stat().st_atime, file.stat().st_mtime) < cutoff for file in each.rglob("*.*")):
                _remove(each)
        for file in Path(_below(base)).iterdir() if current else ():
            is_current = file.stem in (current or ()) and file.suffix != ".spent"
            if not is_current and (file.suffix != ".part" or file.stat().st_mtime < cutoff - 600):
                _remove(file)


def _is_from_numba_s_cache(path: Path) -> bool:
    """graphenc 0.1 kept it in folders named by 16 hexadecimal digits. Other programs may share the base."""
    if not re.fullmatch("[0-9a-f]{16}", path.name) or not path.is_dir():
        return False
    files = [file.name for file in path.rglob("*") if not file.is_dir()]
    return bool(files) and all(re.search(r"\.nb[ic](\.tmp\.\w+)?$", name) for name in files)
