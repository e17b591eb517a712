"""RC2, PySAT's core-guided MaxSAT solver."""

from graphenc.backends.backend import Backend
from graphenc.deferring import deferred

RC2 = Backend(
    "rc2",
    deferred("backends.rc2.solving", "solve"),
    package="python-sat",
    library="pysat",
    modules=("graphenc.backends.rc2.solving",),
    optimizes=True,
)
