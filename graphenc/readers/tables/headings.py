"""What the headings of a table say."""

import itertools
import re
from collections import Counter

_TAILS = "source|src|from|start|tail|origin|orig|first|left|parent|ego"
_HEADS = "target|tgt|dst|destination|dest|to|end|head|second|right|child|alter"
_NOUN = "(?:node|vertex)?(?:id|name|label)?"
_TAIL = re.compile(f"{_NOUN}(?:{_TAILS}){_NOUN}")
_HEAD = re.compile(f"{_NOUN}(?:{_HEADS}){_NOUN}")
_THINGS = "vertex|vertices|node|name|label|item|group|student|course|exam|bid|bidder|feature|variable|person|gene|user"
_NAMES = re.compile(f"({_THINGS})s?(id|name|label|no|code)?|id")
_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])|[0-9]+")
COORDINATE = re.compile("[xyz]|lat(itude)?|lon(g|gitude)?|lng|[xy]?(coord|pos)[xy]?|easting|northing")
ROW_ID = re.compile("(?:edge|row)?(?:id|index|key|no|nr|number)?|unnamed0")
ATTRIBUTE = re.compile(".*(?:weight|cost|value|count|length|distance|type|time|date|label|rating|sign|score).*|w")
MEASURE = re.compile(
    f"{COORDINATE.pattern}|count|date|.*(?:weight|cost|value|length|distance|type|time|rating|score)s?"
)
"""Surely no name of a vertex, as `account` or `candidate` may be."""


def key_of(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def is_heading(cell: str) -> bool:
    """Whether this is a usual heading of a column of names."""
    return bool(_NAMES.fullmatch(key_of(cell)))


def flow_headings(cells: list[str]) -> tuple[int, int] | None:
    keys = [key_of(cell) for cell in cells[:100]]
    tails, heads = ([i for i, key in enumerate(keys) if side.fullmatch(key)] for side in (_TAIL, _HEAD))
    for a, b in itertools.product(tails, heads):
        if (keys[a], keys[b]) in (("source", "target"), ("from", "to")):  # before Gephi's Start and End, say
            return a, b
    return (tails[0], heads[0]) if tails and heads else None


def endpoint_headings(cells: list[str]) -> tuple[int, int] | None:
    """Two columns headed like `source, target` or like `Exam 1, Exam 2`."""
    if pair := flow_headings(cells):
        return pair
    keys = [key_of(cell) for cell in cells[:100]]
    for i, key in enumerate(keys):
        numbered = key.endswith("1") and key[:-1].isalpha()
        lettered = len(key) > 2 and re.search(r"([\W_][aA]|[a-z]A)$", cells[i])
        if (numbered or lettered) and (partner := key[:-1] + ("2" if numbered else "b")) in keys:
            return i, keys.index(partner)
    return None


def twin_headings(cells: list[str]) -> dict[tuple[int, int], str]:
    """All pairs of columns that say the same of two sides, as `from_lat, to_lat` or `x1, x2` do, with what they say."""
    words = [[word.casefold() for word in _WORD.findall(cell)] if not cell.isdigit() else [] for cell in cells[:100]]
    tails, heads = (_stems(words, marks) for marks in (f"{_TAILS}|1|a|u", f"{_HEADS}|2|b|v"))
    twins = {(tails[stem], heads[stem]): stem for stem in tails if heads.get(stem, tails[stem]) != tails[stem]}
    # Any two first words mark the sides, if each goes with the same two others: `n.name, n.age, m.name, m.age`.
    firsts = Counter(heading[0] for heading in words if len(heading) > 1)
    sides = [_stems(words, re.escape(first)) for first, count in firsts.items() if count > 1]
    if not twins and len(sides) > 1 and len(shared := [stem for stem in sides[0] if stem in sides[1]]) > 1:
        return {(sides[0][stem], sides[1][stem]): stem for stem in shared}
    return twins


def _stems(headings: list[list[str]], marks: str) -> dict[str, int]:
    """The columns that have one of these marks among their words, by the other words."""
    found: dict[str, int] = {}
    for column, words in enumerate(headings):
        rest = [word for word in words if not re.fullmatch(marks, word)]
        if len(rest) == len(words) - 1:
            found.setdefault("".join(rest), column)
    return found
