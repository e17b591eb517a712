"""`--allowed`: the colors that each of some items may have."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from graphenc.errors import InputError, InvalidSolution, warn
from graphenc.files import inputs
from graphenc.files.paths import display_name
from graphenc.model.model import Model
from graphenc.problems.lookup import WORD, Entry, color_number, item_number, unquoted
from graphenc.problems.problem import Problem
from graphenc.problems.sides import Constraint
from graphenc.readers.lookup import Lookup

_COLOR = re.compile(r"[^\s,;|:\"\[\](){}]+")


@dataclass(frozen=True, eq=False)
class Allowed(Constraint):
    listed: np.ndarray  # whether an item has a list. If not, it may have any color
    pairs: np.ndarray  # rows of an item and a color on its list

    kind = "allowed"
    text = "of allowed colors"
    gives_numbers = True

    @property
    def named_colors(self) -> np.ndarray:
        return np.unique(self.pairs[:, 1])

    def among(self, colors: np.ndarray) -> np.ndarray:
        """Whether item v may have the color `colors[i]`, at [v, i]."""
        table = np.repeat(~self.listed[:, None], len(colors), axis=1)
        items, theirs = self.pairs[np.isin(self.pairs[:, 1], colors)].T
        ascending = np.argsort(colors)
        table[items, ascending[np.searchsorted(colors, theirs, sorter=ascending)]] = True
        return table

    def add_rows(self, model: Model, x: np.ndarray, colors: np.ndarray) -> None:
        model.any_of(-x[~self.among(colors)])

    def check(self, answer: np.ndarray, problem: Problem) -> None:
        items, colors = self.pairs.T
        wrong = self.listed.copy()
        wrong[items[answer[items] == colors]] = False
        if wrong.any():
            v = int(wrong.argmax())
            raise InvalidSolution(f"{problem.labels[v]} has a color that is not on its list")

    def as_data(self) -> dict[str, Any]:
        return {"listed": np.flatnonzero(self.listed).tolist(), "pairs": self.pairs.ravel().tolist()}

    @classmethod
    def from_data(cls, data: dict[str, Any], items: int) -> "Allowed":
        listed = np.zeros(items, bool)
        listed[np.array(data["listed"], np.uint32)] = True
        pairs = np.array(data["pairs"], np.uint32).astype(np.int64).reshape(-1, 2)
        if not listed[pairs[:, 0]].all() or not pairs[:, 1].all():
            raise ValueError
        return cls(listed, pairs)


def read_allowed(problem: Problem, lookup: Lookup, given: Any, charset: str | None) -> Allowed:
    """With the user's numbers for the colors. An item that is listed twice may have the colors of both lists."""
    if isinstance(given, str | os.PathLike):
        entries = _lines(problem, lookup, display_name(given), inputs.read_text(given, charset))
    else:
        entries = (("allowed", label, colors) for label, colors in given.items())
    listed = np.zeros(len(problem.labels), bool)
    pairs = []
    for where, label, colors in entries:
        v = item_number(lookup, problem.item, where, label)
        listed[v] = True
        if isinstance(colors, str) or not isinstance(colors, Iterable):
            colors = _COLOR.findall(str(colors))
        pairs += [(v, color_number(where, color)) for color in colors]
    if isinstance(given, str | os.PathLike) and not listed.any():
        warn(f"{display_name(given)}: lists no {problem.item}, so every color is allowed")
    return Allowed(listed, np.array(pairs, np.int64).reshape(-1, 2))


def _lines(problem: Problem, lookup: Lookup, name: str, text: str) -> Iterator[Entry]:
    first = True
    for number, raw in enumerate(text.split("\n"), 1):
        where = f"{name}, line {number}"
        line = raw.strip()
        readings = _readings(lookup, line)
        if not readings and (not WORD.search(line) or line[0] in "#%"):
            continue
        is_header = first and not any(word[0].isdigit() for word in _COLOR.findall(line))
        if not readings and not is_header:
            raise InputError(f"{where}: {line[:40]!r} starts with no {problem.item} of the graph")
        first = False
        if len(readings) > 1:
            both = " or ".join(repr(label) for label, _ in readings[:2])
            raise InputError(f"{where}: may be about {both}: put the name in double quotes")
        for label, colors in readings:
            if not _COLOR.search(colors):
                raise InputError(f"{where}: {problem.item} {label} has no color beside it")
            yield where, label, colors


def _readings(lookup: Lookup, line: str) -> list[tuple[str, str]]:
    """The ways to cut the line into an item and the rest. A label may hold spaces, so there can be several."""
    by_item: dict[int, tuple[str, str]] = {}
    for word in WORD.finditer(line):
        start = line[: word.end()]
        for label in (unquoted(start), unquoted(start.removesuffix(":").rstrip())):
            if (v := lookup.find(label)) is not None:
                by_item.setdefault(v, (label, line[word.end() :]))
    readings = list(by_item.values())
    return [(label, rest) for label, rest in readings if re.search("[A-Za-z]", rest) is None] or readings[-1:]
