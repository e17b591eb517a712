"""`--preprocess` under side constraints, or on a palette: bounds and a first solution. Nothing is reduced."""

from typing import NamedTuple

import numpy as np

from graphenc.graphs.graph import from_edges
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.edge_cover import edge_cover
from graphenc.heuristics.greedy import greedy_clique
from graphenc.heuristics.limited_searches import briefly, limited_search
from graphenc.heuristics.partitions import first_fit
from graphenc.heuristics.quick import quick_solution
from graphenc.heuristics.searches import large_clique
from graphenc.preprocess import pipeline, sums
from graphenc.problems.bounds import Bounds
from graphenc.problems.constraints.instances import Constrained, ConstrainedColoring, CountingMoves
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Problem
from graphenc.problems.result import CheckedBounds
from graphenc.problems.witnesses import ByClique, BySum, Witness, named_by

_MOMENT = 100_000_000  # of local search, on all but a tiny graph
_LISTS = 100  # the shortest, within which a clique is sought


class InRelaxation(NamedTuple):
    """A witness about the problem without its constraints."""

    witness: Witness | None
    vertices: np.ndarray | None  # that it names, as the constrained instance numbers them


@named_by.register
def _(witness: InRelaxation) -> np.ndarray | None:
    return witness.vertices


class Relaxed(Bounds):
    """The bounds on the problem without its constraints. Its bounds hold with them, and its solutions may."""

    def __init__(self, parent: Bounds) -> None:
        self.parent = parent
        self.constrained = Constrained.of(parent)
        problem = self.constrained.problem
        self.problem: Problem = problem.relaxed
        self._offset = (self.problem.base - problem.base) * (-1 if problem.maximizes else 1)
        target = None if parent.target is None else parent.target - self._offset
        super().__init__(self.problem.instance, target, parent.journal)
        self.keeps_the_constraints = False  # of its best solution
        self._improved(solution=False)
        self.offer(*quick_solution(self.instance, brief=True))

    @property
    def may_help(self) -> bool:
        """Once it has a solution at the parent's bound, it can't raise that."""
        assert self.upper is not None
        return not self.done and not self.parent.done and self.upper + self._offset > self.parent.lower

    def _improved(self, solution: bool) -> None:
        if solution:
            assert self.best is not None
            candidate = self.constrained.solution_of(self.problem.answer(self.best))
            self.keeps_the_constraints = self.constrained.allows(candidate)
            if self.keeps_the_constraints:
                self.parent.offer(candidate, self.found_by)
            return
        clique = named_by(self.witness)
        named = None if clique is None else self.constrained.places[self.problem.items_of(clique)]
        is_clear = named is not None or self.upper is None
        by = self.proved_by if is_clear else f"{self.proved_by}, on the plain problem"
        self.parent.prove(self.lower + self._offset, by, InRelaxation(self.witness, named))


def prove_at_sight(bounds: Bounds, seed: int) -> None:
    """What sums and cliques show."""
    if not bounds.instance.goal.has_colors:
        sums.refute_by_rows(bounds)
        return
    instance = ConstrainedColoring.of(bounds)
    _refute_by_lists(bounds, instance)
    sums.prove_by_packing(bounds)
    if bounds.done:
        return
    if instance.edges_are_hard:
        brief = instance.goal is Goal.COLORING  # whose plain problem looks for a larger clique, if that can help
        clique = np.flatnonzero(greedy_clique(instance.graph) if brief else large_clique(instance.graph, seed))
        sums.need_colors(bounds, len(clique), "clique", ByClique(clique))
    else:
        _prove_conflicts(bounds, len(instance.palette))
    if isinstance(instance, CountingMoves) and not bounds.done:
        _prove_moves(bounds, instance)


def _refute_by_lists(bounds: Bounds, instance: ConstrainedColoring) -> None:
    """A clique can't be colored if its vertices' lists lie within one that has fewer colors (Hall's condition)."""
    choices = instance.choices(instance.width(1))
    if not choices.any(axis=1).all():
        bounds.refute("no color is allowed", BySum(np.flatnonzero(~choices.any(axis=1))))
    listed = np.flatnonzero(~choices.all(axis=1))
    lists = choices[listed]
    distinct = {colors.tobytes(): colors for colors in lists} if instance.edges_are_hard else {}
    for colors in sorted(distinct.values(), key=np.count_nonzero)[:_LISTS]:
        within = listed[~lists[:, ~colors].any(axis=1)]
        if len(within) > colors.sum() and not bounds.done:
            clique = within[greedy_clique(induced(instance.graph, within))]
            if len(clique) > colors.sum():
                bounds.refute("clique with too few allowed colors", ByClique(clique))


def _prove_moves(bounds: Bounds, instance: CountingMoves) -> None:
    """Of a clique that had one color at the start, only one vertex can stay."""
    edges = instance.graph.edges
    ends = instance.homes[edges]
    clashes = from_edges(instance.order, edges[ends[:, 0] == ends[:, 1]])
    may_stay = np.flatnonzero(instance.homes >= 0)
    classes = first_fit(clashes, may_stay[np.argsort(clashes.degrees[may_stay], kind="stable")])
    involved = np.flatnonzero((classes >= 0) & (clashes.degrees > 0))
    bounds.prove(instance.sure_cost - int(classes.max()) - 1, "conflicts in the start", BySum(involved))


def _prove_conflicts(bounds: Bounds, colors: int) -> None:
    """A clique has the fewest if its colors are spread evenly. Cliques that share no edge add up."""
    cliques, starts = edge_cover(bounds.instance.graph)
    sizes = np.diff(starts)
    each, rest = np.divmod(sizes, colors)
    conflicts = colors * each * (each - 1) // 2 + rest * each
    vertices = np.unique(cliques[np.repeat(conflicts > 0, sizes)])
    bounds.prove(int(conflicts.sum()), "cliques", BySum(vertices))


def preprocess(bounds: Bounds, seed: int) -> Bounds:
    """For an encoding to start from."""
    prove_at_sight(bounds, seed)
    if not bounds.done and bounds.instance.goal is not Goal.PALETTE and (relaxed := Relaxed(bounds)).may_help:
        pipeline.preprocess(relaxed, seed)
    if not bounds.done:
        search_for_a_moment(bounds, seed)
    if not bounds.done and not bounds.instance.goal.has_colors:
        sums.prove_by_multipliers(bounds)
    return bounds


def search_for_a_moment(bounds: Bounds, seed: int) -> None:
    instance = bounds.instance
    briefly(limited_search(bounds, seed), min(_MOMENT, 5000 * instance.order**2) + 300 * instance.graph.size)


def preprocessed_apart(problem: Problem, seed: int) -> Bounds:
    """What is soon known of a problem, for a formula that is to have none of it."""
    bounds = CheckedBounds(problem)
    return preprocess(bounds, seed) if problem.instance.order and not problem.obstacle else bounds
