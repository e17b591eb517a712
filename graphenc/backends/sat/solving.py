"""Giving clauses to one of PySAT's solvers, and keeping it for the next question."""

from typing import Any

import numpy as np
from pysat.solvers import Solver

from graphenc.backends.interface import Restriction, Settings
from graphenc.backends.query import Query
from graphenc.backends.sat import cadical, pysat_names
from graphenc.backends.stopping import Stopped
from graphenc.errors import SolverError
from graphenc.model.clausal import Circuits, guarded_clauses
from graphenc.model.model import Model, fresh_variables
from graphenc.model.rows import FALSE
from graphenc.model.shuffling import Shuffle
from graphenc.model.values import assignment
from graphenc.model.variants import extension_of, joined
from graphenc.system import native

PROPAGATION = 120  # its cost as work


def work_of(statistics: dict[str, int]) -> int:
    """A solver's counts as very roughly nanoseconds."""
    return PROPAGATION * statistics["propagations"] + 15_000 * statistics["conflicts"]


def totals_of(solver: Any) -> dict[str, int]:
    """Its counts since it was made."""
    try:
        return dict(solver.accum_stats())
    except NotImplementedError:  # Kissat
        return {}


class Incremental:
    def __init__(self, model: Model, settings: Settings, prepared: bool = False) -> None:
        """A `prepared` model is lowered and shuffled already."""
        self.settings = settings
        self._owner = Solver(name=pysat_names()[settings.solver][0])  # frees the solver when it is collected
        self.solver = self._owner.solver
        if settings.solver.startswith("cadical") and hasattr(self.solver, "configure"):
            self.solver.configure({"seed": settings.options.seed % 2_000_000_000})
        if settings.solver == "cadical300" and native.WINDOWS:
            self.solver.configure({"congruence": 0})  # in that build, it follows a null pointer
        if settings.solver_options:
            self.solver.configure(settings.solver_options)
        self.totals: dict[str, int] = {}
        self.held = model if prepared else settings.lowered(model)
        self.variables = model.count
        self.circuits: Circuits = {}
        self.shuffle = None if prepared or settings.shuffle_seed is None else Shuffle(settings.shuffle_seed)
        self._add(self.held)

    def _add(self, model: Model) -> None:
        add = self.solver.add_clause
        for clause in self.settings.clause_lists(self.shuffle.model(model) if self.shuffle else model):
            add(clause)

    def _inside(self, literals: list[int]) -> list[int]:
        """The model's literals as the solver has them."""
        return self.shuffle.literals(literals).tolist() if self.shuffle else literals

    def _values(self, literals: list[int]) -> np.ndarray:
        if self.shuffle:
            return self.shuffle.restored(assignment(literals, self.held.count))[: self.variables + 1]
        return assignment(literals, self.variables)

    def impose(self, restrict: Restriction, permanent: bool) -> list[int]:
        """Add constraints, and return the assumptions that switch them on."""
        options = self.settings.options
        self.settings.journal.phase("encode")
        more = extension_of(self.held)
        selector = [] if permanent else fresh_variables(more, 1).tolist()
        restrict(more)
        more = guarded_clauses(more, options.amo, options.sum, -selector[0] if selector else FALSE, self.circuits)
        self.settings.journal.phase("load")
        self._add(more)
        self.held = joined(self.held, more)
        return selector

    def run(self, assumptions: list[int], conflicts: int | None = None) -> np.ndarray | None:
        """After Stopped by a limit on the conflicts, the search can go on with another call."""
        if not self.held.hard:  # some solvers crash on the empty formula
            return assignment([], self.variables)
        assumptions = self._inside(assumptions)
        if conflicts is None:
            satisfiable = self._solve(assumptions)
        else:
            self.solver.conf_budget(conflicts)
            satisfiable = self.solver.solve_limited(assumptions=assumptions)
        before = self.totals
        self.totals = totals_of(self.solver)
        self.settings.counted({name: total - before.get(name, 0) for name, total in self.totals.items()})
        if satisfiable is None:
            limited = conflicts is not None or self.settings.journal.stopping
            raise Stopped() if limited else SolverError(f"{self.settings.solver} gave no answer")
        return self._values(self.solver.get_model() or []) if satisfiable else None

    def _solve(self, assumptions: list[int]) -> bool | None:
        """The same search as `solve`, but one that another thread can end, where the solver allows that."""
        name = self.settings.solver
        journal = self.settings.journal
        if cadical.reachable(name):
            return cadical.solve(name, self.solver, assumptions, journal)
        if name.startswith(("cadical", "kissat", "lingeling")):
            return self.solver.solve(assumptions=assumptions)
        with journal.stoppable(self.solver.interrupt):
            return self.solver.solve_limited(assumptions=assumptions, expect_interrupt=True)

    def work(self) -> int:
        return work_of(self.solver.accum_stats())

    def decide(self, restrict: Restriction, permanent: bool) -> np.ndarray | None:
        selector = self.impose(restrict, permanent)
        self.settings.loaded(self.held)
        values = self.run(selector)
        for literal in self._inside(selector):
            self.solver.add_clause([-literal])
        return values


def solve(query: Query) -> str:
    session = Incremental(query.model, query.settings, prepared=True)
    query.loaded()
    if (values := session.run([])) is None:
        return "unsat"
    query.offer(values)
    return "sat"
