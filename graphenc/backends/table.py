"""The solvers by name, with what each can do."""

from dataclasses import dataclass, field
from functools import cache, partial
from types import ModuleType

from graphenc.backends.interface import Restarting, Session, Settings
from graphenc.deferring import imported
from graphenc.errors import UsageError, unknown
from graphenc.model.limits import Limits
from graphenc.model.model import Model


@dataclass(frozen=True)
class Backend:
    name: str
    module: str
    package: str  # the distribution that ships it
    keeps: str = "clauses"  # or "constraints", if it takes at-most-ones and sums as such
    assumptions: bool = False
    optimizes: bool = False
    anytime: bool = False  # its optimizer reports solutions on the way
    limits: Limits = field(default_factory=Limits)
    threads: bool = False  # it is given --threads

    def load(self) -> ModuleType:
        return imported(f"backends.{self.module}")

    def session(self, model: Model, settings: Settings) -> Session:
        if self.assumptions and settings.options.incremental:
            return self.load().Incremental(model, settings)
        return Restarting(model, settings, self.load().solve)

    def refuse(self, fault: str | None, total: int) -> None:
        if fault:
            raise UsageError(f"{self.name} {fault}: use --solver rc2{' or cpsat' if total < 2**61 else ''}")


# A MIP solver takes a value within about 1e-6 of an integer as that integer, and compares doubles. Below these
# limits neither error comes near 1.
MIP_LIMITS = Limits(weight=10**6, total=10**10, constraint=10**6)

# CP-SAT refuses a sum that could reach 2^62, and a conditional row may need its range twice.
_CPSAT_LIMITS = Limits(total=2**62 - 1, constraint=2**61)

_CLINGO_LIMITS = Limits(weight=2**31, constraint=2**31)

_native = partial(Backend, keeps="constraints", optimizes=True, threads=True)

_OPTIMIZERS = [
    Backend("rc2", "rc2", "python-sat", optimizes=True),
    _native("cpsat", "cpsat", "ortools", anytime=True, limits=_CPSAT_LIMITS),
    _native("clingo", "potassco", "clingo", assumptions=True, anytime=True, limits=_CLINGO_LIMITS),
    _native("cbc", "cbc", "pulp", limits=MIP_LIMITS),
    _native("highs", "mip", "ortools", limits=MIP_LIMITS),
    _native("scip", "mip", "ortools", limits=MIP_LIMITS, threads=False),
]

_NEWEST = {"cadical": "cadical300", "glucose": "glucose42", "kissat": "kissat404", "minisat": "minisat22"}


@cache
def pysat_names() -> dict[str, tuple[str, ...]]:
    """The solvers bundled with PySAT, each with its other names. CryptoMiniSat is listed there, but not bundled."""
    from pysat.solvers import SolverNames

    return {name: others for name, others in vars(SolverNames).items() if name[0] != "_" and name != "cryptosat"}


@cache
def backends() -> dict[str, Backend]:
    # Kissat ignores assumptions, with only a warning.
    sat = [Backend(name, "sat", "python-sat", assumptions=not name.startswith("kissat")) for name in pysat_names()]
    table = {backend.name: backend for backend in sat + _OPTIMIZERS}
    return {short: table[name] for short, name in _NEWEST.items()} | table


def find_backend(name: str) -> Backend:
    name = next((known for known, others in pysat_names().items() if name in others), name)
    if name not in backends():
        raise unknown("solver", name, backends())
    return backends()[name]


def outside_backend(format: str) -> Backend:
    limits = Limits() if format == "cnf" else Limits(total=2**63 - 1)
    return Backend("the outside solver", "outside", "", optimizes=format != "cnf", limits=limits)
