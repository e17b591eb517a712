"""Automorphisms against NetworkX, and orbital branching against brute force."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

from graphenc.drivers.techniques import orbits
from graphenc.graphs import automorphisms
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.drivers.techniques.test_techniques import finish
from tests.reference import of, optimum, run, shuffled, varied


def group_of(case, most_work=math.inf):
    return {tuple(row) for row in finish(automorphisms.automorphisms(case.graph(), most_work)).tolist()}


def by_networkx(case):
    graph = case.networkx()
    nx.set_node_attributes(graph, dict(enumerate(case.weights or [1] * case.n)), "weight")
    return {tuple(each[v] for v in range(case.n)) for each in nx.vf2pp_all_isomorphisms(graph, graph, "weight")}


def circulant(seed):
    """Its weights, if it has any, leave it some of its rotations."""
    draw = random.Random(seed)
    n = draw.choice([12, 18, 24])
    graph = nx.circulant_graph(n, draw.sample(range(1, n // 2), draw.randint(1, 4)))
    weights = [draw.randint(0, 3) for _ in range(3)] * (n // 3)
    return shuffled(of(graph, weights if seed % 2 else None), seed)


def test_all_automorphisms_of_small_graphs():
    named = [nx.petersen_graph(), nx.frucht_graph(), nx.disjoint_union(nx.cycle_graph(6), nx.cycle_graph(3))]
    for case in [*map(of, named), *(varied(seed, 6) for seed in range(80))]:
        assert not case.n or group_of(case) == by_networkx(case), case


def test_without_time_or_room_they_are_some_of_them(monkeypatch):
    case = shuffled(of(nx.petersen_graph()), 1)
    assert {tuple(range(10))} <= group_of(case, 600_000) < by_networkx(case)
    monkeypatch.setattr(automorphisms, "_MOST_ENTRIES", 200)
    assert len(group_of(case)) == 12


def by_orbits(problem, case, k=None):
    bounds = CheckedBounds(find_problem(problem)(case.graph()), k)
    finish(orbits.by_orbits(bounds))
    return bounds.standing()


@pytest.mark.parametrize("problem", ["clique", "independent-set"])
def test_orbital_branching(monkeypatch, problem):
    monkeypatch.setattr(orbits, "_MEAN_ORBIT", 1.2)
    monkeypatch.setattr(automorphisms, "_MOST_ENTRIES", 20_000)
    proved = 0
    for seed in range(40):
        case = circulant(seed)
        best = optimum(problem, case)
        if (standing := by_orbits(problem, case)).status == "optimal":
            proved += 1
            assert standing.value == best, case
            assert by_orbits(problem, case, best + 1).status == "infeasible"
            assert by_orbits(problem, case, best).status in ("feasible", "optimal")
        assert standing.upper_bound >= best
    assert proved >= 30


def test_it_is_sound_with_automorphisms_that_are_no_group(monkeypatch):
    def some_of_them(graph, most_work):
        group = yield from automorphisms.automorphisms(graph, most_work)
        return group[[0, *np.flatnonzero(np.random.default_rng(1).random(len(group)) < 0.4)]]

    monkeypatch.setattr(orbits, "automorphisms", some_of_them)
    monkeypatch.setattr(orbits, "_MEAN_ORBIT", 1.01)
    monkeypatch.setattr(automorphisms, "_MOST_ENTRIES", 20_000)
    for seed in range(40):
        case = circulant(seed)
        assert by_orbits("independent-set", case).upper_bound >= optimum("independent-set", case), case


def test_a_paley_graph_against_a_search_that_knows_no_symmetry():
    squares = {x * x % 197 for x in range(1, 197)}
    case = of(nx.Graph((u, v) for u, v in itertools.combinations(range(197), 2) if v - u in squares))
    standing = by_orbits("clique", shuffled(case, 1))
    assert (standing.status, standing.value) == ("optimal", run("clique", case, method="maxwclq")[0].value)
