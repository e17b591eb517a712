"""The linear relaxation with odd cycles, for a sparse graph of conflicts.

A closed walk of 2 j + 1 edges meets a conflict-free set at most j times. Those that the LP's solution breaks are
shortest paths in the bipartite double cover (Grötschel, Lovász and Schrijver). The LP's multipliers give a bound,
which `multipliers.py` takes with integers.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from graphenc.backends.packing import Packing
from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.multipliers import ByMultipliers, costs_of, exact_bound, in_integers
from graphenc.drivers.techniques.technique import Technique, after_a_wait
from graphenc.graphs.graph import Graph, arc_tails, has_equal_weights
from graphenc.heuristics.greedy import first_come
from graphenc.heuristics.odd_walks import short_odd_cycles
from graphenc.model.rows import ragged
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import SETS

_MOST_CONFLICTS, _MOST_DEGREE = 40_000, 3
"""In all, and for each vertex. With more, the LP is too slow, or its bound too weak."""
_IMPORTING = 150_000_000
_LARGEST_COST = 2**20
_VIOLATION, _STEP = 1e-4, 1e-7  # an edge is this long at least, so that a walk has few
_SOURCE_WORK, _ROUNDING_WORK = 15_000, 1500  # the latter for each vertex

Row = tuple[tuple[int, ...], int]
"""The vertices of an edge or of a cycle, in its order, and how many of them a set may have."""


def with_odd_cycles(bounds: Bounds, seed: int) -> Iterator[int]:
    graph = bounds.instance.conflicts
    random = np.random.default_rng(seed)
    yield _IMPORTING
    costs, unit = costs_of(graph, _LARGEST_COST)
    program = Packing(costs.tolist())
    rows: dict[Row, None] = {}
    new: list[Row] = [(tuple(edge), 1) for edge in graph.edges.tolist()]
    while new and not bounds.done:
        for row in new:
            program.add(sorted(row[0]), row[1])
        rows |= dict.fromkeys(new)
        if (solution := (yield from program.solve())) is None:
            return
        x, multipliers = solution
        witness = _in_integers(list(rows), multipliers, unit)
        bounds.prove(-exact_bound(graph, witness), "LP with odd cycles", witness)
        bounds.offer(first_come(graph, np.argsort(-x, kind="stable")), "LP with odd cycles")
        cuts, work = _broken_walks(graph, x, random)
        new = [row for row in cuts if row not in rows]
        yield work + _ROUNDING_WORK * graph.order


def _in_integers(rows: list[Row], multipliers: np.ndarray, unit: int) -> ByMultipliers:
    walks, limits = zip(*rows, strict=True)
    listed = ragged(np.fromiter(chain.from_iterable(walks), np.int32), np.array(list(map(len, walks))))
    return in_integers(listed, np.array(limits), multipliers, unit)


def _broken_walks(graph: Graph, x: np.ndarray, random: "np.random.Generator") -> tuple[dict[Row, None], int]:
    """An edge is as long as its row's slack. An odd cycle that is shorter than 1 breaks its own row."""
    tails = arc_tails(graph)
    heads = graph.indices
    fractional = (x > _VIOLATION) & (x < 1 - _VIOLATION)
    slack = np.where(fractional[tails] & fractional[heads], (1 - x[tails] - x[heads]).clip(0), 1)
    lengths = (slack + _STEP) * (1 + _VIOLATION)
    sources = random.permutation(np.flatnonzero(fractional))
    found = list(short_odd_cycles(graph, lengths, sources))
    cuts = dict.fromkeys((_from_its_least(cycle), len(cycle) // 2) for cycle, _ in found if cycle)
    return cuts, sum(work + _SOURCE_WORK for _, work in found)


def _from_its_least(cycle: list[int]) -> tuple[int, ...]:
    """The same, wherever it was begun and whichever way it was walked."""
    start = cycle.index(min(cycle))
    rest = cycle[start + 1 :] + cycle[:start]
    return cycle[start], *min(rest, rest[::-1])


def _suits(part: Component) -> bool:
    sparse = part.conflicts.size <= min(_MOST_CONFLICTS, _MOST_DEGREE * part.graph.order)
    return sparse and not part.huge_weights and not has_equal_weights(part.graph)


ODD_CYCLES = Technique(
    "odd cycles",
    f"the LP with odd cycles, with unequal weights below 2^62 and at most {_MOST_DEGREE} conflicts to a vertex",
    SETS,
    start=lambda part: after_a_wait(with_odd_cycles(part.bounds, part.options.seed)),
    suits=_suits,
    witnesses=(ByMultipliers,),
    certified_by="one sum, with the multipliers",
)
