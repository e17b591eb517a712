"""Models made from other models. They share their blocks, which are never changed."""

from dataclasses import replace

import numpy as np

from graphenc.graphs.graph import exact
from graphenc.model.model import Model, Soft, fresh_variables


def extension_of(model: Model) -> Model:
    """An empty model whose new variables come after those of `model`."""
    return Model(count=model.count, groups=list(model.groups))


def joined(model: Model, extension: Model) -> Model:
    """The model with an extension's constraints."""
    lists = {name: getattr(model, name) + getattr(extension, name) for name in ("hard", "exclusive", "sums")}
    return replace(model, count=extension.count, groups=list(extension.groups), soft=list(model.soft), **lists)


def copied(model: Model) -> Model:
    return joined(model, extension_of(model))


def without_objective(model: Model) -> Model:
    return replace(copied(model), soft=[], offset=0, has_objective=False, unary=None)


def with_unit_objective(model: Model) -> Model:
    """The same optimum with one literal in each soft clause: a longer one gets a variable that implies it."""
    unit = replace(copied(model), soft=[])
    for clauses, weights in model.soft:
        if clauses.shape[1] > 1:
            holds = fresh_variables(unit, len(clauses), 1)
            unit.hard.append(np.hstack([-holds, clauses]))
            clauses = holds
        unit.soft.append(Soft(clauses, weights))
    return unit


def penalties(model: Model) -> tuple[np.ndarray, np.ndarray]:
    """Literals, and what each costs when true. Every soft clause must be a unit."""
    literals = np.concatenate([np.empty(0, np.int32), *(-clauses[:, 0] for clauses, _ in model.soft)])
    return literals, exact(np.concatenate([np.empty(0, np.int64), *(weights for _, weights in model.soft)]))


def bound_cost(model: Model, extension: Model, cost: int) -> None:
    """Add `the model's cost <= cost` to an extension of it. Every soft clause must be a unit."""
    if model.unary is not None and cost >= model.offset:
        extension.any_of(-model.unary[cost - model.offset :])
    else:
        literals, weights = penalties(model)
        extension.at_most(literals[None], cost - model.offset, weights)
