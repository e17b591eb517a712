"""Solution files: a vertex a line, with its color for a coloring; PACE's form; or a result's JSON."""

import json
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from graphenc import inputs, outputs
from graphenc.errors import InputError, InvalidSolution
from graphenc.paths import FilePath, display_name
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Number, Problem
from graphenc.problems.result import Result

_QUOTED = r'"(?:[^"\\]|\\.|"")*"'
_WORD = re.compile(rf"{_QUOTED}|[^\s,;]+")
_COMMENT = re.compile(r"[#%]|c(\s|$)", re.IGNORECASE)
_INTEGER = re.compile(r"[-+]?[0-9]{1,40}")

Entry = tuple[str, Any, Any]  # where it stands, the vertex, its color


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
    elif isinstance(solution, dict):
        lines = [f"{spelled(label)} {color}" for label, color in solution.items()]
    else:
        lines = list(map(spelled, solution))
        if result.problem == "vertex-cover" and result.statistics.get("format") == "pace":
            lines.insert(0, f"s vc {result.statistics['vertices']} {len(solution)}")
    outputs.write_text(path, "".join(line + "\n" for line in lines))


def check_file(problem: Problem, path: FilePath) -> Number:
    name, text = display_name(path), inputs.read_text(path)
    vertices = _Vertices(problem)
    if not text.lstrip().startswith(("{", "[")):
        return _check(problem, vertices, _lines(problem, vertices, name, text), name)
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
    if claimed is not None and claimed != value:
        raise InvalidSolution(f"{name}: claims the value {claimed}, but its solution has {value}")
    return value


def check_object(problem: Problem, solution: Any) -> Number:
    return _check(problem, _Vertices(problem), _entries(problem, solution, "solution"), "solution")


class _Vertices:
    """Finds a vertex by its label, or by the label's text, as files and JSON keys have it."""

    def __init__(self, problem: Problem) -> None:
        labels = problem.graph.labels
        self.numbered = all(isinstance(label, int) for label in labels)
        self._index: dict[Any, int] = {} if self.numbered else {str(label): v for v, label in enumerate(labels)}
        self._index.update((label, v) for v, label in enumerate(labels))

    def find(self, label: Any) -> int | None:
        if isinstance(label, list):
            label = tuple(label)
        if self.numbered and isinstance(label, str) and _INTEGER.fullmatch(label):
            label = int(label)
        try:
            return self._index.get(label, self._index.get(str(label)))
        except TypeError:
            return None


def _entries(problem: Problem, solution: Any, name: str) -> Iterator[Entry]:
    if solution is None:
        raise InvalidSolution(f"{name}: holds no solution")
    if (problem.goal is Goal.COLORING) != isinstance(solution, Mapping) or not isinstance(solution, Iterable):
        form = "maps each vertex to its color" if problem.goal is Goal.COLORING else "is a list of vertices"
        raise InputError(f"{name}: a solution of {problem.name} {form}")
    for label in solution:
        yield name, label, solution[label] if isinstance(solution, Mapping) else None


def _unquoted(word: str) -> str:
    if not re.fullmatch(_QUOTED, word):
        return word
    try:
        return str(json.loads(word))
    except ValueError:
        return word[1:-1].replace('""', '"')  # as a spreadsheet quotes


def _split(line: str, coloring: bool, vertices: _Vertices) -> list[tuple[str, str | None]]:
    if coloring:
        *_, color = _WORD.findall(line)
        label = line[: line.rindex(color)].rstrip(" \t,;")
        return [(_unquoted(label), _unquoted(color))] if label else [(color, None)]
    words = [line] if vertices.find(line) is not None else _WORD.findall(line)
    return [(_unquoted(word), None) for word in words]


def _lines(problem: Problem, vertices: _Vertices, name: str, text: str) -> Iterator[Entry]:
    coloring, declared, count = problem.goal is Goal.COLORING, None, 0
    for number, raw in enumerate(text.split("\n"), 1):
        line, where = raw.strip().strip(",;").strip(), f"{name}, line {number}"
        if not _WORD.search(line):
            continue
        pairs = _split(line, coloring, vertices)
        strange = [label for label, _ in pairs if vertices.find(label) is None]
        if strange and (header := re.fullmatch(r"s\s+vc\s+(\d{1,18})\s+(\d{1,18})", line, re.IGNORECASE)):
            if int(header[1]) != problem.graph.order:
                raise InvalidSolution(f"{where}: is for {header[1]} vertices, and the graph has {problem.graph.order}")
            declared = int(header[2])
        elif strange and _COMMENT.match(line):
            continue
        elif strange and not count and re.match(r"\W*(vertex|vertices|node|id|label|name)s?\b", line, re.IGNORECASE):
            continue  # a header row
        elif vertices.numbered and not all(map(_INTEGER.fullmatch, strange)):
            raise InputError(f"{where}: expected a vertex{' and its color' if coloring else ''}, found {line[:40]!r}")
        else:
            count += len(pairs)
            yield from ((where, label, color) for label, color in pairs)
    if declared not in (None, count):
        raise InvalidSolution(f"{name}: declares {declared} vertices, and lists {count}")


def _check(problem: Problem, vertices: _Vertices, entries: Iterable[Entry], name: str) -> Number:
    coloring = problem.goal is Goal.COLORING
    answer = np.zeros(problem.graph.order, np.int32)
    colors: dict[str, int] = {}
    for where, label, color in entries:
        v = vertices.find(label)
        if v is None:
            raise InvalidSolution(f"{where}: the graph has no vertex {label}")
        if coloring and color is None:
            raise InputError(f"{where}: vertex {label} has no color beside it")
        if answer[v]:
            raise InvalidSolution(f"{where}: vertex {label} is listed twice")
        key = str(int(color)) if _INTEGER.fullmatch(str(color)) else str(color)
        answer[v] = colors.setdefault(key, len(colors) + 1)
    if coloring and not answer.all():
        raise InvalidSolution(f"{name}: vertex {problem.graph.labels[int(answer.argmin())]} has no color")
    try:
        return problem.check(answer if coloring else answer.astype(bool))
    except InvalidSolution as fault:
        raise InvalidSolution(f"{name}: {fault}") from None
