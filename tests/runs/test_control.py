"""`start`, `gap` and `callback`."""

import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import graphenc
from graphenc import InputError, InputWarning, UsageError
from tests.constrained import COLORINGS, SETS, job

HARD = graphenc.generate("gnp", n=300, p=0.5, seed=1)
WAYS = [{}, {"encoding": "ecc", "preprocess": False}]


@pytest.mark.parametrize("problem", [*SETS, *COLORINGS, "fewest-conflicts"])
def test_no_start_changes_the_optimum(problem):
    for seed, way in itertools.product(range(8), WAYS):
        made = job(problem, seed, ("limits", "listed") if seed % 2 else ())
        items = made.items
        if seed % 4 == 2:
            fixed = {"include": items[:1]} if problem in SETS else {"precolor": {items[0]: 1}}
            made.keywords |= fixed
            made.rules.append(lambda s, v=items[0]: v in s and (problem in SETS or s[v] == 1))
        start = items[::2] if problem in SETS else {v: i % 3 for i, v in enumerate(items[1:])}
        made.assert_right(made.solve(start=start, **way), made.optimum())


@pytest.mark.parametrize(
    ("problem", "method"), [("clique", "satclq"), ("clique", "sbms"), ("clique", "cdcl-mwc"), ("coloring", "gc-cdcl")]
)
def test_the_methods_take_a_start(problem, method):
    graph = graphenc.generate("queens", n=4)
    first = graphenc.solve(problem, graph)
    again = graphenc.solve(problem, graph, method=method, start=first)
    assert (again.status, again.value, again.found_by) == ("optimal", first.value, "start")


def test_a_start_in_each_form(tmp_path, cli):
    network = nx.petersen_graph()
    nx.write_edgelist(network, tmp_path / "g.txt", data=False)
    for problem in ("vertex-cover", "coloring"):
        first = graphenc.solve(problem, network)
        cli("solve", problem, "g.txt", "-o", "s.json")
        for start in (first, first.solution, first.to_series(), tmp_path / "s.json"):
            assert graphenc.solve(problem, network, start=start).found_by == "start"
    with pytest.raises(InputError, match="start: a solution of coloring maps each vertex"):
        graphenc.solve("coloring", network, start=[1, 2])


@pytest.mark.parametrize("limits", [{}, {"at_most": "2 per color"}])
def test_a_start_is_repaired_with_a_warning(limits):
    with pytest.warns(InputWarning, match="no longer valid, since 0 and 1 are neighbors of one color: it is repaired"):
        result = graphenc.solve("coloring", nx.path_graph(4), start={0: 1, 1: 1, 2: 2, 3: 1}, k=4, **limits)
    assert result.status == "feasible"


@pytest.mark.parametrize("way", [{}, {"encoding": "direct"}])
def test_gap(way):
    result = graphenc.solve("coloring", HARD, gap=0.8, time_limit=60, threads=1, **way)
    assert (result.status, result.stopped) == ("feasible", "gap")
    gaps = [1 - point["lower_bound"] / point["upper_bound"] for point in result.history]
    assert gaps[-1] <= 0.8 < gaps[-2]
    assert graphenc.solve("coloring", nx.petersen_graph(), gap=0, **way).status == "optimal"


def test_a_gap_is_a_share():
    with pytest.raises(UsageError, match="01 for 1%"):
        graphenc.solve("clique", HARD, gap=5)


def test_a_callback_hears_each_improvement():
    heard = []
    result = graphenc.solve("clique", nx.karate_club_graph(), callback=lambda *parts: heard.append(parts))
    assert heard[-1] == (5, result.solution, (5, 5)) and result.stopped is None
    bounds = [(point["lower_bound"], point["upper_bound"]) for point in result.history]
    assert list(dict.fromkeys(pair for _, _, pair in heard if pair != (None, None))) == list(dict.fromkeys(bounds))


def test_a_callback_ends_the_run_with_what_it_saw():
    result = graphenc.solve("coloring", HARD, callback=lambda now: now.solution is not None)
    assert (result.status, result.stopped, result.found_by) == ("feasible", "callback", "DSATUR")


def test_a_callback_cancels_a_run_in_a_thread_while_nothing_improves():
    cancel = threading.Event()
    bounds = []

    def callback(value, solution, now):
        bounds.append(now)
        return cancel.is_set()

    with ThreadPoolExecutor() as pool:
        running = pool.submit(
            graphenc.solve, "coloring", HARD, encoding="log", k=20, preprocess=False, callback=callback
        )
        while not running.done() and not (len(bounds) > 2 and bounds[-1] == bounds[-3] != (None, None)):
            time.sleep(0.05)
        cancel.set()
        assert (running.result().status, running.result().stopped) == ("unknown", "callback")


def test_a_callback_that_fails():
    with pytest.raises(ZeroDivisionError):
        graphenc.solve("coloring", HARD, callback=lambda now: 1 / 0)
    with pytest.raises(UsageError, match="callback takes"):
        graphenc.solve("coloring", HARD, callback=lambda: None)
