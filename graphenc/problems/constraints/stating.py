"""From the options to a problem's side constraints, palette and start; and the same in a formula's header."""

import operator
from dataclasses import replace
from typing import Any

import numpy as np

from graphenc.errors import warn
from graphenc.graphs.graph import Graph
from graphenc.options import Options, flag, limit_parts
from graphenc.problems.constraints.allowed import Allowed, read_allowed
from graphenc.problems.constraints.limits import Limit, stated_limit
from graphenc.problems.constraints.own import Own, call_function
from graphenc.problems.lookup import MOST_COLOR
from graphenc.problems.problem import Problem
from graphenc.problems.sides import Constraint, Sides
from graphenc.readers.lookup import Lookup

_KINDS: dict[str, type[Constraint]] = {each.kind: each for each in (Limit, Allowed, Own)}


def sides_of(plain: Problem, graph: Graph, lookup: Lookup, options: Options, numbers: np.ndarray) -> Sides:
    """`numbers` are the colors that other options name, in the user's numbering. `graph` has its loops."""
    constraints: list[Constraint] = []
    for name in ("at_most", "at_least"):
        _warn_of_twins(flag(name), getattr(options, name) or ())
        constraints += [stated_limit(plain, flag(name), given) for given in getattr(options, name) or ()]
    allowed = None
    if options.allowed is not None:
        allowed = read_allowed(plain, lookup, options.allowed, options.charset)
        numbers = np.append(numbers, allowed.named_colors)
    first_color = 0 if 0 in numbers else 1
    if allowed is not None:
        constraints.append(replace(allowed, pairs=allowed.pairs + np.array([0, 1 - first_color])))
    colors = options.colors
    if options.constraints is not None:
        shape: tuple[int, ...] = (len(plain.labels),)
        if plain.goal.has_colors:
            colors = colors or max(1, shape[0], int(numbers.max(initial=0)) + 1 - first_color)
            shape += (colors,)
        constraints.append(call_function(options.constraints, graph, shape))
    return Sides(tuple(constraints), colors, first_color=first_color)


def _warn_of_twins(name: str, limits: tuple[str, ...]) -> None:
    """In a sweep, `[10, 20]` looks like two runs."""
    seen: dict[Any, str] = {}
    for given in limits:
        column, _, group = limit_parts(given)
        if (twin := seen.setdefault((column, group), given)) != given:
            warn(f"{name} {twin} and {given} hold together, so the looser one has no effect")


def stored_sides(problem: Problem) -> dict[str, Any]:
    """A start is kept only where the value depends on it."""
    constraints, colors, start, first_color = problem.sides
    return {
        "constraints": [{"kind": each.kind, **each.as_data()} for each in constraints],
        "colors": colors,
        "start": start.tolist() if start is not None and "start" in problem.needs else None,
        "first_color": first_color,
    }


def restored_sides(data: dict[str, Any], problem: type[Problem], items: int) -> Sides:
    """Raises ValueError, or another of Python's own errors, if the data is damaged."""
    constraints = tuple(_KINDS[each["kind"]].from_data(each, items) for each in data["constraints"])
    colors = None if data["colors"] is None else operator.index(data["colors"])
    start = None if data["start"] is None else np.array(data["start"], np.uint32).astype(np.int64)
    sides = Sides(constraints, colors, start, operator.index(data["first_color"]))
    shape = (items, colors) if problem.goal.has_colors else (items,)
    valid = sides.first_color in (0, 1) and all(data[name] is not None for name in problem.needs)
    valid &= colors is None or (problem.goal.has_colors and 0 < colors <= MOST_COLOR + 1)
    valid &= start is None or start.shape == (items,)
    valid &= all(each.shape == shape for each in constraints if isinstance(each, Own))
    valid &= problem.goal.has_colors or not any(isinstance(each, Allowed) for each in constraints)
    if not valid:
        raise ValueError
    return sides
