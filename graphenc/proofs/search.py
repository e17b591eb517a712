"""The branch and bound that writes a proof. It knows the optimum, so it only refutes.

After a node's children come its bound, a `pol` line, and by `rup` the clause that its vertices are not all chosen.
The bound and the children's clauses are then deleted.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.engines.inconsistency import Clauses, clauses_for
from graphenc.engines.subproblems import Subproblems, descend, like_of, open_next, split
from graphenc.graphs.graph import Graph
from graphenc.kernels import vectors
from graphenc.kernels.compiling import kernel, signed, step
from graphenc.kernels.records import record
from graphenc.kernels.vectors import first, last, load, only, some, store, without
from graphenc.preprocess.rounding import rounded_up
from graphenc.proofs.bounding import Bound, absorb, row_of
from graphenc.proofs.covering import Attempt, Covering, attempt_for, cover_by_weight, covering_for
from graphenc.proofs.printing import Text, packed, put, put_bytes, put_digits, put_number, text_of
from graphenc.proofs.steps import BetterSolution, NoCertificate, Proof

_LEAST_HELD, _MOST_HELD = 2**16, 2**28  # bytes for the bounds of the open nodes. Only what is used takes memory
_BATCH = 2**17  # bytes that are written at once
_POL, _RUP, _NOT_CHOSEN, _DELETE, _AT_LEAST, _RUP_END = map(packed, ["pol", "rup", " 1 ~x", "del id", " >= 1", " ;\n"])


class Question(NamedTuple):
    """The row `base` says that the chosen vertices weigh at least `need`, wherever the variable `given` is true."""

    graph: Graph  # of compatibilities, with positive weights. It is covered in order, and branched on from the end
    variables: np.ndarray
    rows: np.ndarray  # [u, v], as int32: the row that keeps two vertices apart
    need: int
    base: int
    given: int = 0  # none


class _Log(NamedTuple):
    out: Text
    branching: np.ndarray  # a bitset for each depth: the candidates still to branch on
    bound_starts: np.ndarray  # for each depth, in the bound's text
    children: np.ndarray  # the rows of the open nodes' children
    child_starts: np.ndarray  # for each depth
    counts: Any


def refute(question: Question, proof: Proof | None) -> int:
    """Returns the row that says `given` is false, or with none the contradiction.

    With no proof, the search only marks the rows that it needs, where they are 0, by -1.
    """
    graph = question.graph
    held = min(_MOST_HELD, _LEAST_HELD + graph.order**4)
    text = text_of(held)
    out = text_of(held + 2 * _BATCH)
    rounded = rounded_up(graph)
    problems = split(rounded.graph, None)
    like = like_of(problems)
    size = graph.order + 2
    bound = Bound(
        text=text,
        variables=question.variables.astype(np.int64),
        rows=question.rows,
        scaling=np.frombuffer(bytearray(b" %d *" % rounded.unit * (rounded.unit > 1)), np.uint8),
        members=np.zeros(size, np.int64),
        units=np.zeros(size + 1, np.int64),
        factors=np.zeros(size + 1, np.int64),
    )
    log = _Log(
        out=out,
        branching=vectors.rows_for(size, like),
        bound_starts=np.zeros(size, np.int64),
        children=np.empty(size * size, np.int64),
        child_starts=np.zeros(size, np.int64),
        counts=record(
            rows=proof.rows if proof else 0,
            base=question.base,
            given=question.given,
            end=packed(proof.end if proof else ""),
            listing=proof is None,
            children=0,
            need=rounded.least(question.need),
        ),
    )
    work = (clauses_for(size, like), covering_for(size), attempt_for(size))
    complete = False
    while not complete:
        out.counts.length = problems.counts.found = 0
        complete = _search(problems, *work, bound, log, like)
        if problems.counts.found and graph.weights[problems.chosen[: problems.counts.depth]].sum() >= question.need:
            raise BetterSolution
        if text.counts.lost or out.counts.lost:
            raise NoCertificate("a node's bound is too long to write")
        if proof:
            proof.write(out.bytes[: out.counts.length].data)
            proof.rows = int(log.counts.rows)
    return int(log.counts.rows)


@kernel
def _search(
    problems: Subproblems, classes: Clauses, covering: Covering, attempt: Attempt, bound: Bound, log: _Log, like: Any
) -> bool:
    """Go on until there is a batch to write, or a set that seems heavy enough. Returns whether the search is over."""
    counts, depth = problems.counts, problems.counts.depth
    while log.out.counts.length < _BATCH and not counts.found and not log.out.counts.lost:
        if depth < 0:
            if not open_next(problems):
                return True
            depth, candidates = 0, load(problems.candidates, 0, like)
        else:
            branching = load(log.branching, depth, like)
            if not some(branching):
                _close(problems, bound, log, depth)
                depth -= 1
                continue
            v = last(branching)
            store(log.branching, depth, without(branching, only(v, like)))
            apart = without(load(problems.candidates, depth, like), load(problems.closed, v, like))
            while log.counts.listing and some(apart):
                row_of(bound, v, first(apart))
                apart = without(apart, only(first(apart), like))
            depth, candidates = depth + 1, descend(problems, depth, v, like)

        log.bound_starts[depth], log.child_starts[depth] = bound.text.counts.length, log.counts.children
        room = log.counts.need - 1 - problems.gathered[depth]
        counts.found = room < 0
        rest, size = cover_by_weight(problems, classes, covering, candidates, room)
        store(log.branching, depth, absorb(bound, problems, classes, attempt, rest, size, room))
    counts.depth = depth
    return False


@step
def _close(problems: Subproblems, bound: Bound, log: _Log, depth: int) -> None:
    out, counts, start = log.out, log.counts, log.bound_starts[depth]
    if bound.text.counts.length > start:
        put(out, _POL)
        put_number(out, counts.base)
        put_bytes(out, bound.text.bytes, start, bound.text.counts.length)
        put(out, counts.end)
        counts.rows += 1
        log.children[counts.children], bound.text.counts.length = counts.rows, start
        counts.children += 1
    put(out, _RUP)
    for i in range(signed(-1) if counts.given else 0, depth):
        put(out, _NOT_CHOSEN)
        put_digits(out, counts.given if i < 0 else bound.variables[problems.chosen[i]])
    put(out, _AT_LEAST)
    put(out, _RUP_END)
    if counts.children > log.child_starts[depth]:
        put(out, _DELETE)
        for i in range(log.child_starts[depth], counts.children):
            put_number(out, log.children[i])
        put(out, counts.end)
    counts.rows += 1
    log.children[log.child_starts[depth]], counts.children = counts.rows, log.child_starts[depth] + 1
