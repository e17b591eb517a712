"""The proof for a set whose formula lists every conflict. It follows the witness of the bound, as far as that goes.

Where the witness is a solver's word, or there is none, it reduces, splits and searches on its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

import numpy as np

from graphenc.drivers.auto.policy import LARGE
from graphenc.drivers.auto.search import auto
from graphenc.drivers.auto.splitting import InComponents
from graphenc.drivers.techniques.communities import COMMUNITIES, ByCommunities, by_communities
from graphenc.drivers.techniques.multipliers import ByMultipliers, exact_bound, exact_bounds
from graphenc.drivers.techniques.orbits import ByOrbits
from graphenc.drivers.techniques.transversal import ByNoneFromEach, clique_partition
from graphenc.engines.branch_and_reduce import ByBranching
from graphenc.engines.cliques.ordering import search_order
from graphenc.graphs.graph import has_equal_weights
from graphenc.graphs.subgraphs import component_labels, pieces
from graphenc.heuristics.partitions import class_order, large_cliques, partition_bound
from graphenc.kernels.vectors import CAPACITY
from graphenc.model.rows import ragged
from graphenc.options import Options
from graphenc.preprocess.covers import ByRules
from graphenc.preprocess.pipeline import cover_rules
from graphenc.preprocess.reduction import InReduction, Reduced, Reduction
from graphenc.preprocess.relaxation import ByFlow
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal, Instance
from graphenc.problems.witnesses import ByPartition, BySearch, BySolver, Witness
from graphenc.proofs.cores import by_cores
from graphenc.proofs.parts import Part, by_multipliers, by_partition
from graphenc.proofs.reductions import Replay
from graphenc.proofs.search import Plan, Question, best_plan, refute
from graphenc.proofs.steps import BetterSolution, NoCertificate, Proof

_NARROW_GAP = Fraction(3, 2)
"""The partition's bound over the optimum. Below it, and with large classes, they are an order to search in."""
_LARGE_CLASS = 8
_SPARSE = 20  # conflicts for each vertex
_FEW_CONFLICTS = 1000
"""With more, and half of all pairs in conflict, the reductions take longer than the search."""
_FEW_FOR_CORES = 0.2
"""Density. With more conflicts, the engine's proof is shorter than that of the cores."""
_LONG_SEARCH = 10_000_000  # numbers in its trace. Communities are then tried first
_COMMUNITIES_WORK = 1_000_000_000


