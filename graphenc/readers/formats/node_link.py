"""Node-link JSON, as NetworkX, D3, Cytoscape.js and graphology write it: a list of nodes, and one of edges or links.

NetworkX's reader is not used: where edges give their ends by position, as older files do, it makes new nodes of them.
Other JSON, and JSON lines, are read as the Python objects that they spell.
"""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from graphenc.graphs.graph import Graph
from graphenc.readers.labels import INTEGER, typed
from graphenc.readers.networks import Network, declare_ends, distinct, from_document, weight_in
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.headings import endpoint_headings, flow_headings

_WORD = re.compile(r"\S")
_PARTS = {"nodes", "vertices", "edges", "links"}
_NO_GRAPH = 'this JSON is no node-link graph, with a list "nodes" and one list "edges" or "links"'


def read(source: Source) -> Graph:
    from graphenc.readers.objects.dispatch import from_object  # which imports this module

    with source.parsing("JSON"):
        document = _parsed(source)
        if lists_in(document):
            source.warn_unread(["columns", "group_by"], "a node-link graph")
            return from_document(source, network_of(source, document))
        thing = _with_integers(_edges_in(source, document))
        graph = from_object(replace(source, format=None, header=None, pick=None), thing)
    return replace(graph, labels=distinct(source, typed([str(label) for label in graph.labels])))


def _parsed(source: Source) -> Any:
    """The file's one value, or the list of its values, as in JSON lines."""

    def as_dict(items: list[tuple[str, Any]]) -> dict:
        if len(found := dict(items)) < len(items):
            ((key, _),) = Counter(key for key, _ in items).most_common(1)
            source.warn(f"an object repeats the key {quoted(key)}, and only its last value is read")
        return found

    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=as_dict)
    text = source.text()
    values: list = []
    end = 0
    while word := _WORD.search(text, end):
        try:
            value, end = decoder.raw_decode(text, word.start())
        except json.JSONDecodeError as error:
            raise source.error(f"not valid JSON: {error.msg.lower()}", error.lineno) from None
        values.append(value)
    if not values:
        raise source.error("the file is empty")
    return values[0] if len(values) == 1 and isinstance(values[0], dict | list) else values


def _edges_in(source: Source, document: Any) -> Any:
    """Rows, columns or each vertex's neighbors. Most JSON has the shape of one of these, so doubts are named."""
    is_told = source.columns is not None or source.group_by is not None
    if isinstance(document, list):
        first = _flat(document[0]) if document and isinstance(document[0], dict) else {}
        if len(first) > 1 and not is_told and not endpoint_headings(list(first)):
            source.warn("no keys are named like source and target: if the wrong ones are taken, give --columns A,B")
        return [_flat(row) if isinstance(row, dict) else row for row in document]
    for key in ("edges", "links"):
        rows = document.get(key)
        if isinstance(rows, list) and (isinstance(rows[0], dict | list) if rows else len(document) == 1):
            others = [name for name in document if name not in (key, "directed", "multigraph")]
            if _PARTS.intersection(others):
                raise source.error(_NO_GRAPH)
            if others:
                source.warn(f"only {quoted(key)} is read, and not {quoted(', '.join(others))}")
            return _edges_in(source, rows)
    lists = [value for value in document.values() if isinstance(value, dict | list)]
    if is_told or flow_headings(list(document)):
        return document if lists else [document]
    listed = {str(name) for names in lists for name in names if not isinstance(name, dict | list)}
    values = (value for names in lists if isinstance(names, dict) for value in names.values())
    if (
        _PARTS & (document.keys() - listed)
        or len(lists) < len(document)
        or any(isinstance(v, str | list) for v in values)
    ):
        raise source.error(f"{_NO_GRAPH}, nor a list of edges, nor each vertex with its neighbors")
    if listed and listed.isdisjoint(document):
        source.warn("each key is taken as a vertex, joined to what it lists: if keys are headings, give --columns A,B")
    return document


