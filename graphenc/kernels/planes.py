"""A table of bitsets that are tested all at once, so that no branch depends on a single one.

Its first rows are the sets, which `vectors.load` reads. After them they stand again, in a *plane* for each word: the
first words of all the sets, then their second words, and so on.
"""

import functools
from typing import Any

import numpy as np

from graphenc.kernels.compiling import native
from graphenc.kernels.vectors import llvm, rows_for

_AT_ONCE = 8


def table_for(like: tuple[int, ...]) -> np.ndarray:
    """For as many sets as each can have members."""
    return rows_for(_plane_start(len(like), len(like)) // len(like), like)


def _plane_start(width: int, plane: int) -> int:
    """In words. With no gap between them, the planes would push each other out of the cache."""
    return 64 * width * width + (64 * width + 8) * plane


def _in_planes(call: tuple[Any, ...], place: Any, width: int, form: Any) -> list[Any]:
    """Pointers to the words of the set at this place."""
    m = llvm()
    context, builder, signature, values = call
    start = m.address(context, builder, signature, [values[0], place], m.word)
    words = [builder.gep(start, [m.word(_plane_start(width, i))]) for i in range(width)]
    return [builder.bitcast(word, form.as_pointer()) for word in words]


def _words(builder: Any, value: Any, bits: Any) -> list[Any]:
    m = llvm()
    if bits.scalar:
        return [builder.trunc(builder.lshr(value, bits.form(64 * i)), m.word) for i in range(bits.count)]
    return [builder.extract_element(value, m.word(i)) for i in range(bits.count)]


def _put(table: Any, place: int, bits: int) -> None:
    width = table.shape[1]
    for i in range(width):
        bits, word = divmod(bits, 1 << 64)
        table[place, i] = table[divmod(_plane_start(width, i) + place, width)] = word


@native(_put)
def put(_: Any, table: Any, place: Any, bits: Any) -> Any:
    m = llvm()

    def generate(*call: Any) -> None:
        _, builder, _, (_, place, value) = call
        builder.store(value, m.address(*call, bits.form), align=8)
        for word, at in zip(_words(builder, value, bits), _in_planes(call, place, bits.count, m.word), strict=True):
            builder.store(word, at)

    return m.types.none(table, m.types.int64, bits), generate


def _sharing(table: Any, count: int, bits: int, among: int, most: int) -> int:
    shared = (int.from_bytes(table[i], "little") & bits for i in range(count))
    return among & sum(1 << i for i, members in enumerate(shared) if members.bit_count() <= most)


@native(functools.partial(_sharing, most=0))
def sharing_none(_: Any, table: Any, count: Any, bits: Any, among: Any) -> Any:
    """The places `among` whose sets have no member of `bits`. All are below `count`, which is at least 1."""
    return _tester(table, bits, among, at_most_one=False)


@native(functools.partial(_sharing, most=1))
def sharing_at_most_one(_: Any, table: Any, count: Any, bits: Any, among: Any) -> Any:
    return _tester(table, bits, among, at_most_one=True)


def _tester(table: Any, bits: Any, among: Any, at_most_one: bool) -> Any:
    m = llvm()
    vector = m.ir.VectorType(m.word, _AT_ONCE)
    number = among.form if among.scalar else m.word

    def generate(*call: Any) -> Any:
        """A loop over groups of places, from the last. Their bits gather in a number, or for a vector in memory."""
        _, builder, _, (_, count, value, places) = call
        wanted = [m.splat(builder, word, _AT_ONCE) for word in _words(builder, value, bits)]
        last = builder.and_(builder.sub(count, m.word(1)), m.word(-_AT_ONCE))
        flags = None if among.scalar else _zeroed(builder, among.form)
        before = builder.block
        loop = builder.append_basic_block()
        after = builder.append_basic_block()
        builder.branch(loop)

        builder.position_at_end(loop)
        start = builder.phi(m.word)
        so_far = builder.phi(number)
        words = [builder.load(at, align=8) for at in _in_planes(call, start, bits.count, vector)]
        passed = _passes(builder, list(map(builder.and_, words, wanted)), at_most_one)
        found = builder.or_(builder.shl(so_far, number(_AT_ONCE)), builder.zext(passed, number))
        if flags is not None:
            byte = builder.udiv(start, m.word(_AT_ONCE))
            builder.store(passed, builder.gep(builder.bitcast(flags, passed.type.as_pointer()), [byte]))
        start.add_incoming(last, before)
        start.add_incoming(builder.sub(start, m.word(_AT_ONCE)), loop)
        so_far.add_incoming(number(0), before)
        so_far.add_incoming(found, loop)
        _keep_rolled(builder.cbranch(builder.icmp_unsigned("!=", start, m.word(0)), loop, after))

        builder.position_at_end(after)
        return builder.and_(found if flags is None else builder.load(flags), places)

    return among(table, m.types.int64, bits, among), generate


def _zeroed(builder: Any, form: Any) -> Any:
    with builder.goto_entry_block():
        place = builder.alloca(form)
    builder.store(form(None), place)
    return place


def _passes(builder: Any, words: list[Any], at_most_one: bool) -> Any:
    """A bit for each set of a group, from what it shares in each word. The words are laid over each other."""
    vector = words[0].type
    overlaid = clashes = vector(None)
    for word in words:
        clashes = builder.or_(clashes, builder.and_(overlaid, word))
        overlaid = builder.or_(overlaid, word)
    if at_most_one:
        overlaid = builder.or_(clashes, builder.and_(overlaid, builder.sub(overlaid, vector([1] * _AT_ONCE))))
    return builder.bitcast(builder.icmp_unsigned("==", overlaid, vector(None)), llvm().ir.IntType(_AT_ONCE))


def _keep_rolled(back: Any) -> None:
    """A loop of so few rounds is slower when LLVM unrolls it. Its note must begin with itself."""
    module = back.module
    note = module.add_metadata([f"loop {len(module.metadata)}"])
    note.operands = (note, module.add_metadata(["llvm.loop.unroll.disable"]))
    back.set_metadata("llvm.loop", note)
