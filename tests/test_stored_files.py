"""Whatever is in a spec, a results file or a formula's header, only graphenc.Error comes out."""

import contextlib
import json
import re
import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphenc
from graphenc.experiments.results import ResultsFile
from graphenc.experiments.spec import schedule_of
from graphenc.options import declared

pytestmark = pytest.mark.filterwarnings("ignore::graphenc.InputWarning")
SAMPLES = Path(__file__).parent / "samples"
ROWS = (SAMPLES / "sweep-1/results.jsonl").read_text()
ODD = [None, True, -1, 0, 1, 2, 2**31 - 2, 10**400, 0.5, 1e308, "", "x", "\0", "optimal", [], [1], [[]], {}, {"a": []}]
TOML = """true -1 0 1 1e999 nan 0.5 '' 'x' "\\u0000" [] [1] [[1]] ['a',2] {} {a=1} [{}] 1979-05-27 [{family='gnp'}]
    {family=1} {family=[[]]} {family='gnp',n='x',p=[]} {family='queen',n=-1} '[' 'a:b' ':' 1e-999"""
KEYS = ["problem", "graphs", "label", "runs", "formulas", "to", "folder", "compress", "comments"]
KEYS += [o.name for o in declared()]


def damaged(data, record):
    """The record with one part, at any depth, replaced or removed."""
    keys = list(record) if isinstance(record, dict) else range(len(record)) if isinstance(record, list) else []
    if not keys:
        return data.draw(st.sampled_from(ODD))
    key, copy, choice = data.draw(st.sampled_from(keys)), record.copy(), data.draw(st.integers(0, 5))
    if choice == 0:
        del copy[key]
    else:
        copy[key] = damaged(data, None if choice == 1 else record[key])
    return copy


@settings(max_examples=500)
@given(st.sampled_from(KEYS), st.sampled_from(TOML.split()), st.sampled_from(["", "[[runs]]", "[[formulas]]"]))
def test_specs(tmp_path_factory, key, value, table):
    folder = tmp_path_factory.getbasetemp()
    shutil.copy(SAMPLES / "sweep-1/graph.col", folder)
    lines = [line for line in ("problem='clique'", "graphs='graph.col'") if not line.startswith(key)]
    (folder / "spec.toml").write_text("\n".join([*lines, table, f"{key} = {value}"]))
    with contextlib.suppress(graphenc.Error):
        assert schedule_of(folder / "spec.toml").tasks


@settings(max_examples=500)
@given(st.data(), st.sampled_from(["csv", "tex", "html"]))
def test_results(tmp_path_factory, data, kind):
    folder, (first, rest) = tmp_path_factory.getbasetemp(), ROWS.split("\n", 1)
    (folder / "results").write_text(json.dumps(damaged(data, json.loads(first))) + "\n" + rest)
    with contextlib.suppress(graphenc.Error):
        assert graphenc.report(folder / "results", folder / f"report.{kind}")


@settings(max_examples=500)
@given(
    st.data(),
    st.sampled_from([("1", "cover"), ("1", "coloring"), ("3", "cover"), ("3", "coloring"), ("3", "recoloring")]),
)
def test_headers(tmp_path_factory, data, which):
    version, name = which
    graph = SAMPLES / "header-1/graph.col"
    sample, path = SAMPLES / f"header-{version}", tmp_path_factory.getbasetemp() / "formula"
    record = json.loads("".join(re.findall(r"graphenc: (.*)\|", (sample / f"{name}.wcnf").read_text())))
    text = json.dumps(damaged(data, record))
    path.write_text(f"c graphenc: {text}|\n")
    with contextlib.suppress(graphenc.Error):
        result = graphenc.decode(graph, path, sample / f"{name}.wcnf.out")
        assert (
            result.solution is None
            or name == "recoloring"
            or graphenc.check(result.problem, graph, result) == result.value
        )


@pytest.mark.parametrize(
    "content",
    [ROWS.replace("\n", "\r").encode(), ROWS.replace("\n", "").encode(), ROWS.encode("utf-16"), b"{my notes"],
    ids=["CR", "joined", "UTF-16", "notes"],
)
def test_a_sweep_never_cuts_what_it_cannot_read(tmp_path, content):
    (tmp_path / "results").write_bytes(content)
    with pytest.raises(graphenc.InputError):
        ResultsFile(tmp_path / "results", solutions=False)
    assert (tmp_path / "results").read_bytes() == content
