"""CP-SAT, from OR-Tools."""

from graphenc.backends.backend import Backend
from graphenc.deferring import deferred
from graphenc.model.limits import Limits

CPSAT = Backend(
    "cpsat",
    deferred("backends.cpsat.solving", "solve"),
    package="ortools",
    library="ortools",
    modules=("graphenc.backends.cpsat.solving",),
    keeps="constraints",
    optimizes=True,
    anytime=True,
    threads=True,
    # It refuses a sum that could reach 2^62, and a conditional row may need its range twice.
    limits=Limits(total=2**62 - 1, constraint=2**61),
    list_options=deferred("backends.cpsat.solver_options", "known"),
    conflict_in=deferred("backends.cpsat.solver_options", "conflict_in"),
)
