"""An option is called idle only if it is, and then it is named, and not recorded."""

import warnings

import pytest

import graphenc
from graphenc.drivers.plan import plan_to_write
from graphenc.encodings.table import ENCODINGS
from graphenc.options import parse
from graphenc.problems.table import find_problem
from tests.reference import GOALS, gnp, optimum

CASE = gnp(14, 0.6, 1)


@pytest.mark.parametrize(
    ("problem", "base", "idle"),
    [
        ("clique", {"solver": "cpsat"}, {"amo": "ladder"}),
        ("clique", {"solver": "clingo", "search": "binary"}, {"sum": "adder"}),
        ("clique", {"solver": "rc2"}, {"sum": "adder"}),
        ("clique", {"solver": "kissat"}, {"incremental": False}),
        ("clique", {"solver": "cadical"}, {"threads": 2}),
        ("clique", {"solver": "cadical", "k": 3}, {"search": "binary"}),
        ("clique", {"method": "sbms"}, {"symmetry": "none"}),
        ("clique", {"method": "maxwclq"}, {"seed": 3}),
        ("clique", {"method": "maxwclq"}, {"threads": 2}),
        ("clique", {"method": "maxwclq", "unit_propagation": False}, {"top_k": False}),
        ("coloring", {"encoding": "pop"}, {"amo": "ladder"}),
        ("coloring", {"encoding": "pop"}, {"weights": "mod200"}),
        ("coloring", {"encoding": "pop"}, {"header": True}),
    ],
)
def test_an_idle_option_is_named_and_not_recorded(tmp_path, problem, base, idle):
    (name,) = idle
    with pytest.warns(graphenc.InputWarning, match=f"--(no-)?{name.replace('_', '-')} has no effect"):
        result = graphenc.solve(problem, CASE.file(tmp_path), **base, **idle)
    assert name not in result.options and (result.value == optimum(problem, CASE) or "k" in base)
    with warnings.catch_warnings(action="error"):
        assert graphenc.solve(problem, CASE.file(tmp_path), **result.options).solution == result.solution


@pytest.mark.parametrize("encoding", ENCODINGS, ids=lambda e: f"{e.name}-{e.goals[0].value}")
@pytest.mark.filterwarnings("ignore:.*has no effect")
def test_an_option_is_idle_only_if_the_formula_stays_the_same(encoding):
    problem = next(name for name, goal in GOALS.items() if goal in encoding.goals)
    graph = gnp(14, 0.7 if problem == "coloring" else 0.3, 1).graph()
    for k in [7 if problem == "coloring" else 3, *[None] * encoding.objective]:
        base = {"encoding": encoding.name, "k": k}
        plain = graphenc.encode(problem, graph, **base).to_pysat()
        for name, value in {"amo": "bitwise", "sum": "adder", "symmetry": "none", "seed": 5}.items():
            other = graphenc.encode(problem, graph, **base, **{name: value}).to_pysat()
            if name in plan_to_write(find_problem(problem), parse(base | {name: value})).without_effect:
                assert vars(other) == vars(plain), name
            elif name != "seed":
                assert vars(other) != vars(plain), name


def test_a_format_that_keeps_constraints(tmp_path):
    formula = graphenc.encode("clique", CASE.graph(), encoding="ecc", amo="ladder")
    with pytest.warns(graphenc.InputWarning, match="--amo has no effect: lp takes"):
        formula.write(tmp_path / "f.lp")
    formula.write(tmp_path / "f.wcnf")
    assert [
        "ladder" in (tmp_path / name).read_text().replace("|\nc graphenc: ", "") for name in ("f.lp", "f.wcnf")
    ] == [False, True]
