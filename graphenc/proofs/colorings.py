"""The proof that there is no better coloring: which argument it uses, and the steps of that.

A sum is tried first. Then come the arguments that ignore the constraints, on the graph in which each fixed color is
one vertex: a clique, independent sets, layers of the Mycielski bound, or a SAT solver once a clique is precolored.
Vertices that the reductions remove need no step. Last, the solver gets the whole formula.
"""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from graphenc.drivers.auto.splitting import InComponents
from graphenc.drivers.techniques.cones import ByCones
from graphenc.drivers.techniques.over_sets import ByVertexWeights
from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.greedy import greedy_clique
from graphenc.heuristics.mycielski import Tower, mycielski_tower
from graphenc.heuristics.searches import large_clique
from graphenc.preprocess.colorings import coloring_core
from graphenc.preprocess.constrained import InRelaxation
from graphenc.preprocess.reduction import InReduction
from graphenc.problems.colorings import ColoringProblem
from graphenc.problems.edge_coloring import ByMatchings
from graphenc.problems.witnesses import ByClique, Witness
from graphenc.proofs import counting
from graphenc.proofs.checker.claim import Claim
from graphenc.proofs.checker.colorings import counts_colors, forbids_second_colors, listed_vertices, palette_of
from graphenc.proofs.checker.statement import limits_of
from graphenc.proofs.color_rows import ColorRows, copied, implied, in_order, one_color_each
from graphenc.proofs.lemmas import AtMost, add_lemmas, clauses_from
from graphenc.proofs.steps import Proof

_NONE = np.empty(0, np.int64)
_SHARE_OF_A_TRY = 64


class Argument(NamedTuple):
    vertices: np.ndarray  # whose edges it needs, ascending
    write: Callable[[], object]


class _Leaf(NamedTuple):
    witness: Witness | None
    vertices: np.ndarray | None  # of the graph that it is about, unless that is the whole
    is_plain: bool  # it ignores the constraints


def _leaf(witness: Witness | None, is_plain: bool) -> _Leaf:
    """A coloring's reductions and components are all subgraphs."""
    if isinstance(witness, InRelaxation):
        return _leaf(witness.witness, True)
    if isinstance(witness, InReduction):
        kept, inner = witness.reduction.lift.kept, witness.witness
    elif isinstance(witness, InComponents) and witness.parts:
        kept, _, inner = max(witness.parts, key=lambda part: part[1])
    else:
        return _Leaf(witness, None, is_plain)
    leaf = _leaf(inner, is_plain)
    if leaf.is_plain != is_plain:  # the relaxed problem has its own numbers
        return leaf
    return leaf._replace(vertices=kept if leaf.vertices is None else kept[leaf.vertices])


