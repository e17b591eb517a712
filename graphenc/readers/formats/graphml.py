"""GraphML, as a stream. Nested graphs are joined, and the node attribute `weight` is the vertex's weight.

NetworkX's reader is not used: it holds the whole tree, and refuses keys that are undeclared or declared late.
"""

import sys
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder

from graphenc.graphs.graph import Graph
from graphenc.readers.markup import parse_xml
from graphenc.readers.networks import Network, declare_ends, from_document
from graphenc.readers.source import Source

_DRAWN = (
    ("y:shape_type", "GenericNode", "configuration"),
    ("y:x", "*/Geometry", "x"),
    ("y:y", "*/Geometry", "y"),
    ("y:shape_type", "*/Shape", "type"),
)
"""What yEd's drawing of a node tells, and where. The prefix keeps these apart from the ids of keys."""


def read(source: Source) -> Graph:
    builder = _Builder(source)
    parse_xml(source, builder)
    source.picked(builder.graphs)
    of_node, of_edge = _Keys(builder.keys, "node"), _Keys(builder.keys, "edge")
    edges = builder.edges
    if source.threshold is not None:
        edges = [(u, v, of_edge.named(data).get("weight")) for u, v, data in edges]
    network = Network({node: of_node.named(data) for node, data in builder.nodes.items()}, edges)
    declare_ends(source, network, "<node>")
    return from_document(source, network)


class _Builder(TreeBuilder):
    """Takes each node and edge out of the tree as it ends. Their data go by the keys' ids, as keys may come later."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        self.keys: list[Element] = []
        self.nodes: dict[str, dict] = {}
        self.edges: list[tuple[str, str, Any]] = []
        self.graphs = 0
        self.is_picked = True
        self.parents: list[Element] = []
        self.open_data = 0  # inside <data>, tags are another program's

    def start(self, tag: Any, attributes: Any) -> Element:
        if tag == "graph" and len(self.parents) == 1:
            self.graphs += 1
            self.is_picked = str(self.graphs) == str(self.source.pick or 1)
        self.open_data += tag == "data"
        if self.is_picked and not self.open_data:
            if tag == "hyperedge":
                raise ValueError("hyperedges are not read: list their members in a table, for --group-by")
            if tag == "edge" and not ("source" in attributes and "target" in attributes):
                raise ValueError("a GraphML <edge> lacks its source or target")
            if tag == "node" and "id" not in attributes:
                raise ValueError("a GraphML <node> lacks its id")
            if tag == "node":  # a group comes before its members
                self.nodes.setdefault(attributes["id"], {})
        self.parents.append(super().start(tag, attributes))
        return self.parents[-1]

    def end(self, tag: str) -> Element:
        element = super().end(tag)
        self.parents.pop()
        self.open_data -= tag == "data"
        if self.open_data or not self.parents or tag not in ("key", "node", "edge"):
            return element
        del self.parents[-1][-1]
        if tag == "key":
            self.keys.append(element)
        elif self.is_picked and tag == "node":
            self.nodes[element.attrib["id"]].update(_data(element))
        elif self.is_picked:
            data = None if self.source.threshold is None else _data(element)
            self.edges.append((sys.intern(element.attrib["source"]), sys.intern(element.attrib["target"]), data))
        return element


class _Keys:
    """The keys of nodes or of edges. Neo4j gives one id to a key of each; an undeclared key is named by its id."""

    def __init__(self, keys: list[Element], owner: str) -> None:
        own = [key for key in keys if key.get("for", "all") in (owner, "all")]
        self.names = {key.get("id"): key.get("attr.name", key.get("id", "")).lower() for key in (*keys, *own)}
        self.defaults = {self.names[key.get("id")]: text for key in own if (text := key.findtext("default"))}

    def named(self, data: dict[str, Any]) -> dict[str, Any]:
        return self.defaults | {self.names.get(key) or key.removeprefix("y:").lower(): data[key] for key in data}


def _data(element: Element) -> dict[str, str | None]:
    """Values stay text, so that weights are exact and no other attribute can fail to convert."""
    found: dict[str, str | None] = {}
    for data in element.findall("data"):
        if not len(data):
            found[sys.intern(data.get("key", ""))] = data.text or ""
            continue
        for name, path, attribute in _DRAWN:
            if (part := data.find(path)) is not None:
                found[name] = part.get(attribute)
        if (label := data.find(".//NodeLabel")) is not None:
            found["y:label"] = label.text
    return found
