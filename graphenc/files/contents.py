"""Hashes of texts and files, by which a stored run knows what it read."""

import contextlib
import functools
import hashlib
import os

from graphenc.errors import InputError, UsageError
from graphenc.files.opening import open_binary

_DIGITS = 24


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


def digest_if_there(path: str) -> str:
    return file_digest(path) if os.path.isfile(path) and os.access(path, os.R_OK) else ""


@functools.cache
def unpacked_digest(path: str, packed_digest: str) -> str:
    """The same for every compressed copy of a file. `packed_digest` keeps the cache true to the content."""
    with contextlib.suppress(InputError), open_binary(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:_DIGITS]
    return packed_digest
