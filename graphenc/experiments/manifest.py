"""`manifest.csv`: a folder's formulas, each with its answer as far as the sweep's bounds decide it."""

import os
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from graphenc.encodings.table import is_built_in
from graphenc.experiments.proving import counts_reduced_colors, reduced_task
from graphenc.experiments.tasks import Task
from graphenc.files import outputs
from graphenc.problems.problem import Number
from graphenc.reports.rows import Row, has_no_solution
from graphenc.reports.tables import Table, as_csv

_COLUMNS = ["file", "graph", "problem", "encoding", "k", "variables", "clauses", "bytes", "sha256", "answer"]

Known = dict[str, tuple[Number, Number]]


def _known(rows: Iterable[Row]) -> Known:
    """The best bounds of each instance, unless they contradict each other."""
    known: Known = {}
    for row in rows:
        ends = row["lower_bound"], row["upper_bound"]
        if row["status"] != "error" and None not in ends:
            lower, upper = known.get(row["instance"], ends)
            known[row["instance"]] = max(lower, ends[0]), min(upper, ends[1])
    return {instance: (lower, upper) for instance, (lower, upper) in known.items() if lower <= upper}


def _answer(task: Task, row: Row, known: Known, hopeless: set[str]) -> str | int | None:
    subject = reduced_task(task, row) if counts_reduced_colors(task) else task
    if row["statistics"].get("impossible") or task.instance in hopeless:
        return "unsat"
    if subject is None or subject.instance not in known:
        return None
    sign = -1 if task.problem.maximizes else 1
    k = task.options.k
    figures = row["statistics"]
    proved, reached = sorted(sign * Fraction(end) for end in known[subject.instance])  # as costs
    if k is not None:
        return "sat" if reached <= sign * Fraction(k) else "unsat" if proved > sign * Fraction(k) else None
    if proved != reached or "objective_scale" not in figures:
        return None
    return int(reached * figures["objective_scale"] - sign * figures["objective_constant"])


def write_manifests(done: list[tuple[Task, Row]], evidence: Iterable[Row], beside: str) -> None:
    written = [(task, row) for task, row in done if "file" in row]
    folders = defaultdict(list)
    evidence = list(evidence if written else [])
    known = _known(evidence)
    hopeless = {row["instance"] for row in evidence if has_no_solution(row)} - known.keys()
    for task, row in written:
        folder, name = os.path.split(row["file"])
        size = row["formula"]
        what = [name, row["graph"], row["problem"], row["options"]["encoding"], task.options.k]
        figures = [size["variables"], size["clauses"] + size["soft_clauses"], row["bytes"]]
        answer = _answer(task, row, known, hopeless)
        assumed = None if answer is None or is_built_in(task.options.encoding) else "a correct encoding"
        folders[folder].append([*what, *figures, row["statistics"].get("sha256"), answer, assumed])
    for folder, listed in folders.items():
        columns = [*_COLUMNS, "answer_assumes"] if any(line[-1] for line in listed) else _COLUMNS
        table = Table("", columns, [line[: len(columns)] for line in listed])
        outputs.write_text(os.path.join(beside, folder, "manifest.csv"), as_csv([table]))
