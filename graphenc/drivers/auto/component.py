"""What the policy and the techniques know of a component. Each fact is found when it is first asked for."""

from collections import deque
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, zip_longest

import numpy as np

from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.shared import Shared
from graphenc.engines.cliques.forecast import Forecast
from graphenc.engines.cliques.ordering import search_order
from graphenc.graphs.graph import Graph
from graphenc.heuristics.partitions import large_cliques
from graphenc.heuristics.searches import cover_search, set_search
from graphenc.kernels.vectors import CAPACITY
from graphenc.options import Options
from graphenc.preprocess.pipeline import prove_by_partition

_AFRESH = 1200
"""Vertices. With more, a slice of tabu search is a worse start for edge weighting than the greedy set."""
_PROBING_SLICES = 2
"""Of each local search. They bring most graphs within a few percent of the optimum, which is enough to sort them."""


class Component:
    def __init__(self, bounds: Shared, options: Options, tied: bool = False) -> None:
        self.bounds = bounds
        self.options = options
        self.tied = tied  # the engine has given up, since too many sets tie when their weights are rounded
        self.goal = bounds.instance.goal
        self.graph = bounds.instance.graph
        self.huge_weights = self.graph.weights.dtype == object
        self.engines: dict[int, list[Iterator[int]]] = {}  # those begun, by the number of shards
        self.forecast = Forecast()  # of the engine
        self._partition_bound: int | None = None

    @property
    def conflicts(self) -> Graph:
        return self.bounds.instance.conflicts

    @cached_property
    def classes(self) -> np.ndarray:
        """Each vertex's class in a partition into large cliques of conflicts."""
        return large_cliques(self.conflicts, self.options.seed)

    @cached_property
    def order(self) -> np.ndarray:
        """The engine's."""
        return search_order(self.bounds.instance.compatibilities)

    @cached_property
    def class_sizes(self) -> np.ndarray:
        return np.bincount(self.classes)

    @cached_property
    def edge_weighting(self) -> Iterator[int]:
        return cover_search(self.bounds, self.options.seed, afresh=self.graph.order <= _AFRESH)

    @cached_property
    def tabu(self) -> Iterator[int]:
        return set_search(self.bounds, self.options.seed, gently=True) if self.graph.order <= CAPACITY else iter(())

    def probe(self) -> int:
        """Prove the partition's bound, which is returned, and give the local searches a start. Once is enough."""
        if self._partition_bound is None:
            allowance.need_process()
            self._partition_bound = prove_by_partition(self.bounds, self.classes)
            deque(islice(zip_longest(self.tabu, self.edge_weighting), _PROBING_SLICES), maxlen=0)
        return self._partition_bound

    @property
    def gap(self) -> float:
        """The partition's bound over the weight of the best set."""
        return self.probe() / max(1, -(self.bounds.upper or 0))
