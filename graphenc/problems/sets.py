"""The problems that ask for a heaviest conflict-free set, or for what it leaves out."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from graphenc.deferring import imported
from graphenc.errors import InvalidSolution
from graphenc.graphs.graph import with_weights
from graphenc.problems.fixed_vertices import Restriction, restricted_set, unrestricted
from graphenc.problems.instance import Goal, Instance
from graphenc.problems.problem import Number, Problem, unscaled


class SetProblem(Problem):
    fixed_by = ("include", "exclude")
    encoding_to_solve = "partition"
    encoding_to_write = "pairwise"

    @abstractmethod
    def check_conflicts(self, chosen: np.ndarray) -> None:
        """Raise InvalidSolution if two of the chosen vertices conflict."""

    @cached_property
    def restriction(self) -> Restriction:
        if not self.fixed:
            return unrestricted(self.graph)
        include, exclude, _ = self.fixed
        forced, barred = (exclude, include) if self.is_cover else (include, exclude)
        return restricted_set(self.graph, self.goal is Goal.CLIQUE, forced, barred)

    @cached_property
    def _useless(self) -> np.ndarray:
        """The vertices that no best set holds. They weigh 0 in the instance, and are dropped from its solutions."""
        useless = self.graph.weights < 0
        if self.goal is Goal.INDEPENDENT:
            useless[self.graph.loops] = True
        return useless

    def constrained_instance(self) -> Instance:
        return imported("problems.constraints.instances").ConstrainedSet(self)

    def plain_instance(self) -> Instance:
        weights = np.where(self._useless, 0, self.graph.weights)
        return Instance(self.goal, with_weights(self.restriction.graph, weights[self.restriction.kept]))

    @property
    def scale(self) -> int:
        return self.graph.scale

    @cached_property
    def base(self) -> int:
        forced = 0 if self.constrained else int(self.graph.weights[self.restriction.forced].sum())
        return int(self.graph.weights.sum()) - forced if self.is_cover else forced

    def plain_answer(self, solution: np.ndarray) -> np.ndarray:
        chosen = solution
        if self.fixed:
            chosen = np.zeros(self.graph.order, bool)
            chosen[self.restriction.kept] = solution
        chosen = chosen & ~self._useless
        chosen[self.restriction.forced] = True
        return ~chosen if self.is_cover else chosen

    def check(self, answer: np.ndarray) -> Number:
        include, exclude, _ = self.fixed
        if len(missing := include[~answer[include]]):
            raise InvalidSolution(f"{self.labels[missing[0]]} must be included")
        if len(unwanted := exclude[answer[exclude]]):
            raise InvalidSolution(f"{self.labels[unwanted[0]]} must be excluded")
        self.check_conflicts(~answer if self.is_cover else answer)
        self.sides.check(answer, self)
        return unscaled(int(self.graph.weights[answer].sum()), self.scale)
