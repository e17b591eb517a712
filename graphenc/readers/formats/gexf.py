"""GEXF of any version, through ElementTree. Vertices go by their ids, and the node attribute `weight` is read.

NetworkX's reader is not used: it rounds weights, and refuses mixed directions and types that Gephi writes.
"""

from typing import Any

from graphenc.graphs.graph import Graph
from graphenc.readers.markup import parse_xml
from graphenc.readers.networks import Network, declare_ends, from_document
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source


def read(source: Source) -> Graph:
    graphs = parse_xml(source).findall("graph")
    graph = graphs[source.picked(len(graphs))]
    if graph.get("mode") == "dynamic":
        source.warn("the graph changes over time: every node and edge that it ever has is read")
    network, declared = Network(), _declared(graph, "node")
    for node in graph.iterfind(".//node"):
        name = _required(source, node, "id")
        if name in network.nodes:
            raise source.error(f"two nodes have the id {quoted(name)}")
        label = {"label": node.get("label")} if "label" in node.attrib else {}
        network.nodes[name] = label | _attributes(source, node, declared)
    declared = _declared(graph, "edge")
    network.edges = [
        (_required(source, edge, "source"), _required(source, edge, "target"), _weight(source, edge, declared))
        for edge in graph.iterfind(".//edge")
    ]
    declare_ends(source, network, "<node>")
    return from_document(source, network)


def _declared(graph: Any, owner: str) -> dict[str, tuple[str, str | None]]:
    """The title and the default of each attribute of nodes or of edges, by its id."""
    return {
        attribute.get("id"): (attribute.get("title", attribute.get("id", "")).lower(), attribute.findtext("default"))
        for attribute in graph.iterfind(f"attributes[@class='{owner}']/attribute")
    }


def _attributes(source: Source, element: Any, declared: dict[str, tuple[str, str | None]]) -> dict[str, str]:
    given: dict[str, str] = {}
    for entry in element.iterfind("attvalues/attvalue"):
        key, value = entry.get("for", entry.get("id", "")), entry.get("value", "")
        title = declared[key][0] if key in declared else key.lower()
        if given.setdefault(title, value) != value and title == "weight":
            raise source.error(f"the weight of {quoted(element.get('id', 'an edge'))} changes over time")
    return {title: default for title, default in declared.values() if default is not None} | given


def _weight(source: Source, edge: Any, declared: dict[str, tuple[str, str | None]]) -> str | None:
    if source.threshold is None:
        return None
    # Gephi leaves out a weight of 1, which is the format's default.
    return edge.get("weight") or _attributes(source, edge, declared).get("weight", "1")


def _required(source: Source, element: Any, key: str) -> str:
    if key not in element.attrib:
        raise source.error(f"a GEXF <{element.tag}> lacks its {key}")
    return element.get(key)
