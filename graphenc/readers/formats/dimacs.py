"""DIMACS text: `p edge N M`, `e U V` for an edge and `n V WEIGHT` for a weight."""

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.building import Edges, Numbering, build_numbered, check_count, check_size, header_counts
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.tables.table import is_title
from graphenc.readers.tokens import Lines, tokenize
from graphenc.readers.weights import Weights

COMMENTS = b"cC#%"
_FORMULAS = ("cnf", "wcnf", "sat", "knf")
_FLOWS = ("max", "min", "asn")


def read(source: Source) -> Graph:
    edges, weights, numbering = Edges(source), Weights(source), Numbering(source)
    header = None
    geometric = is_flow = False
    for lines in tokenize(source, COMMENTS):
        kinds = lines.initials() | 32
        is_edge = (kinds == ord("e")) | (kinds == ord("a"))
        single = lines.lengths(lines.first) == 1
        if not (is_edge & single).all():
            keep = np.ones(len(lines), bool)
            for r in (single & (kinds == ord("p"))).nonzero()[0]:
                if header is not None:
                    raise source.error("a second `p` line: a file holds one graph", lines.numbers[r])
                header = problem_line(lines, r)
                numbering.declared = header[0]
                if is_flow := lines.row(r)[1].lower() in _FLOWS and ord("e") not in kinds[single]:
                    unread = "capacities, costs and `n` lines are not read"
                    source.warn(f"this is a flow problem: its arcs are taken as edges, and {unread}", lines.numbers[r])
                for above in np.flatnonzero(~single[:r]).tolist():  # here a title needs no `c`
                    keep[above] = not is_title(lines.row(above))
            lines, kinds, is_edge, single = lines[keep], kinds[keep], is_edge[keep], single[keep]
            # After a `d` line, `v` gives a vertex's coordinates. Without one, weighted cover solvers use it for `n`.
            geometric = geometric or bool((kinds == ord("d")).any())
            is_weight = (kinds == ord("n")) | ((kinds == ord("v")) & (not geometric))
            ignored = (kinds == ord("p")) | (kinds == ord("d")) | (kinds == ord("v")) | (kinds == ord("x"))
            lines.require(single & (is_edge | is_weight | ignored), "a line that starts with c, p, e or n")
            weighted = lines[is_weight & (not is_flow)]
            weighted.require(weighted.have(3, 3), "`n VERTEX WEIGHT`")
            weights.read(numbering.read(weighted, weighted.first + 1), weighted, 2)
            lines = lines[is_edge]
        lines.require(lines.have(3, 6 if is_flow else 4), "`e VERTEX VERTEX`")
        edges.add(numbering.read(lines, lines.pairs(1, 2)))
    if header is None and not edges.count:
        raise source.error("there is no `p edge` line and no edge")
    labels = numbering.labels()
    graph = weights.apply(build_numbered(source, labels, edges), labels.start)
    check_count(source, header[1] if header else None, edges.count, graph)
    return graph


def problem_line(lines: Lines, r: int) -> tuple[int, int | None]:
    """The numbers of vertices and edges that a `p` line declares."""
    source, line = lines.source, lines.numbers[r]
    words = lines.row(r)[1:]
    kind = words.pop(0).lower() if words and not words[0].isdigit() else "edge"
    if kind in _FORMULAS:
        raise source.error(f"this is a {kind.upper()} formula, not a graph", line)
    if not words:
        raise source.error(f"expected `p edge VERTICES EDGES`, found {quoted(' '.join(lines.row(r)))}", line)
    counts = header_counts(source, words[:2], line)
    check_size(source, counts[0], counts[-1] // 2, line)  # some headers count both directions
    return counts[0], counts[1] if len(counts) > 1 else None
