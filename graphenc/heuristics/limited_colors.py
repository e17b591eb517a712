"""Local search for a coloring that keeps to limits and allowed colors, with few moves or few conflicts.

Each edge, and each limit on each color, has a weight. A step makes the move that most lowers the weight of all that is
broken. If none lowers it, the broken ones grow heavier (Morris 1993, breakout). "Fewer moves than the best so far" is
one more such constraint. Where edges may stay in conflict, they keep the weight 1, and this is a tabu search.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.heuristics.limited_sets import Record, new_record, note_change, rough, save
from graphenc.kernels.compiling import inline, kernel, signed, step, unsigned
from graphenc.kernels.randomness import below, random_state
from graphenc.kernels.records import record
from graphenc.problems.constraints.instances import ConstrainedColoring, CountingMoves

MOST_CELLS = 20_000_000
"""Vertices times colors."""

_LOOKS = 64  # the most vertices whose every color is tried in one step
_TENURE = 10  # a vertex may not return to a color for up to so many steps
_HALF_LIFE = 10_000  # of the weights, in local minima
_PRICE_PERIOD = 30  # local minima, for a move to cost one more
_NO_MOVE = 1e30
_UNSOLVED = 2**62


class _State(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    arc_weights: np.ndarray
    choices: np.ndarray  # [v, c]: whether v may have c
    homes: np.ndarray  # the color that costs a vertex no move, or -1
    sizes: np.ndarray  # [limit, v]
    bounds: np.ndarray
    units: np.ndarray  # a limit's usual size
    limit_weights: np.ndarray  # [limit, c]
    loads: np.ndarray  # [limit, c]
    broken: np.ndarray  # for each limit, by how many colors
    members: np.ndarray  # of each color
    colors: np.ndarray  # -1 if none
    seen: np.ndarray  # [v, c]: the weight of v's edges to the color c
    free_at: np.ndarray  # [v, c]: when v may take c
    best: Record
    random: np.ndarray
    counts: Any


class LimitedColors:
    def __init__(self, instance: ConstrainedColoring, open_: np.ndarray, start: np.ndarray, seed: int) -> None:
        """It uses only the places `open_` of the palette, which ascend, and each vertex must have a choice there."""
        graph = instance.graph
        n = graph.order
        limits = [rough(each.sizes[instance.origins], np.array([each.bound])) for each in instance.limits]
        sizes = np.array([sizes for sizes, _ in limits], np.int64).reshape(len(limits), n)
        units = np.maximum(1, abs(sizes).sum(axis=1) / max(1, n))
        choices = np.ascontiguousarray(instance.choices(open_[-1] + 1)[:, open_])
        self._open = open_
        homes = self._among_open(instance.homes if isinstance(instance, CountingMoves) else np.full(n, -1), choices)
        self._start = self._among_open(start, choices)
        shares = (sizes / units[:, None]).max(axis=0, initial=0) + graph.degrees / max(1, 2 * graph.size / max(1, n))
        self._order = np.lexsort((-shares, self._start < 0))  # the others are placed after those of the start
        self._state = _State(
            indptr=graph.indptr,
            indices=graph.indices,
            arc_weights=np.ones(len(graph.indices), np.int64),
            choices=choices,
            homes=homes,
            sizes=sizes,
            bounds=np.array([bounds[0] for _, bounds in limits], np.int64),
            units=units,
            limit_weights=np.ones((len(limits), len(open_))),
            loads=np.zeros((len(limits), len(open_)), np.int64),
            broken=np.zeros(len(limits), np.int64),
            members=np.zeros(len(open_), np.int64),
            colors=np.full(n, -1, np.int64),
            seen=np.zeros(choices.shape, np.int64),
            free_at=np.zeros(choices.shape, np.int64),
            best=new_record(n),
            random=random_state(seed),
            counts=record(
                hard=instance.edges_are_hard,
                conflicts=0,
                moves=int((homes >= 0).sum()),
                price=1,
                least=_UNSOLVED,
                aim=_UNSOLVED,
                clock=0,
                minima=0,
                cursor=0,
            ),
        )

    def _among_open(self, places: np.ndarray, choices: np.ndarray) -> np.ndarray:
        at = np.minimum(np.searchsorted(self._open, places), len(self._open) - 1)
        return np.where((self._open[at] == places) & choices[np.arange(len(at)), at], at, -1)

    def run(self, work: int, aim: int = _UNSOLVED) -> np.ndarray | None:
        """Go on for about this many array accesses. Returns a solution, if it has found a better one.

        From `aim` moves up, a move grows dearer, even if that would be fewer than the best has.
        """
        self._state.counts.aim = aim
        before = self._state.counts.least
        _search(self._state, self._start, self._order, work)
        self._order = self._order[:0]
        return self._open[self._state.best.values].astype(np.int32) if self._state.counts.least < before else None


@inline
def _penalty(search: _State, limit: int, color: int, load: int, members: int) -> float:
    excess = load - search.bounds[limit]
    return search.limit_weights[limit, color] * (0.5 + excess / search.units[limit]) if excess > 0 and members else 0.0


@inline
def _change(search: _State, v: int, color: int, sign: int) -> float:
    """In the weight of all that is broken, if v joins this color, or with the sign -1 leaves it."""
    change = 1.0 * sign * (search.seen[v, color] - search.counts.price * (search.homes[v] == color))
    members = search.members[color]
    for limit in range(len(search.bounds)):
        load = search.loads[limit, color]
        change += _penalty(search, limit, color, load + sign * search.sizes[limit, v], members + sign)
        change -= _penalty(search, limit, color, load, members)
    return change


@inline
def _breaks(search: _State, limit: int, color: int) -> bool:
    return search.members[color] > 0 and search.loads[limit, color] > search.bounds[limit]


@step
def _shift(search: _State, v: int, color: int, sign: int) -> int:
    """v joins the color, or leaves it. Returns the work."""
    for limit in range(len(search.bounds)):
        search.broken[limit] -= _breaks(search, limit, color)
    search.members[color] += sign
    for limit in range(len(search.bounds)):
        search.loads[limit, color] += sign * search.sizes[limit, v]
        search.broken[limit] += _breaks(search, limit, color)
    search.counts.moves -= sign * (search.homes[v] == color)
    conflicts = 0
    for arc in range(search.indptr[v], search.indptr[v + 1]):
        u = unsigned(search.indices[arc])
        search.seen[u, color] += sign * search.arc_weights[arc]
        conflicts += search.colors[u] == color
    search.counts.conflicts += sign * conflicts
    search.colors[v] = color
    note_change(search.best, v)
    return 3 * (search.indptr[v + 1] - search.indptr[v])


@step
def _recolor(search: _State, v: int, color: int) -> int:
    return _shift(search, v, search.colors[v], signed(-1)) + _shift(search, v, color, signed(1))


@inline
def _is_troubled(search: _State, v: int) -> bool:
    """It has a conflict, or its color breaks a limit, or it could help another color that does."""
    troubled = search.seen[v, search.colors[v]] > 0
    for limit in range(len(search.bounds)):
        if search.broken[limit] and (search.sizes[limit, v] < 0 or _breaks(search, limit, search.colors[v])):
            troubled = True
    return troubled


@step
def _place(search: _State, v: int) -> int:
    """The first color that does the least harm."""
    least = _NO_MOVE
    best = 0
    for color in range(len(search.members)):
        change = _change(search, v, color, 1)
        if search.choices[v, color] and change < least:
            least = change
            best = color
    return best


@inline
def _change_by_swap(search: _State, u: int, v: int) -> float:
    """In the color of u, if v takes its place. Neither has an edge to the other's color."""
    color = search.colors[u]
    change = 1.0 * search.counts.price * (signed(search.homes[u] == color) - signed(search.homes[v] == color))
    for limit in range(len(search.bounds)):
        load = search.loads[limit, color]
        change += _penalty(search, limit, color, load - search.sizes[limit, u] + search.sizes[limit, v], 1)
        change -= _penalty(search, limit, color, load, 1)
    return change


