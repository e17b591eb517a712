"""A proof's steps, printed in one of the formats. A literal is a signed number, as in DIMACS."""

from collections.abc import Iterable, Sequence
from typing import IO, NamedTuple

import numpy as np

from graphenc.proofs.checker.statement import Statement
from graphenc.proofs.checker.verifying import closing_lines, opening_lines
from graphenc.system.memory import in_units

_IDS_A_LINE = 10_000


class BetterSolution(Exception):
    """The claim is false."""


class NoCertificate(Exception):
    """The second pass gives up, for this reason. The answer stands."""


class Budget:
    """The bytes that the formula and the proof may still take."""

    def __init__(self, limit: int, prover: str = "") -> None:
        """`prover` is what the bound came from."""
        self.limit = limit
        self.prover = prover
        self.spent = 0
        self._end = limit
        self._refusal = f"it would take more than {in_units(limit)}"

    def for_want_of_a_proof(self, share: int = 1) -> None:
        """The prover's argument has none, so a search stands in. One whose size can't be foreseen gets only a share."""
        self._end = min(self._end, self.spent + self.limit // share)
        size = in_units(self.limit) if share == 1 else f"1/{share} of {in_units(self.limit)}"
        self._refusal = f"the bound from {self.prover} has no proof, and a search would take more than {size}"

    @property
    def left(self) -> int:
        return self._end - self.spent

    def foresee(self, size: float) -> None:
        if size > self.left:
            raise NoCertificate(f"{self._refusal}: raise --proof-limit")

    def write(self, file: IO[bytes], text: bytes | memoryview) -> None:
        self.foresee(len(text))
        self.spent += len(text)
        file.write(text)


def spelled(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"~x{-literal}"


def _row(clause: Iterable[int]) -> str:
    return "".join([f"1 x{literal} " if literal > 0 else f"1 ~x{-literal} " for literal in clause]) + ">= 1"


def _sum_row(terms: Iterable[tuple[int, int]], degree: int) -> str:
    return "".join([f"{weight} {spelled(literal)} " for weight, literal in terms if weight]) + f">= {degree}"


class Supposed(NamedTuple):
    """A variable which says that a sum is beaten: it is more than its bound."""

    variable: int
    row: int  # if the variable is true, the sum is beaten
    converse: int
    excess: int  # of the sum's greatest value over the bound

    def refuted_by(self, unit: int) -> str:
        """The bound as an operand, from the row that says the variable is false."""
        return f"{times(unit, self.excess)} {self.converse} +"


class Proof:
    """Each step returns the number of its row. DRAT has only the steps on clauses."""

    def __init__(self, file: IO[bytes], budget: Budget, proof_format: str, formula: Statement) -> None:
        self.file = file
        self.budget = budget
        self.format = proof_format
        self.formula = formula
        self.variables = formula.variables
        self.rows = formula.rows + bool(formula.unused)
        self.drat = proof_format == "drat"
        self.end = " ;\n" if proof_format == "veripb3" else "\n"
        self.write(b"".join(opening_lines(proof_format, formula)))

    def write(self, text: bytes | memoryview) -> None:
        self.budget.write(self.file, text)

    def _derive(self, line: str) -> int:
        self.write(line.encode())
        self.rows += 1
        return self.rows

    def fresh(self, count: int = 1) -> int:
        """The first of so many new variables."""
        self.variables += count
        return self.variables - count + 1

    def fresh_table(self, rows: int, columns: int) -> np.ndarray:
        return self.fresh(rows * columns) + np.arange(rows * columns).reshape(rows, columns)

    def has_new_variable(self, clause: Iterable[int]) -> bool:
        return max(map(abs, clause)) > self.formula.variables

    def improve_on(self, solution: Iterable[int]) -> int:
        return self._derive(" ".join(["soli" if self.format == "veripb3" else "o", *map(spelled, solution)]) + self.end)

    def combine(self, polish: str) -> int:
        return self._derive(f"pol {polish}{self.end}")

    def imply(self, clause: Sequence[int]) -> int:
        """By reverse unit propagation."""
        return self._derive(" ".join([*map(str, clause), "0\n"]) if self.drat else f"rup {_row(clause)} ;\n")

    def _redundant(self, row: str, witness: str) -> int:
        return self._derive(f"red {row} {':' if self.format == 'veripb3' else ';'} {witness}{self.end}")

    def define(self, clause: Sequence[int]) -> int:
        """A part of the definition of its first literal's variable."""
        return (
            self.imply(clause)
            if self.drat
            else self._redundant(_row(clause), f"x{abs(clause[0])} -> {clause[0] > 0:d}")
        )

    def define_all(self, literals: Sequence[int], sign: int = 1) -> tuple[int, list[int]]:
        """A new variable, or with the sign -1 its negation, says that all hold. The long row comes first."""
        y = self.fresh()
        rows = [self.define([sign * y, *(-each for each in literals)])]
        return y, rows + [self.define([-sign * y, each]) for each in literals]

    def suppose_more(self, terms: Sequence[tuple[int, int]], most: int) -> Supposed:
        """Each term is a weight and a literal. Neither the weights nor `most` are negative."""
        beaten = self.fresh()
        excess = max(1, sum(weight for weight, _ in terms) - most)
        row = self._define_by_weight(-beaten, most + 1, terms, most + 1)
        degree = sum(weight for weight, _ in terms) - most
        converse = self._define_by_weight(beaten, excess, [(weight, -each) for weight, each in terms], degree)
        return Supposed(beaten, row, converse, excess)

    def _define_by_weight(self, literal: int, weight: int, terms: Sequence[tuple[int, int]], degree: int) -> int:
        return self._redundant(_sum_row([(weight, literal), *terms], degree), f"x{abs(literal)} -> {literal > 0:d}")

    def imply_sum(self, terms: Sequence[tuple[int, int]], degree: int) -> int:
        return self._derive(f"rup {_sum_row(terms, degree)} ;\n")

    def break_symmetry(self, clause: Sequence[int], swapped: Iterable[Sequence[int]]) -> int:
        return self._redundant(_row(clause), " ".join(f"x{a} -> x{b} x{b} -> x{a}" for a, b in swapped))

    def delete(self, rows: Sequence[int], clauses: Iterable[Iterable[int]] = ()) -> None:
        """DRAT names the same rows by their `clauses`. The formula's stay, since VeriPB 3 would check that."""
        rows = [row for row in rows if row > self.formula.rows]
        for clause in clauses if self.drat else ():
            self.write(" ".join(["d", *map(str, clause), "0\n"]).encode())
        for start in range(0, 0 if self.drat else len(rows), _IDS_A_LINE):
            self.write(f"del id {' '.join(map(str, rows[start : start + _IDS_A_LINE]))}{self.end}".encode())

    def conclude(self, objective: int | None = None) -> None:
        self.write(closing_lines(self.format, self.imply([]), objective))


def summed(operands: Sequence[object]) -> str:
    """In reverse Polish notation."""
    return " ".join([str(operands[0]), *(f"{operand} +" for operand in operands[1:])])


def times(operand: str | int, factor: int) -> str:
    return str(operand) if factor == 1 else f"{operand} {factor} *"


def rows_within(clique: Sequence[int], neighbors: Sequence[dict[int, int]]) -> list[list[int]]:
    """As `at_most_one` takes them. `neighbors[u][v]` is the row that keeps two vertices apart."""
    return [[neighbors[v][u] for u in clique[:i]] for i, v in enumerate(clique) if i]


def at_most_one(pairs: Iterable[Sequence[int]]) -> str:
    """From the rows that keep the second literal from the first, the third from those two, and so on.

    With j literals so far, j - 1 times their row and the j rows of the next sum to j times all, less one.
    """
    words: list[str] = []
    for size, rows in enumerate(pairs, 1):
        if size > 2:
            words.append(f"{size - 1} *")
        words.append(str(rows[0]) if size == 1 else f"{summed(rows)} + {size} d")
    return " ".join(words)
