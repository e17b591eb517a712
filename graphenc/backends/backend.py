"""The record by which a solver declares itself."""

import difflib
import importlib
import importlib.util
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from graphenc.backends.interface import Findings, Restarting, Session, Settings
from graphenc.backends.option_values import NoSolverOptions, Parser, Refused, UnknownSolverOption
from graphenc.backends.query import ANSWERS, Query
from graphenc.backends.stopping import GaveUp
from graphenc.errors import SolverError, UsageError
from graphenc.model.limits import Limits
from graphenc.model.model import Model
from graphenc.options import Options
from graphenc.pauses import loading

MIP_LIMITS = Limits(weight=10**6, total=10**10, constraint=10**6)
"""A MIP solver takes a value within about 1e-6 of an integer as that integer, and compares doubles. Below these limits
neither error comes near 1."""

WITH_OPTIONS = "use --solver cadical, cpsat, clingo, cbc, highs, scip, gurobi or cplex"


@dataclass(frozen=True)
class Backend:
    """docs/own-solver.md describes the public fields."""

    name: str
    solve: Callable[[Query], str]
    _: KW_ONLY
    incremental: Callable[[Model, Settings], Session] | None = None  # if it takes assumptions

    built_in: bool = True
    nickname: str | None = None  # a shorter name, which is listed too
    aliases: tuple[str, ...] = ()  # names that are only accepted

    package: str = ""  # the distribution that ships it
    extra: str | None = None  # of graphenc, if the package is optional
    library: str | None = None  # the package's name in Python
    modules: tuple[str, ...] = ()  # imported before a run's clock starts
    unforkable: tuple[str, ...] = ()  # if the caller has one of these modules, the solver fails in a fork of it
    unusable: str | None = None  # why, on this system

    keeps: str = "clauses"  # or "constraints", if it takes at-most-ones and sums as such
    optimizes: bool = False
    anytime: bool = False  # its optimizer reports solutions on the way
    threads: bool = False  # it is given --threads
    limits: Limits = field(default_factory=Limits)

    list_options: Callable[[], Mapping[str, Parser | Refused]] = dict  # what --solver-option may name
    conflict_in: Callable[[tuple[Any, ...]], str | None] = lambda values: None  # what it has against these together

    @property
    def installed(self) -> bool:
        return not self.unusable and (self.library is None or importlib.util.find_spec(self.library) is not None)

    @property
    def assumptions(self) -> bool:
        return self.incremental is not None

    def require(self) -> None:
        if self.unusable:
            raise UsageError(f"{self.name} {self.unusable}")
        if not self.installed:
            raise UsageError(f"{self.name} is not installed: {self._remedy}")

    @property
    def _remedy(self) -> str:
        return f"pip install {self.package}" + (f", or pip install 'graphenc[{self.extra}]'" if self.extra else "")

    def load(self) -> None:
        self.require()
        for module in self.modules:
            try:
                with loading(module):
                    importlib.import_module(module)
            except ImportError as error:
                if self.extra is None:
                    raise
                raise UsageError(f"{self.name} can't be loaded ({error}): {self._remedy}") from None

    def run(self, model: Model, settings: Settings, findings: Findings) -> np.ndarray | None:
        """A best model's values, or None if there is no model. Raises Stopped if neither is proved."""
        query = Query(model, self.keeps, settings, findings)
        answer = self.solve(query)
        if not isinstance(answer, str) or answer not in ANSWERS:
            raise SolverError(f"{self.name} must return one of {', '.join(map(repr, ANSWERS))}, not {answer!r}")
        if answer == "unsat" and query.best is not None:
            raise SolverError(f"{self.name} says unsat, but has found a solution")
        if answer in ("sat", "optimal") and query.best is None:
            raise SolverError(f"{self.name} says {answer}, but has given no solution to query.found")
        if answer in ("optimal", "unsat"):
            return query.best
        if model.soft or query.best is None:  # without an objective, any model is a best one
            raise GaveUp
        return query.best

    def session(self, model: Model, settings: Settings) -> Session:
        if self.incremental is not None and settings.options.incremental:
            return self.incremental(model, settings)
        return Restarting(model, settings, self.run)

    def refuse(self, fault: str | None, total: int) -> None:
        if fault:
            raise UsageError(f"{self.name} {fault}: use --solver rc2{' or cpsat' if total < 2**61 else ''}")

    @cached_property
    def known_options(self) -> Mapping[str, Parser | Refused]:
        return self.list_options()

    def own_options(self, options: Options) -> dict[str, Any]:
        """The user's --solver-option, under the solver's spelling of the names, and as `solve` passes them on."""
        if not options.solver_option:
            return {}
        solver = options.solver if isinstance(options.solver, str) else self.name
        if not self.known_options:
            raise NoSolverOptions(f"{solver} takes no --solver-option: {WITH_OPTIONS}")
        values = {}
        for given, value in options.solver_option:
            name = self._spelled(given, solver)
            parse = self.known_options[name]
            if isinstance(parse, Refused):
                raise UsageError(f"--solver-option {given} is refused for {solver}: {parse.reason}")
            if name in values:
                raise UsageError(f"--solver-option {name} is given twice")
            try:
                values[name] = parse(value)
            except ValueError as wanted:
                reason = f"takes {wanted}, not {value!r}" if self.built_in else f"does not take {value!r}: {wanted}"
                raise UsageError(f"--solver-option {given} of {solver} {reason}") from None
        if fault := self.conflict_in(tuple(values.values())):
            raise UsageError(f"--solver-option {', '.join(values)}: {solver} says: {fault}")
        return values

    def _spelled(self, given: str, solver: str) -> str:
        if given in self.known_options:
            return given
        names = {_folded(name): name for name in self.known_options}
        if _folded(given) in names:
            return names[_folded(given)]
        usable = [name for name, parse in self.known_options.items() if not isinstance(parse, Refused)]
        near = difflib.get_close_matches(given, usable, n=1, cutoff=0)[0]
        raise UnknownSolverOption(f"unknown --solver-option {given!r} for {solver}: the nearest is {near}")


def _folded(name: str) -> str:
    return name.lower().replace("-", "_")
