import random
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import graphenc
from graphenc.drivers.plan import plan_to_solve
from graphenc.engines.gc_cdcl.cliques import greedy_cliques
from graphenc.engines.gc_cdcl.contracted import merge
from graphenc.engines.gc_cdcl.search import Engine
from graphenc.experiments.spec import schedule_of
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.mycielski import mycielski_bound
from graphenc.kernels.bitsets import unpack
from graphenc.kernels.compiling import interpreted
from graphenc.kernels.interpreting import viewed
from graphenc.options import Options
from graphenc.problems.coloring import Coloring
from tests.engines.explanation_log import explanations, keeps_one
from tests.engines.soundness import SWITCHES
from tests.reference import Case, assert_decides, assert_solves, gnp, optimum, run, shuffled, varied

SWEEPS = Path(__file__).parents[3] / "examples" / "sweeps"
VALUES = {
    "learning": (True, False),
    "pruning": (True, False),
    "mycielski": ("adaptive", "always", "never"),
    "clique_finder": ("greedy", "incremental"),
    "peeling": (True, False),
    "extraction": (False, True),
    "separation": (False, True),
    "aware_propagation": (False, True),
    "search": ("sat-unsat", "unsat-sat"),
    "seed": range(100),
}


def generated(family, n):
    graph = graphenc.generate(family, n=n)
    return Case(graph.order, tuple(map(tuple, graph.edges.tolist())))


def coloring_run(case, **switches):
    return run("coloring", case, method="gc-cdcl", preprocess=False, root_mycielski=False, **switches)


def colorings(graph, colors, classes=()):
    v = len(classes)
    if v == graph.order:
        yield classes
        return
    for color in range(min(colors, max(classes, default=-1) + 2)):
        if all(classes[u] != color for u in graph.neighbors(v) if u < v):
            yield from colorings(graph, colors, (*classes, color))


def assignment(coloring, palette):
    """The truth of each variable, once the colors are renamed so that the pinned clique has the first ones."""
    names = list(dict.fromkeys([*(coloring[v] for v in palette.pinned), *coloring]))
    renamed = np.array([names.index(color) for color in coloring])
    return np.append(np.equal.outer(renamed, renamed), np.equal.outer(renamed, np.arange(palette.width)))[None]


@pytest.mark.parametrize("switch", [s for s in SWITCHES["gc-cdcl"] if not s.get("extraction")], ids=str)
def test_coloring_explanations_keep_every_best_coloring(switch):
    logged = 0
    for seed in range(40):
        case = gnp(11, 0.3 + seed % 5 / 10, seed)
        best = optimum("coloring", case)
        engine = Engine(case.graph(), 0, best + 1, Options(**switch), log=400_000)
        assert len(set(engine.run(best + 1, 10**9)[0])) <= best + 1
        coloring, lower = engine.run(best, 10**9)
        assert len(set(coloring)) == best >= lower
        for found in list(colorings(induced(case.graph(), engine.lift.kept), best))[::7][:20]:
            assert keeps_one(assignment(found, engine.state.palette), engine.core), (case, found)
        logged += engine.core.counts.logged
    assert logged


@pytest.mark.parametrize(
    ("order", "bag_order", "color_variables", "branching"),
    list(product(("file", "degeneracy"), (True, False), (False, True), ("dsatur", "vsids"))),
)
def test_switches_combined(order, bag_order, color_variables, branching):
    fixed = {"vertex_order": order, "bag_order": bag_order, "color_variables": color_variables, "branching": branching}
    draw = random.Random(str(fixed))
    for _ in range(20):
        switches = fixed | {name: draw.choice(values) for name, values in VALUES.items()}
        case = gnp(draw.randint(9, 13), draw.choice([0.3, 0.5, 0.7]), draw.randrange(1000))
        for check in (assert_solves, assert_decides):
            check("coloring", case, method="gc-cdcl", preprocess=False, root_mycielski=False, **switches)
        standing, _ = coloring_run(shuffled(generated("queens", 5), switches["seed"]), **switches)
        assert (standing.status, standing.value) == ("optimal", 5), switches


@pytest.mark.parametrize("branching", ["dsatur", "vsids"])
@pytest.mark.parametrize("learning", [True, False])
def test_color_variables_take_part_in_the_proof(branching, learning):
    options = Options(color_variables=True, branching=branching, learning=learning, mycielski="never")
    engine = Engine(generated("mycielski", 3).graph(), 0, 6, options, log=400_000)
    assert len(set(engine.run(6, 10**9)[0])) <= 6
    assert len(set(engine.run(4, 10**9)[0])) == 4
    assert engine.run(3, 10**9) == (None, 4)
    first = engine.state.palette.first
    assert any(min(clause) >> 1 < first <= max(clause) >> 1 for clause in explanations(engine.core) if clause)


def test_algorithm_1_closes_mycielskians_at_the_root_in_the_order_of_their_construction():
    for n in (6, 7):
        standing, statistics = coloring_run(generated("mycielski", n))
        assert (standing.status, standing.value, statistics["nodes"]) == ("optimal", n + 1, 0)
    assert coloring_run(generated("mycielski", 5), vertex_order="degeneracy")[1]["nodes"] > 0


@pytest.mark.parametrize(("by_bags", "first"), [(True, [2, 3]), (False, [0, 1])])
def test_factor_o_starts_from_the_largest_bag(by_bags, first):
    engine = Engine(Case(5, ((0, 1), (2, 3), (2, 4))).graph(), 0, 2, Options())
    interpreted(merge)(viewed(engine.state.graph), 3, 4)
    interpreted(greedy_cliques)(*map(viewed, (engine.core, engine.state.graph, engine.state.cliques)), by_bags)
    assert unpack(engine.state.cliques.largest[0]).tolist() == first


def test_a_seed_gives_its_own_search_each_time():
    case = generated("queens", 6)
    nodes = [coloring_run(case, seed=seed)[1]["nodes"] for seed in (0, 1, 2, 3, 0)]
    assert nodes[0] == nodes[-1] and len(set(nodes)) > 2


def test_vsids_without_learning_is_idle_and_the_seed_is_not():
    assert set(
        plan_to_solve(Coloring, Options(method="gc-cdcl", learning=False, branching="vsids", seed=1)).without_effect
    ) == {"branching"}
    case = generated("queens", 6)
    assert coloring_run(case, learning=False, branching="vsids")[1] == coloring_run(case, learning=False)[1]


def test_queen8_8():
    standing, statistics = coloring_run(generated("queens", 8))
    assert (standing.status, standing.value) == ("optimal", 9) and statistics["conflicts"] < 30_000


@pytest.mark.parametrize(("name", "rows"), [("gc-cdcl-factors.toml", 10), ("gc-cdcl-variants.toml", 7)])
def test_the_sweeps_have_each_row_of_tables_5_and_6(name, rows):
    planned = schedule_of(SWEEPS / name)
    assert len({task.configuration.plan.key for task in planned.tasks}) == rows and not planned.warnings


def test_the_order_free_mycielski_bound():
    for n in (3, 5, 7):
        assert mycielski_bound(shuffled(generated("mycielski", n), n).graph()) == n + 1
    for seed in range(300):
        case = varied(seed, 12, weighted=False)
        assert mycielski_bound(case.graph()) <= optimum("coloring", case)
