import bz2
import gzip
import io
import lzma
import os
import sys
import zipfile

import pytest

from graphenc.errors import InputError, InputWarning, UsageError
from graphenc.files import inputs
from graphenc.files.opening import open_binary
from graphenc.files.text import text_blocks

TEXT = "c café\nv 1 2\n"


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped({"README.txt": "hello", "a": data})]


@pytest.mark.parametrize("charset", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(save, charset, end):
    assert inputs.read_text(save(TEXT.replace("\n", end).encode(charset))) == TEXT


def test_a_line_end_may_straddle_blocks():
    assert b"".join(text_blocks(iter([b"a\r", b"\nb\r", b"\n"]), "file")) == b"a\nb\n"


def test_named_charset(save):
    assert inputs.read_text(save("граф\n".encode("cp1251")), "cp1251") == "граф\n"
    with pytest.raises(UsageError, match="--charset"):
        inputs.read_text(save(b"a"), "zlib")


@pytest.mark.parametrize("pack", PACKERS)
def test_compression_from_a_file_and_stdin(save, pack, monkeypatch):
    packed = pack(TEXT.encode())
    assert inputs.read_bytes(save(packed)) == TEXT.encode()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert inputs.read_text("-") == TEXT
    with pytest.raises(InputError, match="file: "):
        inputs.read_text(save(packed[:-9]))


def test_picking_a_member(save):
    path = save(zipped({"data/a.col": "A", "data/b.col": "B"}))
    for pick in ("b.col", 2):
        with open_binary(path, pick) as stream:
            assert stream.read() == b"B"
    with pytest.raises(InputError, match="--pick"):
        inputs.read_bytes(path)


def test_what_is_not_text(save, tmp_path, monkeypatch):
    monkeypatch.setattr("graphenc.files.text.MAX_LINE", 1 << 20)
    long = save(gzip.compress(b" " * (2 << 20)))
    endless = [("/dev/zero", "NUL")] if os.name == "posix" else []
    for path, cause in [(tmp_path, "directory"), (tmp_path / "no", "no such"), (long, "longer"), *endless]:
        with pytest.raises(InputError, match=cause):
            inputs.read_text(path)


@pytest.mark.parametrize("pack", [*PACKERS, lambda data: gzip.compress(PACKERS[3](data))])
def test_a_bomb_of_valid_lines_is_refused(save, pack, monkeypatch):
    monkeypatch.setattr("graphenc.files.opening._FREELY_UNPACKED", 1 << 16)
    with pytest.raises(InputError, match="unpack it first"):
        inputs.read_text(save(pack(b"1 2\n" * 500_000)))
    ordinary = b"".join(b"%d %d\n" % (u, v) for u in range(300) for v in range(u))
    assert inputs.read_bytes(save(pack(ordinary))) == ordinary


@pytest.mark.parametrize(("word", "charset"), [("граф", "cp1251"), ("グラフ", "shift_jis"), ("图论", "gbk")])
def test_another_script_in_a_code_page_is_a_guess(save, word, charset):
    with pytest.warns(InputWarning, match="--charset"):
        inputs.read_text(save(f"{word},b\n".encode(charset)))
