"""What a backend's `solve(model, settings, findings)` is given, and what it must do.

It returns a best model's values, or None if there is no model. It raises Stopped if it ends with neither proved. It
calls `settings.loaded` before the solver's work, does that within `journal.stoppable` if it can end early, and calls
`settings.counted` after it. It heeds `settings.shuffle_seed`, most simply by the decorator in `shuffled.py`.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from graphenc.backends.stopping import HEAD_START, Stopped
from graphenc.model.clausal import to_clauses
from graphenc.model.model import Model, size_of
from graphenc.model.variants import extension_of, joined
from graphenc.options import Options
from graphenc.problems.bounds import Journal

Restriction = Callable[[Model], None]


@dataclass(frozen=True)
class Settings:
    solver: str
    options: Options
    journal: Journal
    effort: float | None = None  # for RC2 and CP-SAT: stop after this much work, as `slices.py` counts it
    solver_options: dict[str, Any] = field(default_factory=dict)  # the user's, checked and in the solver's spelling

    @property
    def threads(self) -> int:
        return self.options.threads or 1

    @property
    def shuffle_seed(self) -> int | None:
        return self.options.seed if self.options.shuffle else None

    def loaded(self, model: Model) -> None:
        """The solver has this formula, and starts on it."""
        if self.journal.stopping:
            raise Stopped
        self.journal.note(formula=size_of(model))
        self.journal.count(solver_calls=1)
        self.journal.phase("solve")
        self.journal.called()

    def counted(self, counts: Mapping[str, int]) -> None:
        """The solver has ended. These are the counts that it gives for this call alone."""
        self.journal.returned()
        if counts:
            self.journal.count(**counts)

    def lowered(self, model: Model) -> Model:
        self.journal.phase("encode")
        model = to_clauses(model, self.options.amo, self.options.sum)
        self.journal.phase("load")
        return model

    def own_time_limit(self) -> float | None:
        """For a solver that reports only at its end: early enough for its answer to arrive before it is killed."""
        left = self.journal.seconds_left()
        return None if left is None else max(0.05, left - min(HEAD_START, left / 10))


class Findings:
    """Receives what an optimizer finds on its way. Each method returns whether to stop."""

    hint: np.ndarray | None = None  # literals that are true in a known solution

    def solution(self, values: np.ndarray) -> bool:
        return False

    def bound(self, cost: int) -> bool:
        return False


Solve = Callable[[Model, Settings, Findings], np.ndarray | None]


def rounded_bound(dual: float, digits: int = 15) -> int:
    """The integer cost that a MIP solver's dual bound proves, if it is known to so many significant digits."""
    return math.ceil(dual - 0.25 - abs(dual) * max(1e-9, 10.0 ** (1 - digits)))


class Session(Protocol):
    def decide(self, restrict: Restriction, permanent: bool) -> np.ndarray | None:
        """Solve with the constraints that `restrict` adds. If they are `permanent`, later calls may assume them."""


@dataclass
class Restarting:
    """A session that gives each question to a new solver."""

    model: Model
    settings: Settings
    solve: Solve

    def decide(self, restrict: Restriction, permanent: bool) -> np.ndarray | None:
        self.settings.journal.phase("encode")
        more = extension_of(self.model)
        restrict(more)
        self.settings.journal.phase("load")
        return self.solve(joined(self.model, more), self.settings, Findings())
