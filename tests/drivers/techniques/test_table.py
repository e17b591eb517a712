"""Each technique in the table, alone: it moves a bound, it keeps the optimum, and its witness shows what it claims."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from graphenc.drivers.auto import search
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.constrained import CONSTRAINED_POLICY
from graphenc.drivers.auto.policy import POLICY
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.auto.splitting import InComponents
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.stages import carry_out
from graphenc.drivers.techniques.communities import ByCommunities
from graphenc.drivers.techniques.cones import ByCones
from graphenc.drivers.techniques.multipliers import ByMultipliers
from graphenc.drivers.techniques.orbits import ByOrbits
from graphenc.drivers.techniques.over_sets import ByVertexWeights
from graphenc.drivers.techniques.table import TECHNIQUES
from graphenc.drivers.techniques.transversal import TRANSVERSAL, ByNoneFromEach
from graphenc.engines.branch_and_reduce import ByBranching
from graphenc.options import Options
from graphenc.preprocess.reduction import InReduction
from graphenc.problems.instance import Goal
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from graphenc.problems.witnesses import ByClique, ByPartition, BySearch, BySolver
from tests.reference import Case, gnp, of, optimum


def is_clique(graph, vertices):
    return all(graph.has_edge(u, v) for u, v in itertools.combinations(vertices, 2))


def shown_by(witness, case, problem):
    """The least cost that a witness shows, in plain Python. A search shows what brute force does."""
    graph, weights = case.networkx(), case.weights or [1] * case.n
    match witness:
        case ByClique(vertices):
            assert is_clique(graph, vertices)
            return len(vertices)
        case ByPartition(classes) | ByNoneFromEach(classes):
            members = [np.flatnonzero(classes == each) for each in set(classes)]
            assert all(is_clique(graph, each) for each in members)
            return isinstance(witness, ByNoneFromEach) - sum(max(weights[v] for v in each) for each in members)
        case ByMultipliers(listed, limits, multipliers, precision):
            members = [listed.items[start:end].tolist() for start, end in itertools.pairwise(listed.starts)]
            rows = list(zip(members, limits.tolist(), strict=True))
            multipliers = multipliers.tolist()
            covered = Counter()
            for (vertices, limit), multiplier in zip(rows, multipliers, strict=True):
                counted = Case(case.n, case.edges, tuple(map(vertices.count, range(case.n))))
                assert multiplier >= 0 and optimum(problem, counted) <= limit
                covered.update({v: multiplier * vertices.count(v) for v in vertices})
            total = sum(multiplier * limit for (_, limit), multiplier in zip(rows, multipliers, strict=True))
            return -((total + sum(max(0, precision * weights[v] - covered[v]) for v in graph)) // precision)
        case ByCommunities(parts, heaviest):
            assert sorted(v for part in parts for v in part) == list(graph)
            for part, weight in zip(parts, heaviest, strict=True):
                assert optimum(problem, case._replace(weights=tuple(weights[v] * (v in part) for v in graph))) <= weight
            return -sum(heaviest)
        case ByVertexWeights(given, heaviest, no_cover_by):
            assert optimum("independent-set", case._replace(weights=tuple(given.tolist()))) <= heaviest
            return -(-int(given.sum()) // heaviest) if no_cover_by is None else no_cover_by + 1
        case ByCones(cones, clique):
            assert is_clique(graph, clique)
            for colors, cone in enumerate(reversed(cones), len(clique)):
                assert cone.apex not in cone.bottom and optimum(problem, of(graph.subgraph(cone.bottom))) >= colors
            return len(cones) + len(clique)
        case ByOrbits(automorphisms):
            for images in automorphisms.tolist():
                assert sorted(images) == list(graph) and [weights[v] for v in images] == list(weights)
                assert all(graph.has_edge(images[u], images[v]) for u, v in graph.edges)
        case BySearch(order) | ByBranching(order):
            assert sorted(order) == list(graph)
        case _:
            assert isinstance(witness, BySolver)
    return optimum(problem, case) * (1 if problem == "coloring" else -1)


COLORINGS = [of(nx.mycielski_graph(4)), *(gnp(13, 0.55, seed) for seed in range(6))]
SETS = [gnp(22, 0.14, seed, range(1, 30) if seed % 2 else None) for seed in range(6)]
SETS += [of(nx.petersen_graph()), of(nx.circulant_graph(13, [1, 5]))]


@pytest.mark.parametrize("technique", [each for each in TECHNIQUES if not each.constrained], ids=lambda each: each.name)
def test_alone(technique):
    coloring = Goal.COLORING in technique.goals
    problem, cases = ("coloring", COLORINGS) if coloring else ("independent-set", SETS)
    moved = 0
    for case in cases:
        bounds = CheckedBounds(find_problem(problem)(case.graph()))
        bounds.offer(np.arange(case.n) if coloring else bounds.instance.nothing(), "start")
        for slices in technique.slices(Component(Shared(bounds), Options()), 1):
            list(itertools.islice(slices, 30))
        standing = bounds.standing()
        assert standing.lower_bound <= optimum(problem, case) <= standing.upper_bound
        if bounds.proved_by != "trivial bound":
            assert isinstance(bounds.witness, technique.witnesses)
            assert bounds.lower <= shown_by(bounds.witness, case, problem)
        moved += bounds.witness is not None if technique.witnesses else bounds.found_by != "start"
    assert moved >= 2


def test_the_policy_uses_just_these():
    rules = [*POLICY, *CONSTRAINED_POLICY]
    assert {technique for rule in rules for technique in rule.shares} == set(TECHNIQUES) - {TRANSVERSAL}


@pytest.mark.parametrize("threads", [1, 2])
def test_a_witness_comes_up_through_reductions_and_components(monkeypatch, threads):
    monkeypatch.setattr(search, "_SPLIT", 0)
    case = of(nx.disjoint_union_all([nx.petersen_graph(), nx.chvatal_graph(), nx.path_graph(3)]))
    bounds = CheckedBounds(find_problem("independent-set")(case.graph()))
    carry_out(bounds, with_defaults(find_problem("independent-set"), Options(threads=threads)))
    assert isinstance(bounds.witness, InReduction) and isinstance(bounds.witness.witness, InComponents)
    assert bounds.witness.reduction.instance.graph.order == 22
    parts = bounds.witness.witness.parts
    assert [(len(vertices), len(witness.order)) for vertices, _, witness in parts] == [(10, 10), (12, 12)]
