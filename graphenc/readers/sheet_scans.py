"""What calamine does not tell of a sheet, from the file's own bytes.

It gives an error such as #N/A, and a formula that was never computed, as an empty cell. It rounds long whole numbers,
and knows no merged cells in ods. And it allocates the whole rectangle that a sheet spans, so that is measured first.
"""

import functools
import io
import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from graphenc.files.opening import OLE
from graphenc.readers.markup import NO_ENTITIES
from graphenc.readers.source import Source

MAX_ROWS = 1 << 20
"""As in Excel."""
MAX_CELLS = 50_000_000

_ENCRYPTED = "the workbook is encrypted: open it in a spreadsheet, and save it without a password"
_XLSX_FILLED = re.compile(rb"""r=["']([A-Z]{1,9})(\d+)["'][^<>]*(?<!/)>""")
_XLSX_FAR_ROW = re.compile(rb"""row r=["'](\d{7,})""")
_XLSX_LOSSY = re.compile(rb"""[<:]f[ >/]|t=["']e["']|v>-?\d{16,}<""")
# Records of [MS-XLS]: BOF then FilePass, a worksheet's BOF, Dimensions, and an error in BoolErr or in Formula.
_XLS_PASSWORD = re.compile(rb"\x09\x08\x10\0\0\x06\x05\0.{12}(\x86\0\0\0)?\x2f\0", re.S)
_XLS_SHEET = re.compile(rb"\x09\x08[\x08\x10]\0\0[\x05\x06]\x10\0")
_XLS_SIZE = re.compile(rb"\0\x02\x0e\0.{4}(.{4})..(..)\0\0", re.S)
_XLS_ERROR = re.compile(rb"\x05\x02\x08\0(...\0)..(.)\x01|\x06\0..(...\0)..\x02\0(.)...\xff\xff", re.S)
_XLS_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

Place = tuple[int, int]
"""A row and a column, from 0."""


@dataclass
class Scan:
    lost: dict[Place, str] = field(default_factory=dict)
    """The text of errors and of long numbers."""
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    uncomputed: list[tuple[int, str]] = field(default_factory=list)
    """The line and the name of each cell whose formula has no stored result."""


def scanner(source: Source, content: bytes) -> Callable[[int, str], Scan]:
    """Refuse a file that calamine must not open. The function takes a worksheet's number from 0, and its title."""
    if content.startswith(OLE):
        scans = _xls(source, content)
        return lambda number, _: scans[number] if number < len(scans) else Scan()
    archive = zipfile.ZipFile(io.BytesIO(content))
    if any(b"<!ENTITY" in archive.read(member).replace(b"\0", b"") for member in archive.infolist()):
        raise source.error(NO_ENTITIES)
    if "xl/workbook.xml" in archive.namelist():
        return lambda _, title: _xlsx(source, archive.read(_xlsx_part(archive, title)))
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise source.error(_ENCRYPTED)
    titled = dict(_ods(source, archive.read("content.xml")))
    return lambda _, title: titled[title]


def _check_span(source: Source, height: int, width: int, filled: int, earlier: int = 0) -> None:
    """All sheets of xls and ods are loaded at once, so the cells that the `earlier` ones span count too."""
    if height > MAX_ROWS:
        raise source.error(f"the sheet has more than the limit of {MAX_ROWS} rows")
    limit = min(MAX_CELLS, 10_000_000 + 100 * filled)
    if earlier + height * width > limit:
        cause = f"a sheet spans {height} rows and {width} columns, which passes the limit of {limit} cells"
        raise source.error(f"{cause}: delete any cells far from the table, or save it as CSV")


def _elements(xml: bytes, *tags: str) -> Iterator[tuple[ElementTree.Element, dict[str, str]]]:
    """Each of these elements once it is complete, with its attributes. Strict Open XML has other namespaces."""
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        element.tag = _local(element.tag)
        if element.tag in tags:
            yield element, _attributes(element)
            element.clear()


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _error(text: str) -> str:
    """Tables know the seven classic errors. Another, such as #SPILL! or Err:502, must not pass for a name."""
    return text if text in _XLS_CODES.values() else "#VALUE!"


