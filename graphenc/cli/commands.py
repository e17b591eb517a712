"""solve, encode, decode, check, verify, info and list. Each imports its work when it runs."""

import os
import sys
from dataclasses import replace
from typing import Any

import click

from graphenc import options
from graphenc.cli import flags, printing
from graphenc.cli.helping import Command
from graphenc.errors import InvalidSolution, SolverError, UsageError, unheard, warn
from graphenc.files import drafts, outputs
from graphenc.system.streams import is_device


@click.command(cls=Command)
@flags.argument("problem")
@flags.argument("graph")
@flags.option("-o", "--output", metavar="SOLUTION", help="Write it: as text, as a .csv table, or as .json.")
@flags.option("--plot", metavar="FILE", help="Draw the solution and the bounds (.svg .pdf .png).")
@flags.as_json
@flags.flags()
@click.pass_obj
def solve(
    started: float, problem: str, graph: str, output: str | None, plot: str | None, as_json: bool, **given: Any
) -> None:
    """Solve PROBLEM on GRAPH to a proved optimum.

    PROBLEM is clique, independent-set, vertex-cover, coloring, clique-cover, edge-coloring, fewest-conflicts or
    recoloring. GRAPH is a file, or - for standard input.
    """
    from graphenc.drivers.plan import files_named_by, plan_to_solve
    from graphenc.problems.solutions import write_solution
    from graphenc.problems.table import find_problem
    from graphenc.readers.reading import read_graph
    from graphenc.runs.supervisor import Run, supervise

    chosen = options.parse(given)
    if output == "-":
        raise UsageError("the result goes to standard output anyway: give -o a file, or use --json")
    if output:
        outputs.check_writable(output, graph, *files_named_by(chosen))
        if outputs.extension(output) in ("xlsx", "xls", "ods"):
            warn(f"{output}: is written as plain text, and not as a workbook: end its name in .csv for a table")
    for path in (graph, output, plot) if chosen.proof else ():
        if path and os.path.realpath(chosen.proof or "") == os.path.dirname(os.path.realpath(path)):
            raise UsageError(f"{path}: is in the folder that --proof replaces: give that a folder of its own")
    source: Any = graph
    if plot:
        from graphenc.reports import figures

        figures.check_extension(plot)
        outputs.check_writable(plot, graph)
        if not os.path.isfile(graph):  # a pipe can be read only once
            source = read_graph(graph, **chosen.reading())
            chosen = replace(chosen, labels=None, group_by=None, threshold=None, absolute=None, below=None)  # applied
    ending: BaseException | None = None
    try:
        with printing.live_bounds() as watch:
            result = supervise(Run(plan_to_solve(find_problem(problem), chosen), source, started), watch)
    except (KeyboardInterrupt, SolverError) as error:
        if getattr(error, "result", None) is None:
            raise
        result, ending = error.result, error  # type: ignore[union-attr]
    try:
        if output and (result.solution is not None or outputs.extension(output) == "json"):
            write_solution(result, output)
        elif output and os.path.isfile(output):
            warn(f"{output}: is left as it was, since this run has no solution")
    finally:
        printing.print_result(result, as_json)
    if plot:
        small = 0 < result.statistics.get("vertices", 0) <= figures.DRAWN_VERTICES
        with unheard():  # they were shown when it was first read
            figures.plot_result(result, read_graph(source, **chosen.reading()) if small else None, plot)
    if ending is not None:
        raise ending


@click.command(cls=Command)
@flags.argument("problem")
@flags.argument("graph")
@flags.option(
    "--to", metavar="FORMAT", help="cnf, wcnf, wcnf-legacy, opb, opb-2024, lp, mps or asp. Default: by the extension."
)
@flags.option("-o", "--output", metavar="FILE", help="It may end in .gz, .xz or .bz2. Default: standard output.")
@click.option("--comments/--no-comments", default=True, help="Without them, the header goes to FILE.header.")
@flags.option("--map", "map_file", metavar="FILE", help="List each named variable with its literal, tab-separated.")
@flags.flags(*options.QUESTION, "formula")
def encode(
    problem: str, graph: str, to: str | None, output: str | None, comments: bool, map_file: str | None, **given: Any
) -> None:
    """Write PROBLEM on GRAPH as a formula, for any solver.

    With -k the formula asks whether K can be reached, and without it for the optimum. 'graphenc decode' reads the
    solver's answer.
    """
    from graphenc.drivers.plan import files_named_by, plan_to_write
    from graphenc.formulas import compiled
    from graphenc.formulas.sidecar import sidecar_of
    from graphenc.problems.table import find_problem

    output = None if output == "-" else output
    plan = plan_to_write(find_problem(problem), options.parse(given))
    to = compiled.format_for(output, to, given["k"] is not None)
    paths = [] if not output else [output] if comments or is_device(output) else [output, sidecar_of(output)]
    if map_file is not None:
        if map_file in ("", "-") or os.path.realpath(map_file) in map(os.path.realpath, paths):
            raise UsageError("--map needs a file of its own")
        paths.append(map_file)
    for path in paths:
        outputs.check_writable(path, graph, *files_named_by(plan.given))
        drafts.remove_abandoned(os.path.dirname(os.path.realpath(path)))
    formula = compiled.compile_problem(problem, graph, given)
    if output:
        formula.write(output, to, comments)
    else:
        sys.stdout.buffer.writelines(formula.chunks(to, comments))
    if map_file:
        formula.write_map(map_file, to)


