"""Standard error, and files that are streams."""

import contextlib
import os
import threading
from collections.abc import Iterator

_REDIRECTING = threading.RLock()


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
