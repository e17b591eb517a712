"""A proof follows the witness of its bound. Each argument is made alone, and both checkers must accept it."""

import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import graphenc
from graphenc.drivers.auto import all_components
from graphenc.drivers.auto import search as auto
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.techniques.branch_and_reduce import BRANCH_AND_REDUCE
from graphenc.drivers.techniques.clique_lp import CLIQUE_LP
from graphenc.drivers.techniques.communities import COMMUNITIES
from graphenc.drivers.techniques.odd_cycles import ODD_CYCLES
from graphenc.drivers.techniques.over_sets import OVER_SETS
from graphenc.options import Options
from graphenc.preprocess import covers
from graphenc.preprocess.reduction import Reduced
from graphenc.preprocess.relaxation import lp_rule
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from graphenc.problems.witnesses import BySolver
from graphenc.proofs import colorings, sets
from graphenc.proofs.certifying import certify
from tests.proofs import plain_checker
from tests.proofs.certificates import checked_twice
from tests.reference import Case, gnp, of, optimum, shuffled

numbers = itertools.count()


def bounds_on(case, problem="independent-set"):
    return CheckedBounds(find_problem(problem)(case.graph()))


def assert_certified(bounds, tmp_path):
    """That nothing is better than their lower bound."""
    problem = bounds.problem
    k = problem.value(bounds.lower - 1)
    bounds.target = bounds.lower - 1
    folder = tmp_path / str(next(numbers))
    certify(bounds, Options(k=k, proof_format="veripb1"), folder)
    assert graphenc.verify(problem.graph, folder, problem=problem.name, k=k).status == "infeasible"
    plain_checker.check((folder / "formula.opb").read_text(), (folder / "proof.pbp").read_text())
    return (folder / "proof.pbp").read_text()


def run_alone(technique, bounds):
    bounds.offer(np.arange(bounds.instance.order) if technique is OVER_SETS else bounds.instance.nothing(), "start")
    for slices in technique.slices(Component(Shared(bounds), Options()), 1):
        list(itertools.islice(slices, 60))
    assert isinstance(bounds.witness, technique.witnesses)
    return bounds


def with_weights(graph, seed, weights):
    draw = random.Random(seed)
    return shuffled(of(graph, [draw.choice(weights) for _ in graph]), seed)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.delattr(sets.SetProver, "_afresh")


def test_each_local_rule(tmp_path):
    used = Counter()
    wheel = nx.wheel_graph(6)
    cases = [gnp(18, 0.12 + seed % 5 * 0.06, seed, [None, range(4), range(1, 30)][seed % 3]) for seed in range(90)]
    cases += [of(nx.disjoint_union(wheel, nx.complete_bipartite_graph(7, 8)), [2, *[1] * 5, *[3] * 7, *[2] * 8])]
    for case in cases:
        bounds = bounds_on(case)
        reduction = covers.local_rules(bounds.instance.graph)
        rest = reduction.instance.graph
        left = Case(rest.order, tuple(map(tuple, rest.edges.tolist())), tuple(rest.weights.tolist()))
        Reduced(bounds, reduction).prove(-optimum("independent-set", left), "a test")
        assert -bounds.lower == optimum("independent-set", case)
        assert_certified(bounds, tmp_path)
        used.update((rule, min(len(vertices), 4)) for rule, vertices in reduction.witness.steps())
    alone = {(rule, 1) for rule in (covers.DROP, covers.TRANSFER, covers.TAKE)}
    assert set(used) == alone | {(covers.FOLD, 2), (covers.TWIN, 2), (covers.UNCONFINED, 2), (covers.UNCONFINED, 4)}


@pytest.mark.parametrize("weights", [(1,), range(1, 50), (2**70, 2**70 + 1, 3)])
def test_the_lp_bound_is_one_sum(tmp_path, no_search, weights):
    for seed in range(6):
        case = with_weights(nx.bipartite.random_graph(9, 12, 0.3, seed), seed, weights)
        _, heaviest, flow = lp_rule(case.graph())
        bounds = bounds_on(case)
        bounds.prove(-heaviest, "LP bound", flow)
        assert heaviest == optimum("independent-set", case)
        assert assert_certified(bounds, tmp_path).count("\n") == 5


