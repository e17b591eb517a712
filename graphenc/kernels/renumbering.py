"""Vector instructions for sorting the vertices of a `PAIR`, and for putting a bit matrix in their order."""

from typing import Any

from graphenc.kernels.compiling import native
from graphenc.kernels.vectors import PAIR, llvm

NARROW = 64 * len(PAIR)
TAKEN = -(2**30)
"""A key that stays below all others."""


def _raise_keys(keys: Any, taken: int, pair: int, amount: int) -> int:
    for v in range(NARROW):
        keys[v] = TAKEN if keys[v] == taken else keys[v]
    while pair:
        keys[(pair & -pair).bit_length() - 1] += amount
        pair &= pair - 1
    return max(keys)


@native(_raise_keys)
def raise_keys(_: Any, keys: Any, taken: Any, pair: Any, amount: Any) -> Any:
    """Make the key `taken` TAKEN, and add to the members' keys. Returns the largest. Each vertex has an int32."""
    m = llvm()
    key = m.ir.IntType(32)
    vector = m.ir.VectorType(key, NARROW)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        place = m.address(context, builder, signature, [values[0], m.word(0)], vector)
        taken, amount = (m.splat(builder, builder.trunc(values[i], key), NARROW) for i in (1, 3))
        members = builder.bitcast(values[2], m.ir.VectorType(m.ir.IntType(1), NARROW))
        before = builder.load(place, align=4)
        before = builder.select(builder.icmp_signed("==", before, taken), vector([TAKEN] * NARROW), before)
        raised = builder.add(before, builder.select(members, amount, vector(None)))
        builder.store(raised, place, align=4)
        return builder.sext(m.call(builder, f"llvm.vector.reduce.smax.v{NARROW}i32", key, raised), m.word)

    return m.types.int64(keys, m.types.int64, pair, m.types.int64), generate


def _exchange(rows: Any, row: int, distance: int) -> None:
    kept = (2**64 - 1) // ((1 << distance) + 1)
    for i in range(4):
        differing = (rows[row, i] >> distance ^ rows[row + distance, i]) & kept
        rows[row, i] ^= differing << distance
        rows[row + distance, i] ^= differing


@native(_exchange)
def exchange(_: Any, rows: Any, row: Any, distance: Any) -> Any:
    """A step in transposing four bit matrices that stand side by side, a word each.

    The rows are cut into runs of `distance` bits. The odd runs of this row change places with the even runs of the
    row that is so far below it.
    """
    m = llvm()
    vector = m.ir.VectorType(m.word, 4)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        data, row, distance = values
        places = [
            m.address(context, builder, signature, [data, at], vector) for at in (row, builder.add(row, distance))
        ]
        upper, lower = (builder.load(place, align=8) for place in places)
        kept = builder.udiv(m.word(-1), builder.add(builder.shl(m.word(1), distance), m.word(1)))
        shift = m.splat(builder, distance, 4)
        differing = builder.and_(builder.xor(builder.lshr(upper, shift), lower), m.splat(builder, kept, 4))
        builder.store(builder.xor(upper, builder.shl(differing, shift)), places[0], align=8)
        builder.store(builder.xor(lower, differing), places[1], align=8)

    return m.types.none(rows, m.types.int64, m.types.int64), generate
