"""Bitsets as values, for the engines' inner loops.

A `Bits` is an LLVM vector of 64-bit words, so it lives in SIMD registers and an operation on it has no loop. Its
width is part of its type. A kernel gets it from `like`, a tuple of that length, and is compiled once for each
width that it meets. One of a `WORD` or a `PAIR` of words lives in scalar registers, where its first member is found in
a third of the time. These functions exist only inside kernels. Where those are interpreted, a `Bits` is an integer.
"""

import functools
import operator
from typing import Any

import numpy as np

from graphenc.kernels.compiling import native

Bits = Any
WIDTHS = (4, 8, 16, 32, 64)
CAPACITY = 64 * WIDTHS[-1]
WORD = (0,)
PAIR = (0, 0)


def like_for(count: int) -> tuple[int, ...]:
    return (0,) * next(width for width in WIDTHS if 64 * width >= count)


def rows_for(count: int, like: tuple[int, ...]) -> np.ndarray:
    """Empty bitsets that start on a cache line."""
    memory = np.zeros(count * len(like) + 8, np.uint64)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + count * len(like)].reshape(count, len(like))


@functools.cache
def llvm() -> Any:
    """What the code generators of bitsets share."""
    from types import SimpleNamespace

    from llvmlite import ir
    from numba import types
    from numba.extending import models, register_model

    from graphenc.kernels.plain_numba import data_of, declare

    word = ir.IntType(64)

    class BitsType(types.Type):
        def __init__(self, count: int) -> None:
            self.count = count
            self.scalar = count <= len(PAIR)
            self.form = ir.IntType(64 * count) if self.scalar else ir.VectorType(word, count)
            super().__init__(f"Bits{count}")

    @register_model(BitsType)
    class Model(models.PrimitiveModel):
        def __init__(self, manager: Any, kind: Any) -> None:
            super().__init__(manager, kind, kind.form)

    def call(builder: Any, name: str, result: Any, value: Any) -> Any:
        function = declare(builder, ir.FunctionType(result, [value.type]), name)
        return builder.call(function, [value])

    def address(context: Any, builder: Any, signature: Any, values: Any, form: Any) -> Any:
        """In the first argument, seen as an array of this form: the item whose number is the second."""
        data = data_of(context, builder, signature.args[0], values[0])
        return builder.gep(builder.bitcast(data, form.as_pointer()), [values[1]])

    def splat(builder: Any, value: Any, count: int) -> Any:
        lane = ir.IntType(32)
        single = builder.insert_element(ir.VectorType(value.type, count)(None), value, lane(0))
        return builder.shuffle_vector(single, single, ir.VectorType(lane, count)(None))

    def occupied(builder: Any, bits: Any) -> Any:
        """An integer with a bit for each word of a vector that is not zero."""
        return builder.bitcast(builder.icmp_unsigned("!=", bits, bits.type(None)), ir.IntType(bits.type.count))

    parts = {"call": call, "address": address, "splat": splat, "occupied": occupied}
    return SimpleNamespace(ir=ir, types=types, word=word, bits=BitsType, **parts)


def _store(rows: Any, row: int, bits: int) -> None:
    rows[row].cast("B")[:] = bits.to_bytes(rows[row].nbytes, "little")


@native(lambda rows, row, like: int.from_bytes(rows[row], "little"))
def load(_: Any, rows: Any, row: Any, like: Any) -> Any:
    m = llvm()
    bits = m.bits(like.count)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        row = m.address(context, builder, signature, values, bits.form)
        if bits.count != len(PAIR):
            return builder.load(row, align=8)
        # Loaded whole, a pair would take a slow way through a vector register.
        start = builder.bitcast(row, m.word.as_pointer())
        low, high = (builder.zext(builder.load(builder.gep(start, [m.word(i)])), bits.form) for i in (0, 1))
        return builder.or_(low, builder.shl(high, bits.form(64)))

    return bits(rows, m.types.int64, like), generate


@native(_store)
def store(_: Any, rows: Any, row: Any, bits: Any) -> Any:
    m = llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], m.address(context, builder, signature, values, bits.form), align=8)

    return m.types.none(rows, m.types.int64, bits), generate


@native(lambda like: 0)
def nothing(_: Any, like: Any) -> Any:
    bits = llvm().bits(like.count)
    return bits(like), lambda *_: bits.form(None)


def _only(builder: Any, v: Any, bits: Any) -> Any:
    m = llvm()
    if bits.scalar:
        return builder.shl(bits.form(1), builder.zext(v, bits.form))
    lanes = bits.form([m.word(i) for i in range(bits.count)])
    here = builder.icmp_unsigned("==", lanes, m.splat(builder, builder.lshr(v, m.word(6)), bits.count))
    bit = builder.shl(m.word(1), builder.and_(v, m.word(63)))
    return builder.select(here, m.splat(builder, bit, bits.count), bits.form(None))


