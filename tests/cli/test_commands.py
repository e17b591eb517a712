import json
import subprocess
import sys
from decimal import Decimal

import pytest

from tests.reference import FANG, IGNATIEV, PROBLEMS, Case


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("name", ["best.txt", "best.json"])
def test_solve_then_check(cli, tmp_path, problem, name):
    (tmp_path / "g.csv").write_text('source,target\n"a, b",c\nc,#d\n"#d","a, b"\nc,"say ""hi"""\n')
    result = json.loads(cli("solve", problem, "g.csv", "--json", "-o", name).stdout)
    assert (result["status"], result["value"]) == ("optimal", 3 if problem in ("clique", "coloring") else 2)
    assert cli("check", problem, "g.csv", name).stdout == f"valid {problem} of value {result['value']}\n"


def test_numbers_are_exact(cli, tmp_path):
    Case(2, ((0, 1),), ("9e+20", "0.000000001")).file(tmp_path)
    result = json.loads(cli("solve", "clique", "graph.col", "--json").stdout, parse_float=Decimal)
    assert result["value"] == result["upper_bound"] == Decimal("900000000000000000000.000000001")


def test_standard_input_and_a_quiet_solver(cli):
    printed = cli("solve", "clique", "-", "--solver", "highs", "--no-preprocess", "--json", input=FANG.dimacs()).stdout
    assert json.loads(printed)["solution"] == [5, 6]


@pytest.mark.parametrize(("k", "status", "solution"), [(5, "feasible", [1, 2, 3, 4, 5]), (6, "infeasible", None)])
def test_decisions(cli, tmp_path, k, status, solution):
    result = json.loads(cli("solve", "clique", IGNATIEV.file(tmp_path), "-k", k, "--json").stdout)
    assert (result["status"], result["solution"]) == (status, solution)


def test_a_pace_loop_is_in_the_cover(cli, tmp_path):
    (tmp_path / "g.gr").write_text("p td 300 2\n1 2\n300 300\n")
    cli("solve", "vertex-cover", "g.gr", "-o", "g.vc")
    lines = (tmp_path / "g.vc").read_text().splitlines()
    assert (lines[0], lines[-1]) == ("s vc 300 2", "300")
    (tmp_path / "g.vc").write_text("s vc 300 1\n1\n")
    assert "300 has a loop" in cli("check", "vertex-cover", "g.gr", "g.vc", status=1).stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "clique", "missing.col"],
        ["solve", "clique", "graph.col", "--time-limt", "1"],
        ["solve", "clique", "graph.col", "-k", "many"],
        ["solve", "clique", "graph.col", "-o", "graph.col"],
        ["encode", "clique", "graph.col", "-o", "f.cnf"],
        ["encode", "clique", "graph.col", "-o", "f.what"],
        ["encode", "clique", "graph.col", "-o", "nowhere/f.wcnf"],
        ["decode", "graph.col", "graph.col", "graph.col"],
        ["info", "bad\x1b[2J\nname"],
    ],
)
def test_bad_usage_is_one_line(cli, tmp_path, arguments):
    FANG.file(tmp_path)
    done = cli(*arguments, status=2)
    assert done.stdout == "" and done.stderr.count("\n") == 1 and "\x1b" not in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["graph.col"]


def test_info_and_list(cli, tmp_path):
    facts = json.loads(cli("info", FANG.file(tmp_path), "--json").stdout)
    assert [facts[key] for key in ("vertices", "edges", "format", "degeneracy")] == [6, 6, "dimacs", 2]
    assert {"cadical", "cpsat", "cbc"} < {
        solver["name"] for solver in json.loads(cli("list", "--json").stdout)["solvers"]
    }
    assert "multicover" in cli("list").stdout


def test_help_imports_nothing_heavy():
    code = "import sys, graphenc.cli.main; print({'numpy', 'numba', 'pysat', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_messages_say_what_to_do_next(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Person,Email,Talk\na,a@x,T1\na,a@x,T2\nb,b@x,T2\nb,b@x,T3\n")
    words = ["coloring", "t.csv", "--group-by", "Person"]
    assert "--columns Person,Email or --columns Person,Talk" in cli("solve", *words, status=2).stderr
    words += ["--columns", "Person,Talk", "--at-most", "1 per color"]
    assert "not as a workbook" in cli("solve", *words, "--proof", "p", "-o", "s.xlsx").stderr
    assert "written with --columns Person,Talk --group-by Person" in cli("verify", "t.csv", "p", status=1).stderr
