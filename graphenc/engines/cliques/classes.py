"""A node's classes, which are independent sets of its candidates, and unit propagation over them.

A set of classes is a bitset too, and all are tested at once. A node has no more classes than candidates, since each
class but a last one uses up a vertex, and that one has a vertex left.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.kernels.compiling import inline, unsigned
from graphenc.kernels.planes import sharing_at_most_one, table_for
from graphenc.kernels.records import record
from graphenc.kernels.vectors import (
    Bits,
    both,
    but_first,
    either,
    first,
    load,
    nothing,
    only,
    provided,
    rows_for,
    some,
    store,
    without,
)

_UNIT_WORK = 10


class Classes(NamedTuple):
    members: np.ndarray  # a table of `planes`
    weights: np.ndarray
    weights_before: np.ndarray  # the vertex that is being absorbed
    uncovered: np.ndarray  # each vertex's weight that no class holds yet
    listed: np.ndarray  # the members of the class that is being filled
    unit_classes: np.ndarray  # the propagations, in order
    falsified: np.ndarray  # a bitset for each of those
    # For each inconsistent subset that has paid for a vertex, as a trace needs it
    untried: np.ndarray  # a bitset: that vertex, and the later ones that no class holds yet
    subsets: np.ndarray  # a bitset of classes
    amounts: np.ndarray  # the weight that was paid
    last: Any  # the numbers of classes and of payments
    counts: Any  # the search's, whose work is spent here


def classes_for(like: tuple[int, ...], class_like: tuple[int, ...], weighted: bool, counts: Any) -> Classes:
    most = 64 * len(like)
    payments = 2 * most  # each uses up a class, or finishes a vertex
    return Classes(
        members=table_for(like),
        weights=np.zeros(most, np.int64),
        weights_before=np.zeros(most, np.int64),
        uncovered=np.zeros(most, np.int64),
        listed=np.zeros(most, np.int64),
        unit_classes=np.zeros(most, np.int64),
        falsified=rows_for(most, like),
        untried=rows_for(payments, like),
        subsets=rows_for(payments, class_like),
        amounts=np.ones(payments, np.int64),
        last=record(size=0, payments=0, weighted=weighted),
        counts=counts,
    )


@inline
def note_payment(classes: Classes, untried: Bits, subset: Bits, amount: int) -> None:
    at = classes.last.payments
    store(classes.untried, at, untried)
    store(classes.subsets, at, subset)
    classes.amounts[unsigned(at)] = amount
    classes.last.payments = at + 1


@inline
def slowness(closed: np.ndarray) -> int:
    """A factor to the work of a step on a bitset, by its width."""
    return 1 + (closed.shape[1] + 4 >> 3)


@inline
def refute(classes: Classes, size: int, closed: np.ndarray, alive: Bits, units: Bits, live: Bits) -> Bits:
    """Some of the classes `live` that no clique within `alive` has a vertex of each of, or none if none are found.

    `units` are those that have at most one vertex of `alive`.
    """
    steps = 0
    while some(units):
        live = without(live, units)
        while some(units):
            unit = first(units)
            units = but_first(units)
            left = both(load(classes.members, unit, alive), alive)
            if not some(left):
                classes.counts.work -= 2 * _UNIT_WORK * steps * slowness(closed)
                # Walk back, and keep each unit that falsified a member of a class already kept.
                false = load(classes.members, unit, alive)
                subset = only(unit, live)
                while steps:
                    steps -= 1
                    unit = classes.unit_classes[unsigned(steps)]
                    needed = some(both(false, load(classes.falsified, steps, alive)))
                    subset = either(subset, provided(needed, only(unit, live)))
                    false = either(false, provided(needed, load(classes.members, unit, alive)))
                return subset
            neighbors = load(closed, first(left), alive)
            store(classes.falsified, steps, without(alive, neighbors))
            classes.unit_classes[unsigned(steps)] = unit
            alive = both(alive, neighbors)
            steps += 1
        units = sharing_at_most_one(classes.members, size, alive, live)
    classes.counts.work -= _UNIT_WORK * steps * slowness(closed)
    return nothing(live)
