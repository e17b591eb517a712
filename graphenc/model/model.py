"""Constraints over Boolean variables, as plain data.

A literal is a variable's number, from 1, negated for its negation. Constraints are added in bulk: each call takes
a two-dimensional array with one constraint a row, or a list of rows of any lengths. They are kept as blocks of
equal width, so that lowering and writing are array operations.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from graphenc.errors import UsageError
from graphenc.graphs.graph import exact

TRUE = np.int32(2**31 - 1)
FALSE = -TRUE
"""Constant literals. Clauses may hold them, and are simplified as they are added."""


class Group(NamedTuple):
    name: str
    first: int
    shape: tuple[int, ...]
    meaning: str


class Ragged(NamedTuple):
    """Rows of different lengths, end to end."""

    items: np.ndarray
    starts: np.ndarray  # row i is items[starts[i]:starts[i + 1]]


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


@dataclass
class Model:
    count: int = 0  # of variables
    groups: list[Group] = field(default_factory=list)
    hard: list[np.ndarray] = field(default_factory=list)
    exclusive: list[np.ndarray] = field(default_factory=list)  # at most one literal of each row
    sums: list[Sums] = field(default_factory=list)
    soft: list[Soft] = field(default_factory=list)
    offset: int = 0  # cost = offset + the weights of the false soft clauses
    has_objective: bool = False
    unary: np.ndarray | None = None  # set by `minimize_unary`

    def variables(self, name: str, *shape: int, meaning: str = "") -> np.ndarray:
        """A new named group of variables, as an array of this shape."""
        if not re.fullmatch(r"[a-z][A-Za-z0-9_]*", name) or name in ("not", "aux", *(g.name for g in self.groups)):
            raise UsageError(f"{name!r} can't name variables: use a new word that starts with a small letter")
        self.groups.append(Group(name, self.count + 1, tuple(map(int, shape)), meaning))
        return self.fresh(*shape)

    def fresh(self, *shape: int) -> np.ndarray:
        """New variables without a name."""
        first = self.count + 1
        self.count += math.prod(map(int, shape))
        if self.count >= TRUE:
            raise UsageError(f"the formula needs {self.count} variables, and solvers hold fewer than 2^31")
        return np.arange(first, self.count + 1, dtype=np.int32).reshape(shape)

    def clauses(self, rows: Any) -> None:
        """At least one literal of each row is true."""
        for block, _ in self._blocks(rows, constants=True):
            self.hard.extend(part if part.shape[1] else self._contradiction() for part, _ in _simplified(block))

    def any_of(self, *literals: Any) -> None:
        """The clause (a or b or ...) at each position of the arrays a, b, ..., which are broadcast together."""
        columns = np.broadcast_arrays(*map(_integers, literals))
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
            conditions = None if when is None else _integers(when) if np.ndim(when) == 0 else _integers(when)[which]
            self._add_sums(block, factors, int(bound), conditions)

    def at_least(self, rows: Any, bound: int, weights: Any = None, when: Any = None) -> None:
        self.at_most(rows, -int(bound), -1 if weights is None else -_weights(weights, np.size(weights)), when)

    def maximize(self, clauses: Any, weights: Any = 1) -> None:
        """Earn each weight if its literal is true. Rows in place of literals are clauses."""
        self.has_objective = True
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
        literals = _integers(literals).ravel()
        self.maximize(literals, -_weights(weights, len(literals)))

    def minimize_unary(self, literals: np.ndarray) -> None:
        """Minimize a number written in unary: literal i says that it is above i. A bound is then one unit clause."""
        alone = not self.has_objective
        self.any_of(-literals[1:], literals[:-1])
        self.minimize(literals)
        self.unary = literals if alone else None

    def extension(self) -> "Model":
        """An empty model whose new variables come after this one's."""
        return Model(self.count, list(self.groups))

    def joined(self, extension: "Model") -> "Model":
        """This model with an extension's constraints."""
        lists = {name: getattr(self, name) + getattr(extension, name) for name in ("hard", "exclusive", "sums")}
        return replace(self, count=extension.count, groups=list(extension.groups), soft=list(self.soft), **lists)

    def copy(self) -> "Model":
        return self.joined(self.extension())

    def without_objective(self) -> "Model":
        return replace(self.copy(), soft=[], offset=0, has_objective=False, unary=None)

    def with_unit_objective(self) -> "Model":
        """The same optimum with one literal in each soft clause: a longer one gets a variable that implies it."""
        model = replace(self.copy(), soft=[])
        for clauses, weights in self.soft:
            if clauses.shape[1] > 1:
                holds = model.fresh(len(clauses), 1)
                model.hard.append(np.hstack([-holds, clauses]))
                clauses = holds
            model.soft.append(Soft(clauses, weights))
        return model

    def penalties(self) -> tuple[np.ndarray, np.ndarray]:
        """Literals, and what each costs when true. Every soft clause must be a unit."""
        literals = np.concatenate([np.empty(0, np.int32), *(-clauses[:, 0] for clauses, _ in self.soft)])
        return literals, exact(np.concatenate([np.empty(0, np.int64), *(weights for _, weights in self.soft)]))

    def bound_cost(self, extension: "Model", cost: int) -> None:
        """Add `this model's cost <= cost` to an extension of it. Every soft clause must be a unit."""
        if self.unary is not None and cost >= self.offset:
            extension.any_of(-self.unary[cost - self.offset :])
        else:
            literals, weights = self.penalties()
            extension.at_most(literals[None], cost - self.offset, weights)

    def cost(self, values: np.ndarray) -> int:
        return self.offset + sum(int(w[~truth(values, clauses).any(axis=1)].sum()) for clauses, w in self.soft)

    def satisfied_by(self, values: np.ndarray) -> bool:
        """Whether the hard constraints hold, where `values[v]` is the value of variable v."""
        for literals, weights, bound, conditions in self.sums:
            broken = truth(values, literals) @ weights > bound
            if (broken if conditions is None else broken & truth(values, conditions)).any():
                return False
        return all(truth(values, block).any(axis=1).all() for block in self.hard) and all(
            (truth(values, block).sum(axis=1) <= 1).all() for block in self.exclusive
        )

    def size(self) -> dict[str, int]:
        return {
            "variables": self.count,
            "clauses": sum(map(len, self.hard)),
            "at_most_ones": sum(map(len, self.exclusive)),
            "sums": sum(len(sums.literals) for sums in self.sums),
            "soft_clauses": sum(len(soft.clauses) for soft in self.soft),
        }

    def _contradiction(self) -> np.ndarray:
        """In place of the empty clause, which some solvers and formats can't take."""
        return self.fresh(1) * np.array([[1], [-1]], np.int32)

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


