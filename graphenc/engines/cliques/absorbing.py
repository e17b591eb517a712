"""Absorbing the vertices that the cover left, by MaxSAT reasoning over its classes.

A vertex joins the classes in which it has no neighbor. A clique with that vertex also misses a class of each
inconsistent subset that the vertex fails with, so each such subset pays for more of its weight. Once all of it is
paid for, the bound is still within the room, and the vertex need not be branched on.
"""

from typing import Any

import numpy as np

from graphenc.engines.cliques.classes import Classes, note_payment, refute
from graphenc.engines.cliques.covering import cover, cover_by_weight
from graphenc.kernels.compiling import inline, unsigned
from graphenc.kernels.planes import put, sharing_at_most_one, sharing_none
from graphenc.kernels.vectors import (
    Bits,
    all_below,
    both,
    but_first,
    either,
    first,
    load,
    only,
    provided,
    some,
    without,
)

_PATIENCE = 3  # vertices that may fail to be absorbed before a node stops trying
_MOST_HOMES = 4  # classes that a vertex tries to be recolored into, each of which takes a test of all
_VERTEX_WORK = 20


@inline
def to_branch_on(classes: Classes, closed: np.ndarray, candidates: Bits, room: int, class_like: Any) -> Bits:
    """A clique of more than `room` candidates holds one of these. The others are recolored, or paid for by a subset.

    Only as many classes take part in that as a bitset `class_like` holds.
    """
    rest, size = cover(classes, closed, candidates, room)
    classes.last.size = size
    classes.last.payments = 0
    size = min(size, 64 * len(class_like))
    live = all_below(size, class_like)
    untried = rest
    failures = 0 if size > 1 else _PATIENCE
    while some(untried) and failures < _PATIENCE:
        v = first(untried)
        untried = but_first(untried)
        classes.counts.work -= _vertex_work(size, closed)
        units = sharing_at_most_one(classes.members, size, load(closed, v, rest), live)
        if not _recolor(classes.members, size, closed, v, units, live, rest):
            subset = refute(classes, size, closed, load(closed, v, rest), units, live)
            if not some(subset):
                failures += 1
                continue
            live = without(live, subset)
            note_payment(classes, either(untried, only(v, rest)), subset, 1)
        rest = without(rest, only(v, rest))
    return rest


@inline
def _vertex_work(size: int, closed: np.ndarray) -> int:
    """Of testing a vertex against so many classes, word by word."""
    return _VERTEX_WORK + (size * closed.shape[1] >> 1)


@inline
def _recolor(members: np.ndarray, size: int, closed: np.ndarray, v: int, units: Bits, live: Bits, like: Bits) -> bool:
    """Put v in one of the classes `units`, if its one neighbor there can move to another class."""
    tries = 0
    while some(units) and tries < _MOST_HOMES:
        tries += 1
        home = first(units)
        units = but_first(units)
        blocker = both(load(members, home, like), load(closed, v, like))
        if some(blocker):
            places = sharing_none(members, size, load(closed, first(blocker), like), live)
            if not some(places):
                continue
            put(members, first(places), either(load(members, first(places), like), blocker))
        put(members, home, either(without(load(members, home, like), blocker), only(v, like)))
        return True
    return False


@inline
def to_branch_on_by_weight(
    classes: Classes, closed: np.ndarray, weights: np.ndarray, candidates: Bits, room: int
) -> Bits:
    """A clique of candidates that is heavier than the room holds one of these."""
    rest, too_heavy, size = cover_by_weight(classes, closed, weights, candidates, room)
    classes.last.size = size
    classes.last.payments = 0
    if not size or not some(rest):
        return either(rest, too_heavy)
    members = classes.members
    for i in range(size):  # a vertex that is branched on is in no class
        put(members, i, without(load(members, i, rest), rest))
    with_weight = all_below(size, rest)
    untried = rest
    failures = 0
    while some(untried) and failures < _PATIENCE:
        v = first(untried)
        classes.counts.work -= _vertex_work(size, closed)
        unpaid = weights[unsigned(v)]
        joined = each = sharing_none(members, size, load(closed, v, rest), with_weight)
        while some(each):
            unpaid -= classes.weights[unsigned(first(each))]
            each = but_first(each)
        paid, live = _pay(classes, size, closed, untried, without(with_weight, joined), unpaid)
        untried = but_first(untried)
        if not paid:
            failures += 1
            continue
        rest = without(rest, only(v, rest))
        with_weight = either(live, joined)
        while some(joined):
            put(members, first(joined), either(load(members, first(joined), rest), only(v, rest)))
            joined = but_first(joined)
    return either(rest, too_heavy)


@inline
def _pay(classes: Classes, size: int, closed: np.ndarray, untried: Bits, live: Bits, unpaid: int) -> tuple[bool, Bits]:
    """Take all that is unpaid of the first untried vertex from inconsistent subsets, or else nothing.

    Also returns the classes with weight left.
    """
    neighbors = load(closed, first(untried), untried)
    payments = classes.last.payments
    units = sharing_at_most_one(classes.members, size, neighbors, live)
    saved = 0
    while unpaid > 0:
        subset = each = refute(classes, size, closed, neighbors, both(units, live), live)
        if not some(subset):
            for i in range(saved):
                classes.weights[i] = classes.weights_before[i]
            classes.last.payments = payments
            return False, live
        for i in range(size - saved):
            classes.weights_before[i] = classes.weights[i]
        saved = size
        delta = unpaid
        while some(each):
            delta = min(delta, classes.weights[unsigned(first(each))])
            each = but_first(each)
        note_payment(classes, untried, subset, delta)
        while some(subset):
            i = first(subset)
            classes.weights[unsigned(i)] -= delta
            live = without(live, provided(classes.weights[unsigned(i)] == 0, only(i, live)))
            subset = but_first(subset)
        unpaid -= delta
    return True, live
