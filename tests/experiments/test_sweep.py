import csv
import json
import lzma
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import graphenc
from graphenc.experiments.results import ResultsFile
from tests.reference import FANG, IGNATIEV, gnp, optimum

SPEC = """problem = "clique"
graphs = ["*.col"]
preprocess = false
time-limit = 60
seed = [1, 2]

[[runs]]
encoding = ["pairwise", "ecc"]
solver = "cadical"
"""
HARD = {"family": "gnp", "n": 120, "p": 0.5}


@pytest.fixture
def spec(tmp_path):
    FANG.file(tmp_path, "a.col")
    IGNATIEV.file(tmp_path, "b.col")
    (tmp_path / "spec.toml").write_text(SPEC)
    return tmp_path / "spec.toml"


def rows(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_row_repeats_its_run(spec):
    found = graphenc.sweep(spec, spec.with_name("r.jsonl"), jobs=2)
    assert [(row["graph"], row["value"]) for row in found] == [("a.col", 10)] * 4 + [("b.col", 5)] * 4
    row = rows(spec.with_name("r.jsonl"))[0]
    assert row["format_version"] == 1 and row["cpu"] and row["peak_memory"] and row["versions"]["python-sat"]
    assert graphenc.solve("clique", spec.with_name(row["graph"]), **row["options"]).solution == row["solution"]


def test_only_what_changed_is_run_again(spec):
    out = spec.with_name("r.jsonl")
    graphenc.sweep(spec, out)
    whole = out.read_bytes()
    spec.with_name("a.col").rename(spec.with_name("c.col"))
    graphenc.sweep(spec, out)
    assert out.read_bytes() == whole
    for cut in (40, 1):
        out.write_bytes(whole[:-cut])
        graphenc.sweep(spec, out)
        assert len({row["run"] for row in rows(out)}) == len(rows(out)) == 8
    spec.write_text(SPEC.replace("[1, 2]", "[1, 2, 3]"))
    assert len(graphenc.sweep(spec, out)) == len(rows(out)) == 12
    gnp(6, 0.5, 1).file(spec.parent, "b.col")
    assert (len(graphenc.sweep(spec, out)), len(rows(out))) == (12, 18)
    with pytest.warns(graphenc.InputWarning, match="6 rows are for an earlier content"):
        graphenc.report(out)


def test_it_resumes_after_kill_9_and_a_full_disk(spec, cli):
    spec.write_text(SPEC.replace("[1, 2]", str(list(range(25)))))
    out, words = spec.with_name("r.jsonl"), ["sweep", "spec.toml", "-o", "r.jsonl"]
    resource = pytest.importorskip("resource")
    full = cli(*words, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000)))
    assert "r.jsonl: File too large" in full.stderr and 0 < len(rows(out)) < 8
    with subprocess.Popen([sys.executable, "-m", "graphenc", *words], cwd=spec.parent) as process:
        wait_for(lambda: out.read_bytes().count(b"\n") > 10)
        process.kill()
    cli(*words, "--jobs", 2)
    assert len({row["run"] for row in rows(out)}) == len(rows(out)) == 100


def test_a_file_in_use_or_of_another_kind_is_left_alone(spec):
    held = ResultsFile(spec.with_name("r.jsonl"), True)
    with pytest.raises(graphenc.OutputError, match="another sweep"):
        graphenc.sweep(spec, spec.with_name("r.jsonl"))
    held.close()
    with pytest.raises(graphenc.InputError, match="line 1: is not a row"):
        graphenc.sweep(spec, spec)
    assert spec.read_text() == SPEC


def test_faults_are_rows(tmp_path):
    (tmp_path / "bad.col").write_text("p edge 2 1\ne 1 3\n")
    runs = [{"time_limit": 0.5}, {"memory_limit": "1M"}, {"solver_cmd": "sh -c 'kill -KILL $PPID'"}]
    runs.append({"graphs": [tmp_path / "bad.col"]})
    found = graphenc.sweep({"problem": "coloring", "graphs": [HARD], "runs": runs})
    assert [row["stopped"] for row in found] == ["time-limit", "memory-limit", None, "refused"]
    assert "crashed" in found[2]["error"] and "line 2" in found[3]["error"]


def test_a_wrong_encoding_is_caught_by_the_cross_check(spec, cli):
    spec.with_name("mine.py").write_text(
        "import graphenc\n"
        "def timid(graph):\n"
        "    model = graphenc.Model()\n"
        "    x = model.variables('x', graph.order)\n"
        "    model.at_most_one(x)\n"
        "    model.maximize(x, graph.weights)\n"
        "    return graphenc.Encoded(model, lambda values: values[x])\n"
    )
    spec.write_text(SPEC.replace('"ecc"', '"mine.py:timid"'))
    for _ in range(2):
        assert "says at least 10, but" in cli("sweep", spec, "-o", "r.jsonl", status=1).stderr
    assert "CONTRADICTION" in cli("report", "r.jsonl", status=1).stdout
    with pytest.raises(graphenc.SolverError, match="excludes a solution from greedy"):
        graphenc.compare("clique", FANG.graph(), encodings=f"{spec.with_name('mine.py')}:timid", preprocess=False)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("time-limit", "time-limt", "line 4: unknown key 'time-limt': did you mean time-limit"),
        ('"cadical"', '"cadcal"', "line 9: unknown solver 'cadcal': did you mean cadical"),
        ('"ecc"', '"ecx"', "line 8: unknown encoding 'ecx': did you mean ecc"),
        ("60", '"soon"', "line 4: --time-limit takes a number"),
        ("*.col", "*.clq", "line 2: no file matches"),
        ('"*.col"', '{ family = "gnp", m = 3 }', "line 2: unknown parameter of gnp"),
        ('"*.col"', '{ family = "gnp", n = [] }', "line 2: a family's parameter is an empty list"),
        ('"cadical"', '"cadical"\nsolver-option = [{ phase = 0 }, { phas = 0 }]', "line 10: .*phas.*phase"),
        ("[[runs]]", "[[runs]", "line 7"),
        ('problem = "clique"', "format-version = 2", "upgrade"),
        ('"clique"', '"coloring"\nsearch = "native"', "nothing in it can run"),
    ],
)
def test_the_spec_is_checked_first(spec, old, new, message):
    spec.write_text(SPEC.replace(old, new))
    with pytest.raises(graphenc.Error, match=message):
        graphenc.sweep(spec, spec.with_name("r.jsonl"))
    assert not spec.with_name("r.jsonl").exists()


