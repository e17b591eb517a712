"""The k of a formula: its colors, or the bound on its set. Sizes at different k can't be compared."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from graphenc.reports.rows import Row
from graphenc.reports.tables import Table

UNKNOWN = "?"
UNEQUAL_NOTE = (
    "A size is that of the run's last formula, and sizes for different k can't be compared: "
    "compare --sizes-only -k K builds them for one k"
)


def k_of(row: Row) -> Any:
    """None for a formula that has no k."""
    return row["statistics"].get("formula_k")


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
