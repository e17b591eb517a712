"""`report`: results as a page, tables or a plot."""

import contextlib
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from graphenc import outputs
from graphenc.errors import InputError, UsageError, unknown, warn
from graphenc.experiments import figures
from graphenc.experiments.page import page
from graphenc.experiments.results import read_results
from graphenc.experiments.summary import Summary, summarize
from graphenc.experiments.tables import WRITERS, Table
from graphenc.paths import FilePath

TABLES = ("configurations", "graphs")


@contextlib.contextmanager
def _trusting_rows() -> Iterator[None]:
    """A row's top level is checked as it is read. Checking all that is nested in it would double the time."""
    try:
        yield
    except (TypeError, KeyError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"a row of the results is damaged: {error}") from None


def summary_of(results: Any) -> Summary:
    items = [results] if isinstance(results, str | os.PathLike) else results
    rows = [row for item in items for row in ([dict(item)] if isinstance(item, Mapping) else read_results(item))]
    with _trusting_rows():
        return summarize(rows)


def tables_of(summary: Summary, table: str | None) -> list[Table]:
    if table not in (None, *TABLES):
        raise unknown("table", table, TABLES)
    with _trusting_rows():
        if table == "configurations":
            return [summary.standings()._replace(notes=summary.notes())]
        return [summary.details()] if table else [summary.standings(), summary.details()]


def write_report(summary: Summary, output: FilePath, table: str | None = None, plot: str | None = None,
                 pair: Sequence[str] | None = None, graph: str | None = None) -> None:  # fmt: skip
    kind = outputs.extension(output)
    with _trusting_rows():
        if kind in figures.EXTENSIONS:
            figures.plot_summary(
                summary, output, plot or ("scatter" if pair else "bounds" if graph else "cactus"), pair, graph
            )
        elif kind in WRITERS:
            outputs.write_text(
                output, WRITERS[kind](tables_of(summary, table or ("graphs" if kind == "csv" else None)))
            )
        elif kind in ("html", "htm"):
            outputs.write_text(output, page(summary))
        else:
            raise UsageError(f"{output}: a report's name ends in .html, .csv, .md, .tex, .svg, .pdf or .png")


def report(results: Any, output: FilePath | None = None, *, table: str | None = None, plot: str | None = None,
           pair: Sequence[str] | None = None, graph: str | None = None) -> list[dict[str, Any]]:  # fmt: skip
    """Sum up results files, or rows. Writes `output` by its extension, and returns a table's rows."""
    summary = summary_of(results)
    for text in summary.contradictions:
        warn(f"CONTRADICTION, do not publish: {text}")
    if output is not None:
        write_report(summary, output, table, plot, pair, graph)
    shown = tables_of(summary, table or "configurations")[0]
    return [dict(zip(shown.columns, row, strict=True)) for row in shown.rows]
