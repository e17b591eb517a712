"""Writing files that appear whole or not at all, and JSON whose numbers are exact."""

import bz2
import contextlib
import csv
import gzip
import io
import json
import lzma
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import IO, Any

from graphenc.errors import OutputError
from graphenc.files.drafts import draft_for, rename
from graphenc.files.formula_guard import guard
from graphenc.files.paths import FilePath
from graphenc.system.streams import is_device

# No name or time goes into the gzip header: the same formula gives the same bytes.
_COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 4, file, mtime=0),
    ".xz": lambda file: lzma.LZMAFile(file, "wb", preset=1),  # noqa: SIM115
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
}


def compressed(path: FilePath) -> bool:
    return Path(path).suffix.lower() in _COMPRESSORS


def extension(path: FilePath) -> str:
    """The extension that names the format: `cnf` for a.cnf.gz."""
    return Path(Path(path).stem if compressed(path) else path).suffix.lower().lstrip(".")


def check_writable(path: FilePath, *inputs: object) -> None:
    """Fail before the work, rather than after it."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise OutputError(f"{path}: is a folder")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    if not os.path.isdir(folder):
        raise OutputError(f"{path}: its folder does not exist")
    if not os.access(folder, os.W_OK):
        raise OutputError(f"{path}: its folder is not writable")
    for source in inputs:
        with contextlib.suppress(OSError):
            if isinstance(source, str | os.PathLike) and os.path.samefile(source, path):
                raise OutputError(f"{path}: is an input of this command; choose another name")


@contextlib.contextmanager
def writing(path: FilePath) -> Iterator[IO[bytes]]:
    """Open for writing, compressed as the extension says. The file is replaced only when all is written."""
    compress = _COMPRESSORS.get(Path(path).suffix.lower(), contextlib.nullcontext)
    try:
        with _replacing(path) as file, compress(file) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: {error.strerror or error}") from None


@contextlib.contextmanager
def _replacing(path: FilePath) -> Iterator[IO[bytes]]:
    if is_device(path):
        with open(path, "ab") as device:
            yield device
        return
    target = Path(os.path.realpath(path))
    draft = draft_for(target)
    try:
        with open(draft, "xb") as file:
            yield file
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        rename(draft, target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def make_folder(path: FilePath) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise OutputError(f"{path}: {error.strerror}") from None


def write_text(path: FilePath, text: str) -> None:
    with writing(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(guard, row) for row in rows)
    return out.getvalue()


def to_json(data: Any) -> str:
    """One line of JSON, in which a Decimal keeps every digit and any other unknown object is its text."""
    if isinstance(data, Decimal):
        return format(data, "f")
    with contextlib.suppress(TypeError):
        return json.dumps(data)
    if isinstance(data, dict):
        return "{" + ", ".join(f"{json.dumps(str(key))}: {to_json(value)}" for key, value in data.items()) + "}"
    if isinstance(data, list | tuple):
        return "[" + ", ".join(map(to_json, data)) + "]"
    return to_json(data.item() if hasattr(data, "item") else str(data))