def truth(values: np.ndarray, literals: np.ndarray) -> np.ndarray:
    return values[np.abs(literals)] == (literals > 0)


def assignment(literals: Any, count: int) -> np.ndarray:
    """A solver's list of literals as `values`. Variables that it leaves out are false."""
    true = np.asarray(literals, np.int64)
    values = np.zeros(count + 1, bool)
    values[true[(true > 0) & (true <= count)]] = True
    return values


def ragged(items: np.ndarray, lengths: np.ndarray) -> Ragged:
    return Ragged(items, np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64))


def blocks(rows: Any) -> Iterator[tuple[np.ndarray, Any]]:
    """The rows as arrays of equal width, each with the index of its rows among all."""
    if not isinstance(rows, Ragged | np.ndarray):
        rows = list(rows)
        if rows and np.ndim(rows[0]) == 0:
            rows = [rows]
        rows = ragged(np.array([item for row in rows for item in row]), np.array(list(map(len, rows))))
    if isinstance(rows, np.ndarray):
        rows = np.atleast_2d(_integers(rows))
        yield rows.reshape(math.prod(rows.shape[:-1]), rows.shape[-1]), slice(None)
        return
    items, lengths = _integers(rows.items), np.diff(rows.starts)
    by_length = np.argsort(lengths, kind="stable")
    for which in np.split(by_length, np.flatnonzero(np.diff(lengths[by_length])) + 1):
        if len(which):
            yield items[rows.starts[which, None] + np.arange(lengths[which[0]])], which


def _simplified(block: np.ndarray) -> Iterator[tuple[np.ndarray, Any]]:
    if block.size and max(block.max(), -block.min()) == TRUE:
        block = block[(block != TRUE).all(axis=1)]
        return blocks(ragged(block[block != FALSE], (block != FALSE).sum(axis=1)))
    return blocks(block)


def _integers(literals: Any) -> np.ndarray:
    array = np.asarray(literals)
    if array.dtype != np.int32 and array.size and (array.dtype.kind not in "iu" or np.abs(array).max() > TRUE):
        raise UsageError("literals are 32-bit integers: take them from Model.variables")
    return array.astype(np.int32, copy=False)


def _weights(weights: Any, count: int) -> np.ndarray:
    array = weights if isinstance(weights, np.ndarray) else np.array(weights, dtype=object)
    whole = array.dtype.kind in "iub" or all(isinstance(w, int | np.integer) for w in array.flat)
    if not whole or array.size not in (1, count):
        raise UsageError(f"expected one whole weight, or {count} of them")
    return exact(np.broadcast_to(array.ravel(), count))
