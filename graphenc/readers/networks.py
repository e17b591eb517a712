"""Nodes and edges that carry attributes, as in GraphML or NetworkX: `--labels`, weights, and `--threshold`."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers import thresholds
from graphenc.readers.attributes import is_missing, of_nodes
from graphenc.readers.building import build
from graphenc.readers.labels import typed
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.weights import with_values


@dataclass
class Network:
    nodes: dict[Any, Mapping[str, Any]] = field(default_factory=dict)
    """Each node's attributes, by its id."""
    edges: Iterable[tuple[Any, Any, Any]] = ()
    """Two ids, and the edge's weight or None."""


def of_networkx(network: Any) -> Network:
    return Network(dict(network.nodes(data=True)), ((u, v, weight_in(data)) for u, v, data in network.edges(data=True)))


def from_document(source: Source, network: Network, names: Sequence[str] | None = None) -> Graph:
    """The graph of a file, whose vertices are named by `--labels`, or else by `names`, or else by their ids."""
    chosen = attribute(source, network, source.labels) if source.labels else names or network.nodes
    return _graph(source, network, distinct(source, typed([str(name) for name in chosen])))


def from_library(source: Source, network: Network, labels: Iterable[Hashable] | None = None) -> Graph:
    """The graph of a Python object. Its labels may be any objects."""
    chosen = attribute(source, network, source.labels) if source.labels else labels or network.nodes
    return _graph(source, network, distinct(source, [plain(label) for label in chosen]))


def declare_ends(source: Source, network: Network, declaration: str) -> None:
    """Add the nodes that only edges name."""
    if ends := dict.fromkeys(end for u, v, _ in network.edges for end in (u, v) if end not in network.nodes):
        source.warn(f"{quoted(min(map(str, ends)))} is in an edge but has no {declaration}, and is taken as a vertex")
        network.nodes.update({end: {} for end in ends})


def attribute(source: Source, network: Network, name: str) -> list:
    """What each node has for this attribute. Its id also counts as one."""
    known = list(dict.fromkeys(key for data in network.nodes.values() for key in data))
    key = name if name in known else next((key for key in known if str(key).casefold() == name.casefold()), None)
    if key is None and (name.casefold() == "id" or not network.nodes):
        return list(network.nodes)
    if key is None:
        held = f"there are {quoted(', '.join(map(str, known)))}" if known else "they have none"
        raise source.error(f"--labels names {quoted(name)}, but no node has that attribute: {held}")
    for node, data in network.nodes.items():
        if is_missing(data.get(key)) or str(data[key]) == "":
            raise source.error(f"--labels names {quoted(name)}, but the node {quoted(str(node))} has none")
    return [data[key] for data in network.nodes.values()]


def distinct(source: Source, labels: list) -> list:
    try:
        if len(set(labels)) == len(labels):
            return labels
    except TypeError:
        raise source.error("a list or a mapping can't name a vertex: choose another attribute with --labels") from None
    label, count = Counter(labels).most_common(1)[0]
    raise source.error(f"{count} nodes have the name {quoted(str(label))}: choose another attribute with --labels")


def weight_in(data: Mapping[str, Any], default: Any = None) -> Any:
    return data.get("weight", data.get("Weight", default))


def plain(label: Any) -> Any:
    return label.item() if isinstance(label, np.generic) else label


def _graph(source: Source, network: Network, labels: Sequence[Hashable]) -> Graph:
    position = {node: i for i, node in enumerate(network.nodes)}
    edges = network.edges if source.threshold is None else list(network.edges)
    pairs = np.fromiter((position[end] for u, v, _ in edges for end in (u, v)), np.int32).reshape(-1, 2)
    values = [] if source.threshold is None else [value for _, _, value in edges]
    if any(value is not None for value in values):
        graph = thresholds.from_pairs(source, labels, pairs, thresholds.judge(source, values))
    else:
        source.warn_unread(["threshold"], "a graph whose edges have no attribute `weight`")
        graph = build(source, labels, pairs)
    graph = replace(graph, attributes=of_nodes(source, network.nodes.values()))
    return with_values(source, graph, [weight_in(data, 1) for data in network.nodes.values()])
