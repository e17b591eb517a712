"""The sum behind an inconsistent subset: with a vertex v, a conflict-free set misses one of these classes.

A class C has the slack s(C) = 1 - sum(C). Unit propagation from v falsifies its members but for its unit, if it has
one. Those that have the same reason form a clique with it, and these cliques add up to s(C) + unit + ~reasons >= 1.
Such rows are added so that the units cancel. Then v and every slack are raised to the largest factor, which is divided
out. That leaves ~v + s(C1) + ... + s(Ck) >= 1.
"""

from typing import NamedTuple

import numpy as np

from graphenc.kernels.compiling import inline, signed, step, unsigned
from graphenc.proofs.at_most_ones import AtMostOnes, put_at_most_one
from graphenc.proofs.printing import DIVIDE, PLUS, Text, put, put_number, put_times

_LARGEST_FACTOR = 2**48


class Subset(NamedTuple):
    # For v, and then for each class, in the order of the propagation
    starts: np.ndarray  # of its members, in the trace. Their number comes just before
    units: np.ndarray
    factors: np.ndarray
    # For each member of one class
    reasons: np.ndarray  # the first of the units that it conflicts with
    clique: np.ndarray


def subset_for(vertices: int) -> Subset:
    return Subset(*np.zeros((len(Subset._fields), vertices + 2), np.int64))


@inline
def _reason(known: AtMostOnes, subset: Subset, units: int, x: int) -> int:
    """Of the first so many units. Their number, if x conflicts with none."""
    reason = 0
    while reason < units and not known.pair_rows[unsigned(subset.units[unsigned(reason)]), unsigned(x)]:
        reason += 1
    return reason


@inline
def _propagate(known: AtMostOnes, subset: Subset, trace: np.ndarray, classes: int) -> int:
    """Put the classes in order, up to one that has no member left. Returns its place, or 0 if there is none."""
    units = at = 1
    idle = 0
    while idle <= classes:
        start = subset.starts[at]
        left = 0
        for x in trace[start : start + trace[start - 1]]:
            if left < 2 and _reason(known, subset, units, x) == units:
                subset.units[units] = x
                left += 1
        idle += 1
        if left < 2:
            subset.starts[at] = subset.starts[units]
            subset.starts[units] = start
            if not left:
                return units
            if units == classes:
                return 0
            units += 1
            idle = 0
        at = max(at + 1, units) if at < classes else units
    return 0


@step
def _put_term(known: AtMostOnes, line: Text, members: np.ndarray, factor: int, begun: int) -> None:
    """`begun` is the line's length before the sum's first term."""
    is_first = line.counts.length == begun
    put_at_most_one(known, line, members, True)
    put_times(line, factor)
    if not is_first:
        put(line, PLUS)


@inline
def _put_reasons(known: AtMostOnes, subset: Subset, line: Text, members: np.ndarray, place: int, begun: int) -> None:
    for i in range(len(members)):
        subset.reasons[i] = _reason(known, subset, place, members[i])
    for i in range(len(members)):
        reason = subset.reasons[i]
        if reason < place:
            subset.clique[0] = subset.units[reason]
            size = 1
            for j in range(i, len(members)):
                if subset.reasons[j] == reason:
                    subset.reasons[j] = place
                    subset.clique[size] = members[j]
                    size += 1
            _put_term(known, line, subset.clique[:size], subset.factors[place], begun)
            subset.factors[reason] += subset.factors[place]


@step
def put_subset(known: AtMostOnes, subset: Subset, line: Text, trace: np.ndarray, v: int, classes: int) -> None:
    """As an operand. `subset.starts` has the classes, from 1. If the factors grow too large, the line is lost."""
    subset.units[0] = v
    failed = _propagate(known, subset, trace, classes)
    for place in range(classes + 1):
        subset.factors[place] = place == failed
    begun = line.counts.length
    largest = 1
    for place in range(failed, signed(0), -1):
        largest = max(largest, subset.factors[place])
        start = subset.starts[place]
        if 0 < subset.factors[place] <= _LARGEST_FACTOR:
            _put_reasons(known, subset, line, trace[start : start + trace[start - 1]], place, begun)
    largest = max(largest, subset.factors[0])
    if not failed or largest > _LARGEST_FACTOR:
        line.counts.lost = 1
    for place in range(classes + 1):
        start = subset.starts[place]
        members = trace[start : start + trace[start - 1]] if place else subset.units[:1]
        if subset.factors[place] < largest and len(members):
            _put_term(known, line, members, largest - subset.factors[place], begun)
    if largest > 1:
        put_number(line, largest)
        put(line, DIVIDE)
