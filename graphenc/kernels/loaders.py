"""The two ways from a kernel to code that Python can call.

The quick loader keeps machine code that runs without Numba, but makes it with Numba's private parts. Plain Numba takes
its place if GRAPHENC_KERNELS=numba says so, if it fails, or if Numba is of a version that it has not been tested with.
"""

import importlib
import os
from collections.abc import Callable
from typing import Any

from graphenc.errors import Error, UsageError, warn
from graphenc.kernels import cache, machine_code
from graphenc.kernels.arguments import Signature
from graphenc.kernels.definitions import Definition
from graphenc.pauses import LOAD, paused

VARIABLE = "GRAPHENC_KERNELS"
TESTED = [f"0.{minor}" for minor in range(61, 69)]
"""Versions of Numba. pyproject.toml asks for one of these."""

Call = Callable[[list[int], tuple[Any, ...]], Any]
"""It takes the arguments both as machine words and as they are."""

_gave_way = False  # the quick loader has, in this process


def plain_is_asked_for() -> bool:
    asked = os.environ.get(VARIABLE, "")
    if asked not in ("", "numba"):
        raise UsageError(f"{VARIABLE} takes numba, or nothing, and not {asked!r}")
    return bool(asked)


def _is_plain() -> bool:
    return _gave_way or plain_is_asked_for()


def _give_way(reason: str) -> None:
    global _gave_way
    _gave_way = True
    warn(f"{reason}, so kernels run through plain Numba, which is slower. Set {VARIABLE}=numba to go straight to it")


def _failed(error: Exception) -> None:
    cause = str(error).strip().partition("\n")[0][:200]
    _give_way(f"the quick loader failed ({type(error).__name__}: {cause})")


def _numba_version() -> str:
    return importlib.import_module("numba").__version__


def _quick_can_compile() -> bool:
    version = _numba_version()
    if not _is_plain() and ".".join(version.split(".")[:2]) not in TESTED:
        _give_way(f"graphenc has not been tested with Numba {version}")
    return not _is_plain()


def _machine_code(name: str) -> bytes | None:
    return None if _is_plain() else cache.load(f"{name}.code")


def _numba_has(name: str) -> bool:
    """Numba's cache can't be asked, so ours notes what went into it. That counts unless the quick loader could work."""
    version = cache.load(f"{name}.numba")
    return version is not None and version.decode() == _numba_version() and not _quick_can_compile()


def is_stored(name: str) -> bool:
    """Raises cache.Damaged."""
    return _machine_code(name) is not None or _numba_has(name)


def load(kernel: Definition, signature: Signature, name: str) -> Call | None:
    """None if it would have to be compiled. Raises cache.Damaged."""
    if (code := _machine_code(name)) is not None:
        try:
            with paused(LOAD):
                return _linked(machine_code.unpacked(code))
        except Exception as error:
            _failed(error)
    if cache.load(f"{name}.numba") is None:
        return None
    with paused(LOAD):
        return _by_numba(kernel, signature, name) if _numba_has(name) else None


def build(kernel: Definition, signature: Signature, name: str) -> Call:
    """Compile it, and store it."""
    if _quick_can_compile():
        try:
            from graphenc.kernels import numba_internals

            code = numba_internals.compiled(kernel.jitted(numba_internals.jit), signature)
            call = _linked(code)
        except (Error, MemoryError):
            raise
        except Exception as error:
            _failed(error)
        else:
            cache.store(f"{name}.code", code.packed())
            return call
    call = _by_numba(kernel, signature, name)
    cache.store(f"{name}.numba", _numba_version().encode())
    return call


def _linked(code: machine_code.Code) -> Call:
    function = machine_code.linked(code)
    return lambda words, arguments: function(words)


def _by_numba(kernel: Definition, signature: Signature, name: str) -> Call:
    from graphenc.kernels import plain_numba

    function = plain_numba.compiled(kernel.calling_jitted(plain_numba.jit), signature, name)
    return lambda words, arguments: function(*arguments)
