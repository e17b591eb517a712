"""The checks accept exactly the solutions: they are shown every subset, and every assignment of colors."""

import random
from dataclasses import replace
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from graphenc import SolverError
from graphenc.engines.listing.batches import batch_of
from graphenc.engines.listing.checks import Checker
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.table import find_problem
from tests import every_solution
from tests.reference import SET_PROBLEMS, gnp, of


def verdict(check, entries, *more):
    try:
        batch, values = check(batch_of(np.array(entries, int)), *more)
    except SolverError:
        return None
    return values[0], tuple(batch.entries.tolist())


@pytest.mark.parametrize("name", SET_PROBLEMS)
def test_sets(name):
    for seed in range(12):
        case, loops = gnp(7, 0.3 + seed % 3 / 5, seed, (-1, 2, 3)), [3] if seed % 4 == 1 and name != "clique" else []
        wishes = FixedVertices(np.array([0]), np.array([1])) if seed % 4 == 2 else FixedVertices()
        problem = find_problem(name)(replace(case.graph(), loops=np.array(loops, np.int32)), wishes)
        subsets = [subset for size in range(8) for subset in combinations(range(7), size)]
        random.Random(seed).shuffle(subsets)
        strict, loose = Checker(problem, maximal=True), Checker(problem, maximal=False)
        expected = every_solution.sets(name, case, 99 if name == "vertex-cover" else -99, *wishes[:2], loops)
        assert {verdict(strict.sets, subset) for subset in subsets} - {None} == set(expected)
        if not wishes:
            accepted = {frozenset(subset) for subset in subsets if verdict(loose.sets, subset)}
            assert accepted == set(every_solution.conflict_free(name, case, loops))
        assert not any(verdict(loose.sets, entries) for entries in ([2, 2], [-1], [7]))


def test_cliques_beside_a_hub():
    graph = nx.wheel_graph(300)
    check = Checker(find_problem("clique")(of(graph).graph()), maximal=True).sets
    assert verdict(check, [0, 5, 6]) and not any(verdict(check, each) for each in ([0, 5], [0, 5, 7], [0], [5, 6]))


def test_colorings():
    case, names = gnp(5, 0.5, 3), np.array([4, 1, 2, 3, 5])
    check = Checker(
        find_problem("coloring")(case.graph(), FixedVertices(colors=np.array([0, 4, 0, 0, 0]))), False
    ).colorings
    for row in product(range(3), repeat=5):
        valid = row[1] == 0 and all(row[u] != row[v] for u, v in case.edges)
        assert verdict(check, row, names) == ((len(set(row)), row) if valid else None)
