"""HiGHS and SCIP, as OR-Tools bundles them. Only through MathOpt does a stopped HiGHS give its solution and bound.

The model goes in as MathOpt's protobuf, filled from arrays: its Python layer costs an object for each term. The
call that takes a protobuf is private, so in an OR-Tools that we have not tested, the model goes through that layer.
"""

import contextlib
import importlib
import itertools
import math
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import numpy as np
import ortools
from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, parameters_pb2, result_pb2

from graphenc.backends.interface import Settings
from graphenc.backends.query import Query
from graphenc.backends.stopping import Stopped
from graphenc.errors import SolverError
from graphenc.model.answers.logs import Dual, highs_row, rounded_bound
from graphenc.model.linear import Linear, to_linear
from graphenc.model.model import Model
from graphenc.model.values import assignment, satisfied_by
from graphenc.system import native

_KNOWN = "9.15."
_KINDS = {"highs": parameters_pb2.SOLVER_TYPE_HIGHS, "scip": parameters_pb2.SOLVER_TYPE_GSCIP}
_REFUTED = (result_pb2.TERMINATION_REASON_INFEASIBLE, result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED)
_CUT_SHORT = (result_pb2.TERMINATION_REASON_FEASIBLE, result_pb2.TERMINATION_REASON_NO_SOLUTION_FOUND)


def _program(linear: Linear) -> model_pb2.ModelProto:
    program = model_pb2.ModelProto()
    variables = program.variables
    rows = program.linear_constraints
    matrix = program.linear_constraint_matrix
    variables.ids.extend(range(linear.variables))
    variables.lower_bounds.extend([0.0] * linear.variables)
    variables.upper_bounds.extend([1.0] * linear.variables)
    variables.integers.extend([True] * linear.variables)
    program.objective.linear_coefficients.ids.extend(np.flatnonzero(linear.costs).tolist())
    program.objective.linear_coefficients.values.extend(linear.costs[linear.costs != 0].astype(float).tolist())
    for part in linear.rows:
        order = np.argsort(part.variables, axis=1)  # the matrix must be sorted by row, then column
        columns, coefficients = (np.take_along_axis(each, order, 1) for each in (part.variables, part.coefficients))
        used = coefficients != 0
        matrix.row_ids.extend((np.nonzero(used)[0] + len(rows.lower_bounds)).tolist())
        matrix.column_ids.extend((columns[used] - 1).tolist())
        matrix.coefficients.extend(coefficients[used].astype(float).tolist())
        rows.lower_bounds.extend(part.least.astype(float).tolist())
    rows.ids.extend(range(len(rows.lower_bounds)))
    rows.upper_bounds.extend([math.inf] * len(rows.ids))
    return program


def _parameters(settings: Settings) -> parameters_pb2.SolveParametersProto:
    # The default gaps give false optima on large weights.
    parameters = parameters_pb2.SolveParametersProto(relative_gap_tolerance=0, absolute_gap_tolerance=0)
    highs = parameters.highs
    scip = parameters.gscip
    seed = settings.options.seed
    ours: dict[str, Any]
    tables: dict[type, Any]
    if settings.solver == "highs":
        ours = {"mip_feasibility_tolerance": 1e-8, "random_seed": seed, "threads": settings.threads}
        ours["mip_min_logging_interval"] = 0.5
        tables = {bool: highs.bool_options, int: highs.int_options, float: highs.double_options}
        tables[str] = highs.string_options
    else:
        ours = {"numerics/feastol": 1e-8, "randomization/randomseedshift": seed, "misc/catchctrlc": True}
        tables = {bool: scip.bool_params, int: scip.int_params, float: scip.real_params, str: scip.char_params}
        tables[np.int64] = scip.long_params
    for name, value in (ours | settings.solver_options).items():
        tables[type(value)][name] = value
    return parameters


def _private_solve() -> Callable[..., result_pb2.SolveResultProto] | None:
    with contextlib.suppress(ImportError, AttributeError):
        if getattr(ortools, "__version__", "").startswith(_KNOWN):
            return importlib.import_module("ortools.math_opt.core.python.solver").solve
    return None


_solve_protobuf = _private_solve()


def _run(
    program: model_pb2.ModelProto,
    solver: str,
    parameters: parameters_pb2.SolveParametersProto,
    listen: Callable[[Any], None] | None = None,
) -> result_pb2.SolveResultProto:
    if _solve_protobuf is None:
        return _run_by_objects(program, solver, parameters, listen)
    return _solve_protobuf(
        program,
        _KINDS[solver],
        parameters_pb2.SolverInitializerProto(),
        parameters,
        model_parameters_pb2.ModelSolveParametersProto(),
        listen,
        callback_pb2.CallbackRegistrationProto(),
        None,
        None,
    )


