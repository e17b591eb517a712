"""A clause for each conflict, and a weighted soft unit for each vertex.

This is the MaxSAT, ILP, PBO and ASP model of Xu, Kumar and Koenig 2016, sections 3.1 to 3.3, and of Ignatiev,
Morgado and Marques-Silva 2017, section 2.2.
"""

from collections.abc import Iterator

import numpy as np

from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.graphs.graph import Graph
from graphenc.model.model import Model
from graphenc.model.text import digits, in_chunks, lines
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem


def membership(model: Model, graph: Graph) -> np.ndarray:
    return model.variables("x", graph.order, meaning="vertex i is in the conflict-free set (so not in the cover)")


def pairwise(conflicts: Graph) -> Encoded:
    model = Model()
    x = membership(model, conflicts)

    model.clauses(-x[conflicts.edges])  # no conflict has both ends chosen
    model.maximize(x, conflicts.weights)

    return Encoded(model, Decoder("set", x))


def _rules(problem: Problem) -> str:
    if problem.is_cover:
        return "picked(U) ; picked(V) :- edge(U,V).\n"
    if problem.goal is Goal.CLIQUE:
        return "{ picked(V) } :- vertex(V).\n:- picked(U), picked(V), U < V, not edge(U,V).\n"
    return "{ picked(V) } :- vertex(V).\n:- edge(U,V), picked(U), picked(V).\n"


def program(problem: Problem, graph: Graph, target: int | None) -> Iterator[bytes]:
    """The same model as an answer set program: the graph as facts, and a few rules."""
    names = digits(np.arange(1, graph.order + 1))
    yield b"#defined edge/2. #defined weight/2.\nvertex(1..%d).\n" % graph.order
    yield lines(b"weight(", names, b",", digits(graph.weights), b").\n")
    u, v = graph.edges.T
    yield from in_chunks(u, lambda at: lines(b"edge(", names[u[at]], b",", names[v[at]], b").\n"))

    cover = problem.is_cover
    total = int(graph.weights.sum())
    picked = "{ W,V : picked(V), weight(V,W) }"
    if target is None:
        goal = f"#{'minimize' if cover else 'maximize'} {picked}.\n:~ . [0,0]"
    else:
        need = min(max(-target, 0), total + 1)
        goal = f":- #sum {picked} " + (f"> {total - need}." if cover else f"< {need}.")
    yield f"\n{_rules(problem)}{goal}\n#show picked/1.\n".encode()
