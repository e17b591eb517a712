"""compare, sweep and generate. Each imports its work when it runs."""

import contextlib
import sys
from typing import TYPE_CHECKING, Any

import click

from graphenc.cli import flags, printing
from graphenc.cli.helping import Command
from graphenc.errors import UsageError
from graphenc.files import outputs
from graphenc.options import FORMULA_FORMATS, QUESTION

if TYPE_CHECKING:
    from graphenc.experiments.sweeping import Outcome
    from graphenc.experiments.tasks import Schedule

jobs_flag = click.option("--jobs", type=click.IntRange(1, 1024), default=1, metavar="N", help="Runs at a time.")


def _announce(schedule: "Schedule") -> None:
    for reason in schedule.skipped:
        printing.complain("skipped", reason)
    for text in schedule.warnings:
        printing.complain("warning", text)


def _execute(
    schedule: "Schedule", output: str | None, jobs: int, scheduler: str | None, solutions: bool
) -> tuple["Outcome", str]:
    from graphenc.cli.progress import StatusLine
    from graphenc.experiments.sweeping import execute
    from graphenc.runs import preloading

    preloading.allow_ortools()
    with contextlib.closing(StatusLine()) as progress:
        try:
            return execute(schedule, output, jobs, scheduler, progress, solutions), progress.summary()
        except KeyboardInterrupt:
            if output:
                printing.complain("stopped", f"{progress.summary()}. The same command resumes")
            raise


@click.command(cls=Command)
@flags.argument("problem")
@flags.argument("graphs", nargs=-1, required=True)
@flags.option("--encodings", metavar="A,B", multiple=True, callback=flags.joined, help="Default: all for the problem.")
@flags.option(
    "--solvers",
    metavar="X,Y",
    multiple=True,
    callback=flags.joined,
    help="Default, without --solver-cmd: cadical, cpsat, and for sets rc2.",
)
@flags.option(
    "--solver-cmd",
    multiple=True,
    metavar="[NAME=]CMD",
    help="An outside solver, and its name in the tables. {input} and {output} stand for its files. Repeatable.",
)
@flags.option(
    "--solver-format",
    multiple=True,
    metavar="NAME",
    help=f"What they read, once for all or once for each: {', '.join(FORMULA_FORMATS)}. Default: cnf or a wcnf.",
)
@flags.option("--sizes-only", is_flag=True, help="Encode, and solve nothing.")
@flags.option("-o", "--output", metavar="RESULTS", help="Keep the runs in this results file, for report.")
@jobs_flag
@flags.as_json
@flags.flags(*QUESTION, "formula", "solve", without=("encoding", "solver", "method", "solver_cmd", "solver_format"))
def compare(problem: str, graphs: tuple[str, ...], encodings: str | None, solvers: str | None, sizes_only: bool,
            output: str | None, jobs: int, as_json: bool, **given: Any) -> None:  # fmt: skip
    """Rank encodings and solvers on these graphs.

    Each run has 10 s unless a limit is given. With --no-preprocess, each encoding gets the whole graph.
    """
    from graphenc.experiments import comparing
    from graphenc.options import parse
    from graphenc.readers.reading import read_graph

    reading = parse(given | {"solver_cmd": None, "solver_format": None}).reading()
    sources = [read_graph(graph, **reading) if graph == "-" else graph for graph in graphs]
    schedule = comparing.comparison(problem, sources, encodings, solvers, sizes_only, given)
    _announce(schedule)
    outcome, _ = _execute(schedule, output, jobs, None, solutions=as_json)
    rows = comparing.best_first(outcome.rows)
    if as_json:
        print(outputs.to_json(rows))
    else:
        for table in comparing.comparison_tables(rows, sizes_only):
            printing.print_table(table)
    outcome.checked()
    if all(row["stopped"] == "refused" for row in rows):
        raise UsageError("nothing could run")


