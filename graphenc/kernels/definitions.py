"""A marked function, and its forms: for Numba, and as plain Python."""

import functools
import hashlib
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from graphenc.kernels import interpreting

Jit = Callable[[Any, bool], Any]
"""From a function, and whether it is always inlined, to Numba's dispatcher."""


@functools.cache
def file_digest(path: str) -> bytes:
    return hashlib.sha256(Path(path).read_bytes()).digest()


class Definition:
    """`intrinsic` maps Numba's types to a signature and a code generator. `function` then only serves Python."""

    def __init__(self, function: Any, inlined: bool = False, intrinsic: Any = None) -> None:
        self.function = function
        self.inlined = inlined
        self.intrinsic = intrinsic
        self._jitted: dict[Jit, Any] = {}

    @functools.cached_property
    def _used(self) -> dict[str, Any]:
        """The globals that it names."""
        scope = {} if self.intrinsic else self.function.__globals__
        return {name: scope[name] for name in (self.function.__code__.co_names if scope else ()) if name in scope}

    @functools.cached_property
    def digest(self) -> bytes:
        """Of its code, its constants, and all that it calls."""
        if self.intrinsic:
            return file_digest(self.intrinsic.__code__.co_filename)
        code = self.function.__code__
        parts = [code.co_code, code.co_consts, code.co_names, self.inlined]
        for used in self._used.values():
            parts.append(used.digest if isinstance(used, Definition) else None if _is_foreign(used) else used)
        return hashlib.sha256(repr(parts).encode()).digest()

    def _rebound(self, replace: Callable[[Any], Any], **more: Any) -> Any:
        """A copy of the function that sees `replace(value)` in place of each global."""
        scope = {name: replace(value) for name, value in self._used.items()}
        scope |= {"__name__": self.function.__module__, "__builtins__": __builtins__, **more}
        return types.FunctionType(self.function.__code__, scope, self.function.__name__)

    def jitted(self, jit: Jit) -> Any:
        """For other functions of the same `jit` to call."""
        if jit not in self._jitted:
            from graphenc.kernels import plain_numba

            intrinsic = self.intrinsic and plain_numba.intrinsic(self.intrinsic)
            self._jitted[jit] = intrinsic or jit(self.calling_jitted(jit), self.inlined)
        return self._jitted[jit]

    def calling_jitted(self, jit: Jit) -> Any:
        return self._rebound(lambda used: used.jitted(jit) if isinstance(used, Definition) else used)

    @functools.cached_property
    def plain(self) -> Any:
        return self.function if self.intrinsic else self._rebound(lambda used: _in_python(used, "plain"))

    @functools.cached_property
    def timed(self) -> Any:
        """Plain, for `interpreting.attempt`."""
        if self.intrinsic:
            return self.function
        function = self._rebound(lambda used: _in_python(used, "timed"), range=interpreting.timed_range)
        return function if self.inlined else interpreting.timed_step(function)


def _is_foreign(used: Any) -> bool:
    """A module or a function, whose text would have a path or an address in it."""
    return isinstance(used, types.ModuleType | types.FunctionType)


def _in_python(used: Any, form: str) -> Any:
    """NumPy's integers would wrap, or overflow beside a large one of Python's."""
    if isinstance(used, Definition):
        return getattr(used, form)
    return int if used is np.int64 or used is np.uint64 else int(used) if isinstance(used, np.integer) else used
