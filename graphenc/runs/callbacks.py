"""`callback`: a user's function that hears how a run stands, and may end it."""

import inspect
import time
from collections.abc import Callable
from typing import Any

from graphenc.errors import UsageError
from graphenc.problems.result import result_of
from graphenc.runs.supervisor import Run

_PERIOD = 0.5  # the most seconds without a call, but for one look at the worker


class Callback:
    """It is called in the thread that supervises, which is the caller's."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._takes_three = _takes(function, 3)
        if not self._takes_three and not _takes(function, 1):
            raise UsageError("callback takes a function f(value, solution, bounds), or f(result)")
        self._called = time.perf_counter()

    def now(self, run: Run) -> None:
        if run.stopped:
            return
        said = run.transcript
        result = result_of(run.plan.problem.name, said.standing, said.answer, run.labels, seconds=run.seconds)
        parts = result.value, result.solution, (result.lower_bound, result.upper_bound)
        if self._function(*parts) if self._takes_three else self._function(result):
            run.stop("callback")
        self._called = time.perf_counter()

    def in_time(self, run: Run) -> None:
        if time.perf_counter() - self._called >= _PERIOD:
            self.now(run)


def _takes(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # some functions that are built in have no signature
        return True
    return True
