"""A witness is the data behind a bound, from which a certificate can be made without finding the argument again.

It is about the instance of the `Bounds` that it is given to. On its way to the root, each view of the bounds wraps it
in what that view did: see `InReduction` and `InComponents`. A technique with an argument of its own declares its own.
"""

from functools import singledispatch
from typing import Any, NamedTuple

import numpy as np

Witness = tuple[Any, ...]


class ByClique(NamedTuple):
    """For a coloring: each of its vertices needs a color of its own."""

    vertices: np.ndarray


class BySum(NamedTuple):
    """These vertices' numbers can't meet a limit, or for a coloring need so many colors to meet it."""

    vertices: np.ndarray


class ByPartition(NamedTuple):
    """For a set: it has at most one vertex of each class, since they all conflict."""

    classes: np.ndarray  # each vertex's


class BySearch(NamedTuple):
    """One of our searches has been through all cases. It can be run again, with the vertices in this order."""

    order: np.ndarray


class BySolver(NamedTuple):
    """A solver has refuted anything better. It keeps no record, so it can only be asked again."""

    encoding: str
    solver: str


@singledispatch
def named_by(witness: Witness | None) -> np.ndarray | None:
    """The vertices from which a person can see the bound, if there are such."""
    return witness.vertices if isinstance(witness, ByClique | BySum) else None
