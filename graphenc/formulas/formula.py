"""`encode`: a formula for a solver of the user's own."""

import operator
from itertools import compress
from typing import Any

import numpy as np

from graphenc.errors import InputError, InvalidSolution, SolverError, warn
from graphenc.files.paths import FilePath
from graphenc.formulas.compiled import Compiled, compile_problem, format_for
from graphenc.model.model import clause_count
from graphenc.model.shuffling import mixed_lists, row_order
from graphenc.model.values import assignment
from graphenc.model.writers import keeper_of
from graphenc.options import QUESTION, takes
from graphenc.problems.result import CheckedBounds, Solution, labeled


@takes(*QUESTION, "formula")
def encode(problem: str, graph: Any, **options: Any) -> "Formula":
    """Encode a problem on a graph. With `k` the formula is a decision, and else it has an objective."""
    return Formula(compile_problem(problem, graph, options))


class Formula:
    """What `encode` returns."""

    def __init__(self, compiled: Compiled) -> None:
        self._compiled = compiled
        self._written: str | None = None  # the format of the last file
        self._mapped: str | None = None  # the format that a map was made for by default, before any file

    @property
    def variables(self) -> int:
        """The top variable of the clauses. Any of the caller's own must start above it."""
        return self._compiled.lowered().count

    @property
    def clauses(self) -> int:
        """The number of hard and soft clauses."""
        return clause_count(self._compiled.lowered())

    def to_pysat(self) -> Any:
        """A PySAT CNF for a decision, and else a WCNF. Its `nv` is the top variable."""
        from pysat.formula import CNF, WCNF

        model = self._compiled.lowered()
        shuffle = self._compiled.shuffle()
        model = shuffle.model(model) if shuffle else model
        blocks = [*model.hard, *(soft.clauses for soft in model.soft)]
        count = sum(map(len, model.hard))
        weights = [w for soft in model.soft for w in soft.weights.tolist()]
        clauses = list(mixed_lists(shuffle.seed, blocks)) if shuffle else [row for b in blocks for row in b.tolist()]
        order = row_order(shuffle.seed, len(clauses)) if shuffle else np.arange(len(clauses))
        hard = list(compress(clauses, (order < count).tobytes()))
        if model.has_objective:
            formula = WCNF()
            formula.hard = hard
            formula.soft = list(compress(clauses, (order >= count).tobytes()))
            formula.wght = [weights[row - count] for row in order[order >= count].tolist()]
            formula.topw = sum(formula.wght) + 1
        else:
            formula = CNF()
            formula.clauses = hard
        formula.nv = model.count
        return formula

    def decode(self, model: Any) -> Solution:
        """The checked solution in a solver's model, which is a list of literals."""
        if model is None:
            raise InputError("there is no model to decode: the formula is unsatisfiable")
        shuffle = self._compiled.shuffle()
        count = self.variables if shuffle else self._compiled.model.count
        try:
            values = assignment([operator.index(literal) for literal in model], count)
        except (TypeError, OverflowError):
            raise InputError("a model is a list of literals, such as a solver's get_model() returns") from None
        if shuffle:
            values = shuffle.restored(values)[: self._compiled.model.count + 1]
        fresh = CheckedBounds(self._compiled.problem, self._compiled.options.k)
        try:
            fresh.offer(self._compiled.solution(values), "this model")
        except SolverError as fault:
            raise InvalidSolution(str(fault)) from None
        if fresh.answer is None:
            raise InvalidSolution(f"the solution from this model misses k = {self._compiled.options.k}")
        return labeled(fresh.answer, self._compiled.problem.labels)

    def write(self, path: FilePath, to: str | None = None, *, comments: bool = True) -> None:
        """Write the formula, in the format `to` or by the extension. The file appears whole or not at all.

        Without `comments`, what `decode` needs goes to a second file, whose name is `path` and `.header`.
        """
        name = format_for(path, to, self._compiled.options.k is not None)
        self._compiled.write(path, name, comments)
        if self._mapped and (name == "asp" or (self._compiled.options.shuffle and keeper_of(name))):
            warn(f"the map that was written is for {self._mapped}, and not for {name}: call write_map again")
        self._written = name
        self._mapped = None

    def write_map(self, path: FilePath, to: str | None = None) -> None:
        """List the named variables, each with its literal in the format `to`.

        By default that is the format last written, or else the clauses of `to_pysat`.
        """
        name = format_for(None, to or self._written, self._compiled.options.k is not None)
        self._compiled.write_map(path, name)
        self._mapped = None if to or self._written else name
