"""How far a search has come, and how much work it will take. That only steers the sharing of time."""

import math

from graphenc.engines.slices import SLICE
from graphenc.engines.subproblems import Subproblems

_LEAST_SLICES = 4  # to foresee anything
_OVERRUN = 1.3


class Forecast:
    def __init__(self) -> None:
        self.finished = 0  # the subproblems of so many vertices, from the start of its order
        self._shares: list[float] = []  # of its subproblems that were opened, after each slice
        self._least = math.inf  # that was ever foreseen

    def note(self, problems: Subproblems, alone: bool) -> None:
        root = int(problems.roots[problems.counts.opened - 1])
        self._shares.append(max(root / len(problems.places), 1e-3))
        self.finished = root if alone else self.finished
        self._least = min(self._least, self._extrapolated(len(self._shares)) or math.inf)

    def _extrapolated(self, slices: int) -> float:
        """The whole work, if it goes on growing by the same power of the number of subproblems."""
        if slices < _LEAST_SLICES:
            return 0.0
        now, halfway = self._shares[slices - 1], self._shares[slices // 2]
        return slices * SLICE * 2 ** min(60, -math.log(now) / max(1e-9, math.log(now / halfway)))

    def foreseen(self) -> float:
        """0 if it is too early. An estimate that is falling will go on doing so."""
        now, before = self._extrapolated(len(self._shares)), self._extrapolated(len(self._shares) // 2)
        return now * now / before if now < before else now

    def ends_within(self, work: float) -> bool:
        """Not if it has already overrun an estimate, as on a graph whose last subproblems are unlike the rest."""
        return 0 < self.foreseen() < work and len(self._shares) * SLICE < _OVERRUN * self._least
