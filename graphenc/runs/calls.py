"""The list of a run's solver calls. The parent keeps it, so it also has the call that a kill cut short."""

import time
from typing import Any

COUNTS = ("conflicts", "decisions", "propagations", "restarts", "nodes")

_KEPT = 500  # of the first calls, and as many of the last


class Calls:
    def __init__(self) -> None:
        self._listed: list[dict[str, Any]] = []
        self._open: tuple[dict[str, Any], float] | None = None
        self._omitted = self._uncounted = 0

    def begin(self, call: dict[str, Any], started: float) -> None:
        self._open = call, started

    def end(self, call: dict[str, Any]) -> None:
        self._open = None
        self._listed.append(call)
        self._uncounted += call.keys().isdisjoint(COUNTS)
        if len(self._listed) > 2 * _KEPT:
            del self._listed[_KEPT]
            self._omitted += 1

    def statistics(self) -> dict[str, Any]:
        """To be asked once the run is over."""
        if self._open is not None:
            call, started = self._open
            self.end(call | {"seconds": round(time.perf_counter() - started, 6)})
        partly = self._uncounted < len(self._listed) + self._omitted  # else there are no sums to fall short
        figures = {"calls": self._listed, "calls_omitted": self._omitted, "calls_uncounted": partly * self._uncounted}
        return {name: figure for name, figure in figures.items() if figure}
