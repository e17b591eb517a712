"""What a user asks beside the graph and its fixed vertices: side constraints, a palette and a start."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from graphenc.errors import InvalidSolution

if TYPE_CHECKING:
    from graphenc.model.model import Model
    from graphenc.problems.problem import Problem


class Constraint(ABC):
    """A side constraint on the user's answer, whose items it takes in the input's order.

    A bound of the problem without it is still a bound. All else that it leaves sound, it must declare. So far that is
    only the symmetry of the colors that it does not name: no reduction runs under one, and no graph is taken apart.
    """

    kind: ClassVar[str]  # its name in a formula's header
    text: str  # as a message names it
    gives_numbers: ClassVar[bool] = False  # the user has written the numbers of its named colors

    @property
    def named_colors(self) -> np.ndarray:
        """The colors that it tells apart. It must hold or fail alike however the others are exchanged."""
        return np.empty(0, np.int64)

    @abstractmethod
    def add_rows(self, model: "Model", x: np.ndarray, colors: np.ndarray) -> None:
        """`x[v]` says that v is in the answer, or `x[v, i]` that it has the color `colors[i]`, and no other."""

    @abstractmethod
    def check(self, answer: np.ndarray, problem: "Problem") -> None:
        """Raise InvalidSolution if the answer breaks it."""

    @abstractmethod
    def as_data(self) -> dict[str, Any]:
        """As JSON can hold it."""

    @classmethod
    @abstractmethod
    def from_data(cls, data: dict[str, Any], items: int) -> "Constraint":
        """Raises ValueError unless the data is that of a constraint on so many items."""


class Sides(NamedTuple):
    """Colors count from 1 here, as in an answer, also if the user's count from 0."""

    constraints: tuple[Constraint, ...] = ()
    colors: int | None = None  # there are none past this
    start: np.ndarray | None = None  # an answer, which need not be valid. It has 0 for an item without a color
    first_color: int = 1  # the user's number for the color 1

    def shown(self, colors: Any) -> Any:
        """In the user's numbers."""
        return colors + (self.first_color - 1)

    def check(self, answer: np.ndarray, problem: "Problem") -> None:
        if self.colors is not None and answer.max(initial=0) > self.colors:
            label = problem.labels[int(answer.argmax())]
            raise InvalidSolution(f"the color of {label} is not one of the {self.colors} that there are")
        for constraint in self.constraints:
            constraint.check(answer, problem)