@dataclass(frozen=True)
class SetProver:
    """Each method gives the terms of a bound: no conflict-free set of the part weighs more than `most`."""

    proof: Proof
    seed: int

    def bound(self, part: Part, most: int, witness: Witness | None = None) -> list[str]:
        graph = part.conflicts
        if most < 0:
            raise BetterSolution
        match witness:
            case ByFlow():
                return self.bound(part, most, _as_multipliers(witness))
            case ByMultipliers() if exact_bound(graph, witness) <= most:
                return by_multipliers(part, witness, np.zeros(graph.order, np.int64))[0]
            case ByPartition(classes) if partition_bound(classes, graph.weights) <= most:
                return by_partition(part, classes)
            case ByCommunities(communities, heaviest) if sum(heaviest) <= most:
                each = zip(communities, heaviest, strict=True)
                return [term for members, top in each for term in self.bound(part.on(np.array(sorted(members))), top)]
            case InComponents():
                return self._by_components(part, witness)
            case InReduction(reduction, inner) if _can_replay(part, reduction):
                terms, rest = self._replayed(part, reduction)
                return terms + self.bound(rest, most + reduction.offset, inner)
            case ByNoneFromEach(classes):
                return by_cores(part, classes, most, self.proof)
            case BySolver(solver="rc2") if graph.density < _FEW_FOR_CORES:
                return by_cores(part, large_cliques(graph, self.seed), most, self.proof)
            case BySolver() | ByOrbits():
                self.proof.budget.for_want_of_a_proof()
        return self._afresh(part, most, witness)

    def _replayed(self, part: Part, reduction: Reduction) -> tuple[list[str], Part]:
        """The bound on what it removes, and what it leaves."""
        kept = reduction.lift.kept
        conflicts = reduction.instance.conflicts
        if isinstance(reduction.witness, ByRules):
            replay = Replay(self.proof, part, self._searched)
            replay.apply(reduction.witness)
            return replay.terms, replay.part_on(kept.tolist(), conflicts)
        terms = []
        if isinstance(reduction.witness, ByFlow):
            is_removed = np.isin(np.arange(part.conflicts.order), kept, invert=True)
            terms = by_multipliers(part, _as_multipliers(reduction.witness), is_removed.astype(np.int64))[1]
        return terms, part.on(kept, conflicts)

    def _by_components(self, part: Part, witness: InComponents) -> list[str]:
        assert witness.partition is not None
        graph = part.conflicts
        terms = []
        is_open = np.ones(graph.order, bool)
        for vertices, lower, its_witness in reversed(witness.parts):  # the largest first, to give up soon
            terms += self.bound(part.on(vertices), -lower, its_witness)
            is_open[vertices] = False
        classes = witness.partition.classes
        if witness.multipliers is not None:
            labels = component_labels(graph)
            tops = exact_bounds(graph, witness.multipliers, labels)
            sums = by_multipliers(part, witness.multipliers, labels)
            for (vertices, piece), top, its_terms in zip(pieces(graph, labels), tops, sums, strict=True):
                own_classes = np.unique(classes[vertices], return_inverse=True)[1]
                if is_open[vertices[0]] and top < partition_bound(own_classes, piece.weights):
                    terms += its_terms
                    is_open[vertices] = False
        return terms + by_partition(part.on(np.flatnonzero(is_open)), classes[is_open])

    def _afresh(self, part: Part, most: int, witness: Witness | None) -> list[str]:
        graph = part.conflicts
        if graph.weights.sum() <= most:
            return by_partition(part, np.arange(graph.order))
        if graph.order > LARGE and graph.size < _SPARSE * graph.order and has_equal_weights(graph):
            classes = clique_partition(graph, self.seed)  # the reductions would blur it
            if partition_bound(classes, graph.weights) <= most:
                return by_partition(part, classes)
        if graph.size < max(_FEW_CONFLICTS, graph.order**2 // 4):
            root = Bounds(Instance(Goal.INDEPENDENT, graph))
            reduced = cover_rules(root)
            if -root.lower <= most and root.witness is not None:
                return self.bound(part, most, root.witness)
            if reduced is not root:
                return self.bound(part, most, _seen_from_the_root(reduced))
        if not graph.weights.all():
            return self._afresh(part.on(np.flatnonzero(graph.weights)), most, None)
        terms = []
        *smaller, (vertices, largest) = pieces(graph, component_labels(graph))
        for its_vertices, piece in smaller:
            solved = Bounds(Instance(Goal.INDEPENDENT, piece))
            auto(solved, Options(threads=1, seed=self.seed))
            terms += self.bound(part.on(its_vertices, piece), -solved.lower, solved.witness)
            most += solved.lower
        if smaller:
            return terms + self.bound(part.on(vertices, largest), most)
        return self._searched(part, most, witness)

    def _searched(self, part: Part, most: int, witness: Witness | None = None) -> list[str]:
        """No weight is 0."""
        graph = part.conflicts
        classes = large_cliques(graph, self.seed)
        if partition_bound(classes, graph.weights) <= most:
            return by_partition(part, classes)
        if graph.order > CAPACITY:
            raise NoCertificate(f"its search holds {CAPACITY} vertices, and the reductions leave {graph.order}")
        question = Question(graph.complement(), part.variables, part.row_matrix(), most + 1)
        plan = best_plan(question, _plans(part, question, classes, witness), self.proof.budget)
        if plan.length > _LONG_SEARCH and not plan.reducing and (communities := self._communities(part, most)):
            return self.bound(part, most, communities)
        return [self._by_search(question, plan)]

    def _communities(self, part: Part, most: int) -> Witness | None:
        bounds = Bounds(Instance(Goal.INDEPENDENT, part.conflicts), target=-most - 1)
        for work in accumulate(by_communities(bounds, self.seed) if COMMUNITIES.suits(part) else []):
            if bounds.done or work > _COMMUNITIES_WORK:
                break
        is_split = isinstance(bounds.witness, ByCommunities) and len(bounds.witness.parts) > 1
        return bounds.witness if bounds.done and is_split else None

    def _by_search(self, question: Question, plan: Plan) -> str:
        """A new variable says that the bound is beaten, and the search refutes that."""
        terms = list(zip(question.graph.weights.tolist(), question.variables.tolist(), strict=True))
        beaten = self.proof.suppose_more(terms, question.need - 1)
        return beaten.refuted_by(refute(question._replace(base=beaten.row, given=beaten.variable), plan, self.proof))


def _plans(part: Part, question: Question, classes: np.ndarray, witness: Witness | None) -> Iterator[Plan]:
    if isinstance(witness, BySearch | ByBranching) and len(witness.order) == part.conflicts.order:
        yield Plan(witness.order, reducing=isinstance(witness, ByBranching))
    yield Plan(search_order(question.graph))
    is_close = partition_bound(classes, part.conflicts.weights) < _NARROW_GAP * question.need
    if is_close and np.bincount(classes).mean() >= _LARGE_CLASS:
        yield Plan(class_order(part.conflicts, classes))


def _can_replay(part: Part, reduction: Reduction) -> bool:
    """Peeling has no witness. A reduction that only renumbers, or takes the complement, needs none."""
    rest = reduction.instance
    is_whole = (rest.order, rest.conflict_count) == (part.conflicts.order, part.conflicts.size)
    return reduction.witness is not None or is_whole


def _as_multipliers(flow: ByFlow) -> ByMultipliers:
    edges = ragged(flow.edges.ravel(), np.full(len(flow.edges), 2))
    return ByMultipliers(edges, np.ones(len(flow.edges), np.int64), flow.amounts, flow.precision)


def _seen_from_the_root(bounds: Bounds) -> Witness | None:
    witness = None
    while isinstance(bounds, Reduced):
        witness = InReduction(bounds.reduction, witness)
        bounds = bounds.parent
    return witness
