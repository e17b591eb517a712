"""Local search for a large clique with penalties on vertices, after Pullan and Hoos's DLS-MC (2006).

A round grows a clique and swaps vertices in it, always by the least penalty, and then penalizes its vertices. That
leads away from the vertices of high degree, which draw the other searches, and so finds a clique that hides among the
rest. Penalties fade, at a pace that keeps three quarters of the vertices penalized (Pullan 2006). Weights are not seen.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph, arc_tails
from graphenc.kernels import bitsets, vectors
from graphenc.kernels.compiling import inline, kernel, unsigned
from graphenc.kernels.randomness import below, random_state
from graphenc.kernels.records import record
from graphenc.kernels.vectors import Bits, both, count, either, first, load, nothing, only, some, store, without

_DIGITS = 6  # of a penalty, which stops at the largest
_PENALIZED = 75  # percent
_ROUNDS_TO_A_JUMP = 32
"""A round starts where the last one ended, but now and then anywhere, since the graph may not be connected."""
_MOVE_WORK = 40
_WORD_WORK = 4  # for each move


class _State(NamedTuple):
    conflicts: np.ndarray  # a bitset for each vertex, and then one of all vertices
    penalties: np.ndarray  # a bitset for each binary digit, from the lowest
    clique: np.ndarray  # its vertices
    best: np.ndarray  # one bitset
    random: np.ndarray
    counts: Any


class PenaltySearch:
    def __init__(self, conflicts: Graph, seed: int) -> None:
        n = conflicts.order
        self._order = n
        self._like = vectors.like_for(n)
        matrix = np.zeros((n + 1, 64 * len(self._like)), bool)
        matrix[arc_tails(conflicts), conflicts.indices] = True
        matrix[n, :n] = True
        self._state = _State(
            conflicts=bitsets.pack(matrix),
            penalties=vectors.rows_for(_DIGITS, self._like),
            clique=np.zeros(n + 1, np.int64),
            best=vectors.rows_for(1, self._like),
            random=random_state(seed),
            counts=record(latest=0, best_size=0, delay=1, waited=0),
        )

    def run(self, work: int) -> np.ndarray:
        """Go on for about so much work, and return the best clique so far, as a mask."""
        _search(self._state, work if self._order else 0, self._like)
        best = np.zeros(self._order, bool)
        best[bitsets.unpack(self._state.best[0])] = True
        return best


@kernel
def _search(search: _State, work: int, like: Any) -> None:
    counts, conflicts, clique = search.counts, search.conflicts, search.clique
    everything = load(conflicts, len(conflicts) - 1, like)
    while work > 0:
        unused = everything
        members = once = twice = nothing(like)  # the last two conflict with so many members, or more
        v, size = counts.latest, 0
        while True:
            work -= _MOVE_WORK + _WORD_WORK * len(like)
            if some(both(once, only(v, like))):
                members = without(members, load(conflicts, v, like))
                once = twice = nothing(like)
                before, size = size, 0
                for u in clique[:before]:
                    if some(both(members, only(u, like))):
                        twice = either(twice, both(once, load(conflicts, u, like)))
                        once = either(once, load(conflicts, u, like))
                        clique[unsigned(size)] = u
                        size += 1
                work -= before * len(like) // 2
            twice = either(twice, both(once, load(conflicts, v, like)))
            once = either(once, load(conflicts, v, like))
            members = either(members, only(v, like))
            unused = without(unused, only(v, like))
            clique[unsigned(size)] = v
            size += 1
            if size > counts.best_size:
                counts.best_size = size
                store(search.best, 0, members)
            choices = without(unused, once)
            if not some(choices):
                choices = without(unused, twice)
                if not some(choices):
                    break
            v = _least_penalized(search.penalties, search.random, choices)
        counts.latest = v if below(search.random, _ROUNDS_TO_A_JUMP) else below(search.random, len(conflicts) - 1)
        _penalize(search.penalties, members)
        _fade(search.penalties, counts, everything)


@inline
def _least_penalized(penalties: np.ndarray, random: np.ndarray, choices: Bits) -> int:
    for digit in range(_DIGITS - 1, -1, -1):
        lower = without(choices, load(penalties, digit, choices))
        choices = lower if some(lower) else choices
    for _ in range(below(random, count(choices))):
        choices = without(choices, only(first(choices), choices))
    return first(choices)


@inline
def _penalize(penalties: np.ndarray, carry: Bits) -> None:
    full = carry
    for digit in range(_DIGITS):
        full = both(full, load(penalties, digit, carry))
    carry = without(carry, full)
    for digit in range(_DIGITS):
        ones = load(penalties, digit, carry)
        store(penalties, digit, without(either(ones, carry), both(ones, carry)))
        carry = both(ones, carry)


@inline
def _fade(penalties: np.ndarray, counts: Any, everything: Bits) -> None:
    """After each `delay` rounds, take 1 from every penalty."""
    counts.waited += 1
    if counts.waited < counts.delay:
        return
    borrow = nothing(everything)
    for digit in range(_DIGITS):
        borrow = either(borrow, load(penalties, digit, everything))
    too_few = 100 * count(borrow) < _PENALIZED * count(everything)
    counts.delay = max(1, counts.delay + (1 if too_few else -1))
    counts.waited = 0
    for digit in range(_DIGITS):
        ones = load(penalties, digit, everything)
        store(penalties, digit, without(either(ones, borrow), both(ones, borrow)))
        borrow = without(borrow, ones)
