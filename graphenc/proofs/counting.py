"""Refuting a coloring by a sum: the vertices weigh more than all the colors can hold.

Each argument gives the weights, and for each color the row that its vertices weigh at most some `capacity`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphenc.drivers.techniques.multipliers import ByMultipliers
from graphenc.graphs.graph import Graph, with_weights
from graphenc.model.rows import ragged, selected, transposed
from graphenc.preprocess.sums import bins_for
from graphenc.problems.constraints.limits import Limit
from graphenc.proofs.color_rows import ColorRows
from graphenc.proofs.parts import Part, by_multipliers
from graphenc.proofs.sets import SetProver
from graphenc.proofs.steps import Proof, at_most_one, summed, times


class Count(NamedTuple):
    """Fewer colors may be used than the formula has."""

    used: list[int]  # the variable that says so of each
    row: int


def add_up(rows: ColorRows, weights: list[int], capacity: int, color_rows: dict[int, int], count: Count | None) -> None:
    """A color that has no row is one that the vertices with weight may not have."""
    proof = rows.proof
    terms = [times(row, weight) for row, weight in zip(rows.vertex_rows.tolist(), weights, strict=True) if weight]
    if count is None:
        proof.combine(summed([*terms, *color_rows.values()]))
        return
    for color, row in color_rows.items():  # an unused color holds nothing
        members = [*zip(weights, rows.x[:, color].tolist(), strict=True), (capacity, -count.used[color])]
        beaten = proof.suppose_more(members, capacity)
        proof.combine(summed([beaten.row, row]))
        terms.append(beaten.refuted_by(proof.imply([-beaten.variable])))
    proof.combine(summed([*terms, times(count.row, capacity)]))


def of_clique(rows: ColorRows, colors: list[int]) -> dict[int, int]:
    """The graph is a clique of two vertices or more, so each color holds one at most."""
    order = rows.graph.order
    places = np.zeros((order, order), np.int64)
    places[tuple(rows.graph.edges.T)] = np.arange(rows.graph.size)
    return {
        color: rows.proof.combine(at_most_one(rows.edge_rows[places[:v, v], color].tolist() for v in range(1, order)))
        for color in colors
    }


def of_independent_sets(rows: ColorRows, weights: np.ndarray, heaviest: int, seed: int) -> dict[int, int]:
    """No independent set is heavier. One search shows that of new variables, which copy the first color that is."""
    proof = rows.proof
    each = weights.tolist()
    beaten = [proof.suppose_more(list(zip(each, own, strict=True)), heaviest) for own in rows.x.T.tolist()]
    heavy = [color.variable for color in beaten]
    is_first = [proof.define_all([variable, *(-other for other in heavy[:i])])[0] for i, variable in enumerate(heavy)]

    y = proof.fresh_table(rows.graph.order, 1).ravel()
    copies = np.zeros(rows.x.shape, np.int64)  # the rows by which y is true if its vertex has the first color
    for v, new in enumerate(y.tolist()):
        proof.define([-new, *is_first])
        for color, (first, old) in enumerate(zip(is_first, rows.x[v].tolist(), strict=True)):
            proof.define([-new, -first, old])
            copies[v, color] = proof.define([new, -first, -old])
    edge_rows = []
    for a, b in y[rows.graph.edges].tolist():
        cases = [proof.imply([-a, -b, -first]) for first in is_first]
        edge_rows.append(proof.imply([-a, -b]))
        proof.delete(cases)

    part = Part(with_weights(rows.graph, weights), y, np.array(edge_rows, np.int64))
    bound = proof.combine(summed(SetProver(proof, seed).bound(part, heaviest)))
    found = {}
    for color, own in enumerate(beaten):
        proof.combine(summed([bound, own.row, *map(times, copies[:, color].tolist(), each)]))
        found[color] = proof.combine(own.refuted_by(proof.imply([-own.variable])))
    return found


def of_matchings(rows: ColorRows, graph: Graph) -> dict[int, int]:
    """The rows are about this graph's edges. Each is in the stars of two vertices, and a color has one of each star."""
    stars = transposed(ragged(graph.edges.ravel(), np.full(graph.size, 2)), graph.order)
    stars = selected(stars, graph.degrees > 0)
    ones = np.ones(len(stars.starts) - 1, np.int64)
    found = {}
    for color in range(rows.colors):
        part = Part(rows.graph, rows.x[:, color], rows.edge_rows[:, color])
        [[half]] = by_multipliers(part, ByMultipliers(stars, ones, ones, 2), np.zeros(graph.size, np.int64))
        found[color] = rows.proof.combine(half)
    return found


class Packing(NamedTuple):
    """Weights from a limit's sizes, as `sums.prove_by_packing` has them."""

    weights: list[int]
    capacity: int
    unit: int  # a vertex's size is at least its weight times this, unless it needs a color to itself


def packings(limit: Limit) -> Iterator[Packing]:
    sizes = limit.sizes
    if sizes.min() < 0 or not 0 < sizes.max() <= limit.bound:
        return
    _, smallest = bins_for(np.sort(sizes[sizes > 0]), limit.bound)
    counted = [size if size >= smallest else 0 for size in sizes.tolist()]
    yield Packing([min(size, 1) for size in counted], limit.bound // smallest, smallest)
    yield Packing([limit.bound if size and size + smallest > limit.bound else size for size in counted], limit.bound, 1)


def of_packing(rows: ColorRows, packing: Packing, limit: Limit, limit_rows: list[int]) -> dict[int, int]:
    proof = rows.proof
    weights, capacity, unit = packing
    alone = [v for v, (weight, size) in enumerate(zip(weights, limit.sizes.tolist(), strict=True)) if weight > size]
    found = {}
    for color, (own, row) in enumerate(zip(rows.x.T.tolist(), limit_rows, strict=True)):
        beaten = proof.suppose_more(list(zip(weights, own, strict=True)), capacity)
        for v in alone:
            proof.imply([-beaten.variable, -own[v]])
        proof.combine(summed([times(beaten.row, unit), row]))
        found[color] = proof.combine(beaten.refuted_by(proof.imply([-beaten.variable])))
    return found


def colors_by_at_least(limit: Limit) -> int | None:
    """There is only enough for so many."""
    return int(limit.sizes[limit.sizes < 0].sum()) // limit.bound if limit.bound < 0 else None


def count_by_at_least(proof: Proof, x: np.ndarray, limit: Limit, limit_rows: list[int], one_color: list[int]) -> int:
    """The row for `colors_by_at_least`. `one_color` has each vertex's row that gives it no second color."""
    terms: list[object] = [*limit_rows]
    for v, size in enumerate(limit.sizes.tolist()):
        if size < 0:
            terms.append(times(one_color[v], -size))
        elif size:
            terms += [times(f"x{variable}", size) for variable in x[v].tolist()]
    return proof.combine(f"{summed(terms)} {-limit.bound} d")
