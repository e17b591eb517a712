"""A run as a row of plain data, and the cross-check of the rows' bounds."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import Any

from graphenc.errors import InputError
from graphenc.problems.table import find_problem

Row = dict[str, Any]


@contextlib.contextmanager
def trusting_rows() -> Iterator[None]:
    """A row's top level is checked as it is read. Checking all that is nested in it would double the time."""
    try:
        yield
    except (TypeError, KeyError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"a row of the results is damaged: {error}") from None


def contradictions(rows: Iterable[Row]) -> list[tuple[Row, Row]]:
    """For each graph on which bounds exclude each other: the row with the lower bound, and that with the upper."""
    ends: dict[str, list[Row]] = {}
    for row in rows:
        if row["status"] != "error" and None not in (row["lower_bound"], row["upper_bound"]):
            pair = ends.setdefault(row["instance"], [row, row])
            if row["lower_bound"] > pair[0]["lower_bound"]:
                pair[0] = row
            if row["upper_bound"] < pair[1]["upper_bound"]:
                pair[1] = row
    return [(low, high) for low, high in ends.values() if low["lower_bound"] > high["upper_bound"]]


def short_name(options: dict[str, Any]) -> str:
    parts = ["method"] if options.get("method") else ["encoding", "solver", "solver_cmd", "search"]
    return " ".join(str(options[key]) for key in parts if options.get(key))


def _as_claimed(row: Row) -> Row:
    """A run whose bound a greedy solution refuted is an error. This is what it would have reported."""
    side = "upper_bound" if find_problem(row["problem"]).maximizes else "lower_bound"
    return row | {"status": "refuted", side: row["statistics"]["refuted_bound"]}


def described_contradictions(rows: Iterable[Row]) -> list[str]:
    rows = [_as_claimed(row) if "refuted_bound" in row["statistics"] else row for row in rows]
    pairs = contradictions(rows)
    told = {low["instance"] for low, _ in pairs}
    refuted = [row for row in rows if row["status"] == "refuted" and row["instance"] not in told]
    return [
        f"{low['graph']}: {short_name(low['options'])} says at least {low['lower_bound']}, but "
        f"{short_name(high['options'])} says at most {high['upper_bound']}"
        for low, high in pairs
    ] + list(dict.fromkeys(f"{row['graph']}: {row['error']}" for row in refuted))
