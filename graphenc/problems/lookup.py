"""The words and cells of a line that names items, and the numbers of those."""

import json
import re
from typing import Any

from graphenc.errors import InputError
from graphenc.readers.lookup import Lookup

_QUOTED = r'"(?:[^"\\]|\\.|"")*"'
WORD = re.compile(rf"{_QUOTED}|[^\s,;]+")
INTEGER = re.compile(r"[-+]?[0-9]{1,40}")
_CELL = re.compile(rf"{_QUOTED}|[^,;\t]+")

MOST_COLOR = 1_000_000

Entry = tuple[str, Any, Any]  # where it stands, the item, its color


def item_number(lookup: Lookup, item: str, where: str, label: Any) -> int:
    """`item` is what the graph's items are called."""
    if (v := lookup.find(label)) is None:
        raise InputError(f"{where}: the graph has no {item} {label}")
    return v


def color_number(where: str, color: Any) -> int:
    whole = re.fullmatch(r"\+?([0-9]{1,9})([.,]0*)?", str(color).strip())
    if not whole or int(whole[1]) > MOST_COLOR:
        raise InputError(f"{where}: a color is a whole number from 0 to {MOST_COLOR:,}, and not {color}")
    return int(whole[1])


def unquoted(word: str) -> str:
    if not re.fullmatch(_QUOTED, word):
        return word
    try:
        return str(json.loads(word))
    except ValueError:
        return word[1:-1].replace('""', '"')  # as a spreadsheet quotes


def words_of(line: str) -> list[str]:
    return [unquoted(word) for word in WORD.findall(line)]


def cells_of(line: str) -> list[str]:
    """A cell may hold spaces."""
    return [unquoted(cell.strip()) for cell in _CELL.findall(line) if cell.strip()]
