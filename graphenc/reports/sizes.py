"""The k of a formula: its colors, or the bound on its set. Sizes at different k can't be compared."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from graphenc.encodings.table import ENCODINGS
from graphenc.problems.instance import Goal
from graphenc.problems.table import find_problem
from graphenc.reports.rows import Row
from graphenc.reports.tables import Table

UNKNOWN = "?"
UNEQUAL_NOTE = (
    "A size is that of the run's last formula, and sizes for different k can't be compared: "
    "compare --sizes-only -k K builds them for one k"
)

_BUILT_IN = {encoding.name for encoding in ENCODINGS}
_SIZED = {encoding.name for encoding in ENCODINGS if encoding.sized}
_RESTARTING = ("kissat", "rc2", "cpsat", "cbc", "highs", "scip")


def k_of(row: Row) -> Any:
    """None for a formula that has no k."""
    figures = row["statistics"]
    if "formula_k" in figures:
        return figures["formula_k"]
    return UNKNOWN if figures.get("solver_calls", 0) > 1 and _may_have_rebuilt(row) else None


def _may_have_rebuilt(row: Row) -> bool:
    """For a row of an earlier graphenc, which recorded no k. Runs that kept their first formula are on equal terms."""
    options = row["options"]
    if find_problem(row["problem"]).goal is not Goal.COLORING:
        return options.get("encoding") in _SIZED
    restarts = "solver" not in options or options["solver"].startswith(_RESTARTING) or not options.get("incremental")
    return restarts or options.get("encoding") not in _BUILT_IN


def at_one_k(rows: Iterable[Row]) -> bool:
    ks = [k_of(row) for row in rows if row["formula"]]
    return len(ks) < 2 or (UNKNOWN not in ks and len(set(ks) - {None}) < 2)


def with_k(table: Table, rows: list[Row], graphs: list[str]) -> Table:
    """A table with a line for each row. If a graph's sizes are for different k, it gets a last column and a note."""
    by_graph = defaultdict(list)
    for graph, row in zip(graphs, rows, strict=True):
        by_graph[graph].append(row)
    if all(map(at_one_k, by_graph.values())):
        return table
    lines = [[*line, k_of(row)] for line, row in zip(table.rows, rows, strict=True)]
    return table._replace(columns=[*table.columns, "size at k"], rows=lines, notes=[*table.notes, f"{UNEQUAL_NOTE}."])
