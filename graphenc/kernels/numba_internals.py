"""All that graphenc takes from Numba beyond its documented interface. Only compiling imports it.

It makes machine code that loads without Numba. It is used only with the versions in `loaders.TESTED`. Before adding
one, run tests/kernels/test_numba_internals.py, which has a test for each part.
"""

import contextlib
import ctypes
import gc
from collections.abc import Iterator
from itertools import count
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.np.arrayobj import populate_array

from graphenc.kernels.arguments import RECORD, Signature
from graphenc.kernels.machine_code import ENTRY, FAILED, Code
from graphenc.kernels.plain_numba import require_a_compiler, type_of
from graphenc.system import native

FLAGS: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
"""Of `njit`. A wrapper that is never called takes time to compile, and `_nrt` is the reference counting."""

_WORD = ir.IntType(64)
_DATA = object.__basicsize__ // 8
_SHAPE = _DATA + 2
"""Words into a NumPy array's object, as NumPy's C interface fixes them."""


class _Unfinished(JITCodeLibrary):
    """Numba would optimize each step and generate its code, and again for each caller. This only links."""

    def _optimize_functions(self, module: Any) -> None: ...
    def _optimize_final_module(self) -> None: ...
    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Pipeline(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        target = target.subtarget(get_executable=lambda *_: object().__dir__)  # any built-in serves, as a key
        super().__init__(typing, target, _Unfinished(target.codegen(), "step"), *rest)


def jit(function: Any, inlined: bool) -> Any:
    """For `compiled`, and for other such functions to call. Python can't."""
    require_a_compiler()
    return numba.njit(function, forceinline=inlined, pipeline_class=_Pipeline, **FLAGS)


def compiled(dispatcher: Any, signature: Signature) -> Code:
    """An object file that needs nothing of Numba's to run."""
    kinds = tuple(map(type_of, signature))
    with global_compiler_lock, _no_collection():
        dispatcher.compile(kinds)
        result = dispatcher.overloads[kinds]
        library = result.target_context.codegen().create_library("kernel")
        module = library._final_module
        module.link_in(llvm.parse_assembly(str(_entry(result, signature))))
        module.link_in(result.library._get_module_for_linking(), preserve=True)
        for function in module.functions:
            if not function.is_declaration and function.name != ENTRY:
                function.linkage = "internal"  # so that LLVM drops the arrays that a step does not use
        _optimize(module, library.codegen._tm)
        needed = [each.name for each in [*module.functions, *module.global_variables] if each.is_declaration]
        c_library = ctypes.CDLL(native.C_LIBRARY)
        if foreign := [name for name in needed if not name.startswith("llvm.") and not hasattr(c_library, name)]:
            raise TypeError(f"{dispatcher.__name__} needs Numba's own {', '.join(foreign)}")
        return Code(isinstance(result.signature.return_type, types.Boolean), library.codegen._tm.emit_object(module))


def _optimize(module: Any, machine: Any) -> None:
    """One round of LLVM's passes. Numba takes three, for the sake of reference counts, which we don't have."""
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = True
    builder = llvm.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)


@contextlib.contextmanager
def _no_collection() -> Iterator[None]:
    """Numba keeps nearly all that it allocates, and to look for garbage among it takes a fifth of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def _entry(result: Any, signature: Signature) -> Any:
    """A module with the function that Python calls: it unpacks the words, and calls the kernel."""
    context = result.target_context
    kinds = result.signature.args
    returned = result.signature.return_type
    module = context.create_module("entry")
    function = ir.Function(module, ir.FunctionType(_WORD, [_WORD.as_pointer()]), ENTRY)
    builder = ir.IRBuilder(function.append_basic_block())
    words = (_word_at(builder, function.args[0], i) for i in count())
    arguments = [_unpacked(context, builder, kind, words) for kind in signature]
    callee = ir.Function(module, context.call_conv.get_function_type(returned, kinds), result.fndesc.llvm_func_name)
    status, value = context.call_conv.call_function(builder, callee, returned, kinds, arguments)
    widen = builder.sext if getattr(returned, "signed", False) else builder.zext
    value = _WORD(0) if returned == types.none else widen(value, _WORD)
    builder.ret(builder.select(status.is_error, _WORD(FAILED), value))
    return module


def _word_at(builder: Any, address: Any, index: int) -> Any:
    pointer = builder.inttoptr(address, _WORD.as_pointer()) if address.type == _WORD else address
    return builder.load(builder.gep(pointer, [_WORD(index)]))


def _unpacked(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    numba_type = type_of(kind)
    if kind is int or kind is bool:
        return builder.trunc(next(words), context.get_value_type(numba_type))
    if kind[0] is tuple:
        return context.get_constant_null(numba_type)
    if not isinstance(kind[0], np.dtype):
        return context.make_tuple(builder, numba_type, [_unpacked(context, builder, part, words) for part in kind[1:]])
    holder = next(words)
    data = _word_at(builder, holder, _DATA)
    if kind[1] == RECORD:
        return builder.inttoptr(data, context.get_value_type(numba_type))
    shape = [_word_at(builder, _word_at(builder, holder, _SHAPE), axis) for axis in range(kind[1])]
    strides = [_WORD(kind[0].itemsize)]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    array = context.make_array(numba_type)(context, builder)
    populate_array(array, builder.inttoptr(data, array.data.type), shape, strides, strides[-1], meminfo=None)
    return array._getvalue()
