"""Bitsets as values, for the engines' inner loops.

A `Bits` is an LLVM vector of 64-bit words, so it lives in SIMD registers and an operation on it has no loop. Its
width is part of its type. A kernel gets it from `like`, a tuple of that length, and is compiled once for each
width that it meets. These functions exist only inside kernels. Where those are interpreted, a `Bits` is an integer.
"""

import functools
import operator
from typing import Any

import numpy as np

from graphenc.kernels.compiling import native

Bits = Any
WIDTHS = (4, 8, 16, 32, 64)
CAPACITY = 64 * WIDTHS[-1]


def like_for(count: int) -> tuple[int, ...]:
    return (0,) * next(width for width in WIDTHS if 64 * width >= count)


def rows_for(count: int, like: tuple[int, ...]) -> np.ndarray:
    """Empty bitsets that start on a cache line."""
    memory = np.zeros(count * len(like) + 8, np.uint64)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + count * len(like)].reshape(count, len(like))


@functools.cache
def _llvm() -> Any:
    from types import SimpleNamespace

    from llvmlite import ir
    from numba import types
    from numba.extending import models, register_model

    from graphenc.kernels.plain_numba import data_of, declare

    word = ir.IntType(64)

    class BitsType(types.Type):
        def __init__(self, count: int) -> None:
            self.count = count
            super().__init__(f"Bits{count}")

    @register_model(BitsType)
    class Model(models.PrimitiveModel):
        def __init__(self, manager: Any, kind: Any) -> None:
            super().__init__(manager, kind, ir.VectorType(word, kind.count))

    def call(builder: Any, name: str, result: Any, value: Any) -> Any:
        function = declare(builder, ir.FunctionType(result, [value.type]), name)
        return builder.call(function, [value])

    def address(context: Any, builder: Any, signature: Any, values: Any, count: int) -> Any:
        data = data_of(context, builder, signature.args[0], values[0])
        return builder.gep(builder.bitcast(data, ir.VectorType(word, count).as_pointer()), [values[1]])

    def splat(builder: Any, value: Any, count: int) -> Any:
        lane = ir.IntType(32)
        single = builder.insert_element(ir.VectorType(word, count)(None), value, lane(0))
        return builder.shuffle_vector(single, single, ir.VectorType(lane, count)(None))

    def occupied(builder: Any, bits: Any) -> Any:
        """An integer with a bit for each word that is not zero."""
        return builder.bitcast(builder.icmp_unsigned("!=", bits, bits.type(None)), ir.IntType(bits.type.count))

    parts = {"call": call, "address": address, "splat": splat, "occupied": occupied}
    return SimpleNamespace(ir=ir, types=types, word=word, bits=BitsType, **parts)


def _store(rows: Any, row: int, bits: int) -> None:
    rows[row].cast("B")[:] = bits.to_bytes(rows[row].nbytes, "little")


@native(lambda rows, row, like: int.from_bytes(rows[row], "little"))
def load(_: Any, rows: Any, row: Any, like: Any) -> Any:
    m = _llvm()
    return m.bits(like.count)(rows, m.types.int64, like), lambda c, b, s, v: b.load(
        m.address(c, b, s, v, like.count), align=8
    )


@native(_store)
def store(_: Any, rows: Any, row: Any, bits: Any) -> Any:
    m = _llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], m.address(context, builder, signature, values, bits.count), align=8)

    return m.types.none(rows, m.types.int64, bits), generate


@native(lambda like: 0)
def nothing(_: Any, like: Any) -> Any:
    m = _llvm()
    return m.bits(like.count)(like), lambda *_: m.ir.VectorType(m.word, like.count)(None)


@native(lambda member, like: 1 << member if member >= 0 else 0)
def only(_: Any, member: Any, like: Any) -> Any:
    m = _llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, v = m.ir.VectorType(m.word, like.count), values[0]
        lanes = vector([m.word(i) for i in range(like.count)])
        here = builder.icmp_unsigned("==", lanes, m.splat(builder, builder.lshr(v, m.word(6)), like.count))
        bit = builder.shl(m.word(1), builder.and_(v, m.word(63)))
        return builder.select(here, m.splat(builder, bit, like.count), vector(None))

    return m.bits(like.count)(m.types.int64, like), generate


@native(operator.and_)
def both(_: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda context, builder, signature, values: builder.and_(*values)


@native(operator.or_)
def either(_: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda context, builder, signature, values: builder.or_(*values)


@native(lambda a, b: a & ~b)
def without(_: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda context, builder, signature, values: builder.xor(values[0], builder.and_(*values))


@native(bool)
def some(_: Any, bits: Any) -> Any:
    m = _llvm()
    none = m.ir.IntType(bits.count)(0)
    return m.types.boolean(bits), lambda c, builder, s, values: builder.icmp_unsigned(
        "!=", m.occupied(builder, *values), none
    )


@native(lambda bits: bits & (bits - 1) != 0)
def several(_: Any, bits: Any) -> Any:
    """Whether there are two members or more. Without AVX-512, that is much quicker than to count them."""
    m = _llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = m.occupied(builder, values[0])
        other_words = builder.and_(words, builder.sub(words, words.type(1)))
        other_bits = builder.and_(values[0], builder.sub(values[0], m.splat(builder, m.word(1), bits.count)))
        return builder.icmp_unsigned("!=", builder.or_(other_words, m.occupied(builder, other_bits)), words.type(0))

    return m.types.boolean(bits), generate


@native(int.bit_count)
def count(_: Any, bits: Any) -> Any:
    m = _llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        counts = m.call(builder, f"llvm.ctpop.v{bits.count}i64", values[0].type, values[0])
        return m.call(builder, f"llvm.vector.reduce.add.v{bits.count}i64", m.word, counts)

    return m.types.int64(bits), generate


def _end(bits: Any, highest: bool) -> Any:
    m = _llvm()

    def position(builder: Any, number: Any) -> Any:
        defined = m.ir.IntType(1)(1)
        return builder.sub(m.word(63), builder.ctlz(number, defined)) if highest else builder.cttz(number, defined)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lane = position(builder, builder.zext(m.occupied(builder, *values), m.word))
        return builder.add(builder.shl(lane, m.word(6)), position(builder, builder.extract_element(values[0], lane)))

    return m.types.int64(bits), generate


@native(lambda bits: (bits & -bits).bit_length() - 1)
def first(_: Any, bits: Any) -> Any:
    """The least member of a set that is not empty."""
    return _end(bits, highest=False)


@native(lambda bits: bits.bit_length() - 1)
def last(_: Any, bits: Any) -> Any:
    return _end(bits, highest=True)
