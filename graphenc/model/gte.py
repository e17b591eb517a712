"""The generalized totalizer (Joshi, Martins and Manquinho 2015).

Each node of a binary tree has a variable for each sum that its leaves can reach, and sums past the bound are one.
"""

import numpy as np

from graphenc.errors import UsageError
from graphenc.model.model import Model, fresh_variables
from graphenc.model.rows import TRUE

MAX_CLAUSES = 30_000_000


def reachable(model: Model, literals: np.ndarray, weights: np.ndarray, bound: int) -> tuple[np.ndarray, np.ndarray]:
    """The sums up to bound + 1, ascending, and for each a literal that is true when the total is that sum."""
    nodes = [(weights[i : i + 1], literals[i : i + 1]) for i in range(len(literals))]
    clauses = 0
    while len(nodes) > 1:
        merged = []
        for (left, a), (right, b) in zip(nodes[::2], nodes[1::2], strict=False):
            clauses += (len(left) + 1) * (len(right) + 1)
            if clauses > MAX_CLAUSES:
                raise UsageError(f"--sum gte needs over {MAX_CLAUSES:,} clauses for these weights: use --sum adder")
            totals = np.minimum(np.add.outer(np.append(0, left), np.append(0, right)), bound + 1)
            sums, which = np.unique(totals.ravel(), return_inverse=True)
            outputs = fresh_variables(model, len(sums) - 1)
            implied = np.append(TRUE, outputs)[which].reshape(totals.shape)
            model.any_of(-np.append(TRUE, a)[:, None], -np.append(TRUE, b), implied)
            merged.append((sums[1:], outputs))
        nodes = merged + nodes[2 * len(merged) :]
    return nodes[0]
