"""The one place that opens input: files, pipes and stdin, compressed or not, in any common text encoding."""

import bz2
import codecs
import gzip
import io
import itertools
import lzma
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from graphenc.errors import Error, InputError, UsageError, printable

PathLike = str | os.PathLike[str]

BLOCK = 1 << 18
"""Small enough that the arrays made from one block stay in the processor's cache."""
MAX_LINE = 128 << 20
MAX_WHOLE = 1 << 30
"""The most that is held in memory as one piece."""

_MAX_LAYERS = 4
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16's, which it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_FOREIGN = {
    b"\x28\xb5\x2f\xfd": "a Zstandard archive: unpack it first",
    b"7z\xbc\xaf\x27\x1c": "a 7-Zip archive: unpack it first",
    b"Rar!\x1a": "a RAR archive: unpack it first",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or Office document: save it as CSV",
    b"%PDF-": "a PDF document",
}
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_PAPERWORK = re.compile(r"(^|/)(\.|__macosx/|(read_?me|licen[cs]e|copying|citation)[^/]*$)|\.(html?|md|pdf)$", re.I)


def display_name(path: PathLike) -> str:
    name = os.fsdecode(path)
    return "<stdin>" if name == "-" else printable(name)


def read_bytes(path: PathLike) -> bytes:
    with open_binary(path) as stream:
        return bytes(join(chunks(stream), display_name(path)))


def read_text(path: PathLike, charset: str | None = None) -> str:
    """The decoded text, in which every line ends with "\\n"."""
    with open_binary(path) as stream:
        name = display_name(path)
        return join(text_blocks(chunks(stream), name, charset), name).decode()


@contextmanager
def open_binary(path: PathLike, pick: str | int | None = None) -> Iterator[io.BufferedReader]:
    """The decompressed bytes. `pick` is the name or number of a zip archive's member."""
    name = display_name(path)
    with ExitStack() as stack:
        with _failures(name):
            raw: Any = sys.stdin.buffer if os.fspath(path) == "-" else stack.enter_context(open(path, "rb"))
            stream = _unpack(raw, name, pick, stack)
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


def text_blocks(pieces: Iterator[bytes], name: str, charset: str | None = None) -> Iterator[bytes]:
    """The text as UTF-8, in blocks of whole lines that end with "\\n"."""
    head = next(pieces, b"")
    pieces = itertools.chain([head], pieces)
    charset = next((c for bom, c in _BOMS.items() if head.startswith(bom)), None) or charset or _wide_charset(head)
    if charset:
        pieces = _transcoded(pieces, name, charset)
    pending: list[bytes] = []
    length, line_feeds = 0, False
    for piece in pieces:
        if b"\0" in piece:
            raise InputError(f"{name}: holds NUL bytes, so it is damaged or not text (if it is text, give --charset)")
        line_feeds = line_feeds or b"\n" in piece
        # Without an LF, cut at a CR that is surely not the start of a CRLF.
        cut = piece.rfind(b"\n") + 1 or piece.rstrip(b"\r").rfind(b"\r") + 1
        if cut:
            yield _clean(b"".join([*pending, piece[:cut]]), line_feeds)
            pending, length = [], 0
        pending.append(piece[cut:])
        length += len(piece) - cut
        if length > MAX_LINE:
            raise InputError(f"{name}: a line is longer than the limit of {MAX_LINE >> 20} MiB")
    if last := b"".join(pending).rstrip(b"\x1a"):  # DOS ends a file with Ctrl-Z
        last = _clean(last, line_feeds)
        yield last if last.endswith(b"\n") else last + b"\n"


def _clean(block: bytes, line_feeds: bool) -> bytes:
    if b"\r" in block:
        block = block.replace(b"\r\n", b"\n")
    if b"\r" in block:
        if line_feeds:  # CRLF converted twice, and the stray CR that some DIMACS files have between two words
            block = block.replace(b"\r\n", b"\n").replace(b"\r ", b" ").replace(b"\r\t", b"\t")
        block = block.replace(b"\r", b"\n")
    if block.isascii():
        return block
    block = block.replace(codecs.BOM_UTF8, b"")  # also where files were concatenated
    try:
        block.decode()
    except UnicodeError:
        text = block.decode(errors="surrogateescape")
        stray = len(block) - len(text.encode(errors="ignore"))
        if 2 * stray > len(block) - len(block.decode("ascii", "ignore")):  # a code page, not UTF-8 with a few slips
            text = block.decode("ascii", "surrogateescape")
        return text.translate(_WINDOWS_1252).encode()
    return block


