"""Limits that others set: cgroups, `ulimit -v`, and the pools that call us."""

import errno
import json
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import pytest

import graphenc
from graphenc.kernels import cache
from graphenc.system import cgroups, cores, native, programs
from tests.reference import FANG, gnp

MIB = 2**20
UNLIMITED = 9223372036854771712  # as version 1 writes it


def process_in(folder, memberships, mounts, files):
    """A copy of what Linux shows of a process. `mounts` has the root, the folder and the kind of each."""
    lines = ["1 0 8:1 / / rw shared:1 - ext4 /dev/sda1 rw"]
    for root, place, kind in mounts:
        escaped = str(folder / place).replace(" ", r"\040")
        lines.append(f"30 25 0:26 {root} {escaped} rw,nosuid shared:9 master:2 - {kind}")
    for name, text in (files | {"cgroup": memberships, "mountinfo": "\n".join(lines)}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"{text}\n")
    return folder


def test_a_job_in_version_2_is_held_by_a_group_above_its_own(tmp_path):
    files = {
        "the groups/slurm/memory.max": 4000 * MIB,
        "the groups/slurm/memory.current": 3000 * MIB,
        "the groups/slurm/job/memory.max": 800 * MIB,
        "the groups/slurm/job/memory.current": 700 * MIB,
        "the groups/slurm/job/memory.stat": f"file {500 * MIB}\ninactive_file {300 * MIB}\nactive_file {100 * MIB}",
        "the groups/slurm/job/cpu.max": "250000 100000",
        "the groups/slurm/job/task/memory.max": "max",
        "the groups/slurm/job/task/cpu.max": "max 100000",
        "the groups/slurm/other/memory.max": MIB,
    }
    process = process_in(tmp_path, "0::/slurm/job/task", [("/", "the groups", "cgroup2 cgroup2 rw")], files)
    assert (cgroups.memory_left(process), cgroups.cpu_quota(process)) == (500 * MIB, 3)


def test_a_job_in_version_1_beside_an_empty_version_2(tmp_path):
    files = {
        "memory/memory.limit_in_bytes": UNLIMITED,
        "memory/job/memory.limit_in_bytes": 800 * MIB,
        "memory/job/memory.usage_in_bytes": 300 * MIB,
        "memory/job/memory.stat": f"inactive_file {MIB}\ntotal_inactive_file {100 * MIB}",
        "memory/job/step/memory.limit_in_bytes": UNLIMITED,
        "cpu/cpu.cfs_quota_us": -1,
        "cpu/cpu.cfs_period_us": 100000,
        "cpu/a:b/cpu.cfs_quota_us": 50000,
        "cpu/a:b/cpu.cfs_period_us": 100000,
    }
    mounts = [
        ("/", "memory", "cgroup cgroup rw,memory"),
        ("/", "cpuset", "cgroup cgroup rw,cpuset"),
        ("/", "cpu", "cgroup cgroup rw,cpu,cpuacct"),
        ("/", "unified", "cgroup2 cgroup2 rw"),
    ]
    process = process_in(tmp_path, "4:memory:/job/step\n3:cpuset:/\n2:cpu,cpuacct:/a:b\n0::/", mounts, files)
    assert (cgroups.memory_left(process), cgroups.cpu_quota(process)) == (600 * MIB, 1)


@pytest.mark.parametrize(("path", "root"), [("/docker/1f", "/docker/1f"), ("/", "/docker/1f"), ("/../x", "/")])
def test_a_container_sees_its_own_group_at_the_top(tmp_path, path, root):
    files = {"memory/memory.limit_in_bytes": 64 * MIB}
    process = process_in(tmp_path, f"4:memory:{path}", [(root, "memory", "cgroup cgroup rw,memory")], files)
    assert (cgroups.memory_left(process), cgroups.cpu_quota(process)) == (64 * MIB, None)


def test_no_cgroups(tmp_path):
    assert (cgroups.memory_left(tmp_path), cgroups.cpu_quota(tmp_path)) == (None, None)


@pytest.fixture
def eight_cores(monkeypatch):
    monkeypatch.setattr(cores, "usable_cores", lambda: 8)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)


def threads_taken(**options):
    return graphenc.solve("clique", FANG.graph(), **options).options["threads"]


@pytest.mark.parametrize(
    ("variables", "threads"),
    [
        ({}, 8),
        ({"OMP_NUM_THREADS": "3"}, 3),
        ({"OMP_NUM_THREADS": "4,2"}, 4),
        ({"OMP_NUM_THREADS": "4", "NUMBA_NUM_THREADS": "2"}, 2),
        ({"OMP_NUM_THREADS": "64"}, 8),
        ({"OMP_NUM_THREADS": "0", "NUMBA_NUM_THREADS": "many"}, 8),
    ],
)
def test_the_variables_that_joblib_and_dask_set(eight_cores, monkeypatch, variables, threads):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert (threads_taken(), threads_taken(threads=5)) == (threads, 5)


def test_a_worker_of_multiprocessing_takes_one_thread(eight_cores):
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        assert pool.submit(threads_taken).result() == 1


@pytest.mark.parametrize("mebibytes", [320, 345])
def test_too_few_addresses_for_a_solver_s_library(cli, tmp_path, mebibytes):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB, mebibytes * MIB))

    graph = gnp(1500, 0.006, 1).file(tmp_path)
    done = cli("solve", "independent-set", graph, "--time-limit", 2, "--json", preexec_fn=limit)
    result = json.loads(done.stdout)
    assert result["stopped"] in ("memory-limit", "time-limit")
    assert len(result["solution"] or ()) == result["lower_bound"]


def test_a_file_system_without_locks(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, os.strerror(errno.ENOSYS))

    monkeypatch.setattr(native.fcntl, "flock", refuse)
    with pytest.warns(graphenc.InputWarning, match=r"r.jsonl: can't be locked \(Function not implemented\)"):
        [row] = graphenc.sweep({"problem": "clique", "graphs": [FANG.file(tmp_path)]}, tmp_path / "r.jsonl")
    assert row["value"] == json.loads((tmp_path / "r.jsonl").read_text())["value"] == 10


@pytest.mark.parametrize(
    ("variables", "is_shared"),
    [
        ({}, False),
        ({"NUMBA_CPU_NAME": "generic"}, True),
        ({"NUMBA_CPU_NAME": "haswell"}, False),  # Numba adds the host's features
        ({"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}, True),
    ],
)
def test_one_cache_for_processors_of_two_kinds(monkeypatch, variables, is_shared):
    monkeypatch.setattr(os, "environ", variables)
    keys = set()
    for flags in (b"flags : sse2", b"flags : sse2 avx512f"):
        monkeypatch.setattr(cache, "processor_facts", lambda flags=flags: [flags])
        keys.add(cache.machine.__wrapped__())
    assert (len(keys) == 1) == is_shared


def test_a_program_for_another_processor_on_macos():
    assert "--install-rosetta" in programs.why_it_did_not_run(OSError(86, "Bad CPU type in executable"))
    assert programs.why_it_did_not_run(OSError(errno.EACCES, "Permission denied")) == "Permission denied"
