"""Results and tables for a person. Whatever came from the user is made printable first."""

import contextlib
import functools
import sys
import time
from collections.abc import Callable, Iterator
from itertools import chain, islice, repeat
from typing import TYPE_CHECKING, Any

from graphenc.errors import printable
from graphenc.files.outputs import to_json

if TYPE_CHECKING:
    from graphenc.problems.result import Result
    from graphenc.reports.tables import Table
    from graphenc.runs.supervisor import Run

_SHOWN = 200  # vertices of a solution, on a terminal
_COLUMNS = 30  # of a table that was read
_QUIET = 1.0  # seconds before the bounds are shown, so that an easy graph need not load Rich


def complain(kind: str, text: object) -> None:
    with contextlib.suppress(OSError):
        print(f"graphenc: {kind}: {printable(text)}", file=sys.stderr)


def plain(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(plain, value))
    if isinstance(value, dict):
        return ", ".join(f"{key} {plain(item)}" for key, item in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "-" if value is None else printable(value) if isinstance(value, str) else to_json(value)


def in_words(lower: Any, upper: Any) -> str | None:
    """Under side constraints, there is only one bound until there is a solution."""
    if lower is not None and upper is not None:
        return f"{plain(lower)} to {plain(upper)}"
    return f"at least {plain(lower)}" if lower is not None else None if upper is None else f"at most {plain(upper)}"


def print_fields(fields: dict[str, Any]) -> None:
    width = max(map(len, fields)) + 2
    for name, value in fields.items():
        if value is not None:
            print(f"{name.replace('_', ' '):<{width}}{plain(value)}")


def print_reading(reading: dict[str, Any]) -> None:
    header, roles = reading.get("header") or [], reading.get("roles", [])
    fields: dict[str, Any] = {"why_this_format": reading.get("why")}
    if header or roles:
        fields["header"] = header[:_COLUMNS] + ["..."] * (len(header) > _COLUMNS) or "none"
    for number, (role, heading) in enumerate(zip(roles[:_COLUMNS], chain(header, repeat("")), strict=False), 1):
        fields[f"column {number}"] = f"{role} ({heading})" if heading else role
    fields["more_columns"] = len(roles[_COLUMNS:]) or None
    fields["why_these_columns"] = reading.get("why_taken")
    for row in reading.get("skipped", []):
        fields[f"skipped line {row['line']}"] = f"{row['why']}: {row['text']}"
    fields["skipped_comments"] = reading.get("comments") or None
    fields["first_edges"] = [f"{u} -- {v}" for u, v in reading["first_edges"]] or None
    print()
    print_fields(fields)


def print_result(result: "Result", as_json: bool) -> None:
    from graphenc.problems.result import graph_in_short, in_short
    from graphenc.problems.solutions import spelled_item
    from graphenc.problems.table import find_problem

    if as_json:
        print(result.to_json())
        return
    problem = find_problem(result.problem)

    def listed(items: Any, rest: str) -> str:
        limit = _SHOWN if sys.stdout.isatty() else len(items)
        words: Iterator[str] = (spelled_item(problem, label, ",") for label in islice(items, limit))
        if isinstance(items, dict):
            words = map("{}:{}".format, words, items.values())
        return " ".join(words) + (f" ... ({len(items)} in all; {rest})" if len(items) > limit else "")

    counted = ("initial_bounds", "iterations", "nodes", "conflicts", "decisions", "propagations", "restarts")
    renamed = {"conflicts": "solver_conflicts"} if "colors" in problem.needs else {}  # they are not the graph's
    closed = result.status in ("optimal", "infeasible")
    print_fields({
        "problem": result.problem,
        "graph": graph_in_short(result.statistics),
        "status": result.status + (f" (stopped: {result.stopped})" if result.stopped else ""),
        "value": result.value,
        "bounds": in_words(result.lower_bound, result.upper_bound),
        "found_by": result.found_by,
        "proved_by": result.proved_by if closed else None,
        "obstacle": listed(result.obstacle, "--json has them") if result.obstacle else None,
        "certified": in_short(result.certificate),
        "formula": (result.formula and {name.replace("_", " "): n for name, n in result.formula.items() if n}) or None,
        **{renamed.get(name, name): result.statistics[name] for name in counted if name in result.statistics},
        "seconds": f"{result.seconds:.2f}",
        "solution": None if result.solution is None else listed(result.solution, "-o writes them"),
    })  # fmt: skip


def print_table(table: "Table") -> None:
    """Padded by hand: Rich takes a millisecond a row, and a report may have a hundred thousand."""
    from graphenc.reports.tables import shown

    rows = [table.columns, *([shown(cell) for cell in row] for row in table.rows)]
    widths = [max(len(row[i]) for row in rows) for i in range(len(table.columns))]
    rows.insert(1, ["-" * width for width in widths])
    layout = "  ".join(
        f"{{:{'>' if number else '<'}{width}}}" for number, width in zip(table.numeric(), widths, strict=True)
    )
    print(
        printable(table.title),
        *(layout.format(*row).rstrip() for row in rows),
        *map(printable, table.notes),
        "",
        sep="\n",
    )


@contextlib.contextmanager
def live_bounds() -> Iterator[Callable[["Run"], None]]:
    """One line on a terminal, redrawn by the supervising loop. It needs no thread, which would rule out forking."""
    if not sys.stderr.isatty():
        yield lambda run: None
        return
    with contextlib.ExitStack() as stack:

        @functools.cache
        def line() -> Any:
            from rich.console import Console
            from rich.live import Live

            live = Live(console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False)
            return stack.enter_context(live)

        def show(run: "Run") -> None:
            if time.perf_counter() - run.started > _QUIET:
                from rich.text import Text

                now = run.transcript.standing
                bounds = in_words(now.lower_bound, now.upper_bound) or ""
                line().update(Text(f"{run.seconds:6.1f} s  {run.transcript.phase}  {bounds}"), refresh=True)

        yield show
