"""A sum as a tree of adder circuits, by Tseitin's transformation (Xu, Kumar and Koenig 2016, section 3.4).

A term w x is w in binary with x for each 1. Terms are added two at a time, in their order, by ripple-carry adders.
The paper then adds the negated bound and asserts the sign bit. With a constant operand, that last adder is a
comparison, which takes a clause for each 0 of the bound and no variables, so one tree serves every bound.
"""

from itertools import count, product, zip_longest

import numpy as np

from graphenc.model.model import Model, fresh_variables
from graphenc.model.rows import FALSE

_ZERO = int(FALSE)


def add_up(model: Model, literals: np.ndarray, weights: np.ndarray) -> list[int]:
    """Literals for the bits of the sum, lowest first."""
    terms = zip(literals.tolist(), weights.tolist(), strict=True)
    numbers = [[x if w >> i & 1 else _ZERO for i in range(w.bit_length())] for x, w in terms]
    gates: list[tuple[int, ...]] = []
    fresh = count(model.count + 1)

    def ripple(left: list[int], right: list[int]) -> list[int]:
        bits, carry = [], _ZERO
        for a, b in zip_longest(left, right, fillvalue=_ZERO):
            live = [x for x in (a, b, carry) if x != _ZERO]
            if len(live) < 2:
                bit, carry = live[0] if live else _ZERO, _ZERO
            else:
                gates.append((a, b, carry, bit := next(fresh), carry := next(fresh)))
            bits.append(bit)
        return bits if carry == _ZERO else [*bits, carry]

    while len(numbers) > 1:
        numbers = [ripple(a, b) for a, b in zip(numbers[::2], [*numbers[1::2], []], strict=False)]
    fresh_variables(model, 2 * len(gates))
    _full_adders(model, *np.array(gates, np.int32).reshape(-1, 5).T)
    return numbers[0]


def _full_adders(model: Model, a: np.ndarray, b: np.ndarray, c: np.ndarray, bit: np.ndarray, carry: np.ndarray) -> None:
    for i, j, k in product((1, -1), repeat=3):
        model.any_of(i * a, j * b, k * c, -i * j * k * bit)  # bit = a xor b xor c
    for x, y in ((a, b), (a, c), (b, c)):
        model.any_of(-x, -y, carry)  # carry = at least two of a, b, c
        model.any_of(x, y, -carry)


def at_most(bits: list[int], bound: int) -> list[list[int]]:
    """Clauses: where the bound has a 0 the sum has too, unless it is already smaller in a higher bit."""
    if bound >> len(bits):
        return []
    ones = [i for i in range(len(bits)) if bound >> i & 1]
    return [[-bits[i], *(-bits[j] for j in ones if j > i)] for i in range(len(bits)) if i not in ones]
