"""`solutions`, as Python calls it. No Python code runs for a single solution, which would cost more than finding it."""

from collections.abc import Iterator
from itertools import chain, repeat
from operator import itemgetter
from typing import Any, SupportsFloat, SupportsIndex, cast

import numpy as np

from graphenc import options as option_table
from graphenc.engines.listing.batches import Batch
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Number, unscaled
from graphenc.problems.result import Solution
from graphenc.runs.listing import Listing


class Found(tuple[Number, Solution]):
    """A solution and its value. It is no NamedTuple, whose constructor is slower."""

    __slots__ = ()
    value: Number = cast(Any, property(itemgetter(0)))
    solution: Solution = cast(Any, property(itemgetter(1)))

    def __repr__(self) -> str:
        return f"Found(value={self.value!r}, solution={self.solution!r})"


class Solutions(chain[Found]):
    """An iterator over solutions, each with its `value` and `solution`."""

    _listing: Listing

    @property
    def complete(self) -> bool:
        """Whether it has ended, and has left out no solution."""
        return self._listing.complete

    @property
    def stopped(self) -> str | None:
        """Why it ends early: "limit", or as in a Result."""
        return self._listing.stopped


@option_table.takes("input", "fixed")
def solutions(
    problem: str,
    graph: Any,
    *,
    k: SupportsFloat | str | None = None,
    limit: SupportsIndex | None = None,
    time_limit: SupportsFloat | None = None,
    **options: Any,
) -> Solutions:
    """Iterate over all optimal solutions, each once. Colorings count once up to renaming.

    With k: over the maximal cliques or independent sets that weigh at least k, the minimal covers that weigh at most
    k, or the colorings with at most k colors. It ends after `limit` solutions, or `time_limit` seconds after the call.
    Its attribute `complete` then says whether those were all.
    """
    listing = Listing(problem, graph, {"k": k, "limit": limit, "time_limit": time_limit, **options})
    iterator = cast(Solutions, Solutions.from_iterable(_labeled(listing)))
    iterator._listing = listing
    return iterator


def _labeled(listing: Listing) -> Iterator[Iterator[Found]]:
    problem = listing.problem
    coloring = problem.goal is Goal.COLORING
    names = listing.palette if coloring else np.fromiter(problem.labels, object, len(problem.labels))
    for batch, scaled in listing.batches():
        found: Iterator[Any] = _lists(batch, names)
        if coloring:
            found = map(dict, map(zip, repeat(problem.labels), found))
        values = scaled.tolist() if problem.scale == 1 else map(unscaled, scaled.tolist(), repeat(problem.scale))
        yield map(Found, zip(values, found, strict=True))


def _lists(batch: Batch, names: np.ndarray) -> Iterator[list[Any]]:
    """For each solution a list, with `names[v]` for each entry v."""
    named = names[batch.entries].tolist()
    starts = batch.starts.tolist()
    return map(named.__getitem__, map(slice, starts, starts[1:]))
