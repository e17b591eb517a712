"""Each technique for side constraints alone, on graphs too large for brute force, against a plain formula on CP-SAT."""

import itertools
import random

import networkx as nx
import pytest

import graphenc
from graphenc import options as option_table
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.techniques import constrained
from graphenc.drivers.techniques.constrained import Whole
from graphenc.engines import limited_sets
from graphenc.preprocess import sums
from graphenc.problems.fixing import problem_on
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.constrained import SETS, Job, job

pytestmark = pytest.mark.filterwarnings("ignore::graphenc.InputWarning")


def alone(technique, made, slices, lower=None):
    options = option_table.parse(made.keywords)
    graph = graphenc.read_graph(made.network, **options.reading())
    bounds = CheckedBounds(problem_on(find_problem(made.problem), graph, options))
    if lower is not None:
        bounds.prove(lower, "the construction")
    part = Whole(Shared(bounds), options)
    for _ in itertools.islice(itertools.chain(*technique.slices(part, 1)), 0 if bounds.problem.obstacle else slices):
        if bounds.done:
            break
    return bounds.standing()


def shop(problem, seed):
    dice = random.Random(seed)
    network = nx.gnp_random_graph(30, dice.choice([0.15, 0.5]), seed)
    for v in network:
        network.add_node(v, weight=dice.randint(-3, 30), price=dice.randint(-2, 20), sector=dice.choice("abcd"))
    if problem == "vertex-cover":
        return Job(problem, network, {"at_least": ["price=230", "4 per sector"], "at_most": "8 per sector"}, [])
    return Job(problem, network, {"at_most": ["price=35", "2 per sector"], "at_least": "price=25"}, [])


@pytest.mark.parametrize("problem", SETS)
@pytest.mark.parametrize("sparse", [0, 1])
def test_the_engine(problem, sparse, monkeypatch):
    monkeypatch.setattr(limited_sets, "_SPARSE", sparse)
    monkeypatch.setattr(constrained, "_PROBE", 0)  # so that it finds each solution itself
    for made in (job(problem, seed, ("limits", "listed")) for seed in range(30)):
        best = made.optimum()
        assert alone(constrained.LIMITED_ENGINE, made, None)[:2] == ("infeasible" if best is None else "optimal", best)
    for made in (shop(problem, seed) for seed in range(4)):
        other = made.solve(encoding="pairwise", solver="cpsat", preprocess=False)
        assert alone(constrained.LIMITED_ENGINE, made, None)[:2] == (other.status, other.value)


@pytest.mark.parametrize("problem", SETS)
def test_local_search_for_a_set(problem):
    for made in (shop(problem, seed) for seed in range(4)):
        assert alone(constrained.LIMITED_SEARCH, made, 160).value == made.solve().value


@pytest.mark.parametrize("seed", range(3))
def test_local_search_fills_every_table(seed):
    dice = random.Random(seed)
    cuts = [[0, *sorted(dice.sample(range(1, 100), 3)), 100] for _ in range(12)]
    sizes = [end - start for table in cuts for start, end in itertools.pairwise(table)]
    network = nx.gnp_random_graph(len(sizes), 0.05, seed)
    nx.set_node_attributes(network, dict(enumerate(sizes)), "guests")
    for keywords in ({}, {"at_least": "guests=100 per color"}):
        made = Job("coloring", network, {"at_most": "guests=100 per color", **keywords}, [])
        assert alone(constrained.LIMITED_SEARCH, made, 1000, lower=12)[:2] == ("optimal", 12)


@pytest.mark.parametrize(
    "technique", [constrained.CPSAT, constrained.CONSTRAINED_RC2, constrained.WITHOUT_CONSTRAINTS], ids=lambda t: t.name
)
@pytest.mark.parametrize("problem", ["vertex-cover", "coloring"])
def test_the_others_keep_the_optimum(technique, problem):
    closed = 0
    for made in (job(problem, seed) for seed in range(12)):
        best = made.optimum()
        standing = alone(technique, made, 40)
        if standing.status in ("optimal", "infeasible"):
            closed += 1
            assert standing.value == best
        else:
            assert best is None or standing.lower_bound <= best
    assert closed >= (3 if technique is constrained.WITHOUT_CONSTRAINTS else 12)


def test_the_first_colors_give_a_solution_and_no_bound():
    def in_turn(model, x, graph):
        model.any_of(-x[0, :-1], x[1, 1:])

    standing = alone(constrained.FIRST_COLORS, Job("coloring", nx.cycle_graph(15), {"constraints": in_turn}, []), 10)
    assert (standing.value, standing.lower_bound) == (3, 1)


def test_the_bins_that_sizes_need():
    dice = random.Random(0)
    tight = 0
    for _ in range(150):
        sizes = sorted(dice.randint(1, 10) for _ in range(dice.randint(1, 6)))
        needed, smallest = sums.bins_for(graphenc.graphs.graph.exact(sizes), 10)
        named = [size for size in sizes if size >= smallest]
        fits = [
            any(
                all(sum(s for s, b in zip(named, bins, strict=True) if b == each) <= 10 for each in set(bins))
                for bins in itertools.product(range(count), repeat=len(named))
            )
            for count in (needed - 1, needed)
        ]
        assert not fits[0]
        tight += fits[1]
    assert tight > 140
