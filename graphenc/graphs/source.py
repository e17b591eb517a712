"""An open graph file, with the options that say how to read it."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from graphenc import errors

MAX_FILLER = 64 << 20
"""The bytes of comments and blanks that a file may hold out of proportion to its data."""


@dataclass
class Source:
    name: str
    blocks: Iterator[bytes]
    """Whole lines of UTF-8; for a binary format, the bytes as they are."""
    pick: str | int | None = None
    header: bool | None = None
    columns: tuple[str, str] | None = None

    def peek(self, size: int) -> tuple[bytes, bool]:
        """At least `size` bytes from the start, left in place, and whether they are the whole file."""
        taken, length, whole = [], 0, True
        for block in self.blocks:
            taken.append(block)
            length += len(block)
            if length > size:
                whole = False
                break
        self.blocks = itertools.chain(taken, self.blocks)
        return b"".join(taken), whole

    def error(self, cause: str, line: int | None = None) -> errors.InputError:
        return errors.InputError(self._message(cause, line))

    def warn(self, cause: str, line: int | None = None) -> None:
        errors.warn(self._message(cause, line))

    def check_filler(self, size: int, words: int) -> None:
        """Refuse a decompression bomb: `size` bytes that hold only this many words of data."""
        if size > MAX_FILLER + 256 * words:
            raise self.error(f"more than the limit of {MAX_FILLER >> 20} MiB is blank lines, spaces or comments")

    def _message(self, cause: str, line: int | None) -> str:
        return f"{self.name}{f', line {line}' if line else ''}: {errors.printable(cause)}"
