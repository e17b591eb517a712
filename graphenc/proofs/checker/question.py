"""The question that a claim answers, and whether it is the one that the caller asks."""

from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from graphenc.errors import InvalidCertificate, unheard, warn
from graphenc.graphs.graph import Graph
from graphenc.options import Options
from graphenc.problems.constraints.allowed import Allowed
from graphenc.problems.constraints.limits import Limit
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.fixing import terms_of
from graphenc.problems.problem import Problem
from graphenc.problems.sides import Sides
from graphenc.problems.solutions import spelled
from graphenc.problems.table import find_problem
from graphenc.proofs.checker.claim import MANIFEST, Claim
from graphenc.proofs.checker.statement import limits_of, lists_of

_LARGEST = 10**4200  # Python prints no integer of more than 4300 digits


def problem_of(graph: Graph, claim: Claim, folder: Path) -> Problem:
    kind = find_problem(claim.problem)
    count = len(kind.degrees_of(graph))
    precolored = [v for v, _ in claim.precolor]
    if max([0, *claim.include, *claim.exclude, *precolored, *(claim.subgraph or [])]) > count:
        raise InvalidCertificate(f"{folder / MANIFEST}: names a vertex beyond the graph's {count}")
    colors = np.zeros(count if claim.precolor else 0, np.int64)
    for v, color in claim.precolor:
        colors[v - 1] = color
    fixed = FixedVertices(np.array(claim.include, np.int64) - 1, np.array(claim.exclude, np.int64) - 1, colors)
    try:
        limits = [_limit(each, count) for each in claim.limits]
        lists = [Allowed.from_data(each, count) for each in claim.allowed]
    except (ValueError, TypeError, LookupError, OverflowError):
        raise InvalidCertificate(f"{folder / MANIFEST}: its constraints are damaged, or for another graph") from None
    return kind(graph, fixed, Sides((*limits, *lists), claim.colors, first_color=claim.first_color))


def _limit(data: dict[str, Any], items: int) -> Limit:
    """A group with no member would still have a row, which no option can ask for and no comparison would see."""
    limit = Limit.from_data(data, items)
    total = int(abs(limit.sizes).sum()) + abs(limit.bound) + abs(limit.scale)
    if len(limit.names) > len(np.unique(limit.groups)) or total > _LARGEST:
        raise ValueError
    return limit


def _fixed_vertices(problem: Problem) -> Any:
    include, exclude, colors = problem.fixed
    precolors = {v: problem.sides.shown(color) for v, color in enumerate(colors.tolist()) if color}
    return include.tolist(), exclude.tolist(), precolors


def _constraints(problem: Problem) -> Any:
    """What they ask. A limit's text is only what the certificate calls it."""
    sides = problem.sides
    limits = {(*each.sizes.tolist(), each.bound, *each.groups.tolist()) for each in limits_of(problem)}
    lists = [
        (each.listed.tolist(), set(map(tuple, each.pairs.tolist())), sides.first_color) for each in lists_of(problem)
    ]
    return limits, lists, sides.colors


def compare(problem: Problem, claim: Claim, asked: str | None, options: Options, folder: Path) -> None:
    """What the caller gives must be the claim's. With a problem's name, so must what the caller leaves out."""
    path = folder / MANIFEST
    if asked is not None and find_problem(asked).name != claim.problem:
        raise InvalidCertificate(f"{path}: is for {claim.problem}, and not for {find_problem(asked).name}")
    k = None if options.k is None else str(Fraction(options.k))
    if (asked or k) and k != (claim.k and str(Fraction(claim.k))):
        theirs, ours = (f"k = {each}" if each else "the optimum" for each in (claim.k, k))
        raise InvalidCertificate(f"{path}: is for {theirs}, and not for {ours}")
    terms = terms_of(type(problem), problem.graph, options)
    with unheard():  # the graph's warnings have been given
        given = type(problem)(problem.graph, *terms)
        nothing = type(problem)(problem.graph)
    fixing = "--precolor" if problem.goal.has_colors else "--include and --exclude"
    for name, flags, of in (
        ("fixed vertices", fixing, _fixed_vertices),
        ("constraints", "--at-most, --at-least, --allowed and --colors", _constraints),
    ):
        if of(given) == of(problem):
            continue
        if of(given) != of(nothing):
            raise InvalidCertificate(f"{path}: is for other {name}")
        if asked:
            raise InvalidCertificate(f"{path}: holds only with its {name}, and none were given")
        warn(f"{folder}: holds only with its {name}. Give them as {flags} to have them compared")


def in_words(problem: Problem, claim: Claim) -> str:
    kind = claim.problem.replace("-", " ")
    for word, vertices in (("with", claim.include), ("without", claim.exclude)):
        kind += f" {word} {', '.join(spelled(problem.labels[v - 1]) for v in vertices)}" if vertices else ""
    counts = {
        "fixed color": len(claim.precolor),
        "list": sum(int(each.listed.sum()) for each in lists_of(problem)),
        "limit": len(limits_of(problem)),
    }
    if terms := [f"{count} {name}{'s' if count > 1 else ''}" for name, count in counts.items() if count]:
        kind += f" with {' and '.join(terms)}"
    if problem.sides.colors is not None:
        kind += f" among {problem.sides.colors} colors"
    more = "least" if problem.maximizes else "most"
    if claim.status == "optimal":
        return f"the best {kind} has the value {claim.value}"
    if claim.status == "feasible":
        return f"some {kind} has the value {claim.value}, which is at {more} {claim.k}"
    return f"there is no {kind}" + (f" of value at {more} {claim.k}" if claim.k else "")
