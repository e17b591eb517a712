"""Copies of a node's candidates, numbered anew from 0 so that a set of them is a pair of words.

To renumber a symmetric matrix is to pick its rows, transpose them, and pick the rows again. That takes the same short
time for any order and any density.
"""

from typing import NamedTuple

import numpy as np

from graphenc.kernels.compiling import inline, step, unsigned
from graphenc.kernels.renumbering import NARROW, TAKEN, exchange, raise_keys
from graphenc.kernels.vectors import PAIR, WORD, Bits, but_first, first, load, rows_for

MOST_COPIES = 16
"""On the way from the root to a node."""
_KEY_BITS = 14
"""Of a weight, as the order counts it. A key then holds the sum of all, and a vertex's number."""
_OWN_WEIGHT = 3  # as `greedy.lightest_last` has it, since a vertex is among its own neighbors here


class Copies(NamedTuple):
    closed: np.ndarray  # for each copy and vertex: itself and its neighbors. Bits past the last vertex mean nothing
    weights: np.ndarray
    numbers: np.ndarray  # in the open subproblem
    order: np.ndarray  # the vertices that the next copy takes
    keys: np.ndarray  # for finding that order
    blocks: np.ndarray  # 64 rows for each 128 columns that are being transposed
    coarseness: int  # the bits of a weight that the order does not look at


def copies_for(width: int, heaviest: int | None) -> Copies:
    """From rows of so many words. With no `heaviest` weight, the order counts vertices."""
    return Copies(
        closed=rows_for(MOST_COPIES * NARROW, PAIR).reshape(MOST_COPIES, NARROW, len(PAIR)),
        weights=np.zeros((MOST_COPIES, NARROW), np.int64),
        numbers=np.zeros((MOST_COPIES, NARROW), np.int64),
        order=np.zeros(NARROW, np.int64),
        keys=rows_for(NARROW // 2, WORD).view(np.int32).ravel(),
        blocks=np.zeros((32 * width, 4), np.uint64),
        coarseness=63 if heaviest is None else max(0, heaviest.bit_length() - _KEY_BITS),
    )


@step
def pack(copies: Copies, copy: int, size: int, closed: np.ndarray, weights: np.ndarray) -> None:
    """Fill a copy with the first vertices of `copies.order`, from this matrix and these weights."""
    order, blocks = copies.order, copies.blocks
    highest = 0
    for i in range(size):
        highest = max(highest, order[i])
    for block in range(highest // NARROW + 1):
        for i in range(size):
            row, lane = unsigned(64 * block + (i & 63)), unsigned(i >> 6 << 1)
            blocks[row, lane] = closed[unsigned(order[i]), unsigned(2 * block)]
            blocks[row, lane + unsigned(1)] = closed[unsigned(order[i]), unsigned(2 * block + 1)]
        for power in range(6):
            distance = 1 << power
            for i in range(32):
                exchange(blocks, 64 * block + i + (i & -distance), distance)
    for i in range(size):
        v = order[i]
        row, lane = unsigned((v >> 7 << 6) + (v & 63)), unsigned(v >> 6 & 1)
        copies.closed[unsigned(copy), i, 0] = blocks[row, lane]
        copies.closed[unsigned(copy), i, 1] = blocks[row, lane + unsigned(2)]
        copies.weights[unsigned(copy), i] = weights[unsigned(v)]
        copies.numbers[unsigned(copy), i] = copies.numbers[unsigned(copy - 1), unsigned(v)] if copy else v


@inline
def sort(copies: Copies, closed: np.ndarray, weights: np.ndarray, candidates: Bits, size: int) -> None:
    """Fill `copies.order`. The last has the lightest neighbors, and so on among the rest."""
    keys, order, coarseness = copies.keys, copies.order, copies.coarseness
    for v in range(NARROW):
        keys[v] = TAKEN
    for i in range(size):
        v = first(candidates)
        candidates = but_first(candidates)
        order[i] = v
        keys[unsigned(v)] = _OWN_WEIGHT * NARROW * ((weights[unsigned(v)] >> coarseness) + 1) + v
    largest = 0
    for i in range(size):
        v = order[i]
        largest = raise_keys(keys, TAKEN, load(closed, v, PAIR), -NARROW * ((weights[unsigned(v)] >> coarseness) + 1))
    for i in range(size):
        v = largest & (NARROW - 1)
        order[unsigned(size - 1 - i)] = v
        largest = raise_keys(keys, largest, load(closed, v, PAIR), NARROW * ((weights[unsigned(v)] >> coarseness) + 1))
