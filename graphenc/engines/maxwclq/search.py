"""The search of MaxWClq (section 3). Vertices are numbered by falling weight and then degree, so `first` selects."""

from typing import Any

import numpy as np

from graphenc.engines.inconsistency import Clauses, clauses_for
from graphenc.engines.maxwclq.bound import Reasoning, encode, overestimate, reasoning_for
from graphenc.engines.slices import Slices
from graphenc.engines.subproblems import (
    Subproblems,
    compatibilities,
    descend,
    keep_clique,
    like_of,
    open_next,
    refusal,
    searched,
    split,
)
from graphenc.errors import UsageError
from graphenc.graphs.cores import cores, inverse
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.dsatur import dsatur
from graphenc.kernels.compiling import kernel
from graphenc.kernels.vectors import first, load
from graphenc.options import Options
from graphenc.preprocess.pipeline import prove_by_partition
from graphenc.problems.bounds import Bounds

_WHOLE = 2048  # a larger graph is split into a subproblem for each vertex


def maxwclq(bounds: Bounds, options: Options) -> Slices:
    graph = compatibilities(bounds.instance, "maxwclq")
    prove_by_partition(bounds, dsatur(graph))
    order = np.lexsort((-graph.degrees, -graph.weights))
    graph = induced(graph, order)
    problems = split(graph, None if graph.order <= _WHOLE else inverse(cores(graph).order[::-1]))
    size, like = len(problems.names), like_of(problems)
    if reason := refusal(bounds.instance, size):
        raise UsageError(f"maxwclq {reason}")
    clauses, reasoning = clauses_for(size, like), reasoning_for(size, options)
    lower = yield from searched(
        bounds, problems, order, lambda: branch_and_bound(problems, clauses, reasoning, like), "maxwclq"
    )
    if lower is not None:
        bounds.prove(lower, "maxwclq")


@kernel
def branch_and_bound(problems: Subproblems, clauses: Clauses, reasoning: Reasoning, like: Any) -> bool:
    """Algorithm 2: take the heaviest candidate, and then leave it out. Returns whether the search is complete.

    The recursion is a stack, so that it can pause. At each depth G is `candidates`, W(C) is `gathered`, and LB is
    `need` - 1.
    """
    counts = problems.counts
    while counts.work > 0:
        if counts.depth < 0 and not open_next(problems):
            return True
        depth = counts.depth
        counts.nodes += 1
        if problems.gathered[depth] >= counts.need:  # lines 2 and 3, without waiting for a leaf
            keep_clique(problems, depth)
        candidates, room = load(problems.candidates, depth, like), counts.need - 1 - problems.gathered[depth]
        size = encode(problems, clauses, reasoning, candidates)
        if overestimate(problems, clauses, reasoning, size, room, like) <= room:  # lines 4 to 6
            counts.depth -= 1
        else:  # lines 7 and 8; line 9 is the next visit to this depth
            descend(problems, depth, first(candidates), like)
            counts.depth += 1
    return False
