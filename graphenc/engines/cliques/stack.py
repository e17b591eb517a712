"""The narrow end of the search's stack: the nodes whose candidates have been packed.

A node with many branches tries its candidates in an order of their own, and keeps that if it leaves no more branches.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.cliques.absorbing import to_branch_on, to_branch_on_by_weight
from graphenc.engines.cliques.classes import Classes, classes_for, slowness
from graphenc.engines.cliques.packing import MOST_COPIES, Copies, copies_for, pack, sort
from graphenc.engines.subproblems import Subproblems
from graphenc.kernels.bitsets import ONE, lowest
from graphenc.kernels.compiling import inline, signed, unsigned
from graphenc.kernels.records import record
from graphenc.kernels.vectors import (
    PAIR,
    WORD,
    all_below,
    both,
    count,
    last,
    load,
    only,
    rows_for,
    some,
    store,
    without,
)

_NEVER = 2**62
_MANY_BRANCHES = 10
_PACKING_WORK = 3  # for each vertex
_SORTING_WORK = 30


class Stack(NamedTuple):
    copies: Copies
    classes: Classes
    # An entry for each depth
    copy: np.ndarray  # whose numbers the node uses
    candidates: np.ndarray
    branching: np.ndarray  # the candidates still to branch on
    counts: Any


def stack_for(problems: Subproblems, weighted: bool, by_weight: bool, traced: bool) -> Stack:
    """`by_weight` is for the order."""
    depths = len(problems.chosen) + 1
    heaviest = int(problems.all_weights.max()) if by_weight else None
    return Stack(
        copies=copies_for(problems.closed.shape[1], heaviest),
        classes=classes_for(PAIR, PAIR if weighted else WORD, weighted, problems.counts),
        copy=np.zeros(depths, np.int64),
        candidates=rows_for(depths, PAIR),
        branching=rows_for(depths, PAIR),
        counts=record(
            start=_NEVER,  # the depth of the first narrow node
            traced=traced,
            tried=0,  # the node has had its trial, and is being bounded once more
        ),
    )


@inline
def begin(stack: Stack, problems: Subproblems, depth: int) -> None:
    """The wide node at this depth has few enough candidates."""
    size = 0
    for i in range(problems.candidates.shape[1]):
        word = problems.candidates[unsigned(depth), i]
        while word:
            stack.copies.order[unsigned(size)] = 64 * i + lowest(word)
            word &= word - ONE
            size += 1
    pack(stack.copies, signed(0), size, problems.closed, problems.weights)
    problems.counts.work -= _PACKING_WORK * size * slowness(problems.closed)
    stack.counts.start = depth
    stack.copy[unsigned(depth)] = 0
    store(stack.candidates, depth, all_below(size, PAIR))


@inline
def next_narrow_node(stack: Stack, problems: Subproblems) -> bool:
    """Branch on the last vertex that is left at the deepest narrow node that has one. Else go up to the wide nodes."""
    depth = problems.counts.depth
    while depth >= stack.counts.start and not some(load(stack.branching, depth, PAIR)):
        depth -= 1
    if depth < stack.counts.start:
        problems.counts.depth = depth
        stack.counts.start = _NEVER
        return False
    copies, copy = stack.copies, unsigned(stack.copy[unsigned(depth)])
    v = last(load(stack.branching, depth, PAIR))
    store(stack.branching, depth, without(load(stack.branching, depth, PAIR), only(v, PAIR)))
    candidates = without(load(stack.candidates, depth, PAIR), only(v, PAIR))
    store(stack.candidates, depth, candidates)
    store(stack.candidates, depth + 1, both(candidates, load(copies.closed[copy], v, PAIR)))
    stack.copy[unsigned(depth + 1)] = copy
    problems.chosen[unsigned(depth)] = copies.numbers[copy, unsigned(v)]
    problems.gathered[unsigned(depth + 1)] = problems.gathered[unsigned(depth)] + copies.weights[copy, unsigned(v)]
    problems.counts.depth = depth + 1
    return True


@inline
def shrink(stack: Stack, entry: int, room: int) -> None:
    """Find the vertices that the node at this depth must branch on, with unit weights. Few have 64 classes."""
    while entry >= 0:
        closed = stack.copies.closed[unsigned(stack.copy[unsigned(entry)])]
        candidates = load(stack.candidates, entry, PAIR)
        store(stack.branching, entry, to_branch_on(stack.classes, closed, candidates, room, WORD))
        entry = _next_trial(stack, entry)


@inline
def shrink_by_weight(stack: Stack, entry: int, room: int) -> None:
    while entry >= 0:
        copy = unsigned(stack.copy[unsigned(entry)])
        closed, weights = stack.copies.closed[copy], stack.copies.weights[copy]
        candidates = load(stack.candidates, entry, PAIR)
        store(stack.branching, entry, to_branch_on_by_weight(stack.classes, closed, weights, candidates, room))
        entry = _next_trial(stack, entry)


@inline
def _next_trial(stack: Stack, bounded: int) -> int:
    """After the entry `bounded` has got its branches: the entry to bound next, or -1 if the node is ready.

    The node in its new order borrows the entry below it. A trace needs the classes of the order that is kept.
    """
    counts = stack.classes.counts
    depth = counts.depth
    branches = count(load(stack.branching, depth, PAIR))
    if bounded > depth and count(load(stack.branching, bounded, PAIR)) > branches:
        stack.counts.tried = stack.counts.traced
        return depth if stack.counts.traced else -1
    if bounded > depth:
        stack.copy[depth] = stack.copy[bounded]
        store(stack.candidates, depth, load(stack.candidates, bounded, PAIR))
        store(stack.branching, depth, load(stack.branching, bounded, PAIR))
        return -1
    if branches < _MANY_BRANCHES or stack.copy[depth] + 1 == MOST_COPIES or stack.counts.tried:
        stack.counts.tried = 0
        return -1
    copies, copy = stack.copies, stack.copy[depth]
    size = count(load(stack.candidates, depth, PAIR))
    sort(copies, copies.closed[copy], copies.weights[copy], load(stack.candidates, depth, PAIR), size)
    pack(copies, copy + 1, size, copies.closed[copy], copies.weights[copy])
    stack.copy[depth + 1] = copy + 1
    store(stack.candidates, depth + 1, all_below(size, PAIR))
    counts.work -= _SORTING_WORK * size
    return depth + 1
