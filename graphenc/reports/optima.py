"""The rows' answers against published optima."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from graphenc.problems.table import find_problem
from graphenc.reports.rows import Row, short_name

Optimum = Callable[[Row], Decimal | int | None]


def _wrong_claim(row: Row, optimum: Decimal | int) -> str | None:
    low = row["lower_bound"]
    high = row["upper_bound"]
    k = row["options"].get("k")
    if low is not None and low > optimum:
        return f"at least {low}"
    if high is not None and high < optimum:
        return f"at most {high}"
    if k is not None and row["status"] in ("feasible", "infeasible"):
        target = Fraction(str(k))
        best = Fraction(optimum)
        if (best >= target if find_problem(row["problem"]).maximizes else best <= target) != (
            row["status"] == "feasible"
        ):
            return f"that k = {k} is {row['status']}"
    return None


def against_published(rows: list[Row], optimum_of: Optimum) -> tuple[list[str], list[str]]:
    """The contradictions, and a note of how many rows were checked."""
    found = []
    checked = 0
    graphs = set()
    for row in rows:
        if row["status"] not in ("error", "encoded") and (optimum := optimum_of(row)) is not None:
            checked += 1
            graphs.add(row["instance"])
            if claim := _wrong_claim(row, optimum):
                name = short_name(row["options"])
                found.append(f"{row['graph']}: {name} says {claim}, but the published optimum is {optimum}")
    verdict = f"{len(found)} contradict it" if found else "all agree"
    many = f"{len(graphs)} graphs" if len(graphs) > 1 else "1 graph"
    note = f"{checked} of {len(rows)} rows, on {many}, were checked against a published optimum"
    return list(dict.fromkeys(found)), [f"{note}: {verdict}."] if checked else []
