"""A linear program that grows by rows: maximize c x, with 0 <= x <= 1 and sum(x[row]) <= limit for each row.

It is GLOP's dual simplex, which goes on from its last basis. The numbers are floating point, so they prove nothing:
they only suggest multipliers, which the caller rounds and checks with integers.
"""

from collections import Counter
from collections.abc import Generator, Sequence

import numpy as np

from graphenc.pauses import loading

_ITERATION_WORK, _CALL_WORK = 2, 100  # for each nonzero, row and variable
_ENTRY_WORK = 600


class Packing:
    def __init__(self, costs: Sequence[float]) -> None:
        with loading("ortools.linear_solver.pywraplp"):
            from ortools.linear_solver import pywraplp

        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        self._x = [solver.NumVar(0, 1, "") for _ in costs]
        for variable, cost in zip(self._x, costs, strict=True):
            solver.Objective().SetCoefficient(variable, cost)
        solver.Objective().SetMaximization()
        solver.SetSolverSpecificParametersAsString("use_dual_simplex: true use_preprocessing: false")
        self._size = len(costs)
        self._added = 0

    def add(self, row: Sequence[int], limit: int) -> None:
        """A variable may be in it several times."""
        constraint = self._solver.RowConstraint(-self._solver.infinity(), limit, "")
        for variable, times in Counter(row).items():
            constraint.SetCoefficient(self._x[variable], times)
        self._size += len(row) + 1
        self._added += len(row) + 1

    def solve(self) -> Generator[int, None, tuple[np.ndarray, np.ndarray] | None]:
        """Yields its work. Returns x and the rows' multipliers, or None if GLOP fails."""
        status = self._solver.Solve()
        if status != self._solver.OPTIMAL:
            return None
        x = np.array([variable.solution_value() for variable in self._x])
        multipliers = np.array([row.dual_value() for row in self._solver.constraints()])
        work = (_CALL_WORK + _ITERATION_WORK * self._solver.iterations()) * self._size + _ENTRY_WORK * self._added
        self._added = 0
        yield work + _ENTRY_WORK * (len(x) + len(multipliers))
        return (x.clip(0, 1), multipliers.clip(0)) if np.isfinite(x).all() and np.isfinite(multipliers).all() else None
