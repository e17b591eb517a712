"""LGL: `# VERTEX`, then a line for each of its neighbors, perhaps with the edge's weight."""

import re

from graphenc.graphs.graph import Graph
from graphenc.readers.lists import Lists
from graphenc.readers.numbers import is_number, quoted
from graphenc.readers.source import Source
from graphenc.readers.tokens import text_lines

_HEAD = re.compile(r"(?m)^[ \t]*#[ \t]*([^\s#]\S*)[ \t]*$")
_ADVICE = "say which with --format lgl or --format edges"


def matches(source: Source) -> bool:
    """Tell LGL from an edge list with short comments, by vertices that head one group and are listed in another."""
    groups = _groups(source)
    if not groups or source.suffix == ".lgl":
        return bool(groups)
    rows = [row for _, group in groups for row in group]
    names, heads = {row[0] for row in rows}, [head for head, _ in groups]
    if not rows or any(len(row) > 2 or not all(map(is_number, row[1:])) or re.search("[,;|]", row[0]) for row in rows):
        return False
    if len({is_number(name) for name in (*names, *heads)}) > 1 and names.isdisjoint(heads):
        return False  # words above numbers
    if sum(bool(group) and group[0][0] == head for head, group in groups) > len(groups) / 2:
        return False  # edges, under the name of their first end
    if all(len(row) == 1 for row in rows):
        return sum(bool(group) for _, group in groups) > 1 or not any(re.fullmatch("[01]{2,}", name) for name in names)
    if any(len({row[0] for row in group}) < len(group) for _, group in groups):
        return False
    linked, numbered = not names.isdisjoint(heads), all(map(is_number, names))
    if len(groups) == 1 and (linked or len(rows[0]) == 1):
        return False
    if not all(len(row) == 2 and row[1].isdigit() for row in rows) or (linked and not numbered):
        return True
    taken = "vertices of an LGL file, and not as comments" if linked else "comments, and not as vertices of an LGL file"
    source.warn(f"lines such as {quoted('# ' + heads[0])} are taken as {taken}: {_ADVICE}")
    return linked


def read(source: Source) -> Graph:
    lists, vertex = Lists(source), None
    for line, text in text_lines(source, b"%"):
        words = text.split()
        if head := _HEAD.match(text):
            vertex = head[1]
            lists.add(vertex)
        elif text[0] == "#":
            if vertex is not None and text.strip("# "):
                source.warn(f"{quoted(text)} is skipped as a comment: a name in LGL is one word", line)
        elif vertex is None and _is_prose(words):
            source.warn(f"skipped {quoted(text)} as a title", line)
        elif vertex is None or len(words) > 2 or not all(map(is_number, words[1:])):
            expected = "`# VERTEX`" if vertex is None else "a neighbor and perhaps a weight"
            raise source.error(f"expected {expected}, as LGL has it, found {quoted(text)}", line)
        else:
            lists.add(vertex, words[:1])
    if vertex is None:
        raise source.error("there is no `# VERTEX` line, as LGL has it")
    return lists.graph()


def _groups(source: Source) -> list[tuple[str, list[list[str]]]]:
    """The first vertices, each with the rows below it. There are none if some row has no vertex above it."""
    if b"#" not in source.start or not _HEAD.search(text := source.start.decode()):
        return []
    above, *parts = _HEAD.split(text, 200)

    def rows(part: str) -> list[list[str]]:
        return [words for line in part.split("\n", 400)[:400] if (words := line.split()) and words[0][0] not in "#%"]

    if len(rows(above)) > 3 or not all(map(_is_prose, rows(above))):
        return []
    return list(zip(parts[::2], map(rows, parts[1::2]), strict=True))[:199]  # the last has the rest of the block


def _is_prose(words: list[str]) -> bool:
    return len(words) > 2 or not all(map(is_number, words[1:]))
