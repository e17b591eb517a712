"""A model under an assignment. `values[v]` is the value of variable v."""

from typing import Any

import numpy as np

from graphenc.model.model import Model


def truth(values: np.ndarray, literals: np.ndarray) -> np.ndarray:
    return values[np.abs(literals)] == (literals > 0)


def assignment(literals: Any, count: int) -> np.ndarray:
    """A solver's list of literals as `values`. Variables that it leaves out are false."""
    true = np.asarray(literals, np.int64)
    values = np.zeros(count + 1, bool)
    values[true[(true > 0) & (true <= count)]] = True
    return values


def cost_under(model: Model, values: np.ndarray) -> int:
    return model.offset + sum(int(w[~truth(values, clauses).any(axis=1)].sum()) for clauses, w in model.soft)


def satisfied_by(model: Model, values: np.ndarray) -> bool:
    """Whether the hard constraints hold."""
    for literals, weights, bound, conditions in model.sums:
        broken = truth(values, literals) @ weights > bound
        if (broken if conditions is None else broken & truth(values, conditions)).any():
            return False
    return all(truth(values, block).any(axis=1).all() for block in model.hard) and all(
        (truth(values, block).sum(axis=1) <= 1).all() for block in model.exclusive
    )
