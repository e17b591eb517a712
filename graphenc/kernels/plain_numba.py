"""Kernels through `numba.njit` and Numba's own cache, with nothing but its documented interface.

It takes longer to start than the quick loader does, and runs slower, since Numba counts references to arrays.
"""

from collections.abc import Callable
from typing import Any

import numba
import numba.extending
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from graphenc.errors import UsageError
from graphenc.kernels.arguments import RECORD, Signature

VERSION: str = numba.__version__

intrinsic = numba.extending.intrinsic


def require_a_compiler() -> None:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        raise UsageError("NUMBA_DISABLE_JIT is set, and this run needs a compiled kernel: unset it")


def jit(function: Any, inlined: bool) -> Any:
    """For a kernel to call."""
    return numba.njit(function, forceinline=inlined, error_model="numpy")


def compiled(function: Any, signature: Signature, name: str) -> Callable[..., Any]:
    """Numba's cache goes by the function's name and file, and misses a change in what it calls. `name` must not."""
    require_a_compiler()
    function.__qualname__ = name
    kinds = tuple(map(type_of, signature))
    try:
        dispatcher = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # it has no folder to write to
        dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    dispatcher.compile(kinds)
    dispatcher.disable_compile()

    def call(*arguments: Any) -> Any:
        result = dispatcher(*map(_as_declared, arguments))
        return 0 if result is None else result

    return call


def _as_declared(value: Any) -> Any:
    """A signature has every integer as an int64, and no array as read-only."""
    if isinstance(value, np.ndarray):
        return value if value.flags.writeable else value.copy()
    if hasattr(value, "_fields"):
        return value._make(map(_as_declared, value))
    return value.item() if isinstance(value, np.integer) else value


def type_of(kind: Any) -> Any:
    """Numba's type for a part of a signature."""
    if kind is int or kind is bool:
        return types.int64 if kind is int else types.boolean
    if kind[0] is tuple:
        return types.UniTuple(types.int64, kind[1])
    if isinstance(kind[0], np.dtype):
        item = numba.from_dtype(kind[0])
        return item if kind[1] == RECORD else types.Array(item, kind[1], "C")
    return types.BaseTuple.from_types(list(map(type_of, kind[1:])), kind[0])


def declare(builder: Any, kind: Any, name: str) -> Any:
    """An LLVM function, such as an intrinsic, in the module that is being built."""
    return builder.module.globals.get(name) or ir.Function(builder.module, kind, name)


def data_of(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    """The LLVM pointer to an array's first item."""
    return cgutils.create_struct_proxy(kind)(context, builder, value=array).data
