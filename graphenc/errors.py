"""What graphenc raises and warns about."""

import contextlib
import difflib
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any


class Error(Exception):
    """The base of every failure that graphenc raises."""

    result: Any = None
    """If a solve was under way: its Result, with the best checked solution."""


class InputError(Error):
    """A file or object can't be read. The message names the file, the line and the cause."""


class OutputError(Error):
    """A file can't be written."""


class UsageError(Error):
    """The options are wrong, or ask for what can't work. The message says what would."""


class SolverError(Error):
    """A solver or an encoding failed, or gave an answer that does not check."""


class Crash(SolverError):
    """A process died, or raised what nobody expected."""


class InvalidSolution(Error):
    """A solution breaks a constraint of its problem."""


class InvalidCertificate(InvalidSolution):
    """A certificate does not prove its claim for this graph. The message names the first line that fails."""


class InputWarning(UserWarning):
    """The input was read, with a guess or a repair that could change the answer."""


def warn_the_caller(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=4)


_hearer: ContextVar[Callable[[str], object]] = ContextVar("hearer", default=warn_the_caller)


def warn(message: str) -> None:
    _hearer.get()(message)


@contextlib.contextmanager
def warnings_to(hearer: Callable[[str], object]) -> Iterator[None]:
    """Within, this thread's warnings go there. A worker passes them on to its run."""
    token = _hearer.set(hearer)
    try:
        yield
    finally:
        _hearer.reset(token)


def unheard() -> contextlib.AbstractContextManager[None]:
    """For warnings that have been given before."""
    return warnings_to(lambda message: None)


def as_solver_error(bug: Exception) -> Crash:
    """An exception that nobody expected, as one line."""
    return Crash("; ".join([f"{type(bug).__name__}: {bug}", *getattr(bug, "__notes__", ())]))


def printable(text: object) -> str:
    """The text with control characters escaped, so that it is one line and can't steer a terminal."""
    text = str(text)
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def unknown(kind: str, word: object, valid: Iterable[str]) -> UsageError:
    """The error for a misspelled word, with the nearest valid one."""
    choices = list(valid)
    near = difflib.get_close_matches(str(word).lower(), choices, n=1)
    advice = f"did you mean {near[0]}?" if near else f"choose from {', '.join(choices)}"
    return UsageError(f"unknown {kind} {word!r}: {advice}")
