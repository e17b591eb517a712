"""One model's constraints in another, with other literals or constants in place of its first variables."""

from collections import defaultdict

import numpy as np

from graphenc.model.model import Model, Sums, fresh_variables
from graphenc.model.rows import TRUE


def add_substituted(model: Model, rows: Model, literals: np.ndarray) -> None:
    """`literals[i]` stands for the variable i + 1 of `rows`. Its later variables become new ones."""
    table = np.concatenate([[0], literals, fresh_variables(model, rows.count - len(literals))]).astype(np.int32)

    def mapped(block: np.ndarray) -> np.ndarray:
        return table[np.abs(block)] * np.sign(block)

    for block in rows.hard:
        model.clauses(mapped(block))
    at_most_ones = [Sums(block, np.ones(block.shape[1], np.int64), 1, None) for block in rows.exclusive]
    for block, weights, bound, conditions in [*at_most_ones, *rows.sums]:
        when = np.full(len(block), TRUE) if conditions is None else mapped(conditions)
        _add_sums(model, np.column_stack([mapped(block), when]), weights, bound)


def _add_sums(model: Model, block: np.ndarray, weights: np.ndarray, bound: int) -> None:
    """The last column is the condition. Rows with the same constants in the same places are added together."""
    constants = np.where(np.abs(block) == TRUE, np.sign(block), 0).astype(np.int8)
    alike = defaultdict(list)
    for i, row in enumerate(constants):
        alike[row.tobytes()].append(i)
    for rows in alike.values():
        pattern, condition = constants[rows[0], :-1], constants[rows[0], -1]
        if condition < 0:
            continue
        literals = block[rows, :-1][:, pattern == 0]
        left = bound - int(weights[pattern > 0].sum())
        if condition > 0 and left == 1 and (weights == 1).all():
            model.at_most_one(literals)
        else:
            model.at_most(literals, left, weights[pattern == 0], None if condition else block[rows, -1])


def gathered(model: Model) -> Model:
    """The same constraints in one block for each shape. Code that adds a row at a time leaves very many."""
    sums = defaultdict(list)
    for literals, weights, bound, conditions in model.sums:
        ascending = np.argsort(weights, kind="stable")
        part = Sums(literals[:, ascending], weights[ascending], bound, conditions)
        sums[tuple(part.weights.tolist()), bound, conditions is None].append(part)
    return Model(
        count=model.count,
        hard=_by_width(model.hard),
        exclusive=_by_width(model.exclusive),
        sums=[_stacked(parts) for parts in sums.values()],
    )


def _by_width(blocks: list[np.ndarray]) -> list[np.ndarray]:
    alike = defaultdict(list)
    for block in blocks:
        alike[block.shape[1]].append(block)
    return [np.vstack(parts) for parts in alike.values()]


def _stacked(parts: list[Sums]) -> Sums:
    conditions = [part.conditions for part in parts if part.conditions is not None]
    literals = np.vstack([part.literals for part in parts])
    return parts[0]._replace(literals=literals, conditions=np.concatenate(conditions) if conditions else None)


def is_symmetry(model: Model, images: np.ndarray) -> bool:
    """Whether each block keeps its rows when every variable v becomes `images[v]`."""
    blocks = [(block, np.zeros(block.shape[1], np.int64)) for block in [*model.hard, *model.exclusive]]
    for literals, weights, _, conditions in model.sums:
        roles = np.unique(weights, return_inverse=True)[1]  # literals of one weight may change places
        if conditions is None:
            blocks.append((literals, roles))
        else:
            blocks.append((np.column_stack([literals, conditions]), np.append(roles, -1)))
    return all(
        np.array_equal(_sorted(block, roles), _sorted(images[np.abs(block)] * np.sign(block), roles))
        for block, roles in blocks
    )


def _sorted(block: np.ndarray, roles: np.ndarray) -> np.ndarray:
    rows = np.sort(block + (roles << 33), axis=1)
    return rows[np.lexsort(rows.T)]
