"""The record by which a technique declares itself."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.component import Component
from graphenc.engines.slices import Slices
from graphenc.problems.instance import Goal

WAIT = 10_000_000
"""Work before the first turn of a technique that is slow to start."""


@dataclass(frozen=True, eq=False)
class Technique:
    """`start` gives a generator that works for a slice, calls `offer` or `prove`, and yields the work done.

    What can't be cut into slices is paid for before it starts.
    """

    name: str
    summary: str
    goals: tuple[Goal, ...]
    start: Callable[[Any], Slices]  # it takes a Component, which under constraints is a Whole
    suits: Callable[[Any], bool] = lambda part: True
    shards: Callable[[Component, int], list[Slices]] | None = None  # in place of `start`, for so many threads
    favor: Callable[[Component], float] = lambda part: 1  # a factor to its share, for now
    witnesses: tuple[type, ...] = ()  # the kinds that its bounds carry. A local search proves none
    certified_by: str | None = None  # how a certificate repeats its argument, if one can
    constrained: bool = False  # it is for instances with side constraints, which no other technique heeds
    has_kernels: bool = True  # then `graphenc warm` runs a few slices of it

    def slices(self, part: Component, threads: int) -> list[Slices]:
        """A generator for each shard, or none if it does not suit the component."""
        if part.goal not in self.goals or part.bounds.instance.constrained != self.constrained or not self.suits(part):
            return []
        return self.shards(part, threads) if self.shards else [self.start(part)]


def after_a_wait(slices: Slices) -> Iterator[int]:
    """So an easy graph is done before the technique has loaded its libraries."""
    yield WAIT
    allowance.need_process()
    yield from slices
