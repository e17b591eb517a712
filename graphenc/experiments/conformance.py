"""`check_encoding`: a user's encoding against brute force, from the smallest graph up."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from graphenc import options as option_table
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.stages import carry_out
from graphenc.encodings.table import find_encoding
from graphenc.errors import Error, UsageError
from graphenc.graphs.graph import Graph, adjacency_matrix, from_edges
from graphenc.problems.colorings import ColoringProblem
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem

_MOST_ITEMS = 10  # for brute force


@dataclass(frozen=True)
class Verdict:
    """True if no fault was found. Else `graph` is the smallest graph with one, and `fault` says what it is."""

    checked: int
    graph: Graph | None = None
    fault: str | None = None

    def __bool__(self) -> bool:
        return self.graph is None

    def __str__(self) -> str:
        if self.graph is None:
            return f"right on all {self.checked} graphs"
        edges = ", ".join(f"{u}-{v}" for u, v in (self.graph.edges + 1).tolist()) or "none"
        weights = f", weights {self.graph.weights.tolist()}" if self.graph.weighted else ""
        return f"wrong on {self.graph.order} vertices with edges {edges}{weights}: {self.fault}"


def check_encoding(problem: str, encoding: Any, *, weights: bool = True) -> Verdict:
    """Try every graph of up to 6 vertices, and random ones up to 10: the optimum, and k on both sides of it."""
    kind = find_problem(problem)
    if kind.needs:
        raise UsageError(f"{problem} takes only the built-in encodings, so there is none to check")
    objective = find_encoding(encoding, kind.goal).objective
    graphs = _graphs(weights and kind.goal is not Goal.COLORING)
    checked = 0
    for checked, graph in enumerate((graph for graph in graphs if len(kind.labels_of(graph)) <= _MOST_ITEMS), 1):
        stated = kind(graph)
        best = _brute_force(stated)
        beyond = best + (1 if kind.maximizes else -1)
        questions = [("cadical", best, "feasible"), ("cadical", beyond, "infeasible"), ("cadical", None, "optimal")]
        if objective:
            questions.append(("rc2", None, "optimal"))
        for solver, k, status in questions:
            keywords = {"encoding": encoding, "solver": solver, "k": k, "preprocess": False}
            bounds = CheckedBounds(stated, k)
            try:
                carry_out(bounds, with_defaults(kind, option_table.parse(keywords)), confirm=False)
            except Error as error:
                return Verdict(checked, graph, str(error))
            got = bounds.standing()
            if got.status != status or got.value not in (None, best):
                said = f"{got.value} is optimal" if k is None else f"k = {k} is {got.status}"
                return Verdict(checked, graph, f"it says that {said}, and the optimum is {best}")
    return Verdict(checked)


def _graphs(weighted: bool) -> Iterator[Graph]:
    import networkx as nx

    random = np.random.default_rng(0)
    small = [graph for graph in nx.graph_atlas_g() if 0 < len(graph) <= 6]
    larger = [nx.gnp_random_graph(n, p / 10, seed=n * p) for n in range(7, 11) for p in range(1, 10)]
    for graph in small + larger:
        n = len(graph)
        edges = np.array(list(graph.edges), int)
        yield from_edges(n, edges)
        yield from_edges(n, random.permutation(n)[edges], random.integers(0, 6, n) if weighted else None)


def _brute_force(problem: Problem) -> int:
    graph = problem.conflicts if isinstance(problem, ColoringProblem) else problem.graph
    n = graph.order
    adjacent = adjacency_matrix(graph)
    subsets = np.arange(2**n)[:, None] >> np.arange(n) & 1
    free = np.ones(2**n, bool)
    for u, v in combinations(range(n), 2):
        if adjacent[u, v] != (problem.goal is Goal.CLIQUE):
            free &= subsets[:, u] + subsets[:, v] < 2
    if problem.goal is not Goal.COLORING:
        return int(problem.value(-int((subsets[free] @ problem.graph.weights).max())))
    classes = np.flatnonzero(free)
    covered = np.zeros(1, int)
    colors = 0
    while covered[-1] != 2**n - 1:
        covered = np.unique(covered[:, None] | classes)
        colors += 1
    return colors
