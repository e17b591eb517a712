"""The rows that a search's bounds are sums of: of a clique of conflicts, at most one vertex is chosen.

Neighboring nodes need much the same ones. So each is derived on a line of its own, and kept until its slot in a hash
table is taken. Two that had the same 63 bits of hash would only make the proof fail its check.

A row takes quadratic space to derive. In a graph with structure, many cliques lie within a few maximal ones. So a
maximal clique gets its row once as much has been spent on its parts, and they then follow from it.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.kernels.bitsets import after, assign, intersect, pack
from graphenc.kernels.compiling import inline, signed, step, unsigned
from graphenc.kernels.records import record
from graphenc.proofs.printing import (
    CHOSEN,
    DIVIDE,
    NOT,
    PLUS,
    POL,
    Text,
    put,
    put_digits,
    put_number,
    put_times,
)

_LARGE = 5  # members, from which on a maximal clique is looked for
_HASH, _ROW = range(2)  # A negative row is what has been spent on the parts of a clique that has none


class AtMostOnes(NamedTuple):
    out: Text  # the proof
    variables: np.ndarray  # of each vertex
    pair_rows: np.ndarray  # [u, v]: the row that keeps them apart, or 0. It is made negative once it is used
    conflicts: np.ndarray  # a bitset for each vertex, and one for scratch
    grown: np.ndarray  # a maximal clique
    hashes: np.ndarray  # of each vertex. A clique's is their exclusive or
    slots: np.ndarray  # [place, 0 or 1, _HASH or _ROW]. The first of a place's two was used last
    spent: np.ndarray  # the rows that the next deletion takes
    counts: Any


def at_most_ones_for(out: Text, variables: np.ndarray, pair_rows: np.ndarray, slots: int, end: int) -> AtMostOnes:
    """`slots` is a power of two, and `end` is what ends a line."""
    size = len(pair_rows)
    return AtMostOnes(
        out=out,
        variables=variables,
        pair_rows=pair_rows,
        conflicts=pack(np.vstack([pair_rows != 0, np.zeros(size, bool)])),
        grown=np.zeros(size, np.int64),
        hashes=np.random.default_rng(0).integers(1, 2**63, size),
        slots=np.zeros((slots // 2, 2, 2), np.int64),
        spent=np.empty(len(out.bytes) // 16, np.int64),
        counts=record(rows=0, spent=0, end=end),
    )


@inline
def pair_row(known: AtMostOnes, u: int, v: int) -> int:
    row = abs(signed(known.pair_rows[unsigned(u), unsigned(v)]))
    known.pair_rows[unsigned(u), unsigned(v)] = -row
    return row


@inline
def spend(known: AtMostOnes, row: int) -> None:
    """With no room left, the row just stays."""
    if row > 0 and known.counts.spent < len(known.spent):
        known.spent[unsigned(known.counts.spent)] = row
        known.counts.spent += 1


@step
def put_at_most_one(known: AtMostOnes, line: Text, members: np.ndarray, exactly: bool) -> None:
    """As an operand. There is a member at least. Unless `exactly`, the row may have more."""
    if len(members) == 1:
        put(line, NOT)
        put_digits(line, known.variables[members[0]])
    elif len(members) == 2:
        put_number(line, pair_row(known, members[0], members[1]))
    else:
        put_number(line, _row_for(known, members, exactly))


@step
def _place(known: AtMostOnes, members: np.ndarray) -> int:
    """In the table, where the clique now has the first slot."""
    key = 0
    for v in members:
        key ^= known.hashes[unsigned(v)]
    place = key & (len(known.slots) - 1)
    slots = known.slots[unsigned(place)]
    if slots[0, _HASH] != key:
        row = slots[1, _ROW]
        if slots[1, _HASH] != key:
            spend(known, row)
            row = 0
        slots[1, _HASH] = slots[0, _HASH]
        slots[1, _ROW] = slots[0, _ROW]
        slots[0, _HASH] = key
        slots[0, _ROW] = row
    return place


@inline
def _row_for(known: AtMostOnes, members: np.ndarray, exactly: bool) -> int:
    size = len(members)
    grown = _grow(known, members) if size >= _LARGE else size
    whole = 0
    if grown > size:
        slot = known.slots[unsigned(_place(known, known.grown[:grown]))][0]
        if -slot[_ROW] >= grown * grown:
            slot[_ROW] = _from_pairs(known, known.grown[:grown])
        whole = slot[_ROW]
        if whole > 0 and not exactly:
            return whole
        if whole <= 0:
            slot[_ROW] -= size * size
    slot = known.slots[unsigned(_place(known, members))][0]
    if slot[_ROW] <= 0 and whole > 0 and 2 * (grown - size) < size * size:
        slot[_ROW] = _by_weakening(known, whole, known.grown[size:grown])
    elif slot[_ROW] <= 0:
        slot[_ROW] = _from_pairs(known, members)
    return slot[_ROW]


@inline
def _grow(known: AtMostOnes, members: np.ndarray) -> int:
    """Returns the size of `grown`, which starts with the members."""
    fitting = known.conflicts[len(known.grown)]
    assign(fitting, known.conflicts[unsigned(members[0])])
    size = 0
    v = members[0]
    while v >= 0:
        known.grown[unsigned(size)] = v
        size += 1
        intersect(fitting, fitting, known.conflicts[unsigned(v)])
        v = members[size] if size < len(members) else after(fitting, signed(-1))
    return size


@step
def _from_pairs(known: AtMostOnes, members: np.ndarray) -> int:
    """As `steps.at_most_one` does."""
    out = known.out
    put(out, POL)
    put_number(out, pair_row(known, members[0], members[1]))
    for size in range(2, len(members)):
        put_times(out, size - 1)
        for u in members[:size]:
            put_number(out, pair_row(known, members[size], u))
            put(out, PLUS)
        put_number(out, size)
        put(out, DIVIDE)
    return end_row(known)


@inline
def _by_weakening(known: AtMostOnes, row: int, dropped: np.ndarray) -> int:
    put(known.out, POL)
    put_number(known.out, row)
    for v in dropped:
        put(known.out, CHOSEN)
        put_digits(known.out, known.variables[v])
        put(known.out, PLUS)
    return end_row(known)


@inline
def end_row(known: AtMostOnes) -> int:
    put(known.out, known.counts.end)
    known.counts.rows += 1
    return known.counts.rows
