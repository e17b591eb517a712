"""Simulated annealing for a heavy conflict-free set that keeps to limits.

A move drops a vertex, or adds one and drops those in conflict with it, and perhaps one more. A limit may be broken on
the way, at a price that rises while it is, and falls while all hold.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from graphenc.kernels.compiling import inline, kernel, signed, step
from graphenc.kernels.randomness import below, random_state
from graphenc.kernels.records import record
from graphenc.problems.constraints.instances import ConstrainedSet
from graphenc.problems.instance import Goal

TEMPERATURES = [0.3 * 0.85**stage for stage in range(20)]  # as shares of the mean weight
_PERIOD = 50  # the fewest moves between two changes of the prices
_RISE, _FALL = 1.2, 0.95
_CHEAPEST, _DEAREST = 0.05, 1e6  # for an excess of one usual size, as a share of the mean weight
_LOSSES = -np.log(np.linspace(0, 1, 1025)[1:])  # in temperatures. One at random is the most that a move may lose
_UNSOLVED = -(2**62)


class Record(NamedTuple):
    """The best solution, and the vertices that have changed since, so that saving the next need not copy all."""

    values: np.ndarray
    has_changed: np.ndarray
    changed: np.ndarray  # their number, and then the vertices


def new_record(order: int) -> Record:
    return Record(np.zeros(order, np.int64), np.zeros(order, bool), np.zeros(order + 1, np.int64))


@inline
def note_change(best: Record, v: int) -> None:
    if not best.has_changed[v]:
        best.has_changed[v] = True
        best.changed[0] += 1
        best.changed[best.changed[0]] = v


@step
def save(best: Record, values: np.ndarray) -> None:
    for v in best.changed[1 : best.changed[0] + 1]:
        best.values[v] = values[v]
        best.has_changed[v] = False
    best.changed[0] = 0


def rough(sizes: np.ndarray, bounds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For a kernel. Huge numbers are rounded, which is safe since each solution is checked with the true ones."""
    excess = max(0, int(abs(sizes).sum()).bit_length() - 60)
    return (sizes >> excess).astype(np.int64), (bounds >> excess).astype(np.int64)


