"""The pair of bounds that every search narrows, and the journal in which it notes what it does."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np

from graphenc.errors import SolverError
from graphenc.problems.instance import Instance
from graphenc.problems.witnesses import Witness


class WrongBound(SolverError):
    """A bound excludes a known solution."""


class Journal:
    """Keeps figures in memory. The supervised process has one that sends them to its parent."""

    scratch: str | None = None  # a folder that is removed when the run ends, however it ends
    stopping = False  # the run is over, and the solver has a moment to hand over what it has

    def __init__(self) -> None:
        self.statistics: dict[str, Any] = {}

    def phase(self, name: str) -> None:
        """From now on, time counts towards this phase."""

    def note(self, **figures: Any) -> None:
        self.statistics.update(figures)

    def count(self, **increments: int) -> None:
        self.note(**{name: self.statistics.get(name, 0) + int(more) for name, more in increments.items()})

    def doubt(self, text: str | None, prover: str | None = None) -> None:
        """A warning for the end of the run, if it then rests on a bound from this prover. None takes it back."""

    def encoding_with(self, colors: int) -> None:
        """The next formulas have so many colors."""

    def seconds_left(self) -> float | None:
        return None

    def asking(self, cost: int | None) -> None:
        """The next solver call is for a solution of at most this cost in the user's problem, or for the optimum."""

    def called(self) -> None:
        """The solver starts. What is counted until `answered` belongs to this call."""

    def returned(self) -> None:
        """The solver has ended, and its time with it."""

    def answered(self, answer: str) -> None:
        """The call gave "sat", "unsat", "optimal" or "unknown"."""

    def stoppable(self, stop: Callable[[], object] | None = None) -> contextlib.AbstractContextManager[None]:
        """Within, the solver ends soon after `stopping` is set. Another thread then calls `stop`, again and again."""
        return contextlib.nullcontext()


class Bounds:
    """lower <= the least cost <= upper, where `upper` is the cost of `best`, or None before there is one.

    With a `target`, the question is only whether some solution costs at most that.
    """

    def __init__(self, instance: Instance, target: int | None = None, journal: Journal | None = None) -> None:
        self.instance = instance
        self.target = target
        self.journal = journal or Journal()
        self._lower = instance.least_cost
        self._upper: int | None = None
        self.best: np.ndarray | None = None
        self.found_by = ""
        self.proved_by = "trivial bound"
        self.witness: Witness | None = None  # of the lower bound
        self._sure = instance.sure_cost

    @property
    def lower(self) -> int:
        return self._lower

    @property
    def upper(self) -> int | None:
        return self._upper

    @property
    def wanted(self) -> int:
        """A solution is of use only if it costs at most this. To refute that ends the search."""
        better = self._sure if self.upper is None else self.upper - 1
        return better if self.target is None else min(better, self.target)

    @property
    def accepted(self) -> bool:
        return self.upper is not None and self.target is not None and self.upper <= self.target

    @property
    def done(self) -> bool:
        return self.accepted or self.lower > self.wanted

    def offer(self, solution: np.ndarray, by: str) -> None:
        cost = self.instance.cost(solution)
        if self.upper is None or cost < self.upper:
            self._verify(solution, by)
            self._consistent(self.lower, cost, self.proved_by, by)
            self._upper = cost
            self.best = solution.copy()
            self.found_by = by
            self._improved(solution=True)

    def prove(self, lower: int, by: str, witness: Witness | None = None) -> None:
        """No solution costs less than `lower`."""
        if self.instance.constrained and self.upper is None and lower > self._sure:
            lower = self._sure + 1  # there is none at all
        if lower > self.lower:
            if self.upper is not None:
                self._consistent(lower, self.upper, by, self.found_by)
            elif not self.instance.constrained:
                self._consistent(lower, self._sure, by, "the trivial solution")
            self._lower = int(lower)
            self.proved_by = by
            self.witness = witness
            self._improved(solution=False)

    def refute(self, by: str, witness: Witness | None = None) -> None:
        """There is no solution at all."""
        self.prove(self._sure + 1, by, witness)

    def _consistent(self, lower: int, cost: int, prover: str, finder: str) -> None:
        if lower > cost:
            self.retract()
            raise WrongBound(f"the bound from {prover} excludes a solution from {finder}: the bound is wrong")

    def _verify(self, solution: np.ndarray, by: str) -> None:
        """Hook: raise if the solution is invalid."""

    def _improved(self, solution: bool) -> None:
        """Hook: pass on a new solution, or else a new bound."""

    def retract(self) -> None:
        """Hook: a prover has been caught out, so no bound from it may be reported."""
