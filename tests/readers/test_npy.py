"""NumPy's .npy and .npz files, and SciPy's sparse matrices."""

import gzip
import io
import sys

import numpy as np
import pytest
import scipy.sparse

from graphenc.errors import InputError, InputWarning
from graphenc.readers.reading import read_graph
from tests.readers.graphs import graph_of, named

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")

MATRIX = np.array([[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]])
PATH = graph_of(range(4), [(0, 1), (1, 2)])


def written(write, *arrays, **keywords):
    file = io.BytesIO()
    write(file, *arrays, **keywords)
    return file.getvalue()


def npy(array):
    return written(np.save, array)


def csr(**changed):
    parts = {"format": "csr", "shape": [2, 2], "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    return written(np.savez, **parts | changed)


def header(shape, kind="<f8"):
    return written(np.lib.format.write_array_header_1_0, {"descr": kind, "fortran_order": False, "shape": shape})


@pytest.mark.parametrize(
    "content",
    [
        *(npy(MATRIX.astype(kind)) for kind in (bool, ">i4", "f2", "f8")),
        npy(np.asfortranarray(MATRIX)),
        written(np.savez_compressed, MATRIX),
        *(
            written(scipy.sparse.save_npz, scipy.sparse.coo_array(MATRIX).asformat(layout))
            for layout in ("csr", "csc", "coo", "bsr", "dia")
        ),
    ],
    ids=len,
)
def test_matrices(save, monkeypatch, content):
    graph = read_graph(save(content))
    assert (graph.format, named(graph)) == ("npy", PATH)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(content))))
    assert named(read_graph("-")) == PATH


def test_options_reach_the_array(save):
    assert named(read_graph(save(npy(MATRIX * 0.5 + 0.1)), threshold=0.5)) == PATH
    assert named(read_graph(save(npy([[9, 1, 2], [9, 2, 3]])), columns="2,3")) == graph_of([1, 2, 3], [(1, 2), (2, 3)])
    assert named(read_graph(save(npy([[b"s", b"a"], [b"s", b"b"]])), group_by=1)) == graph_of("ab", "ab")
    assert read_graph(save(npy([[0, 2], [2, 0]])), format="adjacency").labels[-1] == 1
    assert read_graph(save(npy([[1, 0], [1, 0]])), format="edges").size == 1
    with pytest.warns(InputWarning, match="--header has no effect") as caught:
        read_graph(save(npy(MATRIX)), header=True)
    assert len(caught) == 1


@pytest.mark.parametrize("pick", ["links", "links.npy", 2])
def test_picking_an_array(save, pick):
    assert named(read_graph(save(written(np.savez, ages=[1, 2], links=MATRIX)), pick=pick)) == PATH


def test_an_array_beside_a_sparse_matrix_is_named(save):
    with pytest.warns(InputWarning, match="names.npy is no part"):
        assert read_graph(save(csr(names=["a", "b"]))).size == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (written(np.savez, a=MATRIX, b=MATRIX), "a.npy, b.npy.*--pick"),
        (npy(MATRIX.astype(object)), "Python objects"),
        (csr(data=np.array([1], object)), "Python objects"),
        (npy(MATRIX)[:-1], "only 127 bytes follow"),
        (npy(MATRIX)[:20], "not valid npy"),
        (npy(MATRIX) * 2, "more bytes follow"),
        (header((10**6, 10**6)), "only 0 bytes"),
        (header((10**12, 0)), "only 0 bytes"),
        (header((100,) * 6, "|S0"), "only 0 bytes"),
        (csr(indices=[7]), "must be < 2"),
        (csr(indptr=[0, 10**6, 0]), "non-decreasing"),
        (written(np.savez, format="coo", shape=[10**12] * 2, data=[1], row=[0], col=[1]), "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(save, content, message):
    with pytest.raises(InputError, match=message):
        read_graph(save(content))
