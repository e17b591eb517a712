"""The one look-up of labels, for every file and mapping that names a graph's vertices."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

from graphenc.readers.numbers import whole_number


class Lookup:
    """It also finds a label by its text: in either form of Unicode, and an integer however a program wrote it."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._range = labels if isinstance(labels, range) else range(0)
        listed = [] if self._range else labels
        self.numbered = all(isinstance(label, int) for label in listed)
        self._index: dict[Any, int] = {}
        if not self.numbered:
            self._index.update((_composed(label), v) for v, label in enumerate(listed))
            self._index.update((str(label), v) for v, label in enumerate(listed))
        self._index.update((label, v) for v, label in enumerate(listed))

    def find(self, label: Any) -> int | None:
        label = tuple(label) if isinstance(label, list) else label
        if self.numbered:
            number = _integer(label)
            if number is not None and number in self._range:
                return self._range.index(number)
            return self._index.get(number)
        try:
            found = self._index.get(label, self._index.get(str(label)))
        except TypeError:  # it is not hashable
            return None
        if found is None and "," not in str(label) and (number := whole_number(str(label))) is not None:
            return self._index.get(str(number))  # among names, `007` is not 7
        return self._index.get(_composed(label)) if found is None else found


def _integer(label: Any) -> int | None:
    """With a comma it is none, since `1,0` may be a whole line: a vertex and its color."""
    text = str(int(label) if isinstance(label, bool) else label)
    return int(text) if re.fullmatch("[-+]?[0-9]{1,40}", text) else None if "," in text else whole_number(text)


def _composed(label: Hashable) -> str:
    return unicodedata.normalize("NFC", str(label))
