"""What PySAT's CaDiCaL has but PySAT does not offer: its table of options, and ending a search from another thread.

PySAT's extension exports CaDiCaL's C++ interface, which is called here by its mangled names. Conflict budgets would
be no substitute: each new call resets limits and phases, and so changes the search.
"""

import ctypes
from collections.abc import Iterator
from functools import cache
from typing import Any

from graphenc.problems.bounds import Journal

_KNOWN = "1.9."  # the PySAT in which a solver's handle is known to be a bare CaDiCaL::Solver


class _Option(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("default", ctypes.c_int),
        ("least", ctypes.c_int),
        ("most", ctypes.c_int),
        ("optimizable", ctypes.c_int),
        ("preprocessing", ctypes.c_bool),
        ("description", ctypes.c_char_p),
    )


@cache
def _symbol(name: str, member: str) -> Any:
    """A member of the namespace of `cadical300` or another version, or None if this build hides it."""
    import pysat
    import pysolvers

    if not name.startswith("cadical") or not pysat.__version__.startswith(_KNOWN):
        return None
    space = "CaDiCaL" + name.removeprefix("cadical")
    return getattr(ctypes.CDLL(pysolvers.__file__), f"_ZN{len(space)}{space}{member}", None)


def reachable(name: str) -> bool:
    return all(_symbol(name, member) for member in ("6Solver6assumeEi", "6Solver5solveEv", "6Solver9terminateEv"))


def solve(name: str, solver: Any, assumptions: list[int], journal: Journal) -> bool | None:
    """The calls that PySAT's `solve` makes, but without holding the interpreter's lock."""
    unwrap = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    this = ctypes.c_void_p(unwrap(("PyCapsule_GetPointer", ctypes.pythonapi))(solver.cadical, None))
    for literal in assumptions:
        _symbol(name, "6Solver6assumeEi")(this, literal)
    with journal.stoppable(lambda: _symbol(name, "6Solver9terminateEv")(this)):
        solver.status = {10: True, 20: False}.get(_symbol(name, "6Solver5solveEv")(this))
    return solver.status


def options(name: str) -> Iterator[tuple[str, int, int]]:
    """Each option with its least and greatest value. There are none if this build hides them."""
    if not (table := _symbol(name, "7Options5tableE")):
        return
    start = address = ctypes.cast(table, ctypes.c_void_p).value or 0
    found = (ctypes.c_void_p * 4)()  # a Dl_info, which ends with the start of the symbol that holds an address
    while ctypes.CDLL(None).dladdr(ctypes.c_void_p(address), found) and found[3] == start:
        option = _Option.from_address(address)
        if not option.name:
            return
        yield option.name.decode(), option.least, option.most
        address += ctypes.sizeof(_Option)
