"""The local searches under side constraints, as generators of slices that offer what they find to the bounds.

They know of limits and allowed colors. A user's own constraint is only checked, so they stop at its first refusal.
"""

from collections.abc import Iterator
from itertools import count, cycle
from typing import Any

import numpy as np

from graphenc.heuristics.dsatur import dsatur
from graphenc.heuristics.limited_colors import MOST_CELLS, LimitedColors
from graphenc.heuristics.limited_sets import TEMPERATURES, LimitedSet
from graphenc.problems.bounds import Bounds
from graphenc.problems.constraints.instances import Constrained, ConstrainedColoring, ConstrainedSet
from graphenc.problems.instance import Goal

_NAME = "local search"
_SLICE = 10_000_000
_FIRST_SWEEPS = 2  # for each temperature, about so many moves of each vertex
_AIMS = [min(1, 0.2 + step / 36) for step in range(40)]
"""For each slice in turn, the moves to aim at, as a share of the way from the bound to the best. So the search comes
back to the start's neighborhood, however far from it the first solution was."""
_COLD = 10  # the stage at which a given start is not melted


def limited_search(bounds: Bounds, seed: int) -> Iterator[int]:
    """From the best solution, or else from the user's start."""
    instance = Constrained.of(bounds)
    start = bounds.best
    if start is None and instance.problem.sides.start is not None:
        start = instance.solution_of(instance.problem.sides.start)
    if not instance.order:
        return iter(())
    if not instance.goal.has_colors:
        return _for_a_set(bounds, start, seed)
    start = np.full(instance.order, -1) if start is None else start
    return (_on_the_palette if instance.goal is Goal.PALETTE else _for_few_colors)(bounds, start, seed)


def briefly(search: Iterator[int], work: int) -> None:
    while work > 0:
        work -= next(search, work)


def _offered(bounds: Bounds, found: np.ndarray | None) -> bool:
    """False if it is refused."""
    if found is None:
        return True
    if allowed := bounds.instance.allows(found):
        bounds.offer(found, _NAME)
    return allowed


def _first_work(bounds: Bounds) -> int:
    return 150 * bounds.instance.order + 2 * bounds.instance.graph.size


def first_cooling(bounds: Bounds) -> int:
    """The work after which the search for a set has been through all its temperatures."""
    return len(TEMPERATURES) * _FIRST_SWEEPS * _first_work(bounds)


def _for_a_set(bounds: Bounds, start: np.ndarray | None, seed: int) -> Iterator[int]:
    """It cools again and again, each time more slowly."""
    instance = ConstrainedSet.of(bounds)
    search = LimitedSet(instance, instance.nothing() if start is None else start, seed)
    work = _FIRST_SWEEPS * _first_work(bounds)
    for attempt in count():
        for found in search.cool(work, _COLD if start is not None and not attempt else 0):
            if not _offered(bounds, found) or bounds.done:
                return
            yield work
        work = min(2 * work, max(work, 10 * _SLICE))


def _on_the_palette(bounds: Bounds, start: np.ndarray, seed: int) -> Iterator[int]:
    instance = ConstrainedColoring.of(bounds)
    width = len(instance.palette)
    if instance.order * width > MOST_CELLS or not instance.choices(width).any(axis=1).all():
        return
    search = LimitedColors(instance, np.arange(width), start, seed)
    work = _first_work(bounds)
    for share in cycle(_AIMS):
        moves = instance.sure_cost if bounds.upper is None else bounds.upper
        aim = bounds.lower + int(share * (moves - bounds.lower))
        if not _offered(bounds, search.run(work, aim)) or bounds.done:
            return
        yield work
        work = min(2 * work, max(work, _SLICE))


def _for_few_colors(bounds: Bounds, start: np.ndarray, seed: int) -> Iterator[int]:
    """Each attempt has its own choice of colors, and twice the time of the one before that failed."""
    instance = ConstrainedColoring.of(bounds)
    random = np.random.default_rng(seed)
    plenty = 2 * max(bounds.lower, instance.cost(dsatur(instance.graph)))
    failures = 0
    while not bounds.done:
        start = start if bounds.best is None else bounds.best
        colors = min(bounds.wanted, plenty)
        if bounds.upper is None and failures:  # under an at-least, too many colors are as bad as too few
            colors = int(random.integers(bounds.lower, min(bounds.wanted, plenty << failures) + 1))
        if instance.order * instance.width(colors) > MOST_CELLS:
            return
        open_ = _open_colors(instance.choices(instance.width(colors)), start, colors, random if failures else None)
        if open_ is None:
            return
        left = _SLICE << min(failures, 20)
        work = _first_work(bounds)
        search = LimitedColors(instance, open_, start, seed + failures)
        while left > 0 and (found := search.run(work)) is None and len(open_) <= bounds.wanted and not bounds.done:
            yield work
            left -= work
            work = min(2 * work, max(work, _SLICE))
        wanted = bounds.wanted
        if not _offered(bounds, found):
            return
        failures = 0 if bounds.wanted < wanted else failures + (left <= 0)
        yield work


def _open_colors(choices: np.ndarray, start: np.ndarray, colors: int, random: Any) -> np.ndarray | None:
    """Close the smallest classes, or with `random` some others, as long as each vertex keeps a choice."""
    width = choices.shape[1]
    left = choices.sum(axis=1)
    if not left.all():
        return None
    worth = np.bincount(start[(start >= 0) & (start < width)], minlength=width) + choices.mean(axis=0) / 2
    if random is not None:
        worth = (worth + 1) * random.random(width)
    is_open = np.ones(width, bool)
    for color in np.argsort(-worth, kind="stable")[::-1]:
        if is_open.sum() > colors and (left > choices[:, color]).all():
            is_open[color] = False
            left -= choices[:, color]
    return np.flatnonzero(is_open)
