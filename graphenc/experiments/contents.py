"""Hashes of what a run depends on beside its options: its files, and an outside solver's program."""

import contextlib
import functools
import hashlib
import os
import shutil

from graphenc.backends.outside.solving import words
from graphenc.errors import InputError, UsageError
from graphenc.files.opening import open_binary

_DIGITS = 24
_SCRIPTS = (".py", ".sh", ".jar")


def short_hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:_DIGITS]


def file_digest(path: str) -> str:
    try:
        if not os.path.isfile(path):
            raise UsageError(f"{path}: there is no such file")
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:_DIGITS]
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from None


@functools.cache
def unpacked_digest(path: str, packed_digest: str) -> str:
    """The same for every compressed copy of a file. `packed_digest` keeps the cache true to the content."""
    with contextlib.suppress(InputError), open_binary(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:_DIGITS]
    return packed_digest


def command_digest(command: str) -> str:
    """Of each program and script that the command names, since the first word may be a wrapper such as `timeout`."""
    paths = [
        word if word.endswith(_SCRIPTS) and os.path.isfile(word) else shutil.which(word) for word in words(command)
    ]
    return short_hash(" ".join(_program_digest(path, os.stat(path).st_ctime_ns) for path in paths if path))


@functools.cache
def _program_digest(path: str, changed: int) -> str:
    return file_digest(path) if os.access(path, os.R_OK) else str(changed)
