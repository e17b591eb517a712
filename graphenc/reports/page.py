"""The report as one HTML file, with Plotly and the data inside. Its script adds names as text, never as markup."""

import json
import re
from collections.abc import Sequence
from importlib import resources
from typing import Any

from graphenc.reports.figures import checked_graph, climbing, informative
from graphenc.reports.matrix import matrix
from graphenc.reports.metrics import Metric
from graphenc.reports.naming import VIRTUAL_BEST
from graphenc.reports.pairs import checked_pair, pairs
from graphenc.reports.standings import details, standings
from graphenc.reports.summary import Cell, Summary, clauses
from graphenc.reports.tables import Table, is_best, shown

_POINTS = 300_000  # of all the histories together


def _table(table: Table) -> dict[str, Any]:
    table = table.for_people()
    return {
        "title": shown(table.title),
        "columns": list(map(shown, table.columns)),
        "numeric": table.numeric(),
        "rows": [
            {"cells": list(map(shown, r)), "best": [i for i, c in enumerate(r) if is_best(c)]} for r in table.rows
        ],
        "totals": table.totals,
        "notes": list(map(shown, table.notes)),
    }


def _history(cell: Cell, most: int) -> list[list[float]]:
    history = informative(cell.middle["history"])
    kept = history[:-1][:: len(history) // most + 1] + history[-1:]
    kept += [point | {"seconds": max(point["seconds"], cell.middle["seconds"])} for point in kept[-1:]]  # to its end
    return [[float(p["seconds"]), float(p["lower_bound"]), float(p["upper_bound"])] for p in kept]


def page(summary: Summary, metric: Metric, pair: Sequence[str] | None, graph: str | None) -> str:
    from plotly.offline import get_plotlyjs

    graphs = {name: i for i, name in enumerate(summary.graphs)}
    names = [*summary.configurations, VIRTUAL_BEST]
    most = max(2, _POINTS // len(summary.cells))
    comparable = {graph for graph, cells in summary.grid.items() if metric.comparable(cells.values())}

    def point(cell: Cell, name: str) -> list[Any]:
        """In the order that page.js names."""
        score = metric.score(cell) if cell.graph in comparable else None
        history = [] if name == VIRTUAL_BEST else _history(cell, most)
        figures = [round(cell.seconds, 4), None if score is None else round(float(score), 4), clauses(cell.middle)]
        return [graphs[cell.graph], cell.solved, *figures, history, cell.closed]

    series = [
        {
            "name": shown(name),
            "cells": [point(cell, name) for cell in summary.of(name)],
            "cactus": [[round(value, 4), graphs[each]] for value, each in climbing(summary, name, metric)],
        }
        for name in names
    ]
    data = {
        "runs": summary.runs,
        "machines": summary.machines,
        "graphs": list(map(shown, summary.graphs)),
        "series": series,
        "metric": {"name": metric.label, "kind": metric.kind, "timed": metric.timed},
        "time": summary.timing.label,
        "pair": [names.index(name) for name in checked_pair(summary, pair)] if pair else [0, 1],
        "graph": graphs[checked_graph(summary, graph)] if graph else None,
        "standings": _table(standings(summary)),
        "pairs": _table(pairs(summary, metric, pair)),
        "matrix": _table(matrix(summary, metric)),
        "details": _table(details(summary)),
        "notes": list(map(shown, summary.notes())),
    }
    files = resources.files("graphenc.reports")
    parts = {
        "DATA": re.sub(r"[<>&]", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(data, separators=(",", ":"))),
        "PLOTLY": get_plotlyjs(),
        "SCRIPT": (files / "page.js").read_text("utf-8"),
    }
    return re.sub(
        r"/\*(DATA|PLOTLY|SCRIPT)\*/", lambda match: parts[match[1]], (files / "page.html").read_text("utf-8")
    )
