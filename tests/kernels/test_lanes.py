"""The vector operations give what NumPy does, as machine code and as Python."""

import numpy as np
import pytest

from graphenc.kernels import bitsets
from graphenc.kernels.compiling import interpreted, kernel
from graphenc.kernels.lanes import LANES, add_where, aligned_rows, bytes_equal, least_byte


@kernel
def add_where_least(cells, sums, words, amount):
    for block in range(len(words)):
        words[block] = bytes_equal(cells, block, least_byte(cells, block))
        add_where(sums, block, words[block], amount)


def as_python(cells, sums, words, amount):
    interpreted(add_where_least)(cells.data, sums.data, words.data, amount)


@pytest.mark.parametrize("run", [add_where_least, as_python], ids=["compiled", "interpreted"])
@pytest.mark.parametrize("values", [(0, 1, 2), (127, 128, 255), (255,), range(256)])
def test_against_numpy(run, values):
    draw = np.random.default_rng(1)
    cells = draw.choice(values, (9, LANES)).astype(np.uint8)
    before = draw.integers(2**30, size=cells.size, dtype=np.int32)
    sums = before.copy()
    words = np.zeros(len(cells), np.uint64)
    run(cells.ravel(), sums, words, -1)
    least = (cells == cells.min(axis=1, keepdims=True)).ravel()
    assert words.tolist() == bitsets.pack(least).tolist()
    assert sums.tolist() == (before - least).tolist()


def test_rows_start_on_a_cache_line():
    for dtype in (np.uint8, np.int32):
        rows = aligned_rows(3, LANES, dtype)
        assert rows.shape == (3, LANES) and rows.ctypes.data % 64 == 0 and not rows.any()
