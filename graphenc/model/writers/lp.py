"""The CPLEX LP format."""

from collections.abc import Iterator

import numpy as np

from graphenc.model.linear import to_linear, unconstrained
from graphenc.model.model import Model
from graphenc.model.text import lines
from graphenc.model.writers import terms
from graphenc.model.writers.ordering import written


def write(model: Model, header: list[str], seed: int | None = None) -> Iterator[bytes]:
    linear = to_linear(model)
    names = terms.variable_names(linear)
    yield "".join(f"\\ {line}\n" for line in header).encode()
    yield b"Minimize\n cost: " + terms.objective(linear, names, wrap=True) + b"\nSubject To\n"
    unused = np.zeros(linear.variables + 1, bool)
    unused[unconstrained(linear)] = True
    unused[1:] &= linear.costs == 0
    yield from written([terms.constraints(part, names, b" ", b"\n", wrap=True) for part in linear.rows], seed)
    unused[1] |= not linear.rows
    yield lines(b" +1 ", names[unused], b" >= 0\n")  # readers want a row, and every variable in one
    yield b"Binary\n" + lines(b" ", names[1:], b"\n") + b"End\n"
