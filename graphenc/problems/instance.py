"""What the solvers see: a graph on which a cost is minimized.

Clique, independent set and vertex cover all ask for a heaviest conflict-free set. A solution is a Boolean mask,
and costs minus its weight. A coloring is an array of colors from 0, and costs their number.
"""

from enum import Enum
from functools import cached_property

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.graphs.subgraphs import induced


class Goal(Enum):
    CLIQUE = "clique"  # non-neighbors conflict
    INDEPENDENT = "independent"  # neighbors conflict
    COLORING = "coloring"  # the fewest colors
    PALETTE = "palette"  # the colors are given, and something else is minimized

    @property
    def has_colors(self) -> bool:
        """Whether a solution gives each vertex a color. Else it is a set."""
        return self in (Goal.COLORING, Goal.PALETTE)


SETS = (Goal.CLIQUE, Goal.INDEPENDENT)
COLORING = (Goal.COLORING,)
COLORS = (Goal.COLORING, Goal.PALETTE)


class Instance:
    constrained = False  # see `constraints/instances.py`

    def __init__(self, goal: Goal, graph: Graph) -> None:
        """No weight is negative."""
        self.goal = goal
        self.graph = graph

    @property
    def degrees(self) -> np.ndarray:
        return self.graph.degrees

    @property
    def order(self) -> int:
        return len(self.degrees)

    @cached_property
    def conflicts(self) -> Graph:
        return self.graph.complement() if self.goal is Goal.CLIQUE else self.graph

    @cached_property
    def compatibilities(self) -> Graph:
        return self.graph if self.goal is Goal.CLIQUE else self.graph.complement()

    def flipped(self) -> "Instance":
        """The same sets as independent in the complement, or as its cliques. No complement is computed twice."""
        clique = self.goal is Goal.CLIQUE
        other = Instance(Goal.INDEPENDENT, self.conflicts) if clique else Instance(Goal.CLIQUE, self.compatibilities)
        vars(other).update(conflicts=self.conflicts, compatibilities=self.compatibilities)
        return other

    def reordered(self, vertices: np.ndarray) -> "Instance":
        """The same, where vertex i is this one's `vertices[i]`."""
        return Instance(self.goal, induced(self.graph, vertices))

    @property
    def conflict_count(self) -> int:
        n, m = self.graph.order, self.graph.size
        return n * (n - 1) // 2 - m if self.goal is Goal.CLIQUE else m

    def cost(self, solution: np.ndarray) -> int:
        if self.goal is Goal.COLORING:
            return int(np.count_nonzero(np.bincount(solution)))
        return -int(self.graph.weights[solution].sum())

    def allows(self, solution: np.ndarray) -> bool:
        u, v = self.graph.edges.T
        if self.goal is Goal.COLORING:
            return bool((solution[u] != solution[v]).all())
        members = int(solution.sum())
        edges = int((solution[u] & solution[v]).sum())
        return edges == (members * (members - 1) // 2 if self.goal is Goal.CLIQUE else 0)

    @property
    def least_cost(self) -> int:
        return min(self.order, 1) if self.goal is Goal.COLORING else -int(self.graph.weights.sum())

    @property
    def sure_cost(self) -> int:
        """If there is a solution at all, one costs at most this: as the empty set does, or a greedy coloring."""
        return int(self.degrees.max(initial=-1)) + 1 if self.goal is Goal.COLORING else 0

    def nothing(self) -> np.ndarray:
        """The empty set, or the coloring of a graph without edges."""
        return np.zeros(self.order, np.int32 if self.goal.has_colors else bool)

    def mask(self, vertices: np.ndarray) -> np.ndarray:
        chosen = np.zeros(self.graph.order, bool)
        chosen[vertices] = True
        return chosen


def renumbered(colors: np.ndarray) -> np.ndarray:
    """The same coloring with the colors 0, 1, 2, ..., in their order."""
    return (np.cumsum(np.bincount(colors) > 0, dtype=np.int32) - 1)[colors]


def coarse(weights: np.ndarray, bits: int = 61) -> np.ndarray:
    """Weights for a heuristic's kernel: int64, rounded down to a total below 2^bits if they are past it."""
    excess = max(0, int(weights.sum()).bit_length() - bits)
    return (weights >> excess).astype(np.int64)
