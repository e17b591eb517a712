"""OPB, as the pseudo-Boolean competitions define it."""

from collections.abc import Iterator

import numpy as np

from graphenc.model.linear import Linear, Rows, to_linear, unconstrained
from graphenc.model.model import Model
from graphenc.model.writers import terms
from graphenc.model.writers.ordering import written


def write(model: Model, header: list[str], seed: int | None = None) -> Iterator[bytes]:
    return _write(model, header, seed, sized=False)


def write_2024(model: Model, header: list[str], seed: int | None = None) -> Iterator[bytes]:
    """The first line as the competition has it since 2024. Older readers may refuse it."""
    return _write(model, header, seed, sized=True)


def _intsize(linear: Linear) -> int:
    """The bits of the largest sum of the absolute values of the numbers in one row, or in the objective."""
    rows = [int((np.abs(part.coefficients).sum(axis=1) + np.abs(part.least)).max()) for part in linear.rows]
    return max(1, int(np.abs(linear.costs).sum()), *rows).bit_length()


def _with_every_variable(linear: Linear) -> Linear:
    """The format wants each variable in a constraint. Those that are in none get one that always holds."""
    free = unconstrained(linear)[None]
    if not free.size:
        return linear
    return linear._replace(rows=[*linear.rows, Rows(free, np.ones_like(free), np.zeros(1, np.int64))])


def _write(model: Model, header: list[str], seed: int | None, sized: bool) -> Iterator[bytes]:
    linear = _with_every_variable(to_linear(model))
    names = terms.variable_names(linear)
    count = sum(len(part.least) for part in linear.rows)
    sizes = f" #equal= 0 intsize= {_intsize(linear)}" if sized else ""  # every row is an inequality
    yield f"* #variable= {linear.variables} #constraint= {count}{sizes}\n".encode()
    yield "".join(f"* {line}\n" for line in header).encode()
    if model.has_objective:
        yield b"min: " + terms.objective(linear, names, wrap=False) + b";\n"
    yield from written([terms.constraints(part, names, b"", b" ;\n", wrap=False) for part in linear.rows], seed)
