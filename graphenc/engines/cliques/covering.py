"""Covering candidates by independent sets, or classes, whose weights add up to at most the room.

A clique has at most one vertex of each class. A vertex's weight may be split over several classes, and it is covered
once they hold all of it. So no clique of covered vertices is heavier than the room.
"""

import numpy as np

from graphenc.engines.cliques.classes import Classes, slowness
from graphenc.kernels.compiling import inline, unsigned
from graphenc.kernels.planes import put
from graphenc.kernels.vectors import (
    Bits,
    but_first,
    count,
    either,
    first,
    load,
    nothing,
    only,
    provided,
    some,
    without,
)

_NODE_WORK = 30
_CANDIDATE_WORK = 4  # without weights
_MEMBER_WORK = 4  # with weights


@inline
def cover(classes: Classes, closed: np.ndarray, rest: Bits, room: int) -> tuple[Bits, int]:
    """Fill `room` color classes. Returns the vertices that are left, and the number of classes."""
    classes.counts.work -= _NODE_WORK + _CANDIDATE_WORK * count(rest) * slowness(closed)
    size = 0
    while size < room and some(rest):
        fitting = before = rest
        while some(fitting):
            rest = without(rest, without(fitting, but_first(fitting)))
            fitting = without(fitting, load(closed, first(fitting), rest))
        put(classes.members, size, without(before, rest))
        size += 1
    return rest, size


@inline
def cover_by_weight(
    classes: Classes, closed: np.ndarray, weights: np.ndarray, rest: Bits, room: int
) -> tuple[Bits, Bits, int]:
    """A class weighs what its lightest member has left.

    Returns the vertices that are not wholly covered, apart from them those heavier than the room, and the classes.
    """
    uncovered, listed = classes.uncovered, classes.listed
    too_heavy = nothing(rest)
    unseen = rest
    while some(unseen):
        weight = weights[unsigned(first(unseen))]
        uncovered[unsigned(first(unseen))] = weight
        too_heavy = either(too_heavy, provided(weight > room, without(unseen, but_first(unseen))))
        unseen = but_first(unseen)

    rest = without(rest, too_heavy)
    size, work = 0, _NODE_WORK
    while room > 0 and some(rest):
        fitting = rest
        members = nothing(rest)
        weight = room
        length = 0
        while some(fitting):
            v = first(fitting)
            members = either(members, without(fitting, but_first(fitting)))
            fitting = without(fitting, load(closed, v, rest))
            listed[unsigned(length)] = v
            weight = min(weight, uncovered[unsigned(v)])
            length += 1
        for i in range(length):
            v = listed[i]
            uncovered[unsigned(v)] -= weight
            rest = without(rest, provided(uncovered[unsigned(v)] == 0, only(v, rest)))
        put(classes.members, size, members)
        classes.weights[unsigned(size)] = weight
        size += 1
        room -= weight
        work += _MEMBER_WORK * (length + 2) * slowness(closed)
    classes.counts.work -= work
    return rest, too_heavy, size
