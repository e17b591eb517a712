"""The clauses of a coloring that are in force in a proof, and the steps that lead from one set of them to the next."""

from dataclasses import dataclass

import numpy as np

from graphenc.graphs.graph import Graph, adjacency_matrix
from graphenc.graphs.subgraphs import induced
from graphenc.proofs.steps import Proof


@dataclass
class ColorRows:
    """Each vertex has one of the colors x[v, :], and neighbors share none."""

    proof: Proof
    graph: Graph
    x: np.ndarray
    vertex_rows: np.ndarray
    edge_rows: np.ndarray  # [edge, color]

    @property
    def colors(self) -> int:
        return int(self.x.shape[1])

    def _apart(self, colors: slice | list[int] = slice(None)) -> list[list[int]]:
        return (-self.x[:, colors][self.graph.edges].transpose(0, 2, 1)).reshape(-1, 2).tolist()

    def clauses(self) -> list[list[int]]:
        return [*self.x.tolist(), *self._apart()]

    def on(self, vertices: np.ndarray) -> "ColorRows":
        """Only these, ascending."""
        within = np.isin(self.graph.edges, vertices).all(axis=1)
        graph = induced(self.graph, vertices)
        return ColorRows(self.proof, graph, self.x[vertices], self.vertex_rows[vertices], self.edge_rows[within])

    def precolor(self, v: int, color: int) -> list[int]:
        """This color and the higher ones are still alike, so v may as well have none of those. Returns that clause."""
        for other in range(color + 1, self.colors):
            if self.proof.drat:
                self._swap_by_new_variables(v, color, other)
            else:
                self.proof.break_symmetry([self.x[v, color], -self.x[v, other]], self.x[:, [color, other]].tolist())
        self.proof.imply([self.x[v, color]])
        return [self.x[v, color]]

    def _swap_by_new_variables(self, v: int, color: int, other: int) -> None:
        """DRAT has no such witness. New variables swap the two colors unless v has the first, and inherit all."""
        proof = self.proof
        pair = [color, other]
        stays = proof.fresh()
        old = self.x[:, pair]
        new = proof.fresh_table(*old.shape)
        spent = [[stays, -self.x[v, color]], [-stays, self.x[v, color]]]
        for y, same, swapped in np.stack([new, old, old[:, ::-1]], axis=2).reshape(-1, 3).tolist():
            spent += [[y, -stays, -same], [y, stays, -swapped], [-y, -stays, same], [-y, stays, swapped]]
        for clause in spent:
            proof.define(clause)
        spent += [clause for clause in [*self.x.tolist(), *self._apart(pair)] if proof.has_new_variable(clause)]
        self.x[:, pair] = new
        still_possible = self.x[v, [color, *range(other + 1, self.colors)]].tolist()
        for clause in [*self.x.tolist(), *self._apart(pair), still_possible]:
            spent.append([-stays, *clause])
            proof.imply(spent[-1])
            proof.imply(clause)
        proof.delete([], spent)

    def without_a_color(self, apex: int, rest: np.ndarray) -> "ColorRows":
        """Give the apex the first color. A vertex of the rest that has it takes its shadow's, so one color is spare."""
        proof = self.proof
        first = proof.rows + 1
        self.precolor(apex, 0)
        adjacent = adjacency_matrix(self.graph)
        around = self.graph.neighbors(apex)
        graph = induced(self.graph, rest)
        x = self.x
        y = proof.fresh_table(len(rest), self.colors - 1)
        for i, v in enumerate(rest.tolist()):
            shadow = around[adjacent[np.ix_(around, rest[graph.neighbors(i)])].all(axis=1).argmax()]
            for new, own, borrowed in zip(y[i].tolist(), x[v, 1:].tolist(), x[shadow, 1:].tolist(), strict=True):
                for clause in [new, -own], [new, -x[v, 0], -borrowed], [-new, own, x[v, 0]], [-new, own, borrowed]:
                    proof.define(clause)
        u, v = graph.edges.T
        for clause in np.stack([-y[u], -y[v], -x[rest[u], 1:]], axis=2).reshape(-1, 3).tolist():
            proof.imply(clause)  # one of the two cases of an edge's new clause
        spent = [*self.vertex_rows.tolist(), *self.edge_rows.ravel().tolist(), *range(first, proof.rows + 1)]
        smaller = implied(proof, graph, y)
        proof.delete(spent)
        return smaller


def in_order(proof: Proof, graph: Graph, x: np.ndarray, first_row: int) -> ColorRows:
    """As a formula has them."""
    edge_rows = first_row + graph.order + np.arange(graph.size * x.shape[1]).reshape(graph.size, x.shape[1])
    return ColorRows(proof, graph, x, first_row + np.arange(graph.order), edge_rows)


def implied(proof: Proof, graph: Graph, x: np.ndarray) -> ColorRows:
    """They follow by unit propagation."""
    rows = in_order(proof, graph, x, proof.rows + 1)
    for clause in rows.clauses():
        proof.imply(clause)
    return rows


def one_color_each(x: np.ndarray) -> list[list[int]]:
    return (-x[:, np.transpose(np.triu_indices(x.shape[1], 1))]).reshape(-1, 2).tolist()


def copied(proof: Proof, graph: Graph, x: np.ndarray, first_only: bool = False) -> ColorRows:
    """On new variables, which no other row has. So a swap of two colors keeps all rows true, and none must go.

    With `first_only`, a vertex keeps only its first color, and the clauses `one_color_each` are derived too.
    """
    first = proof.rows + 1
    y = np.zeros_like(x)
    for v, own in enumerate(x.tolist()):
        for color, old in enumerate(own):
            lower = own[:color] if first_only else []
            y[v, color], _ = proof.define_all([old, *(-each for each in lower)])
    definitions = range(first, proof.rows + 1)
    rows = implied(proof, graph, y)
    for clause in one_color_each(rows.x) if first_only else ():
        proof.imply(clause)
    proof.delete(definitions)
    return rows
