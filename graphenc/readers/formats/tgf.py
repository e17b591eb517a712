"""The Trivial Graph Format: lines of `ID LABEL`, a line with only `#`, then lines of `ID ID LABEL`."""

import re

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.building import Edges, build
from graphenc.readers.labels import typed
from graphenc.readers.numbers import is_number, quoted
from graphenc.readers.source import Source
from graphenc.readers.tokens import text_lines

_TOP = re.compile(rb"(?:[ \t]*(?:[#%].*)?\n)*+")
_DIVIDER = re.compile(rb"\n[ \t]*#[ \t]*\n")
_EVIDENCE = 16 << 20


def matches(source: Source, texts: list[str]) -> bool:
    """Tell TGF from an edge list with an empty comment: the rows above it declare the vertices of those below."""
    text, whole = source.peek(_EVIDENCE if _may_be_nodes(texts) else 0)
    top = match.end() if (match := _TOP.match(text)) else 0
    if text.find(b"#", top) < 0 or not (divider := _DIVIDER.search(text, top)):
        return False
    nodes, edges = _rows(text[: divider.start()]), _rows(b"\n".join(text[divider.end() :].split(b"\n", 400)[:-1]))
    ids, ends = {row[0] for row in nodes}, [end for row in edges for end in row[:2]]
    if len(ids) < max(len(nodes), 2) or not (ends or whole or len(text) == len(source.start)):
        return False
    labels, numbered = [row[1] for row in nodes if len(row) > 1], all(map(str.isdigit, ids))
    known = sum(end in ids for end in ends)
    if len(labels) < len(nodes) or (numbered and not all(map(is_number, labels))):
        return 2 * known > len(ends) or not ends  # if an end is not declared, `read` says where
    if not ends or known < len(ends):
        return False
    if labels == [row[0] for row in nodes] or (not numbered and ids.isdisjoint(labels)):
        return True
    cause = "the rows above this `#` may be edges, or the vertices and labels of a TGF file"
    line = text.count(b"\n", 0, divider.end())
    raise source.error(f"{cause}: say which with --format edges or --format tgf", line)


def read(source: Source) -> Graph:
    position: dict[str, int] = {}
    labels: list[str] = []
    ends: list[int] = []
    edges, divided = Edges(source), False
    for line, text in text_lines(source, b"%"):
        if text[0] == "#":
            divided = divided or (text == "#" and bool(position))
        elif not divided:
            vertex, *label = text.split(None, 1)
            if vertex in position:
                raise source.error(f"vertex {quoted(vertex)} is declared twice: TGF has a `#` above its edges", line)
            position[vertex] = len(position)
            labels.append("".join(label).strip('"'))
        else:
            pair = text.split()[:2]
            if len(pair) < 2:
                raise source.error(f"expected two vertices, found {quoted(text)}", line)
            for end in pair:
                if end not in position:
                    raise source.error(f"vertex {quoted(end)} is not declared above TGF's `#`", line)
                ends.append(position[end])
            if len(ends) > 1 << 16:
                edges.add(np.array(ends))
                ends = []
    if not divided:
        raise source.error("there is no line with only `#` below the vertices, as TGF has it")
    edges.add(np.array(ends, np.int64))
    named = all(labels) and len(set(labels)) == len(labels)
    return build(source, typed(labels if named else list(position)), edges.array())


def _may_be_nodes(texts: list[str]) -> bool:
    """Whether it is worth looking far for the `#`."""
    rows = [text.split(None, 2) for text in texts]
    ids = [row[0] for row in rows]
    if len(set(ids)) < len(ids) or any("," in name or ";" in name for name in ids):
        return False
    counting = any(ids == [str(base + i) for i in range(len(ids))] for base in (0, 1))
    return counting or not all(len(row) > 1 and row[1].isdigit() for row in rows)


def _rows(text: bytes) -> list[list[str]]:
    return [words for line in text.decode().split("\n") if (words := line.split(None, 2)) and words[0][0] not in "#%"]
