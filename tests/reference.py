"""Brute force and small graphs, written without any of graphenc's algorithms."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple

import networkx as nx

import graphenc
from graphenc import options
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.stages import carry_out
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem

SET_PROBLEMS = ("clique", "independent-set", "vertex-cover")
PROBLEMS = (*SET_PROBLEMS, "coloring")
GOALS = {name: find_problem(name).goal for name in PROBLEMS}


class Case(NamedTuple):
    """Vertices 0 .. n - 1. A weight is anything that Fraction takes."""

    n: int
    edges: tuple
    weights: tuple | None = None

    def networkx(self):
        graph = nx.empty_graph(self.n)
        graph.add_edges_from(self.edges)
        return graph

    def graph(self):
        return graphenc.read_graph(self.networkx(), weights=list(self.weights or [1] * self.n) or "unit")

    def dimacs(self):
        lines = [f"p edge {self.n} {len(self.edges)}"]
        lines += [f"n {v} {w}" for v, w in enumerate(self.weights or (), 1)]
        return "\n".join(lines + [f"e {u + 1} {v + 1}" for u, v in self.edges]) + "\n"

    def file(self, folder, name="graph.col"):
        (folder / name).write_text(self.dimacs())
        return folder / name


def of(graph, weights=None):
    graph = nx.convert_node_labels_to_integers(graph)
    return Case(len(graph), tuple(graph.edges), weights and tuple(weights))


def gnp(n, p, seed, weights=None):
    """`weights` are the values to draw from."""
    draw = random.Random(seed)
    edges = tuple(pair for pair in combinations(range(n), 2) if draw.random() < p)
    return Case(n, edges, weights and tuple(draw.choice(weights) for _ in range(n)))


def resources(n, count, seed, weights=None):
    """Each vertex uses three of so many, and conflicts with their other users."""
    draw = random.Random(seed)
    uses = [set(draw.sample(range(count), 3)) for _ in range(n)]
    edges = tuple((u, v) for u, v in combinations(range(n), 2) if uses[u] & uses[v])
    return Case(n, edges, weights and tuple(draw.choice(weights) for _ in range(n)))


def shuffled(case, seed):
    order = random.Random(seed).sample(range(case.n), case.n)
    weights = case.weights and tuple(case.weights[order.index(v)] for v in range(case.n))
    return Case(case.n, tuple((order[u], order[v]) for u, v in case.edges), weights)


def varied(seed, largest=12, weighted=True):
    """A random graph, often with twins, and with weights that tie or are zero."""
    draw = random.Random(seed)
    palette = draw.choice([None, (0, 1, 2), (1, 2, 3), (1, 5, 10), range(1, 200)]) if weighted else None
    case = gnp(draw.randint(1, largest), draw.choice([0.15, 0.3, 0.5, 0.7, 0.9]), seed, palette)
    graph = case.networkx()
    for _ in range(draw.choice([0, 0, 1, 3]) if case.n > 1 else 0):
        u, v = draw.sample(range(case.n), 2)
        graph.remove_edges_from(list(graph.edges(v)))
        graph.add_edges_from([(v, w) for w in graph[u]] + [(u, v)] * draw.randint(0, 1))
    return case._replace(edges=tuple(graph.edges))


IGNATIEV = Case(7, (*combinations(range(5), 2), (2, 5), (2, 6), (4, 5), (4, 6)))
FANG = Case(6, ((0, 1), (0, 4), (1, 2), (2, 3), (3, 4), (4, 5)), (1, 7, 2, 3, 4, 6))
HEBRARD = Case(6, ((0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5), (0, 3), (0, 5)), (10, 5, 3, 9, 3, 13))


@cache
def optimum(problem, case):
    adjacent = [0] * case.n
    for u, v in case.edges:
        adjacent[u] |= 1 << v
        adjacent[v] |= 1 << u
    if problem == "coloring":
        return next(k for k in range(case.n + 1) if _colorable(adjacent, k, [], 0))
    weights = [Fraction(str(w)) for w in case.weights or [1] * case.n]
    if problem == "clique":
        adjacent = [~row for row in adjacent]

    @cache
    def heaviest(free):
        if not free:
            return 0
        v = free.bit_length() - 1
        rest = free ^ 1 << v
        return max(heaviest(rest), weights[v] + heaviest(rest & ~adjacent[v]))

    best = heaviest(2**case.n - 1)
    return sum(weights) - best if problem == "vertex-cover" else best


def _colorable(adjacent, k, classes, v):
    if v == len(adjacent):
        return True
    return any(
        not members & adjacent[v]
        and _colorable(adjacent, k, [*classes[:i], members | 1 << v, *classes[i + 1 :]], v + 1)
        for i, members in enumerate([*classes, 0][:k])
    )


def run(problem, case, **keywords):
    """Solve in this process, which is quicker than `graphenc.solve`. Returns the standing and the statistics."""
    chosen = with_defaults(find_problem(problem), options.parse(keywords))
    bounds = CheckedBounds(find_problem(problem)(case.graph()), chosen.k)
    carry_out(bounds, chosen)
    return bounds.standing(), bounds.journal.statistics


def assert_solves(problem, case, **keywords):
    standing, statistics = run(problem, case, **keywords)
    assert (standing.status, standing.value) == ("optimal", optimum(problem, case)), (problem, case, keywords)
    return statistics


def assert_decides(problem, case, **keywords):
    """k at, just under and just over the optimum."""
    best, sign = optimum(problem, case), 1 if problem in ("clique", "independent-set") else -1
    nudge = 1 if all(isinstance(w, int) for w in case.weights or ()) else Fraction(1, 1000)
    for k, status in ((best, "feasible"), (best - sign * nudge, "feasible"), (best + sign * nudge, "infeasible")):
        standing, _ = run(problem, case, k=k, **keywords)
        assert standing.status == status, (problem, case, k, keywords)
        assert standing.lower_bound <= best <= standing.upper_bound
        assert status == "infeasible" or sign * (Fraction(standing.value) - k) >= 0
