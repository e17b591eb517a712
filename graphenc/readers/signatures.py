"""The formats that their first words give away, and that have no titles above them: GEXF, DOT and JSON."""

import re

from graphenc.readers.source import Source

_GAP = rb"(?:\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*+"
_NAME = rb'(?:"(?:[^"\\]|\\.)*+"|[\w.\x80-\xff-]++)'
_SIGNATURES = {
    "gexf": rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)*+<(?:\w+:)?gexf[\s>]",
    # NetworkX writes an edge from a vertex "graph" as `graph theory {}`, or as `graph theory {'weight': 1}`.
    "dot": rb"%b(?:strict\b%b)?(?:di)?graph\b%b%b?%b\{(?!'|\}\s+\S+ \S+ \{['}])" % (_GAP, _GAP, _GAP, _NAME, _GAP),
    "json": rb'\s*(?:\[\s*)?\{\s*"(?:[^"\\]|\\.)*+"\s*:',
}

PAJEK_REMARK = r"\*(description|comment|remark|note|title|author|date|source|info)s?\b"
UCINET_START = r"dl[\s,:]+(?:(?:n[rcm]?|format)\s*=|n[rcm]?\s+[0-9]+\s(?s:.*)data\s*:|(?:labels?\s+)?embedded\b)"


def signed_format(source: Source) -> str | None:
    return next((name for name, start in _SIGNATURES.items() if re.match(start, source.start, re.I | re.S)), None)
