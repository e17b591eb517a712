"""The `weights` option: a named scheme, a file of `vertex weight` lines, a mapping or a sequence."""

import itertools
import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from graphenc import errors
from graphenc.graphs.graph import Graph, with_weights
from graphenc.graphs.numbers import quoted
from graphenc.graphs.source import Source
from graphenc.graphs.tables import Row, Table, filled
from graphenc.graphs.weights import Weights, with_values
from graphenc.inputs.opening import chunks, open_binary
from graphenc.inputs.text import text_blocks
from graphenc.paths import display_name

_MODULI = {"unit": 1, "mod200": 200, "mod3": 3}
SCHEMES = ("file", *_MODULI)


def reweighted(graph: Graph, weights: Any, charset: str | None = None) -> Graph:
    if weights is None or (isinstance(weights, str) and weights == "file"):
        return graph
    if isinstance(weights, str) and weights in _MODULI:
        return with_weights(graph, np.arange(1, graph.order + 1) % _MODULI[weights] + 1)
    if isinstance(weights, str | os.PathLike):
        if isinstance(weights, str) and weights.isalnum() and not os.path.exists(weights):
            raise errors.UsageError(f"{errors.unknown('--weights', weights, SCHEMES)} (there is no such file either)")
        with open_binary(weights) as stream:
            name = display_name(weights)
            return _from_file(Source(name, text_blocks(chunks(stream), name, charset)), graph)
    source = Source("the weights")
    if isinstance(weights, Mapping) or hasattr(weights, "items"):
        given, known = dict(weights.items()), set(graph.labels)
        for label in given:
            if label not in known:
                raise source.error(f"the graph has no vertex {label!r}")
        _check_covered(source, graph.order - len(given))
        return with_values(source, graph, [given.get(label, 1) for label in graph.labels])
    if not isinstance(weights, Iterable) or isinstance(weights, set | bytes) or getattr(weights, "ndim", 1) != 1:
        raise errors.UsageError(f"weights must be one of {', '.join(SCHEMES)}, a path, a mapping or a sequence")
    return with_values(source, graph, weights if isinstance(weights, np.ndarray) else list(weights))


def _from_file(source: Source, graph: Graph) -> Graph:
    table, find = Table(source), _finder(graph)
    # Titles and headers have neither a vertex nor a number where the rows below do.
    top = next((i for i, row in enumerate(table.head[:20]) if _has_weight(row, find)), None)
    if top is None:
        if not table.head and not graph.order:
            return graph
        raise source.error("expected lines of `VERTEX WEIGHT`", table.head[0].line if table.head else None)
    first, header = table.head[top], table.head[top - 1].cells if top else []
    rows = table.rows(after=first.line - 1)
    weights = Weights(source)
    if all(filled(row) == 1 for row in table.head[top:]):
        bare = list(itertools.islice(rows, graph.order + 1))
        if len(bare) != graph.order:
            raise source.error(f"expected `VERTEX WEIGHT`, or a weight for each of {graph.order} vertices", first.line)
        weights.add(np.arange(len(bare)), ["".join(row.cells) for row in bare], np.array([row.line for row in bare]))
        return weights.apply(graph)

    a, b = _columns(source, header, first)
    covered = np.zeros(graph.order, bool)
    while batch := list(itertools.islice(rows, 1 << 16)):
        vertices = []
        for line, cells in batch:
            if len(cells) <= max(a, b) or (any(cells[len(first.cells) :]) and cells[len(first.cells)][:1] != "#"):
                raise source.error(f"expected a vertex and its weight, found {quoted(' '.join(cells))}", line)
            if (vertex := find(cells[a])) is None:
                raise source.error(f"the graph has no vertex {quoted(cells[a])}", line)
            vertices.append(vertex)
        covered[vertices] = True
        weights.add(np.array(vertices), [row.cells[b] for row in batch], np.array([row.line for row in batch]))
    _check_covered(source, graph.order - int(covered.sum()))
    return weights.apply(graph)


def _has_weight(row: Row, find: Callable[[str], int | None]) -> bool:
    cells = [cell for cell in row.cells if cell]
    numbers = [bool(re.fullmatch(r"[-+−]?[0-9.,]+([eE][-+]?[0-9]+)?", cell)) for cell in cells]
    return numbers[0] or find(cells[0]) is not None or (len(cells) <= 3 and numbers[-1] and len(cells[0].split()) == 1)


def _columns(source: Source, header: list[str], first: Row) -> tuple[int, int]:
    used = [i for i, cell in enumerate(itertools.takewhile(lambda cell: cell != "#", first.cells)) if cell]
    headings = [cell.casefold() for cell in header]
    if "weight" in headings and len(headings) == len(first.cells):
        b = headings.index("weight")
        named = [i for i, heading in enumerate(headings) if heading in ("vertex", "node", "id")]
        return next(i for i in [*named, *(i for i in used if headings[i]), *used, 0] if i != b or not i), b
    if len(used) == 3 and first.cells[0] in ("n", "v"):
        return 1, 2
    if len(used) != 2:
        raise source.error("expected `VERTEX WEIGHT`, or a header that names the column `weight`", first.line)
    return used[0], used[1]


def _finder(graph: Graph) -> Callable[[str], int | None]:
    labels = graph.labels
    if isinstance(labels, range):
        return lambda text: (
            labels.index(int(text)) if re.fullmatch("-?[0-9]{1,30}", text) and int(text) in labels else None
        )
    return {str(label): i for i, label in enumerate(labels)}.get


def _check_covered(source: Source, missing: int) -> None:
    if missing:
        source.warn(f"{missing} of the vertices have no weight here, and weigh 1")
