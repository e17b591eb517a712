"""clingo, the answer set solver from Potassco."""

from graphenc.backends.backend import Backend
from graphenc.deferring import deferred
from graphenc.model.limits import Limits

CLINGO = Backend(
    "clingo",
    deferred("backends.potassco.solving", "solve"),
    incremental=deferred("backends.potassco.solving", "Incremental"),
    package="clingo",
    library="clingo",
    modules=("graphenc.backends.potassco.solving",),
    keeps="constraints",
    optimizes=True,
    anytime=True,
    threads=True,
    limits=Limits(weight=2**31, constraint=2**31),
    list_options=deferred("backends.potassco.solver_options", "known"),
    conflict_in=deferred("backends.potassco.solver_options", "conflict_in"),
)
