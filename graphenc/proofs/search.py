"""The search of the clique engine, or of branch and reduce, as a proof. It knows the optimum, so it only refutes.

Samples of the search come first. They choose the order of the vertices, and show a proof that would pass the cap.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from graphenc.engines.branch_and_reduce import search_on
from graphenc.engines.cliques.ordering import LookAhead
from graphenc.engines.cliques.search import searcher
from graphenc.engines.slices import SLICE
from graphenc.engines.subproblems import split
from graphenc.engines.tracing import Trace, trace_for
from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import induced
from graphenc.preprocess.rounding import rounded_up
from graphenc.proofs.at_most_ones import at_most_ones_for
from graphenc.proofs.nodes import BATCH, Printer, print_nodes, printer_for
from graphenc.proofs.printing import packed, text_of
from graphenc.proofs.steps import BetterSolution, Budget, NoCertificate, Proof

_MOST_HELD = 2**28  # bytes for one node. Only what is used takes memory
_TOO_LONG = "a node's bound is too long to write"
_FEW_VERTICES = 40  # whose search needs no sample
_SAMPLES = {2: 100, 10: 3, 100: 1}
"""Their sizes, each with the factor by which it must pass the cap to be believed."""
_DEAR_SAMPLE = 2_000_000  # numbers, after which no larger one is taken
_SHORT, _LONG = 200_000, 10_000_000
"""Numbers in a trace. Above the first, other orders are sampled. Above the second, so is one for each subproblem."""
_MOST_ROOTS = 2000  # each takes quadratic time to open
_LEAST_BYTES = 1.5  # for each number of the trace. Most proofs have 3 or 4, and those with large classes 10 or more
_TRIAL = 2**26  # bytes. From then on, the latest so many show how many the rest will take
_COLD = 3  # the factor by which the first trial may overestimate, since no at-most-one is known yet
_FEWEST_SLOTS, _MOST_SLOTS, _NUMBERS_FOR_A_SLOT = 2**8, 2**19, 500
"""Of at-most-ones. More make the proof shorter, and slower for a checker that propagates all rows."""


class Question(NamedTuple):
    """The row `base` says that the chosen vertices weigh at least `need`, wherever the variable `given` is true."""

    graph: Graph  # of compatibilities, with positive weights
    variables: np.ndarray
    rows: np.ndarray  # [u, v], as int32: the row that keeps two vertices apart, or 0
    need: int
    base: int = 0
    given: int = 0


class Plan(NamedTuple):
    order: np.ndarray  # the vertices are covered in it, and branched on from its end
    by_roots: bool = False  # each vertex has a subproblem, which may be put in an order of its own
    reducing: bool = False  # it is branch and reduce, which is not sampled but run in full
    length: int = 0  # of the trace, as a sample foresees it


def best_plan(question: Question, plans: Iterable[Plan], budget: Budget) -> Plan:
    plans = iter(plans)
    best = next(plans)
    if question.graph.order <= _FEW_VERTICES:
        return best
    longest = budget.left / _LEAST_BYTES
    best = _sampled(question, best, longest)
    if best.reducing and best.length < longest / 2:  # the engine may be shorter, but it lost the race
        return best

    def better(plan: Plan) -> Plan:
        return min(best, _sampled(question, plan, min(longest, best.length)), key=lambda each: each.length)

    while best.length > _SHORT and (plan := next(plans, None)) is not None:
        is_the_same = plan.reducing == best.reducing and np.array_equal(plan.order, best.order)
        best = best if is_the_same else better(plan)
    if _LONG < best.length < _SAMPLES[2] * longest and not best.reducing and question.graph.order <= _MOST_ROOTS:
        best = better(Plan(best.order, by_roots=True))
    return best


def _sampled(question: Question, plan: Plan, longest: float) -> Plan:
    for sample, doubt in {0: 1}.items() if plan.reducing else _SAMPLES.items():
        trace = trace_for(question.graph.order, sample)
        searched = 0
        for numbers in _batches(question, plan, trace):
            searched += len(numbers)
            if trace.counts.total > longest * (doubt if searched < _DEAR_SAMPLE else 1):
                return plan._replace(length=int(trace.counts.total))
        if searched > _DEAR_SAMPLE or searched == trace.counts.total:
            break
    return plan._replace(length=int(trace.counts.total))


def _batches(question: Question, plan: Plan, trace: Trace) -> Iterator[np.ndarray]:
    """Of the trace."""
    graph = induced(question.graph, plan.order)
    slices = (
        _branch_and_reduce(graph, question.need, trace) if plan.reducing else _engine(graph, question.need, plan, trace)
    )
    for _ in slices:
        if trace.counts.length > len(trace.numbers):
            raise NoCertificate(_TOO_LONG)
        yield trace.numbers[: trace.counts.length]
        trace.counts.length = 0


def _branch_and_reduce(graph: Graph, need: int, trace: Trace) -> Iterator[None]:
    run, counts, _ = search_on(graph.complement(), trace)
    counts.need = need
    complete = False
    while not complete:
        counts.work = SLICE
        complete = run()
        if counts.need > need:
            raise BetterSolution
        yield


def _engine(exact: Graph, need: int, plan: Plan, trace: Trace) -> Iterator[None]:
    """The roots are taken from the last, since each one's proof counts on the later ones being out."""
    rounded = rounded_up(exact)
    problems = split(rounded.graph, np.arange(exact.order) if plan.by_roots else None)
    problems = problems._replace(roots=problems.roots[::-1].copy())
    run = searcher(rounded.graph, problems, True, trace)
    ahead = LookAhead(rounded.graph, problems)
    counts = problems.counts
    counts.need = rounded.least(need)
    complete = False
    while not complete:
        if plan.by_roots:
            ahead.sort()
        counts.work = SLICE
        counts.found = 0
        complete = run()
        clique = problems.best[: counts.found]
        if counts.found and exact.weights[clique[clique < exact.order]].sum() >= need:
            raise BetterSolution
        yield


