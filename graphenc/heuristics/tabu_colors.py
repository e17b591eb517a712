"""TabuCol (Hertz and de Werra 1987): color every vertex with one of k colors, and remove the clashes by tabu search.

A move gives a vertex that clashes the color that adds the fewest clashes, and bans its old color for a while. The
tenure is Galinier and Hao's (1999).

The costs are kept twice, so that both halves of a move run on vectors. The exact table has a row for each color, and a
move changes two rows. Only the few vertices that clash also have a row of bytes, in which the best color is sought.
A cost that a byte can't hold counts as a ban there, which loses only a very bad move.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.graphs.graph import Graph, bit_matrix
from graphenc.kernels.bitsets import ONE, add, assign, clear, discard, lowest, words
from graphenc.kernels.compiling import inline, kernel, signed, unsigned
from graphenc.kernels.lanes import LANES, add_where, aligned_rows, blocks, bytes_equal, least_byte
from graphenc.kernels.randomness import below, random_state
from graphenc.kernels.records import record

MOST_CELLS = 50_000_000
"""Vertices times colors."""
_DENSE = 1 / 16
"""Density. From here up, it is quicker to pass over a whole row of costs than to follow a list of neighbors."""

# A move is tabu for some tenths of the vertices that clash, plus a random number below a spread. Graphs differ in the
# spread that they need, so it is drawn again after each period.
_TENURE_TENTHS = 6
_SPREADS = (10, 10, 3, 30, 100)
_PERIOD = 20_000
_WHEEL = 1024  # no tenure is as long

_BAN = 2**30  # more than any degree
_FULL = 255  # a byte's
_NO_MOVE = 2**40  # more than any move adds
_ENDLESS = 2**62  # moves
_STAGGER = 16  # cells at the end of a row of costs, or a column would fall into few of the cache's sets

_MOVE_WORK = 100
_VERTEX_WORK, _SCAN_WORK = 4, 2  # for each vertex that clashes, and for each block of its bytes
_BLOCK_WORK = 6  # of a row of costs


class _Bans(NamedTuple):
    """The latest moves, each at its time modulo the wheel. Those whose bans end together form a list."""

    vertices: np.ndarray
    colors: np.ndarray
    first: np.ndarray  # for each time, a move whose ban then ends, or -1
    following: np.ndarray  # for each move, the next in its list, or -1


class _State(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    adjacent: np.ndarray  # a bitset for each vertex, or no rows if the graph is sparse
    colors: np.ndarray
    classes: np.ndarray  # a bitset for each color
    costs: np.ndarray  # [c, v]: v's neighbors of color c, plus _BAN if c is tabu or v's own
    short_costs: np.ndarray  # [v, c]: the same, up to _FULL. It is up to date only while v is listed
    clashing: np.ndarray  # the list of the vertices that clash
    listed: np.ndarray  # whether each vertex is on it
    changes: np.ndarray  # for each place in it, the clashes that its best move adds
    ties: np.ndarray
    bans: _Bans
    best: np.ndarray  # the latest of the colorings with the fewest clashes
    random: np.ndarray
    counts: Any


class ColorSearch:
    def __init__(self, graph: Graph, start: np.ndarray, colors: int, seed: int) -> None:
        n = graph.order
        short_costs = aligned_rows(n, LANES * blocks(colors), np.uint8)
        short_costs.fill(_FULL)
        self._state = _State(
            indptr=graph.indptr,
            indices=graph.indices,
            adjacent=bit_matrix(graph) if graph.density >= _DENSE else np.zeros((0, 0), np.uint64),
            colors=np.zeros(n, np.int32),
            classes=np.zeros((colors, words(n)), np.uint64),
            costs=aligned_rows(colors, LANES * words(n) + _STAGGER, np.int32),
            short_costs=short_costs,
            clashing=np.zeros(n, np.int32),
            listed=np.zeros(n, bool),
            changes=np.zeros(n, np.int64),
            ties=np.zeros(max(n, colors), np.int32),
            bans=_Bans(*np.zeros((4, _WHEEL), np.int32)),
            best=np.zeros(n, np.int32),
            random=random_state(seed),
            counts=record(clashing=0, clashes=0, fewest=0, clock=0, spread=0, work=0),
        )
        self.restart(start)

    def restart(self, start: np.ndarray) -> None:
        """`start` has a color for each vertex, or -1 for the one that clashes least."""
        self._state.colors[:] = start
        self._begun = False

    def run(self, work: int) -> np.ndarray | None:
        """Go on for about so much work. Returns a coloring without clashes, once there is one."""
        self.advance(work, _ENDLESS)
        return None if self._state.counts.clashes else self._state.colors

    def advance(self, work: int, moves: int) -> int:
        """Go on for about so much work, but not past so many moves since the start. Returns the work done."""
        done = _search(self._state, self._begun, work, moves)
        self._begun = True
        return done

    @property
    def moves(self) -> int:
        return int(self._state.counts.clock)

    @property
    def fewest_clashes(self) -> int:
        return int(self._state.counts.fewest)

    def best(self) -> np.ndarray:
        """The latest coloring that had the fewest clashes."""
        state = self._state
        return (state.colors if state.counts.clashes == state.counts.fewest else state.best).copy()


@kernel
def _search(search: _State, begun: bool, work: int, moves: int) -> int:
    counts = search.counts
    counts.work = 0
    if not begun:
        _begin(search)
    while counts.work < work and counts.clock < moves and counts.clashes:
        counts.clock += 1
        if counts.clock % _PERIOD == 0:
            counts.spread = _SPREADS[below(search.random, len(_SPREADS))]
        v = _best_vertex(search)
        if v >= 0:
            _move(search, v, _best_color(search, v))
        _lift_bans(search)
    return counts.work


@inline
def _begin(search: _State) -> None:
    counts = search.counts
    colors = search.colors
    costs = search.costs
    for c in range(len(costs)):
        clear(costs[c])
        clear(search.classes[c])
    for time in range(_WHEEL):
        search.bans.first[time] = -1
    counts.clashes = counts.clashing = counts.clock = 0
    counts.spread = _SPREADS[0]
    for v in range(len(colors)):
        if colors[v] >= 0:
            _join(search, v, signed(colors[v]))
    for v in range(len(colors)):
        if colors[v] < 0:
            _join(search, v, _cheapest_color(search, v))
    for v in range(len(colors)):
        search.listed[v] = False
        if costs[colors[v], v] > _BAN:
            _list(search, v)
    counts.fewest = counts.clashes


@inline
def _cheapest_color(search: _State, v: int) -> int:
    """At random among equals, so that each start from no colors gives another coloring."""
    costs = search.costs
    cheapest = ties = 0
    for c in range(len(costs)):
        if costs[c, v] <= costs[cheapest, v]:
            ties = ties + 1 if costs[c, v] == costs[cheapest, v] else 1
            if below(search.random, ties) == 0:
                cheapest = c
    return cheapest


@inline
def _best_vertex(search: _State) -> int:
    """One whose move adds the fewest clashes, at random among equals. Returns -1 if all moves are banned."""
    counts = search.counts
    count = counts.clashing
    width = search.short_costs.shape[1] // LANES
    counts.work += _MOVE_WORK + count * (_VERTEX_WORK + _SCAN_WORK * width)
    least = _NO_MOVE
    for i in range(count):
        v = unsigned(search.clashing[i])
        cost = _least_cost(search, v)
        own = search.costs[unsigned(search.colors[v]), v] - _BAN
        change = cost - own if cost < _FULL else _NO_MOVE
        search.changes[i] = change
        least = min(least, change)
    if least == _NO_MOVE:
        return -1
    ties = 0
    for i in range(count):  # with no branch, which would often be foreseen wrongly
        search.ties[unsigned(ties)] = search.clashing[i]
        ties += search.changes[i] == least
    return signed(search.ties[below(search.random, ties)])


@inline
def _least_cost(search: _State, v: int) -> int:
    row = search.short_costs[v]
    least = least_byte(row, 0)
    for block in range(1, len(row) // LANES):
        least = min(least, least_byte(row, block))
    return least


@inline
def _best_color(search: _State, v: int) -> int:
    row = search.short_costs[v]
    least = _least_cost(search, unsigned(v))
    ties = 0
    for block in range(len(row) // LANES):
        word = bytes_equal(row, block, least)
        while word:
            search.ties[ties] = LANES * block + lowest(word)
            ties += 1
            word &= word - ONE
    return signed(search.ties[below(search.random, ties)])


@inline
def _move(search: _State, v: int, new: int) -> None:
    counts = search.counts
    old = signed(search.colors[v])
    own = search.costs[old, v] - _BAN
    if counts.clashes == counts.fewest and search.costs[new, v] > own:
        assign(search.best, search.colors)
        counts.work += len(search.colors) // 8
    _ban(search, v, old)
    counts.clashes -= own
    discard(search.classes[old], v)
    _tell_neighbors(search, v, old, -1)
    _join(search, v, new)
    counts.fewest = min(counts.fewest, counts.clashes)
    _review_listed(search, old, new)
    if search.costs[new, v] > _BAN:
        _list_neighbors(search, v, new)


@inline
def _join(search: _State, v: int, color: int) -> None:
    search.counts.clashes += search.costs[color, v]
    search.costs[color, v] += _BAN
    search.colors[v] = color
    add(search.classes[color], v)
    _tell_neighbors(search, v, color, 1)


@inline
def _tell_neighbors(search: _State, v: int, color: int, change: int) -> None:
    costs = search.costs[color]
    if len(search.adjacent):
        adjacent = search.adjacent[v]
        for block in range(len(adjacent)):
            add_where(costs, block, adjacent[block], change)
        search.counts.work += _BLOCK_WORK * len(adjacent)
    else:
        for u in search.indices[search.indptr[v] : search.indptr[v + 1]]:
            costs[unsigned(u)] += change
        search.counts.work += search.indptr[v + 1] - search.indptr[v]


@inline
def _review_listed(search: _State, old: int, new: int) -> None:
    """Copy their costs of these two colors, and drop those that clash no more."""
    costs = search.costs
    kept = 0
    for i in range(search.counts.clashing):
        u = unsigned(search.clashing[i])
        search.short_costs[u, unsigned(old)] = min(costs[unsigned(old), u], _FULL)
        search.short_costs[u, unsigned(new)] = min(costs[unsigned(new), u], _FULL)
        clashes = costs[unsigned(search.colors[u]), u] > _BAN
        search.listed[u] = clashes
        search.clashing[unsigned(kept)] = u
        kept += clashes
    search.counts.clashing = kept


@inline
def _list_neighbors(search: _State, v: int, color: int) -> None:
    """Those of this color."""
    if len(search.adjacent):
        for block in range(search.adjacent.shape[1]):
            word = search.adjacent[v, block] & search.classes[color, block]
            while word:
                _list(search, LANES * block + lowest(word))
                word &= word - ONE
    else:
        for u in search.indices[search.indptr[v] : search.indptr[v + 1]]:
            if search.colors[unsigned(u)] == color:
                _list(search, signed(u))


@inline
def _list(search: _State, v: int) -> None:
    if not search.listed[v]:
        search.listed[v] = True
        search.clashing[search.counts.clashing] = v
        search.counts.clashing += 1
        for c in range(len(search.costs)):
            search.short_costs[unsigned(v), c] = min(search.costs[c, unsigned(v)], _FULL)
        search.counts.work += len(search.costs)


@inline
def _ban(search: _State, v: int, color: int) -> None:
    """The cost of v's own color already holds the ban. This only notes when it ends."""
    counts = search.counts
    bans = search.bans
    tenure = 1 + counts.clashing * _TENURE_TENTHS // 10 + below(search.random, counts.spread)
    move = counts.clock % _WHEEL
    end = (move + min(tenure, _WHEEL - 1)) % _WHEEL
    bans.vertices[move] = v
    bans.colors[move] = color
    bans.following[move] = bans.first[end]
    bans.first[end] = move


@inline
def _lift_bans(search: _State) -> None:
    bans = search.bans
    now = search.counts.clock % _WHEEL
    move = bans.first[now]
    bans.first[now] = -1
    while move >= 0:
        v = bans.vertices[move]
        color = bans.colors[move]
        search.costs[color, v] -= _BAN
        search.short_costs[v, color] = min(search.costs[color, v], _FULL)
        move = bans.following[move]
