"""DIMACS CNF, and WCNF as the MaxSAT Evaluation has it since 2022 and as it had it before."""

from collections.abc import Iterator

import numpy as np

from graphenc.model.model import Model, clause_count
from graphenc.model.text import digits, glue, in_chunks, lines, literal_table


def cnf(model: Model, header: list[str]) -> Iterator[bytes]:
    return _write(model, header, f"p cnf {model.count} {clause_count(model)}\n", b"")


def wcnf(model: Model, header: list[str]) -> Iterator[bytes]:
    return _write(model, header, "", b"h ")


def legacy_wcnf(model: Model, header: list[str]) -> Iterator[bytes]:
    top = 1 + sum(int(soft.weights.sum()) for soft in model.soft)
    return _write(model, header, f"p wcnf {model.count} {clause_count(model)} {top}\n", b"%d " % top)


def _write(model: Model, header: list[str], problem_line: str, hard: bytes) -> Iterator[bytes]:
    yield ("".join(f"c {line}\n" for line in header) + problem_line).encode()
    names = glue(digits(np.arange(1, model.count + 1)), b" ")
    table = literal_table(names, glue(b"-", names))

    def render(block: np.ndarray, weights: np.ndarray | None) -> Iterator[bytes]:
        if weights is None:
            return in_chunks(block, lambda rows: lines(hard, table[block[rows]], b"0\n"))
        return in_chunks(block, lambda rows: lines(digits(weights[rows]), b" ", table[block[rows]], b"0\n"))

    for block in model.hard:
        yield from render(block, None)
    for soft in model.soft:
        yield from render(*soft)
