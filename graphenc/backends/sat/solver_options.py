"""CaDiCaL's options, from its own table: PySAT ignores an unknown name, and CaDiCaL clamps a value, in silence."""

import re

from graphenc.backends.option_values import OUTPUT, SEED, UNSOUND, NoSolverOptions, Parser, Refused, whole
from graphenc.backends.sat import cadical

_REFUSED = {
    "seed": SEED,
    "factor.*": Refused("the variables that it adds would collide with those of later bounds"),
    "incremental": UNSOUND,
    "check.*|binary|flushproof|[lf]rat.*|l?idrup|veripb|externallrat|log.*|quiet|verbose|report.*|profile": OUTPUT,
}


def known(solver: str) -> dict[str, Parser | Refused]:
    if not cadical.reachable(solver):
        raise NoSolverOptions(f"{solver} takes no --solver-option in this system's build of PySAT: use --solver-cmd")
    return {
        name: next((why for names, why in _REFUSED.items() if re.fullmatch(names, name)), whole(least, most))
        for name, least, most in cadical.options(solver)
    }
