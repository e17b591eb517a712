"""The lines of a solution file, as people and other programs write them."""

import re
from collections.abc import Iterator

from graphenc.errors import InputError, InvalidSolution, warn
from graphenc.problems.lookup import INTEGER, WORD, Entry, cells_of, unquoted, words_of
from graphenc.problems.problem import Problem
from graphenc.readers.lookup import Lookup

_COMMENT = re.compile(r"[#%]|c(\s|$)", re.IGNORECASE)
_VERTEX = "(?:vertex|vertices|node|id|label|name)s?"
_COLOR = "(?:colou?r|slot|class|group)s?"
_SET = rf"(?:{_VERTEX}|[vx]|solution|clique|cover|set)"
_LEAD = re.compile(rf"(?:[a-z -]*[a-z]\s*[:=]|{_SET}\s)\s*(.+)", re.IGNORECASE)
_COLUMNS = rf"(?:[a-z_]+\W+){{1,2}}{_COLOR}|{_COLOR}\W+[a-z_]+"
_HEADER = re.compile(rf"(?i)\W*(?:{_VERTEX}\b.*|{_SET}(?:[\W_]+[a-z]+)*|{_COLUMNS})\W*")


def _split(line: str, coloring: bool, lookup: Lookup) -> list[tuple[str, str | None]]:
    cells = cells_of(line)
    if coloring and len(cells) == 2 and lookup.find(cells[0]) is not None:
        return [(cells[0], cells[1])]
    if coloring:
        *_, color = WORD.findall(line)
        label = line[: line.rindex(color)].rstrip(" \t,;")
        label = label[:-1].rstrip() if label.endswith((":", "=")) and lookup.find(label) is None else label
        if not label or (lookup.find(unquoted(label)) is None and lookup.find(line) is not None):
            return [(line if label else color, None)]
        return [(unquoted(label), unquoted(color))]
    whole = (words for words in ([line], cells) if all(lookup.find(word) is not None for word in words))
    return [(word, None) for word in next(whole, None) or words_of(line)]


def _known(line: str, coloring: bool, lookup: Lookup) -> list[tuple[str, str | None]] | None:
    """The line's vertices, which may be in brackets, if all are the graph's."""
    for text in (line, line.strip("{}[]() ")):
        pairs = _split(text, coloring, lookup) if WORD.search(text) else []
        if pairs and all(lookup.find(label) is not None for label, _ in pairs):
            return pairs
    return None


def _led(line: str, coloring: bool, lookup: Lookup, alone: bool) -> list[tuple[str, str | None]] | None:
    """The vertices after a word such as `clique:`. Beside lines with no such word, one number is a count."""
    lead = _LEAD.fullmatch(line)
    if not lead or _COMMENT.match(line) or re.search(r"(?i)size|value|weight|cost", line[: lead.start(1)]):
        return None
    return _known(lead[1], coloring, lookup) if alone or len(WORD.findall(lead[1])) > 1 else None


def _may_be_about_c(problem: Problem, line: str) -> bool:
    """Whether a comment is also the line of an item whose label starts with the word c."""
    words = line.split()
    return len(words) == len(problem.columns) + 1 and words[0] in ("c", "C") and words[-1].isdigit()


def entries_of(problem: Problem, lookup: Lookup, name: str, text: str) -> Iterator[Entry]:
    coloring = problem.goal.has_colors
    count = 0
    declared = None  # the count, by a header
    swapped = False  # the color comes first
    title = None  # the fault to report, if nothing follows a line that was skipped
    lines = [raw.strip().strip(",;").strip() for raw in text.split("\n")]
    all_led = not any(_known(line, coloring, lookup) for line in lines)
    for number, line in enumerate(lines, 1):
        where = f"{name}, line {number}"
        if not WORD.search(line):
            continue
        line = "\t".join(reversed(WORD.findall(line))) if swapped and not _COMMENT.match(line) else line
        if (pairs := _known(line, coloring, lookup) or _led(line, coloring, lookup, all_led)) is None:
            pairs = _split(line, coloring, lookup)
            if header := re.fullmatch(r"s\s+vc\s+(\d{1,18})\s+(\d{1,18})", line, re.IGNORECASE):
                if int(header[1]) != (order := problem.graph.order):
                    raise InvalidSolution(f"{where}: is for {header[1]} vertices, and the graph has {order}")
                declared = int(header[2])
                continue
            if _COMMENT.match(line):
                if coloring and not lookup.numbered and _may_be_about_c(problem, line):
                    warn(f"{where}: skipped {line[:40]!r} as a comment")
                continue
            listed = any(lookup.find(word) is not None for word in WORD.findall(line))
            if not count and not listed and _HEADER.fullmatch(line):
                if re.search(r"[0-9]", line):  # it may be a vertex that the graph lacks, such as `Node 9`
                    warn(f"{where}: skipped {line[:40]!r} as a header")
                swapped = coloring and bool(re.match(rf"\W*{_COLOR}\b", line, re.IGNORECASE))
                continue
            if lookup.numbered and not all(INTEGER.fullmatch(label) for label, _ in pairs):
                fault = f"{where}: expected a vertex{' and its color' if coloring else ''}, found {line[:40]!r}"
                if count or not re.match(r"\W*[^\W\d]{2}", line):
                    raise InputError(fault)
                if listed:
                    warn(f"{where}: skipped {line[:40]!r} as a title")
                title = title or fault
                continue
        count += len(pairs)
        yield from ((where, label, color) for label, color in pairs)
    if title and not count:
        raise InputError(title)
    if declared not in (None, count):
        raise InvalidSolution(f"{name}: declares {declared} vertices, and lists {count}")
