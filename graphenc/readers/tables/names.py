"""Anything can be a name, so a missing value, a total, a list or a typing slip would pass for a vertex."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from graphenc.readers.numbers import NO_VALUE, is_number, quoted, whole_number
from graphenc.readers.source import Source

_NO_NAMES = NO_VALUE | {"nil", "nat", "undefined", "unknown", "missing", "blank", "n.a.", "#nv", "na_character_"}
_NO_NUMBERS = (-1, -99, -999, -9999)
_REAL_NAMES = ("Na", "Nan", "Nat", "Nil")
_TOTALS = ("total", "grand total", "sum")
_IN_LIST = re.compile(r"[,;|/ \[({]")
_AROUND_ITEM = " '\"[](){}"


def check_names(source: Source, labels: Sequence[Hashable], pairs: np.ndarray, kind: str = "vertices") -> None:
    """`pairs` has the positions of each row's two names."""
    if not isinstance(labels, list) or all(type(label) is int for label in labels):
        if len(labels) > 1 and labels[0] in _NO_NUMBERS and str(labels[1]).isdigit():
            source.warn(_missing(str(labels[0]), kind))
        return
    names = [str(label) for label in labels]
    if lists := _lists(names, pairs):
        cause = f"{quoted(lists[0])} is read as one name, but looks like a list"
        source.warn(f"{cause}: if it is one, give each of its items a row")
    for v, name in enumerate(names):
        if is_total(name) and len(rows := np.flatnonzero((pairs == v).any(axis=1))) == 1:
            ends = [names[end] for end in dict.fromkeys(pairs[rows[0]].tolist())]
            if rows[0] == len(pairs) - 1 or any(map(is_number, ends)):
                source.warn(f"{quoted(' '.join(ends))} is read as data: if it is a header or a total, delete the row")
    warn_of_missing(source, names, kind)
    warn_of_twins(source, labels, kind)


def warn_of_twins(source: Source, labels: Iterable[Hashable], kind: str) -> None:
    spellings: dict[str, Hashable] = {}
    for label in labels:
        if (other := spellings.setdefault(folded(str(label)), label)) != label:
            source.warn(f"{_shown(other)} and {_shown(label)} are read as two different {kind}")
            return


def warn_of_missing(source: Source, names: Iterable[str], kind: str) -> None:
    if name := next((name for name in names if is_missing_name(name)), None):
        source.warn(_missing(name, kind))


def _missing(name: str, kind: str) -> str:
    cause = f"{quoted(name)} is read as one of the {kind}, but looks like a missing value"
    return f"{cause}: if it is one, delete its rows, and list lone vertices for --vertices"


def is_missing_name(name: str) -> bool:
    return bool(name) and name.casefold().strip("<>()[]") in _NO_NAMES and name not in _REAL_NAMES


def is_total(name: str) -> bool:
    return name.casefold().rstrip(":") in _TOTALS


def is_torn(name: str) -> bool:
    """Whether the name is the first half of something in brackets."""
    return not name.isalnum() and sum(map(name.count, "([{<⟨（")) > sum(map(name.count, ")]}>⟩）"))


def folded(name: str) -> str:
    """The same for names that are probably two spellings of one, such as `1` and `1.0`, or `Ann` and `ann`."""
    if not (name.isascii() and name.isalnum()):
        name = " ".join(unicodedata.normalize("NFKC", name).replace("\u200b", "").split()).rstrip(".")
    if name[:1] in "-0123456789" and (number := whole_number(name)) is not None:
        return str(number)
    return name.casefold() if len(name) > 2 else name


def _lists(names: list[str], pairs: np.ndarray) -> list[str]:
    """The names that are made of other names. `Paris, Texas` beside `Rome, Italy` is not, nor is a grid's `(0, 1)`."""
    compound = {v: name for v, name in enumerate(names) if _IN_LIST.search(name)}
    if not compound:
        return []
    known = set(names)
    # In one column alone, the items of lists may occur nowhere but in other lists.
    one_sided = (pairs[:, 0] == pairs[:, 1]).all() or not all(np.isin(ends, list(compound)).any() for ends in pairs.T)
    split = {name: [item.strip(_AROUND_ITEM) for item in re.split("[,;|]", name)] for name in compound.values()}
    lasts = {items[-1] for name, items in split.items() if len(items) > 1 and one_sided and name[0] != "("}
    found = []
    for name, items in split.items():
        if len(items) > 1:
            listing = all(item in known for item in items) or (one_sided and not known.isdisjoint(items))
            listing = listing or items[0] in lasts
        else:
            words = re.split("[ /]+", items[0])
            named = all(word in known or word.isdigit() for word in words) and not known.isdisjoint(words)
            listing = named and (name[0] in "[{" or (one_sided and len(words) > 1))
        if listing:
            found.append(name)
    return found


def _shown(label: Hashable) -> str:
    return quoted(label) if isinstance(label, str) else str(label)[:40]
