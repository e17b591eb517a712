"""A solution from a file or an object: finding its items, and checking it."""

import contextlib
import csv
import io
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import count, product
from typing import Any

import numpy as np

from graphenc.errors import Error, InputError, InvalidSolution
from graphenc.files import inputs
from graphenc.files.formula_guard import unguard
from graphenc.files.paths import display_name
from graphenc.problems.lookup import MOST_COLOR, Entry
from graphenc.problems.problem import Number, Problem
from graphenc.problems.solution_lines import entries_of
from graphenc.readers.lookup import Lookup


def check_solution(problem: Problem, solution: Any, charset: str | None) -> Number:
    """The value of a solution in a file or an object."""
    name = display_name(solution) if isinstance(solution, str | os.PathLike) else "solution"
    lookup = problem.lookup()
    entries, claimed = listed(problem, lookup, solution, charset, name)
    answer = answer_of(problem, lookup, entries, InvalidSolution)
    if problem.goal.has_colors and not answer.all():
        raise InvalidSolution(f"{name}: {problem.item} {problem.labels[int(answer.argmin())]} has no color")
    try:
        value = problem.check(answer)
    except InvalidSolution as fault:
        raise InvalidSolution(f"{name}: {fault}") from None
    if claimed is not None and str(claimed) != str(value) and claimed != value:
        raise InvalidSolution(f"{name}: claims the value {claimed}, but its solution has {value}")
    return value


def listed(
    problem: Problem, lookup: Lookup, solution: Any, charset: str | None, name: str
) -> tuple[Iterable[Entry], Any]:
    """What a solution lists, and the value that it claims, if any. A message calls an object `name`."""
    if isinstance(solution, str | os.PathLike):
        return _in_file(problem, lookup, display_name(solution), inputs.read_text(solution, charset))
    if hasattr(solution, "to_frame") and hasattr(solution, "iloc"):
        solution = _from_series(problem, solution)
    return _entries(problem, solution, name), None


def _in_file(problem: Problem, lookup: Lookup, name: str, text: str) -> tuple[Iterable[Entry], Any]:
    if (rows := _own_csv(problem, lookup, text, name)) is not None:
        return rows, None
    if not text.lstrip().startswith(("{", "[")) or re.fullmatch(r"\s*\{[^:{}]+\}\s*", text):
        return entries_of(problem, lookup, name, text), None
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
    return _entries(problem, data, name), claimed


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
            if len(row) != width or (label := _label(row[:parts], lookup)) is None:
                return None
            entries.append((f"{name}, line {reader.line_num}", label, row[parts] if width > parts else None))
        # In a plain list, a first line `vertex` may be a vertex of that name.
        return entries if width > parts or lookup.find(heading) is None or name.lower().endswith(".csv") else None
    return None


def _label(cells: list[str], lookup: Lookup) -> Any:
    """The label in these cells, if the graph has it."""
    for parts in product(*((cell, unguard(cell)) for cell in cells)):
        label = parts[0] if len(parts) == 1 else parts
        if lookup.find(label) is not None:
            return label
    return None


def _from_series(problem: Problem, series: Any) -> Any:
    """What `Result.to_series` gives: each vertex's color, or whether it is in the set. Any other lists vertices."""
    if not problem.goal.has_colors:
        return series.index[series] if series.dtype.kind == "b" else series
    if series.index.has_duplicates:
        raise InputError(f"solution: {problem.item} {series.index[series.index.duplicated()][0]} has two colors")
    return series.to_dict()


def _entries(problem: Problem, solution: Any, name: str) -> Iterator[Entry]:
    if solution is None:
        raise InvalidSolution(f"{name}: holds no solution")
    if _is_rows(problem, solution):
        yield from ((name, tuple(label), color) for *label, color in solution)
        return
    if problem.goal.has_colors != isinstance(solution, Mapping) or not isinstance(solution, Iterable):
        form = f"maps each {problem.item} to its color" if problem.goal.has_colors else "is a list of vertices"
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


def answer_of(problem: Problem, lookup: Lookup, entries: Iterable[Entry], fault: type[Error]) -> np.ndarray:
    """It has 0 for an item that a coloring does not list. A strange or repeated item raises this `fault`."""
    coloring = problem.goal.has_colors
    classes = np.zeros(len(problem.labels), np.int32)
    keys: dict[str, int] = {}
    for where, label, color in entries:
        v = lookup.find(label)
        if v is None:
            raise fault(f"{where}: the graph has no {problem.item} {label}")
        key = _color_key(color)
        if coloring and key in ("", "none", "na", "n/a", "nan", "null"):
            raise InputError(f"{where}: {problem.item} {label} has no color beside it")
        if classes[v]:
            raise fault(f"{where}: {problem.item} {label} is listed twice")
        classes[v] = keys.setdefault(key, len(keys) + 1)
    return np.array([0, *_numbers(problem, list(keys))])[classes] if coloring else classes.astype(bool)


def _numbers(problem: Problem, keys: list[str]) -> list[int]:
    """Each color in an answer. A whole number keeps its place, and any other name takes one that nothing else has.

    A coloring with a 0 counts from 0, unless the problem's own colors say how they count.
    """
    sides = problem.sides
    own = [problem.fixed.colors, *(each.named_colors for each in sides.constraints if each.gives_numbers)]
    if "start" in problem.needs and sides.start is not None:
        own.append(sides.start)
    taken = set(np.concatenate(own).tolist()) - {0}
    first = 0 if "0" in keys and not taken else sides.first_color
    whole = {key: int(key) + 1 - first for key in keys if key.isascii() and key.isdigit() and len(key) < 9}
    whole = {key: number for key, number in whole.items() if 0 < number <= MOST_COLOR + 1}
    least = sides.colors + 1 if sides.colors and taken else 1  # a numbered palette has no other names
    taken.update(whole.values())
    free = (number for number in count(least) if number not in taken)
    return [whole.get(key) or next(free) for key in keys]
