"""Branch and reduce, and the search with penalties."""

import itertools
import random
from collections import deque

import numpy as np
import pytest

from graphenc.engines import branch_and_reduce
from graphenc.heuristics.searches import penalty_search
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.drivers.techniques.test_techniques import finish
from tests.reference import Case, gnp, of, optimum, run, shuffled, varied


def by_branching(case, seed):
    bounds = CheckedBounds(find_problem("independent-set")(case.graph()))
    bounds.offer(bounds.instance.nothing(), "nothing")
    lower = finish(branch_and_reduce.branch_and_reduce(bounds, np.random.default_rng(seed).permutation(case.n)))
    assert lower in (None, bounds.upper)
    return -bounds.upper


def test_branch_and_reduce_against_brute_force(monkeypatch):
    monkeypatch.setattr(branch_and_reduce, "SLICE", 500)
    for seed in range(600):
        case = varied(seed, 18)
        if sum(case.weights or ()) < 2**62:
            assert by_branching(case, seed) == optimum("independent-set", case), case


def triples(points, count, seed, weights=None):
    """A triangle for each of some triples of points, whose corners conflict with their points."""
    draw = random.Random(seed)
    edges = []
    for start in range(points, points + 3 * count, 3):
        edges += itertools.combinations(range(start, start + 3), 2)
        edges += zip(draw.sample(range(points), 3), range(start, start + 3), strict=True)
    n = points + 3 * count
    return Case(n, tuple(edges), weights and tuple(draw.choice(weights) for _ in range(n)))


@pytest.mark.parametrize("weights", [None, range(4), range(1, 200), (2**52, 2**52 + 1, 2**51)])
def test_branch_and_reduce_against_maxsat(weights):
    for seed in range(30):
        case = triples(9, 18, seed, weights) if seed % 2 else gnp(50, 0.08, seed, weights)
        assert by_branching(case, seed) == run("independent-set", case, encoding="ecc", solver="rc2")[0].value, case


def test_auto_ends_in_branch_and_reduce():
    standing, _ = run("independent-set", shuffled(triples(42, 290, 1), 1), threads=1)
    assert (standing.status, standing.proved_by) == ("optimal", "branch and reduce")


def with_penalties(case, seed, slices):
    bounds = CheckedBounds(find_problem("clique")(case.graph()))
    deque(itertools.islice(penalty_search(bounds, seed), slices), maxlen=0)
    return -bounds.upper


def test_penalties_reach_the_optimum():
    for seed in range(60):
        case = varied(seed, 20, weighted=False)
        assert not case.n or with_penalties(case, seed, 1) == optimum("clique", case), case


def test_penalties_find_a_clique_among_the_vertices_of_low_degree():
    graph = gnp(300, 0.5, 1).networkx()
    draw = random.Random(1)
    for v in range(16):
        graph.remove_edges_from([(v, u) for u in draw.sample(sorted(graph[v]), 25)])
    graph.add_edges_from(itertools.combinations(range(16), 2))
    assert with_penalties(shuffled(of(graph), 1), 1, 10) >= 16
