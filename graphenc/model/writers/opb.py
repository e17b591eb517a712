"""OPB, as the pseudo-Boolean competitions define it."""

from collections.abc import Iterator

from graphenc.model.linear import to_linear
from graphenc.model.model import Model
from graphenc.model.writers import terms


def write(model: Model, header: list[str]) -> Iterator[bytes]:
    linear = to_linear(model)
    names = terms.variable_names(linear)
    count = sum(len(part.least) for part in linear.rows)
    yield f"* #variable= {linear.variables} #constraint= {max(count, 1)}\n".encode()
    yield "".join(f"* {line}\n" for line in header).encode()
    if model.has_objective:
        yield b"min: " + terms.objective(linear, names, wrap=False) + b";\n"
    for part in linear.rows:
        yield from terms.constraints(part, names, b"", b" ;\n", wrap=False)
    if not count:
        yield b"+1 x1 >= 0 ;\n"
