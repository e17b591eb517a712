"""The contenders by name. Each is a generator of slices; what can't be cut into slices is paid for before it starts."""

import contextlib
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from graphenc import memory
from graphenc.backends.interface import Settings, Stopped
from graphenc.deferring import deferred
from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.portfolio import Contender
from graphenc.engines import elimination
from graphenc.engines.cliques.progress import Progress
from graphenc.engines.cliques.search import clique_search
from graphenc.heuristics import cones
from graphenc.heuristics.partitions import class_order
from graphenc.heuristics.searches import color_searches, weighted_color_search
from graphenc.options import Options
from graphenc.pauses import loading
from graphenc.preprocess.colorings import coloring_core
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal

_LOADING = 700
"""Work to give a clause to a solver."""
_FREE_CLAUSES = 3000
"""So many are loaded with no wait, since a tiny formula is decided sooner than local search gives up."""
_REDUCING = 20
"""Work for each edge, to reduce a graph for a number of colors."""
_FIRST_EFFORT, _GROWTH = 1_500_000_000, 4
"""An optimizer's first turn, and the factor to its next. The turns that it loses then cost a third of its last."""
_WAIT_PER_PAIR = 30_000
"""Work for each pair of vertices. It caps an optimizer's wait for its turn, since a tiny graph is soon done."""
_SURELY_FITS, _CLAUSE_BYTES = 1_000_000, 200
"""Clauses for which memory is not looked at, and what one takes in a solver with its share of learned ones."""
_LOOKS, _PAUSE = 5, 2_000_000_000
"""How often memory is looked at before a solver drops out, and the work between two looks."""
_FIRST_CONFLICTS, _WORK_PER_MORE = 300, 500_000
"""CaDiCaL's slice, which grows by one conflict for so much work done, since each pause costs it a restart."""
_ELIMINATION_DEGREE = 8
"""Conflicts to a vertex. With more, the treewidth is never small enough for bucket elimination."""
_SOON, _FAVOR = 5_000_000_000, 6
"""While the engine foresees less work than this in all, its share is so many times as large."""
_HOPELESS, _MEANWHILE = 15_000_000_000, 0.08
"""While it foresees less than this, the far bound will soon be needless, and has only so much of its share."""
_TECHNIQUE_WAIT, _CONE_WORK = 10_000_000, 600
"""Work before a technique's first turn; and for each edge, to look for cones."""
_COMMUNITY_EDGES, _COMMUNITY_DENSITY = 200_000, 0.25
"""Of the conflicts. With more, Louvain's method is too slow, or too many of them join the communities."""
_LP_EDGES, _LP_DEGREE = 40_000, 3
"""Conflicts, and those for each vertex. With more, the LP is too slow, or its bound too weak."""
_SETS_VERTICES, _SETS_DENSITY = 1000, 0.2
"""With more vertices, or fewer edges, the largest independent set is too hard to find."""
_MOST_TIES = 1000
"""Sets that tie only when their weights are rounded. An engine that is alone then gives up, and others join it."""


def entered(part: Component, shares: dict[str, float], threads: int) -> list[Contender]:
    """The contenders of these names. One that comes in shards divides its share among them."""
    contenders = []
    for name, share in shares.items():
        shards = CONTENDERS[name].shards(part, threads)
        contenders += [
            Contender(
                slices,
                share / len(shards),
                partial(CONTENDERS[name].favor, part),
                part.spent.get(name, 0) / len(shards),
            )
            for slices in shards
        ]
    return contenders


def _engines(
    part: Component, order: np.ndarray, shards: int, name: str, progress: Progress | None = None
) -> list[Iterator[int]]:
    graph, most_ties = part.bounds.instance.compatibilities, _MOST_TIES if part.alone else None

    skipped = progress.finished if progress else 0

    def engine(shard: int) -> Iterator[int]:
        lower = yield from clique_search(part.bounds, graph, order, shard, shards, most_ties, skipped, progress)
        if lower is not None:
            part.bounds.prove_shard(shards, lower, name)

    return [engine(shard) for shard in range(shards)]


def _engines_by_core(part: Component, threads: int) -> list[Iterator[int]]:
    """The search that was begun in the opening goes on: on one thread as it is, and else from its open subproblem."""
    if threads not in part.engines:
        part.engines[threads] = _engines(part, part.order, threads, "clique engine", part.progress)
    return part.engines[threads]


def _engines_by_class(part: Component, threads: int) -> list[Iterator[int]]:
    return _engines(part, class_order(part.conflicts, part.classes), threads, "clique engine, by class")


