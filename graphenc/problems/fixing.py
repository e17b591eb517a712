"""From the options, which name vertices by their labels, to a problem on a graph."""

import csv
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from graphenc.deferring import imported
from graphenc.errors import InputError, InvalidSolution, UsageError, warn
from graphenc.files import inputs
from graphenc.files.paths import display_name
from graphenc.graphs.graph import Graph
from graphenc.options import Options, declared, flag, limit_parts
from graphenc.pauses import loading
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.lookup import Entry, color_number, item_number
from graphenc.problems.problem import Problem
from graphenc.problems.sides import Sides
from graphenc.readers.lookup import Lookup

_TERMS = declared("fixed", "side")


def check_terms(problem: type[Problem], options: Options) -> None:
    """What can be refused without the graph."""
    if "include" not in problem.fixed_by and (options.include is not None or options.exclude is not None):
        raise UsageError("--include and --exclude are for a clique, an independent set or a cover: use --precolor")
    for name in ("precolor", "allowed", "colors"):
        if not problem.goal.has_colors and getattr(options, name) is not None:
            raise UsageError(f"{flag(name)} is for a coloring: use --include and --exclude")
    for name in problem.needs:
        if getattr(options, name) is None:
            raise UsageError(f"{problem.name} needs {flag(name)}")
    if options.colors and "colors" not in problem.needs and options.allowed is None and options.constraints is None:
        raise UsageError(
            f"{problem.name} finds the fewest colors, so --colors has no place: use -k, or fewest-conflicts"
        )
    for name in ("at_most", "at_least") if problem.goal.has_colors else ():
        for given in getattr(options, name) or ():
            column, _, group = limit_parts(given)
            if str(group).lower() not in ("color", "colour"):
                raise UsageError(
                    f"{flag(name)} {given}: a coloring has every {problem.item}: end the limit in 'per color'"
                )
            if column is not None and problem.item != "vertex":
                raise UsageError(
                    f"{flag(name)} {given}: {problem.items} have no columns, so a limit can only count them"
                )


def terms_of(problem: type[Problem], graph: Graph, options: Options) -> tuple[FixedVertices, Sides]:
    check_terms(problem, options)
    if all(getattr(options, option.name) is None for option in _TERMS):
        return FixedVertices(), Sides()
    plain = problem(replace(graph, loops=graph.loops[:0], repeats=False))
    lookup = plain.lookup()
    precolors = start = np.empty(0, np.int64)  # in the user's numbers, and -1 for none
    if options.precolor is not None:
        precolors = _colors(plain, lookup, _precolors(plain, lookup, options))
    numbers = precolors
    entries = [] if options.start is None else _start(plain, lookup, options)
    present = [entry for entry in entries if lookup.find(entry[1]) is not None]
    if "start" in problem.needs:
        start = _colors(plain, lookup, present)
        if any(color_number(where, color) == 0 for where, _, color in entries if color is not None):
            numbers = np.append(numbers, 0)  # also if all that had it are gone
    sides = Sides(colors=options.colors, first_color=0 if 0 in numbers else 1)
    if options.side_constraint:
        sides = imported("problems.constraints.stating").sides_of(plain, graph, lookup, options, numbers)

    def from_one(colors: np.ndarray) -> np.ndarray:
        return np.where(colors < 0, 0, colors + 1 - sides.first_color)

    include = _named(options.include, "--include", lookup)
    exclude = _named(options.exclude, "--exclude", lookup)
    fixed = FixedVertices(include, exclude, from_one(precolors))
    if "start" in problem.needs:
        return fixed, sides._replace(start=from_one(start))
    if options.start is not None:
        stated = replace(plain, fixed=fixed, sides=sides)
        answer = imported("problems.checking").answer_of(stated, lookup, present, InputError)
        return fixed, sides._replace(start=answer)
    return fixed, sides


def problem_on(problem: type[Problem], graph: Graph, options: Options) -> Problem:
    return problem(graph, *terms_of(problem, graph, options))


def _start(problem: Problem, lookup: Lookup, options: Options) -> list[Entry]:
    try:
        listed, _ = imported("problems.checking").listed(problem, lookup, options.start, options.charset, "start")
        entries = list(listed)
    except InvalidSolution as fault:
        raise InputError(str(fault)) from None
    if not entries and problem.goal.has_colors and problem.labels:
        warn(f"--start gives no {problem.item} a color")
    if gone := [(where, label) for where, label, _ in entries if lookup.find(label) is None]:
        where, label = gone[0]
        lack = f"{where}: the graph has no {problem.item} {label}"
        if len(gone) == len(entries) > 1:
            raise InputError(f"{lack}, nor any other of the start's")
        others = f", nor {len(gone) - 1} more of the start's" if gone[1:] else ""
        warn(f"{lack}{others}: the start is taken without what is gone")
    return entries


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
    """Each item's, or -1."""
    colors = np.full(len(problem.labels), -1, np.int64)
    for where, label, color in entries:
        v = item_number(lookup, problem.item, where, label)
        if color is None:
            raise InputError(f"{where}: {problem.item} {label} has no color beside it")
        number = color_number(where, color)
        if colors[v] not in (-1, number):
            raise InputError(f"{where}: {problem.item} {label} already has the color {colors[v]}")
        colors[v] = number
    return colors
