"""Backtracking against brute force, known optima and CP-SAT, and the calls that it keeps away from the solvers."""

import networkx as nx
import pytest

import graphenc
from graphenc.engines.small_colorings import color_with
from tests.engines.soundness import by_cpsat
from tests.reference import gnp, of, optimum, run, shuffled, varied


def coloring_with(case, colors, work):
    slices = color_with(case.graph(), colors, work)
    while True:
        try:
            next(slices)
        except StopIteration as end:
            return end.value


def assert_needs(case, best, work):
    for colors in range(max(1, best - 2), best):
        assert coloring_with(case, colors, work) is None
    for colors in (best, best + 1):
        found = coloring_with(case, colors, work)
        assert all(found[u] != found[v] for u, v in case.edges) and 0 <= found.min() <= found.max() < colors


@pytest.mark.parametrize("work", [50, 10**6], ids=["a node at a time", "at once"])
def test_against_brute_force(work):
    for seed in range(150):
        if (case := varied(seed, 12, weighted=False)).n:
            assert_needs(case, optimum("coloring", case), work)


@pytest.mark.parametrize(
    ("graph", "best"),
    [
        (nx.complete_graph(64), 64),
        (nx.empty_graph(64), 1),
        (nx.wheel_graph(64), 4),
        (nx.complement(nx.cycle_graph(11)), 6),
        (nx.mycielski_graph(5), 5),
    ],
)
def test_known_optima(graph, best):
    assert_needs(shuffled(of(graph), 1), best, 10**6)


def test_a_full_word_against_cpsat():
    for seed in range(3):
        case = gnp(64, 0.08 + 0.02 * seed, seed)
        assert_needs(case, by_cpsat("coloring", case, 6), 10**6)


def test_small_graphs_need_no_solver():
    for seed in range(60):
        standing, statistics = run("coloring", gnp(25, 0.3, seed), threads=1)
        assert standing.status == "optimal" and not statistics.get("solver_calls")


def test_its_bound_gets_a_certificate(tmp_path):
    result = graphenc.solve("coloring", graphenc.generate("queens", n=6), proof=tmp_path / "proof", verify=True)
    assert (result.value, result.proved_by) == (7, "DSATUR with backtracking") and result.certificate["verified"]
