"""The classes of a node whose bound is printed: the cover of `engines/cliques/covering.py`, as a list of clauses."""

from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.inconsistency import Clauses
from graphenc.engines.subproblems import Subproblems
from graphenc.kernels.compiling import inline, unsigned
from graphenc.kernels.vectors import Bits, both, either, first, load, nothing, only, provided, some, store, without

_NODE_WORK = 40
_CLASS_WORK = 20
_MEMBER_WORK = 9


class Covering(NamedTuple):
    uncovered: np.ndarray  # each vertex's weight that no class holds yet
    listed: np.ndarray  # the members of the class that is being filled


def covering_for(size: int) -> Covering:
    return Covering(uncovered=np.zeros(size, np.int64), listed=np.zeros(size, np.int64))


@inline
def cover_by_weight(
    problems: Subproblems, classes: Clauses, covering: Covering, rest: Bits, room: int
) -> tuple[Bits, int]:
    """A class weighs what its lightest member has left. Returns the vertices not wholly covered, and the classes."""
    uncovered, listed = covering
    too_heavy, unseen = nothing(rest), rest
    while some(unseen):
        v = first(unseen)
        uncovered[unsigned(v)], unseen = problems.weights[unsigned(v)], without(unseen, only(v, rest))
        if problems.weights[unsigned(v)] > room:
            too_heavy = either(too_heavy, only(v, rest))

    rest, size, work = without(rest, too_heavy), 0, _NODE_WORK
    while room > 0 and some(rest):
        fitting, members, weight, length = rest, nothing(rest), room, 0
        while some(fitting):
            v = first(fitting)
            members, fitting = either(members, only(v, rest)), without(fitting, load(problems.closed, v, rest))
            listed[unsigned(length)], weight, length = v, min(weight, uncovered[unsigned(v)]), length + 1
        for i in range(length):
            v = listed[unsigned(i)]
            uncovered[unsigned(v)] -= weight
            rest = without(rest, provided(uncovered[unsigned(v)] == 0, only(v, rest)))
        store(classes.members, size, members)
        classes.live[unsigned(size)], classes.weights[unsigned(size)] = size, weight
        size, room = size + 1, room - weight
        work += _CLASS_WORK + _MEMBER_WORK * length
    problems.counts.work -= work
    return either(rest, too_heavy), size


class Attempt(NamedTuple):
    """What it takes to finish or undo the absorbing of one weighted vertex."""

    joined: np.ndarray  # the classes in which it has no neighbor
    weights_before: np.ndarray  # of the classes


def attempt_for(size: int) -> Attempt:
    return Attempt(joined=np.zeros(size, np.int64), weights_before=np.zeros(size, np.int64))


@inline
def join(classes: Clauses, attempt: Attempt, joined: int, v: int, like: Any) -> None:
    for i in range(joined):
        clause = attempt.joined[unsigned(i)]
        store(classes.members, clause, either(load(classes.members, clause, like), only(v, like)))


@inline
def pay_by_joining(classes: Clauses, attempt: Attempt, size: int, neighbors: Bits, unpaid: int) -> tuple[int, int, int]:
    """List the classes that a vertex can join, and make the others live. Returns both numbers, and what is unpaid."""
    joined = live = 0
    for i in range(size):
        weight = attempt.weights_before[unsigned(i)] = classes.weights[unsigned(i)]
        apart = not some(both(load(classes.members, i, neighbors), neighbors))
        attempt.joined[unsigned(joined)], classes.live[unsigned(live)] = i, i  # to write both saves a branch
        joined, live, unpaid = joined + apart, live + (weight > 0 and not apart), unpaid - weight * apart
    return joined, live, unpaid
