"""What an edge list says of itself: a line of counts, or the comments that KONECT and SNAP put on top."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from graphenc.readers.building import check_size
from graphenc.readers.labels import two_sides
from graphenc.readers.source import Source
from graphenc.readers.tables.table import Row, filled, is_counts

_COUNT = r"([0-9]{1,30})"
_KONECT = re.compile(
    rf"(?im)^[ \t]*%[ \t]*(bip|sym|asym)(?![\w-]).*"
    rf"(?:\s*%[ \t]*{_COUNT}[ \t,;]+{_COUNT}(?:[ \t,;]+{_COUNT})?[ \t,;]*$)?"
)
_SNAP = re.compile(rf"(?im)^[ \t]*#+\s*(?:nodes|vertices):\s*{_COUNT}[\s,;#]+edges:\s*{_COUNT}(?![.,]?[0-9])")
_MENTION = re.compile(r"(?i)\b(?:n|nodes|vertices|dimension)[ \t]*[:=][ \t]*([0-9]{1,9})\b")
_TOP = 100


@dataclass(frozen=True)
class Declaration:
    line: int | None = None
    orders: tuple[int, ...] = ()
    """The number of vertices, or that of each side."""
    size: int | None = None
    two_mode: bool = False
    """Whether the two columns number their vertices apart."""


def declaration(source: Source) -> Declaration:
    top = _top(source, _TOP)
    if konect := _KONECT.search(top):
        line, two_mode = top.count("\n", 0, konect.end()) + 1, konect[1].lower() == "bip"
        size, *orders = [int(count) for count in konect.groups()[1:] if count] or [0]
        if len(orders) > two_mode:
            return Declaration(line, tuple(orders[: 1 + two_mode]), size, two_mode)
        return Declaration(line, two_mode=two_mode)
    if snap := _SNAP.search(top):
        return Declaration(top.count("\n", 0, snap.start()) + 1, (int(snap[1]),), int(snap[2]))
    return Declaration()


def counts_on_top(source: Source, header: list[str] | None, rows: list[Row], ends: tuple[int, int]) -> list[Row]:
    """The rows that may be `N M`, `N N M`, `N`, or `N` and then `M`."""
    first, *rest = rows
    if source.header is False or not is_counts(first) or (header and source.header):
        return []
    if not source.header and declaration(source).two_mode:
        return []
    if filled(first) == 1:
        if len(first.cells) > 1 and (header or not first.cells[ends[0] % len(first.cells)]):
            return []
        return [first, rest[0]] if rest and len(rest[0].cells) == 1 and is_counts(rest[0]) else [first]
    if source.header:
        return [first]
    square = filled(first) == 2 or first.cells[0] == first.cells[1]
    headed = header and sum(map(bool, header)) == filled(first)
    return [first] if rest and square and not headed and ends == (0, 1) else []


def honor(source: Source, declared: Declaration, labels: Sequence, pairs: np.ndarray) -> Sequence[Hashable]:
    """The labels with the vertices that are declared and in no edge. `pairs` is renumbered to match."""
    if declared.two_mode:
        sides = [np.unique(column) for column in pairs.T]
        shared = sum(map(len, sides)) > len(labels)
        # Sides that share no id may still be numbered apart, if each stays within its count.
        orders = declared.orders
        if shared or (orders and labels and isinstance(labels[-1], int) and labels[-1] <= max(orders)):
            return _apart(source, declared, labels, pairs, sides)
    if not declared.orders:
        return labels
    return _filled(source, sum(declared.orders), declared.line, labels, pairs)


def check_mention(source: Source, line: int, order: int) -> None:
    """A title or comment above `line`, in no known form, may count vertices that no edge has."""
    top = _top(source, min(line - 1, _TOP))
    if (mention := _MENTION.search(top)) and int(mention[1]) > order:
        cause = f"this line speaks of {mention[1]} vertices, but the edges have {order}"
        source.warn(f"{cause}: add any others with --vertices", top.count("\n", 0, mention.start()) + 1)


def _top(source: Source, count: int) -> str:
    return b"\n".join(line[:500] for line in source.start.split(b"\n", count)[:count]).decode(errors="ignore")


def _apart(
    source: Source, declared: Declaration, labels: Sequence, pairs: np.ndarray, sides: list[np.ndarray]
) -> Sequence[Hashable]:
    found: list[Sequence[Hashable]] = []
    for i, (side, column) in enumerate(zip(sides, pairs.T, strict=True)):
        column[:] = np.searchsorted(side, column)
        names = [labels[v] for v in side.tolist()]
        found.append(_filled(source, declared.orders[i], declared.line, names, column) if declared.orders else names)
    pairs[:, 1] += len(found[0])
    return two_sides(*found)


def _filled(source: Source, order: int, line: int | None, labels: Sequence, pairs: np.ndarray) -> Sequence[Hashable]:
    check_size(source, order, line=line)
    if len(labels) == order:
        return labels
    base = 0 if labels and labels[0] == 0 else 1
    if labels and not (isinstance(labels[0], int) and labels[0] >= base and labels[-1] < order + base):
        advice = ": add the others with --vertices" if len(labels) < order else ""
        source.warn(f"this line declares {order} vertices, but the edges have {len(labels)}{advice}", line)
        return labels
    pairs[:] = (np.array(labels, np.int32) - base)[pairs]
    return range(base, order + base)
