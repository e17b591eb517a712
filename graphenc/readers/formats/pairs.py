"""Pairs in brackets of any kind, as programs and people print them: `(1, 2)`, `{a, b}` or `[[1, 2], [2, 3]]`."""

import functools
import re

from graphenc.graphs.graph import Graph
from graphenc.readers.lists import Lists
from graphenc.readers.numbers import is_number, quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import flow_headings

_OPEN, _CLOSE = r"(\[{<⟨（", r")\]}>⟩）"
_STRING = r""""[^"\n]*"|(?<!\w)'[^'\n]*'"""
_INSIDE = rf"(?=\s*[^\s{_OPEN}{_CLOSE}])(?:{_STRING}|[^{_OPEN}{_CLOSE}])*+"
_GROUP = re.compile(rf"[{_OPEN}]({_INSIDE})(?:\{{[^{{}}]*\}}\s*)?[{_CLOSE}]")
"""With no brackets inside, but for NetworkX's dictionary at the end."""
_PREFIX = re.compile(rf"\s*(?:\w+\s*=\s*)?(\w+\(\[|[{_OPEN}])?\s*")
_GAP = re.compile(r"(?:[ \t:,;=]+[-+]?[0-9][0-9.eE+-]*(?=[ \t,;]*(?:\n|\Z)))?\.?[\s,;]*")
"""Between two pairs: punctuation, and perhaps the first one's weight at the end of its line."""
_SUFFIX = re.compile(rf"{_GAP.pattern}([{_CLOSE}]{{0,2}})[\s.;]*")
_TWO_GROUPS = re.compile(rf"{_GROUP.pattern}([\s,;|]*){_GROUP.pattern}(\s*\{{.*\}}|[\s,;]+[0-9.]+)?")
_NUMPY = re.compile(r"\bnp\.\w+\(([^()]*)\)")
_COMMENT = re.compile(r"(?m)^[ \t]*[#%].*|[ \t]#\s.*")
_ROW = re.compile(r"[\[({]((?:[\s,]|[0-9]{1,18}+(?![0-9]))*+)[\])}]")
_ROWS = re.compile(
    rf"\s*(?:\w+\s*=\s*)?(?:[\[(]\s*(?=[\[({{]))?(?:{_ROW.pattern}[ \t]*+(?:[,\n]\s*+|(?=[\])]|\Z)))++[\])]?\s*"
)
"""A list of lists of whole numbers."""


def matches(source: Source, texts: list[str]) -> bool:
    if not re.match(rf"(\w+\s*=\s*)?(\w+\((?=\[))?[{_OPEN}]", texts[0]):
        return False
    top = _plain("\n".join(texts[:40])[:20_000])
    if re.match(r"(\w+\s*=\s*)?\[\s*\[[0-9\s]*\]\s*,", top):
        return True  # lists of neighbors, which `read` names
    groups = list(_GROUP.finditer(top))
    if not groups or not _PREFIX.fullmatch(top, 0, groups[0].start()) or len(_items(groups[0][1])) < 2:
        return False
    twos = [two for text in texts[:40] if (two := _TWO_GROUPS.fullmatch(text[:2000]))]
    if len(twos) == len(texts[:40]) and (len(twos) > 1 or twos[0][4]):
        if "," not in twos[0][1] or re.search("[\t;|]", twos[0][2]):
            return False  # two cells, with names in brackets
        cause = "each row has two groups in brackets, which may be two edges, or two vertices such as a grid's"
        raise source.error(f"{cause}: use --format pairs for edges, and put vertices in double quotes")
    between = _GROUP.sub("", top[groups[0].start() : groups[-1].end()])
    return not re.search(r"[^\W\deE]", between) and (
        len(texts) == 1 or len(groups) > 1 or top.endswith(tuple(")]}>⟩）"))
    )


def read(source: Source) -> Graph:
    text, lists = _plain(source.text()), Lists(source)
    if source.format is None:
        _check_for_neighbors(source, rows_of_numbers(text))
    at, width, listed = 0, 0, False
    thirds: set[str] = set()

    def refuse(expected: str, start: int) -> Exception:
        start += len(text[start:]) - len(text[start:].lstrip(" \t\n,;"))
        found = quoted(text[start : start + 80].partition("\n")[0]) if start < len(text) else "the end of the file"
        return source.error(f"expected {expected}, found {found}", text.count("\n", 0, start) + 1)

    for group in _GROUP.finditer(text):
        gap = (_GAP if at else _PREFIX).fullmatch(text, at, group.start())
        if not gap:
            raise refuse("a pair of vertices in brackets", at)
        items, first = _items(group[1]), not at
        listed, at = listed or (first and bool(gap[1])), group.end()
        if first and flow_headings(items):
            continue
        if len(items) == 1:
            raise refuse(
                "two vertices (lone ones belong in --vertices, and neighbors need --format adjlist)", group.start()
            )
        width = width or len(items)
        if not 2 <= len(items) == width <= 3 or not all(map(is_number, items[2:])):
            raise refuse(
                "two vertices, and a weight in all or in none (neighbors need --format adjlist)", group.start()
            )
        lists.add(items[0], items[1:2])
        thirds.update(items[2:])
    suffix = _SUFFIX.fullmatch(text, at)
    if not at or not suffix or bool(suffix[1]) != listed:
        raise refuse("a pair of vertices in brackets" + ", or the end of their list" * listed, at)
    graph = lists.graph()
    if thirds and {*thirds, *map(str, graph.labels)} <= {"0", "1"} and lists.count == 3:
        raise source.error("this looks like a matrix: write it without brackets, for --format adjacency")
    if len(thirds) > 1 and thirds <= set(map(str, graph.labels)):
        source.warn("the third number in each bracket is taken as a weight, though it could be a vertex")
    return graph


def rows_of_numbers(text: str) -> list[str]:
    """What each inner bracket holds, if the text is a list of lists of whole numbers."""
    text = _plain(text)
    return _ROW.findall(text) if _ROWS.fullmatch(text) else []


def first_vertex(rows: list[str]) -> int | None:
    """0 or 1, if with the rows numbered from there, row i lists j just if row j lists i."""
    row = functools.cache(lambda i: set(map(int, re.findall("[0-9]+", rows[i]))) if 0 <= i < len(rows) else set())
    for first in (0, 1):
        if all(j != i + first and i + first in row(j - first) for i in range(len(rows)) for j in row(i)):
            return first
    return None


def _check_for_neighbors(source: Source, rows: list[str]) -> None:
    if not rows or first_vertex(rows) is None:
        return
    cause = "the rows list each other: give --format adjlist if they are each vertex's neighbors, or --format pairs"
    if any(len(_items(row)) != 2 for row in rows):
        raise source.error(f"{cause} if they are edges")
    if len(rows) > 3:  # a triangle is the same either way
        source.warn(f"{cause} if they are edges, as they are taken to be")


def _plain(text: str) -> str:
    return _NUMPY.sub(r"\1", _COMMENT.sub("", text))


def _items(inside: str) -> list[str]:
    """Split at commas or semicolons, or else at blanks. The entries of a dictionary are no items."""
    bare = re.sub(_STRING, "", inside) if '"' in inside or "'" in inside else inside
    if re.search(r"(?<![\w]):|:\s", bare):
        return []
    word = r"[^,;\s][^,;]*" if "," in bare or ";" in bare else r"\S+"
    items = [item.strip() for item in re.findall(f"{_STRING}|{word}", inside)]
    return [name for item in items if (name := item[1:-1] if item[0] == item[-1] and item[0] in "\"'" else item)]
