"""The formula of a claim. Any better solution would satisfy it, so to refute it is to prove the claim.

A certificate's formula must be this text, byte for byte. So to change it is to make a new format version.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from graphenc.model.text import digits, in_chunks, lines
from graphenc.problems.constraints.allowed import Allowed
from graphenc.problems.constraints.limits import Limit
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem
from graphenc.proofs.checker.claim import Claim


class Statement(NamedTuple):
    variables: int
    rows: int
    head: bytes
    body: Iterator[bytes]  # the rows, which count from 1
    better: bytes = b""  # with an objective: the row that logging the solution adds
    unused: bytes = b""  # a trivial row for its last variable, if no other has it. VeriPB 0.3 counts them by the rows

    def text(self) -> Iterator[bytes]:
        return chain([self.head], self.body)


def needed_weight(problem: Problem, claim: Claim) -> int:
    """What the conflict-free set of a better solution weighs at least, in the graph's scaled integers."""
    weights = problem.graph.weights
    cover = problem.is_cover
    if claim.k is None and claim.value is None:
        return int(weights[weights < 0].sum())  # any set would do
    weight = Fraction(claim.k or claim.value or 0) * problem.graph.scale
    return math.ceil(int(weights.sum()) - weight if cover else weight) + (claim.k is None)


def limits_of(problem: Problem) -> list[Limit]:
    return [each for each in problem.sides.constraints if isinstance(each, Limit)]


def lists_of(problem: Problem) -> list[Allowed]:
    return [each for each in problem.sides.constraints if isinstance(each, Allowed)]


def row_of(terms: Iterable[tuple[int, int]], degree: int) -> bytes:
    """Each term is a coefficient and a variable."""
    return b"%s>= %d ;\n" % (b"".join(b"%d x%d " % term for term in terms if term[0]), degree)


def opb_head(variables: int, rows: int, *comments: str) -> bytes:
    return "".join(f"* {line}\n" for line in [f"#variable= {variables} #constraint= {rows}", *comments]).encode()


def _terms(weights: np.ndarray, vertices: np.ndarray) -> bytes:
    vertices = vertices[weights[vertices] != 0]
    return "".join(map("{} x{} ".format, weights[vertices].tolist(), (vertices + 1).tolist())).encode()


def not_both(pairs: np.ndarray, cnf: bool = False) -> Iterator[bytes]:
    """A row for each pair of variables, which count from 0 here."""
    start, middle, end = (b"-", b" -", b" 0\n") if cnf else (b"1 ~x", b" 1 ~x", b" >= 1 ;\n")
    return in_chunks(pairs, lambda at: lines(start, digits(pairs[at, 0] + 1), middle, digits(pairs[at, 1] + 1), end))


def _fixed(problem: Problem) -> list[bytes]:
    """A row for each vertex that is fixed in the set or out of it, or has a loop. Then those of the limits."""
    include, exclude, _ = problem.fixed
    inside, outside = (exclude, include) if problem.is_cover else (include, exclude)
    loops = [] if problem.goal is Goal.CLIQUE else problem.graph.loops.tolist()
    rows = [b"1 x%d >= 1 ;\n" % (v + 1) for v in inside.tolist()]
    rows += [b"1 ~x%d >= 1 ;\n" % (v + 1) for v in [*outside.tolist(), *loops]]
    return rows + [row for limit in limits_of(problem) for row in _within(limit, problem.is_cover)]


def _within(limit: Limit, is_cover: bool) -> Iterator[bytes]:
    """A row for each group. A cover has the vertices that are not chosen."""
    items, starts = limit.members
    for group in np.split(items, starts[1:-1]):
        sizes = limit.sizes[group].tolist()
        if is_cover:
            yield row_of(zip(sizes, (group + 1).tolist(), strict=True), sum(sizes) - limit.bound)
        else:
            yield row_of(zip([-size for size in sizes], (group + 1).tolist(), strict=True), -limit.bound)


def _about_limits(problem: Problem) -> list[str]:
    return ["After the wishes comes a row for each limit, and each of its groups."] if limits_of(problem) else []


def of_set(problem: Problem, claim: Claim) -> Statement:
    """No two vertices in conflict are chosen, and the chosen ones are heavy enough."""
    graph = problem.graph
    clique = problem.goal is Goal.CLIQUE
    fixed = _fixed(problem)
    pairs = (graph.complement() if clique else graph).edges
    everyone = np.arange(graph.order)
    heavy = b"%s>= %d ;\n" % (_terms(graph.weights, everyone), needed_weight(problem, claim))
    objective = claim.status == "optimal" and graph.weights.any()
    rows = len(pairs) + len(fixed) + (not objective)
    pair = "non-edge" if clique else "edge"
    head = opb_head(
        graph.order,
        rows,
        f"{problem.name}: xV says that the Vth vertex is {'not ' if problem.is_cover else ''}in the solution.",
        f"A row for each {pair}; then for each wish or loop; then the weight, if it is no objective.",
        *_about_limits(problem),
    )
    body = chain(not_both(pairs), fixed)
    if objective:
        unused = b"" if graph.order - 1 in pairs else b"1 x%d >= 0 ;\n" % graph.order
        head += b"min: %s;\n" % _terms(-graph.weights, everyone)
        return Statement(graph.order, rows, head, body, heavy, unused)
    return Statement(graph.order, rows, head, chain(body, [heavy]))


def of_sparse_clique(problem: Problem, claim: Claim, non_edges: np.ndarray) -> Statement:
    """A chosen vertex has heavy enough chosen neighbors, and some vertex is chosen. Any non-edges may be listed."""
    graph = problem.graph
    fixed = _fixed(problem)
    need = needed_weight(problem, claim)
    negative = -int(graph.weights[graph.weights < 0].sum())

    weights = graph.weights.tolist()
    starts = graph.indptr.tolist()
    terms = [b"%d x%d " % (weight, v) if weight else b"" for v, weight in enumerate(weights, 1)]

    def around(v: int) -> bytes:
        neighbors = graph.indices[starts[v] : starts[v + 1]].tolist()
        rest = need - weights[v]
        escape = max(1, rest + negative)  # with which the row holds whenever v is not chosen
        return b"%s%d ~x%d >= %d ;\n" % (b"".join([terms[u] for u in neighbors]), escape, v + 1, rest)

    someone = [b"%s>= 1 ;\n" % _terms(np.ones(graph.order, int), np.arange(graph.order))] if need > 0 else []
    rows = len(non_edges) + len(fixed) + graph.order + len(someone)
    head = opb_head(
        graph.order,
        rows,
        f"clique of weight {need} or more, with weights times {graph.scale}: xV says that the Vth vertex is in it.",
        "A row for some non-edges; for each wish; for each vertex, whose neighbors bring the rest; and for any vertex.",
        *_about_limits(problem),
    )
    return Statement(
        graph.order, rows, head, chain(not_both(non_edges), fixed, map(around, range(graph.order)), someone)
    )


def first_vertex_row(problem: Problem, non_edges: int) -> int:
    """In the formula of a sparse clique."""
    return non_edges + len(_fixed(problem)) + 1