def _wide_charset(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a byte-order mark, told by where mostly ASCII text has its zero bytes."""
    head = head[:4096]
    zeros = tuple(2 * head[i::4].count(0) > len(head[i::4]) for i in range(4))
    patterns: dict[tuple[int, ...], str] = {
        (0, 1, 0, 1): "utf-16-le",
        (1, 0, 1, 0): "utf-16-be",
        (0, 1, 1, 1): "utf-32-le",
        (1, 1, 1, 0): "utf-32-be",
    }
    return patterns.get(zeros)


def _transcoded(pieces: Iterator[bytes], name: str, charset: str) -> Iterator[bytes]:
    try:
        "a".encode(charset)  # refuses codecs, such as zlib, that are not text encodings
        decoder = codecs.getincrementaldecoder(charset)()
    except (LookupError, ValueError):
        raise UsageError(f"unknown --charset {charset!r}: try utf-8, utf-16, cp1252 or shift_jis") from None
    try:
        for piece in pieces:
            yield decoder.decode(piece).encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError:
        raise InputError(f"{name}: not valid {charset} text: name its encoding with --charset") from None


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

    def __init__(self, head: bytes, rest: Any, name: str, member: bool) -> None:
        self.head, self.rest, self.name, self.member = head, rest, name, member

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with _failures(self.name):
            data = self.head[: len(buffer)] or self.rest.read(len(buffer))
        self.head = self.head[len(data) :]
        buffer[: len(data)] = data
        return len(data)


def _unpack(raw: Any, name: str, pick: str | int | None, stack: ExitStack) -> io.BufferedReader:
    openers: dict[bytes, Callable[[Any], Any]] = {
        rb"\x1f\x8b": gzip.open,
        rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
        rb"\xfd7zXZ\0": lzma.open,
    }
    member = False
    for layer in range(_MAX_LAYERS):
        head = raw.read(512)
        stream: io.BufferedReader = io.BufferedReader(_Guarded(head, raw, name, member))
        if opener := next((opener for magic, opener in openers.items() if re.match(magic, head)), None):
            raw = stack.enter_context(opener(stream))
        elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            # A zip's table of contents is at its end, so a pipe has to be held in memory.
            seekable = raw if layer == 0 and raw.seekable() else io.BytesIO(join(chunks(stream), name))
            raw, member = stack.enter_context(_zip_member(seekable, name, pick)), True
        elif head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head:
            raise InputError(f"{name}: this is a tar archive: unpack it first")
        elif kind := next((kind for magic, kind in _FOREIGN.items() if head.startswith(magic)), None):
            raise InputError(f"{name}: this is {kind}")
        else:
            return stream
    raise InputError(f"{name}: compressed too many times over: unpack it first")


def _zip_member(file: Any, name: str, pick: str | int | None) -> Any:
    import zipfile

    archive = zipfile.ZipFile(file)
    files = [member.filename for member in archive.infolist() if not member.is_dir()]
    if "[Content_Types].xml" in files or "META-INF/manifest.xml" in files:
        raise InputError(f"{name}: this is a spreadsheet or Office document: save it as CSV")
    members = chosen = [member for member in files if not _PAPERWORK.search(member)] or files
    if not members:
        raise InputError(f"{name}: the archive is empty")
    if pick is not None:
        chosen = [member for member in files if str(pick) in (member, member.rpartition("/")[2])]
        chosen = chosen or [member for i, member in enumerate(members, 1) if str(i) == str(pick)]
    if len(chosen) != 1:
        listed = printable(", ".join(members[:8])) + ", ..." * (len(members) > 8)
        raise InputError(f"{name}: the archive holds {len(members)} files ({listed}): name one of them with --pick")
    return archive.open(chosen[0])
