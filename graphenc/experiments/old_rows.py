"""Rows that earlier releases wrote, brought up to date as they are read. No other module knows that they differ.

Nothing that a row holds is changed. It only gains what today's reports look for:

- `load_seconds` is None where loading was counted in `seconds`.
- `statistics.formula_k` is "?" where the last formula may have been for another k than the first.
- `without_effect` has the options that it records though they had no effect, each with the reason.
- `superseded` names the file that has changed since the run, by its role and its name.
- `doubt` is a note that this may be so.

The last three are for graphenc 0.1, whose rows list no `files`.
"""

import contextlib
import os
from collections.abc import Iterator

from graphenc.drivers.plan import Plan
from graphenc.encodings.table import ENCODINGS, is_built_in
from graphenc.errors import UsageError
from graphenc.files.contents import digest_if_there
from graphenc.files.outputs import to_json
from graphenc.options import parse
from graphenc.problems.instance import Goal
from graphenc.problems.table import find_problem
from graphenc.readers.weighting import SCHEMES
from graphenc.reports.rows import Row, trusting_rows
from graphenc.reports.sizes import UNKNOWN

_RESTARTING = ("kissat", "rc2", "cpsat", "cbc", "highs", "scip")  # of the solvers that those releases had

File = tuple[str, str]
"""Its role in a run, and its name."""


def migrated(rows: list[Row], path: str | None) -> list[Row]:
    """`path` is their results file, if they have one."""
    with trusting_rows():
        rows = list(map(_with_load_and_k, rows))
        if all("files" in row for row in rows):
            return rows
        gains: list[Row] = [{} for _ in rows]
        for i, reasons in _without_effect(rows):
            gains[i]["without_effect"] = reasons
        if path is not None:
            folder = os.path.dirname(os.path.abspath(path))
            for i, file in _superseded(rows, folder):
                gains[i]["superseded"] = list(file)
            for i, text in _doubts(rows, folder):
                gains[i]["doubt"] = text
        return [row | gained for row, gained in zip(rows, gains, strict=True)]


def _with_load_and_k(row: Row) -> Row:
    if "load_seconds" not in row:
        row = row | {"load_seconds": None}
    figures = row["statistics"]
    if row["formula"] and "formula_k" not in figures and figures.get("solver_calls", 0) > 1 and _may_have_rebuilt(row):
        row = row | {"statistics": figures | {"formula_k": UNKNOWN}}
    return row


def _may_have_rebuilt(row: Row) -> bool:
    """Runs that kept their first formula are on equal terms."""
    options = row["options"]
    if find_problem(row["problem"]).goal is not Goal.COLORING:
        return any(encoding.sized and encoding.name == options.get("encoding") for encoding in ENCODINGS)
    restarts = "solver" not in options or options["solver"].startswith(_RESTARTING) or not options.get("incremental")
    return restarts or not is_built_in(options.get("encoding"))


def _first_rows(rows: list[Row]) -> Iterator[tuple[int, Row]]:
    return ((i, row) for i, row in enumerate(rows) if "files" not in row)


def _without_effect(rows: list[Row]) -> Iterator[tuple[int, dict[str, str]]]:
    kinds: dict[str, dict[str, str]] = {}  # there are few, and working one out is slow
    for i, row in _first_rows(rows):
        kind = repr((row["problem"], row["status"] == "encoded", row["options"] | {"seed": 0}))
        if kind not in kinds:
            kinds[kind] = _reasons(row)
        if kinds[kind]:
            yield i, kinds[kind]


def _reasons(row: Row) -> dict[str, str]:
    """A user's code is not run to tell."""
    encoding = row["options"].get("encoding")
    if ":" in str(encoding) and "symmetry" in row["options"]:
        return {"symmetry": "a user's encoding took no symmetry breaking"}
    if (encoding is None or is_built_in(encoding)) and row["status"] != "encoded":
        with contextlib.suppress(UsageError):
            options = parse(row["options"] | {"seed": 0})
            return Plan(find_problem(row["problem"]), options, options).without_effect
    return {}


def _superseded(rows: list[Row], folder: str) -> Iterator[tuple[int, File]]:
    """Two runs with equal options differ only if a file's content does."""
    graphs = _latest_graphs(rows, folder)
    runs: dict[str, Row] = {}
    changed: set[File] = set()
    for i, row in reversed(list(enumerate(rows))):
        old = "files" not in row
        if named := _named_files(row):
            options = {"symmetry": "order"} | row["options"] | dict(named)
            later = runs.setdefault(to_json([row["graph_digest"], row["problem"], sorted(options.items())]), row)
            if old and later["run"] != row["run"] and row["status"] != "encoded":
                changed.add(named[-1] if later["instance"] == row["instance"] else named[0])
        if old and row["graph_digest"] != graphs[row["graph"]]:
            yield i, ("graph", row["graph"])
        elif old and (stale := changed.intersection(named)):
            yield i, min(stale)


def _latest_graphs(rows: list[Row], folder: str) -> dict[str, str]:
    """Each graph's content: on the disk, if a later row says where it is, or else in its last row."""
    latest = {row["graph"]: row["graph_digest"] for row in rows}
    paths = {row["graph"]: row["files"]["graph"]["path"] for row in rows if "graph" in (row.get("files") or {})}
    return latest | {name: digest_if_there(os.path.join(folder, path)) or latest[name] for name, path in paths.items()}


def _named_files(row: Row) -> list[File]:
    """Its weights file, and then its encoding file, if it has them."""
    weights = str(row["options"].get("weights", "file"))
    encoding = str(row["options"].get("encoding"))
    named = []
    if weights not in SCHEMES and not weights.startswith("<"):
        named.append(("weights", os.path.basename(weights)))
    if ":" in encoding:
        named.append(("encoding", os.path.basename(encoding)))
    return named


def _doubts(rows: list[Row], folder: str) -> Iterator[tuple[int, str]]:
    """Such a row does not say where its graph is, so a file of that name beside it may be another."""
    names = {row["graph"] for _, row in _first_rows(rows)}
    beside = {name: digest_if_there(os.path.join(folder, name)) for name in names}
    for i, row in _first_rows(rows):
        name = row["graph"]
        if row["graph_digest"] and beside[name] not in ("", row["graph_digest"]):
            yield i, f"{name} beside the results has changed, or is not the graph that their rows of that name ran on"
