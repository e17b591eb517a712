"""Answer set programs in clingo's language: ground rules over the model's named atoms."""

from collections.abc import Iterator

import numpy as np

from graphenc.model.model import Group, Model
from graphenc.model.text import digits, glue, lines, literal_table, spelled_rows


def atoms(groups: list[Group], count: int) -> np.ndarray:
    """The atom of each variable, in order: x(3,1) with indices from 1, or aux(V) if it has no group."""
    names = glue(b"aux(", digits(np.arange(1, count + 1)), b")").astype(object)
    for name, first, shape, _ in groups:
        atom = np.array([name.encode()])
        if shape:
            indices = [digits(index.ravel() + 1) for index in np.indices(shape)]
            atom = glue(atom, b"(", indices[0], *(glue(b",", index) for index in indices[1:]), b")")
        names[first - 1 : first - 1 + len(atom)] = atom
    return names.astype("S")


def comments(header: list[str]) -> bytes:
    return "".join(f"% {line}\n" for line in header).encode()


def write(model: Model, header: list[str]) -> Iterator[bytes]:
    names = atoms(model.groups, model.count)
    true = literal_table(names, glue(b"not ", names))
    yield comments(header)
    yield lines(b"{ ", names, b" }.\n")
    for block in model.hard:
        yield from spelled_rows(-block, true, b":- ", b".\n", b", ")
    for block in model.exclusive:
        yield _aggregates(true, block, np.ones(block.shape[1], int), 1, None)
    for sums in model.sums:
        yield _aggregates(true, *sums)
    count = 0
    for clauses, weights in model.soft:  # equal tuples would be counted once, so each has its own number
        body = glue(true[-clauses], np.array([b", "] * (clauses.shape[1] - 1) + [b"."]))
        numbers = digits(np.arange(count, count + len(weights)) + 1)
        yield lines(b":~ ", body, b" [", digits(weights), b",", numbers, b"]\n")
        count += len(weights)
    if model.has_objective:
        yield b":~ . [0,0]\n"  # keeps it an optimization, whatever the grounder simplifies away


def _aggregates(true: np.ndarray, literals: np.ndarray, weights: np.ndarray, bound: int,
                conditions: np.ndarray | None) -> bytes:  # fmt: skip
    width = literals.shape[1]
    tuples = glue(np.array([b" "] + [b"; "] * (width - 1)), digits(weights), b",", digits(np.arange(width) + 1), b": ")
    when = b"" if conditions is None else glue(true[conditions], b", ")
    return lines(b":- ", when, b"#sum {", glue(tuples, true[literals]), b" } > %d.\n" % bound)
