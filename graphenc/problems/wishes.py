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
from graphenc.problems.listings import Entry, Vertices, entries_of
from graphenc.problems.problem import Problem
from graphenc.problems.restriction import Wishes

MOST_COLOR = 1_000_000


def check_wishes(problem: str, options: Options) -> None:
    """What can be refused without the graph."""
    if problem == "coloring" and (options.include is not None or options.exclude is not None):
        raise UsageError("--include and --exclude are for a clique, an independent set or a cover: use --precolor")
    if problem != "coloring" and options.precolor is not None:
        raise UsageError("--precolor is for a coloring: use --include and --exclude")


def wishes_of(problem: str, graph: Graph, options: Options) -> Wishes:
    check_wishes(problem, options)
    if options.include is None and options.exclude is None and options.precolor is None:
        return Wishes()
    plain = Problem(problem, replace(graph, loops=graph.loops[:0]))
    vertices = Vertices(plain)
    if options.precolor is not None:
        return Wishes(colors=_colors(graph, vertices, _precolors(plain, vertices, options)))
    return Wishes(_named(options.include, "--include", vertices), _named(options.exclude, "--exclude", vertices))


def problem_of(name: str, graph: Graph, options: Options) -> Problem:
    return Problem(name, graph, wishes_of(name, graph, options))


def _named(given: Any, flag: str, vertices: Vertices) -> np.ndarray:
    """Text is one label if the graph has it, and else labels between commas, quoted as in CSV."""
    labels = given or []
    if isinstance(given, str):
        try:
            cells = next(csv.reader([given], skipinitialspace=True), [])
        except csv.Error as fault:
            raise UsageError(f"{flag}: {fault}") from None
        labels = [given] if vertices.find(given) is not None else cells
    found = set()
    for label in labels:
        v = vertices.find(label)
        v = vertices.find(label.strip()) if v is None and isinstance(label, str) else v
        if v is None:
            raise UsageError(f"{flag}: the graph has no vertex {label!r}")
        found.add(v)
    return np.array(sorted(found), np.int64)


def _precolors(problem: Problem, vertices: Vertices, options: Options) -> Iterator[Entry]:
    given = options.precolor
    if isinstance(given, str | os.PathLike):
        try:
            yield from entries_of(problem, vertices, display_name(given), inputs.read_text(given, options.charset))
        except InvalidSolution as fault:
            raise InputError(str(fault)) from None
    else:
        yield from (("precolor", label, color) for label, color in given.items())


def _colors(graph: Graph, vertices: Vertices, entries: Iterable[Entry]) -> np.ndarray:
    colors = np.zeros(graph.order, np.int64)
    for where, label, color in entries:
        if (v := vertices.find(label)) is None:
            raise InputError(f"{where}: the graph has no vertex {label}")
        if color is None:
            raise InputError(f"{where}: vertex {label} has no color beside it")
        whole = re.fullmatch(r"\+?([0-9]{1,9})([.,]0*)?", str(color).strip())
        if not whole or not 1 <= int(whole[1]) <= MOST_COLOR:
            raise InputError(f"{where}: a color is a whole number from 1 to {MOST_COLOR:,}, and not {color}")
        if colors[v] not in (0, int(whole[1])):
            raise InputError(f"{where}: vertex {label} already has the color {colors[v]}")
        colors[v] = int(whole[1])
    return colors
