"""CP-SAT from OR-Tools. The model goes in as protobuf text, which is far quicker than a call for each constraint."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import ortools.sat.python.cp_model_helper  # noqa: F401 (ahead of pandas: on macOS, pyarrow's Abseil would hang it)
from ortools.sat.python import cp_model

from graphenc.backends.callbacks import Relay
from graphenc.backends.query import Query
from graphenc.backends.stopping import Stopped
from graphenc.errors import SolverError, UsageError
from graphenc.model.limits import Limits
from graphenc.model.linear import linear_objective
from graphenc.model.model import Model
from graphenc.model.text import digits, literal_table, spelled_rows

_NARROW = Limits(total=2**30, constraint=2**30)
"""Weights that CP-SAT's presolve adds up safely, with a bit to spare."""
_EFFORT_A_UNIT = 1.5e9
"""Of its deterministic time."""


def _list(numbers: np.ndarray) -> bytes:
    return str(numbers.tolist()).encode()


def _text(model: Model) -> Iterator[bytes]:
    """CP-SAT counts variables from 0, and writes the negation of i as -i - 1."""
    numbers = np.arange(1, model.count + 1)
    table = literal_table(digits(numbers - 1), digits(-numbers))
    yield b"variables{domain:[0,1]}" * model.count
    for kind, rows in ((b"bool_or", model.hard), (b"at_most_one", model.exclusive)):
        for block in rows:
            yield from spelled_rows(block, table, b"constraints{%s{literals:[" % kind, b"]}}", b",")
    for literals, weights, bound, conditions in model.sums:
        for i, row in enumerate(literals):
            negated = int(weights[row < 0].sum())
            yield b"constraints{%s linear{vars:%s coeffs:%s domain:[%d,%d]}}" % (
                b"" if conditions is None else b"enforcement_literal:" + table[conditions[i]],
                _list(np.abs(row) - 1), _list(weights * np.sign(row)), -negated, bound - negated,
            )  # fmt: skip


def solve(query: Query) -> str:
    settings = query.settings
    costs, _ = linear_objective(query.model)
    program = cp_model.CpModel()
    text = b"".join(_text(query.model))
    if costs.any():
        text += b"objective{vars:%s coeffs:%s}" % (_list(np.flatnonzero(costs)), _list(costs[costs != 0]))
    if (hint := query.hint) is not None:
        text += b"solution_hint{vars:%s values:%s}" % (_list(np.abs(hint) - 1), _list((hint > 0).astype(int)))
    if not program.proto.parse_text_format(text.decode()):
        raise SolverError("CP-SAT could not read the model")

    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = settings.threads
    parameters.random_seed = settings.options.seed
    parameters.absolute_gap_limit = 0  # the default is compared in doubles, and gives false optima past 2^53
    parameters.catch_sigint_signal = False
    if settings.effort is not None:
        parameters.max_deterministic_time = settings.effort / _EFFORT_A_UNIT
    own = settings.solver_options
    if own and not parameters.merge_text_format(" ".join(own.values())):
        raise UsageError(f"--solver-option: cpsat does not take {', '.join(own.values())}")
    # Its search for included rows sums in 32 bits, and then refutes what is feasible.
    if _NARROW.passed_in(query.model):
        parameters.presolve_inclusion_work_limit = 0
    relay = Relay(solver.stop_search)

    def values(solution: Any) -> np.ndarray:
        return np.array([0, *solution], bool)

    class Reporter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            relay.tell(query.offer, values(self.response_proto.solution))

    if costs.any() and int(np.abs(costs).sum()) < 2**50:  # the bound comes as a double
        solver.best_bound_callback = lambda bound: relay.tell(query.proved, math.ceil(bound - 0.25))
    query.loaded()
    with settings.journal.stoppable(solver.stop_search):
        status = solver.solve(program, Reporter())
    response = solver.response_proto
    settings.counted(
        {
            "conflicts": response.num_conflicts,
            "decisions": response.num_branches,
            "propagations": response.num_binary_propagations,
            "restarts": response.num_restarts,
        }
    )
    relay.raise_failure()
    if status == cp_model.OPTIMAL:
        query.offer(values(response.solution))
        return "optimal"
    if status == cp_model.INFEASIBLE:
        return "unsat"
    if status == cp_model.MODEL_INVALID:
        if own and not program.validate():
            raise UsageError(f"--solver-option: cpsat says: {response.solution_info}")
        raise SolverError(f"CP-SAT refused the model: {program.validate()[:200]}")
    raise Stopped
