"""Telling a text file's format from its first lines, and where those leave it open, from its extension."""

import re

from graphenc.pauses import loading
from graphenc.readers.declarations import declaration
from graphenc.readers.formats import adjlist, mtx
from graphenc.readers.signatures import PAJEK_REMARK, UCINET_START
from graphenc.readers.source import Source
from graphenc.readers.tables.hashed import quote_hashed
from graphenc.readers.tables.text import Sample, TextTable, sample

_MARKED = {
    "graphml": r"(?s)(?=<).*<(\w+:)?graphml[\s>]",
    "gml": r"((creator|version|comment|_\w+)\s.*\n)*graph\s*\[",
    "pajek": rf"({PAJEK_REMARK}(?s:.*)\n)?\*(vertices|network|partition|vector|permutation|cluster|hierarchy)\b",
    "ucinet": UCINET_START,
}
_CONVERT = "which is not read: save the graph as an edge list or GraphML"
_FOREIGN = {
    r"(?s)(?=<).*<(!doctype\s+html|html|head|body)[\s>]": "an HTML page, not a graph: the download may have failed",
    r"(?s)(?=<).*\bxgmml\b|(<[?!][^>]*>\s*)*<graph\s[^>]*\blabel=": f"XGMML, {_CONVERT}",
    r"<[?!]|<\w+(\s+[\w:]+=|>\s*<)": "XML, but not GraphML",
    r'((//|```).*\n)*(\[\s*)?\{\s*"[^"\n]*"\s*:': "JSON with comments or a Markdown fence: delete those lines",
    r"(error )?(\d{3}:? )?(not found|forbidden|access denied|unauthorized|bad gateway|too many requests)\W*\Z": (
        "a web server's message, not a graph: the download has failed"
    ),
    r"version https://git-lfs": "a Git LFS pointer, not the graph: fetch it with `git lfs pull`",
    r"(c\b.*\n)*(.* 0\n)*h( -?[0-9]+){2,} 0\n": "a WCNF formula, not a graph",
    r"\* #variable=": "an OPB formula, not a graph",
    r"leda\.graph\n": f"LEDA's format, {_CONVERT}",
    r"nodedef>": f"GDF, {_CONVERT}",
    r"\*(node|tie) data\n": f"NetDraw's VNA, {_CONVERT}",
    r"\(tlp\s": f"Tulip's format, {_CONVERT}",
    r"33d32945\s": f"SteinLib's format, {_CONVERT}",
    r"(\w+\s*:.*\n)+\w+_section\n": f"TSPLIB's format, {_CONVERT}",
}
_PROBLEM = re.compile(
    r"(?i)p\s+(?:(edges?|col|clq|td|tw|vc|ds|sp|w?cnf|(?:max|min|asn)(?=\s+[0-9]+\s+[0-9]))\s+[^\s#]"
    r"|(\w+\s+)?[0-9]+\s+[0-9]+\s*$)"
)
_DIMACS_LINE = re.compile(r"[en]\s+[0-9]+\s+\S", re.I)
_REMARK = re.compile(r"c(\s|$)", re.I)
_REASONS = {
    "it has rows of cells, and nothing of another format": ("edges", "csv"),
    "its numbers form a square": ("adjacency",),
    "its rows fit the counts on top": ("metis", "lad"),
    "its extension, or the way its rows refer to each other": ("adjlist", "lgl", "sif", "tgf"),
    "its punctuation": ("pairs", "asp", "kthlist", "graph6"),
}


def detect(source: Source) -> str:
    if mtx.BANNER.search(source.start):
        return "mtx"
    start = sample(source)
    if start.lines and (name := _by_syntax(source, _texts(start))):
        return name
    with loading("graphenc.readers.formats.lgl"):
        from graphenc.readers.formats import adjacency, lgl, metis

    declared = declaration(source)
    # These options are for tables, and so say that the file is one.
    is_open = source.columns is None and source.header is None and source.group_by is None and not declared.two_mode
    if is_open and (source.suffix == ".adjlist" or adjlist.is_stamped(source)):
        return "adjlist"
    if is_open and lgl.matches(source):
        return "lgl"
    if quote_hashed(source):
        start = sample(source)
    if not start.lines:
        if declared.orders and declared.size == 0:
            return "edges"
        raise source.error("the file is empty" + ", but for comments" * bool(source.start.strip()))
    if is_open and (name := _by_rows(source, start)):
        return name
    table = TextTable(source, start)
    if source.columns is None and not declared.two_mode:
        if adjacency.matches(table):
            return "adjacency"
        if source.header is None and metis.matches(source, _texts(start)[0]):
            return "metis"
    return "edges" if table.separator in (None, "\t") else "csv"


def reason_for(format: str) -> str:
    return next((why for why, formats in _REASONS.items() if format in formats), "it starts as only this format does")


def _texts(start: Sample) -> list[str]:
    return [text.strip() or " " for _, text in start.lines]


def _by_syntax(source: Source, texts: list[str]) -> str | None:
    """The formats that keywords or punctuation give away."""
    top = "\n".join(text[:500] for text in texts[:40]) + "\n"
    for name, pattern in _MARKED.items():
        if re.match(pattern, top, re.I):
            return name
    # In these formats `c`, `e` and `p` are names like any other.
    free = source.suffix in (".adjlist", ".lgl", ".sif", ".tgf") or adjlist.is_stamped(source)
    if not free and (family := _dimacs_family(texts)):
        return family
    for pattern, what in _FOREIGN.items():
        if re.match(pattern, top, re.I):
            raise source.error(f"this is {what}")
    if free:
        return None
    with loading("graphenc.readers.formats.graph6"):
        from graphenc.readers.formats import asp, graph6, kthlist, pairs

    if graph6.matches(texts[0]) and all(len(text.split()) == 1 and "," not in text for text in texts):
        return "graph6"
    if asp.matches(source, texts):
        return "asp"
    if kthlist.matches(texts):
        return "kthlist"
    return "pairs" if source.columns is None and pairs.matches(source, texts) else None


def _by_rows(source: Source, start: Sample) -> str | None:
    """The formats that are rows of words, as an edge list is, and differ from it only in what those refer to."""
    with loading("graphenc.readers.formats.sif"):
        from graphenc.readers.formats import lad, sif, tgf

    texts = [text for text in _texts(start) if text.strip()]
    if not texts:
        return None
    if source.suffix == ".tgf" or tgf.matches(source, texts):
        return "tgf"
    if lad.matches(source, texts[0]):
        return "lad"
    if sif.matches(source, start):
        return "sif"
    return "adjlist" if adjlist.matches(source, texts) else None


def _dimacs_family(texts: list[str]) -> str | None:
    data = [text for text in texts if not _REMARK.match(text)]
    if not data:
        return None if all(len(text.split()) == 2 for text in texts) else "dimacs"
    for i, text in enumerate(data):
        if problem := _PROBLEM.match(text):
            after = [text for text in data[i + 1 :] if text[0] not in "cC"]
            if not after and (problem[1] or len(data) == 1):
                return "pace" if (problem[1] or "").lower() in ("td", "tw", "vc", "ds") else "dimacs"
            if after and after[0][0].isdigit() and (problem[1] or i == 0):
                return "pace"
            if problem[1]:
                return "dimacs"
    return "dimacs" if 2 * sum(bool(_DIMACS_LINE.match(text)) for text in data) >= len(data) else None
