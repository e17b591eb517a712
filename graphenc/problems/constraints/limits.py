"""`--at-most` and `--at-least`: a limit on a sum over the answer, over each of its groups, or over each color."""

import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from graphenc.errors import InvalidSolution
from graphenc.graphs.graph import exact
from graphenc.model.model import Model, fresh_variables
from graphenc.model.rows import Ragged, ragged
from graphenc.options import limit_parts
from graphenc.problems.problem import Problem, unscaled
from graphenc.problems.sides import Constraint
from graphenc.readers.attributes import groups_of, with_weights_from


@dataclass(frozen=True, eq=False)
class Limit(Constraint):
    """In each group of a set, or in each color that is used, the sizes add up to at most `bound`.

    An at-least is held with its signs turned.
    """

    text: str  # as the user would write it, with its flag
    sizes: np.ndarray
    bound: int
    scale: int  # the user's numbers are the sizes over this, which is negative for an at-least
    groups: np.ndarray  # each item's. All have 0 if there are none
    names: list[str]  # of the groups, if there are any

    kind = "limit"

    @property
    def members(self) -> Ragged:
        """The items of each group."""
        counts = np.bincount(self.groups, minlength=max(1, len(self.names)))
        return ragged(np.argsort(self.groups, kind="stable"), counts)

    def totals(self, chosen: np.ndarray) -> np.ndarray:
        """Of a set's sizes, in each group."""
        totals = np.zeros(max(1, len(self.names)), self.sizes.dtype)
        np.add.at(totals, self.groups[chosen], self.sizes[chosen])
        return totals

    def add_rows(self, model: Model, x: np.ndarray, colors: np.ndarray) -> None:
        if x.ndim == 1:
            items, starts = self.members
            for group in np.split(items, starts[1:-1]):
                model.at_most(x[group], self.bound, self.sizes[group])
        elif self.bound >= 0:
            model.at_most(x.T, self.bound, self.sizes)
        else:  # a color that is not used would break it
            used = fresh_variables(model, len(colors))
            model.any_of(-x, used)
            model.at_most(x.T, self.bound, self.sizes, when=used)

    def check(self, answer: np.ndarray, problem: Problem) -> None:
        if answer.dtype == bool:
            totals = self.totals(answer)
        else:
            _, first, classes = np.unique(answer, return_index=True, return_inverse=True)
            totals = np.zeros(len(first), self.sizes.dtype)
            np.add.at(totals, classes, self.sizes)
        if not len(broken := np.flatnonzero(totals > self.bound)):
            return
        i = broken[0]
        if answer.dtype != bool:
            part = f"the color of {problem.labels[first[i]]}"
        else:
            part = f"the group {self.names[i]}" if self.names else "the solution"
        total = int(totals[i]) if self.scale > 0 else -int(totals[i])
        raise InvalidSolution(f"{part} adds up to {unscaled(total, abs(self.scale))}, against {self.text}")

    def as_data(self) -> dict[str, Any]:
        groups = self.groups.tolist() if self.names else None
        return vars(self) | {"sizes": self.sizes.tolist(), "groups": groups}

    @classmethod
    def from_data(cls, data: dict[str, Any], items: int) -> "Limit":
        names = list(map(str, data["names"]))
        sizes = list(map(operator.index, data["sizes"]))
        groups = np.array(data["groups"] or [0] * items, np.int64)
        if len(sizes) != items or groups.shape != (items,) or not np.isin(groups, range(max(1, len(names)))).all():
            raise ValueError
        numbers = operator.index(data["bound"]), operator.index(data["scale"])
        return cls(str(data["text"]), exact(sizes), *numbers, groups, names)


def stated_limit(problem: Problem, flag: str, given: str) -> Limit:
    column, number, group = limit_parts(given)
    text = f"{flag} '{given}'" if " " in given else f"{flag} {given}"
    count = len(problem.labels)
    sizes = np.ones(count, np.int64)
    scale = 1
    if column is not None:
        weighted = with_weights_from(problem.graph, column, text)
        sizes = weighted.weights
        scale = weighted.scale
    groups = np.zeros(count, np.int64)
    names: list[str] = []
    if group is not None and not problem.goal.has_colors:
        groups, names = groups_of(problem.graph, group, text)
    sign = 1 if flag == "--at-most" else -1
    bound = math.floor(Fraction(number) * scale * sign)
    if group is not None and not count:  # there is no group to break it
        bound = 0
    reach = int(abs(sizes).sum())  # any bound past it is as good as it, and this one fits where the sizes do
    return Limit(text, sign * sizes, max(-reach - 1, min(bound, reach)), sign * scale, groups, names)


def all_or_none(text: str, items: np.ndarray, count: int, inside: bool) -> Limit:
    """These of so many items are all inside the answer, or all outside."""
    sizes = np.zeros(count, np.int64)
    sizes[items] = -1 if inside else 1
    return Limit(text, sizes, -len(items) if inside else 0, -1 if inside else 1, np.zeros(count, np.int64), [])