@click.command(cls=Command)
@flags.argument("graph")
@flags.argument("formula")
@flags.argument("solver_output")
@flags.option("--encoding", metavar="FILE.py:FUNCTION", help="Your own encoding, if the header can't decode alone.")
@flags.as_json
@flags.flags("input")
def decode(graph: str, formula: str, solver_output: str, as_json: bool, **given: Any) -> None:
    """Turn a solver's output into a checked answer.

    FORMULA is the file that 'graphenc encode' wrote for GRAPH. SOLVER_OUTPUT may be - for standard input.
    """
    from graphenc.formulas import decoding

    _one_reader(graph, formula, solver_output)
    printing.print_result(decoding.decode(graph, formula, solver_output, **given), as_json)


@click.command(cls=Command)
@flags.argument("problem")
@flags.argument("graph")
@flags.argument("solution")
@flags.as_json
@flags.flags(*options.QUESTION)
def check(problem: str, graph: str, solution: str, as_json: bool, **given: Any) -> None:
    """Check a solution, and print its value."""
    from graphenc.runs import solving

    _one_reader(graph, solution)
    try:
        value = solving.check(problem, graph, solution, **given)
    except InvalidSolution as fault:
        if as_json:
            print(outputs.to_json({"problem": problem, "valid": False, "error": str(fault)}))
        raise
    report = {"problem": problem, "valid": True, "value": value}
    print(outputs.to_json(report) if as_json else f"valid {problem} of value {printing.plain(value)}")


@click.command(cls=Command)
@flags.argument("graph")
@flags.argument("folder", metavar="DIR")
@flags.option(
    "--problem", metavar="NAME", help="Demand just this question: this problem, with the flags given and no others."
)
@flags.option("-k", "k", metavar="K", help="The K that it must decide.")
@flags.as_json
@flags.flags(*options.QUESTION, without=("constraints", "start"))
def verify(graph: str, folder: str, as_json: bool, **given: Any) -> None:
    """Check a certificate that solve --proof wrote.

    The solution must be valid, the formula must be GRAPH's, and the proof must refute anything better. Give the flags
    with which GRAPH was read, such as --weights. A script should give --problem too.
    """
    from graphenc.proofs.checker import verifying

    try:
        result = verifying.verify(graph, folder, **{name: value for name, value in given.items() if value is not None})
    except InvalidSolution as fault:
        if as_json:
            print(outputs.to_json({"certified": False, "error": str(fault)}))
        raise
    assert result.certificate is not None
    print(result.to_json() if as_json else f"verified {result.status}: {printing.plain(result.certificate['proves'])}")


def _one_reader(*paths: str) -> None:
    if paths.count("-") > 1:
        raise UsageError("only one file can be -, standard input")


@click.command(cls=Command)
@flags.argument("graph")
@flags.as_json
@flags.flags("input")
def info(graph: str, as_json: bool, **given: Any) -> None:
    """Describe a graph, and how it was read."""
    from graphenc.drivers.catalog import describe
    from graphenc.readers.reading import read_graph

    facts = describe(read_graph(graph, **options.parse(given).reading()))
    if as_json:
        print(outputs.to_json(facts))
    else:
        reading = facts.pop("reading")
        printing.print_fields(facts)
        printing.print_reading(reading)


@click.command("list", cls=Command)
@flags.as_json
def list_parts(as_json: bool) -> None:
    """List the problems, encodings, solvers and methods."""
    from graphenc.drivers.catalog import catalog
    from graphenc.reports.tables import Table

    parts = catalog()
    if as_json:
        print(outputs.to_json(parts))
        return
    for solver in parts["solvers"]:
        solver["native"] = "native" in solver["searches"]
    for title, columns in {
        "encodings": ["name", "problems", "summary"],
        "solvers": ["name", "runs", "takes", "incremental", "native", "installed", "extra"],
        "methods": ["name", "problems", "summary"],
    }.items():
        printing.print_table(Table(title, columns, [[printing.plain(row[c]) for c in columns] for row in parts[title]]))
    printing.print_fields(
        {
            name: parts[name] or None
            for name in ("plugins", "solver_plugins", "problems", "searches", "amo", "sum", "formats")
        }
    )
    print("\nEvery encoding runs on every solver. --search native needs a native solver, and an objective.")
