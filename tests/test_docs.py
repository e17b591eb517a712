"""The examples, and the commands in the docs, run as a user would run them."""

import ast
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import graphenc
from graphenc.cli.examples import EXAMPLES
from graphenc.cli.helping import COMMON
from graphenc.cli.main import program
from graphenc.drivers.methods.table import METHODS
from graphenc.experiments.spec import schedule_of
from graphenc.options import declared
from tests.pages import DOWNLOADING_SPECS, PAGES, README, ROOT, SPECS, blocks_of, not_printed

ANSWERING = 'cadical() { command cadical "$@" || [ $(($? % 10)) = 0 ]; }'
"""A SAT solver's exit status is its answer, and no failure."""


@pytest.fixture
def run(tmp_path):
    programs = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    if not all(shutil.which(name, path=programs) for name in ("cadical", "drat-trim")):
        pytest.skip("the examples use cadical and drat-trim")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")

    def run(*command, folder="."):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        done = subprocess.run(command, cwd=tmp_path / folder, env=os.environ | {"PATH": programs}, text=True, **streams)
        assert done.returncode == 0, done.stdout
        return done.stdout

    return run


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


@pytest.mark.portable
def test_the_readme_with_no_shell(cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples", copy_function=shutil.copyfile)  # Wine has no other
    for block in blocks_of(README):
        if block.language == "python":
            printed = subprocess.check_output([sys.executable, "-c", block.code], text=True)
            assert f"# {printed}" in block.code
        else:
            commands = [shlex.split(line.removeprefix("graphenc ")) for line in block.code.splitlines()]
            printed = "".join(cli(*words, encoding="utf-8").stdout for words in commands)
        assert not not_printed(block.shown or "", printed), printed


@pytest.mark.parametrize("page", PAGES[1:], ids=lambda path: path.name)
def test_a_page_s_commands_print_what_it_shows(run, page, tmp_path):
    folder = "."
    for block in blocks_of(page):
        if block.file:
            (tmp_path / folder / block.file).write_text(block.code)
        elif changed := re.fullmatch(r"cd (\S+)\n", block.code):  # for the rest of the page
            folder = changed[1]
        else:
            shell = ["sh", "-ec", f"{ANSWERING}\n{block.code}"]
            printed = run(*(shell if block.language == "sh" else [sys.executable, "-c", block.code]), folder=folder)
            assert not not_printed(block.shown or "", printed), printed


def test_the_tutorial_shows_every_output():
    blocks = blocks_of(ROOT / "docs" / "tutorial.md")
    assert len(blocks) > 8 and all(block.shown for block in blocks)


def test_the_notebook_runs_and_draws(tmp_path):
    nbclient = pytest.importorskip("nbclient")
    notebook = pytest.importorskip("nbformat").read(ROOT / "examples" / "first_steps.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300)
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in data for data in shown)
    assert any("optimal" in data.get("text/html", "") for data in shown)


def test_every_public_name_is_listed():
    code = " ".join(re.findall(r"`([^`\n]+)`", (ROOT / "docs" / "python.md").read_text("utf-8")))
    result = graphenc.solve("clique", [(1, 2)])
    assert {*graphenc.__all__, *result.to_dict()} - set(re.findall(r"\w+", code)) == set()


def names_given_to_bounds(source):
    """The texts that it passes to `offer` and `prove`, as they are or by way of a constant."""
    nodes = list(ast.walk(ast.parse(source)))
    constants = {ast.unparse(node.targets[0]): node.value for node in nodes if isinstance(node, ast.Assign)}
    for node in nodes:
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("offer", "prove") and len(node.args) > 1:
            name = constants.get(ast.unparse(node.args[1]), node.args[1])
            if isinstance(name, ast.Constant):
                yield name.value


def test_what_found_and_proved_a_result_is_in_the_glossary():
    terms = set(re.findall(r"`([^`\n]+)`", (ROOT / "docs" / "glossary.md").read_text("utf-8"))) | set(METHODS)
    names = {name for path in (ROOT / "graphenc").rglob("*.py") for name in names_given_to_bounds(path.read_bytes())}
    assert len(names) > 25
    parts = {part for name in names - terms for part in name.split(", ") if not part.startswith("on ")}
    assert parts - terms == set()


GENERATED = runpy.run_path(str(ROOT / "tools" / "generate.py"))["FILES"]


@pytest.mark.parametrize("name", GENERATED)
def test_generated_files_are_current(name):
    assert GENERATED[name]() == (ROOT / name).read_text(), "run: make generated"


def test_every_command_has_examples():
    assert set(EXAMPLES) == {None, *program.commands} and all(2 <= len(lines) <= 3 for lines in EXAMPLES.values())


@pytest.mark.parametrize("command", EXAMPLES)
def test_each_help_is_short_and_its_examples_run(run, command):
    text = run("env", "COLUMNS=80", "graphenc", *filter(None, [command]), "--help")
    assert len(text.splitlines()) <= 70
    shown = text.partition("Examples:\n")[2]
    assert [line.strip() for line in shown.splitlines()] == EXAMPLES[command]
    if command is None:
        assert all(f"\n  {name} " in text for name in program.commands)
    if command != "warm":  # which takes minutes
        run("sh", "-ec", shown)


def test_help_all_has_every_flag(cli):
    text = cli("solve", "--help-all").stdout
    assert [option.flag for option in declared() if f"\n  {option.flag} " not in text] == []
    flags = {option.name: option.flag for option in declared()}
    assert all(term.replace("[no-]", "").split()[0] == flags[name] for name, (term, _) in COMMON.items())
