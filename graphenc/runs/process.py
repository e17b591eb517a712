"""Starting and ending the supervised process, so that nothing outlives its parent.

The child leads a process group, which also holds CBC or an outside solver. A guard, a one-line shell script, waits
on a pipe from the parent, and kills the group if that pipe closes: that covers `kill -9` of the parent too.
"""

import contextlib
import importlib
import multiprocessing
import os
import pickle
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from graphenc.errors import SolverError
from graphenc.kernels import compiling
from graphenc.runs import worker

_GUARD = 'trap "" INT TERM HUP; read _; kill -s KILL -- "-$1"; pkill -KILL -s "$1"; shift; rm -rf -- "$@"'
_START = "import sys; sys.path[:] = sys.argv[2:]; from {} import main; main(int(sys.argv[1]))"

_INTERPRETER = 64 * 2**20
_LINUX = sys.platform == "linux"

_to_preload: list[worker.Loaded] = []
_preloaded: set[str] = set()
preload_ortools = False
"""OR-Tools clashes with highspy, so it is imported ahead only in a process that is graphenc's own."""


class Usage(NamedTuple):
    cpu_seconds: float
    peak_memory: int
    ending: str


def _psutil() -> Any:
    """It takes longer to import than an easy graph to solve, so on Linux the common path reads /proc itself."""
    return importlib.import_module("psutil")


def _resident(pid: int) -> int:
    if _LINUX:
        with contextlib.suppress(OSError, IndexError):
            return int(Path(f"/proc/{pid}/statm").read_bytes().split()[1]) * resource.getpagesize()
    else:
        with contextlib.suppress(_psutil().Error):
            return _psutil().Process(pid).memory_info().rss
    return 0


def _peak(used: resource.struct_rusage) -> int:
    return used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def own_peak() -> int:
    return _peak(resource.getrusage(resource.RUSAGE_SELF))


def own_usage(peak_before: int) -> Usage:
    """Of a run in this process. As for a fork, the caller's heap is not the run's doing."""
    return Usage(0.0, own_peak() - max(0, peak_before - _INTERPRETER), "")


def interpreter(module: str, descriptor: int) -> list[str]:
    """The command for a new interpreter with the caller's path, which calls the module's `main`."""
    return [sys.executable, "-P", "-c", _START.format(module), str(descriptor), *map(str, sys.path)]


def pickled(job: worker.Job) -> bytes:
    import cloudpickle  # it also carries a function from a notebook or a script

    return cloudpickle.dumps(job)


def _can_fork() -> bool:
    return compiling.can_fork() and "highspy" not in sys.modules


def _highs_may_have_run(job: worker.Job) -> bool:
    """HiGHS keeps one pool of threads for a process, and a fork would inherit the caller's."""
    loaded = not preload_ortools and ("ortools.linear_solver" in sys.modules or "ortools.math_opt" in sys.modules)
    return loaded and job.options.solver == "highs"


def remember(loaded: worker.Loaded) -> None:
    """Have `preload` load what a child has."""
    if not _preloaded.issuperset([*loaded.modules, *loaded.kernels]):
        _to_preload.append(loaded)


def expect(modules: Iterable[str]) -> None:
    """Have `preload` import what children are going to need."""
    remember(worker.Loaded(list(modules), [], pickle.dumps([])))


def preload() -> None:
    """Load what earlier children had to. The next one is forked with it loaded, and starts in milliseconds."""
    while _to_preload and _can_fork():
        modules, names, loaded = _to_preload.pop()
        _preloaded.update(modules, names)
        for name in modules:
            ortools = name.startswith("ortools.") or name in (
                "graphenc.backends.cpsat.solving",
                "graphenc.backends.mip.solving",
            )
            if name not in sys.modules and (preload_ortools or not ortools):
                with contextlib.suppress(ImportError):
                    importlib.import_module(name)
        compiling.preload(pickle.loads(loaded))


