"""When the provers of a coloring give time to the local searches.

Each number of colors is far harder to refute than the last. So while several are open, a proof is unlikely until a
better coloring has closed some of them, and a run that ends without one is judged by its coloring.
"""

from collections.abc import Callable

from graphenc.drivers.auto.component import Component

_MANY = 3


def while_many_are_open(factor: float) -> Callable[[Component], float]:
    """A technique's `favor`. With a target, only one number of colors is in question."""

    def favor(part: Component) -> float:
        bounds = part.bounds
        return factor if bounds.target is None and bounds.wanted + 1 - bounds.lower >= _MANY else 1

    return favor
