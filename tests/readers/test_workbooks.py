"""What xlsx, xls and ods have in common, and what calamine would pass over."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt

from graphenc.errors import InputError
from graphenc.readers.reading import read_graph
from tests.readers.graphs import graph_of, named

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")

ROWS = [["source", "target"], ["a", "b"], ["b", "c"]]
PATH = graph_of("abc", "ab bc")
OLE = b"\xd0\xcf\x11\xe0".ljust(512, b"\0")


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(*sheets, merged=()):
    """A merged range is its top, bottom, left and right, from 0."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{number}")
        for row in rows:
            sheet.append(row)
        for top, bottom, left, right in merged:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return saved(book)


def xls(*sheets, merged=()):
    book = xlwt.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.add_sheet(f"s{number}")
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                if value == "#N/A":
                    sheet.row(i).set_cell_error(j, 42)
                elif value is not None:
                    sheet.write(i, j, value)
        sheet.merged_ranges.extend(merged)
    return saved(book)


def ods(*sheets, merged=()):
    def cell(i, j, value):
        spans = "".join(f' table:number-rows-spanned="{m[1] - i + 1}"' for m in merged if (m[0], m[2]) == (i, j))
        if value is None:
            return "<table:covered-table-cell/>"
        if value == "=1":
            return '<table:table-cell table:formula="of:=1"/>'
        kind = 'office:value-type="string"'
        if value == "#N/A":
            kind += ' table:formula="of:=NA()" office:string-value="" calcext:value-type="error"'
        return f"<table:table-cell {kind}{spans}><text:p>{value}</text:p></table:table-cell>"

    xml = "<office:document-content" + "".join(f' xmlns:{n}="{n}"' for n in ("office", "table", "text", "calcext"))
    xml += "><office:body><office:spreadsheet>"
    for number, rows in enumerate(sheets):
        xml += f'<table:table table:name="s{number}">'
        for i, row in enumerate(rows):
            xml += "<table:table-row>" + "".join(cell(i, *pair) for pair in enumerate(row)) + "</table:table-row>"
        xml += '<table:table-row table:number-rows-repeated="1048000">'  # as LibreOffice ends a formatted sheet
        xml += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row></table:table>'
    xml += "</office:spreadsheet></office:body></office:document-content>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": xml})


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def replaced(content, old, new):
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = {name: archive.read(name).decode() for name in archive.namelist()}
    assert any(old in text for text in members.values())
    return zipped({name: text.replace(old, new) for name, text in members.items()})


each_kind = pytest.mark.parametrize("book", [xlsx, xls, ods])


@each_kind
def test_sheets(save, book):
    graph = read_graph(save(book([], ROWS)))
    assert (graph.format, named(graph)) == ("xlsx", PATH)
    with pytest.raises(InputError, match=r"'s0', 's1'.*--pick"):
        read_graph(save(book(ROWS, ROWS)))


@each_kind
def test_merged_cells(save, book):
    rows = [["Enrolment"], [], ["student", "course"], ["s", "a"], [None, "b"], ["t", "b"], [None, "c"]]
    content = book(rows, merged=[(0, 1, 0, 1), (3, 4, 0, 0), (5, 6, 0, 0)])
    assert named(read_graph(save(content), group_by="student")) == PATH


@each_kind
def test_an_error_is_refused_in_its_own_sheet(save, book):
    path = save(book(ROWS, [*ROWS, ["#N/A", "#N/A"]]))
    assert named(read_graph(path, pick="s0")) == PATH
    with pytest.raises(InputError, match="line 4: #N/A"):
        read_graph(path, pick=2)


@each_kind
def test_a_file_that_is_cut_short(save, book):
    content = book(ROWS)
    for size in range(8, len(content), 211):
        with pytest.raises(InputError):
            read_graph(save(content[:size]))


def test_strict_open_xml(save):
    old, new = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    content = replaced(xlsx(ROWS), old + "spreadsheetml/2006/", new + "spreadsheetml/")
    content = replaced(content, old + "officeDocument/2006/", new + "officeDocument/")
    assert named(read_graph(save(content))) == PATH


def test_an_empty_fill(save):
    assert named(read_graph(save(replaced(xlsx(ROWS), "</fills>", "<fill/></fills>")))) == PATH


def test_long_numbers_and_dates_keep_their_text(save):
    content = replaced(xlsx([[1, 77], [1, 2**53]]), ">77<", f">{2**53 + 1}<")
    assert set(read_graph(save(content)).labels) == {1, 2**53, 2**53 + 1}
    assert "2020-01-02" in read_graph(save(xlsx([*ROWS, ["a", datetime.datetime(2020, 1, 2)]]))).labels


def test_a_panic_is_one_message(save, capfd):
    content = xls(ROWS, merged=[(1, 2, 0, 0)])
    one_range = b"\xe5\0\x0a\0\x01\0"
    with pytest.raises(InputError, match="damaged"):
        read_graph(save(content.replace(one_range, b"\xe5\0\x0a\0\x09\0")))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (replaced(xlsx(ROWS), 'r="B3"', 'r="XFD5000"'), "limit"),
        (replaced(xlsx(ROWS), 'r="B3"', 'r="B999999999"'), "limit"),
        (replaced(ods(ROWS), "<table:table-row>", '<table:table-row table:number-rows-repeated="999999">'), "limit"),
        (replaced(ods(ROWS), '"string"', '"string" table:number-columns-repeated="9999999"'), "limit"),
        (xls([[1], *[[]] * 60_000, [None] * 255 + [1]]), "limit"),
        (replaced(xlsx([*ROWS, ["c", "#N/A"]]), "#N/A", "#SPILL!"), "line 4: .* error"),
        (ods([*ROWS, ["=1", "=1"]]), "line 4: the formula in column 1 has no stored result"),
        (replaced(ods(ROWS), "<manifest/>", '<!DOCTYPE x [<!ENTITY a "b">]><manifest/>'), "entity"),
        (replaced(ods(ROWS), "<manifest/>", "<manifest><encryption-data/></manifest>"), "password"),
        (replaced(ods(ROWS), "opendocument.spreadsheet", "opendocument.text"), "Office document"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "password"),
        (xls(ROWS).replace(b"\xe1\0\x02\0", b"\x2f\0\x02\0"), "password"),
        (OLE + "WordDocument".encode("utf-16-le"), "Word document"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(save, content, message):
    with pytest.raises(InputError, match=message):
        read_graph(save(content))
