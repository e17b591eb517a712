"""A solution from a file or an object: finding its items, and checking it."""

import contextlib
import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import product
from typing import Any

import numpy as np

from graphenc.errors import InputError, InvalidSolution
from graphenc.files import inputs
from graphenc.files.paths import FilePath, display_name
from graphenc.problems.instance import Goal
from graphenc.problems.lookup import Entry, Lookup
from graphenc.problems.problem import Number, Problem
from graphenc.problems.solution_lines import entries_of


def check_file(problem: Problem, path: FilePath, charset: str | None) -> Number:
    name = display_name(path)
    text = inputs.read_text(path, charset)
    lookup = problem.lookup()
    if (listed := _own_csv(problem, lookup, text, name)) is not None:
        return _check(problem, lookup, listed, name)
    if not text.lstrip().startswith(("{", "[")) or re.fullmatch(r"\s*\{[^:{}]+\}\s*", text):
        return _check(problem, lookup, entries_of(problem, lookup, name, text), name)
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
    value = _check(problem, lookup, _entries(problem, data, name), name)
    if claimed is not None and str(claimed) != str(value) and claimed != value:
        raise InvalidSolution(f"{name}: claims the value {claimed}, but its solution has {value}")
    return value


def _own_csv(problem: Problem, lookup: Lookup, text: str, name: str) -> list[Entry] | None:
    """The rows of a file as `write_solution` writes it, if it is one and all its items are the graph's."""
    heading = ",".join(problem.columns)
    if not text.startswith((f"{heading}\n", f"{heading},color\n")):
        return None
    reader = csv.reader(io.StringIO(text))
    parts = len(problem.columns)
    entries: list[Entry] = []
    with contextlib.suppress(csv.Error):
        width = len(next(reader))
        for row in reader:
            if len(row) != width or (label := _unguarded(row[:parts], lookup)) is None:
                return None
            entries.append((f"{name}, line {reader.line_num}", label, row[parts] if width > parts else None))
        # In a plain list, a first line `vertex` may be a vertex of that name.
        return entries if width > parts or lookup.find(heading) is None or name.lower().endswith(".csv") else None
    return None


def _unguarded(cells: list[str], lookup: Lookup) -> Any:
    """The label in these cells, each of which may have a ' before it to keep a spreadsheet from running it."""
    for parts in product(*((cell, cell.removeprefix("'")) for cell in cells)):
        label = parts[0] if len(parts) == 1 else parts
        if lookup.find(label) is not None:
            return label
    return None


def _from_series(problem: Problem, series: Any) -> Any:
    """What `Result.to_series` gives: each vertex's color, or whether it is in the set. Any other lists vertices."""
    if problem.goal is not Goal.COLORING:
        return series.index[series] if series.dtype.kind == "b" else series
    if series.index.has_duplicates:
        raise InputError(f"solution: {problem.item} {series.index[series.index.duplicated()][0]} has two colors")
    return series.to_dict()


def check_object(problem: Problem, solution: Any) -> Number:
    if hasattr(solution, "to_frame") and hasattr(solution, "iloc"):
        solution = _from_series(problem, solution)
    return _check(problem, problem.lookup(), _entries(problem, solution, "solution"), "solution")


def _entries(problem: Problem, solution: Any, name: str) -> Iterator[Entry]:
    if solution is None:
        raise InvalidSolution(f"{name}: holds no solution")
    if _is_rows(problem, solution):
        yield from ((name, tuple(label), color) for *label, color in solution)
        return
    if (problem.goal is Goal.COLORING) != isinstance(solution, Mapping) or not isinstance(solution, Iterable):
        form = f"maps each {problem.item} to its color" if problem.goal is Goal.COLORING else "is a list of vertices"
        raise InputError(f"{name}: a solution of {problem.name} {form}")
    for label in solution:
        yield name, label, solution[label] if isinstance(solution, Mapping) else None


def _is_rows(problem: Problem, solution: Any) -> bool:
    """Whether it is as `as_data` gives a coloring whose labels have several parts."""
    width = len(problem.columns) + 1
    if width == 2 or not isinstance(solution, list):
        return False
    return all(isinstance(row, list | tuple) and len(row) == width for row in solution)


def _color_key(color: Any) -> str:
    """The same for two spellings of one color, such as `1` and `1.0`, or `Red` and `red`."""
    text = str(color).strip()
    whole = re.fullmatch(r"([-+]?[0-9]{1,40})([.,]0*)?", text)
    return str(int(whole[1])) if whole else text.casefold() if len(text) > 1 else text


def _check(problem: Problem, lookup: Lookup, entries: Iterable[Entry], name: str) -> Number:
    coloring = problem.goal is Goal.COLORING
    answer = np.zeros(len(problem.labels), np.int32)
    colors = {str(color): color for color in np.unique(problem.fixed.colors).tolist() if color}
    unfixed = max(colors.values(), default=0) + 1
    for where, label, color in entries:
        v = lookup.find(label)
        if v is None:
            raise InvalidSolution(f"{where}: the graph has no {problem.item} {label}")
        key = _color_key(color)
        if coloring and key in ("", "none", "na", "n/a", "nan", "null"):
            raise InputError(f"{where}: {problem.item} {label} has no color beside it")
        if answer[v]:
            raise InvalidSolution(f"{where}: {problem.item} {label} is listed twice")
        answer[v] = colors.setdefault(key, unfixed + len(colors))
    if coloring and not answer.all():
        raise InvalidSolution(f"{name}: {problem.item} {problem.labels[int(answer.argmin())]} has no color")
    try:
        return problem.check(answer if coloring else answer.astype(bool))
    except InvalidSolution as fault:
        raise InvalidSolution(f"{name}: {fault}") from None
