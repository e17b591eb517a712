"""What a worker has said so far. The run keeps it, so a limit, a signal or a crash loses nothing."""

from typing import Any

import numpy as np

from graphenc.problems.result import Standing
from graphenc.runs import messages
from graphenc.runs.calls import Calls

_HISTORY = 400  # past twice this many points, every second one is dropped


class Transcript:
    def __init__(self) -> None:
        self.standing = Standing()
        self.answer: np.ndarray | None = None
        self.improvements = 0
        self.history: list[dict[str, Any]] = []
        self.statistics: dict[str, Any] = {}
        self.calls = Calls()
        self.doubt = messages.Doubt()
        self.phase = "start"
        self.phase_started = 0.0
        self.phases: dict[str, float] = {}

    def take(self, message: messages.Message, seconds: float) -> None:
        """It was said at this time on the run's clock."""
        match message:
            case messages.Figures(figures):
                self.statistics.update(figures)
            case messages.Phase(name):
                self.phases[self.phase] = self.phases.get(self.phase, 0.0) + seconds - self.phase_started
                self.phase = name
                self.phase_started = seconds
            case messages.Improved(standing, answer):
                self._improve(standing, answer, seconds)
            case messages.Called(call, started):
                self.calls.begin(call, started)
            case messages.Answered(call):
                self.calls.end(call)
            case messages.Doubt():
                self.doubt = message

    def _improve(self, standing: Standing, answer: np.ndarray | None, seconds: float) -> None:
        self.standing, self.answer = standing, self.answer if answer is None else answer  # at once, for a Ctrl-C
        self.improvements += 1
        if len(self.history) > 2 * _HISTORY:
            del self.history[1::2]
        bounds = {"lower_bound": standing.lower_bound, "upper_bound": standing.upper_bound}
        self.history.append({"seconds": round(seconds, 4), **bounds})

    @property
    def unconfirmed(self) -> str | None:
        """The doubt of a user's encoding, unless it found the best solution, and so has shown that it reaches it."""
        text, prover = self.doubt
        return text if prover is None or self.standing.proved_by == prover != self.standing.found_by else None
