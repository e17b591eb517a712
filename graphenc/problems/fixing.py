"""`--include`, `--exclude` and `--precolor`: from the user's labels to vertices."""

import csv
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from graphenc.errors import InputError, InvalidSolution, UsageError
from graphenc.files import inputs
from graphenc.files.paths import display_name
from graphenc.graphs.graph import Graph
from graphenc.options import Options
from graphenc.pauses import loading
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.lookup import Entry, Lookup
from graphenc.problems.problem import Problem

MOST_COLOR = 1_000_000


def check_fixing(problem: type[Problem], options: Options) -> None:
    """What can be refused without the graph."""
    if "include" not in problem.fixed_by and (options.include is not None or options.exclude is not None):
        raise UsageError("--include and --exclude are for a clique, an independent set or a cover: use --precolor")
    if "precolor" not in problem.fixed_by and options.precolor is not None:
        raise UsageError("--precolor is for a coloring: use --include and --exclude")


def fixed_vertices_of(problem: type[Problem], graph: Graph, options: Options) -> FixedVertices:
    check_fixing(problem, options)
    if options.include is None and options.exclude is None and options.precolor is None:
        return FixedVertices()
    plain = problem(replace(graph, loops=graph.loops[:0], repeats=False))
    lookup = plain.lookup()
    if options.precolor is not None:
        return FixedVertices(colors=_colors(plain, lookup, _precolors(plain, lookup, options)))
    return FixedVertices(_named(options.include, "--include", lookup), _named(options.exclude, "--exclude", lookup))


def problem_on(problem: type[Problem], graph: Graph, options: Options) -> Problem:
    return problem(graph, fixed_vertices_of(problem, graph, options))


def _named(given: Any, flag: str, lookup: Lookup) -> np.ndarray:
    """Text is one label if the graph has it, and else labels between commas, quoted as in CSV."""
    labels = given or []
    if isinstance(given, str):
        try:
            cells = next(csv.reader([given], skipinitialspace=True), [])
        except csv.Error as fault:
            raise UsageError(f"{flag}: {fault}") from None
        labels = [given] if lookup.find(given) is not None else cells
    found = set()
    for label in labels:
        v = lookup.find(label)
        v = lookup.find(label.strip()) if v is None and isinstance(label, str) else v
        if v is None:
            raise UsageError(f"{flag}: the graph has no vertex {label!r}")
        found.add(v)
    return np.array(sorted(found), np.int64)


def _precolors(problem: Problem, lookup: Lookup, options: Options) -> Iterator[Entry]:
    given = options.precolor
    if isinstance(given, str | os.PathLike):
        with loading("graphenc.problems.solution_lines"):
            from graphenc.problems.solution_lines import entries_of

        try:
            yield from entries_of(problem, lookup, display_name(given), inputs.read_text(given, options.charset))
        except InvalidSolution as fault:
            raise InputError(str(fault)) from None
    else:
        yield from (("precolor", label, color) for label, color in given.items())


def _colors(problem: Problem, lookup: Lookup, entries: Iterable[Entry]) -> np.ndarray:
    colors = np.zeros(len(problem.labels), np.int64)
    for where, label, color in entries:
        if (v := lookup.find(label)) is None:
            raise InputError(f"{where}: the graph has no {problem.item} {label}")
        if color is None:
            raise InputError(f"{where}: {problem.item} {label} has no color beside it")
        whole = re.fullmatch(r"\+?([0-9]{1,9})([.,]0*)?", str(color).strip())
        if not whole or not 1 <= int(whole[1]) <= MOST_COLOR:
            raise InputError(f"{where}: a color is a whole number from 1 to {MOST_COLOR:,}, and not {color}")
        if colors[v] not in (0, int(whole[1])):
            raise InputError(f"{where}: {problem.item} {label} already has the color {colors[v]}")
        colors[v] = int(whole[1])
    return colors