class ColoringProver:
    """`argument` is asked first, since it decides which rows a large formula lists. Then `begin`, and its `write`."""

    def __init__(self, problem: ColoringProblem, claim: Claim, witness: Witness | None, seed: int) -> None:
        self.problem = problem
        self.seed = seed
        self.leaf = _leaf(witness, not problem.constrained)
        self.palette = palette_of(problem, claim)
        self.limits = limits_of(problem)
        enough = [counting.colors_by_at_least(limit) for limit in self.limits]
        self.most = min([self.palette.most, *(colors for colors in enough if colors is not None)])

    def begin(self, claim: Claim, proof: Proof) -> None:
        """Find the formula's rows."""
        graph = self.problem.conflicts
        width = self.palette.width
        self.proof = proof
        self.x = 1 + np.arange(graph.order * width).reshape(graph.order, width)
        self.used = list(range(self.x.size + 1, self.x.size + width + 1))
        listed, self.subgraph = listed_vertices(self.problem, claim)
        self.rows = in_order(proof, induced(graph, self.subgraph), self.x[self.subgraph], 1)
        self.rows.vertex_rows = 1 + np.searchsorted(listed, self.subgraph)
        self.rows.edge_rows += len(listed) - len(self.subgraph)
        barred = self.palette.barred(listed[self.palette.restricted[listed]]).sum()
        self.count_row = int(len(listed) + self.rows.edge_rows.size + barred + len(listed) * width + 1)

    def _limit_rows(self, place: int) -> list[int]:
        first = self.count_row + 1 + place * self.palette.width
        return list(range(first, first + self.palette.width))

    def _count(self, colors: int) -> counting.Count | None:
        """If not all of so many colors may be used."""
        if colors <= self.most:
            return None
        if self.most == self.palette.most:
            return counting.Count(self.used, self.count_row)
        place = [counting.colors_by_at_least(limit) for limit in self.limits].index(self.most)
        one_color = self._limit_rows(len(self.limits))[0] + np.arange(len(self.x))
        row = counting.count_by_at_least(
            self.proof, self.x, self.limits[place], self._limit_rows(place), one_color.tolist()
        )
        return counting.Count(self.used, row)

    def argument(self, clausal: bool) -> Argument:
        """`clausal` is for a format that can't add up."""
        return (
            self._by_propagation()
            or self._by_packing()
            or self._by_lists()
            or self._without_the_constraints(clausal)
            or Argument(np.arange(self.problem.conflicts.order), self._solve_all)
        )

    def _by_propagation(self) -> Argument | None:
        palette = self.palette
        everyone = np.arange(self.problem.conflicts.order)
        hopeless = palette.restricted & ~palette.choices.any(axis=1)
        for limit in self.limits:
            hopeless |= np.maximum(limit.sizes, 0) + limit.sizes[limit.sizes < 0].sum() > limit.bound
        if not palette.width:
            return Argument(everyone[:1], lambda: None)
        if hopeless.any():
            return Argument(everyone[hopeless][:1], partial(self._rule_out, int(hopeless.argmax())))
        return Argument(everyone[palette.restricted], lambda: None) if self.problem.obstacle else None

    def _rule_out(self, v: int) -> None:
        for variable in self.x[v].tolist():
            self.proof.imply([-variable])

    def _by_packing(self) -> Argument | None:
        for place, limit in enumerate(self.limits):
            for packing in counting.packings(limit):
                if sum(packing.weights) > packing.capacity * self.most:
                    return Argument(_NONE, partial(self._pack, place, packing))
        return None

    def _pack(self, place: int, packing: counting.Packing) -> None:
        rows = in_order(self.proof, self.problem.conflicts, self.x[:, :0], 1)
        rows.x = self.x
        color_rows = counting.of_packing(rows, packing, self.limits[place], self._limit_rows(place))
        counting.add_up(rows, packing.weights, packing.capacity, color_rows, self._count(self.palette.width))

    def _witnessed(self, vertices: np.ndarray) -> np.ndarray:
        return vertices if self.leaf.vertices is None else self.leaf.vertices[vertices]

    def _by_lists(self) -> Argument | None:
        """A clique with more vertices than they may have colors."""
        if self.leaf.is_plain or not isinstance(self.leaf.witness, ByClique):
            return None
        clique = np.sort(self._witnessed(self.leaf.witness.vertices))
        colors = np.flatnonzero(~self.palette.barred(clique).all(axis=0)).tolist()
        if len(clique) <= min(len(colors), self.most):
            return None
        return Argument(clique, lambda: self._count_clique(self._listed(clique), colors))

    def _listed(self, vertices: np.ndarray) -> ColorRows:
        return self.rows.on(np.searchsorted(self.subgraph, vertices))

    def _count_clique(self, rows: ColorRows, colors: list[int]) -> None:
        color_rows = counting.of_clique(rows, colors)
        counting.add_up(rows, [1] * rows.graph.order, 1, color_rows, self._count(len(colors)))

    # Without the constraints

    @cached_property
    def plain(self) -> Graph:
        return self.problem.restriction.graph

    def _without_the_constraints(self, clausal: bool) -> Argument | None:
        witness = self.leaf.witness if self.leaf.is_plain else None
        clique = np.flatnonzero(greedy_clique(self.plain))
        if isinstance(witness, ByClique) and len(witness.vertices) > len(clique):
            clique = np.sort(self._witnessed(witness.vertices))
        if len(clique) > self.most:
            return self._on_plain(clique[: self.most + 1], self._by_clique)
        if (
            isinstance(witness, ByVertexWeights)
            and witness.weights.sum() > witness.heaviest * self.most
            and not clausal
        ):
            weights = np.zeros(self.plain.order, np.int64)
            weights[self._witnessed(np.arange(len(witness.weights)))] = witness.weights
            return self._on_plain(np.flatnonzero(weights), partial(self._by_weights, weights, witness.heaviest))
        if isinstance(witness, ByMatchings) and self.plain.order > witness.largest * self.most and not clausal:
            return self._on_plain(np.arange(self.plain.order), partial(self._by_matchings, witness.largest))
        reduction = coloring_core(self.plain, self.most)
        core, kept = reduction.instance.graph, reduction.lift.kept
        clique = np.flatnonzero(large_clique(core, self.seed))
        if len(clique) > self.most:
            return self._on_plain(kept[clique[: self.most + 1]], self._by_clique)
        if self.most < self.palette.width:
            return None  # the other arguments need all the colors to be usable
        for vertices, graph in ((kept, core), (np.arange(self.plain.order), self.plain)):
            if (tower := mycielski_tower(graph, self.most + 1)).bound > self.most:
                return self._on_plain(vertices, partial(self._by_tower, tower))
        return self._on_plain(kept, partial(self._by_solver, clique)) if self.leaf.is_plain else None

    def _on_plain(self, vertices: np.ndarray, write: Callable[[np.ndarray], None]) -> Argument:
        return Argument(self.problem.relaxed.items_of(vertices), partial(write, vertices))

    def _plain_rows(self, vertices: np.ndarray) -> ColorRows:
        if self.problem.fixed:
            return implied(self.proof, induced(self.plain, vertices), self._variables(vertices))
        return self._listed(vertices)

    def _variables(self, vertices: np.ndarray) -> np.ndarray:
        return self.x[self.problem.restriction.kept[vertices]]

    def _symmetric_rows(self, vertices: np.ndarray, first_only: bool = False) -> ColorRows:
        """Two of their colors can be swapped. DRAT makes new variables for each swap anyway."""
        if self.proof.drat:
            return self._plain_rows(vertices)
        return copied(self.proof, induced(self.plain, vertices), self._variables(vertices), first_only)

    def _by_clique(self, vertices: np.ndarray) -> None:
        self._refute_clique(self._plain_rows(vertices))

    def _refute_clique(self, rows: ColorRows) -> None:
        if not self.proof.drat:
            self._count_clique(rows, list(range(rows.colors)))
            return
        for color in range(rows.colors):
            rows.precolor(color, color)

    def _by_weights(self, weights: np.ndarray, heaviest: int, vertices: np.ndarray) -> None:
        rows = self._plain_rows(vertices)
        color_rows = counting.of_independent_sets(rows, weights[vertices], heaviest, self.seed)
        counting.add_up(rows, weights[vertices].tolist(), heaviest, color_rows, self._count(rows.colors))

    def _by_matchings(self, largest: int, vertices: np.ndarray) -> None:
        rows = self._plain_rows(vertices)
        color_rows = counting.of_matchings(rows, self.problem.graph)
        counting.add_up(rows, [1] * len(vertices), largest, color_rows, self._count(rows.colors))

    def _by_tower(self, tower: Tower, vertices: np.ndarray) -> None:
        rows = self._symmetric_rows(vertices)
        for apex, rest in tower.layers[: rows.colors - 1]:
            rows = rows.without_a_color(apex, rest)
        if rows.colors > 1:  # else any edge propagates to a conflict
            self._refute_clique(rows.on(tower.clique[: rows.colors + 1]))

    def _by_solver(self, clique: np.ndarray, vertices: np.ndarray) -> None:
        """The solver is far quicker on some graphs if it knows that a vertex has only one color."""
        rows = self._symmetric_rows(vertices, first_only=True)
        units = [rows.precolor(v, color) for color, v in enumerate(clique.tolist())]
        self._begin_a_try()
        add_lemmas(rows.clauses() + units + ([] if self.proof.drat else one_color_each(rows.x)), self.proof)

    def _begin_a_try(self, with_limits: bool = False) -> None:
        """A SAT solver is seldom quick where it must count, or where one of these arguments was needed."""
        if with_limits or isinstance(self.leaf.witness, ByCones | ByVertexWeights | ByMatchings):
            self.proof.budget.for_want_of_a_proof(_SHARE_OF_A_TRY)

    # With all of them

    def _solve_all(self) -> None:
        palette = self.palette
        x = self.x
        clauses = self.rows.clauses() + (-x[palette.barred(self.subgraph)])[:, None].tolist()
        sums = []
        if counts_colors(self.problem, palette):
            clauses += np.stack(np.broadcast_arrays(-x, self.used), axis=2).reshape(-1, 2).tolist()
            sums.append(AtMost([1] * palette.width, self.used, palette.most))
        for limit in self.limits:
            sizes = [*limit.sizes.tolist(), -limit.bound]
            sums += [AtMost(sizes, [*own, used], 0) for own, used in zip(x.T.tolist(), self.used, strict=True)]
        if forbids_second_colors(self.problem):
            sums += [AtMost([1] * palette.width, own, 1) for own in x.tolist()]
        clauses += self._in_order_of_first_use()
        self._begin_a_try(bool(self.limits))
        add_lemmas(clauses + clauses_from(sums, clauses, self.proof), self.proof)

    def _in_order_of_first_use(self) -> list[list[int]]:
        """The colors that nothing names are alike. So the ith vertex of a clique needs only the first i of them."""
        named = len(self.palette.named)
        free = np.flatnonzero(~self.palette.restricted)
        clique = free[large_clique(induced(self.problem.conflicts, free), self.seed)] if len(free) else free
        table = np.vstack([self.x, self.used]) if counts_colors(self.problem, self.palette) else self.x
        clauses = []
        for color, v in zip(range(named, self.palette.width), clique.tolist(), strict=False):
            for other in range(color + 1, self.palette.width):
                self.proof.break_symmetry([table[v, color], -table[v, other]], table[:, [color, other]].tolist())
            clauses.append(table[v, : color + 1].tolist())
            self.proof.imply(clauses[-1])
        return clauses