class _State(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray
    rows: np.ndarray  # [limit, v]
    sizes: np.ndarray  # [limit, v]
    room: np.ndarray  # in each row, which is broken if that is negative
    units: np.ndarray  # a row's usual size
    prices: np.ndarray
    chosen: np.ndarray
    members: np.ndarray
    places: np.ndarray  # of each chosen vertex in `members`
    marks: np.ndarray  # the last move that found a vertex next to the added one
    flipped: np.ndarray  # by this move
    best: Record
    random: np.ndarray
    counts: Any


class LimitedSet:
    def __init__(self, instance: ConstrainedSet, start: np.ndarray, seed: int) -> None:
        """`start` may have conflicts."""
        graph = instance.graph
        n = graph.order
        rows = instance.rows.rows
        sizes, bounds = rough(instance.rows.sizes, instance.rows.bounds)
        weights, _ = rough(instance.weights, bounds)
        totals = np.bincount(rows.ravel(), abs(sizes).ravel(), len(bounds))
        counted = np.bincount(rows.ravel(), sizes.ravel() != 0, len(bounds))
        self._start = np.flatnonzero(start)
        self._state = _State(
            indptr=graph.indptr,
            indices=graph.indices,
            weights=weights,
            rows=rows,
            sizes=sizes,
            room=bounds,
            units=np.maximum(1.0, totals / np.maximum(1, counted)),
            prices=np.ones(len(bounds)),
            chosen=np.zeros(n, np.int64),
            members=np.zeros(n, np.int64),
            places=np.zeros(n, np.int64),
            marks=np.full(n, -1, np.int64),
            flipped=np.zeros(n + 2, np.int64),
            best=new_record(n),
            random=random_state(seed),
            counts=record(
                clique=instance.goal is Goal.CLIQUE,
                mean=max(1, int(abs(weights).sum()) // n),
                members=0,
                weight=0,
                broken=int((bounds < 0).sum()),
                heaviest=_UNSOLVED,
                clock=0,
            ),
        )

    def cool(self, work: int, from_stage: int = 0) -> Iterator[np.ndarray | None]:
        """So much work at each temperature. After each, it yields a solution if it has found a better one."""
        counts = self._state.counts
        for temperature in TEMPERATURES[from_stage:]:
            before = counts.heaviest
            _anneal(self._state, self._start, temperature * _LOSSES, work)
            self._start = self._start[:0]
            yield self._state.best.values.astype(bool) if counts.heaviest > before else None


@inline
def _penalty(search: _State, row: int) -> float:
    return search.prices[row] * (0.3 - search.room[row] / search.units[row]) if search.room[row] < 0 else 0.0


@step
def _flip(search: _State, v: int) -> float:
    """Returns the gain, as a share of the mean weight."""
    counts = search.counts
    sign = 1 - 2 * search.chosen[v]
    search.chosen[v] += sign
    counts.weight += sign * search.weights[v]
    counts.members += sign
    if sign > 0:
        search.places[v] = counts.members - 1
        search.members[counts.members - 1] = v
    else:
        last = search.members[counts.members]
        search.members[search.places[v]] = last
        search.places[last] = search.places[v]
    note_change(search.best, v)
    gain = sign * search.weights[v] / counts.mean
    for limit in range(len(search.rows)):
        row = search.rows[limit, v]
        gain += _penalty(search, row)
        counts.broken -= search.room[row] < 0
        search.room[row] -= sign * search.sizes[limit, v]
        counts.broken += search.room[row] < 0
        gain -= _penalty(search, row)
    return gain


@step
def _list_move(search: _State, v: int) -> int:
    """Put v in `flipped`, and if it is to be added, the members in conflict with it. Returns how many they are."""
    counts = search.counts
    counts.clock += 1
    search.flipped[0] = v
    count = 1
    if search.chosen[v]:
        return count
    for u in search.indices[search.indptr[v] : search.indptr[v + 1]]:
        if counts.clique:
            search.marks[u] = counts.clock
        elif search.chosen[u]:
            search.flipped[count] = u
            count += 1
    for member in search.members[: counts.members if counts.clique else 0]:
        if search.marks[member] != counts.clock:
            search.flipped[count] = member
            count += 1
    return count


@step
def _pick(search: _State) -> int:
    """In a sparse graph, only a member's neighbors can join a clique."""
    if search.counts.clique and search.counts.members and below(search.random, 4):
        member = search.members[below(search.random, search.counts.members)]
        degree = search.indptr[member + 1] - search.indptr[member]
        if degree:
            return signed(search.indices[search.indptr[member] + below(search.random, degree)])
    return below(search.random, len(search.chosen))


@step
def _reprice(search: _State) -> None:
    for row in range(len(search.room)):
        if search.room[row] < 0:
            search.prices[row] = min(_DEAREST, _RISE * search.prices[row])
        elif not search.counts.broken:
            search.prices[row] = max(_CHEAPEST, _FALL * search.prices[row])


@kernel
def _anneal(search: _State, start: np.ndarray, losses: np.ndarray, work: int) -> None:
    counts = search.counts
    for v in start:
        for u in search.flipped[: _list_move(search, v)]:
            _flip(search, u)
    while work > 0:
        if not counts.broken and counts.weight > counts.heaviest:
            counts.heaviest = counts.weight
            save(search.best, search.chosen)
        v = _pick(search)
        count = _list_move(search, v)
        gain = 0.0
        for u in search.flipped[:count]:
            gain += _flip(search, u)
        if counts.broken and counts.members and below(search.random, 2):  # make room for it
            search.flipped[count] = search.members[below(search.random, counts.members)]
            gain += _flip(search, search.flipped[count])
            count += 1
        if gain < -losses[below(search.random, len(losses))]:
            for u in search.flipped[:count]:
                _flip(search, u)
        if counts.clock % max(_PERIOD, len(search.room)) == 0:
            _reprice(search)
        work -= 30 + search.indptr[v + 1] - search.indptr[v] + 15 * count * (1 + len(search.rows))
