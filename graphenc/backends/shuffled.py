"""`--shuffle` for a backend that is asked once: it gets the shuffled model, and its values are turned back."""

import functools
from collections.abc import Callable

import numpy as np

from graphenc.backends.interface import Findings, Settings, Solve
from graphenc.model.model import Model
from graphenc.model.shuffling import Shuffle, dealt
from graphenc.model.variants import with_unit_objective


class _Restoring(Findings):
    def __init__(self, findings: Findings, shuffle: Shuffle, count: int) -> None:
        self.findings = findings
        self.shuffle = shuffle
        self.count = count
        self.hint = None if findings.hint is None else shuffle.literals(findings.hint)

    def restored(self, values: np.ndarray) -> np.ndarray:
        return self.shuffle.restored(values)[: self.count + 1]

    def solution(self, values: np.ndarray) -> bool:
        return self.findings.solution(self.restored(values))

    def bound(self, cost: int) -> bool:
        return self.findings.bound(cost)


def shuffling(clauses: bool) -> Callable[[Solve], Solve]:
    """The model is lowered first, as the backend would: to `clauses`, or else to an objective of literals."""

    def decorate(solve: Solve) -> Solve:
        @functools.wraps(solve)
        def shuffled(model: Model, settings: Settings, findings: Findings) -> np.ndarray | None:
            if (seed := settings.shuffle_seed) is None:
                return solve(model, settings, findings)
            shuffle = Shuffle(seed)
            mixed = shuffle.model(settings.lowered(model) if clauses else with_unit_objective(model))
            restoring = _Restoring(findings, shuffle, model.count)
            values = solve(mixed if clauses else dealt(seed, mixed), settings, restoring)
            return None if values is None else restoring.restored(values)

        return shuffled

    return decorate
