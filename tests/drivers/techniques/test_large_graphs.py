"""The LP over cliques, windows and large cliques, against brute force and SciPy's solvers."""

import itertools
import random
from collections import deque

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from graphenc.drivers.auto import all_components, search
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.techniques import windows
from graphenc.drivers.techniques.clique_lp import over_cliques
from graphenc.drivers.techniques.large_cliques import LARGE_CLIQUES, has_small_cover
from graphenc.drivers.techniques.multipliers import exact_bounds, in_integers
from graphenc.heuristics.crossover import crossed
from graphenc.heuristics.greedy import first_come
from graphenc.heuristics.quick import quick_solution
from graphenc.model.rows import ragged
from graphenc.options import Options
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.reference import assert_solves, gnp, of, optimum, resources, varied

WEIGHTS = [None, (0, 1, 2), range(1, 200), range(2**54, 2**54 + 9), (1, 10**14), (3, 10**30, 10**30 + 1)]


def started(case, problem="independent-set"):
    bounds = CheckedBounds(find_problem(problem)(case.graph()))
    bounds.offer(*quick_solution(bounds.instance))
    return bounds


def disks(n, seed):
    draw = random.Random(seed)
    return of(nx.random_geometric_graph(n, (4 / n) ** 0.5, seed=seed), [draw.randint(1, 200) for _ in range(n)])


def by_scipy(case, whole):
    """The optimum with a row for each maximal clique."""
    rows = np.array([np.isin(range(case.n), clique) for clique in nx.find_cliques(case.networkx())], float)
    limits = LinearConstraint(rows, ub=1)
    return -milp(-np.array(case.weights), constraints=limits, integrality=int(whole), options={"mip_rel_gap": 0}).fun


@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_lp_keeps_the_optimum_between_its_bounds(weights):
    for seed in range(12):
        case = gnp(18, (0.1, 0.3, 0.6)[seed % 3], seed, weights)
        bounds = started(case)
        deque(over_cliques(bounds, seed), maxlen=0)
        standing = bounds.standing()
        assert standing.lower_bound <= optimum("independent-set", case) <= standing.upper_bound, case


def test_the_lp_comes_close_to_scipy_s():
    for seed in range(3):
        case = disks(300, seed)
        bounds = started(case)
        deque(over_cliques(bounds, seed), maxlen=0)
        relaxed = by_scipy(case, whole=False)
        assert relaxed - 1 < bounds.standing().upper_bound < 1.005 * relaxed


@pytest.mark.parametrize("scale", [1, 2**40, 2**55, 10**30])
def test_any_multipliers_bound_each_component(scale):
    weights = [scale * weight for weight in (3, 4, 5, 6, 7, 1, 2, 9)]
    case = of(nx.disjoint_union(nx.cycle_graph(5), nx.complete_graph(3)), weights)
    rows = ragged(np.array([0, 1, 1, 2, 2, 3, 3, 4, 0, 4, 0, 1, 2, 3, 4, 5, 6, 7]), np.array([2, 2, 2, 2, 2, 5, 3]))
    limits = np.array([1, 1, 1, 1, 1, 2, 1])
    labels = np.repeat([0, 1], [5, 3])
    graph = case.graph()
    for seed in range(100):
        multipliers = np.random.default_rng(seed).normal(1, 3, 7)
        multipliers[seed % 7] = (np.nan, np.inf, 1e30, 0)[seed % 4]
        cycle, triangle = exact_bounds(graph, in_integers(rows, limits, multipliers, scale), labels)
        assert cycle >= 12 * scale and triangle >= 9 * scale
    tight = in_integers(rows, limits, np.array([0, 5, 0, 7, 0, 0, 9.0]), scale)
    assert exact_bounds(graph, tight, labels) == [(5 + 7 + 3) * scale, 9 * scale]


def test_a_crossing_is_as_heavy_as_either_set():
    for seed in range(60):
        case = varied(seed, 16)
        graph = case.graph()
        random = np.random.default_rng(seed)
        old = first_come(graph, random.permutation(case.n))
        new = first_come(graph, random.permutation(case.n))
        child = crossed(graph, old, new)
        assert not any(child[u] and child[v] for u, v in case.edges)
        assert graph.weights[child].sum() >= max(graph.weights[old].sum(), graph.weights[new].sum())
        assert (child <= old | new).all() and (child >= old & new).all()


@pytest.mark.parametrize("weights", WEIGHTS[:-1])
def test_a_window_that_holds_the_graph_solves_it(weights):
    for seed in range(8):
        case = gnp(20, 0.3, seed, weights)
        bounds = started(case)
        deque(itertools.islice(windows.by_windows(bounds, seed), 12), maxlen=0)
        assert bounds.standing().value == optimum("independent-set", case), case


@pytest.mark.parametrize("scale", [1, 10**30])
def test_small_windows_come_close_to_the_optimum(monkeypatch, scale):
    monkeypatch.setattr(windows, "_FIRST_SIZE", 60)
    monkeypatch.setattr(windows, "_MOST_SIZE", 60)
    case = disks(300, 1)
    bounds = started(case._replace(weights=tuple(scale * weight + 1 for weight in case.weights)))
    goal = 0.995 * scale * by_scipy(case._replace(weights=[weight + 1 / scale for weight in case.weights]), whole=True)
    assert bounds.standing().value < goal
    deque(itertools.islice(windows.by_windows(bounds, 0), 100), maxlen=0)
    assert bounds.standing().value >= goal


@pytest.mark.parametrize("weights", WEIGHTS)
def test_components_start_from_the_lp_s_bounds(monkeypatch, weights):
    monkeypatch.setattr(search, "_SPLIT", 0)
    for name in ("TINY", "_AHEAD"):
        monkeypatch.setattr(all_components, name, 0)
    for seed in range(4):
        parts = [gnp(11, 0.45, 3 * seed + i).networkx() for i in range(3)]
        case = of(nx.disjoint_union_all(parts), gnp(33, 0, seed, weights).weights)
        assert_solves(("independent-set", "vertex-cover")[seed % 2], case, threads=1, preprocess=False)


@pytest.mark.parametrize("weights", WEIGHTS[:-1])
def test_large_cliques_prove_the_optimum(weights):
    for seed in range(6):
        case = resources(30, 14, seed, weights)
        problem = ("independent-set", "clique")[seed % 2]
        bounds = started(case, problem)
        deque(LARGE_CLIQUES.start(Component(Shared(bounds), Options())), maxlen=0)
        standing = bounds.standing()
        assert (standing.status, standing.value) == ("optimal", optimum(problem, case)), case


def test_only_shared_resources_have_a_small_cover():
    def small(case):
        return has_small_cover(Component(Shared(started(case)), Options()))

    assert small(resources(200, 30, 1))
    assert not any(small(gnp(120, density, 1)) for density in (0.03, 0.1, 0.5, 0.9))
