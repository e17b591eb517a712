"""HiGHS and SCIP, the MIP solvers that OR-Tools bundles."""

from functools import partial

from graphenc.backends.backend import MIP_LIMITS, Backend
from graphenc.deferring import deferred

_bundled = partial(
    Backend,
    solve=deferred("backends.mip.solving", "solve"),
    package="ortools",
    library="ortools",
    modules=("graphenc.backends.mip.solving",),
    keeps="constraints",
    optimizes=True,
    limits=MIP_LIMITS,
)

HIGHS = _bundled(
    "highs",
    threads=True,
    unforkable=("ortools.linear_solver", "ortools.math_opt"),  # it keeps one pool of threads for a process
    list_options=deferred("backends.mip.highs_options", "known"),
)
SCIP = _bundled("scip", list_options=deferred("backends.mip.scip_options", "known"))
