"""`--map`: a tab-separated line for each named variable, with its literal in the file and what it stands for."""

import math
import re
from collections.abc import Callable, Hashable, Iterator, Sequence

import numpy as np

from graphenc.encodings.decoders import KINDS
from graphenc.encodings.encoded import Decoder
from graphenc.errors import printable
from graphenc.files.formula_guard import guard
from graphenc.graphs.graph import Graph
from graphenc.model.model import Group
from graphenc.model.text import Piece, digits, lines

_INDICES = "ijklmnopqrstuvwxyz"
_CHUNK = 2**14  # lines


class VariableMap:
    """Vertex v of the encoded `graph` is the input's vertex `origins[v]`, and the input has these `labels`."""

    def __init__(self, graph: Graph, origins: np.ndarray, labels: Sequence[Hashable], decoder: Decoder | None) -> None:
        self.graph, self.origins, self.decoder = graph, origins, decoder
        if isinstance(labels, range):
            self.labels = digits(labels.start + labels.step * origins)
        else:
            self.labels = np.array([_cell(labels[v]) for v in origins.tolist()], "S")

    def chunks(self, groups: list[Group], spell: Callable[[np.ndarray], np.ndarray]) -> Iterator[bytes]:
        """`spell` gives the file's text for the model's variables."""
        depth = max([2, *(len(group.shape) for group in groups)])
        indices = [_INDICES[axis] if axis < len(_INDICES) else f"i{axis + 1}" for axis in range(depth)]
        yield "\t".join(["literal", "name", *indices, "vertex", "other", "meaning\n"]).encode()
        for group in groups:
            axis, ends, count = self._vertex_axis(group), self._non_edges(group), math.prod(group.shape)
            meaning = _cell(group.meaning + self._remark(group, axis))
            for start in range(0, count, _CHUNK):
                places = np.arange(start, min(start + _CHUNK, count))
                index = np.unravel_index(places, group.shape) if group.shape else ()
                numbers = [digits((self.origins[at] if i == axis else at) + 1) for i, at in enumerate(index)]
                vertices = list(ends[places].T) if ends is not None else [] if axis is None else [index[axis]]
                cells: list[Piece] = [spell(group.first + places), group.name.encode(), *numbers]
                cells += [b""] * (depth - len(numbers)) + [self.labels[v] for v in vertices]
                cells += [b""] * (2 - len(vertices))
                yield lines(*(piece for cell in cells for piece in (cell, b"\t")), meaning + b"\n")

    def _vertex_axis(self, group: Group) -> int | None:
        """The index that the group's meaning calls a vertex, or that the decoder reads as one."""
        named, decoder = re.search(r"\bvertex ([i-n])\b", group.meaning), self.decoder
        axis = _INDICES.index(named[1]) if named else None
        if decoder and decoder.variables.shape == group.shape and group.first in decoder.variables.flat[:1]:
            axis = KINDS[decoder.kind].vertex_axis
        return axis if axis is not None and group.shape[axis : axis + 1] == (self.graph.order,) else None

    def _non_edges(self, group: Group) -> np.ndarray | None:
        count = math.comb(self.graph.order, 2) - self.graph.size
        listed = "non-edge i, in lexicographic order" in group.meaning and group.shape == (count,)
        return self.graph.complement().edges if listed else None

    def _remark(self, group: Group, axis: int | None) -> str:
        moved = not np.array_equal(self.origins, np.arange(len(self.origins)))
        return " (in the formula's own order of the vertices)" * (
            moved and axis is None and ("lexicographic" in group.meaning or not group.meaning)
        )


def _cell(value: Hashable) -> bytes:
    """One field, which a spreadsheet does not run."""
    text = guard(printable(value)) if isinstance(value, str) else printable(value)
    return ('"' + text.replace('"', '""') + '"' if '"' in text else text).encode()
