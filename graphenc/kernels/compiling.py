"""Hot loops, which run as machine code if that is cached, as Python if that is quick, and else are compiled by Numba.

`@kernel` marks a function that Python calls. `@step` marks one that only kernels call, and `@inline` a step that is
always inlined. None may allocate, and a kernel returns a number, a Boolean or nothing. `interpreted(f)` is the same
source as plain Python, for weights too large for int64.
"""

import contextlib
import hashlib
import importlib
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, TypeVar, cast

import numpy as np

from graphenc import pauses
from graphenc.kernels import cache, interpreting, loaders
from graphenc.kernels.arguments import Signature, described, flattened, replaced, width_of
from graphenc.kernels.definitions import Definition, file_digest
from graphenc.system import forks
from graphenc.system.cores import own_cores

signed: Any = np.int64
unsigned: Any = np.uint64
"""Casts for kernels. Numba checks each signed index for being negative, and compiles a step once for each type."""

F = TypeVar("F", bound=Callable[..., Any])
Address = tuple[str, str, Signature]
"""A kernel's module, its name and a signature, by which another process finds the variant."""

patience: ContextVar[float] = ContextVar("patience", default=0.5)
"""The seconds that a process may spend interpreting each kernel. Compiling one takes ten times as long."""
_WORTH_COMPILING = 3.0
"""Seconds. A kernel that all runs together have interpreted for so long is compiled, since that is no dearer."""
_WORTH_NOTING = 0.01  # seconds, towards that
_MOST_INTERPRETED = 2**22  # bytes of arrays
_GENERATING = ("arguments.py", "numba_internals.py", "plain_numba.py")
_GENERATOR = [os.path.join(os.path.dirname(__file__), name) for name in _GENERATING]

_lock = threading.RLock()
variants: list["Variant"] = []
"""Those that this process has called."""
waited = 0.0
"""The seconds that this process has spent compiling."""


class Variant:
    """A kernel for one signature."""

    def __init__(self, kernel: "Kernel", signature: Signature) -> None:
        self.kernel = kernel
        self.signature = signature
        self.place = f"{kernel.function.__module__.removeprefix('graphenc.')}.{kernel.function.__name__.lstrip('_')}"
        key = b"".join([described(signature).encode(), kernel.digest, *map(file_digest, _GENERATOR)])
        self.name = f"{self.place}-{hashlib.sha256(key).hexdigest()[:20]}"
        self.call: loaders.Call | None = None
        self.spent = self._noted = 0.0  # on interpreting, by this process
        self._overdue: bool | None = None

    @property
    def address(self) -> Address:
        return self.kernel.function.__module__, self.kernel.function.__name__, self.signature

    @property
    def title(self) -> str:
        width = width_of(self.signature)
        return self.place + (f" for {64 * width} vertices" if width else "")

    def is_stored(self) -> bool:
        with contextlib.suppress(cache.Damaged):
            return loaders.is_stored(self.name)
        return False

    def load(self) -> bool:
        with _lock:
            try:
                self.call = self.call or loaders.load(self.kernel, self.signature, self.name)
            except cache.Damaged:
                self._overdue = True
        return self.call is not None

    def build(self) -> loaders.Call:
        return loaders.build(self.kernel, self.signature, self.name)

    def compile(self) -> None:
        global waited
        with _lock:
            if self.call is None:
                started = time.perf_counter()
                try:
                    with pauses.paused(pauses.COMPILE, self.title), _others_compiling_beside(self):
                        self.call = self.build()
                finally:
                    waited += time.perf_counter() - started

    def interpret(self, arguments: tuple[Any, ...], arrays: list[np.ndarray]) -> Any:
        """Raises GaveUp."""
        if self._overdue is None:
            self._overdue = cache.spent(self.name) > _WORTH_COMPILING
        left = patience.get() - self.spent
        started = time.perf_counter()
        large = sum(array.nbytes for array in arrays) > _MOST_INTERPRETED
        if left <= 0 or large or self._overdue or loaders.plain_is_asked_for():
            raise interpreting.GaveUp
        try:
            return interpreting.attempt(self.kernel.timed, arguments, arrays, left)
        except (ArithmeticError, LookupError, TypeError, ValueError) as bug:
            bug.add_note(f"in the kernel {self.place}, which is a bug in graphenc: please report it")
            raise
        finally:
            self.spent += time.perf_counter() - started
            if self.spent - self._noted > _WORTH_NOTING:
                cache.spent(self.name, self.spent - self._noted)
                self._noted = self.spent


class Kernel(Definition):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._variants: dict[Signature, Variant] = {}

    def variant(self, signature: Signature) -> Variant:
        if (variant := self._variants.get(signature)) is None:
            variants.append(variant := self._variants.setdefault(signature, Variant(self, signature)))
        return variant

    def __call__(self, *arguments: Any) -> Any:
        words: list[int] = []
        arrays: list[np.ndarray] = []
        variant = self.variant(flattened(arguments, words, arrays))
        if strided := [array for array in arrays if not array.flags.c_contiguous]:
            return self._on_copies(arguments, strided)
        if variant.call is None and not variant.load():
            with contextlib.suppress(interpreting.GaveUp):
                return variant.interpret(arguments, arrays)
            variant.compile()
        assert variant.call is not None
        return variant.call(words, arguments)

    def _on_copies(self, arguments: tuple[Any, ...], strided: list[np.ndarray]) -> Any:
        copies = {id(array): np.ascontiguousarray(array) for array in strided}
        result = self(*replaced(arguments, copies))
        for array in (array for array in strided if array.flags.writeable):
            array[...] = copies[id(array)]
        return result


def kernel(function: F) -> F:
    return cast(F, Kernel(function))


def step(function: F) -> F:
    return cast(F, Definition(function))


def inline(function: F) -> F:
    return cast(F, Definition(function, inlined=True))


def native(plain: Callable[..., Any]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """A Numba intrinsic, which maps its arguments' types to a signature and a code generator. `plain` does the same."""
    return lambda definition: cast(Any, Definition(plain, intrinsic=definition))


def interpreted(function: F) -> F:
    return cast(F, cast(Definition, function).plain)


@contextlib.contextmanager
def _others_compiling_beside(awaited: Variant) -> Iterator[None]:
    """While one kernel is waited for, another core compiles those that were interpreted, the slowest first."""
    others = sorted((v for v in variants if v.call is None and v.spent and v is not awaited), key=lambda v: -v.spent)

    def build_others() -> None:
        for other in others:
            if not other.is_stored():
                other.build()

    helper = None
    try:
        if others and cache.folder() and forks.can_fork() and own_cores() > 1:
            importlib.import_module("numba")
            with contextlib.suppress(OSError):
                helper = forks.start_in_background(build_others)
        yield
    finally:
        if helper:
            forks.end(helper)


def variant_at(address: Address) -> Variant:
    module, name, signature = address
    return getattr(importlib.import_module(module), name).variant(signature)


def loaded() -> list[Address]:
    """The machine code that this process has run."""
    return [variant.address for variant in variants if variant.call]


def preload(addresses: list[Address]) -> None:
    """Load kernels from the cache, so that processes forked from this one need not."""
    for address in addresses:
        variant_at(address).load()
