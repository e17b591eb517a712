"""The proof for a set whose formula lists every conflict: reduce, bound each component, and add it all up."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, pairwise

import numpy as np

from graphenc.drivers.auto.policy import LARGE
from graphenc.drivers.auto.search import auto
from graphenc.drivers.techniques.transversal import clique_partition
from graphenc.engines.cliques.ordering import search_order
from graphenc.graphs.cores import inverse
from graphenc.graphs.graph import Graph, arc_tails, from_edges
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.partitions import class_order, large_cliques, partition_bound
from graphenc.kernels.vectors import CAPACITY
from graphenc.options import Options
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal, Instance
from graphenc.problems.problem import Problem
from graphenc.problems.witnesses import ByPartition, Witness
from graphenc.proofs.reductions import Reducer
from graphenc.proofs.search import Question, refute
from graphenc.proofs.steps import NoCertificate, Proof, summed

_NARROW_GAP = Fraction(3, 2)
"""The partition's bound over the optimum. Below it, and with large classes, they are the order to search in."""
_LARGE_CLASS = 8
_SPARSE = 20  # conflicts for each vertex
_FEW_CONFLICTS = 1000
"""With more, and half of all pairs in conflict, the reductions take longer than the search."""


def refute_set(problem: Problem, need: int, proof: Proof, seed: int, witness: Witness | None) -> None:
    """The last row so far says that the chosen vertices weigh at least `need`. Fixed vertices and loops propagate."""
    if problem.obstacle:
        return
    heavy = proof.rows
    reducer = _reducer(problem, proof)
    conflicts = problem.instance.conflicts
    need -= int(problem.graph.weights[problem.restriction.forced].sum())
    if conflicts.order > LARGE and conflicts.size < _SPARSE * conflicts.order and not conflicts.weighted:
        # The reductions would blur this partition.
        classes = witness.classes if isinstance(witness, ByPartition) else clique_partition(conflicts, seed)
        if partition_bound(classes, conflicts.weights) < need:
            _add_up_cliques(reducer, list(reducer.weights), classes, heavy)
            return
    reducer.drop_weightless()
    if conflicts.size < max(_FEW_CONFLICTS, conflicts.order**2 // 4):
        reducer.reduce()
    need -= reducer.gained
    components = sorted(_components(reducer), key=len)
    for vertices in components[:-1]:
        polish, heaviest = _bounded(reducer, vertices, seed)
        reducer.terms.append(polish)
        need -= heaviest
    base = proof.combine(summed([heavy, *reducer.terms])) if reducer.terms else heavy
    if components:
        _refute(reducer, components[-1], need, base, 0, seed)


def _reducer(problem: Problem, proof: Proof) -> Reducer:
    """The formula's rows of conflicts come first, in the order of their pairs."""
    graph = problem.graph
    conflicts = problem.instance.conflicts
    kept = problem.restriction.kept.astype(np.int64)
    pairs = (graph.complement() if problem.goal is Goal.CLIQUE else graph).edges.astype(np.int64)
    u, v = kept[arc_tails(conflicts)], kept[conflicts.indices]
    rows = 1 + np.searchsorted(pairs[:, 0] << 32 | pairs[:, 1], np.minimum(u, v) << 32 | np.maximum(u, v))
    variables = (kept + 1).tolist()
    heads = (v + 1).tolist()
    listed = rows.tolist()
    neighbors = (dict(zip(heads[a:b], listed[a:b], strict=True)) for a, b in pairwise(conflicts.indptr.tolist()))
    weights = dict(zip(variables, conflicts.weights.tolist(), strict=True))
    return Reducer(proof, weights, dict(zip(variables, neighbors, strict=True)))


def _components(reducer: Reducer) -> Iterator[list[int]]:
    unseen = set(reducer.weights)
    for start in reducer.weights:
        if start in unseen:
            unseen.remove(start)
            members = [start]
            for v in members:
                members += (reached := unseen.intersection(reducer.neighbors[v]))
                unseen -= reached
            yield sorted(members)


def _conflicts(reducer: Reducer, vertices: list[int]) -> Graph:
    """Of a component, whose vertices ascend."""
    around = [reducer.neighbors[v] for v in vertices]
    tails = np.repeat(np.arange(len(vertices)), list(map(len, around)))
    heads = np.searchsorted(vertices, list(chain.from_iterable(around)))
    return from_edges(len(vertices), np.column_stack([tails, heads]), [reducer.weights[v] for v in vertices])


def _bounded(reducer: Reducer, vertices: list[int], seed: int) -> tuple[str, int]:
    """The row that bounds a component by its optimum, and that optimum. A new variable says that it is beaten."""
    if len(vertices) == 1:
        return f"~x{vertices[0]} {reducer.weights[vertices[0]]} *", reducer.weights[vertices[0]]
    bounds = Bounds(Instance(Goal.INDEPENDENT, _conflicts(reducer, vertices)))
    auto(bounds, Options(threads=1, seed=seed))
    proof = reducer.proof
    heaviest = -bounds.lower
    terms = [(reducer.weights[v], v) for v in vertices]
    beaten = proof.fresh()
    left_out = sum(weight for weight, _ in terms) - heaviest
    base = proof.define_by_weight(-beaten, terms, heaviest + 1)
    converse = proof.define_by_weight(beaten, [(weight, -v) for weight, v in terms], left_out)
    unit = _refute(reducer, vertices, heaviest + 1, base, beaten, seed)
    return f"{unit} {left_out} * {converse} +", heaviest


def _add_up_cliques(reducer: Reducer, vertices: list[int], classes: np.ndarray, base: int) -> None:
    cliques: dict[int, list[int]] = {}
    for v, each in zip(vertices, classes.tolist(), strict=True):
        cliques.setdefault(each, []).append(v)
    terms = [f"{reducer.one_of(each)} {max(map(reducer.weights.__getitem__, each))} *" for each in cliques.values()]
    reducer.proof.combine(summed([base, *terms]))


def _refute(reducer: Reducer, vertices: list[int], need: int, base: int, given: int, seed: int) -> int:
    conflicts = _conflicts(reducer, vertices)
    variables = np.array(vertices)
    classes = large_cliques(conflicts, seed)
    bound = partition_bound(classes, conflicts.weights)
    if bound < need:
        _add_up_cliques(reducer, vertices, classes, base)
        return reducer.proof.imply([-given] if given else [])
    if len(vertices) > CAPACITY:
        raise NoCertificate(f"its search holds {CAPACITY} vertices, and its reductions leave {len(vertices)}")
    compatibilities = conflicts.complement()
    blocks = np.bincount(classes).mean() >= _LARGE_CLASS
    by_class = blocks and bound < _NARROW_GAP * need
    order = class_order(conflicts, classes) if by_class else search_order(compatibilities)
    rows = np.zeros((len(order), len(order)), np.int32)
    places = inverse(order)
    for v, place in zip(vertices, places.tolist(), strict=True):
        around = reducer.neighbors[v]
        rows[place, places[np.searchsorted(variables, list(around))]] = list(around.values())
    return refute(Question(induced(compatibilities, order), variables[order], rows, need, base, given), reducer.proof)
