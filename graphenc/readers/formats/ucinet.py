"""UCINET's DL: `DL N=5 FORMAT=EDGELIST1`, perhaps labels, then `DATA:` and a matrix, edges or lists of neighbors."""

import itertools
import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.building import build, check_size
from graphenc.readers.labels import two_sides, typed
from graphenc.readers.numbers import NUMBER, quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.table import Row

_WORD = re.compile(r'"([^"]*)"|([^\s,;]+)')
_PHRASE = re.compile(
    r"(?i)(?P<count>n[rcm]?)(?:\s*=\s*|\s+)(?P<number>[0-9]{1,30})\b"
    r"|(?P<key>format|diagonal)(?:\s*[=:]\s*|\s+)(?P<value>\w+)"
    r"|(?:(?P<side>row|col|matrix|level)\w*\s+)?(?:(?P<embedded>(?:labels?\s+)?embedded\b\s*:?)|(?P<labels>labels?\s*:))"
    r'|"(?P<quoted>[^"]*)"|(?P<word>[^\s,;]+)'
)
_SHORT = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "edgelist": "edgelist1", "nodelist": "nodelist1"}
_SHORT |= {"el1": "edgelist1", "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"}
_MATRICES = ("fullmatrix", "upperhalf", "lowerhalf")
_LAYOUTS = (*_MATRICES, "edgelist1", "edgelist2", "nodelist1", "nodelist2", "nodelist1b")

Pairs = list[tuple[int, int]]


@dataclass
class _Side:
    """The rows or the columns. Their labels are listed in the header, embedded in the data, or absent."""

    source: Source
    count: int = 0
    embedded: bool = False
    names: list[str] = field(default_factory=list)
    places: dict[str, int] = field(default_factory=dict)

    def name(self, name: str) -> None:
        self.places.setdefault(name.casefold(), len(self.names))  # UCINET does not tell cases apart
        self.names.append(name)

    def find(self, word: str, line: int) -> int:
        if not self.embedded and re.fullmatch("[0-9]{1,30}", word) and 1 <= int(word) <= self.count:
            return int(word) - 1
        if self.embedded and word.casefold() not in self.places and len(self.names) < self.count:
            self.name(word)
        if word.casefold() not in self.places:
            advice = "" if self.embedded or word.isdigit() else ": names in the data need `labels embedded`"
            cause = f"{quoted(word)} is not one of the {self.count} vertices that the UCINET header declares"
            raise self.source.error(cause + advice, line)
        return self.places[word.casefold()]

    def labels(self) -> Sequence[Hashable]:
        if not self.names or len(self.places) < len(self.names):
            return range(1, self.count + 1)
        unused = (number for number in map(str, itertools.count(1)) if number not in self.places)
        return typed([*self.names, *itertools.islice(unused, self.count - len(self.names))])


@dataclass
class _Header:
    rows: _Side
    columns: _Side
    layout: str = "fullmatrix"
    diagonal: bool = True
    counts: dict[str, int] = field(default_factory=dict)


def read(source: Source) -> Graph:
    text = re.sub(r"(?m)^[ \t]*(?:%|#[\s#]).*", lambda comment: "\n" * comment[0].count("\n"), source.text())
    if not (data := re.search(r"(?i)\bdata\s*:|(?m:^[ \t]*data[ \t]*$)", text)):
        raise source.error("there is no `DATA:` line, as a UCINET file has it")
    header = _header(source, text[: data.start()])
    lines = enumerate(text[data.end() :].split("\n"), text.count("\n", 0, data.end()) + 1)
    rows = [Row(line, words) for line, text in lines if (words := [a or b for a, b in _WORD.findall(text)])]
    count = header.counts.get("nm", 1)
    wanted = source.picked(count)
    if header.layout in _MATRICES:
        pairs = _matrices(source, header, rows, count)[wanted]
    else:
        parts = [list(part) for cut, part in itertools.groupby(rows, lambda row: row.cells == ["!"]) if not cut] or [[]]
        if len(parts) != count:
            raise source.error(f"the UCINET header declares {count} networks, and the data has {len(parts)}")
        pairs = [list(_listed(source, header, part)) for part in parts][wanted]
    return _graph(source, header, np.array(pairs, np.int64).reshape(-1, 2))


