"""`compare`: a sweep of encodings and solvers, shown best first."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from graphenc import options as option_table
from graphenc.encodings.table import ENCODINGS
from graphenc.errors import UsageError, warn
from graphenc.experiments import spec as specs
from graphenc.experiments.sweeping import announced, execute
from graphenc.experiments.tasks import Schedule
from graphenc.files.paths import FilePath
from graphenc.problems.instance import Goal
from graphenc.problems.table import find_problem
from graphenc.reports.fairness import fairness_notes
from graphenc.reports.rows import Row
from graphenc.reports.sizes import with_k
from graphenc.reports.standings import standings
from graphenc.reports.summary import CLOSED_NOTE, closed, figures, outcome, rank, summarize
from graphenc.reports.tables import Table


def comparison(
    problem: str, graphs: Any, encodings: Any, solvers: Any, sizes_only: bool, given: dict[str, Any]
) -> Schedule:
    goal = find_problem(problem).goal
    chosen = option_table.parse(given)
    if chosen.method or chosen.encoding or chosen.solver:
        raise UsageError("compare takes --encodings and --solvers; to compare methods, use sweep")
    several = isinstance(graphs, list | tuple) and not (
        graphs and isinstance(graphs[0], list | tuple) and _is_edge(graphs[0])
    )
    fitting = [e for e in ENCODINGS if (e.takes_constraints(goal) if chosen.side_constraint else goal in e.goals)]
    run = {"encoding": _names(encodings) or [e.name for e in fitting]}
    if solvers and (sizes_only or chosen.solver_cmd):
        warn(f"--solvers has no effect with {'--sizes-only' if sizes_only else '--solver-cmd'}")
    if not sizes_only and not chosen.solver_cmd:
        run["solver"] = _names(solvers) or ["cadical", "cpsat", *([] if goal is Goal.COLORING else ["rc2"])]
    shared = {name: value if isinstance(value, str) else [value] for name, value in chosen.changed().items()}
    spec = {"problem": problem, "graphs": list(graphs) if several else [graphs], "time_limit": 10, **shared}
    schedule = specs.schedule_of(spec | {"formulas" if sizes_only else "runs": [run]}, "compare")
    if sizes_only:
        schedule.tasks = [
            task._replace(configuration=task.configuration._replace(sizes_only=True)) for task in schedule.tasks
        ]
    return schedule


def _is_edge(item: Sequence[Any]) -> bool:
    return len(item) > 1 and not isinstance(item[0], list | tuple)


def _names(given: Any) -> list[Any]:
    if isinstance(given, str):
        return [name.strip() for name in given.split(",") if name.strip()]
    return [given] if callable(given) else list(given or [])


def best_first(rows: list[Row]) -> list[Row]:
    graphs = {name: i for i, name in enumerate(dict.fromkeys(row["graph"] for row in rows))}
    return sorted(rows, key=lambda row: (graphs[row["graph"]], rank(row)))


@option_table.takes(*option_table.QUESTION, "formula", "solve", without=("encoding", "solver", "method"))
def compare(problem: str, graphs: Any, *, encodings: Any = None, solvers: Any = None, sizes_only: bool = False,
            jobs: int = 1, output: FilePath | None = None, **options: Any) -> list[Row]:  # fmt: skip
    """Run encodings x solvers on a graph or a list of graphs. Returns a sweep's rows, for each graph best first."""
    ended = execute(announced(comparison(problem, graphs, encodings, solvers, sizes_only, options)), output, jobs)
    return best_first(ended.checked())


def _table(graph: str, rows: list[Row], sizes_only: bool) -> Table:
    columns = ["encoding", "solver", "variables", "clauses", "encoding s", "solving s", "total s"]
    columns += ["lower", "upper", "status"]
    kept = [0, 2, 3, 4, 9] if sizes_only else range(len(columns))
    lines = []
    for row in rows:
        options = row["options"]
        cells = [options["encoding"], options.get("solver") or options.get("solver_cmd"), *figures(row)]
        cells += [float(row["seconds"]), row["lower_bound"], row["upper_bound"], outcome(row)]
        lines.append([cells[i] for i in kept])
    return with_k(Table(graph, [columns[i] for i in kept], lines), rows, [graph] * len(rows))


def comparison_tables(rows: list[Row], sizes_only: bool) -> list[Table]:
    """A table for each graph, in the rows' order, and the standings if there are several graphs."""
    graphs = defaultdict(list)
    for row in rows:
        graphs[row["graph"]].append(row)
    tables = [_table(graph, listed, sizes_only) for graph, listed in graphs.items()]
    if len(tables) > 1 and not sizes_only:
        tables.append(standings(summarize(rows)).for_people())
    notes = list(tables[-1].notes)
    if any(map(closed, rows)):
        notes.append(CLOSED_NOTE)
    notes += fairness_notes(rows)
    return [*tables[:-1], tables[-1]._replace(notes=notes)]