def _elimination(part: Component, threads: int) -> list[Iterator[int]]:
    sparse = part.conflicts.size < _ELIMINATION_DEGREE * part.graph.order
    return [elimination.eliminate(part.bounds)] if sparse and part.graph.order <= elimination.MOST_VERTICES else []


def _cpsat(part: Component, threads: int) -> list[Iterator[int]]:
    return [] if part.huge_weights else [optimizer(part.bounds, "ecc", "cpsat", None, part.options)]


def _far_bound(part: Component, threads: int) -> list[Iterator[int]]:
    return [] if part.huge_weights else [_technique("far_bound", "far_bound", part.bounds, part.order, part.progress)]


def _communities(part: Component, threads: int) -> list[Iterator[int]]:
    fits = part.conflicts.size <= _COMMUNITY_EDGES and part.conflicts.density <= _COMMUNITY_DENSITY
    return [_technique("communities", "by_communities", part.bounds, part.options.seed)] * fits


def _odd_cycles(part: Component, threads: int) -> list[Iterator[int]]:
    fits = part.conflicts.size <= min(_LP_EDGES, _LP_DEGREE * part.graph.order)
    fits = fits and not part.huge_weights and not part.equal_weights
    return [_technique("odd_cycles", "with_odd_cycles", part.bounds, part.options.seed)] * fits


def _over_sets(part: Component, threads: int) -> list[Iterator[int]]:
    fits = part.graph.density >= _SETS_DENSITY and part.graph.order <= _SETS_VERTICES
    return [_technique("over_sets", "over_sets", part.bounds)] * fits


def _cones(part: Component, threads: int) -> list[Iterator[int]]:
    def once() -> Iterator[int]:
        yield _TECHNIQUE_WAIT // 4 + _CONE_WORK * part.graph.size
        part.bounds.prove(cones.cone_bound(part.graph, part.bounds.wanted + 1), "Mycielski cones")

    return [once()] * (part.graph.order <= cones.MOST_VERTICES)


def _technique(module: str, name: str, *arguments: object) -> Iterator[int]:
    """It waits a moment, so that an easy graph is done before it is loaded."""
    yield _TECHNIQUE_WAIT
    allowance.need_process()
    yield from deferred(f"drivers.techniques.{module}", name)(*arguments)


