"""Tracing the search's nodes, and thinning it to a sample that foresees the trace's length.

The sample is stratified (Chen 1992). Of the nodes with one depth and about as many branches, ever fewer are searched
below, and each stands for those that were passed over.
"""

import numpy as np

from graphenc.engines.cliques.classes import Classes
from graphenc.engines.subproblems import Subproblems
from graphenc.engines.tracing import NO_VERTEX, STRATA, Trace, add_number, begin_node, begin_term, end_node, set_number
from graphenc.kernels.bitsets import after, clear, has, size
from graphenc.kernels.compiling import inline, signed, step

_SEEN, _PASSED_OVER = range(2)  # of a stratum, in nodes of the whole search


@step
def _add_class(trace: Trace, members: np.ndarray, without: np.ndarray, numbers: np.ndarray, names: np.ndarray) -> None:
    start = trace.counts.length
    trace.counts.length += 1
    v = after(members, signed(-1))
    while v >= 0:
        if not has(without, v):
            add_number(trace, names[numbers[v]])
        v = after(members, v)
    set_number(trace, start, trace.counts.length - start - 1)


@step
def note(trace: Trace, problems: Subproblems, classes: Classes, numbers: np.ndarray, branching: np.ndarray) -> None:
    """The node whose `classes` have just been filled. `numbers` are their vertices' in the open subproblem."""
    depth = problems.counts.depth
    names = problems.names
    start = begin_node(trace, depth, names[problems.chosen[depth - 1]] if depth else problems.counts.root)
    for i in range(classes.last.payments):
        paid_for = names[numbers[after(classes.untried[i], signed(-1))]]
        begin_term(trace, classes.amounts[i], paid_for, size(classes.subsets[i]))
        each = after(classes.subsets[i], signed(-1))
        while each >= 0:
            _add_class(trace, classes.members[each], classes.untried[i], numbers, names)  # some joined only later
            if not classes.last.weighted:  # it is used up
                clear(classes.members[each])
            each = after(classes.subsets[i], each)
    for each in range(classes.last.size):
        weight = classes.weights[each] if classes.last.weighted else 1
        if weight and size(classes.members[each]) > 1:
            begin_term(trace, weight, NO_VERTEX, 1)
            _add_class(trace, classes.members[each], branching, numbers, names)
    end_node(trace, start, depth)
    if trace.counts.sample and size(branching):
        _thin(trace, depth, branching)


@inline
def _thin(trace: Trace, depth: int, branching: np.ndarray) -> None:
    stratum = 0
    while size(branching) >> stratum > 1 and stratum < STRATA - 1:
        stratum += 1
    nodes = trace.strata[depth][stratum]
    nodes[_SEEN] += trace.stands_for[depth]
    nodes[_PASSED_OVER] += trace.stands_for[depth]
    if nodes[_PASSED_OVER] * trace.counts.sample < nodes[_SEEN]:
        clear(branching)
    else:
        trace.stands_for[depth + 1] = nodes[_PASSED_OVER]
        nodes[_PASSED_OVER] = 0
