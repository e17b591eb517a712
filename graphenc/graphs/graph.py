"""The graph that everything else works on."""

import hashlib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from graphenc.kernels import bitsets

MAX_VERTICES = 50_000_000
MAX_EDGES = 500_000_000
INT64_WEIGHTS = 2**62
"""Weights whose absolute values sum to this or more are held as Python integers."""


def exact(weights: Sequence[int] | np.ndarray) -> np.ndarray:
    """Integers as int64 if no sum of them can overflow, and as Python integers otherwise."""
    array = weights if isinstance(weights, np.ndarray) else np.array(weights, dtype=object)
    if array.dtype != object and np.abs(array, dtype=float).sum() < INT64_WEIGHTS / 2:
        return array.astype(np.int64, copy=False)
    array = array.astype(object)
    return array.astype(np.int64) if np.abs(array).sum() < INT64_WEIGHTS else array


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An immutable simple graph on the vertices 0 .. order - 1.

    The neighbors of v are `indices[indptr[v]:indptr[v + 1]]`, sorted. Its weight is `weights[v] / scale`, where
    `scale` is a power of ten, and `labels[v]` is its name in the input.
    """

    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray
    labels: Sequence[Hashable]
    scale: int = 1
    loops: np.ndarray = field(default_factory=lambda: np.empty(0, np.int32))
    """Vertices that every cover holds and no independent set does: the loops of a PACE file."""
    format: str | None = None
    repeats: bool = False
    """Whether the input gave some edge more than once, other than by giving all of them in both directions."""
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """By a column's name, each vertex's cell or None: from the node table, and from the nodes' attributes."""
    reading: Mapping[str, Any] = field(default_factory=dict)
    """What was made of the input, for a person to check: why this format, which columns, and what was skipped."""

    @property
    def order(self) -> int:
        """The number of vertices."""
        return len(self.indptr) - 1

    @property
    def size(self) -> int:
        """The number of edges."""
        return len(self.indices) // 2

    @property
    def density(self) -> float:
        return len(self.indices) / (self.order * (self.order - 1)) if self.order > 1 else 0.0

    @property
    def weighted(self) -> bool:
        return self.scale != 1 or bool((self.weights != 1).any())

    @cached_property
    def degrees(self) -> np.ndarray:
        return np.diff(self.indptr)

    @cached_property
    def edges(self) -> np.ndarray:
        """Each edge once, as a row (u, v) with u < v, sorted."""
        tails = arc_tails(self)
        forward = tails < self.indices
        return np.column_stack([tails[forward], self.indices[forward]])

    def neighbors(self, v: int) -> np.ndarray:
        return self.indices[self.indptr[v] : self.indptr[v + 1]]

    def complement(self) -> "Graph":
        apart = ~adjacency_matrix(self)
        np.fill_diagonal(apart, False)
        indptr = np.concatenate([[0], np.cumsum(apart.sum(axis=1))]).astype(np.int64)
        indices = np.broadcast_to(np.arange(self.order, dtype=np.int32), apart.shape)[apart]
        return replace(self, indptr=indptr, indices=indices)

    def __repr__(self) -> str:
        return f"<Graph: {self.order} vertices, {self.size} edges{', weighted' if self.weighted else ''}>"


def from_edges(order: int, edges: np.ndarray, weights: Sequence[int] | np.ndarray | None = None) -> Graph:
    """Build from an (m, 2) array of vertices counted from 0. Loops and repeated edges are dropped."""
    edges = np.asarray(edges).reshape(-1, 2)
    indptr, indices = _csr(order, edges[:, 0], edges[:, 1])
    return Graph(indptr, indices, np.ones(order, np.int64) if weights is None else exact(weights), range(1, order + 1))


def pairs_at(places: np.ndarray, order: int) -> np.ndarray:
    """The pairs u < v at these places in the list of all pairs, which is by v and then by u."""
    before = np.arange(order) * (np.arange(order) - 1) // 2
    v = np.searchsorted(before, places, side="right") - 1
    return np.column_stack([places - before[v], v])


def with_weights(graph: Graph, weights: Sequence[int] | np.ndarray, scale: int = 1) -> Graph:
    return replace(graph, weights=exact(weights), scale=scale)


def read_only(graph: Graph) -> Graph:
    """For a user's code. Solutions are checked against these arrays, so a slip there must not change them."""
    views = {name: getattr(graph, name).view() for name in ("indptr", "indices", "weights", "loops")}
    for view in views.values():
        view.flags.writeable = False
    return replace(graph, **views)


def has_equal_weights(graph: Graph) -> bool:
    return bool((graph.weights == graph.weights[:1]).all())


def arc_tails(graph: Graph) -> np.ndarray:
    """For each entry of `indices`, the vertex whose neighbor it is."""
    return np.repeat(np.arange(graph.order, dtype=np.int32), graph.degrees)


def first_arc(graph: Graph, marked: np.ndarray) -> tuple[int, int] | None:
    """The tail and the head of the first marked entry of `indices`."""
    if not marked.any():
        return None
    arc = int(marked.argmax())
    return int(np.searchsorted(graph.indptr, arc, side="right")) - 1, int(graph.indices[arc])


def adjacency_matrix(graph: Graph) -> np.ndarray:
    """The adjacency matrix, at a byte for each pair of vertices."""
    adjacent = np.zeros((graph.order, graph.order), bool)
    adjacent[arc_tails(graph), graph.indices] = True
    return adjacent


def bit_matrix(graph: Graph) -> np.ndarray:
    """The adjacency matrix, with a bitset for each row."""
    return bitsets.pack(adjacency_matrix(graph))


def digest_of(graph: Graph) -> str:
    """A hash of the edges, weights and loops, by vertex number."""
    digest = hashlib.sha256(f"{graph.order} {graph.scale} {graph.loops.tolist()}".encode())
    digest.update(graph.indptr.astype("<i8", copy=False).data)
    digest.update(graph.indices.astype("<i4", copy=False).data)
    huge = graph.weights.dtype == object
    digest.update(repr(graph.weights.tolist()).encode() if huge else graph.weights.astype("<i8").data)
    return digest.hexdigest()


def _csr(order: int, u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sort the arcs as 64-bit keys, with the tail in the high half."""
    proper = u != v
    if not proper.all():
        u, v = u[proper], v[proper]
    halves = np.empty((2, len(u), 2), "<i4")
    halves[0, :, 0] = halves[1, :, 1] = u
    halves[0, :, 1] = halves[1, :, 0] = v
    arcs = halves.reshape(-1).view("<i8")
    arcs.sort()
    indptr = np.searchsorted(arcs, np.arange(order + 1, dtype=np.int64) << 32).astype(np.int64, copy=False)
    heads = arcs.view("<i4")[::2]
    fresh = np.ones(len(arcs), bool)
    np.not_equal(arcs[1:], arcs[:-1], out=fresh[1:])
    if fresh.all():
        return indptr, heads.copy()
    return indptr - np.searchsorted(np.flatnonzero(~fresh), indptr), heads[fresh]
