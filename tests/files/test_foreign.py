"""A format that is not read is named as what it is."""

import gzip
import io
import pickle

import pytest
import scipy.io

from graphenc.errors import InputError
from graphenc.files import inputs


def matlab():
    file = io.BytesIO()
    scipy.io.savemat(file, {"A": [[0, 1], [1, 0]]})
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (matlab(), "MATLAB"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\x02IM", "MATLAB"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (pickle.dumps([(1, 2)]), "pickle"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"ARROW1\0\0", "Feather"),
        (gzip.compress(b"X\n\0\0\0\x03"), "rds"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\x03"), "RData"),
        (b"\xd0\xcf\x11\xe0", "Office"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_it_is_named(save, content, kind):
    with pytest.raises(InputError, match=f"this is .*{kind}.*: save"):
        inputs.read_bytes(save(content))


@pytest.mark.parametrize("text", ["PAR1,PAR2\n", "RDX2\nX\tY\n", "MATLAB 5.0 MAT-file,a\n"])
def test_text_that_starts_alike_is_read(save, text):
    assert inputs.read_text(save(text)) == text
