"""A trace of a search for a conflict-free set, from which a proof is printed: each node, with the sum that bounds it.

A node is its depth, the vertex that it adds, and its length in numbers, and then terms. A term is a weight, a vertex
or NO_VERTEX, a number of classes, and for each of these its size and its members. It says that a set has at most that
number of vertices among them all. A node comes before its children. It may come again after them, with other terms.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.kernels.compiling import inline, signed, unsigned
from graphenc.kernels.records import record

NO_VERTEX = -1
HEAD = 3  # the numbers of a node before its terms
STRATA = 8  # for each depth
_BATCH = 2**14  # numbers, after which the search returns
_LONGEST = 2**23


class Trace(NamedTuple):
    numbers: np.ndarray
    # For a sample, which `cliques/tracing.py` takes
    stands_for: np.ndarray  # for each depth: so many of the whole search's nodes
    strata: np.ndarray
    counts: Any


def trace_for(vertices: int | None, sample: int = 0) -> Trace:
    """With no `vertices`, nothing is traced. With `sample`, one node in so many of a stratum's is searched below."""
    depths = 0 if vertices is None else vertices + 2
    return Trace(
        numbers=np.empty(0 if vertices is None else min(_LONGEST, 2 * _BATCH + 32 * vertices**2), np.int64),
        stands_for=np.ones(depths + 1),
        strata=np.zeros((depths, STRATA, 2)),
        counts=record(
            is_on=vertices is not None,
            sample=sample,
            length=0,  # of this batch. Past the array's, the numbers were dropped
            total=0,  # the length of the whole search's trace so far
        ),
    )


@inline
def is_full(trace: Trace) -> bool:
    return trace.counts.length >= _BATCH


@inline
def set_number(trace: Trace, at: int, number: int) -> None:
    if at < len(trace.numbers):
        trace.numbers[unsigned(at)] = number


@inline
def add_number(trace: Trace, number: int) -> None:
    set_number(trace, trace.counts.length, number)
    trace.counts.length += 1


@inline
def begin_node(trace: Trace, depth: int, vertex: int) -> int:
    """Returns its start."""
    add_number(trace, depth)
    add_number(trace, vertex)
    add_number(trace, 0)
    return trace.counts.length - HEAD


@inline
def begin_term(trace: Trace, weight: int, vertex: int, classes: int) -> None:
    add_number(trace, weight)
    add_number(trace, vertex)
    add_number(trace, classes)


@inline
def add_class(trace: Trace, members: np.ndarray) -> None:
    add_number(trace, len(members))
    for v in members:
        add_number(trace, v)


@inline
def end_node(trace: Trace, start: int, depth: int) -> None:
    length = trace.counts.length - start
    set_number(trace, start + 2, length)
    trace.counts.total = signed(min(trace.counts.total + trace.stands_for[depth] * length, 2.0**62))
