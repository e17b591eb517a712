"""Printing the nodes of a search's trace.

A node waits until its children are printed. Then come its bound, a `pol` line that cancels the weights of the
candidates that were not branched on, and by `rup` the clause that its vertices are not all chosen. The bound and the
children's clauses are then deleted.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.tracing import HEAD, NO_VERTEX
from graphenc.kernels.compiling import inline, kernel, signed, step, unsigned
from graphenc.kernels.records import record
from graphenc.proofs.at_most_ones import AtMostOnes, end_row, pair_row, put_at_most_one, spend
from graphenc.proofs.printing import PLUS, POL, Text, packed, put, put_bytes, put_digits, put_number, put_times, text_of
from graphenc.proofs.subsets import Subset, put_subset, subset_for

BATCH = 2**17  # bytes that are written at once
_MOST_HELD = 2**24  # numbers. Only what is used takes memory
_RUP, _NOT_CHOSEN, _DELETE, _AT_LEAST, _RUP_END = map(packed, ["rup", " 1 ~x", "del id", " >= 1", " ;\n"])


class Printer(NamedTuple):
    known: AtMostOnes
    subset: Subset
    line: Text  # a bound, whose at-most-ones must come before it
    unit: np.ndarray  # text that turns a rounded weight into an exact one
    held: np.ndarray  # the open nodes, as the trace has them
    node_starts: np.ndarray  # for each depth, in `held`
    children: np.ndarray  # the rows of the open nodes' children
    child_starts: np.ndarray  # for each depth
    counts: Any


def printer_for(known: AtMostOnes, unit: int, base: int, given: int, roots: int, listing: bool) -> Printer:
    """The vertices below `roots` are the roots of subproblems. `listing` marks the pairs that propagation needs."""
    size = len(known.variables) + 2
    return Printer(
        known=known,
        subset=subset_for(size),
        line=text_of(len(known.out.bytes)),
        unit=np.frombuffer(bytearray(b" %d *" % unit if unit > 1 else b""), np.uint8),
        held=np.empty(min(_MOST_HELD, 2 * size**3), np.int64),
        node_starts=np.zeros(size + 1, np.int64),
        children=np.empty(size * size, np.int64),
        child_starts=np.zeros(size, np.int64),
        counts=record(
            base=base,
            given=given,
            listing=listing,
            roots=roots,  # those from here up are refuted, or open
            read=0,  # of the trace
            open=0,  # nodes
            children=0,
        ),
    )


@kernel
def print_nodes(printer: Printer, trace: np.ndarray, complete: bool) -> bool:
    """Go on until there is a batch to write. Returns whether all is printed that can be."""
    counts = printer.counts
    out = printer.known.out
    while out.counts.length < BATCH and not out.counts.lost:
        at_end = counts.read == len(trace)
        if at_end and not complete:
            return True
        depth = 0 if at_end else trace[counts.read]
        v = -1 if at_end else trace[counts.read + 1]
        if counts.open == depth + 1 and printer.held[printer.node_starts[depth] + 1] == v:  # it has come again
            _hold(printer, trace[counts.read : counts.read + trace[counts.read + 2]])
        elif counts.open > depth:
            _close(printer)
        elif not depth and counts.roots > v + 1:  # too light with all its neighbors, so it was not searched
            counts.roots -= 1
            _put_clause(printer, counts.roots, signed(0))
            _keep_child(printer)
        elif at_end:
            return True
        else:
            _open(printer, trace[counts.read : counts.read + trace[counts.read + 2]])
    return False


@step
def _hold(printer: Printer, node: np.ndarray) -> None:
    """As the deepest open one."""
    start = printer.node_starts[printer.counts.open - 1]
    if start + len(node) > len(printer.held):
        printer.known.out.counts.lost = 1
        return
    for i in range(len(node)):
        printer.held[unsigned(start + i)] = node[i]
    printer.node_starts[printer.counts.open] = start + len(node)
    printer.counts.read += len(node)


@inline
def _open(printer: Printer, node: np.ndarray) -> None:
    counts = printer.counts
    known = printer.known
    if not counts.open:
        counts.roots = min(counts.roots, node[1])
    printer.child_starts[counts.open] = counts.children
    counts.open += 1
    _hold(printer, node)
    for u in range(len(known.pair_rows) if counts.listing and known.variables[node[1]] else 0):
        pair_row(known, node[1], u)


@step
def _close(printer: Printer) -> None:
    counts = printer.counts
    known = printer.known
    out = known.out
    counts.open -= 1
    node = printer.held[printer.node_starts[counts.open] : printer.node_starts[counts.open + 1]]
    if len(node) > HEAD:
        _put_bound(printer, node)
    _put_clause(printer, node[1], counts.open)
    for row in printer.children[printer.child_starts[counts.open] : counts.children]:
        spend(known, row)
    counts.children = printer.child_starts[counts.open]
    _keep_child(printer)
    if known.counts.spent:
        put(out, _DELETE)
        for row in known.spent[: known.counts.spent]:
            put_number(out, row)
        put(out, known.counts.end)
        known.counts.spent = 0


@inline
def _keep_child(printer: Printer) -> None:
    printer.children[printer.counts.children] = printer.known.counts.rows
    printer.counts.children += 1


@inline
def _put_bound(printer: Printer, node: np.ndarray) -> None:
    known = printer.known
    line = printer.line
    line.counts.length = 0
    put(line, POL)
    put_number(line, printer.counts.base)
    at = HEAD
    while at < len(node):
        weight = node[at]
        v = node[at + 1]
        classes = node[at + 2]
        at += 3
        for place in range(1, classes + 1):
            printer.subset.starts[place] = at + 1
            at += 1 + node[at]
        if v == NO_VERTEX:
            put_at_most_one(known, line, node[printer.subset.starts[1] : at], False)
        else:
            put_subset(known, printer.subset, line, node, v, classes)
        put_times(line, weight)
        put_bytes(line, printer.unit, signed(0), len(printer.unit))
        put(line, PLUS)
    put_bytes(known.out, line.bytes, signed(0), line.counts.length)
    known.out.counts.lost |= line.counts.lost
    spend(known, end_row(known))


@step
def _put_clause(printer: Printer, v: int, depth: int) -> None:
    """Not all of these hold: what is given, the vertices of the open nodes above this depth, and v."""
    known = printer.known
    put(known.out, _RUP)
    _put_not(known.out, printer.counts.given)
    for start in printer.node_starts[:depth]:
        _put_not(known.out, known.variables[printer.held[start + 1]])
    _put_not(known.out, known.variables[v])
    put(known.out, _AT_LEAST)
    put(known.out, _RUP_END)
    known.counts.rows += 1


@inline
def _put_not(out: Text, variable: int) -> None:
    if variable:
        put(out, _NOT_CHOSEN)
        put_digits(out, variable)
