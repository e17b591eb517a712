"""Opening files, pipes and standard input, and unpacking them."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from graphenc.errors import Error, InputError, printable
from graphenc.files.paths import FilePath, display_name

BLOCK = 1 << 18
"""Small enough that the arrays made from one block stay in the processor's cache."""
MAX_WHOLE = 1 << 30
"""The most that is held in memory as one piece."""
OLE = b"\xd0\xcf\x11\xe0"
"""The start of xls, of other old Office files, and of encrypted new ones."""
NUMPY = re.compile(rb"\x93NUMPY|PK\x03\x04.{26}\w+\.npy", re.S)

_MAX_LAYERS = 4
_FREELY_UNPACKED = 64 << 20
_MAX_RATIO = 250  # past `_FREELY_UNPACKED`. Edge lists and formulas pack less than 100 to 1
_OFFICE = "a spreadsheet or Office document: save it as CSV"
_FOREIGN = {
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive: unpack it first",
    rb"7z\xbc\xaf\x27\x1c": "a 7-Zip archive: unpack it first",
    rb"Rar!\x1a": "a RAR archive: unpack it first",
    rb"%PDF-": "a PDF document",
    rb"(?s)MATLAB \d\.\d MAT-file.{107}(IM|MI)": "a MATLAB .mat file: save the matrix as CSV, with writematrix",
    rb"\x89HDF\r\n": "an HDF5 file: save the matrix as CSV or .npy",
    rb"\x80[\x02-\x05]": "a Python pickle, whose loading could run code: save the graph as GraphML, CSV or .npy",
    rb"PAR1\x15": "a Parquet file: save the table as CSV, or pass the data frame to read_graph",
    rb"ARROW1\0\0": "a Feather or Arrow file: save the table as CSV, or pass the data frame to read_graph",
    rb"RD[ABX][23]\n[ABX]\n|X\n\0\0\0[\x02\x03]": "R's rds or RData: save it with write.csv, or igraph's write_graph",
}
_WHOLE_ARCHIVES = [
    {"[Content_Types].xml", "xl/workbook.xml"},
    {"META-INF/manifest.xml", "content.xml", "mimetype"},
    {"format.npy", "shape.npy", "data.npy"},
]
"""The members that tell xlsx, OpenDocument and SciPy's sparse matrices."""
_PAPERWORK = re.compile(r"(^|/)(\.|__macosx/|(read_?me|licen[cs]e|copying|citation)[^/]*$)|\.(html?|md|pdf)$", re.I)


@contextmanager
def open_binary(
    path: FilePath, pick: str | int | None = None, *, workbooks: bool = False
) -> Iterator[io.BufferedReader]:
    """The decompressed bytes. `pick` is the name or number of a zip archive's member.

    With `workbooks`, a workbook or a sparse matrix's .npz is left as the archive that it is.
    """
    name = display_name(path)
    if os.fspath(path) != "-" and os.path.isdir(path):  # Windows would say that permission is denied
        raise InputError(f"{name}: is a directory")
    with ExitStack() as stack:
        with _failures(name):
            raw: Any = sys.stdin.buffer if os.fspath(path) == "-" else stack.enter_context(open(path, "rb"))
            stream = _unpack(raw, name, pick, stack, workbooks)
        try:
            yield stream
        except MemoryError:
            raise InputError(f"{name}: too large for the memory available") from None


def in_archive(stream: io.BufferedReader) -> bool:
    """Whether `open_binary` took the stream from a zip archive, and so has used up `pick`."""
    return isinstance(stream.raw, _Guarded) and stream.raw.member


def chunks(stream: io.BufferedReader) -> Iterator[bytes]:
    return iter(lambda: stream.read(BLOCK), b"")


def join(pieces: Iterable[bytes], name: str, limit: int = MAX_WHOLE) -> bytearray:
    whole = bytearray()
    for piece in pieces:
        whole += piece
        if len(whole) > limit:
            raise InputError(f"{name}: larger than the limit of {limit >> 20} MiB for this kind of file")
    return whole


@contextmanager
def _failures(name: str) -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except EOFError:
        raise InputError(f"{name}: the compressed data is cut short: download or copy it again") from None
    except MemoryError:
        raise InputError(f"{name}: too large for the memory available") from None
    except Exception as error:  # each decompressor has exceptions of its own
        cause = getattr(error, "strerror", None) or f"can't be read or unpacked ({error})"
        raise InputError(f"{name}: {printable(cause[0].lower() + cause[1:])}") from None


