"""The examples, and the commands in the docs, run as a user would run them."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from graphenc.cli.examples import EXAMPLES
from graphenc.cli.main import program
from graphenc.experiments.spec import schedule_of

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
SPECS = sorted((ROOT / "examples" / "sweeps").glob("*.toml"))
DOWNLOADING_SPECS = [spec for spec in SPECS if re.search(r"\bcollection *=", spec.read_text())]


def downloads(code):
    fetching = r"""graphenc fetch (?!.*--(list|dry-run))|\bfetch\(|\bcollection["']? *[=:]"""
    return re.search(fetching, code) or any(spec.name in code for spec in DOWNLOADING_SPECS)


@pytest.fixture
def run(tmp_path):
    if not shutil.which("cadical"):
        pytest.skip("the examples use Debian's cadical")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    return lambda *command: subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)


@pytest.mark.parametrize(
    ("script", "printed"),
    [
        ("exam_timetable", r"(?s)slots, optimal.*\n0 clashes"),
        ("uncorrelated_features", r"6 features, optimal.*\n.* correlation is 0\.[0-4]"),
        ("auction", r", optimal: bid.*\n.* sold, 0 of them twice"),
        ("outside_solver", "6 colors: infeasible\n7 colors: feasible"),
        ("my_encoding", "right on all"),
        ("my_solver", "right on all"),
    ],
)
def test_example_scripts(run, script, printed):
    assert re.search(printed, run(sys.executable, f"examples/{script}.py"))


@pytest.mark.parametrize("spec", [spec for spec in SPECS if spec not in DOWNLOADING_SPECS], ids=lambda path: path.name)
def test_example_specs_are_valid(spec):
    planned = schedule_of(spec)
    assert planned.tasks and not planned.skipped


def code_of(page):
    """Each block that can run here, with its language."""
    for language, code in re.findall(r"```(sh|python)\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        if not re.search(r"pip install|_COMPLETE|pytest|make |benchmarks/|SLURM", code) and not downloads(code):
            yield language, code


@pytest.mark.portable
def test_the_readme_with_no_shell(cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples", copy_function=shutil.copyfile)  # Wine has no other
    for language, code in code_of(README):
        if language == "python":
            assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() in code  # as its comment
            continue
        for name, *words in map(shlex.split, code.splitlines()):
            assert name == "graphenc"
            cli(*words)


@pytest.mark.parametrize("page", PAGES[1:], ids=lambda path: path.name)
def test_commands(run, page):
    for language, code in code_of(page):
        if language == "sh" and f"\n{code}" in README.read_text() and " -o " not in code:
            continue  # the README's test runs it
        run(*(["sh", "-ec"] if language == "sh" else [sys.executable, "-c"]), code)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links(page):
    assert all((page.parent / link).exists() for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()))


GENERATED = runpy.run_path(str(ROOT / "tools" / "generate.py"))["FILES"]


@pytest.mark.parametrize("name", GENERATED)
def test_generated_files_are_current(name):
    assert GENERATED[name]() == (ROOT / name).read_text(), "run: make generated"


def test_every_command_has_examples():
    assert set(EXAMPLES) == {None, *program.commands} and all(2 <= len(lines) <= 3 for lines in EXAMPLES.values())


@pytest.mark.parametrize("command", EXAMPLES)
def test_the_examples_that_end_each_help(run, command):
    shown = run("graphenc", *filter(None, [command]), "--help").partition("Examples:\n")[2]
    assert [line.strip() for line in shown.splitlines()] == EXAMPLES[command]
    if command != "warm":  # which takes minutes
        run("sh", "-ec", shown)
