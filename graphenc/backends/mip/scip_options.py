"""SCIP's parameters, from the settings file that the library in OR-Tools writes. Their Python type says their own."""

import ctypes
import locale
import re
import tempfile
from pathlib import Path

import numpy as np
import ortools

from graphenc.backends import option_values as values
from graphenc.backends.option_values import Parser, Refused

_ENTRY = re.compile(r"^# \[type: (\w+), advanced: \w+, (?:range: .(.*)., )?default: .*\]\n(\S+) =", re.MULTILINE)
_REFUSED = {
    "randomization/randomseedshift": values.SEED,
    "parallel/.*|concurrent/.*|lp/threads": values.THREADS,
    "limits/time|timing/.*": values.TIME,
    "(display|visual|table|reading|write|certificate)/.*|.*filename|.*/(disp|verb|print)[a-z]*": values.OUTPUT,
    "(limits|numerics|exact|reoptimization|benders|constraints/(benders|countsols)[a-z]*)/.*"
    "|.*(tol|tolfac|eps|epsilon)|lp/(check.*|(root)?iterlim)|constraints/components/feastolfactor": values.UNSOUND,
}
# Of a constraint handler, only its cuts and presolving may be touched: its other work keeps a solution feasible.
_SEARCH = re.compile(
    "(branching|heuristics|separating|presolving|propagating|nodeselection|conflict|cutselection|randomization"
    "|history|lp)/.*|misc/(usesymmetry|allow(strong|weak)dualreds)|constraints/[a-z0-9_]+/(sepafreq|maxprerounds)"
)


def _settings() -> str:
    library = next(Path(ortools.__file__).parent.glob(".libs/libscip.*"), None)
    if library is None:
        return ""
    scip = ctypes.CDLL(str(library))
    handle = ctypes.c_void_p()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "settings")
        name = str(file).encode(locale.getencoding(), "replace")
        scip.SCIPcreate(ctypes.byref(handle))
        scip.SCIPincludeDefaultPlugins(handle)
        scip.SCIPwriteParams(handle, name, 1, 0)  # with comments, and unchanged ones too
        scip.SCIPfree(ctypes.byref(handle))
        return file.read_text("utf-8", errors="replace") if file.exists() else ""


def _parser(kind: str, span: str, name: str) -> Parser | Refused:
    for names, why in _REFUSED.items():
        if re.fullmatch(names, name):
            return why
    if not _SEARCH.fullmatch(name) or kind == "string" or (kind == "char" and not span):
        return values.UNVETTED
    if kind == "bool":
        return values.switch
    if kind == "char":
        return values.word(*span)
    if kind == "real":
        return values.real(*map(float, span.split(",")))
    parse = values.whole(*map(int, span.split(",")))
    return parse if kind == "int" else lambda value: np.int64(parse(value))


def known() -> dict[str, Parser | Refused]:
    return {name: _parser(kind, span, name) for kind, span, name in _ENTRY.findall(_settings())}
