"""Writing so that no line is cut short, and no two programs write to one file."""

import contextlib
import fcntl
import os
import select
import sys
import threading
from collections.abc import Iterator
from typing import IO

from graphenc.system import signals

_REDIRECTING = threading.RLock()


def write_whole(lines: bytes) -> None:
    """Write to standard output so that Ctrl-C cuts no line short.

    A pipe takes up to PIPE_BUF bytes wholly or not at all. While more are written, the signals wait.
    """
    most = len(lines) if sys.stdout.seekable() else select.PIPE_BUF
    start = 0
    while start < len(lines):
        end = lines.rfind(b"\n", start, start + most) + 1 or lines.index(b"\n", start) + 1
        with signals.held_back() if end - start > select.PIPE_BUF else contextlib.nullcontext():
            while start < end:
                start += os.write(sys.stdout.fileno(), lines[start:end])


def try_to_lock(file: IO[bytes]) -> bool:
    """The lock ends when the file is closed, also by the death of its process."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


@contextlib.contextmanager
def silenced_stderr() -> Iterator[None]:
    """Around a native library that prints its failures as well as raising them."""
    with _REDIRECTING, open(os.devnull, "wb") as silence:
        saved = os.dup(2)
        try:
            os.dup2(silence.fileno(), 2)
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)


def is_device(path: "str | os.PathLike[str]") -> bool:
    """Whether it is written to as a stream, and not replaced."""
    return os.path.exists(path) and (not os.path.isfile(path) or os.fspath(path).startswith("/dev/std"))
