"""What the searches see of a problem with side constraints, or with a palette.

Such an instance has all the input's items, since no reduction is sound, and it may have no solution at all. Fixed
vertices and loops are constraints like the others here.
"""

import copy
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from graphenc.errors import InvalidSolution
from graphenc.graphs.cores import inverse
from graphenc.graphs.graph import Graph, exact, with_weights
from graphenc.graphs.subgraphs import induced
from graphenc.model.model import Model
from graphenc.problems.bounds import Bounds
from graphenc.problems.constraints.allowed import Allowed
from graphenc.problems.constraints.limits import Limit, all_or_none
from graphenc.problems.instance import Goal, Instance, renumbered
from graphenc.problems.sides import Constraint


class Constrained(Instance, ABC):
    constrained = True

    def __init__(self, problem: Any, origins: np.ndarray | None = None) -> None:
        """Vertex i is the problem's item `origins[i]`."""
        self.problem = problem
        graph = self._graph()
        super().__init__(problem.goal, graph if origins is None else induced(graph, origins))
        self.origins = np.arange(graph.order) if origins is None else origins
        self.places = inverse(self.origins)
        self.constraints: list[Constraint] = [*problem.sides.constraints, *self._fixed()]
        self.limits = [each for each in self.constraints if isinstance(each, Limit)]

    @classmethod
    def of(cls, bounds: Bounds) -> Self:
        """Their instance, which must be of this kind."""
        assert isinstance(bounds.instance, cls)
        return bounds.instance

    @abstractmethod
    def _graph(self) -> Graph:
        """In the input's order."""

    @abstractmethod
    def _fixed(self) -> list[Constraint]: ...

    @abstractmethod
    def answer(self, solution: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def solution_of(self, answer: np.ndarray) -> np.ndarray:
        """As near as it can be. A vertex has -1 if its color is not to be had."""

    def reordered(self, vertices: np.ndarray) -> Instance:
        return type(self)(self.problem, self.origins[vertices])

    def remarks(self, cost: int) -> list[str]:
        """For the reader of a formula that is built for this cost."""
        return [f"with the constraint {constraint.text}" for constraint in self.constraints]

    def allows(self, solution: np.ndarray) -> bool:
        if solution.min(initial=0) < 0:
            return False
        try:
            self.problem.check(self.answer(solution))
        except InvalidSolution:
            return False
        return True


class Rows(NamedTuple):
    """A set's limits. Under limit i, vertex v adds `sizes[i, v]` to the row `rows[i, v]`, which has a bound."""

    rows: np.ndarray
    sizes: np.ndarray
    bounds: np.ndarray


class ConstrainedSet(Constrained):
    """A limit may call for a vertex of negative weight. That weighs 0 in the graph, and is right in `weights`."""

    def _graph(self) -> Graph:
        graph = self.problem.graph
        return with_weights(graph, np.maximum(graph.weights, 0))

    def _fixed(self) -> list[Constraint]:
        problem = self.problem
        loops = problem.graph.loops if self.goal is Goal.INDEPENDENT else np.empty(0, int)
        fixed = [
            ("--include", problem.fixed.include, True),
            ("--exclude", problem.fixed.exclude, False),
            ("--loops keep", loops, problem.is_cover),
        ]
        return [all_or_none(text, items, self.order, inside) for text, items, inside in fixed if len(items)]

    @cached_property
    def weights(self) -> np.ndarray:
        return self.problem.graph.weights[self.origins]

    @cached_property
    def rows(self) -> Rows:
        """Over the conflict-free set, which is what a cover leaves out."""
        rows = []
        sizes = []
        bounds: list[int] = []
        for limit in self.limits:
            totals = limit.totals(self.answer(self.nothing()))
            rows.append(len(bounds) + limit.groups[self.origins])
            sizes.append((-limit.sizes if self.problem.is_cover else limit.sizes)[self.origins])
            bounds += [limit.bound - total for total in totals.tolist()]
        shape = len(self.limits), self.order
        all_sizes = exact(np.concatenate([np.empty(0, np.int64), *sizes]))
        return Rows(np.array(rows, np.int64).reshape(shape), all_sizes.reshape(shape), exact(bounds))

    def cost(self, solution: np.ndarray) -> int:
        return -int(self.weights[solution].sum())

    @property
    def sure_cost(self) -> int:
        return self.cost(self.weights < 0)

    def answer(self, solution: np.ndarray) -> np.ndarray:
        return solution[self.places] ^ self.problem.is_cover

    def solution_of(self, answer: np.ndarray) -> np.ndarray:
        return answer[self.origins] ^ self.problem.is_cover

    def add_rows(self, model: Model, x: np.ndarray) -> None:
        """`x[v]` says that v is in the conflict-free set."""
        in_answer = -x if self.problem.is_cover else x
        for constraint in self.constraints:
            constraint.add_rows(model, in_answer[self.places], np.empty(0, np.int64))


class ConstrainedColoring(Constrained):
    """A solution gives each vertex a place in `palette`. That has the `named` colors, and then interchangeable ones."""

    edges_are_hard = True

    def _graph(self) -> Graph:
        return self.problem.conflicts

    def _fixed(self) -> list[Constraint]:
        colors = self.problem.fixed.colors
        pairs = np.column_stack([np.flatnonzero(colors), colors[colors > 0]])
        return [Allowed(colors > 0, pairs)] if len(pairs) else []

    def _named(self) -> list[np.ndarray]:
        return [each.named_colors for each in self.constraints]

    @cached_property
    def _named_colors(self) -> np.ndarray:
        colors = np.unique(np.concatenate([np.empty(0, np.int64), *self._named()]))
        return colors[(colors > 0) & (colors <= (self.problem.sides.colors or np.inf))]

    @property
    def named(self) -> int:
        return len(self._named_colors)

    @cached_property
    def palette(self) -> np.ndarray:
        """No solution needs more of the interchangeable colors than there are vertices."""
        enough = self.named + max(1, self.order)
        numbers = np.arange(1, min(enough, self.problem.sides.colors or enough) + 1)
        return np.concatenate([self._named_colors, np.setdiff1d(numbers, self._named_colors)[: enough - self.named]])

    def width(self, cost: int) -> int:
        """If a solution costs at most this, one does with so many of the palette's first colors."""
        return max(1, min(self.named + max(0, cost), len(self.palette)))

    def choices(self, width: int) -> np.ndarray:
        """Whether vertex v may have each of the palette's first colors."""
        table = np.ones((self.order, width), bool)
        for each in self.constraints:
            if isinstance(each, Allowed):
                table &= each.among(self.palette[:width])[self.origins]
        return table

    def remarks(self, cost: int) -> list[str]:
        remarks = super().remarks(cost)
        if self.named:
            colors = self.problem.sides.shown(self.palette[: self.width(cost)])
            remarks.append(f"its colors, in their order, are the user's {' '.join(map(str, colors))}")
        return remarks

    @cached_property
    def most_colors(self) -> int:
        """Under an at-least, there is only enough for so many."""
        enough = [int(each.sizes[each.sizes < 0].sum()) // each.bound for each in self.limits if each.bound < 0]
        return min(self.order, len(self.palette), *enough)

    @property
    def sure_cost(self) -> int:
        return max(self.least_cost, self.most_colors)

    def within(self, width: int) -> "ConstrainedColoring":
        """With only the palette's first colors. Its solutions are this one's too, but its bounds are not."""
        narrow = copy.copy(self)
        narrow.palette = self.palette[:width]
        narrow._named_colors = self._named_colors[:width]
        narrow.most_colors = min(width, self.most_colors)
        return narrow

    def answer(self, solution: np.ndarray) -> np.ndarray:
        places = solution.astype(np.int64)
        places[solution >= self.named] = self.named + renumbered(places[solution >= self.named] - self.named)
        return self.palette[places][self.places]

    def solution_of(self, answer: np.ndarray) -> np.ndarray:
        colors = answer[self.origins]
        is_named = np.isin(colors, self._named_colors)
        others = ~is_named & (colors > 0)
        solution = np.full(self.order, -1, np.int32)
        solution[is_named] = np.searchsorted(self._named_colors, colors[is_named])
        solution[others] = self.named + renumbered(colors[others])
        solution[solution >= len(self.palette)] = -1
        return solution

    def add_rows(self, model: Model, x: np.ndarray) -> None:
        """`x[v, i]` says that v has the palette's color i, and no other."""
        for constraint in self.constraints:
            constraint.add_rows(model, x[self.places], self.palette[: x.shape[1]])


class OnPalette(ConstrainedColoring):
    """The colors cost nothing."""

    def width(self, cost: int) -> int:
        return len(self.palette)

    @property
    def least_cost(self) -> int:
        return 0

    @abstractmethod
    def add_objective(self, model: Model, x: np.ndarray) -> None: ...


class CountingConflicts(OnPalette):
    edges_are_hard = False

    def cost(self, solution: np.ndarray) -> int:
        u, v = self.graph.edges.T
        return int(np.count_nonzero(solution[u] == solution[v]))

    @property
    def sure_cost(self) -> int:
        return self.graph.size

    def add_objective(self, model: Model, x: np.ndarray) -> None:
        u, v = self.graph.edges.T
        conflict = model.variables("conflict", len(u), meaning="the ends of edge i, in lexicographic order, are alike")
        model.any_of(-x[u], -x[v], conflict[:, None])
        model.minimize(conflict)


class CountingMoves(OnPalette):
    def _named(self) -> list[np.ndarray]:
        return [*super()._named(), self.problem.sides.start]

    @cached_property
    def homes(self) -> np.ndarray:
        """Each vertex's place in the palette at the start, or -1 if it is new or its color is gone."""
        start = self.problem.sides.start
        return self.solution_of(np.where(start <= self.problem.sides.colors, start, 0))

    def cost(self, solution: np.ndarray) -> int:
        return self.sure_cost - int(np.count_nonzero(solution == self.homes))

    @property
    def least_cost(self) -> int:
        return self.cost(np.maximum(self.homes, 0))

    @cached_property
    def sure_cost(self) -> int:
        return int(np.count_nonzero(self.problem.sides.start))

    def add_objective(self, model: Model, x: np.ndarray) -> None:
        may_stay = np.flatnonzero(self.homes >= 0)
        model.maximize(x[may_stay, self.homes[may_stay]])
        model.offset += self.sure_cost