@step
def _swap(search: _State, v: int) -> bool:
    """Exchange v with a vertex of another color, if that gains. Among nearly full colors, no single move does."""
    own = search.colors[v]
    least = 0.0
    partner = -1
    for u in range(len(search.colors)):
        other = search.colors[u]
        has_no_edge = not search.seen[v, other] and not search.seen[u, own]
        if other != own and has_no_edge and search.choices[v, other] and search.choices[u, own]:
            change = _change_by_swap(search, u, v) + _change_by_swap(search, v, u)
            if change < least:
                least = change
                partner = u
    if partner >= 0:
        _recolor(search, v, search.colors[partner])
        _recolor(search, partner, own)
    return partner >= 0


@step
def _reweigh(search: _State) -> None:
    counts = search.counts
    counts.minima += 1
    counts.price += counts.moves >= min(counts.aim, counts.least) and counts.minima % _PRICE_PERIOD == 0
    for limit in range(len(search.bounds)):
        for color in range(len(search.members)):
            search.limit_weights[limit, color] += _breaks(search, limit, color)
    for v in range(len(search.colors) if counts.hard else 0):
        if search.seen[v, search.colors[v]]:
            for arc in range(search.indptr[v], search.indptr[v + 1]):
                if search.colors[search.indices[arc]] == search.colors[v]:
                    search.arc_weights[arc] += 1
                    search.seen[v, search.colors[v]] += 1
    if counts.minima % _HALF_LIFE:
        return
    counts.price -= counts.price // 2
    for limit in range(len(search.bounds)):
        for color in range(len(search.members)):
            search.limit_weights[limit, color] = (search.limit_weights[limit, color] + 1) / 2
    for v in range(len(search.colors)):
        for arc in range(search.indptr[v], search.indptr[v + 1]):
            search.seen[v, search.colors[search.indices[arc]]] -= search.arc_weights[arc] // 2
            search.arc_weights[arc] -= search.arc_weights[arc] // 2


