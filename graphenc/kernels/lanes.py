"""Operations on 64 cells of an array at once, for kernels.

They are generic LLVM vectors, which become the SIMD instructions of whichever processor compiles them. Each takes a
row, and the number of a block of 64 cells, all of which must lie in that row.
"""

from typing import Any

import numpy as np

from graphenc.kernels.compiling import native

LANES = 64


def blocks(count: int) -> int:
    return -(-count // LANES)


def aligned_rows(count: int, length: int, dtype: type) -> np.ndarray:
    """A table of zeros that starts on a cache line, since a vector that straddles two is slow to store."""
    memory: np.ndarray = np.zeros(count * length + 64, dtype)
    start = -memory.ctypes.data % 64 // memory.itemsize
    return memory[start : start + count * length].reshape(count, length)


def _cells(row: Any, block: int) -> bytes:
    return bytes(row[LANES * block : LANES * (block + 1)])


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Of the block that the first two arguments name, as a pointer to a vector."""
    from llvmlite import ir

    from graphenc.kernels.plain_numba import data_of

    row, block = values[:2]
    start = builder.mul(block, block.type(LANES))
    first = builder.gep(data_of(context, builder, signature.args[0], row), [start])
    cell = context.get_data_type(signature.args[0].dtype)
    return builder.bitcast(first, ir.VectorType(cell, LANES).as_pointer())


def _splat(builder: Any, value: Any, count: int) -> Any:
    from llvmlite import ir

    lane = ir.IntType(32)
    single = builder.insert_element(ir.VectorType(value.type, count)(None), value, lane(0))
    return builder.shuffle_vector(single, single, ir.VectorType(lane, count)(None))


@native(lambda row, block: min(_cells(row, block)))
def least_byte(_: Any, row: Any, block: Any) -> Any:
    from llvmlite import ir
    from numba import int64

    from graphenc.kernels.plain_numba import declare

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        cells = builder.load(_address(context, builder, signature, values), align=1)
        kind = ir.FunctionType(ir.IntType(8), [cells.type])
        least = builder.call(declare(builder, kind, f"llvm.vector.reduce.umin.v{LANES}i8"), [cells])
        return builder.zext(least, ir.IntType(64))

    return int64(row, int64), generate


def _bytes_equal(row: Any, block: int, value: int) -> int:
    return sum(1 << lane for lane, cell in enumerate(_cells(row, block)) if cell == value)


@native(_bytes_equal)
def bytes_equal(_: Any, row: Any, block: Any, value: Any) -> Any:
    """A word with a bit for each byte that has this value."""
    from llvmlite import ir
    from numba import int64, uint64

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        cells = builder.load(_address(context, builder, signature, values), align=1)
        wanted = _splat(builder, builder.trunc(values[2], ir.IntType(8)), LANES)
        return builder.bitcast(builder.icmp_unsigned("==", cells, wanted), ir.IntType(LANES))

    return uint64(row, int64, int64), generate


def _add_where(row: Any, block: int, word: int, amount: int) -> None:
    while word:
        lane = word.bit_length() - 1
        row[LANES * block + lane] += amount
        word ^= 1 << lane


@native(_add_where)
def add_where(_: Any, row: Any, block: Any, word: Any, amount: Any) -> Any:
    """Add the amount to each int32 cell whose bit is set in the word."""
    from llvmlite import ir
    from numba import int64, uint64, void

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        cell = ir.IntType(32)
        half = ir.VectorType(cell, LANES // 2)  # so that each lane has a bit of its own
        start = builder.bitcast(_address(context, builder, signature, values), half.as_pointer())
        amounts = _splat(builder, builder.trunc(values[3], cell), half.count)
        own_bits = half([cell(1 << lane) for lane in range(half.count)])
        for i in range(2):
            bits = builder.trunc(builder.lshr(values[2], values[2].type(i * half.count)), cell)
            chosen = builder.icmp_unsigned("==", builder.and_(_splat(builder, bits, half.count), own_bits), own_bits)
            address = builder.gep(start, [cell(i)])
            sums = builder.add(builder.load(address, align=4), builder.select(chosen, amounts, half(None)))
            builder.store(sums, address, align=4)

    return void(row, int64, uint64, int64), generate