def _xlsx_part(archive: zipfile.ZipFile, title: str) -> str:
    ids = {sheet["name"]: sheet["id"] for _, sheet in _elements(archive.read("xl/workbook.xml"), "sheet")}
    links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    targets = {link["Id"]: link["Target"] for _, link in links}
    path = "xl/" + targets[ids[title]].removeprefix("/").removeprefix("xl/")
    return next((name for name in archive.namelist() if name.lower() == path.lower()), path)


def _xlsx(source: Source, xml: bytes) -> Scan:
    height = width = filled = 0
    for filled, cell in enumerate(_XLSX_FILLED.finditer(xml), 1):  # noqa: B007
        height = max(height, int(cell[2]))
        width = max(width, _column_number(cell[1]))
    _check_span(source, max(map(int, _XLSX_FAR_ROW.findall(xml)), default=0), 0, 0)
    _check_span(source, height, width, filled)
    scan = Scan()
    line = 0
    for row, attributes in _elements(xml, "row") if _XLSX_LOSSY.search(xml) else ():
        line = int(attributes.get("r", line + 1))
        column = 0
        for element in row:
            name = element.get("r", "")
            column = _column_number(name.rstrip("0123456789").encode()) or column + 1
            kind = element.get("t", "n")
            value = element.findtext("v") or ""
            if kind == "e" or (kind == "n" and re.fullmatch(r"-?\d{16,}", value)):
                _check_span(source, line, column, filled)
                scan.lost[line - 1, column - 1] = _error(value) if kind == "e" else value
            elif kind == "n" and not value and element.find("f") is not None:
                scan.uncomputed.append((line, name or f"column {column}"))
    return scan


@functools.lru_cache(1 << 14)
def _column_number(letters: bytes) -> int:
    return functools.reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)


def _ods(source: Source, xml: bytes) -> Iterator[tuple[str, Scan]]:
    scan = Scan()
    top = height = width = filled = earlier = 0
    for element, attributes in _elements(xml, "table-row", "table"):
        if element.tag == "table":
            yield attributes.get("name", ""), scan
            scan = Scan()
            earlier += height * width
            top = height = width = 0
            continue
        below = top + int(attributes.get("number-rows-repeated", 1))
        right = 0
        for child in element:
            cell = _attributes(child)
            left = right
            right += int(cell.get("number-columns-repeated", 1))
            if "value-type" in cell:
                filled += 1
                height = below
                width = max(width, right)
                _check_span(source, height, width, filled, earlier)
            text = child.findtext("p") or ""
            if "formula" in cell and (cell.get("value-type") == "error" or text in _XLS_CODES.values()):
                scan.lost[top, left] = _error(text)
            elif "formula" in cell and "value-type" not in cell and not len(child):
                scan.uncomputed.append((top + 1, f"column {left + 1}"))
            if (spanned := int(cell.get("number-rows-spanned", 1))) > 1:
                scan.merged.append(((top, left), (top + spanned - 1, left)))
        top = below


def _xls(source: Source, content: bytes) -> list[Scan]:
    """The records are found by their bytes: spreadsheets store them in one run, sheet after sheet."""
    if "EncryptedPackage".encode("utf-16-le") in content or _XLS_PASSWORD.search(content):
        raise source.error(_ENCRYPTED)
    if not re.search(rb"(?i)(W\0o\0r\0k\0)?B\0o\0o\0k\0\0\0", content):
        kind = "a Word document" if "WordDocument".encode("utf-16-le") in content else "an Office file with no sheets"
        raise source.error(f"this is {kind}, or a workbook that is cut short: save the table as CSV or xlsx")
    scans = []
    earlier = 0
    for records in _XLS_SHEET.split(content)[1:]:
        if size := _XLS_SIZE.search(records):
            height, width = struct.unpack("<IH", size[1] + size[2])
            _check_span(source, height, width, len(content) // 6, earlier)
            earlier += height * width
        scans.append(Scan())
        for error in _XLS_ERROR.finditer(records):
            if text := _XLS_CODES.get(ord(error[2] or error[4])):
                scans[-1].lost[struct.unpack("<HH", error[1] or error[3])] = text
    return scans
