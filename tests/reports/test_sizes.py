"""Sizes for different k are never ranked, and a row says whether its run was incremental."""

from pathlib import Path

import pytest

import graphenc

MINE = f"{Path(__file__).parents[2] / 'examples' / 'my_encoding.py'}:with_symmetry"
pytestmark = pytest.mark.filterwarnings("ignore:Some runs were incremental")


def compared(output, encodings, solvers="cadical", **options):
    graph = graphenc.generate("queens", n=6)
    rows = graphenc.compare(
        "coloring", graph, encodings=encodings, solvers=solvers, preprocess=False, output=output, **options
    )
    return {(row["options"]["encoding"], row["options"].get("solver")): row for row in rows}


@pytest.fixture(scope="module")
def unequal(tmp_path_factory):
    results = tmp_path_factory.mktemp("sizes") / "r.jsonl"
    with pytest.warns(graphenc.InputWarning, match=r"were incremental.*direct cadical.*were not.*with_symmetry"):
        rows = compared(results, ["direct", MINE])
    return results, rows["direct", "cadical"], rows[MINE, "cadical"]


def test_a_row_has_the_k_of_its_size(unequal):
    _, kept, rebuilt = unequal
    assert (kept["statistics"]["formula_k"], rebuilt["statistics"]["formula_k"]) == (
        kept["statistics"]["calls"][0]["bound"],
        6,
    )
    formula = graphenc.encode("coloring", graphenc.generate("queens", n=6), encoding=MINE, k=6)
    assert rebuilt["formula"]["variables"] == formula.variables


def test_a_row_says_what_ran(unequal):
    _, kept, rebuilt = unequal
    assert (kept["statistics"]["incremental"], kept["options"]["incremental"]) == (True, True)
    assert (rebuilt["statistics"]["incremental"], rebuilt["options"].get("incremental")) == (False, None)
    kissat = compared(None, ["direct"], "kissat")["direct", "kissat"]
    assert (kissat["statistics"]["incremental"], kissat["options"].get("incremental")) == (False, None)


def test_no_best_among_different_k(unequal, tmp_path):
    results = unequal[0]
    line, total, *_ = graphenc.report(results, tmp_path / "m.md", metric="variables")
    assert "with_symmetry cadical: 6" in line["different k"]
    assert total["direct cadical"] is None
    [shown] = [line for line in (tmp_path / "m.md").read_text().splitlines() if "(k=6)" in line]
    assert "**" not in shown
    assert graphenc.report(results, table="pairs", metric="variables")[0]["graphs"] == 0
    assert 6 in [row["size at k"] for row in graphenc.report(results, table="graphs")]
    for plot in ("cactus", "scatter"):
        graphenc.report(results, tmp_path / "p.svg", plot=plot, metric="variables")
        assert "different k" in (tmp_path / "p.svg").read_text()


def test_nor_among_rows_that_recorded_no_k(unequal):
    def earlier(row):
        return row | {"statistics": {key: value for key, value in row["statistics"].items() if key != "formula_k"}}

    _, kept, rebuilt = unequal
    assert "different k" in graphenc.report([earlier(kept), earlier(rebuilt)], metric="variables")[0]
    pop = compared(None, ["pop"])["pop", "cadical"]
    assert "different k" not in graphenc.report([earlier(kept), earlier(pop)], metric="variables")[0]


@pytest.mark.filterwarnings("ignore:.*has no effect")
@pytest.mark.parametrize("options", [{"k": 7}, {"incremental": False}])
def test_at_one_k_there_is_a_best(tmp_path, options):
    compared(tmp_path / "r.jsonl", ["direct", MINE], **options)
    graphenc.report(tmp_path / "r.jsonl", tmp_path / "m.md", metric="variables")
    text = (tmp_path / "m.md").read_text()
    assert "over the 1 of 1 graphs" in text
    assert "different k" not in text and "were incremental" not in text
