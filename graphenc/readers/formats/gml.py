"""GML, through NetworkX. Vertices go by their labels if all have distinct ones, and otherwise by their ids."""

import re

from graphenc.graphs.graph import Graph
from graphenc.readers.networks import from_document, of_networkx
from graphenc.readers.source import Source

_TOKEN = re.compile(r'"[^"]*"|#.*|\]|\b([A-Za-z_]\w*)(\s*\[|\s*"[^"]*"|\s+[^\s"\[\]#]+)')
_UNREAD_NUMBER = re.compile(r"[+-]?(nan?|inf(inity)?|[0-9]+e[+-]?[0-9]+)", re.I)
_UNNAMED = "\0"  # starts an id that no file can hold
_ESCAPE = "escaped__"  # starts a key that NetworkX would refuse or act on


def read(source: Source) -> Graph:
    import networkx

    rewriter = _Rewriter()
    with source.parsing("GML"):
        network = of_networkx(networkx.parse_gml(_TOKEN.sub(rewriter, source.text()), label=None))
    for node, data in network.nodes.items():
        network.nodes[node] = {key.removeprefix(_ESCAPE): value for key, value in data.items()}
    names = [str(data["label"]) for data in network.nodes.values() if "label" in data]
    if len(set(names)) < len(network.nodes):
        names = [
            str(data.get("label", f"node {i}") if str(node).startswith(_UNNAMED) else node)
            for i, (node, data) in enumerate(network.nodes.items(), 1)
        ]
    if rewriter.unnamed:
        source.warn(f"{rewriter.unnamed} of the nodes have no id, so no edge has them: they are isolated vertices")
    return from_document(source, network, names)


class _Rewriter:
    """Rewrites each key with its value as NetworkX needs it.

    NetworkX rounds weights to doubles and reads `1e-2` as 1. It refuses igraph's `NaN` and `Inf`, a node with no id,
    a key that starts with `_`, and a repeated edge outside a multigraph.
    """

    def __init__(self) -> None:
        self.inside: list[str] = []
        self.has_id, self.unnamed = False, 0

    def __call__(self, match: re.Match[str]) -> str:
        if match[0] == "]":
            return self._close()
        if not match[1]:
            return match[0].replace("\n", " ")
        key, value = match[1], match[2].lstrip()
        gap = match[2].removesuffix(value) or " "
        if key[0] == "_" or key.lower() in ("multigraph", "key"):
            key = _ESCAPE + key
        elif key.lower() == "weight":
            key = "weight"
        if value == "[":
            self.inside.append(key)
            self.has_id = self.has_id and len(self.inside) > 2
            return f"{key}{gap}[{' multigraph 1 ' * (key.lower() == 'graph')}"
        self.has_id = self.has_id or (key == "id" and len(self.inside) == 2)
        if value[0] != '"' and (key == "weight" or _UNREAD_NUMBER.fullmatch(value)):
            value = f'"{value}"'
        return key + gap + value.replace("\n", " ")

    def _close(self) -> str:
        lacks_id = self.inside == ["graph", "node"] and not self.has_id
        del self.inside[-1:]
        self.unnamed += lacks_id
        return f' id "{_UNNAMED}{self.unnamed}" ]' if lacks_id else "]"
