"""Graphs with a known optimum, which between them reach each rule of the policy."""

import itertools
import random
from functools import cache

import networkx as nx
import pytest

import graphenc
from graphenc.drivers.auto import policy, search
from tests.engines.soundness import by_cpsat
from tests.reference import Case, gnp, of, resources, run, shuffled


def generated(family, **parameters):
    graph = graphenc.generate(family, **parameters)
    return Case(graph.order, tuple(map(tuple, graph.edges.tolist())))


def weighted(case, palette):
    draw = random.Random(case.n)
    return case._replace(weights=tuple(draw.choice(palette) for _ in range(case.n)))


def solved(problem, case):
    return problem, case, by_cpsat(problem, case, None)


def heaviest_clique(case):
    weights = case.weights or [1] * case.n
    return "clique", case, max(sum(weights[v] for v in clique) for clique in nx.find_cliques(case.networkx()))


def planted_coloring():
    edges = {(u, v) for u, v in gnp(120, 0.45, 1).edges if (u - v) % 15}
    return "coloring", Case(120, tuple(sorted(edges | set(itertools.combinations(range(15), 2))))), 15


def five_cycles():
    case = of(nx.disjoint_union_all([nx.cycle_graph(5)] * 12), [10**30 + v % 5 for v in range(60)])
    return "independent-set", case, 12 * (2 * 10**30 + 6)


def tube():
    """Rings of five, each joined to the next. Its optimum comes from the best sets of its first rings."""
    case = weighted(of(nx.cartesian_product(nx.path_graph(245), nx.cycle_graph(5))), range(1, 50))
    choices = [set(), *({v} for v in range(5)), *({v, (v + 2) % 5} for v in range(5))]
    best = [0] * len(choices)
    for ring in range(0, case.n, 5):
        best = [
            sum(case.weights[ring + v] for v in choice)
            + max(total for total, before in zip(best, choices, strict=True) if not before & choice)
            for choice in choices
        ]
    return "independent-set", case, max(best)


def strip():
    """Disks along a line, each of which meets the next few."""
    draw = random.Random(1)
    places = {v: (v / 6, draw.uniform(0, 1.2)) for v in range(310)}
    return weighted(of(nx.random_geometric_graph(310, 1, pos=places)), range(1, 50))


def blocks():
    edges = {*gnp(80, 0.2, 1).edges, *((u, v) for u, v in itertools.combinations(range(80), 2) if u // 10 == v // 10)}
    return weighted(Case(80, tuple(sorted(edges))), range(1, 50))


GRAPHS = [
    planted_coloring,
    lambda: ("coloring", generated("queens", n=6), 7),
    lambda: heaviest_clique(gnp(40, 0.5, 1)),
    lambda: heaviest_clique(gnp(300, 0.04, 1)),
    lambda: heaviest_clique(weighted(of(nx.grid_2d_graph(30, 30)), range(10**30, 10**30 + 999))),
    tube,
    five_cycles,
    lambda: solved("independent-set", resources(120, 24, 1, range(1, 50))),
    lambda: solved("independent-set", strip()),
    lambda: heaviest_clique(gnp(100, 0.5, 1)),
    lambda: ("independent-set", generated("rb", n=22), 22),
    lambda: solved("independent-set", blocks()),
    lambda: solved("independent-set", gnp(80, 0.07, 2, range(1, 50))),
]
"""One for each rule, in their order: the problem, the graph and its optimum."""


@cache
def graph_for(place):
    problem, case, best = GRAPHS[place]()
    return problem, shuffled(case, place), best


@pytest.mark.parametrize("place", range(len(policy.POLICY)))
def test_each_rule_is_reached_and_proves_the_optimum(monkeypatch, place):
    def noting(rule):
        return rule._replace(fits=lambda part: rule.fits(part) and not reached.append(rule.when))

    reached = []
    monkeypatch.setattr(policy, "POLICY", list(map(noting, policy.POLICY)))
    monkeypatch.setattr(search, "first_try_work", lambda part: 0)  # or it would solve all that CP-SAT can
    problem, case, best = graph_for(place)
    standing, _ = run(problem, case, threads=1, preprocess=problem == "coloring")
    assert policy.POLICY[place].when in reached
    assert (standing.status, standing.value) == ("optimal", best)
