"""`--constraints`: the rows that a user's function adds.

It is called once, and its rows are kept as data. So every formula, every check and a formula's header have the same.
"""

import math
import operator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from graphenc.errors import InvalidSolution, UsageError
from graphenc.graphs.graph import Graph, read_only
from graphenc.model.clausal import to_clauses
from graphenc.model.model import Model
from graphenc.model.rows import FALSE, TRUE
from graphenc.model.substitution import add_substituted, gathered, is_symmetry
from graphenc.model.values import assignment, satisfied_by
from graphenc.pauses import loading
from graphenc.problems.problem import Problem
from graphenc.problems.sides import Constraint
from graphenc.user_code import explained, function_in_file

_MOST_CELLS = 10**7  # of x


@dataclass(frozen=True, eq=False)
class Own(Constraint):
    text: str  # the function's name
    shape: tuple[int, ...]  # of x, which is the first variables of the rows
    rows: Model

    kind = "own"

    @cached_property
    def named_colors(self) -> np.ndarray:
        """The first colors, if the rows show that the later ones are interchangeable. Else all."""
        x = np.arange(1, math.prod(self.shape) + 1).reshape(self.shape)
        blocks = [*self.rows.hard, *self.rows.exclusive, *(sums.literals for sums in self.rows.sums)]
        uses = np.zeros(self.rows.count + 1, np.int64)
        for block in blocks:
            uses += np.bincount(np.abs(block).ravel(), minlength=len(uses))
        named = int(np.flatnonzero((uses[x] != uses[x[:, -1:]]).any(axis=0)).max(initial=-1)) + 1
        for later in (x[:, named:], x[:, named : named + 2]):  # a cycle and a swap, which give every permutation
            images = np.arange(self.rows.count + 1)
            images[later] = np.roll(later, 1, axis=1)
            if not is_symmetry(self.rows, images):
                return np.arange(1, self.shape[1] + 1)
        return np.arange(1, named + 1)

    def add_rows(self, model: Model, x: np.ndarray, colors: np.ndarray) -> None:
        if x.ndim == 2:  # no vertex has a color that this formula lacks
            whole = np.full(self.shape, FALSE)
            whole[:, colors - 1] = x
            x = whole
        add_substituted(model, self.rows, x.ravel())

    def check(self, answer: np.ndarray, problem: Problem) -> None:
        x = answer if answer.dtype == bool else (answer[:, None] == np.arange(1, self.shape[1] + 1)).ravel()
        has_own_variables = self.rows.count > len(x)
        if not (self._can_be_extended(x) if has_own_variables else satisfied_by(self.rows, np.append(False, x))):
            raise InvalidSolution(f"the solution breaks the constraints of {self.text}")

    def _can_be_extended(self, x: np.ndarray) -> bool:
        """Whether the function's own variables have values that fit. If a solver says so, they are checked too."""
        with loading("pysat.solvers"):
            from pysat.solvers import Solver

        rest = Model()
        add_substituted(rest, self.rows, np.where(x, TRUE, FALSE))
        clauses = [clause for block in to_clauses(rest).hard for clause in block.tolist()]
        with Solver(name="glucose4", bootstrap_with=clauses) as solver:
            if not solver.solve():
                return False
            theirs = assignment(solver.get_model(), self.rows.count - len(x))[1:]
        return satisfied_by(self.rows, np.concatenate([[False], x, theirs]))

    def as_data(self) -> dict[str, Any]:
        sums = [
            [literals.tolist(), weights.tolist(), bound, None if conditions is None else conditions.tolist()]
            for literals, weights, bound, conditions in self.rows.sums
        ]
        return {
            "name": self.text,
            "shape": self.shape,
            "variables": self.rows.count,
            "clauses": [block.tolist() for block in self.rows.hard],
            "at_most_ones": [block.tolist() for block in self.rows.exclusive],
            "sums": sums,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any], items: int) -> "Own":
        shape = tuple(map(operator.index, data["shape"]))
        rows = Model(count=operator.index(data["variables"]))
        if shape[0] != items or not 0 <= math.prod(shape) <= rows.count < TRUE:
            raise ValueError
        try:
            for block in data["clauses"]:
                rows.clauses(np.array(block))
            for block in data["at_most_ones"]:
                rows.at_most_one(np.array(block))
            for literals, weights, bound, conditions in data["sums"]:
                rows.at_most(np.array(literals), bound, weights, conditions)
        except UsageError:
            raise ValueError from None
        return cls(str(data["name"]), shape, rows)


def call_function(given: Any, graph: Graph, shape: tuple[int, ...]) -> Own:
    function = given if callable(given) else function_in_file(given)
    name = getattr(function, "__name__", "the function")
    if len(shape) == 2 and math.prod(shape) > _MOST_CELLS:
        raise UsageError(f"--constraints: x would be {shape[0]:,} by {shape[1]:,}: give fewer colors with --colors")
    model = Model()
    x = model.variables("x", *shape)
    x.flags.writeable = False
    try:
        returned = explained(function, name, UsageError)(model, x, read_only(graph))
    except UsageError as fault:
        if isinstance(fault.__cause__, IndexError):
            raise UsageError(f"{fault}. x has the shape {shape}, and counts from 0: use graph.labels.index") from fault
        raise
    if model.has_objective:
        raise UsageError(f"{name} calls maximize or minimize, but --constraints can't change the objective")
    if returned is not None and returned is not model:
        raise UsageError(f"{name} returns a value, which would be ignored: it must add its rows to the model instead")
    return Own(name, shape, gathered(model))
