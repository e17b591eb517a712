"""Feeding a formula and its proof to the rules, a block of lines at a time."""

import contextlib
import io
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np

from graphenc.errors import InvalidCertificate
from graphenc.kernels.compiling import interpreted
from graphenc.kernels.interpreting import viewed
from graphenc.proofs.checker import database, parsing, rules
from graphenc.proofs.checker.propagation import compact
from graphenc.proofs.checker.tokens import END, LITERAL, NUMBER, WORD, Tokens, tokens_of

_BLOCK = 2**19
_LEAST_TERMS = 2**14
_FAULTS = {
    database.OVERFLOW: "its numbers have too many digits",
    database.MALFORMED: "is malformed",
    database.UNKNOWN_ROW: "names a row that was deleted, or never derived",
    database.NOT_IMPLIED: "does not follow from the steps before it, by unit propagation",
    database.NOT_REDUNDANT: "its witness does not keep every row true",
    database.MOVES_THE_SET: "its witness changes a vertex's variable",
}


class Lines:
    """A file that is read in whole lines, and knows the number of the next. Windows' line ends count as plain ones."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self.path, self.file, self.number = path, file, 1
        self.unread = b""  # lines that were given back

    def fault(self, cause: str, lines_on: int = 0) -> InvalidCertificate:
        return InvalidCertificate(f"{self.path}, line {self.number + lines_on}: {cause}")

    def read(self, size: int = 0) -> bytes:
        text, self.unread = self.unread or self.file.read(size) + self.file.readline(), b""
        return text.replace(b"\r\n", b"\n") + b"\n" * (not text.endswith(b"\n")) if text else b""

    def expect(self, chunks: Iterable[bytes], cause: str) -> None:
        """All that is left must be these lines, but for blank ones at the end."""
        text, at = b"", 0
        for chunk in chunks:
            while len(text) - at < len(chunk) and (more := self.read(max(_BLOCK, len(chunk)))):
                text, at = text[at:] + more, 0
            if not text.startswith(chunk, at):
                found = io.BytesIO(text[at:])
                same = next(i for i, line in enumerate(io.BytesIO(chunk)) if line != found.readline())
                raise self.fault(cause, same)
            self.number, at = self.number + chunk.count(b"\n"), at + len(chunk)
        if text[at:].strip() or any(more.strip() for more in iter(lambda: self.read(_BLOCK), b"")):
            raise self.fault(cause)


@contextlib.contextmanager
def lines_of(path: Path) -> Iterator[Lines]:
    try:
        with open(path, "rb") as file:
            yield Lines(path, file)
    except OSError as error:
        raise InvalidCertificate(f"{path}: {error.strerror}") from None


class Checker:
    def __init__(self, variables: int, frozen: int) -> None:
        self.db = database.grown(database.empty_database(), variables=variables, terms=_LEAST_TERMS)
        self.db.counts.frozen = frozen
        self.most_variables = variables  # a line can bring in one more, so memory grows only with the proof

    def assume(self, chunks: Iterable[bytes], dialect: int) -> None:
        """The formula's rows."""
        block = bytearray()
        for chunk in chunks:
            block += chunk
            if len(block) >= _BLOCK:
                self._must_apply(bytes(block), dialect)
                block.clear()
        self._must_apply(bytes(block), dialect)

    def _must_apply(self, text: bytes, dialect: int) -> None:
        if (status := self._apply(tokens_of(text), dialect)) != database.OK:
            raise InvalidCertificate(f"the formula {_FAULTS[status]}")

    def derive(self, lines: Lines, dialect: int) -> None:
        """Apply the rules, up to the first line that is none. `lines` then goes on from that."""
        while text := lines.read(_BLOCK):
            tokens = tokens_of(text)
            self.most_variables += text.count(b"\n")
            status = self._apply(tokens, dialect)
            done = int(np.count_nonzero(tokens.kinds[: self.db.counts.token] == END))
            if status not in (database.OK, database.NO_RULE):
                raise lines.fault(_FAULTS[status], done)
            lines.number += done
            if status == database.NO_RULE:
                lines.unread = text.split(b"\n", done)[-1]
                return

    def _apply(self, tokens: Tokens, dialect: int) -> int:
        clausal = dialect in (parsing.CNF, parsing.DRAT)
        named = np.flatnonzero(tokens.kinds == (NUMBER if clausal else LITERAL))
        variables = abs(tokens.values[named]) if clausal else tokens.values[named] >> 1
        beyond = named[variables > self.most_variables]
        tokens.kinds[beyond], tokens.values[beyond] = WORD, 0
        rows = int(self.db.counts.rows) + len(tokens.kinds) + 8
        self.db = database.grown(self.db, rows, min(int(variables.max(initial=0)), self.most_variables))
        self.db.counts.token, status = 0, database.OVERFLOW
        if object not in (tokens.values.dtype, self.db.degrees.dtype):
            while (status := parsing.apply_lines(self.db, tokens, dialect)) == database.FULL:
                self._make_room()
        if status == database.OVERFLOW:  # the same code goes on uncompiled, on Python's integers
            self.db, apply = database.with_any_integers(self.db), interpreted(parsing.apply_lines)
            while (status := apply(viewed(self.db), viewed(tokens), dialect)) == database.FULL:
                self._make_room()
        return status

    def _make_room(self) -> None:
        """Free the deleted rows' terms, and double the room if that would not free most of it."""
        db, rows = self.db, int(self.db.counts.rows)
        if 3 * (int(db.sizes[: rows + 1].clip(0).sum()) + rows) >= db.counts.terms:
            self.db = db = database.grown(db, terms=2 * len(db.literals))
        if db.degrees.dtype == object:
            interpreted(compact)(viewed(db))
        else:
            compact(db)

    def ends_in_contradiction(self) -> bool:
        return rules.is_contradiction(self.db, int(self.db.counts.rows))
