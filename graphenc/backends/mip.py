"""HiGHS and SCIP, as OR-Tools bundles them. They read the MPS that graphenc writes."""

import math
import time

import numpy as np
from ortools.linear_solver.python import model_builder_helper as builder

from graphenc.backends.interface import Progress, Settings, Stopped
from graphenc.errors import SolverError
from graphenc.model.linear import linear_objective
from graphenc.model.model import Model
from graphenc.model.writers import mps

# The default gaps give false optima on large weights.
_PARAMETERS = {
    "highs": "mip_rel_gap=0\nmip_abs_gap=0\nmip_feasibility_tolerance=1e-8\noutput_flag=false\nrandom_seed={seed}\n"
    "threads={threads}",
    "scip": "limits/gap = 0\nlimits/absgap = 0\nnumerics/feastol = 1e-8\nrandomization/randomseedshift = {seed}\n"
    "misc/catchctrlc = FALSE",
}


def solve(model: Model, settings: Settings, progress: Progress) -> np.ndarray | None:
    program, solver = builder.ModelBuilderHelper(), builder.ModelSolverHelper(settings.solver)
    if not program.import_from_mps_string(b"".join(mps.write(model, [])).decode()):
        raise SolverError(f"{settings.solver} could not read the model")
    parameters = _PARAMETERS[settings.solver].format(seed=settings.options.seed, threads=settings.threads)
    solver.set_solver_specific_parameters(parameters)
    limit = settings.own_time_limit()
    if limit is not None:
        solver.set_time_limit_in_seconds(limit)
    settings.loaded(model)
    started = time.monotonic()
    solver.solve(program)

    status = solver.status()
    if status == builder.SolveStatus.INFEASIBLE:
        return None
    if status in (builder.SolveStatus.OPTIMAL, builder.SolveStatus.FEASIBLE):
        values = np.append(False, np.greater(solver.variable_values(), 0.5))[: model.count + 1]
        if status == builder.SolveStatus.OPTIMAL or not model.soft:
            return values
        progress.solution(values)
        # OR-Tools passes on no bound from a HiGHS that was stopped.
        if settings.solver == "scip" and math.isfinite(bound := solver.best_objective_bound()):
            _, constant = linear_objective(model)
            progress.bound(constant + math.ceil(bound - 0.25))
    if limit is None or time.monotonic() - started < limit / 2:
        raise SolverError(f"{settings.solver} ended with {status.name} {solver.status_string()}")
    raise Stopped