def _run_by_objects(
    program: model_pb2.ModelProto,
    solver: str,
    parameters: parameters_pb2.SolveParametersProto,
    listen: Callable[[Any], None] | None,
) -> result_pb2.SolveResultProto:
    from ortools.math_opt.python import mathopt

    same = mathopt.SolveParameters(
        time_limit=parameters.time_limit.ToTimedelta() if parameters.HasField("time_limit") else None,
        relative_gap_tolerance=parameters.relative_gap_tolerance,
        absolute_gap_tolerance=parameters.absolute_gap_tolerance,
        highs=parameters.highs,
        gscip=parameters.gscip,
    )
    model = mathopt.Model.from_model_proto(program)
    return mathopt.solve(model, mathopt.SolverType(_KINDS[solver]), params=same, msg_cb=listen).to_proto()


class _Trail:
    """What HiGHS leaves on its way. MathOpt can't interrupt it, so this is all there is of a run that must end now."""

    def __init__(self, folder: str, parameters: parameters_pb2.SolveParametersProto) -> None:
        self.file = Path(folder, "improving")
        self.nodes: int | None = None
        self.dual: Dual | None = None
        parameters.highs.bool_options["mip_improving_solution_save"] = True
        parameters.highs.bool_options["mip_improving_solution_report_sparse"] = True
        parameters.highs.string_options["mip_improving_solution_file"] = str(self.file)

    def listen(self, lines: list[str]) -> None:
        for row in filter(None, map(highs_row, lines)):
            self.nodes, self.dual = row

    def solutions(self, count: int) -> list[np.ndarray]:
        """The last two, since the very last may be half written. A line is a name, a value and a column."""
        found = []
        for text in self.file.read_text("utf-8").split("Objective")[1:][-2:] if self.file.exists() else []:
            with contextlib.suppress(ValueError, IndexError):
                lines = [line.split() for line in text.splitlines()[1:] if not line.startswith("#")]
                found.append(assignment([int(line[-1]) + 1 for line in lines if float(line[-2]) > 0.5], count))
        return found


def _highs(
    program: model_pb2.ModelProto,
    parameters: parameters_pb2.SolveParametersProto,
    model: Model,
    settings: Settings,
    report: Callable[[list[np.ndarray], Dual | None], None],
) -> result_pb2.SolveResultProto:
    with (
        tempfile.TemporaryDirectory(dir=settings.journal.scratch, ignore_cleanup_errors=True) as folder,
        settings.journal.stoppable(),
    ):
        trail = _Trail(folder, parameters)
        pool = ThreadPoolExecutor(1)
        solving = pool.submit(_run, program, "highs", parameters, trail.listen)
        pool.shutdown(wait=False)
        while not wait([solving], 0.02).done:
            if settings.journal.stopping:  # the thread ends with the process
                settings.counted({} if trail.nodes is None else {"nodes": trail.nodes})
                report(trail.solutions(model.count), trail.dual)
                raise Stopped
        return solving.result()


def _scip(
    program: model_pb2.ModelProto, parameters: parameters_pb2.SolveParametersProto, settings: Settings
) -> result_pb2.SolveResultProto:
    """MathOpt's interrupter is heard only between nodes, and SCIP's own handler of SIGINT also within the root."""
    requests = itertools.count()

    def stop() -> None:
        if next(requests) in (0, 2, 8):  # it may not be listening yet, but at the fifth signal it would exit
            native.press_ctrl_c()

    with settings.journal.stoppable(stop):
        return _run(program, "scip", parameters)


def solve(query: Query) -> str:
    settings = query.settings
    model = query.model
    program = _program(to_linear(model))
    parameters = _parameters(settings)

    def report(solutions: list[np.ndarray], dual: Dual | None) -> None:
        for values in solutions:
            if satisfied_by(model, values):
                query.offer(values)
        if dual is not None and math.isfinite(dual.value):
            query.proved(rounded_bound(*dual))

    limit = settings.own_time_limit()
    if limit is not None:
        parameters.time_limit.FromMicroseconds(int(limit * 1e6))
    query.loaded()
    started = time.perf_counter()
    if settings.solver == "highs":
        result = _highs(program, parameters, model, settings, report)
    else:
        result = _scip(program, parameters, settings)
    settings.counted({"nodes": result.solve_stats.node_count} if result.solve_stats.node_count >= 0 else {})

    ending = result.termination
    if ending.reason in _REFUTED:  # nothing is unbounded over 0/1 variables
        return "unsat"
    solutions = [
        query.values_at(each.primal_solution.variable_values.values)
        for each in result.solutions[:1]
        if each.HasField("primal_solution")
    ]
    if ending.reason == result_pb2.TERMINATION_REASON_OPTIMAL or (
        ending.reason == result_pb2.TERMINATION_REASON_FEASIBLE and not model.soft
    ):
        query.offer(solutions[0])
        return "optimal"
    late = settings.journal.stopping or (limit is not None and time.perf_counter() - started >= limit / 2)
    if not late:
        raise SolverError(
            f"{settings.solver} ended with {result_pb2.TerminationReasonProto.Name(ending.reason)} {ending.detail}"
        )
    if ending.reason in _CUT_SHORT:
        report(solutions, Dual(ending.objective_bounds.dual_bound, 15))
    raise Stopped