def _with_integers(value: Any) -> Any:
    """JSON quotes every key, so "1" and 1 are one vertex."""
    if isinstance(value, dict):
        return {_with_integers(key): _with_integers(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(_with_integers, value))
    text = str(value).removesuffix(".0") if isinstance(value, Decimal) else value
    return int(text) if isinstance(text, str) and INTEGER.fullmatch(text) else value


def lists_in(document: Any) -> tuple[list, list] | None:
    """The nodes and the edges, if this is node-link data."""
    if not isinstance(document, Mapping):
        return None
    for part in (document, document.get("elements"), document.get("graph")):
        if isinstance(part, Mapping) and isinstance(nodes := part.get("nodes", part.get("vertices")), list):
            lists = [part[key] for key in ("edges", "links") if isinstance(part.get(key), list)]
            if lists and sum(map(bool, lists)) < 2:
                return nodes, max(lists, key=len)
    return None


def network_of(source: Source, document: Any) -> Network:
    if (lists := lists_in(document)) is None:
        raise source.error(_NO_GRAPH)
    nodes = [_flat(node) if isinstance(node, Mapping) else {"id": node} for node in lists[0]]
    key = next((key for key in ("id", "key") if any(key in node for node in nodes)), None)
    if key is None and len({_id(node["name"]) for node in nodes if "name" in node}) == len(nodes):
        key = "name"
    network = Network()
    for i, node in enumerate(nodes):
        name = _id(node.get(key)) if key else i
        if name is None or name in network.nodes:
            cause = f"has no {key}" if name is None else f"repeats the {key} {quoted(str(name))}"
            raise source.error(f"node {i + 1} {cause}")
        network.nodes[name] = node
    edges = [_edge(source, edge, count) for count, edge in enumerate(lists[1], 1)]
    meant = _meanings(source, list(network.nodes), {end for u, v, _ in edges for end in (u, v)})
    network.edges = [(meant.get(u, u), meant.get(v, v), weight) for u, v, weight in edges]
    declare_ends(source, network, 'entry in "nodes"')
    return network


def _meanings(source: Source, ids: list, ends: set) -> dict:
    """The node that each end stands for, where ends are positions, or ids with or without their quotes."""
    if ends <= set(ids):
        return {}
    spelled = {str(name): name for name in ids}
    by_text = {end: spelled[str(end)] for end in ends if str(end) in spelled}
    if not all(type(end) is int and 0 <= end < len(ids) for end in ends):
        return by_text
    by_position = {end: ids[end] for end in ends}
    if by_text and by_text != {end: by_position[end] for end in by_text}:
        taken = "ids" if len(by_text) == len(ends) else "positions"
        source.warn(f"the ends of the edges could be the nodes' ids or their positions, and are taken as {taken}")
    return by_text if len(by_text) == len(ends) else by_position


def _edge(source: Source, edge: Any, count: int) -> tuple[Any, Any, Any]:
    if isinstance(edge, list | tuple) and len(edge) in (2, 3):
        edge = dict(zip(("source", "target", "weight"), edge, strict=False))
    data = _flat(edge) if isinstance(edge, Mapping) else {}
    u, v = _id(data.get("source", data.get("from"))), _id(data.get("target", data.get("to")))
    if u is None or v is None:
        raise source.error(f"edge {count} lacks its source or target")
    return u, v, weight_in(data, data.get("value"))


def _flat(entry: Mapping) -> dict:
    inner = entry.get("data", entry.get("attributes"))
    return {**inner, **entry} if isinstance(inner, Mapping) else dict(entry)


def _id(value: Any) -> Any:
    """NetworkX writes a tuple as a list, and D3 puts the node itself at the end of a link."""
    if isinstance(value, Mapping):
        return _id(value.get("id", value.get("name")))
    return tuple(map(_id, value)) if isinstance(value, list) else value
