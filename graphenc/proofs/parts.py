"""A graph of conflicts as a proof knows it, and the sums that bound its sets.

A bound is a list of terms, each an operand of `pol`. Together they say that the chosen vertices weigh at most so much.
They may count a vertex for more than it weighs.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

import numpy as np

from graphenc.drivers.techniques.multipliers import ByMultipliers
from graphenc.graphs.graph import Graph, arc_tails
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.partitions import members
from graphenc.model.rows import Ragged, row_numbers
from graphenc.problems.instance import Instance
from graphenc.problems.problem import Problem
from graphenc.proofs.steps import at_most_one, summed, times


def pair_keys(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """They ascend as the pairs do, each with its lower vertex first."""
    return np.minimum(u, v).astype(np.int64) << 32 | np.maximum(u, v)


@dataclass(frozen=True)
class Part:
    conflicts: Graph  # no weight is negative
    variables: np.ndarray  # of each vertex
    edge_rows: np.ndarray  # for each of `conflicts.edges`: the row that keeps its ends apart

    @cached_property
    def _keys(self) -> np.ndarray:
        return pair_keys(*self.conflicts.edges.T)

    def rows_of(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return self.edge_rows[np.searchsorted(self._keys, pair_keys(u, v))]

    def on(self, vertices: np.ndarray, conflicts: Graph | None = None) -> "Part":
        """Vertex i is this one's `vertices[i]`. `conflicts` is their subgraph, if that is at hand."""
        conflicts = induced(self.conflicts, vertices) if conflicts is None else conflicts
        return Part(conflicts, self.variables[vertices], self.rows_of(*vertices[conflicts.edges.T]))

    def neighbors(self) -> list[dict[int, int]]:
        """For each vertex: its neighbors, each with their row."""
        heads = self.conflicts.indices.tolist()
        rows = self.rows_of(arc_tails(self.conflicts), self.conflicts.indices).tolist()
        return [dict(zip(heads[a:b], rows[a:b], strict=True)) for a, b in pairwise(self.conflicts.indptr.tolist())]

    def row_matrix(self) -> np.ndarray:
        rows = np.zeros((self.conflicts.order, self.conflicts.order), np.int32)
        u, v = self.conflicts.edges.T
        rows[u, v] = rows[v, u] = self.edge_rows
        return rows


def part_of(problem: Problem) -> Part:
    """The whole graph of a set, with any weights. Its conflicts are the formula's first rows."""
    graph = problem.graph
    conflicts = (Instance(problem.goal, graph) if problem.fixed else problem.instance).conflicts
    return Part(conflicts, np.arange(1, graph.order + 1), np.arange(1, conflicts.size + 1))


def _counts(part: Part, sets: Ragged, limits: np.ndarray) -> Iterator[str]:
    """At most so many are chosen of each: of a clique one, and of an odd cycle, in its order, less than half."""
    items = sets.items.tolist()
    listed = [
        (items[a:b], limit) for (a, b), limit in zip(pairwise(sets.starts.tolist()), limits.tolist(), strict=True)
    ]
    pairs: list[int] = []
    for vertices, limit in listed:
        for i, v in enumerate(vertices):
            for u in vertices[:i] if limit == 1 else [vertices[i - 1]]:
                pairs += u, v
    rows = iter(part.rows_of(*np.array(pairs, np.int64).reshape(-1, 2).T).tolist())
    for vertices, limit in listed:
        if limit > 1:
            yield f"{summed(list(islice(rows, len(vertices))))} 2 d"
        else:
            yield (
                at_most_one(list(islice(rows, i)) for i in range(1, len(vertices)))
                or f"~x{part.variables[vertices[0]]}"
            )


def by_partition(part: Part, classes: np.ndarray) -> list[str]:
    cliques = members(np.unique(classes, return_inverse=True)[1], part.conflicts.weights)
    heaviest = part.conflicts.weights[cliques.items[cliques.starts[:-1]]].tolist()
    rows = _counts(part, cliques, np.ones(len(heaviest), np.int64))
    return [times(row, weight) for row, weight in zip(rows, heaviest, strict=True) if weight]


def by_multipliers(part: Part, witness: ByMultipliers, labels: np.ndarray) -> list[list[str]]:
    """A bound for each label, as in `multipliers.exact_bounds`. The division needs each weight covered exactly."""
    rows, limits, multipliers, precision = witness
    terms: list[list[str]] = [[] for _ in range(labels.max(initial=0) + 1)]
    row_labels = labels[rows.items[rows.starts[:-1]]].tolist()
    for label, row, multiplier in zip(row_labels, _counts(part, rows, limits), multipliers.tolist(), strict=True):
        if multiplier:
            terms[label].append(times(row, multiplier))
    uncovered = part.conflicts.weights.astype(object) * precision
    np.subtract.at(uncovered, rows.items, multipliers.astype(object)[row_numbers(rows)])
    for label, variable, rest in zip(labels.tolist(), part.variables.tolist(), uncovered.tolist(), strict=True):
        if rest > 0 or (rest < 0 and precision > 1):
            terms[label].append(times(f"~x{variable}" if rest > 0 else f"x{variable}", abs(rest)))
    return [[f"{summed(each)} {precision} d"] if each and precision > 1 else each for each in terms]
