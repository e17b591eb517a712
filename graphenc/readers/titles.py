"""Titles above a format that has no place for them. `tables.table` has the rule, and this its use for those."""

import itertools
import re
from dataclasses import replace

from graphenc.readers.formats import mtx
from graphenc.readers.numbers import quoted
from graphenc.readers.signatures import UCINET_START
from graphenc.readers.source import Source
from graphenc.readers.tables.table import FOOTER, Row, count_titles, skip_titles
from graphenc.readers.tables.text import sample

_LINES = 200
_START = re.compile(
    rf"(?i)\*(vertices|network)\b|p\s+(edges?|col|clq|td|tw|vc)\s+\d+\s+\d|graph\s*\[|>>\w+6<<|{UCINET_START}"
)
"""First lines that leave no doubt of the format."""
_DATA = re.compile(
    r"(?i)[0-9*<>:]|[a-z]\s+[0-9]|p\s|creator|version|comment|dl\b|graph$|(strict\s+)?(di)?graph\b.*\{|[\[{]$|\{\s*\""
)
_BRACKETED = re.compile(r"(\w+\s*=\s*|\w+(?=\())?[(\[{⟨（]")


def hide_titles(source: Source) -> None:
    """Turn them into comments, so that the lines keep their numbers."""
    lines = enumerate(source.start.split(b"\n", _LINES)[:-1], 1)
    rows = [
        Row(number, words)
        for number, line in lines
        if (words := line[:2000].decode(errors="ignore").split())
        and (words[0][0] not in "#%" or mtx.BANNER.match(line))
    ]
    # A line in brackets is a title above most formats, and data in two.
    for top in dict.fromkeys((count_titles(rows, _is_data), count_titles(rows, _is_bracketed))):
        if 0 < top < len(rows) and _is_bracketed(rows[top]) and _is_untitled_below(source, rows[:top], rows[top:]):
            skip_titles(source, rows[:top], len(rows))
            source.start = _hidden(next(source.blocks), rows[:top])
            source.blocks = itertools.chain([source.start], source.blocks)
            return


def _is_data(row: Row) -> bool:
    text = " ".join(row.cells)
    return row.cells[0] != "c" and bool(text[0] == "%" or _START.match(text) or _DATA.match(text))


def _is_bracketed(row: Row) -> bool:
    return _is_data(row) or bool(_BRACKETED.match(" ".join(row.cells)))


def _is_untitled_below(source: Source, titles: list[Row], rest: list[Row]) -> bool:
    """Whether the rest is in a format that has no titles."""
    text = "\n".join(" ".join(row.cells) for row in rest)
    if text[0] == "%" or _START.match(text):
        return True
    longer = len(titles) > max(len(rest), 2) and sum(len(cell) for row in titles for cell in row.cells) > len(text)
    if longer or FOOTER.fullmatch(text):
        return False  # these are more likely the data
    if source.columns is not None or source.header is not None or source.group_by is not None:
        return False
    from graphenc.readers.formats import adjlist, asp, kthlist, lad, metis, pairs, tgf

    blocks = (block if i else _hidden(block, titles) for i, block in enumerate(source.ahead()))
    trial = replace(source, blocks=blocks, start=_hidden(source.start, titles))
    if metis.matches(trial, text.partition("\n")[0]):
        return True
    texts = [text.strip() for _, text in sample(trial).lines if text.strip()]
    if not texts or kthlist.matches(texts) or lad.matches(trial, texts[0]):
        return bool(texts)
    if any(map(_is_bracketed, titles)) or asp.has_block_comment(source):
        return False
    if all(row.cells[0].isdigit() for row in rest):
        found = tgf.matches(trial, texts) or adjlist.matches(trial, texts)
    else:
        found = asp.matches(trial, texts) or pairs.matches(trial, texts)
    for row in titles if found else ():  # here nearly any line could be data
        words = re.findall(r"\w+", " ".join(row.cells))
        if len(titles) > 2 or len(words) < 2 or any(map(str.isdigit, words)):
            source.warn(f"skipped {quoted(' '.join(row.cells))} as a title", row.line)
            break
    return found


def _hidden(text: bytes, titles: list[Row]) -> bytes:
    numbers = {row.line for row in titles}
    lines = enumerate(text.split(b"\n", titles[-1].line), 1)
    return b"\n".join(b"## " + line if number in numbers else line for number, line in lines)
