"""The Table of a text file: its separator, and its rows of cells."""

import csv
import io
import itertools
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass

from graphenc.readers.source import Source
from graphenc.readers.tables.table import HEAD_ROWS, Row, Table
from graphenc.readers.tokens import Lines, split, uncommented

COMMENTS = b"#%"

_SAMPLE_BYTES = 1 << 17
_SAMPLE_LINE = 1 << 20
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\{.*\}$|#\s.*)|(\S+)')
_ASIDES = re.compile(r'"[^"]*"|\s\{.*\}$|\s#\s.*')
_FAILED_FORMULA = re.compile(rb"(#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!))[,;\t\n]")
_SPACED = re.compile(r"[0-9]+ +[0-9.-]+(\s|,[0-9]+$|$)|[^\s,;]+ +[^\s,;]+ +-?[0-9.]+,[0-9]+$")
_TIGHT_COMMENT = re.compile(rb"(?m)^[#%][\w\x80-\xff].*")


@dataclass(frozen=True)
class Sample:
    """The first lines that are not blank or comments, with their numbers, and whether they are all there is."""

    lines: list[tuple[int, str]]
    whole: bool


def sample(source: Source) -> Sample:
    found: list[tuple[int, str]] = []
    line, size, kept = 1, 0, 0
    for block in source.ahead():
        lines = uncommented(split(source, b"" if block.isspace() else block, line), COMMENTS)
        line, size = line + block.count(b"\n"), size + len(block)
        source.check_filler(size, kept)
        remarks = (lines.initials() | 32 == ord("c")) & (lines.lengths(lines.first) == 1)
        if remarks.all() and (found or len(lines) > HEAD_ROWS):
            continue  # look past a long run of DIMACS comments
        if remarks[:HEAD_ROWS].sum() > HEAD_ROWS // 2 and (lines.counts[remarks] != 2).any():
            lines = lines[~remarks]
        for r in range(len(lines)):
            if len(found) >= HEAD_ROWS or (kept > _SAMPLE_BYTES and len(found) > 3):
                return Sample(found, whole=False)
            start = lines.data.rfind(b"\n", 0, lines.starts[lines.first[r]]) + 1
            end = min(lines.data.find(b"\n", start), start + _SAMPLE_LINE)
            found.append((int(lines.numbers[r]), lines.data[start:end].decode(errors="ignore").strip(" ")))
            kept += end - start
    return Sample(found, whole=True)


