"""Constraints over Boolean variables, as plain data.

A literal is a variable's number, from 1, negated for its negation. Constraints are added in bulk: each call takes
a two-dimensional array with one constraint a row, or a list of rows of any lengths. They are kept as blocks of
equal width, so that lowering and writing are array operations.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from graphenc.errors import UsageError
from graphenc.graphs.graph import exact
from graphenc.model.rows import FALSE, TRUE, Ragged, as_literals, blocks, ragged


class Group(NamedTuple):
    name: str
    first: int
    shape: tuple[int, ...]
    meaning: str


class Sums(NamedTuple):
    """For each row: its condition implies that the weights of its true literals add up to at most `bound`."""

    literals: np.ndarray
    weights: np.ndarray  # one for each column, all positive
    bound: int
    conditions: np.ndarray | None


class Soft(NamedTuple):
    """Clauses that cost their weight when they are false."""

    clauses: np.ndarray
    weights: np.ndarray  # one for each row, all positive


@dataclass(kw_only=True, eq=False)
class Model:
    """The methods are public, and docs/own-encoding.md describes them. The fields are not."""

    count: int = 0  # of variables
    groups: list[Group] = field(default_factory=list)
    hard: list[np.ndarray] = field(default_factory=list)
    exclusive: list[np.ndarray] = field(default_factory=list)  # at most one literal of each row
    sums: list[Sums] = field(default_factory=list)
    soft: list[Soft] = field(default_factory=list)
    offset: int = 0  # cost = offset + the weights of the false soft clauses
    has_objective: bool = False
    unary: np.ndarray | None = None  # if the cost is a number in unary: literal i says that it is above i

    def variables(self, name: str, *shape: int, meaning: str = "") -> np.ndarray:
        """A new named group of variables, as an array of this shape."""
        if not re.fullmatch(r"[a-z][A-Za-z0-9_]*", name) or name in ("not", "aux", *(g.name for g in self.groups)):
            raise UsageError(f"{name!r} can't name variables: use a new word that starts with a small letter")
        self.groups.append(Group(name, self.count + 1, tuple(map(int, shape)), meaning))
        return fresh_variables(self, *shape)

    def clauses(self, rows: Any) -> None:
        """At least one literal of each row is true."""
        for block, _ in self._blocks(rows, constants=True):
            self.hard.extend(part if part.shape[1] else self._contradiction() for part, _ in _simplified(block))

    def any_of(self, *literals: Any) -> None:
        """The clause (a or b or ...) at each position of the arrays a, b, ..., which are broadcast together."""
        columns = np.broadcast_arrays(*map(as_literals, literals))
        self.clauses(np.stack(columns, axis=-1).reshape(-1, len(columns)))

    def binary_clauses(self, a: Any, b: Any) -> None:
        self.any_of(a, b)

    def at_most_one(self, rows: Any) -> None:
        for block, _ in self._blocks(rows):
            if block.shape[1] == 2:
                self.hard.append(-block)
            elif block.shape[1] > 2:
                self.exclusive.append(block)

    def at_most(self, rows: Any, bound: int, weights: Any = None, when: Any = None) -> None:
        """The true literals of each row number, or weigh, at most `bound`, if the row's literal in `when` is true."""
        for block, which in self._blocks(rows):
            factors = np.ones(block.shape[1], np.int64) if weights is None else _weights(weights, block.shape[1])
            conditions = None if when is None else as_literals(when) if np.ndim(when) == 0 else as_literals(when)[which]
            self._add_sums(block, factors, int(bound), conditions)

    def at_least(self, rows: Any, bound: int, weights: Any = None, when: Any = None) -> None:
        self.at_most(rows, -int(bound), -1 if weights is None else -_weights(weights, np.size(weights)), when)

    def maximize(self, clauses: Any, weights: Any = 1) -> None:
        """Earn each weight if its literal is true. Rows in place of literals are clauses."""
        self.has_objective, self.unary = True, None
        if not isinstance(clauses, Ragged) and len(clauses) and np.ndim(clauses[0]) == 0:
            clauses = np.asarray(clauses)[:, None]
        rows = len(clauses.starts) - 1 if isinstance(clauses, Ragged) else len(clauses)
        weights = _weights(weights, rows)
        for block, which in self._blocks(clauses):
            gains = weights[which]
            losses = gains < 0
            if losses.any() and block.shape[1] != 1:
                raise UsageError("only a soft clause of one literal can have a negative weight")
            if block.shape[1] and gains.any():
                self.offset -= int(gains[~losses].sum())
                self.soft.append(Soft(np.where(losses[:, None], -block, block)[gains != 0], abs(gains[gains != 0])))

    def minimize(self, literals: Any, weights: Any = 1) -> None:
        """Pay each weight if its literal is true."""
        literals = as_literals(literals).ravel()
        self.maximize(literals, -_weights(weights, len(literals)))

    def _contradiction(self) -> np.ndarray:
        """In place of the empty clause, which some solvers and formats can't take."""
        return fresh_variables(self, 1) * np.array([[1], [-1]], np.int32)

    def _add_sums(self, block: np.ndarray, weights: np.ndarray, bound: int, conditions: np.ndarray | None) -> None:
        bound -= int(weights[weights < 0].sum())  # w x = w + |w| (not x)
        block, weights = np.where(weights < 0, -block, block)[:, weights != 0], abs(weights[weights != 0])
        if conditions is not None:
            self._checked(conditions := np.broadcast_to(conditions, len(block)), constants=False)
        unless = FALSE if conditions is None else -conditions[:, None]
        if bound < 0:
            self.any_of(unless)
            return
        heavy = weights > bound
        self.any_of(unless, -block[:, heavy])
        block, weights = block[:, ~heavy], weights[~heavy]
        if int(weights.sum()) > bound:
            unit = math.gcd(*weights.tolist())
            self.sums.append(Sums(block, exact(weights // unit), bound // unit, conditions))

    def _blocks(self, rows: Any, constants: bool = False) -> Iterator[tuple[np.ndarray, Any]]:
        for block, which in blocks(rows):
            if len(block):
                yield self._checked(block, constants), which

    def _checked(self, block: np.ndarray, constants: bool) -> np.ndarray:
        if block.size and (not block.all() or max(block.max(), -block.min()) > self.count):
            strange = (block == 0) | ((np.abs(block) > self.count) & ((np.abs(block) != TRUE) | (not constants)))
            if strange.any():
                raise UsageError(f"{block[strange][0]} is not a literal: the model has variables 1 to {self.count}")
        return block


def fresh_variables(model: Model, *shape: int) -> np.ndarray:
    """New variables without a name."""
    first = model.count + 1
    model.count += math.prod(map(int, shape))
    if model.count >= TRUE:
        raise UsageError(f"the formula needs {model.count} variables, and solvers hold fewer than 2^31")
    return np.arange(first, model.count + 1, dtype=np.int32).reshape(shape)


def size_of(model: Model) -> dict[str, int]:
    return {
        "variables": model.count,
        "clauses": sum(map(len, model.hard)),
        "at_most_ones": sum(map(len, model.exclusive)),
        "sums": sum(len(sums.literals) for sums in model.sums),
        "soft_clauses": sum(len(soft.clauses) for soft in model.soft),
    }


def clause_count(model: Model) -> int:
    """Hard and soft."""
    size = size_of(model)
    return size["clauses"] + size["soft_clauses"]


def _simplified(block: np.ndarray) -> Iterator[tuple[np.ndarray, Any]]:
    if block.size and max(block.max(), -block.min()) == TRUE:
        block = block[(block != TRUE).all(axis=1)]
        return blocks(ragged(block[block != FALSE], (block != FALSE).sum(axis=1)))
    return blocks(block)


def _weights(weights: Any, count: int) -> np.ndarray:
    array = weights if isinstance(weights, np.ndarray) else np.array(weights, dtype=object)
    whole = array.dtype.kind in "iub" or all(isinstance(w, int | np.integer) for w in array.flat)
    if not whole or array.size not in (1, count):
        raise UsageError(f"expected one whole weight, or {count} of them")
    return exact(np.broadcast_to(array.ravel(), count))