@step
def _move(search: _State) -> int:
    """The best move that is not tabu, at random among equals. Returns the work."""
    counts = search.counts
    n, width = search.seen.shape
    least = _NO_MOVE
    ties = looks = passed = 0
    mover = swapper = below(search.random, n)
    target = below(search.random, width)
    v = signed(counts.cursor)
    while passed < n and looks < _LOOKS:
        passed += 1
        v = v + 1 if v + 1 < n else 0
        own = search.colors[v]
        if _is_troubled(search, v):
            looks += 1
            swapper = v if below(search.random, looks) == 0 else swapper
            first, end = 0, width
        elif search.homes[v] >= 0 and search.homes[v] != own:
            first, end = search.homes[v], search.homes[v] + 1
        else:
            continue
        leaving = _change(search, v, own, -1)
        for color in range(first, end):
            change = leaving + _change(search, v, color, 1)
            if (
                change <= least
                and color != own
                and search.choices[v, color]
                and search.free_at[v, color] <= counts.clock
            ):
                ties = ties + 1 if change == least else 1
                if ties == 1 or below(search.random, ties) == 0:
                    least, mover, target = change, v, color
    counts.cursor = v
    work = 50 + 3 * passed + looks * width * (2 + 4 * len(search.bounds))
    if least >= 0:
        work += n * (1 + 4 * len(search.bounds))
        if len(search.bounds) and _swap(search, swapper):
            return work
        _reweigh(search)
    if search.choices[mover, target]:
        own = search.colors[mover]
        search.free_at[mover, own] = (
            counts.clock + 2 + below(search.random, _TENURE) + (0 if counts.hard else looks // 2)
        )
        work += _recolor(search, mover, target)
    counts.clock += 1
    return work


@kernel
def _search(search: _State, start: np.ndarray, order: np.ndarray, work: int) -> None:
    counts = search.counts
    for v in order:
        _shift(search, v, start[v] if start[v] >= 0 else _place(search, v), signed(1))
    while True:
        cost = counts.moves if counts.hard else counts.conflicts
        faults = counts.conflicts if counts.hard else 0
        for broken in search.broken:
            faults += broken
        if cost < counts.least and not faults:
            counts.least = cost
            save(search.best, search.colors)
        if work <= 0 or counts.least == 0:
            return
        work -= _move(search)
