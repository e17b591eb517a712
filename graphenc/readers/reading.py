"""`read_graph`: from a file or a Python object to a Graph."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from graphenc import errors, options
from graphenc.files.opening import NUMPY, chunks, in_archive, open_binary
from graphenc.files.paths import display_name
from graphenc.files.text import text_blocks
from graphenc.graphs.graph import Graph
from graphenc.readers.detection import detect, reason_for
from graphenc.readers.formats import FORMATS, dimacs_binary
from graphenc.readers.side_files import open_table
from graphenc.readers.signatures import signed_format
from graphenc.readers.source import Source
from graphenc.readers.titles import hide_titles
from graphenc.readers.weight_files import read_weights
from graphenc.readers.weighting import is_file, reweighted
from graphenc.readers.workbooks import is_workbook

_XML_CHARSET = re.compile(rb"""<\?xml[^>]{0,100}encoding=["'](?!utf)([\w.-]+)""", re.I)

_ROWS = ("edges", "csv")
_TABLES = (*_ROWS, "adjacency")
_ATTRIBUTED = ("graphml", "gml", "gexf", "dot", "json")
_READ_BY = {
    "header": ((*_ROWS, "xlsx"), "edge lists"),
    **dict.fromkeys(["columns", "group_by"], ((*_ROWS, "xlsx", "npy", "json"), "edge lists")),
    "labels": (_ATTRIBUTED, "formats with node attributes"),
    "threshold": ((*_TABLES, "xlsx", "npy", *_ATTRIBUTED), "matrices and edges with values"),
}
"""The options that only some formats read: those formats, and what to call them."""


def read_graph(
    source: Any,
    *,
    format: str | None = None,
    weights: Any = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: Any = None,
    group_by: str | int | None = None,
    threshold: Any = None,
    absolute: bool | None = None,
    below: bool | None = None,
) -> Graph:
    """Read a path, "-" (stdin), a graph of NetworkX, igraph or rustworkx, a matrix, a table, a dict of lists or edges.

    format: one of `FORMATS`; by default it is told from the content.
    weights: "file", "unit", "mod200", "mod3", the path of `vertex weight` lines, a column's name, a mapping by label,
        or a sequence.
    pick: which graph of a graph6, GraphML or DOT file, from 1; or which member of a zip, or sheet of a workbook.
    header: whether an edge list's first row is a header or a line of counts, and not an edge.
    columns: an edge list's two endpoint columns, as "A,B", by heading or by number from 1. With `threshold`, a third
        may name the values. With `group_by`, the column of the vertices.
    charset: the text's encoding, if it is not Unicode or Windows-1252.
    labels: the node attribute that names the vertices, such as "name" or "label".
    loops: "keep" puts a vertex with a loop in every cover and in no independent set. Default: "drop", but for PACE.
    vertices: the path of a node table, or an iterable of labels. They are added, so that isolated vertices count.
    group_by: for rows such as (student, course), the column whose values join the items that share one.
    threshold: for a matrix or for edges with values, join the pairs whose value is at least this, compared exactly.
    absolute: with `threshold`, compare each value without its sign.
    below: with `threshold`, join the pairs whose value is below it instead.
    """
    if format is not None and format not in FORMATS:
        raise errors.unknown("--format", format, FORMATS)
    chosen = options.parse(
        {"labels": labels, "loops": loops, "threshold": threshold, "absolute": absolute, "below": below}
    )
    given = Source("the graph", pick=pick, header=header, format=format, has_node_table=vertices is not None)
    given.labels = chosen.labels
    given.loops = chosen.loops
    given.group_by = _name(group_by)
    given.threshold = chosen.threshold
    given.absolute = bool(absolute)
    given.below = bool(below)
    _check_together(given)
    _set_columns(given, columns)
    if isinstance(source, Graph):
        graph = _read_again(given, source)
    elif isinstance(source, str | os.PathLike):
        with open_binary(source, pick, workbooks=True) as stream:
            given.name, given.blocks = display_name(source), chunks(stream)
            given.is_file = True
            given.pick = None if in_archive(stream) else pick
            graph = _read_file(given, charset)
    else:
        if format not in (None, *_TABLES):
            given.warn(f"--format {format} has no effect on a Python object")
            given.format = None
        if charset is not None and not is_file(weights) and not isinstance(vertices, str | os.PathLike):
            given.warn("--charset has no effect on a Python object")
        from graphenc.readers.objects.dispatch import from_object

        graph = from_object(given, source)
        graph = replace(graph, reading=given.facts) if given.facts else graph
    return _completed(graph, vertices, weights, charset)


