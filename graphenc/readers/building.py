"""From the edges that a reader finds to a Graph: the limits, the range of vertices, loops, and the declared count."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from graphenc.graphs.graph import MAX_EDGES, MAX_VERTICES, Graph, from_edges
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.tokens import Lines


class Edges:
    """A growing list of pairs of integers, at 4 bytes each while they fit."""

    def __init__(self, source: Source) -> None:
        self.source, self.count = source, 0
        self.dtype: type = np.int32
        self.data = bytearray()  # grows in place, where a list of arrays would be copied to be joined

    def add(self, pairs: np.ndarray) -> None:
        pairs = pairs.reshape(-1, 2)
        self.count += len(pairs)
        check_size(self.source, 0, self.count)
        if self.dtype == np.int32 and pairs.max(initial=0) >= 1 << 31:
            self.data, self.dtype = bytearray(self.array().astype(np.int64).tobytes()), np.int64
        self.data += pairs.astype(self.dtype).tobytes()

    def array(self) -> np.ndarray:
        return np.frombuffer(self.data, self.dtype).reshape(-1, 2)


class Numbering:
    """Checks vertex numbers against a header's count. They run from 1, or from 0 if the last is not used."""

    def __init__(self, source: Source, order: int | None = None) -> None:
        self.source, self.declared = source, order
        self.highest, self.highest_line, self.zero_line = 0, 0, 0

    def read(self, lines: Lines, words: np.ndarray) -> np.ndarray:
        vertices = lines.integers(words)
        if len(vertices) and vertices.max() > self.highest:
            self.highest, self.highest_line = int(vertices.max()), lines.line_of(words[vertices.argmax()])
            limit = MAX_VERTICES if self.declared is None else self.declared
            if self.highest > limit:
                i = (vertices > limit).argmax()
                raise self._beyond(vertices[i], lines.line_of(words[i]))
        if len(vertices) and not self.zero_line and vertices.min() == 0:
            self.zero_line = lines.line_of(words[vertices.argmin()])
        return vertices

    def labels(self) -> range:
        order = self.highest + bool(self.zero_line) if self.declared is None else self.declared
        if self.highest > order:
            raise self._beyond(self.highest, self.highest_line)
        if not self.zero_line:
            return range(1, order + 1)
        if self.highest == order:
            raise self.source.error(f"vertex 0 is outside the 1 to {order} that the header declares", self.zero_line)
        self.source.warn("there is a vertex 0, so vertices are taken to be numbered from 0", self.zero_line)
        return range(order)

    def _beyond(self, vertex: int, line: int) -> Exception:
        bound = f"limit of {MAX_VERTICES}" if self.declared is None else f"{self.declared} that the header declares"
        return self.source.error(f"vertex {vertex} is beyond the {bound}", line)


def header_counts(source: Source, words: Sequence[str], line: int | None) -> list[int]:
    for word in words:
        if not re.fullmatch(r"\+?[0-9]{1,100}(\.0*)?", word):
            raise source.error(f"{quoted(word)} in the header is not a count", line)
    return [int(word.partition(".")[0]) for word in words]


def check_size(source: Source, order: int, size: int = 0, line: int | None = None) -> None:
    if order > MAX_VERTICES:
        raise source.error(f"{order} vertices are more than the limit of {MAX_VERTICES}", line)
    if size > MAX_EDGES:
        raise source.error(f"{size} edges are more than the limit of {MAX_EDGES}", line)


def check_count(source: Source, declared: int | None, listed: int, graph: Graph) -> None:
    """Headers count lines, edges or both directions of each edge. Any other count suggests a damaged file."""
    if declared is not None and declared not in (listed, graph.size, 2 * graph.size, listed / 2):
        cause = ": it may be cut short" if listed < declared else ""
        source.warn(f"the header declares {declared} edges, but the file has {listed}{cause}")


def build(source: Source, labels: Sequence[Hashable], edges: np.ndarray, *, keep_loops: bool = False) -> Graph:
    """The graph of an (m, 2) array of positions in `labels`. `keep_loops` is the format's default for `--loops`."""
    check_size(source, len(labels), len(edges))
    loops = edges[edges[:, 0] == edges[:, 1], 0]
    graph = from_edges(len(labels), edges)
    graph = replace(graph, labels=labels, repeats=_has_repeats(edges, len(edges) - len(loops), graph.size))
    loops = np.unique(loops).astype(np.int32) if len(loops) else np.empty(0, np.int32)
    if source.loops == "keep" or (source.loops is None and keep_loops):
        return replace(graph, loops=loops)
    if len(loops) and source.loops is None:
        others = f" and {len(loops) - 1} more" if len(loops) > 1 else ""
        where = f"{str(labels[int(loops[0])])[:40]}{others}"
        source.warn(
            f"without --loops keep, which puts such a vertex in every cover, dropped the loop at vertex {where}"
        )
    return graph


def _has_repeats(edges: np.ndarray, listed: int, distinct: int) -> bool:
    if listed == 2 * distinct:
        return int(np.count_nonzero(edges[:, 0] < edges[:, 1])) != distinct
    return listed > distinct


def build_numbered(source: Source, labels: range, edges: Edges, *, keep_loops: bool = False) -> Graph:
    pairs = edges.array()
    pairs -= labels.start
    return build(source, labels, pairs, keep_loops=keep_loops)
