"""All that a run and its worker say to each other, however the worker was started.

The worker gets a Job, says Ready, and waits for GO. It says Started, loads its solver in a pause, and works. Its last
message is Ended. Each message travels with its moment. After Stoppable, the run may say STOP.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from graphenc.drivers.plan import Output
from graphenc.errors import Error
from graphenc.options import Options
from graphenc.pauses import Paused, Resumed
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.problem import Problem
from graphenc.problems.result import Standing
from graphenc.problems.sides import Sides

GO, STOP = "go", "stop"


@dataclass(frozen=True)
class Job:
    problem: type[Problem]
    source: Any  # a path, or a Graph
    options: Options  # with their defaults
    terms: tuple[FixedVertices, Sides] | None = None  # for a Graph. For a path they are among the options
    output: Output | None = None  # it encodes, and solves nothing
    path: str | None = None  # where it then writes the formula, if anywhere
    as_written: str | None = None  # it solves just the formula of this format
    draft: str | None = None  # the folder to write a certificate to
    scratch: str | None = None
    compared: bool = False  # its time will be set beside others'
    spent: float = 0.0  # the seconds on the run's clock when the job starts


class Loaded(NamedTuple):
    """The code that a worker needed."""

    modules: list[str]
    kernels: list[str]
    signatures: bytes  # pickled, since they need the kernels' modules


class Ready(NamedTuple):
    """It leads a process group, which can now be guarded."""


class Started(NamedTuple):
    """From now on it says itself when the clock is to stand."""


class Labels(NamedTuple):
    labels: Sequence[Hashable]  # of an answer's items


class Phase(NamedTuple):
    name: str


class Figures(NamedTuple):
    figures: dict[str, Any]


class Warned(NamedTuple):
    text: str


class Doubt(NamedTuple):
    """As `Journal.doubt` describes."""

    text: str | None = None
    prover: str | None = None


class Improved(NamedTuple):
    standing: Standing
    answer: np.ndarray | None  # if that is new


class Called(NamedTuple):
    call: dict[str, Any]
    started: float


class Stoppable(NamedTuple):
    """Until Answered, its solver can hand over what it has."""


class Answered(NamedTuple):
    call: dict[str, Any]
    children_seconds: float  # of CPU time, in all the worker's programs that have ended


class Certified(NamedTuple):
    facts: dict[str, Any]  # of the draft, or the "reason" why there is none


class Ended(NamedTuple):
    failure: Error | None = None
    stopped: str | None = None
    loaded: Loaded | None = None


Message = (
    Ready
    | Started
    | Paused
    | Resumed
    | Labels
    | Phase
    | Figures
    | Warned
    | Doubt
    | Improved
    | Called
    | Stoppable
    | Answered
    | Certified
    | Ended
)
Timed = tuple[float, Message]