class Child:
    def __init__(self, job: worker.Job) -> None:
        try:
            self.scratch: str | None = tempfile.mkdtemp(prefix="graphenc-")
        except OSError:
            self.scratch = None
        self._leftovers = [folder for folder in (self.scratch, job.draft) if folder]
        self._guard: subprocess.Popen[bytes] | None = None
        self._spawned: subprocess.Popen[bytes] | None = None
        self.pid = self._inherited = 0
        self._forked = False
        self.connection, theirs = multiprocessing.Pipe()
        try:
            start = self._fork if _can_fork() and not _highs_may_have_run(job) else self._spawn
            with theirs:
                start(replace(job, scratch=self.scratch), theirs)
        except BaseException as error:
            self.end()
            if isinstance(error, OSError):
                raise SolverError(f"can't start the solver's process: {error.strerror}") from None
            raise

    def _fork(self, job: worker.Job, theirs: "multiprocessing.connection.Connection") -> None:
        preload()
        self._forked = True
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
        try:
            self.pid = compiling.fork()
            if not self.pid:
                self.connection.close()
                worker.serve(theirs, job)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

    def _spawn(self, job: worker.Job, theirs: "multiprocessing.connection.Connection") -> None:
        sent, command = pickled(job), interpreter(worker.__name__, theirs.fileno())
        self._spawned = subprocess.Popen(command, pass_fds=[theirs.fileno()], stderr=subprocess.DEVNULL)
        self.pid = self._spawned.pid
        theirs.close()
        self.connection.send_bytes(sent)

    def release(self) -> None:
        """Post the guard, and let the child start its work."""
        command = ["/bin/sh", "-c", _GUARD, "guard", str(self.pid), *self._leftovers]
        silence = subprocess.DEVNULL
        self._guard = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=silence, stderr=silence, start_new_session=True
        )
        self._inherited = max(0, _resident(self.pid) - _INTERPRETER)  # the caller's heap is not the run's doing
        self.connection.send("go")

    def learn(self, loaded: worker.Loaded) -> None:
        """The next fork will be spared what this child has loaded."""
        if self._forked:
            remember(loaded)

    def _others(self) -> Iterator[int]:
        """The rest of the child's session. A wrapper such as `timeout` leaves the group, but not the session."""
        for pid in map(int, filter(str.isdigit, os.listdir("/proc"))) if _LINUX else _psutil().pids():
            with contextlib.suppress(OSError):
                if pid != self.pid and os.getsid(pid) == self.pid:
                    yield pid

    def memory(self) -> int:
        total = max(0, _resident(self.pid) - self._inherited)
        for pid in self._others():
            with contextlib.suppress(_psutil().Error):
                total += _psutil().Process(pid).memory_full_info().uss  # the pages that a fork shares count once
        return total

    def _wait(self) -> tuple[int, resource.struct_rusage]:
        return os.wait4(self.pid, 0)[1:]

    def end(self) -> Usage:
        """Kill the child, and all that it started."""
        seconds, peak, ending = 0.0, 0, ""
        if self.pid:
            others = list(self._others())
            for pid in others:
                with contextlib.suppress(_psutil().Error):
                    seconds += sum(_psutil().Process(pid).cpu_times()[:2])
            for kill, pid in [(os.killpg, self.pid), (os.kill, self.pid), *((os.kill, each) for each in others)]:
                with contextlib.suppress(OSError):
                    kill(pid, signal.SIGKILL)
        if self._guard is not None:
            self._guard.kill()
            self._guard.communicate()
        if self.pid:
            with contextlib.suppress(ChildProcessError):
                status, used = self._wait()
                code = os.waitstatus_to_exitcode(status)
                seconds += used.ru_utime + used.ru_stime
                peak = _peak(used) - self._inherited
                ending = f"signal {-code}, {signal.strsignal(-code)}" if code < 0 else f"exit status {code}"
            if self._spawned is not None:
                self._spawned.returncode = 0
        self.pid, self._guard = 0, None
        self.connection.close()
        if self.scratch:
            with contextlib.suppress(OSError, IndexError):
                ending += ": " + Path(self.scratch, "stderr").read_text(errors="replace").strip().splitlines()[-1][:200]
        for folder in self._leftovers:
            shutil.rmtree(folder, ignore_errors=True)
        return Usage(seconds, peak, ending)
