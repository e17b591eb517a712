"""report. It imports its work when it runs."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from graphenc.cli import flags, printing
from graphenc.cli.helping import Command
from graphenc.errors import warn
from graphenc.files import outputs
from graphenc.files.paths import matching

if TYPE_CHECKING:
    from graphenc.reports.tables import Table


def _bracketed(table: "Table") -> "Table":
    """Bold would not survive a pipe."""
    from graphenc.reports.tables import is_best

    if not any(is_best(cell) for row in table.rows for cell in row):
        return table
    rows = [[replace(cell, text=f"[{cell.text}]") if is_best(cell) else cell for cell in row] for row in table.rows]
    return table._replace(rows=rows, notes=["The best of a row is in [brackets].", *table.notes])


@click.command(cls=Command)
@flags.argument("results", nargs=-1, required=True)
@flags.option(
    "-o", "--output", metavar="FILE", help="A page (.html), tables (.csv .md .tex) or a plot (.svg .pdf .png)."
)
@flags.option("--table", metavar="NAME", help="Only one: configurations, graphs (a CSV's default), matrix or pairs.")
@flags.option("--metric", metavar="NAME", help="seconds, cpu_seconds, a statistic, a formula size, a bound or gap.")
@flags.option("--where", multiple=True, metavar="KEY=VALUE", help="Only these rows. Repeatable.")
@flags.option("--by", metavar="WHAT", help="Group the graphs: family, folder, a key, or a regular expression.")
@flags.option("--rename", multiple=True, metavar="OLD=NEW", help="Another name for a configuration. Repeatable.")
@flags.option("--order", multiple=True, metavar="A,B", help="These configurations first. Default: the best first.")
@flags.option("--plot", metavar="NAME", help="cactus (the default), scatter, size or bounds.")
@flags.option("--pair", nargs=2, metavar="A B", help="The two configurations of the paired test or the scatter plot.")
@flags.option("--graph", metavar="NAME", help="The graph of the bounds plot.")
@flags.option(
    "--pool",
    multiple=True,
    metavar="NAME",
    help="Join runs that differ in versions, time-limit, cpu-limit, memory-limit or threads.",
)
@flags.option("--keep-changed", is_flag=True, help="Keep rows whose graph, weights or encoding file has since changed.")
def report(
    results: tuple[str, ...], where: tuple[str, ...], pool: tuple[str, ...], keep_changed: bool, **shown: Any
) -> None:
    """Turn a sweep's results into a page, tables or plots."""
    from graphenc.experiments import reporting
    from graphenc.experiments.sweeping import Outcome
    from graphenc.reports import writing

    results = tuple(name for given in results for name in matching(given) or [given])
    view = writing.View(**shown)
    if view.output:
        outputs.check_writable(view.output, *results)
    for text in view.without_effect():
        warn(text)
    summary = reporting.summary_of(results, view, where, pool, keep_changed)
    if view.output:
        for note in writing.write_report(summary, view):
            printing.complain("note", note)
    else:
        for table in writing.tables_of(summary, view):
            printing.print_table(_bracketed(table))
    Outcome([], summary.contradictions).checked()