@native(lambda member, like: 1 << member)
def only(_: Any, member: Any, like: Any) -> Any:
    m = llvm()
    bits = m.bits(like.count)
    return bits(m.types.int64, like), lambda c, builder, s, values: _only(builder, values[0], bits)


@native(lambda count, like: (1 << count) - 1)
def all_below(_: Any, count: Any, like: Any) -> Any:
    m = llvm()
    bits = m.bits(like.count)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        count = values[0]
        if bits.scalar:
            fewer = builder.sub(_only(builder, count, bits), bits.form(1))
            return builder.select(builder.icmp_signed("<", count, m.word(bits.form.width)), fewer, bits.form(-1))
        lanes = bits.form(list(range(bits.count)))
        full = builder.icmp_unsigned("<", lanes, m.splat(builder, builder.lshr(count, m.word(6)), bits.count))
        end = _only(builder, count, bits)
        partly = builder.add(end, builder.sext(builder.icmp_unsigned("!=", end, bits.form(None)), bits.form))
        return builder.or_(builder.sext(full, bits.form), partly)

    return bits(m.types.int64, like), generate


@native(lambda condition, bits: bits if condition else 0)
def provided(_: Any, condition: Any, bits: Any) -> Any:
    """The set, or else none, with no branch to mispredict."""
    m = llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if bits.scalar:
            return builder.and_(builder.sext(values[0], bits.form), values[1])
        return builder.and_(m.splat(builder, builder.sext(values[0], m.word), bits.count), values[1])

    return bits(m.types.boolean, bits), generate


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
    m = llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = values[0] if bits.scalar else m.occupied(builder, values[0])
        return builder.icmp_unsigned("!=", number, number.type(0))

    return m.types.boolean(bits), generate


@native(lambda bits: bits & (bits - 1) != 0)
def several(_: Any, bits: Any) -> Any:
    """Whether a vector has two members or more. Without AVX-512, that is much quicker than to count them."""
    m = llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = m.occupied(builder, values[0])
        other_words = builder.and_(words, builder.sub(words, words.type(1)))
        other_bits = builder.and_(values[0], builder.sub(values[0], m.splat(builder, m.word(1), bits.count)))
        return builder.icmp_unsigned("!=", builder.or_(other_words, m.occupied(builder, other_bits)), words.type(0))

    return m.types.boolean(bits), generate


@native(int.bit_count)
def count(_: Any, bits: Any) -> Any:
    m = llvm()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if bits.scalar:
            return builder.trunc(builder.ctpop(*values), m.word)
        counts = m.call(builder, f"llvm.ctpop.v{bits.count}i64", values[0].type, values[0])
        return m.call(builder, f"llvm.vector.reduce.add.v{bits.count}i64", m.word, counts)

    return m.types.int64(bits), generate


def _end(builder: Any, value: Any, bits: Any, highest: bool) -> Any:
    m = llvm()

    def position(number: Any, never_zero: bool = True) -> Any:
        flag = m.ir.IntType(1)(never_zero)
        if highest:
            return builder.sub(m.word(number.type.width - 1), builder.trunc(builder.ctlz(number, flag), m.word))
        return builder.cttz(number, flag)

    if not bits.scalar:
        lane = position(builder.zext(m.occupied(builder, value), m.word))
        return builder.add(builder.shl(lane, m.word(6)), position(builder.extract_element(value, lane)))
    if highest or bits.count == 1:
        return position(value)
    # LLVM would branch on the low word. Where that is empty, its position is 64.
    low = position(builder.trunc(value, m.word), never_zero=False)
    high = position(builder.trunc(builder.lshr(value, bits.form(64)), m.word), never_zero=False)
    return builder.add(low, builder.and_(high, builder.ashr(builder.shl(low, m.word(57)), m.word(63))))


@native(lambda bits: (bits & -bits).bit_length() - 1)
def first(_: Any, bits: Any) -> Any:
    """The least member of a set that is not empty."""
    return llvm().types.int64(bits), lambda c, builder, s, values: _end(builder, values[0], bits, highest=False)


@native(lambda bits: bits.bit_length() - 1)
def last(_: Any, bits: Any) -> Any:
    return llvm().types.int64(bits), lambda c, builder, s, values: _end(builder, values[0], bits, highest=True)


@native(lambda bits: bits & (bits - 1))
def but_first(_: Any, bits: Any) -> Any:
    """A set that is not empty, without its least member."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if bits.scalar:
            return builder.and_(values[0], builder.sub(values[0], bits.form(1)))
        return builder.xor(values[0], _only(builder, _end(builder, values[0], bits, highest=False), bits))

    return bits(bits), generate
