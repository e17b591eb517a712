"""Writing a solution: a vertex a line, with its color for a coloring; PACE's form; CSV; or a result's JSON."""

import json
import re
from collections.abc import Hashable
from typing import Any

from graphenc.files import outputs
from graphenc.files.paths import FilePath
from graphenc.problems.problem import Problem
from graphenc.problems.result import Result, Solution
from graphenc.problems.table import find_problem


def spelled(label: Hashable) -> str:
    """A label as one word, in JSON's quotes unless it is plain."""
    text = str(label)
    if type(label) is int:
        return text
    return text if re.fullmatch(r"-?\w[\w.-]*", text) else json.dumps(text, ensure_ascii=not text.isprintable())


def spelled_item(problem: type[Problem], label: Hashable, gap: str) -> str:
    """`gap` goes between the parts of a label that has several."""
    return spelled(label) if len(problem.columns) == 1 else gap.join(map(spelled, problem.cells(label)))


def write_solution(result: Result, path: FilePath) -> None:
    problem = find_problem(result.problem)
    solution = result.solution or []
    if outputs.extension(path) == "json":
        lines = [result.to_json()]
    elif outputs.extension(path) == "csv":
        lines = [outputs.csv_text(_table(problem, solution)).removesuffix("\n")]
    elif isinstance(solution, dict):
        lines = [f"{spelled_item(problem, label, ' ')} {color}" for label, color in solution.items()]
    else:
        lines = list(map(spelled, solution))
        if problem.is_cover and result.statistics.get("format") == "pace":
            lines.insert(0, f"s vc {result.statistics['vertices']} {len(solution)}")
    outputs.write_text(path, "".join(line + "\n" for line in lines))


def _table(problem: type[Problem], solution: Solution) -> list[tuple[Any, ...]]:
    if isinstance(solution, dict):
        return [(*problem.columns, "color"), *((*problem.cells(label), color) for label, color in solution.items())]
    return [problem.columns, *map(problem.cells, solution)]
