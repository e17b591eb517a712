"""METIS: `N M [fmt [ncon]]`, then a line of neighbors for each vertex. An empty line is an isolated vertex."""

import re
from dataclasses import dataclass

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.building import Edges, Numbering, build, check_count, check_size, header_counts
from graphenc.readers.source import Source
from graphenc.readers.tables.text import COMMENTS
from graphenc.readers.tokens import Lines, split, tokenize, uncommented
from graphenc.readers.weights import Weights

_HEADER = re.compile(r"[0-9]{1,30}\s+[0-9]{1,30}(\s+[01]{1,3}(\s+[0-9]{1,3})?)?\s*")
EVIDENCE = 1 << 20
"""The bytes that `matches` looks at."""


@dataclass(frozen=True)
class _Header:
    order: int
    size: int
    sizes: int
    weights: int
    """The numbers of vertex sizes and of vertex weights that start each line."""
    stride: int
    """2 if each neighbor is followed by its edge's weight."""

    @classmethod
    def parse(cls, lines: Lines) -> "_Header":
        lines[:1].require(np.array([bool(_HEADER.fullmatch(" ".join(lines.row(0))))]), "`VERTICES EDGES [FORMAT]`")
        order, size, fmt, ncon = (*header_counts(lines.source, lines.row(0), lines.numbers[0]), 0, 0)[:4]
        return cls(order, size, fmt // 100, fmt // 10 % 10 * max(ncon, 1), 1 + fmt % 10)

    def neighbors(self, lines: Lines) -> tuple[np.ndarray, np.ndarray]:
        """Each row's degree, and the words that are neighbors."""
        lead = self.sizes + self.weights
        degrees = np.maximum(lines.counts - lead, 0) // self.stride
        starts = lines.first + lead - self.stride * (np.cumsum(degrees) - degrees)
        return degrees, np.repeat(starts, degrees) + self.stride * np.arange(degrees.sum())


def matches(source: Source, first_line: str) -> bool:
    """Tell METIS from an edge list by what only METIS has: lines of many lengths, that list each other."""
    if not _HEADER.fullmatch(first_line):
        return False
    text, whole = source.peek(EVIDENCE)
    lines = _from_header(uncommented(split(source, text), COMMENTS, blank=True))
    if not len(lines):
        return source.suffix in (".graph", ".metis")
    header, lines = _Header.parse(lines), lines[1:]
    widths = lines.counts[lines.counts > 0]
    if not len(widths):
        return header.size == 0 and (len(lines) > 0 or header.order == 0)
    degrees, words = header.neighbors(lines)
    heads, numeric = lines.digits(words)
    inside = numeric & (heads <= header.order)
    if inside.sum() < 0.8 * len(heads) or len(widths) > 2 * header.order:
        return False
    tails = np.repeat(np.arange(1, len(lines) + 1), degrees)
    near = inside & (heads <= len(lines))
    mutual = np.isin(heads[near] << 32 | tails[near], tails[near] << 32 | heads[near])
    complete = len(heads) == 2 * header.size and len(widths) <= header.order if whole else len(lines) <= header.order
    if complete and mutual.all() and (near.all() if whole else len(mutual) > 10):
        # A union of cycles has two words on every line, and reads as an edge list too.
        return not (whole and (widths == 2).all() and source.suffix in (".edges", ".el", ".edgelist"))
    if whole and len(widths) == header.size and widths.min() == widths.max() and len(widths) != header.order:
        return False
    if widths.min() == widths.max():
        return widths.max() > 3 and widths.max() != len(first_line.split()) and len(widths) != header.size
    usual = np.bincount(widths).max() / len(widths)
    return widths.max() > 3 or (widths.min() == 1 and usual < 0.7) or (len(mutual) > 3 and mutual.mean() > 0.8)


def read(source: Source) -> Graph:
    edges, weights, numbering = Edges(source), Weights(source), Numbering(source)
    header, count = None, 0
    for lines in tokenize(source, COMMENTS, blank=True):
        if header is None:
            if not len(lines := _from_header(lines)):
                continue
            header = _Header.parse(lines)
            check_size(source, header.order, header.size, lines.numbers[0])
            if header.weights > 1:
                source.warn(f"each vertex has {header.weights} weights, and the first is used", lines.numbers[0])
            numbering.declared, lines = header.order, lines[1:]
        lead = header.sizes + header.weights
        if lead:  # every vertex has a weight, so here an empty line is only that
            lines = lines[lines.counts > 0]
        lines, extra = lines[: header.order - count], lines[header.order - count :]
        if extra.counts.any():
            cause = f"more lines than the {header.order} vertices of the METIS header (an empty line is a vertex)"
            raise source.error(
                f"{cause}: if this is an edge list, use --format edges", extra[extra.counts > 0].numbers[0]
            )
        lines.require((lines.counts >= lead) & ((lines.counts - lead) % header.stride == 0), "the header's weights")
        vertices = np.arange(count, count + len(lines))
        if header.weights:
            weights.read(vertices, lines, header.sizes)
        degrees, words = header.neighbors(lines)
        edges.add(np.column_stack([np.repeat(vertices, degrees), numbering.read(lines, words)]))
        count += len(lines)
    if header is None:
        raise source.error("there is no METIS header")
    # Editors trim the empty lines of the last vertices, which is harmless if every edge is there.
    if count < header.order and (header.weights or edges.count != 2 * header.size):
        raise source.error(f"the METIS header declares {header.order} vertices, but the file ends after {count}")
    labels, arcs = numbering.labels(), edges.array()
    arcs[:, 1] -= labels.start
    if _symmetric(arcs):
        arcs = arcs.compress(arcs[:, 0] <= arcs[:, 1], axis=0)
    else:
        source.warn("some edges are listed at only one of their ends: the file may be damaged, or not METIS")
    graph = weights.apply(build(source, labels, arcs))
    check_count(source, header.size, len(arcs), graph)
    return graph


def _from_header(lines: Lines) -> Lines:
    return lines[int((lines.counts > 0).argmax()) :] if lines.counts.any() else lines[:0]


def _symmetric(arcs: np.ndarray) -> bool:
    """Compare a 64-bit hash of the arcs with that of their reverses, which saves sorting them twice."""
    sums = [0, 0]
    for start in range(0, len(arcs), 1 << 15):
        u, v = arcs[start : start + (1 << 15)].T.astype(np.uint64)
        for side, key in enumerate((u << 32 | v, v << 32 | u)):
            for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9):
                key *= factor
                key ^= key >> 31
            sums[side] += int(key.sum())
    return (sums[0] - sums[1]) % (1 << 64) == 0
