"""Objects that say which vertex is joined to which: graphs of NetworkX, igraph and rustworkx, and dicts."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.attributes import is_missing
from graphenc.readers.formats import node_link
from graphenc.readers.networks import Network, from_library, of_networkx, weight_in
from graphenc.readers.numbers import quoted
from graphenc.readers.objects import arrays, rows
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import flow_headings
from graphenc.readers.tables.names import warn_of_missing, warn_of_twins


def from_networkx(source: Source, graph: Any) -> Graph:
    _begin(source, "the NetworkX graph")
    return from_library(source, of_networkx(graph))


def from_edge_view(source: Source, view: Any) -> Graph:
    """`g.edges`, whose vertices keep the attributes that they have in g, or a view with data, which is a list."""
    source.call("the view of edges")
    try:
        graph = getattr(getattr(view, "_viewer", view), "_graph", None)
    except ReferenceError:  # from NetworkX 3.7 on, a view does not keep its graph alive
        source.warn("the view's graph is gone, with any weights and isolated nodes that it had: pass the graph itself")
        return rows.from_rows(source, _without_keys(view))
    if graph is None or rows.wants_table(source):
        return rows.from_rows(source, list(view))
    ends = dict.fromkeys(end for edge in view for end in edge[:2])
    if len(view) == graph.size() and len(ends) < len(graph) and not source.has_node_table:
        source.warn(
            f"{len(graph) - len(ends)} isolated nodes are in no edge, so they are left out: pass the graph itself"
        )
    if isinstance(view, Mapping):
        order = sorted(ends) if all(isinstance(end, numbers.Integral) for end in ends) else ends
        return from_library(source, Network({end: graph.nodes[end] for end in order}, of_networkx(graph).edges))
    if any(weight_in(graph.nodes[end], 1) != 1 for end in ends):
        source.warn("the nodes' weights are not in a view with data: pass the graph itself")
    return rows.from_rows(source, _without_keys(view))


def _without_keys(view: Any) -> list[tuple[Any, ...]]:
    """A multigraph gives each edge a key, after its ends."""
    if isinstance(view, Mapping):
        return [edge[:2] for edge in view]
    return [edge if len(edge) < 4 else (*edge[:2], edge[3]) for edge in view]


def from_igraph(source: Source, graph: Any) -> Graph:
    _begin(source, "the igraph graph")
    # igraph has None for an attribute that a vertex lacks.
    nodes: dict = {v.index: {key: x for key, x in v.attributes().items() if x is not None} for v in graph.vs}
    values = graph.es["weight"] if "weight" in graph.es.attributes() else [None] * graph.ecount()
    network = Network(nodes, [(u, v, value) for (u, v), value in zip(graph.get_edgelist(), values, strict=True)])
    return from_library(source, network, _names(source, network, "name", "_nx_name"))


def from_rustworkx(source: Source, graph: Any) -> Graph:
    """A node's payload is its label, or else holds its attributes."""
    _begin(source, "the rustworkx graph")
    payloads = {i: graph[i] for i in graph.node_indices()}
    edges = [(u, v, _edge_value(payload)) for u, v, payload in graph.weighted_edge_list()]
    network = Network({i: _attributes(payload) for i, payload in payloads.items()}, edges)
    labels = _names(source, network, "__networkx_node__", "name", "label", "id")
    if not labels and not source.labels and not all(p is None or isinstance(p, Mapping) for p in payloads.values()):
        labels = list(payloads.values())
        if not all(isinstance(p, Hashable) and p is not None for p in labels) or len(set(labels)) < len(labels):
            source.warn("the nodes' payloads are no distinct labels, so vertices go by their indices")
            labels = []
    return from_library(source, network, labels)