def _header(source: Source, text: str) -> _Header:
    header = _Header(_Side(source), _Side(source))
    if not (start := re.match(r"(?i)\s*dl\b:?", text)):
        raise source.error("a UCINET file starts with `DL`")
    naming: list[_Side] | None = None
    for phrase in _PHRASE.finditer(text, start.end()):
        sides = {"row": [header.rows], "col": [header.columns], "": [header.rows, header.columns]}
        meant, value = sides.get((phrase["side"] or "").lower(), []), (phrase["value"] or "").lower()
        if phrase["count"]:
            header.counts[phrase["count"].lower()] = int(phrase["number"])
        elif value in ("present", "absent"):
            header.diagonal = value == "present"
        elif _SHORT.get(value, value) in _LAYOUTS:
            header.layout = _SHORT.get(value, value)
        elif phrase["embedded"]:
            for side in meant:
                side.embedded = True
        elif phrase["labels"]:
            naming = meant
        elif naming is not None and not value:
            for side in naming:
                side.name(phrase["word"] or phrase["quoted"])
        else:
            cause = f"{quoted(phrase[0])} is not read in a UCINET header: the formats are {', '.join(_LAYOUTS)}"
            raise source.error(cause, text.count("\n", 0, phrase.start()) + 1)
    for side, key in ((header.rows, "nr"), (header.columns, "nc")):
        if not header.counts.keys() & {key, "n"}:
            raise source.error("the UCINET header has no `N=`, and no `NR=` with `NC=`")
        side.count = header.counts.get(key, header.counts.get("n", 0))
        check_size(source, side.count)
        if side.names and len(side.names) != side.count:
            raise source.error(f"the UCINET header has {len(side.names)} labels for {side.count} vertices")
    if "1" in header.layout and header.rows.count == header.columns.count:
        header.rows.embedded |= header.columns.embedded
        header.columns = header.rows
    return header


def _matrices(source: Source, header: _Header, rows: list[Row], count: int) -> list[Pairs]:
    """A row may go on over several lines, so only the number of entries tells where it ends."""
    words = ((word, row.line) for row in rows for word in row.cells)
    height, width = header.rows.count, header.columns.count

    def take() -> tuple[str, int]:
        if (word := next(words, None)) is None:
            raise source.error(f"the UCINET data ends before the {height} by {width} matrix does")
        return word

    found: list[Pairs] = []
    for _ in range(count if rows and height * width else 1):
        heads = [header.columns.find(*take()) for _ in range(width)] if header.columns.embedded else range(width)
        found.append([])
        for i in range(height):
            tail = header.rows.find(*take()) if header.rows.embedded else i
            span = {"upperhalf": range(i, width), "lowerhalf": range(min(i + 1, width))}.get(
                header.layout, range(width)
            )
            found[-1] += [(tail, heads[j]) for j in span if (header.diagonal or i != j) and _is_tie(source, *take())]
    if extra := next(words, None):
        raise source.error(f"the UCINET data goes on after the {height} by {width} matrix", extra[1])
    return found if len(found) == count else [[]] * min(count, 1 << 20)


def _listed(source: Source, header: _Header, rows: list[Row]) -> Iterator[tuple[int, int]]:
    if header.layout == "nodelist1b" and len(rows) != header.rows.count:
        raise source.error(f"the UCINET data has {len(rows)} rows for {header.rows.count} vertices")
    for i, (line, (first, *rest)) in enumerate(rows):
        counted, paired = header.layout == "nodelist1b", header.layout.startswith("edge")
        if (counted and first != str(len(rest))) or (paired and len(rest) > 2):
            raise source.error(f"{quoted(' '.join([first, *rest]))} is no row of UCINET's {header.layout}", line)
        tail = i if counted else header.rows.find(first, line)
        heads = [header.columns.find(word, line) for word in (rest[:1] if paired else rest)]
        if not paired or len(rest) < 2 or _is_tie(source, rest[1], line):
            yield from ((tail, head) for head in heads)


def _is_tie(source: Source, word: str, line: int) -> bool:
    if not (number := NUMBER.fullmatch(word)):
        raise source.error(f"{quoted(word)} in the UCINET data is not a number", line)
    return bool((number[2] + (number[3] or "")).strip("0"))


def _graph(source: Source, header: _Header, pairs: np.ndarray) -> Graph:
    rows, columns = header.rows, header.columns
    if rows is columns:
        return build(source, rows.labels(), pairs)
    if rows.count == columns.count and "2" not in header.layout:
        if rows.names and rows.places.keys() == columns.places.keys():
            if rows.names != columns.names:
                pairs[:, 1] = np.array([rows.places[name.casefold()] for name in columns.names])[pairs[:, 1]]
            return build(source, rows.labels(), pairs)
        if not (rows.names and columns.names):
            if "n" in header.counts:
                return build(source, (rows if rows.names else columns).labels(), pairs)
            source.warn("the rows and the columns are taken as different vertices: if they are the same, write `N=`")
    check_size(source, rows.count + columns.count)
    pairs[:, 1] += rows.count
    return build(source, two_sides(rows.labels(), columns.labels()), pairs)
