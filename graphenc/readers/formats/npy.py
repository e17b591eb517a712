"""NumPy's .npy, and the .npz of `scipy.sparse.save_npz`. Any other .npz is a zip archive of .npy files."""

import io
import math
import zipfile
from typing import Any

import numpy as np

from graphenc.files.opening import NUMPY, join
from graphenc.graphs.graph import Graph
from graphenc.readers.objects.dispatch import from_object
from graphenc.readers.source import Source

_SPARSE_PARTS = ("format", "shape", "data", "indices", "indptr", "offsets", "row", "col", "coords", "_is_array")


def read(source: Source) -> Graph:
    content = bytes(join(source.blocks, source.name))
    if not NUMPY.match(content):
        raise source.error("this is no .npy or .npz file")
    with source.parsing("npy or npz"):
        array = _sparse(source, content) if content.startswith(b"PK") else _dense(source, content)
    source.pick = source.header = source.labels = None  # each has had its message
    if source.format == "npy":
        source.format = None
    return from_object(source, array)


def _dense(source: Source, content: bytes) -> np.ndarray:
    _check_header(source, content)
    array = np.load(io.BytesIO(content), allow_pickle=False)
    return np.char.decode(array) if array.dtype.kind == "S" else array


def _sparse(source: Source, content: bytes) -> Any:
    import scipy.sparse

    archive = zipfile.ZipFile(io.BytesIO(content))
    for member in archive.infolist():
        _check_header(source, archive.read(member))
        if member.filename.removesuffix(".npy") not in _SPARSE_PARTS:
            source.warn(f"{member.filename} is no part of the sparse matrix, and is not read")
    matrix = scipy.sparse.load_npz(io.BytesIO(content))  # which never unpickles
    if hasattr(matrix, "check_format"):  # SciPy's kernels trust the indices. The other layouts check their own
        matrix.check_format(full_check=True)
        if (np.diff(matrix.indptr) < 0).any():  # not part of that check if there are no entries
            raise ValueError("indptr must be a non-decreasing sequence")
    return matrix


def _check_header(source: Source, content: bytes) -> None:
    """NumPy would allocate whatever the header declares."""
    file = io.BytesIO(content)
    first_version = np.lib.format.read_magic(file) == (1, 0)
    read_header = np.lib.format.read_array_header_1_0 if first_version else np.lib.format.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise source.error("the array holds Python objects, whose loading could run code: save numbers or strings")
    held = len(content) - file.tell()
    declared = math.prod(shape) * dtype.itemsize
    if held < declared or math.prod(filter(None, shape)) > len(content):
        raise source.error(f"the header declares the shape {shape}, but only {held} bytes follow: copy the file again")
    if held > declared:
        raise source.error(f"{held - declared} more bytes follow the array: save each array in a file of its own")