def _printer(question: Question, plan: Plan, end: str, listing: bool) -> Printer:
    graph = question.graph
    slots = min(_MOST_SLOTS, max(_FEWEST_SLOTS, 1 << (plan.length // _NUMBERS_FOR_A_SLOT).bit_length()))
    known = at_most_ones_for(
        out=text_of(min(_MOST_HELD, 2 * BATCH + 10 * graph.order**3)),
        variables=np.append(question.variables[plan.order], 0).astype(np.int64),  # the last is the root of all
        pair_rows=np.ascontiguousarray(question.rows[np.ix_(plan.order, plan.order)]),
        slots=slots,
        end=packed(end),
    )
    roots = graph.order if plan.by_roots else 0
    return printer_for(known, rounded_up(graph).unit, question.base, question.given, roots, listing)


def _printed(printer: Printer, numbers: np.ndarray, complete: bool) -> Iterator[memoryview]:
    out = printer.known.out
    printer.counts.read = 0
    done = False
    while not done:
        out.counts.length = 0
        done = print_nodes(printer, numbers, complete)
        if out.counts.lost:
            raise NoCertificate(_TOO_LONG)
        yield out.bytes[: out.counts.length].data


def refute(question: Question, plan: Plan, proof: Proof) -> int:
    """Returns the row that says `given` is false."""
    budget = proof.budget
    budget.foresee(plan.length * _LEAST_BYTES)
    printer = _printer(question, plan, proof.end, listing=False)
    printer.known.counts.rows = proof.rows
    trace = trace_for(question.graph.order)
    spent_before = budget.spent
    done_before = 0
    for numbers in _batches(question, plan, trace):
        for text in _printed(printer, numbers, complete=False):
            proof.write(text)
        if budget.spent - spent_before > _TRIAL:
            done = int(trace.counts.total)
            for_a_number = (budget.spent - spent_before) / (done - done_before)
            if done_before or for_a_number * plan.length > _COLD * budget.limit:
                budget.foresee(for_a_number * (plan.length - done))
            spent_before = budget.spent
            done_before = done
    for text in _printed(printer, trace.numbers[:0], complete=True):
        proof.write(text)
    proof.rows = int(printer.known.counts.rows)
    spent = printer.known.slots[:, :, 1]
    spent = spent[spent > 0].tolist()
    unit = proof.rows
    if plan.by_roots:
        unit = proof.imply([-question.given])
        spent += printer.children[: printer.counts.children].tolist()
    proof.delete(spent)
    return unit


def needed_pairs(question: Question, plan: Plan) -> np.ndarray:
    """The conflicts whose rows `refute` will count on. Until then, any number but 0 will do for a row."""
    printer = _printer(question, plan, "", listing=True)
    trace = trace_for(question.graph.order)
    for numbers in _batches(question, plan, trace):
        list(_printed(printer, numbers, complete=False))
    list(_printed(printer, trace.numbers[:0], complete=True))
    return plan.order[np.argwhere(printer.known.pair_rows < 0)]
