"""Cytoscape's SIF: a source, a kind of interaction, then its targets. A name alone is an isolated vertex.

If there are tabs, they separate the cells, and names may hold spaces.
"""

import re

from graphenc.graphs.graph import Graph
from graphenc.readers.lists import Lists
from graphenc.readers.numbers import is_number, quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.hashed import quote_hashed
from graphenc.readers.tables.headings import endpoint_headings
from graphenc.readers.tables.text import Sample, TextTable, sample

_USUAL_KIND = re.compile(
    r"(?i)pp|pd|pr|rc|cr|gl|pm|mp|ppi|(interact|activat|inhibit|regulat|repress|bind|controls-|in-complex)[a-z _-]*"
)


def matches(source: Source, start: Sample) -> bool:
    """Tell SIF from an edge list with a third column: its second column holds no vertex, and the third does."""
    rows = [_words(row.cells) for row in _table(source, start).head]
    linked = [row for row in rows if len(row) > 2]
    if source.suffix == ".sif":
        return bool(linked) or all(len(row) == 1 and not re.search("[,;]", row[0]) for row in rows)
    if not linked or 10 * sum(len(row) == 2 for row in rows) > len(rows):
        return False
    if endpoint_headings(rows[0]) and not any(row[1] == rows[0][1] for row in linked[1:]):
        return False
    sources, kinds = {row[0] for row in linked}, {row[1] for row in linked}
    targets = {name for row in linked for name in row[2:]}
    if kinds & (sources | targets) or any(map(is_number, kinds)) or any(re.search("[,;]", row[0]) for row in rows):
        return False
    if _has_attributes(linked):
        return False
    if all(map(_USUAL_KIND.fullmatch, kinds)):
        return all(map(is_number, sources)) or not all(map(is_number, targets))
    if _stands_apart(rows) or (len(kinds) == 1 and all(len(row) == 3 for row in rows)):
        return False  # a header, or a word that is the same in each row: the reader of edge lists knows both
    if not all(re.fullmatch(r"[^\W\d][\w -]*", kind) for kind in kinds) or 2 * len(kinds) > len(linked) + 2:
        return False
    # Among numbers, `1 apple 3` may be an edge with a rating, unless the rows differ in length.
    ragged = len({len(row) for row in rows}) > 1 and bool(sources & targets)
    return ragged or any(map(_USUAL_KIND.fullmatch, kinds)) or not all(map(is_number, sources & targets))


def read(source: Source) -> Graph:
    quote_hashed(source)
    table, lists = _table(source, sample(source)), Lists(source)
    if not table.head:
        raise source.error("the file is empty, but for blanks and comments")
    rows, first = [_words(row.cells) for row in table.head], table.head[0]
    kinds = {row[1] for row in rows if len(row) > 2}
    headed = len(rows) > 1 and len(rows[0]) == 3 and endpoint_headings(rows[0]) == (0, 2) and _stands_apart(rows)
    if not headed and _stands_apart(rows):
        source.warn(f"{quoted(' '.join(rows[0]))} is read as part of the graph: delete it if it is a title", first.line)
    if _has_attributes([row for row in rows[headed:] if len(row) > 2]):
        source.warn("all cells after the second are read as targets: if some are scores, use --columns 1,3")
    for line, cells in table.rows(after=first.line if headed else 0):
        words = _words(cells)
        if len(words) == 1 and len(spaced := words[0].split()) > 2 and spaced[1] in kinds:
            words = spaced  # a line typed with spaces among lines with tabs
        if len(words) == 2 or (len(words) == 1 and not any(map(str.isalnum, words[0]))):
            found = quoted(" ".join(words))
            raise source.error(f"expected a source, a kind and a target, as SIF has them, found {found}", line)
        if words:
            lists.add(words[0], words[2:])
    if skipped := next((row for row in table.tight if row.cell(1) in kinds), None):
        source.warn(f"{skipped.shown()} is skipped as a comment: if it is an edge, quote the name", skipped.line)
    return lists.graph()


def _table(source: Source, start: Sample) -> TextTable:
    return TextTable(source, start, separator="\t" if any("\t" in text.strip() for _, text in start.lines) else None)


def _words(cells: list[str]) -> list[str]:
    words = [cell for cell in cells if cell]
    return words[: next((i for i, word in enumerate(words) if i and word.partition(" ")[0] == "#"), None)]


def _has_attributes(linked: list[list[str]]) -> bool:
    """Whether the cells after the first target look like scores or remarks, and not like more targets."""
    names = {name for row in linked for name in (row[0], row[2])}
    further = {word for row in linked for word in row[3:]}
    if any(map(is_number, further)) and not any(map(is_number, names)):
        return True
    return len(linked) > 1 and len({len(row) for row in linked}) == 1 and bool(further) and names.isdisjoint(further)


def _stands_apart(rows: list[list[str]]) -> bool:
    """Whether the first row could be a title or a header: it shares no word with the others."""
    first, *rest = rows
    others = {word for row in rest for word in row}
    if len(first) == 1:
        return " " in first[0] and not any(" " in row[0] for row in rest)
    return bool(rest) and others.isdisjoint(first) and not _USUAL_KIND.fullmatch(first[1].replace("interaction", "?"))
