"""Modules that are imported when they are first needed, so that a command loads only what it uses."""

import importlib
from collections.abc import Callable
from types import ModuleType
from typing import Any

from graphenc.pauses import loading


def imported(module: str) -> ModuleType:
    """`module` is named from within graphenc. A run's clock stops while it loads."""
    with loading(f"graphenc.{module}"):
        return importlib.import_module(f"graphenc.{module}")


def deferred(module: str, name: str) -> Callable[..., Any]:
    """A function whose module is imported when it is first called."""

    def call(*arguments: Any, **keywords: Any) -> Any:
        return getattr(imported(module), name)(*arguments, **keywords)

    return call
