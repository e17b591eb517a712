"""Adjacency lists, as NetworkX writes them: a vertex, then its later neighbors, or all. A colon may follow the vertex.

NetworkX's reader is not used: it takes any text for such lists, and names no line.
"""

import re

from graphenc.graphs.graph import Graph
from graphenc.readers.formats import pairs
from graphenc.readers.lists import Lists
from graphenc.readers.numbers import quoted
from graphenc.readers.source import MAX_DOCUMENT, Source
from graphenc.readers.tables.hashed import quote_hashed
from graphenc.readers.tables.names import is_torn
from graphenc.readers.tables.neighbors import first_lines, list_each_other
from graphenc.readers.tables.text import TextTable, guess_separator, sample
from graphenc.readers.tokens import rewrite

_STAMP = re.compile(rb"#.*\n# GMT \w{3} \w{3} .*\n#")
"""The comments that NetworkX starts with."""
_KEY = re.compile(r"[^\s:]+[ \t]*:(\s|$)")
_PUNCTUATION = re.compile(rb"(?m):(?=\s)|[,\[\]]")
_BRACKET = re.compile(rb"(?:\s|[#%].*)*+(\w+\s*=\s*)?[\[(]")
_EVIDENCE = 16 << 20


def is_stamped(source: Source) -> bool:
    return bool(_STAMP.match(source.start))


def matches(source: Source, texts: list[str]) -> bool:
    """Tell the lists from edges with further columns: each vertex has one row, and every word is a vertex."""
    keyed = all(map(_KEY.match, texts))
    rows = _rows("\n".join(texts).encode(), keyed)
    widths = {len(row) for row in rows}
    if len({row[0] for row in rows}) < len(rows) or len(rows) < 2 or (max(widths) < 3 and not keyed):
        return False
    if len(widths) == 1 and len(rows) > 100 and not keyed:  # most likely edges: look further only with a reason
        lines, whole = first_lines(source)
        if not whole and not list_each_other(lines, 1, whole):
            return False
    text, whole = source.peek(_EVIDENCE)
    rows = _rows(text, keyed)
    place = {row[0]: i for i, row in enumerate(rows)}
    if not whole or len(place) < len(rows) or not all(word in place for row in rows for word in row):
        return False
    if keyed:
        return True
    if len(rows[0]) <= 2 and rows[0][0] == str(len(rows) - 1) and not any(rows[0][0] in row for row in rows[1:]):
        return False  # the first row may be counts
    arcs = {(place[row[0]], place[word]) for row in rows for word in row[1:]}
    if all(u <= v for u, v in arcs) and any(len(row) == 1 for row in rows):
        return True
    simple = all(len(set(row)) == len(row) for row in rows)
    return simple and (all((v, u) in arcs for u, v in arcs) or len({len(row) for row in rows}) > 2)


def read(source: Source) -> Graph:
    if _BRACKET.match(source.start):
        text, whole = source.peek(MAX_DOCUMENT)
        if whole and (rows := pairs.rows_of_numbers(text.decode())):
            return _by_position(source, rows)
    stamped = is_stamped(source)
    table, lists = _table(source), Lists(source)
    if not table.head and not stamped:
        raise source.error("the file is empty, but for blanks and comments")
    heads: dict[str, int] = {}
    listed: dict[str, int] = {}
    for line, cells in table.rows():
        vertex, *neighbors = _before_comment(cells)
        if torn := next((word for word in (vertex, *neighbors) if word[0] == "{" or is_torn(word)), None):
            cause = f"{quoted(torn)} is not a vertex: names with spaces need quotes, and multiline lists are not read"
            raise source.error(cause, line)
        if vertex in heads and stamped:
            raise source.error(f"{quoted(vertex)} has a second row: quote names that hold spaces", line)
        heads.setdefault(vertex, line)
        for neighbor in neighbors:
            listed.setdefault(neighbor, line)
        lists.add(vertex, neighbors)
    if rowless := [name for name in listed if name not in heads]:
        cause, line = f"{quoted(rowless[0])} has no row of its own", listed[rowless[0]]
        if stamped:
            raise source.error(f"{cause}: the file is cut short, or has names with spaces, which need quotes", line)
        if line == listed[rowless[-1]] == table.head[0].line and len(heads) > 2:
            source.warn(f"{cause}, and is read as a vertex: delete the line if it is a title or counts", line)
    return lists.graph()


def _by_position(source: Source, rows: list[str]) -> Graph:
    """A list of lists, as igraph's `get_adjlist` gives it: a row's place is its vertex."""
    lists, first = Lists(source), pairs.first_vertex(rows) or 0
    for vertex, row in enumerate(rows, first):
        neighbors = list(map(int, re.findall("[0-9]+", row)))
        if max(neighbors, default=0) >= first + len(rows):
            raise source.error(f"vertex {vertex} lists {max(neighbors)}, but the {len(rows)} rows are numbered from 0")
        lists.add(str(vertex), list(map(str, neighbors)))
    return lists.graph()


def _table(source: Source) -> TextTable:
    quote_hashed(source)
    texts = [text.strip() for _, text in sample(source).lines]
    if texts and all(map(_KEY.match, texts)):
        rewrite(source, lambda block: _PUNCTUATION.sub(b" ", block))
        return TextTable(source, separator=None)
    # Many rows have one name, and so no separator.
    return TextTable(source, separator=guess_separator([text for text in texts if re.search(r"[\s,;]", text)]))


def _before_comment(cells: list[str]) -> list[str]:
    words = [cell for cell in cells if cell]
    remarks = (i for i, word in enumerate(words) if i and (word == "#" or (word[0] == "#" and words[0].isdigit())))
    return words[: next(remarks, None)]


def _rows(text: bytes, keyed: bool) -> list[list[str]]:
    lines = (_PUNCTUATION.sub(b" ", text + b"\n") if keyed else text).decode().split("\n")
    return [_before_comment(words) for line in lines if (words := line.split()) and words[0][0] not in "#%"]