def optimizer(
    bounds: Bounds, encoding: str, solver: str, classes: np.ndarray | None, options: Options
) -> Iterator[int]:
    """An optimizer can't be paused, so it starts anew with more effort. It pays a part before its turn."""
    instance = bounds.instance
    effort = _FIRST_EFFORT
    while not bounds.done and (yield from _room_for(instance.conflict_count, bounds, options)):
        yield _LOADING * instance.conflict_count + min(effort // 4, _WAIT_PER_PAIR * instance.graph.order**2)
        allowance.need_process()
        with loading("graphenc.drivers.searches"):
            from graphenc.backends.table import find_backend
            from graphenc.drivers.searches import Recipe, optimize
            from graphenc.encodings.partition import partition
            from graphenc.encodings.table import find_encoding

        chosen = find_encoding(encoding, instance.goal)
        if encoding == "partition":
            chosen = replace(chosen, function=partial(partition, classes=classes))
        recipe = Recipe(chosen, find_backend(solver), "native", replace(options, threads=1))
        with contextlib.suppress(Stopped):
            optimize(bounds, recipe, effort)
        yield effort * 5 // 4
        effort *= _GROWTH


def _room_for(clauses: int, bounds: Bounds, options: Options) -> Generator[int, None, bool]:
    """Whether memory holds the formula. Another lane may be at its peak, so this waits and looks again."""
    for _ in range(_LOOKS):
        if clauses < _SURELY_FITS or clauses * _CLAUSE_BYTES < memory.available(options.memory_limit) / 2:
            return True
        yield _PAUSE
    bounds.journal.count(formulas_too_large=1)
    return False


def coloring_decisions(bounds: Bounds, encoding: str, rising: bool, options: Options) -> Iterator[int]:
    """CaDiCaL on the least open number of colors, or on the greatest. Each number has its own reduced graph."""

    def question() -> int:
        return bounds.lower if rising and bounds.target is None else bounds.wanted

    while not bounds.done:
        colors = question()
        reduction = coloring_core(bounds.instance.graph, colors)
        core = reduction.instance
        yield _REDUCING * bounds.instance.graph.size + _LOADING * max(0, core.graph.size * colors - _FREE_CLAUSES)
        if not (yield from _room_for(core.graph.size * colors, bounds, options)) and question() == colors:
            return
        if not bounds.lower <= colors <= bounds.wanted or question() != colors:
            continue
        allowance.need_process()
        with loading("graphenc.backends.sat.solving"):
            from graphenc.backends.sat.solving import Incremental
            from graphenc.encodings.table import decoded, find_encoding

        encoded = find_encoding(encoding, Goal.COLORING).build(core, options, colors, objective=False)
        session = Incremental(encoded.model, Settings("cadical300", options, bounds.journal))
        bounds.journal.count(solver_calls=1)
        while not bounds.done and question() == colors:
            before = session.work()
            try:
                values = session.run([], conflicts=_FIRST_CONFLICTS + before // _WORK_PER_MORE)
            except Stopped:
                yield session.work() - before
                continue
            if values is None:
                bounds.prove(colors + 1, f"{encoding} on cadical300")
            else:
                coloring = reduction.lift.of_coloring(decoded(encoded, core, values), bounds.instance.graph)
                bounds.offer(coloring, f"{encoding} on cadical300")


def _while_apart(bounds: Bounds, slices: Iterator[int]) -> Iterator[int]:
    """With one number of colors open, the other solver is on the same question."""
    while bounds.target is None and bounds.lower < bounds.wanted and (work := next(slices, None)) is not None:
        yield work


class Entry(NamedTuple):
    summary: str
    shards: Callable[[Component, int], list[Iterator[int]]]  # from the number of threads; none if it does not apply
    favor: Callable[[Component], float] = lambda part: 1  # a factor to its share, for now


def _single(summary: str, slices: Callable[[Component], Iterator[int]]) -> Entry:
    return Entry(summary, lambda part, threads: [slices(part)])


CONTENDERS = {
    "engine": Entry(
        "the clique engine, in degeneracy order, by weight if there are weights",
        _engines_by_core,
        lambda part: _FAVOR if part.progress.ends_within(_SOON) else 1,
    ),
    "engine by class": Entry("the clique engine, with the vertices ordered by the partition", _engines_by_class),
    "edge weighting": _single("local search for a light cover", lambda part: part.edge_weighting),
    "tabu": _single("tabu search for a heavy set", lambda part: part.tabu),
    "RC2": _single(
        "RC2 on the `partition` encoding",
        lambda part: optimizer(part.bounds, "partition", "rc2", part.classes, part.options),
    ),
    "CP-SAT": Entry("CP-SAT on the `ecc` encoding, with weights below 2^62", _cpsat),
    "elimination": Entry(
        f"bucket elimination, with fewer than {_ELIMINATION_DEGREE} conflicts to a vertex and if its tables stay small",
        _elimination,
    ),
    "far bound": Entry(
        "the engine, on weights above the best, to lower the upper bound",
        _far_bound,
        lambda part: 1 if part.progress.foreseen() > _HOPELESS else _MEANWHILE,
    ),
    "communities": Entry(f"the optima of communities, with at most {_COMMUNITY_DENSITY:.0%} conflicts", _communities),
    "odd cycles": Entry(
        f"the LP with odd cycles, with unequal weights below 2^62 and at most {_LP_DEGREE} conflicts to a vertex",
        _odd_cycles,
    ),
    "sets": Entry(f"coloring over independent sets, from density {_SETS_DENSITY} up", _over_sets),
    "cones": Entry("a chain of generalized Mycielski cones, sought once", _cones),
    "vertex weighting": _single(
        "local search over partial colorings, in which a vertex that is pushed out grows heavier",
        lambda part: weighted_color_search(part.bounds, part.options.seed),
    ),
    "TabuCol": _single(
        "local search with one color fewer than the best, and some edges within a class",
        lambda part: color_searches(part.bounds, part.options.seed, gently=True)[0],
    ),
    "PartialCol": _single(
        "the same, with some vertices uncolored",
        lambda part: color_searches(part.bounds, part.options.seed, gently=True)[1],
    ),
    "pop, rising": _single(
        "CaDiCaL with `pop`, on the least number of colors still open",
        lambda part: coloring_decisions(part.bounds, "pop", True, part.options),
    ),
    "direct, falling": _single(
        "CaDiCaL with `direct`, on the greatest, while those differ",
        lambda part: _while_apart(part.bounds, coloring_decisions(part.bounds, "direct", False, part.options)),
    ),
}
