"""The cache of machine code, as separate processes meet it."""

import os
import subprocess
import sys
import time

import pytest

SCRIPT = """
import sys, numpy
from graphenc.kernels import cache, compiling
from graphenc.preprocess.reduction import _undo
compiling.patience.set(float(sys.argv[1]))
chosen = numpy.zeros(2, bool)
_undo(numpy.array([0, 1], sys.argv[2]), chosen)
assert chosen.tolist() == [False, True]
print("compiled" if compiling.waited else "loaded" if compiling.loaded() else "interpreted", "numba" in sys.modules)
"""


def start(folder, patience=1, kind="int32", script=SCRIPT, **settings):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder), **settings}
    command = [sys.executable, "-c", script, str(patience), kind]
    return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def how(*arguments, **settings):
    printed, complaints = start(*arguments, **settings).communicate()
    assert printed, complaints
    way, numba = printed.split()
    assert (way == "compiled") == (numba == "True") == ("compiling preprocess.reduction.undo" in complaints)
    return way


def test_from_empty_to_warm_with_two_first_runs_at_once(tmp_path):
    assert how(tmp_path) == "interpreted"
    for run in [start(tmp_path, 0, kind) for kind in ("int32", "int64")]:
        assert run.communicate()[0].split() == ["compiled", "True"]
    assert [how(tmp_path, 0, kind) for kind in ("int32", "int64")] == ["loaded", "loaded"]
    assert how(tmp_path, NUMBA_CPU_NAME="generic") == "interpreted"  # as another processor would

    first, second = sorted(tmp_path.rglob("*.code"))
    code = first.read_bytes()
    probe = SCRIPT.replace("_undo(numpy", "compiling.Variant.compile = lambda _: sys.exit('mend')\n_undo(numpy")
    for damage in (b"", code[:-1], code[:100] + bytes([code[100] ^ 1]) + code[101:], second.read_bytes()):
        first.write_bytes(damage)
        assert "mend\n" in [start(tmp_path, 1, kind, probe).communicate()[1] for kind in ("int32", "int64")]
    first.unlink()
    first.mkdir()
    assert sorted(how(tmp_path, 1, kind) for kind in ("int32", "int64")) == ["compiled", "loaded"]
    assert first.is_file()


def test_what_is_interpreted_again_and_again_gets_compiled(tmp_path):
    noting = SCRIPT + "cache.spent(compiling.variants[0].name, 2.0)"
    assert [how(tmp_path, script=noting) for _ in range(3)] == ["interpreted", "interpreted", "compiled"]


@pytest.mark.not_under_wine("it keeps no time of the last access")
@pytest.mark.parametrize("by_warm", [False, True])
def test_other_versions_are_cleared_and_other_programs_are_not(tmp_path, by_warm):
    names = [
        "graphenc-kernels/0.0.1/cpu/old.code",
        "0123456789abcdef/cores_1/peel.nbi",
        "graphenc-kernels/9.9/cpu/new.code",
    ]
    names += ["graphs/queen.col", "theirs_0123/f.nbi", "fedcba9876543210/notes.txt"]
    for i, path in enumerate(tmp_path / name for name in names):
        path.parent.mkdir(parents=True)
        path.write_text("x")
        os.utime(path, (time.time() - 86400 * (1 if i == 2 else 99),) * 2)
    script = f"from graphenc.kernels import cache; cache.store('a.code', b''); {by_warm} and cache.clear({{'a'}})"
    assert start(tmp_path, script=script).communicate() == ("", "")
    assert [(tmp_path / name).exists() for name in names] == [False, False, not by_warm, True, True, True]
    assert len(list(tmp_path.rglob("a.code"))) == 1
