"""What users have stored must not move: the keys of their sweeps' runs, and the bytes of their formulas."""

import hashlib
import json
from pathlib import Path

import pytest

import graphenc
from graphenc.encodings.table import ENCODINGS
from graphenc.experiments.spec import schedule_of
from graphenc.model.writers import FORMATS
from tests.reference import gnp

pytestmark = pytest.mark.filterwarnings("ignore::graphenc.InputWarning")
SAMPLES = Path(__file__).parent / "samples"


def test_the_keys_of_all_kinds_of_runs(monkeypatch):
    """Each line has a run's key, its instance's, and those under which graphenc 0.1 stored it."""
    monkeypatch.chdir(SAMPLES / "sweep-keys")
    planned = schedule_of("spec.toml")
    keys = [[task.key, task.instance, *planned.aliases.get(task.key, [])] for task in planned.tasks]
    assert keys == [line.split() for line in Path("keys.txt").read_text().splitlines()]


@pytest.mark.parametrize("sample", ["sweep-1", "sweep-1-idle"])
def test_the_keys_of_the_stored_sweeps(sample):
    planned = schedule_of(SAMPLES / sample / "spec.toml")
    stored = {json.loads(line)["run"] for line in (SAMPLES / sample / "results.jsonl").read_text().splitlines()}
    assert all(stored & {task.key, *planned.aliases.get(task.key, [])} for task in planned.tasks)


def formulas():
    """By name: the problem, the format and the options."""
    for encoding in ENCODINGS:
        problem = encoding.goals[0].value
        yield f"{problem} {encoding.name} k", (problem, "cnf", {"encoding": encoding.name, "k": 4})
        if encoding.objective:
            yield f"{problem} {encoding.name}", (problem, "wcnf", {"encoding": encoding.name})
    yield "vertex-cover slots k", ("vertex-cover", "cnf", {"encoding": "slots", "k": 9})
    for problem in ("clique", "independent-set", "vertex-cover", "coloring"):
        fixed = {"precolor": {1: 2, 5: 1}} if problem == "coloring" else {"include": [1], "exclude": [5]}
        weights = {} if problem == "coloring" else {"weights": "mod200"}
        for to in FORMATS:
            yield f"{problem} {to}", (problem, to, weights | ({"k": 5} if to == "cnf" else {}))
        yield f"{problem} asp k", (problem, "asp", {"k": 5})
        yield f"{problem} fixed", (problem, "wcnf", fixed)
        yield f"{problem} reduced", (problem, "wcnf", {"preprocess": True})
        yield f"{problem} shuffled", (problem, "wcnf", {"shuffle": True, "renumber": True, "seed": 3})


def digest(folder, problem, to, options):
    """Of the file with its header, and of its map."""
    formula = graphenc.encode(problem, gnp(14, 0.4, 2).graph(), **options)
    formula.write(folder / "formula", to)
    formula.write_map(folder / "map")
    text = (folder / "formula").read_text().replace(graphenc.__version__, "VERSION") + (folder / "map").read_text()
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def test_the_bytes_of_formulas(tmp_path):
    found = {name: digest(tmp_path, *formula) for name, formula in formulas()}
    assert found == json.loads((SAMPLES / "formula-digests.json").read_text())