def from_mapping(source: Source, mapping: Mapping) -> Graph:
    """Each vertex's neighbors; or a table's columns; or a matrix's; or NetworkX's node-link data."""
    source.call("the dict")
    if (lists := node_link.lists_in(mapping)) and all(isinstance(e, Mapping | list | tuple) for e in lists[1]):
        _begin(source, "the node-link data")
        with source.parsing("node-link data"):
            return from_library(source, node_link.network_of(source, mapping))
    for key, value in mapping.items():
        if not isinstance(value, Iterable) or isinstance(value, str | bytes):
            raise source.error(f"expected a list of neighbors for {quoted(str(key))}, not {type(value).__name__}")
    listed = {key: value if isinstance(value, Mapping) else list(value) for key, value in mapping.items()}
    if _is_table(source, listed):
        columns = [list(value.values()) if isinstance(value, Mapping) else value for value in listed.values()]
        if len(set(map(len, columns))) > 1:
            raise source.error("the columns are not equally long")
        return rows.from_columns(source, list(map(str, listed)), columns)
    if rows.wants_table(source):
        return rows.from_rows(source, [(key, member) for key, value in listed.items() for member in value])
    if _is_matrix(listed):
        matrix = np.array([[row[key] for key in listed] for row in listed.values()], object)
        return arrays.from_matrix(source, matrix, list(listed))
    return _from_neighbors(source, listed)


def _from_neighbors(source: Source, listed: dict) -> Graph:
    source.warn_unread(["labels"], "a dict, which has no node attributes")
    source.labels = None
    nodes: dict = {key: {} for key in listed}
    edges = []
    for u, neighbors in listed.items():
        for v in neighbors:
            is_valued = isinstance(v, tuple | list) and len(v) == 2 and isinstance(v[1], numbers.Number | Mapping)
            if (
                is_missing(v)
                or not isinstance(v, Hashable)
                or (is_valued and not isinstance(u, tuple) and v not in nodes)
            ):
                advice = "list only the vertices, or map each to the edge's value"
                raise source.error(f"{quoted(str(v))}, a neighbor of {quoted(str(u))}, is no vertex: {advice}")
            nodes.setdefault(v, {})
            edges.append((u, v, _edge_value(neighbors[v]) if isinstance(neighbors, Mapping) else None))
    warn_of_missing(source, map(str, nodes), "vertices")
    warn_of_twins(source, nodes, "vertices")
    return from_library(source, Network(nodes, edges))


def _is_table(source: Source, listed: dict) -> bool:
    """Whether the keys are headings."""
    keys = list(map(str, listed))
    if any(name in keys and not name.isdigit() for name in (str(source.group_by), *(source.columns or ()))):
        return True
    return bool(flow_headings(keys)) and not any(str(v) in keys for value in listed.values() for v in value)


def _is_matrix(listed: dict) -> bool:
    """Whether each vertex has a number for every vertex, as in `DataFrame.to_dict()`."""
    return len(listed) > 1 and all(
        isinstance(row, Mapping)
        and row.keys() == listed.keys()
        and all(isinstance(x, numbers.Number) for x in row.values())
        for row in listed.values()
    )


def _begin(source: Source, name: str) -> None:
    source.call(name)
    source.warn_unread(["format", "columns", "group_by"], "a graph")


def _names(source: Source, network: Network, *keys: str) -> list:
    """The first of these attributes that some node has, if it tells all the nodes apart."""
    key = next((key for key in keys if any(key in data for data in network.nodes.values())), None)
    if key is None or source.labels:
        return []
    names = [data.get(key) for data in network.nodes.values()]
    if all(isinstance(name, Hashable) and name is not None for name in names) and len(set(names)) == len(names):
        return names
    source.warn(f"the nodes do not each have a {key} of their own, so vertices go by their indices")
    return []


def _attributes(payload: Any) -> Mapping[str, Any]:
    if isinstance(payload, Mapping):
        return payload
    return payload._asdict() if hasattr(payload, "_asdict") else getattr(payload, "__dict__", {})


def _edge_value(payload: Any) -> Any:
    return payload if isinstance(payload, numbers.Number) else weight_in(_attributes(payload))
