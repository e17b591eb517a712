"""Jobs with side constraints: `auto` beside the plain CP-SAT model that a user would write, each on one thread.

    python benchmarks/jobs.py [--seeds 1,2,3] [--time-limit 10] [FOLDER ...]

Without folders, the data is that of examples/jobs/make_data.py at the scale 15. A folder has files of the same names.
graphenc's seconds include reading the files. CP-SAT's are for its call to solve alone.
"""

import argparse
import runpy
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

import graphenc

SCALE = 15


def column(graph: graphenc.Graph, name: str) -> list[int]:
    return [int(cell) for cell in graph.attributes[name]]


def colors_model(graph: graphenc.Graph, colors: int) -> tuple[Any, list[list[Any]]]:
    model = cp_model.CpModel()
    x = [[model.new_bool_var("") for _ in range(colors)] for _ in range(graph.order)]
    for row in x:
        model.add_exactly_one(row)
    for u, v in graph.edges.tolist():
        for a, b in zip(x[u], x[v], strict=True):
            model.add_bool_or(~a, ~b)
    return model, x


def packing_model(graph: graphenc.Graph, name: str, room: int, colors: int) -> Any:
    model, x = colors_model(graph, colors)
    used = [model.new_bool_var("") for _ in range(colors)]
    for color in range(colors):
        model.add(
            sum(size * row[color] for size, row in zip(column(graph, name), x, strict=True)) <= room * used[color]
        )
        if color:
            model.add_implication(used[color], used[color - 1])
    model.minimize(sum(used))
    return model


def stocks_model(graph: graphenc.Graph) -> Any:
    model = cp_model.CpModel()
    x = [model.new_bool_var("") for _ in range(graph.order)]
    for u, v in graph.edges.tolist():
        model.add_bool_or(~x[u], ~x[v])
    model.add(cp_model.LinearExpr.weighted_sum(x, column(graph, "price")) <= 3000)
    sectors = graph.attributes["sector"]
    for sector in sorted(set(sectors)):
        model.add(sum(chosen for chosen, its in zip(x, sectors, strict=True) if its == sector) <= 3)
    model.maximize(cp_model.LinearExpr.weighted_sum(x, graph.weights.tolist()))
    return model


def moves_model(graph: graphenc.Graph, start: dict[str, int], colors: int) -> Any:
    model, x = colors_model(graph, colors)
    model.minimize(sum(1 - row[start[label] - 1] for label, row in zip(graph.labels, x, strict=True) if label in start))
    return model


def by_cpsat(model: Any, seconds: float) -> str:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    started = time.monotonic()
    status = solver.solve(model)
    took = time.monotonic() - started
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return "infeasible" if status == cp_model.INFEASIBLE else "no solution"
    value = round(solver.objective_value)
    return (
        f"{value} in {took:.2f} s"
        if status == cp_model.OPTIMAL
        else f"{value}, bound {solver.best_objective_bound:.0f}"
    )


def in_words(result: graphenc.Result) -> str:
    if result.value is None:
        return "infeasible" if result.status == "infeasible" else "no solution"
    bound = result.lower_bound if result.value == result.upper_bound else result.upper_bound
    return (
        f"{result.value} in {result.seconds:.2f} s" if result.status == "optimal" else f"{result.value}, bound {bound}"
    )


def run(folder: Path, seconds: float) -> None:
    def both(name: str, problem: str, file: str, reading: dict[str, Any], asked: dict[str, Any], model: Any) -> None:
        ours = graphenc.solve(problem, folder / file, **reading, **asked, threads=1, time_limit=seconds)
        theirs = by_cpsat(model(graphenc.read_graph(folder / file, **reading), ours.value), seconds)
        print(f"| {folder.name} | {name} | {in_words(ours)} | {theirs} |", flush=True)

    by_student = {"group_by": "student"}
    for name, file, table, size, room, more in [
        ("exams", "enrollments.csv", "courses.csv", "seats", 1000, by_student),
        ("tables", "feuds.csv", "parties.csv", "guests", 10, {}),
    ]:
        both(
            name,
            "coloring",
            file,
            {"vertices": folder / table, **more},
            {"at_most": f"{size}={room} per color"},
            lambda graph, best, size=size, room=room: packing_model(graph, size, room, (best or 25) + 3),
        )
    stocks = {"vertices": folder / "stocks.csv", "weights": folder / "stocks.csv"}
    limits = {"at_most": ["price=3000", "3 per sector"]}
    both("stocks", "independent-set", "correlated.csv", stocks, limits, lambda graph, _: stocks_model(graph))
    start = {label: int(slot) for label, slot in map(str.split, (folder / "yesterday.txt").read_text().splitlines())}
    for spare in (2, 0):
        colors = max(start.values()) + spare
        both(
            f"moves, {spare} spare slots",
            "recoloring",
            "late.csv",
            by_student,
            {"start": start, "colors": colors},
            lambda graph, _, colors=colors: moves_model(graph, start, colors),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--seeds", default="1,2,3")
    parser.add_argument("--time-limit", type=float, default=10)
    given = parser.parse_args()
    warnings.simplefilter("ignore", graphenc.InputWarning)
    make_data = runpy.run_path(str(Path(__file__).parents[1] / "examples/jobs/make_data.py"))["make_data"]
    print("| Data | Job | graphenc | CP-SAT |\n|---|---|---|---|")
    for folder in given.folders:
        run(folder, given.time_limit)
    with tempfile.TemporaryDirectory() as scratch:
        for seed in [] if given.folders else given.seeds.split(","):
            make_data(folder := Path(scratch, f"seed {seed}"), SCALE, int(seed))
            run(folder, given.time_limit)


if __name__ == "__main__":
    main()
