"""What a formula costs a technique that gives it to a solver: work to load it, and memory."""

from collections.abc import Generator

from graphenc.drivers.auto.component import Component
from graphenc.system import memory

CLAUSE_WORK = 700
_CLAUSE_BYTES = 200  # in a solver, with its share of learned ones
_SURELY_FITS = 1_000_000  # clauses
_LOOKS, _PAUSE = 5, 2_000_000_000
"""How often memory is looked at before a solver drops out, and the work between two looks."""


def room_for(clauses: int, part: Component) -> Generator[int, None, bool]:
    """Whether memory holds the formula. Another lane may be at its peak, so this waits and looks again."""
    for _ in range(_LOOKS):
        if clauses < _SURELY_FITS or clauses * _CLAUSE_BYTES < memory.available(part.options.memory_limit) / 2:
            return True
        yield _PAUSE
    part.bounds.journal.count(formulas_too_large=1)
    return False
