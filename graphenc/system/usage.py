"""What a run's processes have used."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Usage(NamedTuple):
    cpu_seconds: float = 0.0
    peak_memory: int = 0
    ending: str = ""


def measured(pid: int, measure: Callable[[Any], float]) -> float:
    """`measure` takes psutil's Process. The result is 0 if the process has gone."""
    import psutil

    try:
        return measure(psutil.Process(pid))
    except (psutil.Error, OSError):
        return 0
