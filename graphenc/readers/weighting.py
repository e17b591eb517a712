"""The `weights` option: a named scheme, a file of `vertex weight` lines, a column, a mapping or a sequence."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from graphenc import errors
from graphenc.graphs.graph import Graph, with_weights
from graphenc.readers.attributes import columns_in_words, find_column, with_weights_from
from graphenc.readers.lookup import Lookup
from graphenc.readers.side_files import open_table
from graphenc.readers.source import Source
from graphenc.readers.weight_files import check_covered, read_weights
from graphenc.readers.weights import with_values

_MODULI = {"unit": 1, "mod200": 200, "mod3": 3}
SCHEMES = ("file", *_MODULI)


def is_file(weights: Any) -> bool:
    return isinstance(weights, str | os.PathLike) and weights not in SCHEMES and not is_column(weights)


def is_column(weights: Any, folder: str = "") -> bool:
    """A name that is no scheme, and neither is nor looks like that of a file in this folder."""
    if not isinstance(weights, str) or weights in (*SCHEMES, "-"):
        return False
    return not os.path.isfile(os.path.join(folder, weights)) and not re.search(r"[/\\]|\.\w{1,4}$", weights)


def reweighted(graph: Graph, weights: Any, charset: str | None = None) -> Graph:
    if weights is None or (isinstance(weights, str) and weights == "file"):
        return graph
    if isinstance(weights, str) and weights in _MODULI:
        return with_weights(graph, np.arange(1, graph.order + 1) % _MODULI[weights] + 1)
    if isinstance(weights, str) and not os.path.isfile(weights) and find_column(graph, weights) is not None:
        return with_weights_from(graph, weights, "--weights")
    if is_column(weights) and not os.path.exists(weights):
        neither = f"there is no such file or column either; {columns_in_words(graph)}"
        raise errors.UsageError(f"{errors.unknown('--weights', weights, SCHEMES)} ({neither})")
    if isinstance(weights, str | os.PathLike):
        with open_table(weights, charset) as file:
            return read_weights(file, graph)
    source = Source("the weights")
    if isinstance(weights, Mapping) or hasattr(weights, "items"):
        return _by_label(source, graph, weights.items())
    if not isinstance(weights, Iterable) or isinstance(weights, set | bytes) or getattr(weights, "ndim", 1) != 1:
        raise errors.UsageError(f"weights must be one of {', '.join(SCHEMES)}, a path, a mapping or a sequence")
    return with_values(source, graph, weights if isinstance(weights, np.ndarray) else list(weights))


def _by_label(source: Source, graph: Graph, pairs: Iterable[tuple[Any, Any]]) -> Graph:
    """A pandas Series may name a vertex twice. As in a file, both weights must then be the same."""
    given: dict[int, Any] = {}
    lookup = Lookup(graph.labels)
    for label, weight in pairs:
        if (v := lookup.find(label)) is None:
            raise source.error(f"the graph has no vertex {label!r}")
        if v in given and not _same(given[v], weight):
            raise source.error(f"vertex {label} has two weights, {given[v]} and {weight}")
        given[v] = weight
    check_covered(source, graph.order - len(given))
    return with_values(source, graph, [given.get(v, 1) for v in range(graph.order)])


def _same(weight: Any, other: Any) -> bool:
    """A missing value of pandas is neither equal nor unequal to anything."""
    equal = weight == other
    return isinstance(equal, bool | np.bool_) and bool(equal)
