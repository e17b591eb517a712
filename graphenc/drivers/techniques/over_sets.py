"""Coloring over independent sets, for a dense graph, which has few.

Give the vertices any whole weights, of total Y, and let the heaviest independent set weigh W. Then Y / W colors are
needed: n / α with equal weights, and the fractional chromatic number with the best. A linear program over a growing
pool of sets suggests the weights, and the clique engine finds W exactly, so floating point proves nothing here.

The classes of a k-coloring, each grown to a maximal set, then weigh at least Y - (k - 1) W. Where such sets are few,
they are all listed, and a cover by k of them is sought.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphenc.backends.packing import Packing
from graphenc.deferring import deferred
from graphenc.drivers.techniques.open_colors import while_many_are_open
from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.engines.cliques.search import heaviest_clique
from graphenc.engines.listing.batches import Batch, batch_of
from graphenc.engines.slices import SLICE
from graphenc.graphs.cores import cores
from graphenc.graphs.graph import Graph, with_weights
from graphenc.problems.bounds import Bounds
from graphenc.problems.clique import Clique
from graphenc.problems.instance import COLORING

_MOST_VERTICES, _LEAST_DENSITY = 1000, 0.2
"""With more vertices, or fewer edges, the largest independent set is too hard to find."""
_SCALE = 2**30  # the LP's weight of 1
_TOLERANCE = 2**10  # a set breaks its row if it weighs so much more than that
_MOST_SETS = 100_000  # in one listing
_FEW_SETS = 5000  # with so many, and equal weights, the cover is tried before the LP
_FIRST_TRY = 200_000_000  # for this much work
_DEPTH = 0.8  # a listing for the pool has the sets from this share of W up
_SET_WORK, _IMPORTING = 200, 100_000_000
_BY = "independent sets"

list_cliques = deferred("engines.listing.cliques", "list_cliques")
wanted_sets = deferred("engines.listing.wanted", "wanted_sets")
find_cover = deferred("engines.set_cover", "cover")


class ByVertexWeights(NamedTuple):
    weights: np.ndarray
    heaviest: int  # of the independent sets
    no_cover_by: int | None = None  # so many colors fail, by a search among the sets that are heavy enough


class _Weights(NamedTuple):
    apart: Graph  # the complement, with the weights
    heaviest: int

    @property
    def total(self) -> int:
        return int(self.apart.weights.sum())

    @property
    def colors(self) -> int:
        return -(-self.total // self.heaviest)


def over_sets(bounds: Bounds) -> Iterator[int]:
    apart = bounds.instance.graph.complement()
    apart = replace(apart, loops=apart.loops[:0])  # or a listing would warn of them once more
    weights, largest = yield from _weighed(bounds, apart, np.ones(apart.order, np.int64))
    spent = 0
    for work in _decide(bounds, weights, _FEW_SETS):
        yield work
        if (spent := spent + work) > _FIRST_TRY * (1 if weights.total % weights.heaviest else 10):
            break
    if not bounds.done:
        weights = yield from _fractional(bounds, weights, largest)
        yield from _decide(bounds, weights, _MOST_SETS)


def _weighed(bounds: Bounds, apart: Graph, weights: np.ndarray) -> Generator[int, None, tuple[_Weights, np.ndarray]]:
    """Prove their bound. Also returns a heaviest set."""
    apart = with_weights(apart, weights)
    chosen = yield from heaviest_clique(apart)
    assert chosen is not None
    weighed = _Weights(apart, max(1, int(weights[chosen].sum())))
    bounds.prove(weighed.colors, _BY, ByVertexWeights(weights, weighed.heaviest))
    return weighed, np.flatnonzero(chosen)


def _listed(apart: Graph, least: int, most: int) -> Generator[int, None, Batch]:
    """The maximal independent sets of at least this weight. It stops once it has more than `most`."""
    wanted = wanted_sets(Clique(apart), max(0, least), True, None)
    sets = batch_of()
    for batch in list_cliques(apart, cores(apart), wanted, 0):
        sets = _joined(sets, batch)
        yield SLICE // 4 + _SET_WORK * batch.size if sets.size == batch.size else SLICE
        if sets.size > most:
            break
    return sets


def _joined(a: Batch, b: Batch) -> Batch:
    return Batch(np.append(a.entries, b.entries), np.append(a.starts, a.starts[-1] + b.starts[1:]))


def _fractional(bounds: Bounds, best: _Weights, largest: np.ndarray) -> Generator[int, None, _Weights]:
    """Column generation, as rows of the dual. Returns the weights with the best bound."""
    yield _IMPORTING
    n = best.apart.order
    weights = best
    heaviest_set = largest
    program = Packing([1.0] * n)
    pool = batch_of()
    for color in np.unique(bounds.best) if bounds.best is not None else ():
        program.add(np.flatnonzero(bounds.best == color).tolist(), 1)
    y = best.apart.weights * _SCALE
    least = min(best.heaviest - 1, int(_DEPTH * best.heaviest))
    while not bounds.done:
        pool = _joined(_joined(pool, batch_of(heaviest_set)), (yield from _listed(weights.apart, least, _MOST_SETS)))
        while len(broken := np.flatnonzero((totals := pool.totals(y)) > _SCALE + _TOLERANCE)):
            for i in _unlike(pool, broken[np.argsort(-totals[broken], kind="stable")], n):
                program.add(pool.part(i, i + 1).entries.tolist(), 1)
            if (solution := (yield from program.solve())) is None:
                return best
            y = (solution[0] * _SCALE).astype(np.int64)
            yield 3 * len(pool.entries) + 10_000 * n
        weights, heaviest_set = yield from _weighed(bounds, best.apart, y)
        best = max(best, weights, key=lambda each: each.total / each.heaviest)
        if weights.heaviest <= _SCALE + _TOLERANCE or math.ceil(weights.total / _SCALE) < bounds.lower:
            break
        least = max(_SCALE + _TOLERANCE, int(_DEPTH * weights.heaviest))
    return best


def _unlike(pool: Batch, broken: np.ndarray, n: int) -> Iterator[int]:
    """Of the most broken sets, some that spread over the vertices: near copies of one would only slow the LP."""
    uses = [0] * n
    for i in broken[: 5 * n].tolist():
        members = pool.entries[pool.starts[i] : pool.starts[i + 1]].tolist()
        if sum(uses[v] for v in members) <= 2 * len(members):
            yield i
            for v in members:
                uses[v] += 1


def _decide(bounds: Bounds, weights: _Weights, most: int) -> Iterator[int]:
    """Decide the least open number of colors, again and again, while its sets are few enough."""
    while not bounds.done:
        colors = bounds.lower if bounds.target is None else bounds.wanted
        least = weights.total - (colors - 1) * weights.heaviest
        sets = yield from _listed(weights.apart, least, most)
        if sets.size > most:
            return
        chosen = yield from find_cover(sets, weights.apart.weights, weights.heaviest, colors)
        if chosen is None:
            bounds.prove(colors + 1, _BY, ByVertexWeights(weights.apart.weights, weights.heaviest, colors))
        else:
            coloring = bounds.instance.nothing()
            for color, i in enumerate(chosen):
                coloring[sets.part(i, i + 1).entries] = color
            bounds.offer(coloring, _BY)


OVER_SETS = Technique(
    "sets",
    f"coloring over independent sets, from density {_LEAST_DENSITY} up",
    COLORING,
    start=lambda part: after_a_wait(over_sets(part.bounds)),
    suits=lambda part: part.graph.density >= _LEAST_DENSITY and part.graph.order <= _MOST_VERTICES,
    favor=while_many_are_open(0.5),
    witnesses=(ByVertexWeights,),
    certified_by="one search and a sum, unless a cover was sought",
)
