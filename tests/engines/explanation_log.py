"""Reads the explanations that a clause-learning core has logged, and checks them against known solutions."""

import numpy as np


def explanations(core):
    assert core.counts.logged < len(core.log) / 2
    log, at = core.log[: core.counts.logged].tolist(), 0
    while at < len(log):
        yield log[at + 1 : at + 1 + log[at]]
        at += 1 + log[at]


def keeps_one(solutions, core):
    """Each row says which variables are true. The clauses are taken together, since each alone may keep an optimum."""
    for clause in explanations(core):
        literals = np.array(clause, int)
        solutions = solutions[(solutions[:, literals >> 1] != literals & 1).any(axis=1)]
    return len(solutions) > 0
