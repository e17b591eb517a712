"""Each private part of a solver that we use is there in the version that we test, and we can do without it."""

import pysat
import pytest

import graphenc
from graphenc.backends.mip import solving as mip
from graphenc.backends.rc2 import solving as rc2
from graphenc.backends.sat import cadical
from tests.reference import assert_decides, assert_solves, gnp

CASES = [gnp(12, 0.4, seed, range(1, 30)) for seed in range(4)]


def test_they_are_there():
    assert cadical.reachable("cadical300") and rc2._sees_each_call() and mip._solve_protobuf


@pytest.fixture
def other_pysat(monkeypatch):
    monkeypatch.setattr(pysat, "__version__", "2.0")
    cadical._symbol.cache_clear()
    yield
    cadical._symbol.cache_clear()


def test_cadical_without_them(other_pysat):
    assert not cadical.reachable("cadical300")
    for case in CASES:
        assert_solves("clique", case, solver="cadical", preprocess=False)


def test_rc2_without_them(other_pysat):
    for case in CASES:
        with pytest.warns(graphenc.InputWarning, match="PySAT 2.0 is untested"):
            assert_solves("clique", case, solver="rc2", preprocess=False)


@pytest.mark.parametrize("solver", ["highs", "scip"])
def test_mathopt_without_them(monkeypatch, solver):
    monkeypatch.setattr(mip, "_solve_protobuf", None)
    for case in CASES:
        assert_solves("clique", case, solver=solver, preprocess=False)
        assert_decides("clique", case, solver=solver, preprocess=False)
