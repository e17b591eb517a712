"""The solvers by name."""

from functools import cache

from graphenc.backends import cbc, cpsat, mip, potassco, rc2, sat
from graphenc.backends.backend import Backend
from graphenc.errors import unknown


@cache
def backends() -> dict[str, Backend]:
    """First by their nicknames, and then by their names."""
    listed = [
        *sat.sat_backends(),
        rc2.RC2,
        cpsat.CPSAT,
        potassco.CLINGO,
        cbc.CBC,
        mip.HIGHS,
        mip.SCIP,
    ]
    return {each.nickname: each for each in listed if each.nickname} | {each.name: each for each in listed}


def find_backend(name: str) -> Backend:
    for known, backend in backends().items():
        if name == known or name in backend.aliases:
            return backend
    raise unknown("solver", name, backends())
