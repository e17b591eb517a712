"""A node's bound, as terms of a `pol` line. They cancel the weights of the candidates that are not branched on.

The reasoning is the clique engine's. A class C has the slack s(C) = 1 - sum(C), which its at-most-one keeps from being
negative. For an inconsistent subset that v fails with, the line derives ~v + s(C1) + ... + s(Ck) >= 1.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.inconsistency import Clauses, drop_spent, refute
from graphenc.engines.subproblems import Subproblems
from graphenc.kernels.bitsets import after, has
from graphenc.kernels.compiling import inline, signed, step, unsigned
from graphenc.kernels.vectors import Bits, count, first, load, only, some, store, without
from graphenc.proofs.covering import Attempt, join, pay_by_joining
from graphenc.proofs.printing import Text, packed, put, put_bytes, put_digits, put_number

_PATIENCE = 6  # vertices that may fail to be absorbed before a node stops trying
_LARGEST_FACTOR = 2**32
_PLUS, _TIMES, _DIVIDE, _NOT = map(packed, [" +", " *", " d", " ~x"])


class Bound(NamedTuple):
    text: Text  # the `pol` lines of the open nodes
    variables: np.ndarray  # of each vertex
    rows: np.ndarray  # [u, v]: the row that keeps them apart. One that is needed and 0 becomes -1
    scaling: np.ndarray  # text that turns a rounded weight into an exact one
    members: np.ndarray  # of the class that is being printed
    units: np.ndarray  # for each class of a subset, the vertex that it made true, and last the vertex that failed
    factors: np.ndarray  # for each of those


@inline
def row_of(bound: Bound, u: int, v: int) -> int:
    if not bound.rows[unsigned(u), unsigned(v)]:
        bound.rows[unsigned(u), unsigned(v)] = -1
    return abs(signed(bound.rows[unsigned(u), unsigned(v)]))


@inline
def _times(text: Text, factor: int) -> None:
    if factor > 1:
        put_number(text, factor)
        put(text, _TIMES)


@step
def _add_term(bound: Bound, weight: int) -> None:
    _times(bound.text, weight)
    put_bytes(bound.text, bound.scaling, signed(0), len(bound.scaling))
    put(bound.text, _PLUS)


@step
def _put_slack(bound: Bound, members: np.ndarray) -> None:
    """The at-most-one of a class that is not empty, grown as in `steps.at_most_one`."""
    text, size, v = bound.text, 0, after(members, signed(-1))
    while v >= 0:
        _times(text, size - 1)
        for i in range(size):
            put_number(text, row_of(bound, v, bound.members[unsigned(i)]))
            if size > 1:
                put(text, _PLUS)
        if size > 1:
            put_number(text, size)
            put(text, _DIVIDE)
        bound.members[unsigned(size)], size, v = v, size + 1, after(members, v)
    if size == 1:
        put(text, _NOT)
        put_digits(text, bound.variables[bound.members[0]])


@step
def _put_subset(bound: Bound, classes: Clauses, closed: np.ndarray, size: int, v: int) -> bool:
    """Returns False if the factors grow too large. The subset is listed from the empty class back to the first unit.

    The rows between a class's false members and what falsified them add up to s(C) + its unit + ~reasons >= 1. These
    are added so that the units cancel. Then every slack is raised to the largest factor, which is divided out.
    """
    text, units, factors, largest, begun = bound.text, bound.units, bound.factors, 1, False
    units[0], factors[0], units[size], factors[size] = -1, 1, v, 0
    for i in range(1, size):
        at = 0
        while classes.unit_clauses[at] != classes.involved[i]:
            at += 1
        units[i], factors[i] = classes.unit_vertices[at], 0
    for i in range(size):
        members, listed = classes.members[classes.involved[i]], 0
        x = after(members, signed(-1))
        while x >= 0:
            if x != units[i]:
                reason = size
                while has(closed[units[reason]], x):
                    reason -= 1
                factors[reason] += factors[i]
                largest = max(largest, factors[reason])
                put_number(text, row_of(bound, units[reason], x))
                put(text, _PLUS if listed else 0)
                listed += 1
            x = after(members, x)
        if largest > _LARGEST_FACTOR:
            return False
        if listed:
            _times(text, factors[i])
            put(text, _PLUS if begun else 0)
            begun = True
    for i in range(size + 1):
        if factors[i] < largest:
            if i < size:
                _put_slack(bound, classes.members[classes.involved[i]])
            else:
                put(text, _NOT)
                put_digits(text, bound.variables[v])
            _times(text, largest - factors[i])
            put(text, _PLUS)
    if largest > 1:
        put_number(text, largest)
        put(text, _DIVIDE)
    return True


@inline
def absorb(
    bound: Bound, problems: Subproblems, classes: Clauses, attempt: Attempt, rest: Bits, size: int, room: int
) -> Bits:
    """As the engine's `absorb_by_weight`, and then print what is left of each class."""
    for i in range(size):
        store(classes.members, i, without(load(classes.members, i, rest), rest))
    untried, failures = rest, 0
    while some(untried) and failures < _PATIENCE:
        v = first(untried)
        untried, weight, printed = without(untried, only(v, rest)), problems.weights[v], bound.text.counts.length
        if weight > room:
            continue
        joined, live, unpaid = pay_by_joining(classes, attempt, size, load(problems.closed, v, rest), weight)
        if _pay_by_subsets(bound, classes, live, problems.closed, v, unpaid, rest):
            rest = without(rest, only(v, rest))
            join(classes, attempt, joined, v, rest)
        else:
            failures, bound.text.counts.length = failures + 1, printed
            for i in range(size):
                classes.weights[i] = attempt.weights_before[i]
    for i in range(size):
        if classes.weights[i] > 0 and count(load(classes.members, i, rest)) > 1:
            _put_slack(bound, classes.members[i])
            _add_term(bound, classes.weights[i])
    return rest


@inline
def _pay_by_subsets(
    bound: Bound, classes: Clauses, live: int, closed: np.ndarray, v: int, unpaid: int, like: Any
) -> bool:
    while unpaid > 0:
        size, delta = refute(classes, live, closed, v, like)[0], unpaid
        if not size:
            return False
        for i in range(size):
            delta = min(delta, classes.weights[classes.involved[i]])
        if some(load(classes.members, classes.involved[0], like)):  # else v just takes that class's place
            if not _put_subset(bound, classes, closed, size, v):
                return False
            _add_term(bound, delta)
        for i in range(size):
            classes.weights[classes.involved[i]] -= delta
        unpaid, live = unpaid - delta, drop_spent(classes, live)
    return True
