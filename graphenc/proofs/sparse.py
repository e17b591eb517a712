"""The proof for a clique in a large sparse graph. Its formula lists only the non-edges that the search needs.

Vertices are refuted in degeneracy order, each by a search among its later neighbors, from its own row. One whose
later neighbors are too light is refuted by unit propagation, with no line. A silent search first finds the non-edges.
"""

from collections.abc import Iterator

import numpy as np

from graphenc.engines.cliques.ordering import search_order
from graphenc.graphs.cores import cores, inverse
from graphenc.graphs.graph import adjacency_matrix, arc_tails
from graphenc.graphs.subgraphs import induced
from graphenc.kernels.vectors import CAPACITY
from graphenc.problems.problem import Problem
from graphenc.proofs.checker.statement import first_vertex_row
from graphenc.proofs.parts import pair_keys
from graphenc.proofs.search import Plan, Question, best_plan, needed_pairs, refute
from graphenc.proofs.steps import Budget, NoCertificate, Proof


def _neighborhoods(problem: Problem, need: int) -> Iterator[tuple[int, np.ndarray, int]]:
    """Each vertex to refute, the vertices to search among, and what those would have to weigh."""
    graph = problem.graph
    restriction = problem.restriction
    useful = np.isin(np.arange(graph.order), restriction.kept) & (graph.weights > 0)
    if len(restriction.forced):
        yield int(restriction.forced[0]), np.flatnonzero(useful), need - int(graph.weights[restriction.forced].sum())
    elif not restriction.obstacle:
        order = cores(graph).order
        ranks = inverse(order)
        tails = arc_tails(graph)
        reach = graph.weights.copy()
        later = (ranks[graph.indices] > ranks[tails]) & useful[graph.indices]
        np.add.at(reach, tails[later], graph.weights[graph.indices[later]])
        for v in order[np.isin(order, restriction.kept) & (reach[order] >= need)].tolist():
            yield v, graph.neighbors(v)[later[graph.indptr[v] : graph.indptr[v + 1]]], need - int(graph.weights[v])


def _questions(problem: Problem, need: int, budget: Budget) -> Iterator[tuple[Question, Plan]]:
    """With the row 1 for each conflict."""
    for root, vertices, rest in _neighborhoods(problem, need):
        if len(vertices) > CAPACITY:
            raise NoCertificate(f"its search holds {CAPACITY} vertices, and a neighborhood has {len(vertices)}")
        around = induced(problem.graph, vertices)
        rows = (~adjacency_matrix(around) & ~np.eye(around.order, dtype=bool)).astype(np.int32)
        question = Question(around, vertices.astype(np.int64) + 1, rows, rest, given=root + 1)
        plan = best_plan(question, [Plan(search_order(around))], budget)
        yield question, plan


def needed_non_edges(problem: Problem, need: int, budget: Budget) -> np.ndarray:
    """In order, each with the lower vertex first."""
    graph = problem.graph
    included = problem.fixed.include
    keys = [np.empty(0, np.int64)]
    for v in included.tolist():  # these rule out the first one's other neighbors, or show that it can't be fixed
        others = np.setdiff1d(np.append(included, graph.neighbors(included[0])), np.append(graph.neighbors(v), v))
        keys.append(pair_keys(others, np.full(len(others), v)))
    for question, plan in _questions(problem, need, budget):
        keys.append(pair_keys(*question.variables[needed_pairs(question, plan).T] - 1))
    unique = np.unique(np.concatenate(keys))
    return np.column_stack([unique >> 32, unique & 0xFFFFFFFF])


def refute_sparse(problem: Problem, need: int, non_edges: np.ndarray, proof: Proof) -> None:
    keys = pair_keys(*non_edges.T)
    first = first_vertex_row(problem, len(non_edges))
    for question, plan in _questions(problem, need, proof.budget):
        vertices = question.variables - 1
        rows = 1 + np.searchsorted(keys, pair_keys(vertices[:, None], vertices))  # those that are not needed are wrong
        rows = (rows * question.rows).astype(np.int32)
        refute(question._replace(rows=rows, base=first + question.given - 1), plan, proof)
