"""Names that start with `#`, such as hashtags, and so make a row look like a comment."""

import re
from collections import Counter
from collections.abc import Callable

from graphenc.readers.numbers import is_number
from graphenc.readers.source import Source
from graphenc.readers.tables.text import guess_separator
from graphenc.readers.tokens import rewrite

_TAG = re.compile(r"#(?!N/A|\S*[!?]$)\w")  # not a spreadsheet's `#REF!`
_LINE = re.compile(r"(?m)^[ \t]*(#\w.*)")
_EVIDENCE = 2000


def quote_hashed(source: Source, is_name: Callable[[str], bool] | None = None) -> bool:
    """Put such names in quotes, if `is_name` knows them, or else if the first rows show that there are any."""
    head = source.peek(0)[0]
    if not re.search(rb"#[^\s#]", head):
        return False
    texts = [text.strip() for text in head.decode().split("\n", _EVIDENCE)[:-1]]
    texts = [text for text in texts if text and (text[0] not in "#%" or _LINE.match(text))]
    if not texts:
        return False
    separator = guess_separator(texts)

    def cells_of(text: str) -> list[str]:
        return [cell.strip('" \t') for cell in text.split(separator)]

    rows = [cells_of(text) for text in texts]
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
    if is_name is None and not _has_tags(rows, width, separator):
        return False

    def quote(line: re.Match[str]) -> str:
        name, *others = cells_of(line[1])
        if is_name is not None:
            name = name if is_name(name) else name.split()[0]
            is_row = is_name(name)
        else:
            is_row = len(others) + 1 == width or (bool(others) and bool(separator or _TAG.match(others[0])))
        if not (is_row and _TAG.match(name) and line[1].startswith(name)):
            return line[0]
        return '"' + name.replace('"', '""') + '"' + line[1][len(name) :]

    rewrite(source, lambda block: _LINE.sub(quote, block.decode()).encode() if b"#" in block else block)
    return True


def _has_tags(rows: list[list[str]], width: int, separator: str | None) -> bool:
    """Whether the rows that start with `#` are more than edges that were commented out, or remarks."""
    hashed = [row for row in rows if _TAG.match(row[0]) and len(row) == width > 1]
    plain = [row for row in rows if not row[0].startswith("#")]
    inner = {cell for row in rows for cell in row[1 : 2 if all(map(is_number, row[:2])) else 3]}
    if any(row[0] in inner for row in hashed):
        return True
    if plain and is_number(plain[-1][0]):
        return False
    tagged = [row for row in rows if len(row) == width > 1 and _TAG.match(row[1])]
    if len(tagged) > bool(plain) or any(not row[0].startswith("#") for row in tagged):
        return True
    # A first column of tags, below a header.
    known = inner | {row[0] for row in plain}
    fresh = not any(row[0][1:] in known or is_number(row[0][1:]) for row in hashed)
    return bool(separator and hashed) and fresh and len(hashed) >= len(plain) and (not plain or rows[0] is plain[0])
