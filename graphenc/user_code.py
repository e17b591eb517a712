"""Finding a user's function by `FILE.py:FUNCTION`, and calling it so that its faults are one line."""

import functools
import inspect
import os
import runpy
import sys
import traceback
from collections.abc import Callable
from typing import Any

from graphenc.errors import Error, UsageError, unknown


def source_file(name: Any) -> str | None:
    """The file of `FILE.py:FUNCTION`."""
    return name.rpartition(":")[0] if isinstance(name, str) and ":" in name else None


def function_in_file(name: str) -> Callable[..., Any]:
    path, _, wanted = name.rpartition(":")
    if not os.path.isfile(path):
        raise UsageError(f"{path}: there is no such file")
    found = _run_file(os.path.abspath(path), os.stat(path).st_mtime_ns)
    if not callable(found.get(wanted)):
        raise unknown(f"function in {path}", wanted, [key for key, value in found.items() if inspect.isfunction(value)])
    return found[wanted]


@functools.lru_cache(maxsize=32)
def _run_file(path: str, changed: int) -> dict[str, Any]:
    sys.path.append(os.path.dirname(path))  # it may import its neighbors
    return explained(runpy.run_path, path, UsageError)(path)


def explained(function: Callable[..., Any], name: str, error: type[Error]) -> Callable[..., Any]:
    """The function, with any exception turned into one line that says where in the user's code it arose."""

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except MemoryError:
            raise
        except (Exception, SystemExit) as failure:
            package = os.path.dirname(__file__)
            frames = [
                f
                for f in traceback.extract_tb(failure.__traceback__)
                if not f.filename.startswith((package + os.sep, "<frozen"))
            ]
            where = f"{frames[0].filename}, line {frames[0].lineno}" if frames else name
            raise error(f"{where}: {type(failure).__name__}: {failure}") from failure

    return call