def test_a_crown_beside_what_the_lp_leaves(tmp_path):
    graph = nx.disjoint_union(nx.complete_bipartite_graph(7, 9), nx.petersen_graph())
    graph.add_edges_from([(0, 16), (1, 17)])
    bounds = bounds_on(shuffled(of(graph), 1))
    reduction = lp_rule(bounds.instance.graph).reduction
    assert reduction.instance.order == 10
    Reduced(bounds, reduction).prove(-4, "a test")
    assert bounds.lower == -13
    assert_certified(bounds, tmp_path)


@pytest.mark.parametrize("technique", [ODD_CYCLES, CLIQUE_LP], ids=lambda each: each.name)
def test_multipliers_are_one_sum(tmp_path, no_search, technique):
    longest = 0
    for seed in range(4):
        bounds = run_alone(
            technique, bounds_on(with_weights(nx.random_regular_graph(4, 24, seed), seed, range(20, 30)))
        )
        longest = max(longest, *np.diff(bounds.witness.rows.starts))
        assert assert_certified(bounds, tmp_path).count("\n") == 5
    assert longest >= (5 if technique is ODD_CYCLES else 3)


def test_communities(tmp_path):
    graph = nx.disjoint_union_all([nx.mycielski_graph(4)] * 4)
    graph.add_edges_from([(10, 21), (21, 32), (32, 43)])
    bounds = run_alone(COMMUNITIES, bounds_on(shuffled(of(graph), 2)))
    assert bounds.lower == -20
    assert_certified(bounds, tmp_path)


def test_components_that_the_lp_or_a_partition_closes(tmp_path, monkeypatch):
    monkeypatch.setattr(auto, "_SPLIT", 0)
    monkeypatch.setattr(all_components, "_AHEAD", 0)
    monkeypatch.setattr(all_components, "TINY", 0)
    monkeypatch.setattr(all_components, "_LP_WORK", 10**6)
    pieces = [nx.random_geometric_graph(14, 0.45, seed=seed) for seed in range(4)]
    case = with_weights(nx.disjoint_union_all([*pieces, nx.petersen_graph(), nx.path_graph(2)]), 1, range(5, 12))
    bounds = bounds_on(case)
    auto.auto(bounds, Options(threads=1))
    assert bounds.done and bounds.witness.multipliers is not None and bounds.witness.parts
    assert_certified(bounds, tmp_path)


@pytest.mark.parametrize("weights", [(1,), range(1, 20)])
def test_branch_and_reduce(tmp_path, monkeypatch, weights):
    monkeypatch.setattr(sets, "cover_rules", lambda bounds: bounds)
    for seed in range(5):
        bounds = run_alone(
            BRANCH_AND_REDUCE, bounds_on(with_weights(nx.random_regular_graph(4, 30, seed), seed, weights))
        )
        assert assert_certified(bounds, tmp_path).count("rup") > 3


@pytest.mark.parametrize("weights", [(1,), (0, 2, 3, 4), (2**70, 2**70 + 5, 3 * 2**68)])
def test_cores(tmp_path, no_search, weights):
    for seed in range(4):
        case = with_weights(nx.random_regular_graph(4, 22 + 2 * seed, seed), seed, weights)
        bounds = bounds_on(case)
        bounds.prove(-optimum("independent-set", case), "RC2", BySolver("partition", "rc2"))
        assert_certified(bounds, tmp_path)
        bounds = bounds_on(case)
        bounds.prove(1 - optimum("independent-set", case), "a bug", BySolver("partition", "rc2"))
        with pytest.raises(graphenc.SolverError, match="met a better solution"):
            assert_certified(bounds, tmp_path)


@pytest.mark.parametrize(
    "graph", [nx.complement(nx.cycle_graph(11)), nx.complement(nx.petersen_graph()), nx.cycle_graph(5)]
)
def test_a_coloring_by_independent_sets(tmp_path, monkeypatch, graph):
    monkeypatch.delattr(colorings, "add_lemmas")
    monkeypatch.delattr(colorings, "mycielski_tower")
    assert_certified(run_alone(OVER_SETS, bounds_on(shuffled(of(graph), 1), "coloring")), tmp_path)


def test_more_edges_than_the_matchings_hold(tmp_path):
    graph = of(nx.complete_graph(11)).graph()
    assert checked_twice("edge-coloring", graph, tmp_path / "p").value == 11
    assert (tmp_path / "p/proof.pbp").read_text().count("\n") < 20