class TextTable(Table):
    """It has the means to read the rows past its head."""

    def __init__(self, source: Source, start: Sample | None = None, *, separator: str | None = "guess") -> None:
        start = start or sample(source)
        texts = [text for _, text in start.lines]
        super().__init__(source, [], start.whole, guess_separator(texts) if separator == "guess" else separator)
        self.tight: list[Row] = []  # the first comments that `blocks` met and that may start with a name
        self.comments = 0
        self.terminated = self.separator != ";" and 2 * sum(text.endswith(";") for text in texts) > len(texts)
        self.head = [Row(line, cells) for line, text in start.lines if any(cells := self.cells(text))]
        odd = (line for line, text in start.lines if self.separator and text.count('"') % 2)
        self.wraps_at = next(odd, None)
        if self.head and self.head[0].cells[0].lower().startswith("sep="):  # Excel's hint
            del self.head[0]

    def blocks(self, after: int = 0) -> Iterator[Lines | list[Row]]:
        """The rows past line `after`: as Lines where each cell is one word, and otherwise cell by cell."""
        line, size, words = 1, 0, 0
        for block in self.source.blocks:
            if self.separator and block.count(b'"') % 2:  # a quoted cell may go on in the next block
                block += next(self.source.blocks, b"")
            size, first, line = size + len(block), line, line + block.count(b"\n")
            if b"#" in block and (failed := _FAILED_FORMULA.search(block)):
                place = first + block.count(b"\n", 0, failed.start())
                raise self.source.error(f"{failed[1].decode()} is a spreadsheet's error, not a value", place)
            if b"#" in block or b"%" in block:
                self.comments += sum(block.count(b"\n" + mark) + block.startswith(mark) for mark in (b"#", b"%"))
                for comment in itertools.islice(_TIGHT_COMMENT.finditer(block), 100 - len(self.tight)):
                    place = first + block.count(b"\n", 0, comment.start())
                    self.tight.append(Row(place, self.cells(comment[0].decode())))
            if first <= after:
                block, first = b"".join(block.split(b"\n", after - first + 1)[after - first + 1 :]), after + 1
            if self.terminated:
                block = re.sub(rb"(?<!;);+ *\n", b"\n", block)
            rows = self._plain(block, first)
            if rows is None:
                found = self._rows(block.decode(), first)
                words += sum(len(row.cells) for row in found)
                yield found
            else:
                words += int(rows.counts.sum())
                yield rows
            self.source.check_filler(size, words)

    def rows(self, after: int = 0) -> Iterator[Row]:
        for block in self.blocks(after):
            yield from as_rows(block)

    def warn_of_comments(self, first: Row, names: Container[str]) -> None:
        """A name may start with `#`. Warn of a comment that is like the `first` row of data, and below it or known."""
        for row in self.tight:
            if len(row.cells) == len(first.cells) and (row.line > first.line or any(c in names for c in row.cells)):
                self.source.warn(f"{row.shown()} is skipped as a comment: if it is a row, quote the name", row.line)
                return

    def _plain(self, block: bytes, line: int) -> Lines | None:
        if not self.separator:
            return None if b'"' in block else uncommented(split(self.source, block, line), COMMENTS)
        mark = self.separator.encode()
        if b" " in block:
            block = block.replace(mark + b" ", mark)
        lines = uncommented(split(self.source, block.replace(mark, b" "), line), COMMENTS)
        if not len(lines):
            return lines
        if b'"' in block or b" " in block or not block.isascii() or (mark != b"\t" and b"\t" in block):
            return None
        return lines if block.count(mark) == lines.counts.sum() - len(lines) else None  # else a cell is empty

    def _rows(self, text: str, first: int) -> list[Row]:
        texts = ("\n" if line.lstrip().startswith(("#", "%")) else line for line in io.StringIO(text))
        if not self.separator:
            return [Row(line, cells) for line, text in enumerate(texts, first) if (cells := self.cells(text))]
        if '" ' in text:
            texts = (re.sub(f'" +(?=[{self.separator}\n])', '"', line) for line in texts)
        reader = csv.reader(texts, delimiter=self.separator, skipinitialspace=True, strict=True)
        rows, line = [], first
        try:
            for cells in reader:
                if any(cells := self._trimmed(cells)):
                    rows.append(Row(line, cells))
                line = first + reader.line_num
        except csv.Error:
            raise self.source.error("a quotation mark is not closed, or a cell is too long", line) from None
        return rows

    def cells(self, text: str) -> list[str]:
        text = text.rstrip(";") if self.terminated else text
        if not self.separator:
            return [
                inside.replace('""', '"') or bare for inside, aside, bare in _WORD.findall(text.strip()) if not aside
            ]
        try:
            return self._trimmed(next(csv.reader([text], delimiter=self.separator, skipinitialspace=True), []))
        except csv.Error:
            return [text]

    def _trimmed(self, cells: list[str]) -> list[str]:
        if self.separator == "\t" and len(cells) == 1 and _SPACED.match(cells[0]):
            return cells[0].split()  # a line typed with spaces among lines with tabs
        if cells and " # " in cells[-1] and cells[-1].split()[0].isdigit():
            cells[-1] = cells[-1].partition(" # ")[0]
        return [cell.replace("\N{NO-BREAK SPACE}", " ").replace("\u200b", "").strip() for cell in cells]


def as_rows(block: Lines | list[Row]) -> list[Row]:
    if isinstance(block, list):
        return block
    texts, ends = block.texts(block.words()), block.counts.cumsum().tolist()
    spans = zip(block.numbers.tolist(), [0, *ends], ends, strict=False)
    return [Row(line, texts[start:end]) for line, start, end in spans]


def guess_separator(texts: list[str]) -> str | None:
    texts = [_ASIDES.sub("q", text[:2000]).replace(",\t", ",").replace(";\t", ";") for text in texts]
    texts = [text for text in texts if text.strip("\t;,| ")] or texts  # a spreadsheet's empty rows
    shares = {mark: sum(mark in text.strip(mark + " ") for text in texts) for mark in "\t;,|"}
    mark = max(shares, key=shares.__getitem__)
    share = shares[mark]
    if share:  # one of two columns may be empty
        share += sum(text.count(mark) == 1 and mark not in text.strip(mark + " ") and " " not in text for text in texts)
    if 2 * share < len(texts) or 2 * sum(bool(_SPACED.match(text)) for text in texts) > len(texts):
        return None
    aligned = any("\t\t" in text or text.startswith("\t") for text in texts[1:])
    if mark == "\t" and aligned and len({len(text.split()) for text in texts}) == 1:
        return mark if any(" " in text for text in texts) else None
    return mark
