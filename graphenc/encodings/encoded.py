"""What an encoding returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from graphenc.encodings.decoders import KINDS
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
    """A `decode` that is data, so a formula's header can hold it. Its kinds are in `decoders.KINDS`."""

    kind: str
    variables: np.ndarray
    graph: Graph | None = None
    view: np.ndarray | None = None  # other variables of the model, if they say just that vertex i has color j

    def __call__(self, values: np.ndarray) -> np.ndarray:
        return KINDS[self.kind].read(values[self.variables], self.graph)
