"""Telling what kind of object a graph is given as."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.objects import arrays, frames, libraries, rows
from graphenc.readers.source import Source

_READERS = {
    ("networkx", "Graph"): libraries.from_networkx,
    ("networkx.classes.reportviews", "OutEdgeView"): libraries.from_edge_view,
    ("networkx.classes.reportviews", "OutEdgeDataView"): libraries.from_edge_view,
    ("igraph", "Graph"): libraries.from_igraph,
    ("rustworkx", "PyGraph"): libraries.from_rustworkx,
    ("rustworkx", "PyDiGraph"): libraries.from_rustworkx,
    ("pandas", "DataFrame"): frames.from_frame,
    ("pandas", "Series"): frames.from_series,
    ("pandas", "MultiIndex"): frames.from_index,
}


def from_object(source: Source, thing: Any) -> Graph:
    """`source` has the options. Each reader gives it the name that messages show."""
    source.warn_unread(["header", "pick"], "a Python object")
    source.unit = "row"
    for (module, name), read in _READERS.items():
        if isinstance(thing, getattr(sys.modules.get(module), name, ())):
            return read(source, thing)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(thing):
        return arrays.from_sparse(source, thing)
    if hasattr(thing, "__array__") and not type(thing).__module__.startswith("rustworkx"):
        return arrays.from_array(source, thing if np.ma.isMaskedArray(thing) else np.asarray(thing))
    if isinstance(thing, Mapping):
        return libraries.from_mapping(source, thing)
    if not isinstance(thing, Iterable) or isinstance(thing, bytes | bytearray) or hasattr(thing, "read"):
        kinds = (
            "a path, a graph of NetworkX, igraph or rustworkx, a matrix, a table, a dict of lists or a list of edges"
        )
        raise source.error(f"expected {kinds}, not {type(thing).__name__}")
    source.call("the list of edges")
    listed = list(thing)
    if arrays.is_nested_matrix(source, listed):
        with source.parsing("as a matrix"):
            matrix = np.array(listed)
        return arrays.from_matrix(source, matrix)
    return rows.from_rows(source, listed)
