"""`--solver-cmd`: any SAT or MaxSAT program."""

from graphenc.backends.backend import Backend
from graphenc.deferring import deferred
from graphenc.model.limits import Limits


def outside_backend(format: str) -> Backend:
    return Backend(
        "the outside solver",
        deferred("backends.outside.solving", "solve"),
        modules=("graphenc.backends.outside.solving",),
        optimizes=format != "cnf",
        limits=Limits() if format == "cnf" else Limits(total=2**63 - 1),
    )
