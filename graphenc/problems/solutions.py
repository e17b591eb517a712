"""Solution files: a vertex a line, with its color for a coloring; PACE's form; CSV; or a result's JSON."""

import contextlib
import csv
import io
import json
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from graphenc.errors import InputError, InvalidSolution
from graphenc.files import inputs, outputs
from graphenc.files.paths import FilePath, display_name
from graphenc.problems.instance import Goal
from graphenc.problems.listings import Entry, Vertices, entries_of
from graphenc.problems.problem import Number, Problem
from graphenc.problems.result import Result


def spelled(label: Hashable) -> str:
    """A label as one word, in JSON's quotes unless it is plain."""
    text = str(label)
    if type(label) is int:
        return text
    return text if re.fullmatch(r"-?\w[\w.-]*", text) else json.dumps(text, ensure_ascii=not text.isprintable())


def write_solution(result: Result, path: FilePath) -> None:
    solution = result.solution or []
    if outputs.extension(path) == "json":
        lines = [result.to_json()]
    elif outputs.extension(path) == "csv":
        rows = [("vertex", "color"), *solution.items()] if isinstance(solution, dict) else zip(["vertex", *solution])
        lines = [outputs.csv_text(rows).removesuffix("\n")]
    elif isinstance(solution, dict):
        lines = [f"{spelled(label)} {color}" for label, color in solution.items()]
    else:
        lines = list(map(spelled, solution))
        if result.problem == "vertex-cover" and result.statistics.get("format") == "pace":
            lines.insert(0, f"s vc {result.statistics['vertices']} {len(solution)}")
    outputs.write_text(path, "".join(line + "\n" for line in lines))


def check_file(problem: Problem, path: FilePath, charset: str | None) -> Number:
    name, text = display_name(path), inputs.read_text(path, charset)
    vertices = Vertices(problem)
    if (listed := _own_csv(text, vertices, name)) is not None:
        return _check(problem, vertices, listed, name)
    if not text.lstrip().startswith(("{", "[")) or re.fullmatch(r"\s*\{[^:{}]+\}\s*", text):
        return _check(problem, vertices, entries_of(problem, vertices, name, text), name)
    try:
        data = json.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{name}, line {getattr(error, 'lineno', 1)}: not JSON: {getattr(error, 'msg', error)}"
        ) from None
    claimed = None
    if isinstance(data, dict) and isinstance(data.get("solution", 0), list | dict | None):
        if data.get("problem", problem.name) == problem.name:
            claimed = data.get("value")
        data = data["solution"]
    value = _check(problem, vertices, _entries(problem, data, name), name)
    if claimed is not None and str(claimed) != str(value) and claimed != value:
        raise InvalidSolution(f"{name}: claims the value {claimed}, but its solution has {value}")
    return value


def _own_csv(text: str, vertices: Vertices, name: str) -> list[Entry] | None:
    """The rows of a file as `write_solution` writes it, if it is one and all its vertices are the graph's."""
    if not text.startswith(("vertex\n", "vertex,color\n")):
        return None
    reader, entries = csv.reader(io.StringIO(text)), list[Entry]()
    with contextlib.suppress(csv.Error, ValueError):
        width = len(next(reader))
        for label, *rest in reader:
            label = label.removeprefix("'") if vertices.find(label) is None else label
            if vertices.find(label) is None or len(rest) != width - 1:
                return None
            entries.append((f"{name}, line {reader.line_num}", label, rest[0] if rest else None))
        # In a plain list, a first line `vertex` may be a vertex of that name.
        return entries if width == 2 or vertices.find("vertex") is None or name.lower().endswith(".csv") else None
    return None


def _from_series(problem: Problem, series: Any) -> Any:
    """What `Result.to_series` gives: each vertex's color, or whether it is in the set. Any other lists vertices."""
    if problem.goal is not Goal.COLORING:
        return series.index[series] if series.dtype.kind == "b" else series
    if series.index.has_duplicates:
        raise InputError(f"solution: vertex {series.index[series.index.duplicated()][0]} has two colors")
    return series.to_dict()


def check_object(problem: Problem, solution: Any) -> Number:
    if hasattr(solution, "to_frame") and hasattr(solution, "iloc"):
        solution = _from_series(problem, solution)
    return _check(problem, Vertices(problem), _entries(problem, solution, "solution"), "solution")


def _entries(problem: Problem, solution: Any, name: str) -> Iterator[Entry]:
    if solution is None:
        raise InvalidSolution(f"{name}: holds no solution")
    if (problem.goal is Goal.COLORING) != isinstance(solution, Mapping) or not isinstance(solution, Iterable):
        form = "maps each vertex to its color" if problem.goal is Goal.COLORING else "is a list of vertices"
        raise InputError(f"{name}: a solution of {problem.name} {form}")
    for label in solution:
        yield name, label, solution[label] if isinstance(solution, Mapping) else None


def _color_key(color: Any) -> str:
    """The same for two spellings of one color, such as `1` and `1.0`, or `Red` and `red`."""
    text = str(color).strip()
    whole = re.fullmatch(r"([-+]?[0-9]{1,40})([.,]0*)?", text)
    return str(int(whole[1])) if whole else text.casefold() if len(text) > 1 else text


def _check(problem: Problem, vertices: Vertices, entries: Iterable[Entry], name: str) -> Number:
    coloring = problem.goal is Goal.COLORING
    answer = np.zeros(problem.graph.order, np.int32)
    colors = {str(color): color for color in np.unique(problem.wishes.colors).tolist() if color}
    unfixed = max(colors.values(), default=0) + 1
    for where, label, color in entries:
        v = vertices.find(label)
        if v is None:
            raise InvalidSolution(f"{where}: the graph has no vertex {label}")
        key = _color_key(color)
        if coloring and key in ("", "none", "na", "n/a", "nan", "null"):
            raise InputError(f"{where}: vertex {label} has no color beside it")
        if answer[v]:
            raise InvalidSolution(f"{where}: vertex {label} is listed twice")
        answer[v] = colors.setdefault(key, unfixed + len(colors))
    if coloring and not answer.all():
        raise InvalidSolution(f"{name}: vertex {problem.graph.labels[int(answer.argmin())]} has no color")
    try:
        return problem.check(answer if coloring else answer.astype(bool))
    except InvalidSolution as fault:
        raise InvalidSolution(f"{name}: {fault}") from None
