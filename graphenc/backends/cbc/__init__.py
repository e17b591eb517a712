"""CBC, the MIP solver that PuLP bundles."""

from graphenc.backends.backend import MIP_LIMITS, Backend
from graphenc.deferring import deferred

CBC = Backend(
    "cbc",
    deferred("backends.cbc.solving", "solve"),
    package="pulp",
    library="pulp",
    modules=("graphenc.backends.cbc.solving",),
    keeps="constraints",
    optimizes=True,
    threads=True,
    limits=MIP_LIMITS,
    list_options=deferred("backends.cbc.solver_options", "known"),
)
