"""What the rest of the code asks a problem. It never asks for a problem's name, but to print it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, cast

import numpy as np

from graphenc.errors import unheard, warn
from graphenc.graphs.graph import Graph
from graphenc.problems.bounds import Bounds
from graphenc.problems.fixed_vertices import FixedVertices, Restriction
from graphenc.problems.instance import Goal, Instance
from graphenc.problems.sides import Sides
from graphenc.readers.lookup import Lookup

if TYPE_CHECKING:
    from graphenc.problems.constraints.instances import Constrained

Number = int | Decimal


def unscaled(number: int, scale: int) -> Number:
    """number / scale, for a power of ten, with every digit."""
    while scale > 1 and number % 10 == 0:
        number //= 10
        scale //= 10
    return number if scale == 1 else Decimal(f"{number}e-{len(str(scale)) - 1}")


@dataclass(frozen=True)
class Problem(ABC):
    """A subclass declares a problem, and an object is that problem on one graph.

    Searches find a *solution* of the `instance`. The user gets an *answer*, which has an entry for each item of the
    input: whether it is in the set, or its color from 1.
    """

    graph: Graph
    fixed: FixedVertices = field(default_factory=FixedVertices)
    sides: Sides = field(default_factory=Sides)

    name: ClassVar[str]
    summary: ClassVar[str]  # what it asks for
    goal: ClassVar[Goal]  # of its instance. That decides which encodings, methods and techniques it has
    maximizes: ClassVar[bool] = False
    is_cover: ClassVar[bool] = False  # the answer is what a conflict-free set leaves out
    needs: ClassVar[tuple[str, ...]] = ()  # the options without which it asks nothing
    fixed_by: ClassVar[tuple[str, ...]]  # the options that may fix its items
    listed: ClassVar[str]  # what `solutions -k` lists, with places for a plural s and for k
    encoding_to_solve: ClassVar[str]  # the defaults
    encoding_to_write: ClassVar[str]

    def __post_init__(self) -> None:
        if self.goal is not Goal.INDEPENDENT and len(self.graph.loops):
            warn(f"dropped {len(self.graph.loops)} loop(s), which mean nothing for {self.name}")

    # The items, which are the graph's vertices unless a problem says otherwise

    item: ClassVar[str] = "vertex"
    items: ClassVar[str] = "vertices"
    columns: ClassVar[tuple[str, ...]] = ("vertex",)  # that name an item in a table

    @classmethod
    def labels_of(cls, graph: Graph) -> Sequence[Hashable]:
        return graph.labels

    @classmethod
    def degrees_of(cls, graph: Graph) -> np.ndarray:
        """Each item's degree in the instance, which need not be built for that."""
        return graph.degrees

    @classmethod
    def cells(cls, label: Any) -> tuple[Hashable, ...]:
        """An item's label, with a part for each of the `columns`."""
        return (label,) if len(cls.columns) == 1 else label

    @cached_property
    def labels(self) -> Sequence[Hashable]:
        return self.labels_of(self.graph)

    def lookup(self) -> Lookup:
        return Lookup(self.labels)

    # From the graph to the instance

    @property
    @abstractmethod
    def restriction(self) -> Restriction:
        """What the fixed items leave."""

    @property
    def constrained(self) -> bool:
        """Its instance then has all the items, and the fixed ones are constraints like any other."""
        return bool(self.sides.constraints) or self.goal is Goal.PALETTE

    @cached_property
    def relaxed(self) -> "Problem":
        """The same without its side constraints."""
        with unheard():
            return replace(self, sides=Sides())

    @cached_property
    def instance(self) -> Instance:
        return self.constrained_instance() if self.constrained else self.plain_instance()

    @abstractmethod
    def plain_instance(self) -> Instance: ...

    @abstractmethod
    def constrained_instance(self) -> Instance: ...

    @property
    def origins(self) -> np.ndarray:
        """For each of the instance's vertices, its item; of a fixed color, the first."""
        return np.arange(len(self.labels)) if self.constrained else self.restriction.kept

    def items_of(self, vertices: np.ndarray) -> np.ndarray:
        """All the items for which these vertices of the instance stand."""
        return np.sort(self.origins[vertices])

    @property
    def obstacle(self) -> str | None:
        """Why no answer fits the fixed items, if that is plain."""
        return self.restriction.obstacle if self.fixed else None

    def settle_by_theorems(self, bounds: Bounds) -> bool:
        """Offer and prove what is known of this problem without a search. Returns whether that is enough."""
        return False

    # And back

    @property
    def scale(self) -> int:
        return 1

    @property
    def base(self) -> int:
        """value * scale = base + cost where it is minimized, and base - cost where it is maximized."""
        return 0

    def value(self, cost: int) -> Number:
        return unscaled(self.base - cost if self.maximizes else self.base + cost, self.scale)

    def target(self, k: Number | Fraction | None) -> int | None:
        """The greatest cost that answers the decision with yes."""
        if k is None:
            return None
        beyond = Fraction(k) * self.scale - self.base
        return math.floor(-beyond if self.maximizes else beyond)

    def answer(self, solution: np.ndarray) -> np.ndarray:
        return cast("Constrained", self.instance).answer(solution) if self.constrained else self.plain_answer(solution)

    @abstractmethod
    def plain_answer(self, solution: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def check(self, answer: np.ndarray) -> Number:
        """The value of an answer, computed from the input graph alone. Raises InvalidSolution."""
