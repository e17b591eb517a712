"""One test for each private part of Numba that graphenc uses. After an upgrade, the one that fails names what broke."""

import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np
import pytest

import graphenc
from graphenc.kernels import loaders, machine_code, numba_internals, vectors
from graphenc.kernels.arguments import flattened
from graphenc.kernels.compiling import kernel, step
from graphenc.kernels.records import record
from graphenc.kernels.vectors import count, load


def run(marked, *arguments):
    """Compiled now, whatever the cache holds."""
    signature = flattened(arguments, words := [], [])
    return machine_code.linked(numba_internals.compiled(marked.jitted(numba_internals.jit), signature))(words)


@step
def twice(x):
    return 2 * x


@kernel
def larger(x, y):
    return max(twice(x), y)


@pytest.mark.parametrize("flag", numba_internals.FLAGS)
def test_njit_takes_the_flag(flag):
    inner = numba.njit(twice.function, **{flag: numba_internals.FLAGS[flag]})
    assert numba.njit(lambda x: inner(x))(3) == 6


def test_the_nrt_flag_turns_off_reference_counting():
    with pytest.raises(numba.TypingError, match="returning of array"):
        numba.njit(lambda array: array[1:], _nrt=False)(np.zeros(3))


def test_the_pipeline_s_library_links_without_generating_code():
    assert run(larger, 4, -7) == 8
    assert all(
        type(each.library).__name__ == "_Unfinished" for each in twice.jitted(numba_internals.jit).overloads.values()
    )


class Parts(NamedTuple):
    table: np.ndarray
    counts: Any
    flag: bool


@kernel
def unpacks(parts, small):
    parts.counts.total = parts.table[1, 2] + len(parts.table) + small[0]
    return parts.flag


def test_the_calling_convention_and_populate_array():
    parts = Parts(np.arange(6, dtype=np.int32).reshape(2, 3), record(other=1, total=0), True)
    assert run(unpacks, parts, np.array([-3], np.int8)) is True and parts.counts.item() == (1, 4)


@kernel
def members(rows, like):
    return count(load(rows, 1, like))


def test_vectors():
    rows = vectors.rows_for(2, like := vectors.like_for(200))
    rows[1, 2] = 0b1011
    assert run(members, rows, like) == 3


def test_no_other_module_reaches_into_numba():
    package = Path(graphenc.__file__).parent
    private = re.compile(r"numba\.core\.|numba\.np|_nrt|_wrapper\b|make_array")
    assert [path.name for path in package.rglob("*.py") if private.search(path.read_text("utf-8"))] == [
        "numba_internals.py"
    ]
    needs = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]["dependencies"]
    assert f"numba>={loaders.TESTED[0]},<{float(loaders.TESTED[-1]) + 0.01:.2f}" in needs
