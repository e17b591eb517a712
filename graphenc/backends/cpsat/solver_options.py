"""CP-SAT's parameters, from their protobuf. Each becomes a line of its text format."""

import importlib.util
import re
from functools import cache, partial
from typing import Any

from ortools.sat import sat_parameters_pb2

from graphenc.backends import option_values as values
from graphenc.backends.option_values import Parser, Refused

_REFUSED = {
    "random_seed": values.SEED,
    "num_workers|num_search_workers": values.THREADS,
    "max_time_in_seconds": values.TIME,
    "name|log_.*|debug_.*|.*[ld]rat_.*|fill_.*|catch_sigint_signal": values.OUTPUT,
    "presolve_inclusion_work_limit": Refused("graphenc sets it, since its presolve gives false optima on heavy rows"),
    ".*_gap_limit|max_(deterministic_time|num_deterministic_batches|number_of_conflicts|memory_in_mb)|stop_after_.*"
    "|enumerate_all_solutions|fix_variables_to_their_hinted_value|use_lns_only|use_ls_only|filter_subsolvers"
    "|instantiate_all_variables"
    "|lp_.*_tolerance|use_exact_lp_reason|mip_.*|only_solve_ip|disable_constraint_expansion": values.UNSOUND,
    "subsolver_params|optimize_with_max_hs|use_optional_variables": values.UNVETTED,
    "default_restart_algorithms|repair_hint": values.UNVETTED,
}


def _line(field: Any, value: Any) -> str:
    if field.enum_type:
        names = {choice.number: choice.name for choice in field.enum_type.values}
        parse = values.word(*names.values())
        items = [names.get(int(item), item) if item.isdigit() else item for item in str(value).split(",")]
        return " ".join(f"{field.name}:{parse(item)}" for item in items)
    if field.type == field.TYPE_STRING:  # names of subsolvers, which hold no quote: see `options`
        return " ".join(f'{field.name}:"{item}"' for item in str(value).split(","))
    if field.type == field.TYPE_BOOL:
        return f"{field.name}:{str(values.switch(value)).lower()}"
    if field.type == field.TYPE_DOUBLE:
        return f"{field.name}:{values.real(min(0, field.default_value))(value)}"
    most = 2**63 - 1 if field.type == field.TYPE_INT64 else 2**31 - 1
    return f"{field.name}:{values.whole(min(0, field.default_value), most)(value)}"


def known() -> dict[str, Parser | Refused]:
    return {
        field.name: next(
            (why for names, why in _REFUSED.items() if re.fullmatch(names, field.name)), partial(_line, field)
        )
        for field in sat_parameters_pb2.SatParameters.DESCRIPTOR.fields
    }


@cache
def conflict_in(lines: tuple[str, ...]) -> str | None:
    """What CP-SAT itself has against them, on an empty model."""
    if importlib.util.find_spec("highspy"):  # it clashes with OR-Tools, so the run's own process must find out
        return None
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    ours = "num_workers:1 catch_sigint_signal:false max_time_in_seconds:0"  # it checks them before its clock
    if not solver.parameters.merge_text_format(" ".join([ours, *lines])):
        return "it can't read these values"
    return solver.response_proto.solution_info if solver.solve(cp_model.CpModel()) == cp_model.MODEL_INVALID else None
