"""An open graph file, with the options that say how to read it."""

import itertools
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from graphenc import errors
from graphenc.files.opening import join
from graphenc.options import flag

MAX_FILLER = 64 << 20
"""The bytes of comments and blanks that a file may hold out of proportion to its data."""
MAX_DOCUMENT = 256 << 20
"""The largest file that is handed to NetworkX, which needs many times its size."""


@dataclass
class Source:
    name: str
    blocks: Iterator[bytes] = field(default_factory=lambda: iter(()))
    """Whole lines of UTF-8; for a binary format, the bytes as they are."""
    pick: str | int | None = None
    header: bool | None = None
    columns: tuple[str | int, str | int] | None = None
    labels: str | None = None
    loops: str | None = None
    group_by: str | int | None = None
    threshold: Any = None
    absolute: bool = False
    below: bool = False
    start: bytes = b""
    """The first block of text."""
    format: str | None = None
    """The format that the user named, if any."""
    value_column: str | int | None = None
    """A third name in `--columns`: what `--threshold` compares."""
    has_node_table: bool = False
    is_file: bool = False
    unit: str = "line"
    """What the numbers in messages count."""
    facts: dict[str, Any] = field(default_factory=dict)
    """What the reader made of the input, for `Graph.reading`."""

    @property
    def suffix(self) -> str:
        return "." + re.sub(r"\.(gz|bz2|xz|zip)$", "", self.name.lower()).rpartition(".")[2]

    def ahead(self) -> Iterator[bytes]:
        """The blocks, left in place for the next reader."""
        taken: list[bytes] = []
        rest, self.blocks = self.blocks, itertools.chain(_drained(taken), self.blocks)
        for block in rest:
            taken.append(block)
            yield block

    def peek(self, size: int) -> tuple[bytes, bool]:
        """More than `size` bytes from the start, if there are that many, and whether they are the whole file."""
        taken = bytearray()
        for block in self.ahead():
            taken += block
            if len(taken) > size:
                return bytes(taken), False
        return bytes(taken), True

    def text(self, limit: int = MAX_DOCUMENT) -> str:
        return join(self.blocks, self.name, limit).decode()

    def picked(self, count: int) -> int:
        """Which of the file's `count` graphs to read, from 0."""
        if count == 0:
            raise self.error("the file holds no graph")
        if self.pick is None and count == 1:
            return 0
        if not re.fullmatch("[1-9][0-9]{0,17}", str(self.pick)) or int(str(self.pick)) > count:
            held = f"{count} graphs: choose one with --pick 1 to {count}" if count > 1 else "1 graph: leave out --pick"
            raise self.error(f"the file holds {held}")
        return int(str(self.pick)) - 1

    @contextmanager
    def parsing(self, kind: str, line: int | None = None) -> Iterator[None]:
        """Around another library's parser, which may raise anything on bad input."""
        try:
            yield
        except (errors.Error, errors.InputWarning, MemoryError):
            raise
        except Exception as error:
            if place := re.search(r" at \((\d+), \d+\)$", str(error)):
                line = int(place[1])
            raise self.error(
                f"not valid {kind}: {str(error).removesuffix(place[0] if place else '')[:100]}", line
            ) from None

    def call(self, name: str) -> None:
        """Name a Python object for messages. One that came out of a file keeps the file's name."""
        if not self.is_file:
            self.name = name

    def skip(self, text: str, why: str, line: int) -> None:
        self.facts.setdefault("skipped", []).append({"line": line, "text": text.strip()[:80], "why": why})

    def error(self, cause: str, line: int | None = None) -> errors.InputError:
        return errors.InputError(self._message(cause, line))

    def warn(self, cause: str, line: int | None = None) -> None:
        errors.warn(self._message(cause, line))

    def warn_unread(self, names: Iterable[str], kind: str) -> None:
        """Name each of these options that is set, since it means nothing to this `kind` of input."""
        for name in names:
            if getattr(self, name) is not None:
                self.warn(f"{flag(name)} has no effect on {kind}")

    def check_filler(self, size: int, words: int) -> None:
        """Refuse a decompression bomb: `size` bytes that hold only this many words of data."""
        if size > MAX_FILLER + 256 * words:
            raise self.error(f"more than the limit of {MAX_FILLER >> 20} MiB is blank lines, spaces or comments")

    def _message(self, cause: str, line: int | None) -> str:
        return f"{self.name}{f', {self.unit} {line}' if line else ''}: {errors.printable(cause)}"


def _drained(blocks: list[bytes]) -> Iterator[bytes]:
    while blocks:
        yield blocks.pop(0)
