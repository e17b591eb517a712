"""`--include`, `--exclude` and `--precolor` against brute force on the whole graph."""

import json
import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest
from pysat.examples.rc2 import RC2
from pysat.solvers import Solver

import graphenc
from graphenc import options
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.methods.table import METHODS
from graphenc.drivers.stages import carry_out
from graphenc.encodings.table import ENCODINGS
from graphenc.problems.fixing import problem_on
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from tests.reference import GOALS, PROBLEMS, gnp

pytestmark = pytest.mark.filterwarnings("ignore:the formula is unsatisfiable")


def wished(problem, seed, weighted):
    """A graph, wishes, and the best value, which is None if they can't be granted."""
    draw = random.Random(seed)
    case = gnp(
        6 if problem == "coloring" else 9, draw.choice([0.2, 0.5, 0.7]), seed, (-2, 0, 1.5, 4, 7) if weighted else None
    )
    if problem == "coloring":
        fixed = {v: draw.choice([1, 3, 40]) for v in draw.sample(range(case.n), draw.randint(1, 3))}
        choices = [[fixed[v]] if v in fixed else {*fixed.values(), *range(50, 51 + v)} for v in range(case.n)]
        values = [len(set(c)) for c in product(*choices) if all(c[u] != c[v] for u, v in case.edges)]
        return case, {"precolor": fixed}, min(values, default=None)
    include, exclude = (draw.sample(range(case.n), draw.randint(0, 2)) for _ in range(2))
    values = []
    for chosen in (set(c) for size in range(case.n + 1) for c in combinations(range(case.n), size)):
        free = set(range(case.n)) - chosen if problem == "vertex-cover" else chosen
        valid = all((pair in case.edges) == (problem == "clique") for pair in combinations(sorted(free), 2))
        if valid and chosen >= set(include) and chosen.isdisjoint(exclude):
            values.append(sum(Fraction(case.weights[v] if weighted else 1) for v in chosen))
    return (
        case,
        {"include": include, "exclude": exclude},
        (min if problem == "vertex-cover" else max)(values, default=None),
    )


def standing(problem, case, **keywords):
    chosen = with_defaults(find_problem(problem), options.parse(keywords))
    bounds = CheckedBounds(problem_on(find_problem(problem), case.graph(), chosen), chosen.k)
    carry_out(bounds, chosen)
    return bounds.standing()


WAYS = [({"encoding": e.name}, e.goals, e.weights) for e in ENCODINGS]
WAYS += [({"method": name}, method.goals, name != "satclq") for name, method in METHODS.items()]


@pytest.mark.parametrize(("way", "goals", "weights"), WAYS, ids=str)
def test_every_encoding_and_method(way, goals, weights):
    for seed, problem in product(range(10), [name for name, goal in GOALS.items() if goal in goals]):
        case, wishes, best = wished(problem, seed, weights and seed % 2 == 0)
        keywords = way | wishes | {"preprocess": seed % 3 == 0, "renumber": seed % 4 == 1, "threads": 1}
        assert standing(problem, case, **keywords)[:2] == ("infeasible" if best is None else "optimal", best)
        if best is not None:
            beyond = best + (1 if problem in ("clique", "independent-set") else -1) * Fraction(1, 4)
            assert [standing(problem, case, k=k, **keywords).status for k in (best, beyond)] == [
                "feasible",
                "infeasible",
            ]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_formula_holds_the_wishes(tmp_path, problem):
    for seed in range(20):
        case, wishes, best = wished(problem, seed, seed % 2 == 0)
        switches = {"preprocess": seed % 3 == 0, "renumber": seed % 4 == 1, "shuffle": seed % 5 == 1}
        formula = graphenc.encode(problem, case.graph(), **wishes, **switches)
        formula.write(tmp_path / "f.wcnf")
        formula.write_map(tmp_path / "map")
        wcnf = formula.to_pysat()
        model = RC2(wcnf).compute() if wcnf.soft or wcnf.hard else []
        said = "s UNSATISFIABLE" if model is None else f"s OPTIMUM FOUND\nv {' '.join(map(str, model))} 0"
        (tmp_path / "out").write_text(said)
        result = graphenc.decode(case.graph(), tmp_path / "f.wcnf", tmp_path / "out")
        assert (result.status, result.value) == ("infeasible" if best is None else "optimal", best)
        if best is not None:
            assert graphenc.check(problem, case.graph(), result, **wishes) == best
            cnf = graphenc.encode(problem, case.graph(), k=best, **wishes, **switches).to_pysat()
            assert Solver(bootstrap_with=cnf).solve()


def test_labels_and_numbers_are_the_user_s(cli, tmp_path):
    (tmp_path / "g.csv").write_text('source,target\nann,bob\nbob,"cy, jr"\n"cy, jr",ann\nbob,di\n')
    (tmp_path / "fixed").write_text("vertex,color\nann,7\ndi,2\n")
    result = json.loads(cli("solve", "coloring", "g.csv", "--precolor", "fixed", "--json").stdout)
    assert (result["value"], result["solution"]) == (3, {"ann": 7, "bob": 1, "cy, jr": 2, "di": 2})
    words = ["solve", "clique", "g.csv", "--json", "--include"]
    assert json.loads(cli(*words, "cy, jr", "--exclude", "ann").stdout)["solution"] == ["bob", "cy, jr"]
    impossible = json.loads(cli(*words, "ann", "--include", "di").stdout)
    assert (impossible["status"], impossible["proved_by"]) == ("infeasible", "ann and di are not neighbors")
    assert "no vertex 'eve'" in cli(*words, "ann,eve", status=2).stderr
    assert "use --precolor" in cli("solve", "coloring", "g.csv", "--include", "ann", status=2).stderr
    assert graphenc.solve("independent-set", nx.grid_2d_graph(3, 3), include=[(0, 1)]).value == 4
    with pytest.raises(graphenc.InvalidSolution, match="ann must have the color 7"):
        graphenc.check("coloring", tmp_path / "g.csv", result["solution"] | {"ann": 8}, precolor=tmp_path / "fixed")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1\n9 2", "line 2: the graph has no vertex 9"),
        ("1 -1", "line 1: a color is"),
        ("1 2\n1 3", "line 2: vertex 1 already"),
    ],
)
def test_a_bad_precoloring_is_named(save, text, message):
    with pytest.raises(graphenc.InputError, match=message):
        graphenc.solve("coloring", [(1, 2)], precolor=save(text))


def test_wishes_are_other_questions_in_a_sweep(tmp_path):
    spec = {"problem": "clique", "graphs": [nx.Graph([(1, 2), (2, 3), (1, 3), (3, 4)])], "include": [[1], [4], [1, 4]]}
    assert [row["value"] for row in graphenc.sweep(spec, tmp_path / "r.jsonl")] == [3, 2, None]
    assert [row["graphs"] for row in graphenc.report(tmp_path / "r.jsonl")] == [3, 3]
    assert {row["value"] for row in graphenc.compare("clique", spec["graphs"], encodings="ecc", include=[3, 4])} == {2}


def test_graphs_of_one_shape_with_other_labels_have_their_own_answers(tmp_path):
    graphs = [[("a", "b"), ("b", "c")], [("b", "a"), ("a", "c")]]
    spec = {"problem": "independent-set", "graphs": graphs, "include": [["a"], ["a", "b"]], "formulas": [{"k": 2}]}
    graphenc.sweep(spec, tmp_path / "r.jsonl")
    listed = (tmp_path / "formulas" / "manifest.csv").read_text().splitlines()[1:]
    assert [line.rpartition(",")[2] for line in listed] == ["sat", "unsat", "unsat", "unsat"]
