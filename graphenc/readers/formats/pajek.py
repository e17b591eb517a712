"""Pajek: `*Vertices N`, perhaps a line for each, then sections of edges. A project file has several such parts.

NetworkX's reader is not used: it fails where the vertices' lines are left out, and skips `*Edgeslist` in silence.
"""

import re
from collections.abc import Iterator

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.building import Edges, Numbering, build, check_size, header_counts
from graphenc.readers.labels import typed
from graphenc.readers.numbers import quoted
from graphenc.readers.signatures import PAJEK_REMARK
from graphenc.readers.source import Source
from graphenc.readers.tokens import Lines, rewrite, tokenize
from graphenc.readers.weights import Weights

_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_PARTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_RELATION = re.compile(rb"(?m)^[ \t]*[0-9]+[ \t]*:")
_VERTEX = re.compile(r'\S+\s+(?:"([^"]*)"|(\S+))(?:.*\sweight\s+"?([^\s"]+))?', re.IGNORECASE)
_ZERO = re.compile(r"[-+]?[0.,]+([eE][-+]?[0-9]+)?")


def read(source: Source) -> Graph:
    rewrite(source, lambda block: _RELATION.sub(b"", block) if b":" in block else block)
    wanted = int(str(source.pick)) if re.fullmatch("[0-9]{1,18}", str(source.pick)) else 1
    network, count, part = _Network(source), 0, ""
    skipped: dict[str, int] = {}
    for section, lines in _sections(source):
        if section in _OTHER_PARTS:
            part = section
            skipped.setdefault(section.title(), lines.numbers[0])
        elif section == "*network":
            part = section
        elif part in _OTHER_PARTS and section in ("", "*vertices"):
            continue
        else:
            if section == "*vertices" and (part == "*network" or not count):
                count, part = count + 1, ""
            if count in (0, wanted):
                network.add(section, lines)
    if not count:
        raise source.error("there is no `*Vertices` line" + " of a network" * bool(skipped))
    source.picked(count)
    if skipped:
        source.warn(f"only the project's network is read, and not its {', '.join(skipped)}", min(skipped.values()))
    return network.graph()


def _sections(source: Source) -> Iterator[tuple[str, Lines]]:
    """Each line that starts a section, with its name, and the lines between those, with none. Remarks are left out."""
    section = ""
    for block in tokenize(source):
        start = 0
        for cut in [*np.flatnonzero(block.initials() == ord("*")).tolist(), len(block)]:
            if start < cut and not re.match(PAJEK_REMARK, section):
                yield "", block[start:cut]
            elif numbered := [r for r in range(start, cut) if block.row(r)[0].isdigit()]:
                source.warn(f"this line is skipped as a part of the {section.title()}", block.numbers[numbered[0]])
            if cut < len(block):
                section = block.row(cut)[0].lower().partition(":")[0]
                if not re.match(PAJEK_REMARK, section):
                    yield section, block[cut : cut + 1]
            start = cut + 1


class _Network:
    def __init__(self, source: Source) -> None:
        self.source, self.edges, self.weights, self.numbering = (
            source,
            Edges(source),
            Weights(source),
            Numbering(source),
        )
        self.names: dict[int, str] = {}
        self.section, self.order = "", 0
        self.first_mode = 0  # of a two-mode network: how many of the vertices are on the first side
        self.rows, self.offset = 0, 0  # of a matrix: the rows so far, and the vertices before its first column

    def add(self, section: str, lines: Lines) -> None:
        numbering = self.numbering
        if section:
            self._start(section, lines)
        elif self.section == "*vertices":
            _vertices(lines, numbering, self.names, self.weights)
        elif self.section in ("*edges", "*arcs"):
            lines.require(lines.counts >= 2, "two vertices")
            self.edges.add(numbering.read(lines, lines.pairs(0, 1)))
        elif self.section in ("*edgeslist", "*arcslist"):
            tails = np.repeat(lines.first, lines.counts - 1)
            self.edges.add(numbering.read(lines, np.column_stack([tails, lines.words(1)]).ravel()))
        elif self.section == "*matrix":
            self._matrix(lines)
        else:
            lines.require(lines.counts == 0, "`*Vertices N`")

    def graph(self) -> Graph:
        self._check_matrix()
        numbers, names = self.numbering.labels(), self.names
        if numbers.start == 0 and self.rows:
            raise self.source.error("vertices are numbered from 1 in a `*Matrix`", self.numbering.zero_line)
        labels = typed([names[v] for v in numbers]) if len(set(names.values())) == len(numbers) else numbers
        return self.weights.apply(build(self.source, labels, self.edges.array() - numbers.start), numbers.start)

    def _start(self, section: str, lines: Lines) -> None:
        source, line, words = self.source, lines.numbers[0], lines.row(0)[1:]
        self._check_matrix()
        if section == "*vertices" and self.numbering.declared is None:
            (self.order,) = header_counts(source, words[:1] or [""], line)
            check_size(source, self.order, line=line)
            self.numbering.declared = self.order
            if re.fullmatch("[0-9]{1,18}", "".join(words[1:2])) and int(words[1]) < self.order:
                self.first_mode = int(words[1])
        elif self.numbering.declared is None or section not in _EDGE_SECTIONS:
            raise source.error(f"expected one `*Vertices`, then `*Edges` or `*Arcs`, found {quoted(section)}", line)
        self.section, self.rows = section, 0

    def _matrix(self, lines: Lines) -> None:
        """That of a two-mode network has a row for each vertex of the first side, and a column for each other."""
        if not self.rows:
            self.offset = 0 if lines.counts[0] == self.order else self.first_mode
        width = self.order - self.offset
        lines.require(lines.counts == width, "an entry for each vertex" + " of the second mode" * bool(self.offset))
        lines.require(self.rows + np.arange(len(lines)) < (self.offset or self.order), "no more rows")
        u, v = np.divmod(np.flatnonzero([not _ZERO.fullmatch(text) for text in lines.texts(lines.words())]), width)
        self.edges.add(np.column_stack([u + self.rows, v + self.offset]) + 1)
        self.rows += len(lines)

    def _check_matrix(self) -> None:
        if self.section == "*matrix" and self.rows not in (0, height := self.offset or self.order):
            raise self.source.error(f"the `*Matrix` has {self.rows} rows for {height} vertices")


def _vertices(lines: Lines, numbering: Numbering, names: dict[int, str], weights: Weights) -> None:
    vertices, last = numbering.read(lines, lines.first), lines.first + lines.counts - 1
    weighted = {}
    for r, (start, end) in enumerate(zip(lines.starts[lines.first], lines.ends[last], strict=True)):
        if match := _VERTEX.match(lines.data[start:end].decode()):
            names[int(vertices[r])] = match[1] or match[2] or ""
            if match[3]:
                weighted[r] = match[3]
    weights.add(vertices[list(weighted)], list(weighted.values()), lines.numbers[list(weighted)])
