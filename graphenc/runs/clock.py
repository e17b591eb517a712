"""A run's time, and apart from it that of each kind of pause. Moments are by `time.perf_counter`, in any process."""

import time
from collections import defaultdict

from graphenc.pauses import Paused, Resumed

RUNNING, OVER = "running", "over"


class Clock:
    def __init__(self, started: float) -> None:
        self._totals: dict[str, float] = defaultdict(float)
        self._states = [RUNNING]  # the last one gets the time. Several processes of a run may pause at once
        self._since = started

    @property
    def state(self) -> str:
        return self._states[-1]

    def pause(self, kind: str, moment: float) -> None:
        self._book(moment)
        self._states.append(kind)

    def resume(self, kind: str, moment: float) -> None:
        self._book(moment)
        self._states.remove(kind)

    def hear(self, event: Paused | Resumed, moment: float) -> None:
        if isinstance(event, Paused):
            self.pause(event.kind, moment)
        else:
            self.resume(event.kind, moment)

    def seconds(self, state: str = RUNNING, moment: float | None = None) -> float:
        """The time in this state so far, or up to a moment since the last change."""
        moment = time.perf_counter() if moment is None else moment
        return self._totals[state] + (moment - self._since if state == self.state else 0)

    def _book(self, moment: float) -> None:
        self._totals[self.state] += moment - self._since
        self._since = moment