class _Guarded(io.RawIOBase):
    """Gives back the bytes that were read to identify a stream, then the rest, and fails only with InputError."""

    def __init__(self, head: bytes, rest: Any, name: str, member: bool, file: "_Guarded | None") -> None:
        self.head, self.rest, self.name, self.member = head, rest, name, member
        self.file, self.count = file, 0  # the outermost stream, if this one is unpacked from it; the bytes given

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with _failures(self.name):
            data = self.head[: len(buffer)] or self.rest.read(len(buffer))
        self.head = self.head[len(data) :]
        buffer[: len(data)] = data
        self.count += len(data)
        if self.file is not None and self.count > _FREELY_UNPACKED + _MAX_RATIO * self.file.count:
            cause = f"unpacks to more than the limit of {_MAX_RATIO} times its size"
            raise InputError(f"{self.name}: {cause}: if that is right, unpack it first")
        return len(data)


def _unpack(raw: Any, name: str, pick: str | int | None, stack: ExitStack, workbooks: bool) -> io.BufferedReader:
    openers: dict[bytes, Callable[[Any], Any]] = {
        rb"\x1f\x8b": gzip.open,
        rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
        rb"\xfd7zXZ\0": lzma.open,
    }
    member, file = False, None
    for layer in range(_MAX_LAYERS):
        head = raw.read(512)
        guarded = _Guarded(head, raw, name, member, file)
        file = file or guarded
        stream: io.BufferedReader = io.BufferedReader(guarded)
        if opener := next((opener for magic, opener in openers.items() if re.match(magic, head)), None):
            raw = stack.enter_context(opener(stream))
        elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            # A zip's table of contents is at its end, so a pipe has to be held in memory.
            seekable = raw if layer == 0 and raw.seekable() else io.BytesIO(join(chunks(stream), name))
            guarded.count = seekable.seek(0, os.SEEK_END)
            if workbooks and _is_read_whole(seekable, name, file.count):
                seekable.seek(0)
                return io.BufferedReader(_Guarded(b"", seekable, name, member, None))
            raw, member = stack.enter_context(_zip_member(seekable, name, pick)), True
        elif head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head:
            raise InputError(f"{name}: this is a tar archive: unpack it first")
        elif head.startswith(OLE) and not workbooks:
            raise InputError(f"{name}: this is {_OFFICE}")
        elif kind := next((kind for magic, kind in _FOREIGN.items() if re.match(magic, head)), None):
            raise InputError(f"{name}: this is {kind}")
        else:
            return stream
    raise InputError(f"{name}: compressed too many times over: unpack it first")


def _is_read_whole(file: Any, name: str, size: int) -> bool:
    """Whether a zip archive is one document, within the limits. No member unpacks to more than it declares."""
    import zipfile

    archive = zipfile.ZipFile(file)
    members, names = archive.infolist(), set(archive.namelist())
    if not any(telling <= names for telling in _WHOLE_ARCHIVES):
        return False
    if "mimetype" in names and b"spreadsheet" not in archive.open("mimetype").read(100):
        return False
    limit = min(_FREELY_UNPACKED + _MAX_RATIO * size, MAX_WHOLE)
    if sum(member.file_size for member in members) > limit:
        raise InputError(f"{name}: unpacks to more than the limit of {limit >> 20} MiB: save it as CSV")
    return True


def _zip_member(file: Any, name: str, pick: str | int | None) -> Any:
    import zipfile

    archive = zipfile.ZipFile(file)
    files = [member.filename for member in archive.infolist() if not member.is_dir()]
    if "[Content_Types].xml" in files or "META-INF/manifest.xml" in files:
        raise InputError(f"{name}: this is {_OFFICE}")
    members = chosen = [member for member in files if not _PAPERWORK.search(member)] or files
    if not members:
        raise InputError(f"{name}: the archive is empty")
    if pick is not None:
        chosen = [member for member in files if str(pick) in (member, member.rpartition("/")[2])]
        chosen = chosen or [member for member in files if member == f"{pick}.npy"]
        chosen = chosen or [member for i, member in enumerate(members, 1) if str(i) == str(pick)]
    if len(chosen) != 1:
        listed = printable(", ".join(members[:8])) + ", ..." * (len(members) > 8)
        raise InputError(f"{name}: the archive holds {len(members)} files ({listed}): name one of them with --pick")
    return archive.open(chosen[0])
