"""The problems that ask for the fewest colors, where two items that conflict get different ones.

Their graph of conflicts may be far larger than the input. So it is built only when a search or a formula asks for it.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from graphenc.deferring import imported
from graphenc.errors import InvalidSolution, UsageError
from graphenc.graphs.graph import MAX_EDGES, Graph, with_weights
from graphenc.problems.fixed_vertices import Restriction, restricted_coloring, unrestricted, with_own_numbers
from graphenc.problems.instance import Goal, Instance, renumbered
from graphenc.problems.problem import Problem
from graphenc.system import memory

_SURELY_FITS = 10**6  # conflicts
_CONFLICT_BYTES = 100  # with the copies that building and reducing make


class TooLarge(UsageError):
    """The graph of conflicts is needed, and does not fit."""


class ColoringProblem(Problem):
    goal = Goal.COLORING
    fixed_by = ("precolor",)
    encoding_to_solve = "poph"
    encoding_to_write = "direct"

    conflicting: ClassVar[str]  # what two items in conflict are called
    derived: ClassVar[str | None] = None  # what the graph of conflicts is called, if it is not the input

    @abstractmethod
    def build_conflicts(self) -> Graph:
        """A vertex for each item, in their order."""

    @abstractmethod
    def find_clash(self, colors: np.ndarray) -> tuple[int, int] | None:
        """Two items of one color that conflict. This looks at the input graph, and not at `conflicts`."""

    @cached_property
    def _degrees(self) -> np.ndarray:
        return self.degrees_of(self.graph)

    @cached_property
    def conflicts(self) -> Graph:
        size = int(self._degrees.sum()) // 2
        if self.derived and size > _SURELY_FITS:
            most = min(MAX_EDGES, memory.available() // _CONFLICT_BYTES)
            if size > most:
                raise TooLarge(f"this needs {self.derived}, which has {size:,} edges, and there is room for {most:,}")
        graph = self.build_conflicts()
        return with_weights(replace(graph, labels=self.labels), np.ones(graph.order, np.int64))

    @cached_property
    def restriction(self) -> Restriction:
        if not self.fixed:
            return unrestricted(self.conflicts)
        return restricted_coloring(self.conflicts, self.fixed.colors, self.conflicting)

    def constrained_instance(self) -> Instance:
        return imported("problems.constraints.instances").ConstrainedColoring(self)

    def plain_instance(self) -> Instance:
        if self.fixed:
            return Instance(self.goal, self.restriction.graph)
        return _UnbuiltInstance(self._degrees, lambda: self.conflicts)

    def items_of(self, vertices: np.ndarray) -> np.ndarray:
        if self.fixed and not self.constrained:
            return np.flatnonzero(np.isin(self.restriction.image, vertices))
        return np.sort(vertices)

    def plain_answer(self, solution: np.ndarray) -> np.ndarray:
        if self.fixed:
            return with_own_numbers(renumbered(solution)[self.restriction.image], self.fixed.colors)
        return renumbered(solution) + 1

    def check(self, answer: np.ndarray) -> int:
        fixed = self.fixed.colors
        if len(changed := np.flatnonzero((fixed > 0) & (fixed != answer[: len(fixed)]))):
            v = changed[0]
            raise InvalidSolution(f"{self.labels[v]} must have the color {self.sides.shown(fixed[v])}")
        self.check_conflicts(answer)
        self.sides.check(answer, self)
        return self.value_of(answer)

    def check_conflicts(self, answer: np.ndarray) -> None:
        if clash := self.find_clash(answer):
            a, b = clash
            raise InvalidSolution(f"{self.labels[a]} and {self.labels[b]} are {self.conflicting} of one color")

    def value_of(self, answer: np.ndarray) -> int:
        return int(np.count_nonzero(np.bincount(answer)))


class _UnbuiltInstance(Instance):
    """Bounds can be kept on it with only the degrees."""

    goal = Goal.COLORING

    def __init__(self, degrees: np.ndarray, build: Callable[[], Graph]) -> None:
        self._degrees = degrees
        self._build = build

    @cached_property
    def graph(self) -> Graph:  # type: ignore[override]
        return self._build()

    @property
    def degrees(self) -> np.ndarray:
        return self._degrees