@click.command(cls=Command)
@flags.argument("spec")
@flags.option("-o", "--output", metavar="RESULTS", help="The results file. A sweep resumes from it.")
@jobs_flag
@flags.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@flags.option("--dry-run", is_flag=True, help="List the missing runs, and the longest that they could take.")
def sweep(spec: str, output: str | None, jobs: int, scheduler: str | None, dry_run: bool) -> None:
    """Run every combination that a file lists.

    SPEC is a TOML file of graphs and options. Each run has its own process and limits, and the same command resumes.
    """
    from graphenc.experiments import spec as specs

    if not output and not dry_run:
        raise UsageError("give the results file with -o")
    schedule = specs.schedule_of(spec, download=not dry_run)
    _announce(schedule)
    if dry_run:
        _list_runs(schedule, output, jobs, here=not scheduler)
        return
    outcome, summary = _execute(schedule, output, jobs, scheduler, solutions=False)
    print(summary)
    outcome.checked()


def _list_runs(schedule: "Schedule", output: str | None, jobs: int, here: bool) -> None:
    from graphenc.cli.progress import duration
    from graphenc.experiments.proving import counts_reduced_colors, is_relative
    from graphenc.experiments.sweeping import forecast

    proofs, missing, done, trials = forecast(schedule, output, here)
    for task in missing:
        plan = task.plan
        changed = plan.options.changed()
        shown = {key: value for key, value in plan.described.items() if key in changed}
        if task.output:
            shown |= task.output.described()
        print(printing.plain(task.source.name), plan.problem.name, printing.plain(shown), sep="  ")
    if proofs:
        seconds = sum(task.options.time_limit or 0 for task in proofs)
        print(f"{len(proofs)} optima are to be proved first, in at most {duration(seconds)} on one core")
    if waiting := sum(map(is_relative, missing)):
        print(f"the k of {waiting} runs is not known until then, so some of them may be the same run, or done")
    if trials:
        print(f"{len(trials)} formulas are to be tried for their hardness first, and only those that pass are written")
    if later := sum(bool(task.output) and counts_reduced_colors(task) for task in missing):
        print(f"the optima of up to {later} reduced graphs are proved last, which the time below leaves out")
    limits = [task.options.seconds_allowed or 0 for task in [*proofs, *trials, *missing]]
    longest = (sum(limits) + (jobs - 1) * max(limits, default=0)) / jobs
    how_long = (
        f"at most {duration(longest)} ({longest:g} s) with --jobs {jobs}" if all(limits) else "with no time limit"
    )
    print(f"{len(missing)} runs, {how_long}; {done} are done")


class _Generate(Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from graphenc.graphs.generators import FAMILIES, parameters

        with formatter.section("Families, with their parameters' defaults"):
            for name, family in FAMILIES.items():
                defaults = " ".join(f"{key.replace('_', '-')}={p.default}" for key, p in parameters(name).items())
                formatter.write_dl([(f"{name:10}", f"{family.__doc__} [{defaults}]")])
        super().format_epilog(ctx, formatter)


@click.command(cls=_Generate, context_settings={"ignore_unknown_options": True})
@flags.argument("family")
@flags.argument("words", nargs=-1, metavar="[PARAMETERS]")
@flags.option("--seed", metavar="N", help="Default: 0.")
@flags.option("-o", "--output", metavar="FILE", help="Default: standard output.")
def generate(family: str, words: tuple[str, ...], seed: str | None, output: str | None) -> None:
    """Write a graph of a family as DIMACS. Give parameters as n=100, as --n 100, or in order."""
    from graphenc.graphs import generators
    from graphenc.model.writers.graph import dimacs

    given = {}
    unnamed = iter(generators.parameters(family))
    rest = iter(words)
    for word in rest:
        if "=" in word:
            name, _, value = word.partition("=")
        elif word.startswith("-") and word.lstrip("-")[:1].isalpha():
            name = word
            value = next(rest, "")
        else:
            name = next(unnamed, word)
            value = word
        given[name.lstrip("-")] = value
    given |= {} if seed is None else {"seed": seed}
    graph, known = generators.make(family, given)
    with outputs.writing(output) if output and output != "-" else contextlib.nullcontext(sys.stdout.buffer) as file:
        file.writelines(dimacs(graph, generators.facts(family, given, known)))
