"""A kernel's arguments as plain Python takes them, and an attempt that can be taken back.

A memoryview gives Python's integers, which are quick and never wrap. No kernel relies on wrapping, so the result is
that of the machine code. tests/runs/test_warming.py compares the two for every kernel.
"""

import time
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np

_deadline = 0.0  # threads share it, which can only move the moment at which one of them gives up


class GaveUp(Exception):
    """The arguments are as they were."""


def timed_range(*bounds: int) -> range:
    """Stands for `range` during an attempt. Each loop that may take long has one inside, or calls a step."""
    if time.perf_counter() > _deadline:
        raise GaveUp
    return range(*bounds)


def timed_step(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        if time.perf_counter() > _deadline:
            raise GaveUp
        return function(*arguments)

    return call


def _view(array: np.ndarray) -> Any:
    return array.view(array.dtype.char).data if array.ndim == 1 else _Rows(array)


class _Rows:
    """An array of several dimensions: `rows[i]` is a view, and `rows[i, j]` a number."""

    def __init__(self, array: np.ndarray) -> None:
        self.shape = array.shape
        self._array = array
        self._rows: dict[int, Any] = {}
        self._cells = array.view(array.dtype.char).data

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(_view, self._array)

    def __getitem__(self, at: Any) -> Any:
        if type(at) is tuple:
            return self._cells[at]
        if at not in self._rows:
            self._rows[at] = _view(self._array[at.__index__()])
        return self._rows[at]

    def __setitem__(self, at: Any, value: Any) -> None:
        self._cells[at] = value


def viewed(value: Any, records: dict[int, tuple[Any, SimpleNamespace]] | None = None) -> Any:
    """An array of Python's integers stays as it is. So does a record, unless `records` takes it and its stand-in."""
    if isinstance(value, np.ndarray):
        return value if value.dtype == object else _view(value)
    if hasattr(value, "_fields"):
        return value._make(viewed(part, records) for part in value)
    if isinstance(value, np.record) and records is not None:
        fields = SimpleNamespace(**dict(zip(value.dtype.names or (), value.item(), strict=True)))
        return records.setdefault(id(value), (value, fields))[1]
    return value.item() if isinstance(value, np.integer | np.bool_) else value


def attempt(function: Callable[..., Any], arguments: tuple[Any, ...], arrays: list[np.ndarray], seconds: float) -> Any:
    """Raises GaveUp after so many seconds. Any other error is a bug, which machine code would hide."""
    global _deadline
    before = [(array, array.copy()) for array in arrays if array.flags.writeable]
    records: dict[int, tuple[Any, SimpleNamespace]] = {}
    _deadline = time.perf_counter() + seconds
    try:
        result = function(*(viewed(argument, records) for argument in arguments))
        for record, fields in records.values():
            record.base[0] = tuple(vars(fields).values())
    except GaveUp:
        for array, copy in before:
            array[...] = copy
        raise
    return 0 if result is None else result