def unread_options(format: str) -> list[str]:
    """The options that mean nothing to this format's reader."""
    unread = [name for name, (formats, _) in _READ_BY.items() if format not in formats]
    return unread + ["absolute", "below"] * ("threshold" in unread)


def _read_file(source: Source, charset: str | None) -> Graph:
    format = _open(source, charset)
    for name, (formats, kind) in _READ_BY.items():
        if format not in formats:
            source.warn_unread([name], f"a {format} file: it is for {kind}")
    if format not in ("graph6", "graphml", "gexf", "dot", "xlsx", "pajek", "ucinet"):
        source.picked(1)
    source.facts["why"] = "--format names it" if source.format else reason_for(format)
    return replace(FORMATS[format](source), format=format, reading=source.facts)


def _open(source: Source, charset: str | None) -> str:
    """Tell the format, and decode the bytes if it is text."""
    head, format = source.peek(0)[0], source.format
    if binary := "npy" if NUMPY.match(head) else "xlsx" if is_workbook(source) else None:
        if format not in (None, binary, *_TABLES):
            raise source.error(f"this is {'a NumPy file' if binary == 'npy' else 'a workbook'}, and no {format} file")
        return binary
    if format in ("xlsx", "npy"):
        return format
    if format == "dimacs-binary" or (format in (None, "dimacs") and dimacs_binary.matches(head)):
        return "dimacs-binary"
    declared = _XML_CHARSET.match(head)
    source.blocks = text_blocks(source.blocks, source.name, charset or (declared and declared[1].decode()))
    source.start, _ = source.peek(0)
    format = format or signed_format(source)
    if format not in (*_TABLES, "gexf", "dot", "json"):
        hide_titles(source)
    return format or detect(source)


def _read_again(source: Source, graph: Graph) -> Graph:
    """A Graph is as it was read. Only its loops can still be dropped."""
    lost = ["loops"] * (source.loops == "keep" and not len(graph.loops))
    source.warn_unread(["labels", "group_by", "threshold", *lost], "a Graph: give it to the `read_graph` that makes it")
    return replace(graph, loops=graph.loops[:0]) if source.loops == "drop" else graph


def _completed(graph: Graph, vertices: Any, weights: Any, charset: str | None) -> Graph:
    """The graph with the node table's vertices, and then with its weights."""
    if vertices is None:
        return reweighted(graph, weights, charset)
    from graphenc.readers import node_tables

    weighted_elsewhere = weights is not None and not (isinstance(weights, str) and weights == "file")
    if isinstance(vertices, str | os.PathLike):
        with open_table(vertices, charset) as table:
            nodes = node_tables.read_table(table, graph)
        graph = node_tables.add_table(nodes, graph, weighted_elsewhere)
        if is_file(weights) and os.path.abspath(weights) == os.path.abspath(vertices):
            return read_weights(node_tables.as_weights(nodes), graph)
    else:
        graph = node_tables.add_listed(graph, vertices, weighted_elsewhere)
    return reweighted(graph, weights, charset)


def _check_together(source: Source) -> None:
    if source.threshold is None and (source.absolute or source.below):
        raise errors.UsageError(f"--{'absolute' if source.absolute else 'below'} needs --threshold")
    if source.threshold is not None and source.group_by is not None:
        raise errors.UsageError("--group-by and --threshold each say which vertices are joined: give one of them")


def _set_columns(source: Source, columns: str | Sequence[str | int] | None) -> None:
    if columns is None:
        return
    listed = columns.split(",") if isinstance(columns, str) else [columns] if isinstance(columns, int) else columns
    names = [_name(name) for name in listed]
    if len(names) == 1 and source.group_by is not None:
        names.insert(0, source.group_by)
    elif len(names) == 3 and source.threshold is not None:
        source.value_column = names.pop()
    if len(names) != 2:
        raise errors.UsageError("--columns takes two headings or numbers, such as source,target or 2,3")
    source.columns = names[0], names[1]


def _name(column: Any) -> Any:
    return column if column is None or isinstance(column, int) else str(column).strip()
