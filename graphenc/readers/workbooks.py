"""A sheet of an xlsx, xls or ods workbook, through calamine, as the CSV that tables are read from. Row n is line n."""

import functools
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from graphenc.files.opening import BLOCK, NUMPY, OLE, join
from graphenc.readers.numbers import quoted
from graphenc.readers.sheet_scans import Scan, scanner
from graphenc.readers.source import MAX_DOCUMENT, Source
from graphenc.system.streams import silenced_stderr

_BARE = re.compile(r"[\w.+-]*|#(N/A|[A-Z/0]+[!?])")  # a formula's error stays bare, for the table to refuse
_BREAKS = re.compile(r"[\r\n]+")


def is_workbook(source: Source) -> bool:
    """`open_binary` unpacks every other zip archive."""
    head = source.peek(0)[0]
    return head.startswith((b"PK\x03\x04", OLE)) and not NUMPY.match(head)


def open_sheet(source: Source, node_table: bool = False) -> None:
    """Replace the source's bytes by the text of the sheet that `--pick` chooses, or of the only one in use."""
    if not is_workbook(source):
        raise source.error("this is no xlsx, xls or ods workbook")
    content = bytes(join(source.blocks, source.name, MAX_DOCUMENT))
    with source.parsing("xlsx, xls or ods"), _calamine_failures(source):
        sheet, scan = _chosen(source, content, node_table)
        if scan.uncomputed:
            line, place = scan.uncomputed[0]
            cause = f"the formula in {place} has no stored result"
            raise source.error(f"{cause}: open the workbook in a spreadsheet, and save it", line)
        source.blocks = _csv(_texts(sheet, scan))
    source.pick = None
    source.start = source.peek(0)[0]


@contextmanager
def _calamine_failures(source: Source) -> Iterator[None]:
    """A panic in Rust prints itself, and is raised as a class that is no Exception and can't be imported."""
    try:
        with silenced_stderr():
            yield
    except BaseException as error:
        if type(error).__name__ == "PanicException" or str(error) == "Cannot detect file format":
            raise source.error("the workbook is damaged or cut short: copy it again, or save it as CSV") from None
        raise


def _chosen(source: Source, content: bytes, node_table: bool) -> tuple[Any, Scan]:
    from python_calamine import SheetTypeEnum, load_workbook

    scan = scanner(source, content)
    book = load_workbook(io.BytesIO(content))
    titles = listed = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]

    @functools.lru_cache(4)
    def load(title: str) -> tuple[Any, Scan]:
        found = scan(titles.index(title), title)  # first, since it refuses what is too large to load
        return book.get_sheet_by_name(title), found

    if source.pick is not None:
        chosen = [title for title in titles if title.casefold() == str(source.pick).casefold()]
        chosen = chosen or [title for i, title in enumerate(titles, 1) if str(i) == str(source.pick)]
    else:
        chosen = listed = [title for title in titles if load(title)[0].height]
        if not listed:
            raise source.error("the workbook is empty")
        if node_table and len(listed) > 1:
            chosen = [title for title in listed if title.casefold() in ("nodes", "vertices")]
    if len(chosen) != 1:
        names = ", ".join(map(quoted, listed[:8])) + ", ..." * (len(listed) > 8)
        advice = "rename the one with the vertices to `nodes`" if node_table else "name one of them with --pick"
        raise source.error(f"the workbook's sheets are {names}: {advice}")
    return load(chosen[0])


def _texts(sheet: Any, scan: Scan) -> list[list[str]]:
    rows = sheet.to_python(skip_empty_area=False)
    for (row, column), text in scan.lost.items():
        rows += ([] for _ in range(len(rows), row + 1))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    for cells in rows:
        cells[:] = map(_text, cells)
        while cells and not cells[-1]:
            cells.pop()
    # A merged range gives its value to each of its rows, in its first column. A row with nothing else stays empty.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or scan.merged:
        if top < len(rows) and left < len(rows[top]):
            for cells in filter(None, rows[top + 1 : bottom + 1]):
                cells += [""] * (left + 1 - len(cells))
                cells[left] = rows[top][left]
    return rows


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return _BREAKS.sub(" ", str(value)).strip()


def _csv(rows: list[list[str]]) -> Iterator[bytes]:
    margin = min((next(i for i, text in enumerate(row) if text) for row in rows if any(row)), default=0)
    width, block = max(map(len, rows), default=0), bytearray()
    for row in rows:
        cells = [text if _BARE.fullmatch(text) else '"' + text.replace('"', '""') + '"' for text in row[margin:]]
        if len(cells) == 1 and row[margin].startswith(("# ", "% ")):
            cells = row[margin:]  # a comment
        block += (",".join(cells) + "," * (width - len(row) if row else 0) + "\n").encode()
        if len(block) > BLOCK:
            yield bytes(block)
            block.clear()
    yield bytes(block)
