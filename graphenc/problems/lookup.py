"""Finding an item by its label, and the words and cells of a line that names some."""

import json
import re
from collections.abc import Hashable, Sequence
from typing import Any

from graphenc.errors import InputError

_QUOTED = r'"(?:[^"\\]|\\.|"")*"'
WORD = re.compile(rf"{_QUOTED}|[^\s,;]+")
INTEGER = re.compile(r"[-+]?[0-9]{1,40}")
_CELL = re.compile(rf"{_QUOTED}|[^,;\t]+")

MOST_COLOR = 1_000_000

Entry = tuple[str, Any, Any]  # where it stands, the item, its color


class Lookup:
    """It also finds a label by its text, as files and JSON keys have it."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.numbered = all(isinstance(label, int) for label in labels)
        self._index: dict[Any, int] = {} if self.numbered else {str(label): v for v, label in enumerate(labels)}
        self._index.update((label, v) for v, label in enumerate(labels))

    def find(self, label: Any) -> int | None:
        if isinstance(label, list):
            label = tuple(label)
        if self.numbered and isinstance(label, str) and INTEGER.fullmatch(label):
            label = int(label)
        try:
            return self._index.get(label, self._index.get(str(label)))
        except TypeError:
            return None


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
