"""An encoding under side constraints. They are all rows over one view of it: "v is chosen", or "v has color c"."""

from typing import TYPE_CHECKING

import numpy as np

from graphenc.encodings.colors import Symmetry, symmetry_of
from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.encodings.log import spellings
from graphenc.graphs.graph import from_edges
from graphenc.heuristics.dsatur import most_placed_order
from graphenc.model.model import Model
from graphenc.model.rows import FALSE, TRUE
from graphenc.options import Options
from graphenc.problems.constraints.instances import Constrained, ConstrainedColoring, ConstrainedSet, OnPalette

if TYPE_CHECKING:
    from graphenc.encodings.table import Encoding

_NONE = np.empty(0, np.int64)


def build(encoding: "Encoding", instance: Constrained, options: Options, cost: int, objective: bool) -> Encoded:
    """As `Encoding.build`."""
    if isinstance(instance, ConstrainedSet):
        return _of_a_set(encoding, instance, options)
    assert isinstance(instance, ConstrainedColoring)
    graph = instance.graph if instance.edges_are_hard else from_edges(instance.order, _NONE)
    width = instance.width(cost)
    counts_itself = objective and not instance.named and not isinstance(instance, OnPalette)
    encoded = encoding.call(options, graph, width, objective=counts_itself, symmetry=_symmetry(instance, options))
    model = encoded.model
    x = _color_view(encoded, width)

    instance.add_rows(model, x)
    if isinstance(instance, OnPalette):
        instance.add_objective(model, x)
    elif cost < instance.least_cost:
        model.any_of(FALSE)
    elif instance.named:
        _count_used(model, x, None if objective else cost, instance.named if options.symmetry != "none" else width)
    return encoded


def _of_a_set(encoding: "Encoding", instance: ConstrainedSet, options: Options) -> Encoded:
    encoded = encoding.call(options, instance.conflicts)
    assert isinstance(encoded.decode, Decoder)
    x = encoded.decode.variables
    negative = instance.weights < 0

    instance.add_rows(encoded.model, x)
    encoded.model.maximize(x[negative], instance.weights[negative])
    return encoded


def _symmetry(instance: ConstrainedColoring, options: Options) -> Symmetry:
    """An encoding breaks the symmetry of all its colors, so none may be named."""
    if instance.named or options.symmetry == "none":
        return Symmetry(_NONE)
    if not instance.edges_are_hard:  # then a clique need not have different colors
        return Symmetry(_NONE, most_placed_order(instance.graph, _NONE))
    return symmetry_of(instance.graph, options.symmetry, options.seed)


def _color_view(encoded: Encoded, width: int) -> np.ndarray:
    """x[v, c], which is true for just the color that v is decoded to."""
    model = encoded.model
    decoder = encoded.decode
    assert isinstance(decoder, Decoder)
    own = decoder.variables
    if decoder.kind == "one-hot":
        model.at_most_one(own)  # the plain problem can do without
        return own
    if decoder.view is not None:
        return decoder.view
    if decoder.kind == "unary":
        above = np.pad(own, ((0, 0), (1, 1)), constant_values=(TRUE, FALSE))
        parts = np.stack([above[:, :-1], -above[:, 1:]], axis=2)
    else:
        parts = spellings(own, width)
    x = model.variables("x", len(own), width, meaning="vertex i has color j")
    model.any_of(-x[:, :, None], parts)  # x is the conjunction of its parts
    model.any_of(x, *np.moveaxis(-parts, 2, 0))
    return x


def _count_used(model: Model, x: np.ndarray, most: int | None, ordered_from: int) -> None:
    """Where colors have names, the highest one does not tell how many are used."""
    used = model.variables("used", x.shape[1], meaning="color i is used")
    ordered = used[ordered_from:]

    model.any_of(-x, used)
    model.any_of(-ordered[1:], ordered[:-1])
    if most is None:
        model.minimize(used)
    else:
        model.at_most(used, most)
