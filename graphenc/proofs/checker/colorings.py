"""The formula of a coloring's claim. It is part of the `statement`."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from graphenc.graphs.subgraphs import induced
from graphenc.model.text import digits, glue
from graphenc.problems.colorings import ColoringProblem
from graphenc.proofs.checker.claim import Claim
from graphenc.proofs.checker.statement import Statement, limits_of, lists_of, not_both, opb_head, row_of


class Palette(NamedTuple):
    """The formula's colors. First come the `named` ones, which are fixed or on a list. The others are all alike."""

    named: np.ndarray
    width: int
    most: int  # of them that may be used
    restricted: np.ndarray  # whether a vertex has a fixed color or a list. It then has none of the others
    choices: np.ndarray  # [v, i]: whether v may have the color `named[i]`

    def barred(self, vertices: np.ndarray) -> np.ndarray:
        """[i, c]: whether `vertices[i]` may not have the formula's color c."""
        others = np.repeat(self.restricted[vertices, None], self.width - len(self.named), axis=1)
        return np.hstack([~self.choices[vertices], others])


def _most_colors(claim: Claim) -> int | None:
    """That a better coloring has. None if the claim is that there is no coloring at all."""
    if claim.k is not None:
        return math.floor(Fraction(claim.k))
    return None if claim.value is None else int(claim.value) - 1


def palette_of(problem: ColoringProblem, claim: Claim) -> Palette:
    """If there is a better coloring, there is one with these colors."""
    graph = problem.conflicts
    fixed = problem.fixed.colors if problem.fixed else np.zeros(graph.order, np.int64)
    lists = lists_of(problem)
    available = problem.sides.colors or math.inf
    named = np.unique(np.concatenate([fixed, *(each.named_colors for each in lists)]))
    named = named[(named > 0) & (named <= available)]
    restricted = np.any([fixed > 0, *(each.listed for each in lists)], axis=0)
    others = int(min(np.count_nonzero(~restricted), available - len(named)))

    most = _most_colors(claim)
    fixed_colors = len(np.unique(fixed[fixed > 0]))
    if most is not None and most < max(1, fixed_colors):  # no vertex can be colored, or the fixed ones can't
        named = named[:0]
        others = 0
    elif most is not None:
        others = min(others, most - fixed_colors)
    elif not limits_of(problem):  # first fit could recolor the vertices that are free
        others = min(others, int(graph.degrees.max(initial=0)) + 1)

    choices = (fixed[:, None] == named) | (fixed[:, None] == 0)
    for each in lists:
        choices &= each.among(named)
    width = len(named) + others
    return Palette(named, width, width if most is None else min(width, most), restricted, choices)


def counts_colors(problem: ColoringProblem, palette: Palette) -> bool:
    """Whether the formula has a variable for each color that is used."""
    return bool(palette.width and (limits_of(problem) or palette.most < palette.width))


def forbids_second_colors(problem: ColoringProblem) -> bool:
    """Only with a negative size could a second color be of help."""
    return any((limit.sizes < 0).any() for limit in limits_of(problem))


def listed_vertices(problem: ColoringProblem, claim: Claim) -> tuple[np.ndarray, np.ndarray]:
    """Those that have rows of their own, and those whose edges have rows. A limit is about all the vertices."""
    everyone = np.arange(problem.conflicts.order)
    subgraph = everyone if claim.subgraph is None else np.array(claim.subgraph, np.int64) - 1
    return everyone if limits_of(problem) else subgraph, subgraph


def of_coloring(problem: ColoringProblem, claim: Claim) -> Statement:
    """Each vertex of the graph of conflicts has a color that it may have, and neighbors share none."""
    graph = problem.conflicts
    palette = palette_of(problem, claim)
    colors = palette.width
    cnf = claim.proof_format == "drat"
    vertices, subgraph = listed_vertices(problem, claim)
    edges = subgraph[induced(graph, subgraph).edges]
    restricted = vertices[palette.restricted[vertices]]
    barred = (restricted[:, None] * colors + np.arange(1, colors + 1))[palette.barred(restricted)].tolist()
    if palette.most < 0:  # with no colors each vertex has an empty row, and with fewer so has even a graph of none
        vertices = np.zeros(1, np.int64)
    variables = graph.order * colors
    rows = len(vertices) + len(edges) * colors + len(barred)
    comments = [
        f"coloring with {colors} colors: variable (V - 1) * {colors} + C says that the Vth vertex has color C.",
        f"A row for each vertex{'' if claim.subgraph is None else ' of a subgraph'}; then for each edge and color.",
    ]
    if problem.derived:
        comments.append(f"For {problem.name}, these are the vertices and edges of {problem.derived}.")
    if len(palette.named):
        numbers = " ".join(map(str, problem.sides.shown(palette.named)))
        comments.append(f"Then a row for each color that a vertex may not have. The first colors stand for {numbers}.")
    counting: Iterator[bytes] = iter([])
    if counts_colors(problem, palette):
        more, counting = _counting(problem, palette, vertices)
        comments.append(f"Variable {variables} + C says that color C is used. Last come its rows, and the limits.")
        variables += colors
        rows += more
    head = opb_head(variables, rows, *comments)
    if cnf:
        head = "".join([*(f"c {line}\n" for line in comments), f"p cnf {variables} {rows}\n"]).encode()

    def some_color(v: int) -> bytes:
        own = digits(v * colors + np.arange(1, colors + 1))
        return b"".join(glue(b"" if cnf else b"1 x", own, b" ").tolist()) + (b"0\n" if cnf else b">= 1 ;\n")

    def apart() -> Iterator[bytes]:
        for start in range(0, len(edges), 4096):
            ends = edges[start : start + 4096, None, :] * colors + np.arange(colors)[:, None]
            yield from not_both(ends.reshape(-1, 2), cnf)

    units = ((b"-%d 0\n" if cnf else b"1 ~x%d >= 1 ;\n") % variable for variable in barred)
    return Statement(variables, rows, head, chain(map(some_color, vertices.tolist()), apart(), units, counting))


def _counting(problem: ColoringProblem, palette: Palette, vertices: np.ndarray) -> tuple[int, Iterator[bytes]]:
    """The rows that count the colors in use, and the limits on each. Also returns their number."""
    width = palette.width
    x = 1 + vertices[:, None] * width + np.arange(width)
    used = (1 + problem.conflicts.order * width + np.arange(width)).tolist()
    limits = limits_of(problem)
    one_color = forbids_second_colors(problem)

    def rows() -> Iterator[bytes]:
        for own in x.tolist():
            yield b"".join(b"1 ~x%d 1 x%d >= 1 ;\n" % pair for pair in zip(own, used, strict=True))
        yield row_of([(-1, color) for color in used], -palette.most)
        for limit in limits:
            for members, color in zip(x.T.tolist(), used, strict=True):
                yield row_of([*zip((-limit.sizes).tolist(), members, strict=True), (limit.bound, color)], 0)
        for own in x.tolist() if one_color else ():
            yield row_of([(-1, variable) for variable in own], -1)

    return x.size + 1 + len(limits) * width + (len(x) if one_color else 0), rows()
