"""The SAT solvers that PySAT bundles."""

from functools import cache, partial

from graphenc.backends.backend import Backend
from graphenc.deferring import deferred
from graphenc.system import native

_NEWEST = {"cadical300": "cadical", "glucose42": "glucose", "kissat404": "kissat", "minisat22": "minisat"}
_WITH_OPTIONS = ("cadical153", "cadical195", "cadical300")
_NOT_ON_WINDOWS = {"kissat404": "crashes in", "ergo": "is left out of"}


@cache
def pysat_names() -> dict[str, tuple[str, ...]]:
    """Each solver with its other names. CryptoMiniSat is listed there, but not bundled."""
    from pysat.solvers import SolverNames

    return {name: others for name, others in vars(SolverNames).items() if name[0] != "_" and name != "cryptosat"}


def sat_backends() -> list[Backend]:
    return [_backend(name, aliases) for name, aliases in pysat_names().items()]


def _backend(name: str, aliases: tuple[str, ...]) -> Backend:
    assumptions = not name.startswith("kissat")  # which ignores them, with only a warning
    fault = _NOT_ON_WINDOWS.get(name) if native.WINDOWS else None
    return Backend(
        name,
        deferred("backends.sat.solving", "solve"),
        incremental=deferred("backends.sat.solving", "Incremental") if assumptions else None,
        nickname=_NEWEST.get(name),
        aliases=aliases,
        package="python-sat",
        library="pysat",
        modules=("graphenc.backends.sat.solving",),
        unusable=fault and f"{fault} PySAT's build for Windows: use --solver cadical, or --solver-cmd",
        list_options=partial(deferred("backends.sat.solver_options", "known"), name) if name in _WITH_OPTIONS else dict,
    )
