"""TabuCol's tables against a count from scratch, and HEAD against its plain statement."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import graphenc
from graphenc.graphs.graph import adjacency_matrix
from graphenc.heuristics.evolved_colors import Evolution, crossed
from graphenc.heuristics.tabu_colors import _BAN, ColorSearch
from graphenc.kernels.randomness import random_state
from tests.reference import gnp, of, optimum, shuffled

TOO_FEW_COLORS = {
    "dense": (lambda: gnp(70, 0.5, 1), 7),
    "sparse": (lambda: gnp(300, 0.04, 1), 3),
    "two blocks of colors": (lambda: of(nx.complete_graph(80)), 70),
    "counts on both sides of a byte's limit": (lambda: gnp(560, 0.9, 1), 2),
}


def clashes(graph, colors):
    return int((colors[graph.edges[:, 0]] == colors[graph.edges[:, 1]]).sum())


@pytest.mark.parametrize("name", TOO_FEW_COLORS)
def test_each_move_is_a_best_one_and_the_tables_stay_right(name):
    case, k = TOO_FEW_COLORS[name]
    graph = case().graph()
    adjacent = adjacency_matrix(graph).astype(float)
    vertices = np.arange(graph.order)
    search = ColorSearch(graph, np.where(vertices % 5, vertices % k, -1), k, seed=1)
    state = search._state
    search.advance(10**9, 0)
    history = [clashes(graph, state.colors)]
    moved_at = {}
    for move in range(1, 1200 if graph.order < 100 else 200):  # the first is past one turn of the wheel of bans
        seen = (adjacent @ np.eye(k)[state.colors]).astype(int)
        own = seen[vertices, state.colors]
        costs = state.costs[:, : graph.order].T
        assert (costs % _BAN == seen).all() and (costs[vertices, state.colors] >= _BAN).all()
        assert sorted(state.clashing[: state.counts.clashing]) == np.flatnonzero(own).tolist()
        banned = {(v, c) for v, c in np.argwhere(costs >= _BAN).tolist() if c != state.colors[v]}
        assert all(move - moved_at[ban] <= 10 + 0.6 * graph.order for ban in banned)
        changes = (seen - own[:, None])[(costs < 255) & (own[:, None] > 0)]
        before = state.colors.copy()
        search.advance(10**9, move)
        moved_at |= {(v, before[v]): move for v in np.flatnonzero(before != state.colors)}
        history.append(history[-1] + (changes.min() if len(changes) else 0))
        assert state.counts.clashes == history[-1]
    assert history[-1] == clashes(graph, state.colors)
    assert search.fewest_clashes == min(history) == clashes(graph, search.best())


def test_a_count_of_256_is_not_taken_for_none():
    """The center of the star sees 256 leaves of the other color. Its one clash must be mended by the leaf."""
    graph = of(nx.star_graph(257)).graph()
    search = ColorSearch(graph, np.array([0, 0] + [1] * 256), 2, seed=1)
    search.advance(10**9, 1)
    assert search.best().tolist() == [0] + [1] * 257


@pytest.mark.parametrize("kind", [ColorSearch, Evolution])
def test_it_reaches_the_optimum_and_no_less(kind):
    for seed in range(12):
        case = gnp(14, 0.3 + seed / 20, seed)
        graph = case.graph()
        best = optimum("coloring", case)
        found = kind(graph, np.full(case.n, -1), best, seed).run(5_000_000)
        assert clashes(graph, found) == 0 and set(found.tolist()) == set(range(best))
        assert kind(graph, np.full(case.n, -1), best - 1, seed).run(5_000_000) is None


def test_the_parents_take_turns_to_give_their_largest_class():
    for seed in range(20):
        parents = np.random.default_rng(seed).integers(6, size=(2, 40), dtype=np.int32)
        child = crossed(*parents, 6, random_state(seed))
        left = set(range(40))
        for color in range(6):
            parent = parents[color % 2]
            given = set(np.flatnonzero(child == color).tolist())
            assert len(given) == max(Counter(parent[v] for v in left).values(), default=0)
            assert given <= left and len({parent[v] for v in given}) <= 1
            left -= given
        assert left == set(np.flatnonzero(child < 0).tolist())


def test_head_goes_through_generations_to_a_hard_coloring():
    queens = graphenc.generate("queens", n=9)
    graph = shuffled(of(nx.Graph(queens.edges.tolist())), 1).graph()
    found = Evolution(graph, np.full(81, -1), 10, seed=1).run(2_000_000_000)
    assert clashes(graph, found) == 0 and set(found.tolist()) == set(range(10))
