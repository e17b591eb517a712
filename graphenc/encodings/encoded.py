"""What an encoding returns, and the ways in which the built-in ones are decoded."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.model.model import Model


@dataclass(frozen=True)
class Encoded:
    """A model, and the way to read a solution from `values`, where `values[v]` is the value of variable v.

    `decode` returns a Boolean mask of the conflict-free set, or each vertex's color. A set encoding with no
    objective gives `restrict(model, cost)`, which adds "weighs at least -cost" to an extension of its model.
    """

    model: Model
    decode: Callable[[np.ndarray], Any]
    restrict: Callable[[Model, int], None] | None = None


@dataclass(frozen=True)
class Decoder:
    """A `decode` that is data, so a formula's header can hold it."""

    kind: str
    variables: np.ndarray
    graph: Graph | None = None

    def __call__(self, values: np.ndarray) -> np.ndarray:
        true = values[self.variables]
        if self.kind == "set":
            return true
        if self.kind == "one-hot":
            return true.argmax(axis=1)
        if self.kind == "unary":
            return true.sum(axis=1)
        if self.kind == "binary":
            return true @ (1 << np.arange(true.shape[1]))
        assert self.kind == "same" and self.graph is not None
        first, (u, v) = np.arange(self.graph.order), self.graph.complement().edges[true].T
        np.minimum.at(first, v, u)  # each vertex takes the color of the first one of its class
        return first