def test_a_table_of_solver_options(spec):
    spec.write_text(SPEC.replace("seed = [1, 2]", "solver-option = [{ phase = 0 }, { phase = 1, elim = false }]"))
    for _ in range(2):
        found = graphenc.sweep(spec, out := spec.with_name("r.jsonl"))
    assert [row["options"]["solver_option"] for row in found[:2]] == [{"phase": 0}] * 2 and len(rows(out)) == 8
    assert len(graphenc.report(out)) == 5


def test_a_dry_run_lists_runs_and_skips(spec, cli):
    spec.write_text(SPEC.replace('"ecc"', '"pop"'))
    done = cli("sweep", spec, "--dry-run")
    assert done.stderr.count("pop encoding is not for") == 1 and "4 runs, at most 0:04:00" in done.stdout


@pytest.mark.filterwarnings("ignore:--solver has no effect")
def test_formulas_in_bulk(spec):
    spec.write_text(SPEC.replace("seed = [1, 2]", "k = [4, 5]").replace("runs", "formulas"))
    for _ in range(2):  # a file that was lost is written again
        assert len(graphenc.sweep(spec, spec.with_name("r.jsonl"))) == 8
        assert len(rows(spec.with_name("r.jsonl"))) == 8 + 2  # and each graph's optimum
        manifest = list(csv.DictReader((spec.parent / "formulas" / "manifest.csv").read_text().splitlines()))
        for entry in manifest:
            path = spec.parent / "formulas" / entry["file"]
            assert f"p cnf {entry['variables']} {entry['clauses']}\n".encode() in lzma.decompress(path.read_bytes())
        path.unlink()


def test_compare(cli, tmp_path):
    case = gnp(12, 0.5, 1)
    found = graphenc.compare("coloring", case.edges, solvers="glucose", preprocess=False)
    assert [row["value"] for row in found] == [optimum("coloring", case)] * 8
    assert [row["seconds"] for row in found] == sorted(row["seconds"] for row in found)
    IGNATIEV.file(tmp_path)
    assert "--no-preprocess" in cli("compare", "coloring", "graph.col", "--encodings", "log").stdout
    sizes = json.loads(cli("compare", "independent-set", "graph.col", "--sizes-only", "--json").stdout)
    assert {row["status"] for row in sizes} == {"encoded"} and sizes[-1]["formula"]["clauses"] == 14


def test_a_spec_and_results_of_format_version_1_still_open(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "samples" / "sweep-1", tmp_path, dirs_exist_ok=True)
    before = (tmp_path / "results.jsonl").read_bytes()
    assert len(graphenc.sweep(tmp_path / "spec.toml", tmp_path / "results.jsonl")) == 4
    assert (tmp_path / "results.jsonl").read_bytes() == before
    assert [row["solved"] for row in graphenc.report(tmp_path / "results.jsonl")] == [1, 1, 1]


def test_a_cluster_that_loses_a_worker(spec, tmp_path_factory):
    pytest.importorskip("distributed")
    elsewhere, out = tmp_path_factory.mktemp("cluster"), spec.with_name("r.jsonl")
    dask, meeting = (
        [sys.executable, "-m", "dask"],
        ["--scheduler-file", "s.json", "--host", "127.0.0.1", "--no-dashboard"],
    )
    quiet = {"cwd": elsewhere, "stderr": subprocess.DEVNULL}
    meeting += ["--dashboard-address", "127.0.0.1:0"]
    processes = [subprocess.Popen([*dask, "scheduler", "--port", "0", *meeting], **quiet)]
    try:
        wait_for(lambda: (elsewhere / "s.json").exists() and (elsewhere / "s.json").read_text().endswith("}"))
        processes += [
            subprocess.Popen([*dask, "worker", "--nthreads", "1", "--no-nanny", *meeting], **quiet) for _ in "ab"
        ]
        address = json.loads((elsewhere / "s.json").read_text())["address"]
        command = [sys.executable, "-m", "graphenc", "sweep", spec, "-o", out, "--scheduler", address]
        processes.append(subprocess.Popen(command))
        wait_for(lambda: out.exists() and out.read_text() and psutil.Process(processes[1].pid).children())
        processes[1].kill()
        assert processes[-1].wait(200) == 0
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert len({row["run"] for row in rows(out)}) == 8
    assert sorted(row["value"] for row in rows(out)) == [5] * 4 + [10] * 4
