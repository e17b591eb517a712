"""The supervised process. It reads, reduces, encodes, solves and checks, and tells its parent of each step.

A message is a tuple that starts with its moment and its kind. The last one is "end". The parent says only "go", and
maybe "stop". The run's clock stands from before this process starts until it has loaded its solver.
"""

import contextlib
import hashlib
import importlib
import math
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from graphenc import pauses
from graphenc.backends.interface import HEAD_START, Stopped
from graphenc.deferring import imported
from graphenc.drivers.plan import load_solver
from graphenc.drivers.stages import carry_out
from graphenc.errors import Error, SolverError
from graphenc.graphs.graph import Graph
from graphenc.kernels import compiling
from graphenc.options import Options
from graphenc.problems.bounds import Journal
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.fixing import fixed_vertices_of
from graphenc.problems.problem import Number, Problem
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph
from graphenc.runs.calls import COUNTS
from graphenc.runs.clock import Clock

_WORTH_PRELOADING = ("pysat.", "scipy.sparse", "clingo", "pulp", "graphenc.", "ortools.", "numpy.")
_LAZY_PARTS_OF_NUMPY = ("numpy.ma", "numpy.random", "numpy.rec", "numpy.char")  # it imports each at its first use
_BRIEFLY, _SHARE_OF_THE_LIMIT = 0.02, 0.04  # for interpreting each kernel

Message = tuple[Any, ...]


class Writing(NamedTuple):
    """In place of solving: encode, and write the formula if there is a path."""

    path: str | None
    to: str | None
    comments: bool = True


class Loaded(NamedTuple):
    modules: list[str]
    kernels: list[str]
    signatures: bytes  # pickled, since they need the kernels' modules


@dataclass(frozen=True)
class Job:
    problem: str
    source: Any  # a path, or a Graph
    options: Options  # settled
    writing: Writing | None = None
    fixed: FixedVertices | None = None  # for a Graph. For a path they are among the options
    draft: str | None = None  # the folder to write a certificate to
    scratch: str | None = None
    compared: bool = False  # it is a sweep's
    spent: float = 0.0  # the seconds on the run's clock when the job starts


class Reporter(Journal, pauses.Listener):
    """`tell` takes each message. `listen` waits for "stop", which only a run with a solver needs."""

    def __init__(self, job: Job, tell: Callable[[Message], None], listen: Callable[[], object] | None = None) -> None:
        super().__init__()
        self.job, self.scratch, self._tell, self._wait_for_stop = job, job.scratch, tell, listen
        self.lock = threading.Lock()
        self._clock = Clock(time.monotonic() - job.spent)
        self.problem: Problem | None = None
        self._cost: int | None = None
        self._colors: int | None = None
        self._call: dict[str, Any] | None = None
        self._call_started = 0.0
        self._stop: Callable[[], object] | None = None
        self._stop_lock = threading.Lock()  # so that no solver is asked to stop while it is freed
        self._listener: threading.Thread | None = None

    def send(self, *message: Any) -> None:
        with self.lock:
            self._tell((time.monotonic(), *message))

    def phase(self, name: str) -> None:
        self.send("phase", name)

    def note(self, **figures: Any) -> None:
        if "initial_bounds" in figures and self.problem is not None:  # given as costs
            values = [self.problem.value(cost) for cost in figures["initial_bounds"]]
            figures["initial_bounds"] = values[::-1] if self.problem.maximizes else values
        if "formula" in figures:
            figures.setdefault("formula_k", self._asked() if self._colors is None else self._colors)
        super().note(**figures)
        self.send("note", figures)

    def count(self, **increments: int) -> None:
        super().count(**increments)
        if self._call is not None:
            self._call |= {name: int(increments[name]) for name in COUNTS if name in increments}

    def doubt(self, text: str | None, prover: str | None = None) -> None:
        self.send("doubt", text, prover)

    def encoding_with(self, colors: int) -> None:
        self._colors = colors

    def asking(self, cost: int | None) -> None:
        self._cost = cost

    def _asked(self) -> Number | None:
        return None if self._cost is None or self.problem is None else self.problem.value(self._cost)

    def called(self) -> None:
        self._call = {"bound": self._asked(), "answer": "unknown", "seconds": None}
        self._call_started = time.monotonic()
        self.send("call", self._call, self._call_started)

    def returned(self) -> None:
        if self._call is not None and self._call["seconds"] is None:
            self._call["seconds"] = round(time.monotonic() - self._call_started, 6)

    def answered(self, answer: str) -> None:
        if self._call is not None:
            self.returned()
            call, self._call = self._call, None
            self.send("answer", call | {"answer": answer})

    @contextlib.contextmanager
    def stoppable(self, stop: Callable[[], object] | None = None) -> Iterator[None]:
        if self._listener is None:  # not before it is needed: `auto` forks, which a thread would make unsafe
            self._listener = threading.Thread(target=self._listen, daemon=True)
            self._listener.start()
        self._stop = stop
        self.send("stoppable")
        try:
            yield
        finally:
            with self._stop_lock:
                self._stop = None

    def _listen(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            assert self._wait_for_stop is not None
            self._wait_for_stop()
            self.stopping = True
            while True:  # a solver that has not quite started may miss a request
                with self._stop_lock:
                    if self._stop is not None:
                        self._stop()
                time.sleep(0.05)

    def pause(self, kind: str, title: str) -> None:
        self._clock.pause(kind, time.monotonic())
        self.send("pause", kind, title)

    def resume(self, kind: str, cpu_seconds: float) -> None:
        self._clock.resume(kind, time.monotonic())
        self.send("resume", kind, cpu_seconds)

    def seconds_left(self) -> float | None:
        limit = self.job.options.time_limit
        return None if limit is None else limit - self._clock.seconds()


class _ReportedBounds(CheckedBounds):
    def _improved(self, solution: bool) -> None:
        assert isinstance(self.journal, Reporter)
        self.journal.send("standing", self.standing(), self.answer if solution else None)


def _patience(job: Job) -> float:
    """Interpreting counts as time. So it gets little where the time is what people compare, or is short."""
    seconds = 0.0 if job.compared else math.inf if job.options.method == "auto" else _BRIEFLY
    return min(compiling.patience.get(), seconds, (job.options.time_limit or math.inf) * _SHARE_OF_THE_LIMIT)


def _load(job: Job) -> None:
    """All that the options say the run will need. What only its graph can tell is loaded in pauses of its own."""
    if job.compared or job.options.method != "auto":  # `auto` on an easy graph would wait for them in vain
        for module in _LAZY_PARTS_OF_NUMPY:
            importlib.import_module(module)
    if job.writing is not None:
        imported("formulas.compiled").formula_options(job.problem, job.options)
    else:
        load_solver(job.problem, job.options)


def work(job: Job, reporter: Reporter) -> None:
    pauses.listener.set(reporter)
    compiling.patience.set(_patience(job))
    reporter.phase("read")
    graph = job.source
    if not isinstance(graph, Graph):
        graph = read_graph(graph, **job.options.reading())
        reporter.send("labels", find_problem(job.problem).labels_of(graph))
    reporter.note(vertices=graph.order, edges=graph.size, format=graph.format)
    fixed = fixed_vertices_of(find_problem(job.problem), graph, job.options) if job.fixed is None else job.fixed
    reporter.problem = find_problem(job.problem)(graph, fixed)
    if job.writing is not None:
        _write(reporter.problem, job.options, job.writing, reporter)
        return
    bounds = _ReportedBounds(reporter.problem, job.options.k, reporter)
    bounds._improved(solution=False)
    carry_out(bounds, job.options)
    if job.draft is not None:
        _certify(bounds, job, Path(job.draft), reporter)


def _certify(bounds: CheckedBounds, job: Job, draft: Path, reporter: Reporter) -> None:
    with pauses.loading("graphenc.proofs.certifying"):
        from graphenc.proofs.certifying import certify
        from graphenc.proofs.steps import NoCertificate

    try:
        reporter.send("certificate", certify(bounds, job.options, draft))
    except NoCertificate as reason:
        reporter.send("certificate", {"reason": str(reason)})


def _write(problem: Problem, options: Options, writing: Writing, reporter: Reporter) -> None:
    from graphenc.formulas.compiled import Compiled
    from graphenc.model.model import size_of
    from graphenc.model.writers import FORMATS

    reporter.phase("encode")
    formula = Compiled(problem, options)
    as_clauses = writing.to is None or FORMATS[writing.to].keeps == "clauses"
    reporter.note(formula=size_of(formula.lowered() if as_clauses else formula.model), formula_k=formula.k)
    if writing.path is not None:
        reporter.phase("write")
        reporter.note(**formula.write(writing.path, writing.to, writing.comments))
        with open(writing.path, "rb") as file:
            reporter.note(sha256=hashlib.file_digest(file, "sha256").hexdigest())


def serve(connection: Connection, job: Job) -> NoReturn:
    """Runs in the child, and ends it without running the parent's exit handlers."""
    try:
        _detach(job)
        _keep_from_others(connection)
        connection.send((time.monotonic(), "ready"))
        connection.recv()  # the parent has now posted the guard that outlives it
        reporter = Reporter(job, connection.send, connection.recv)
        warnings.resetwarnings()
        warnings.showwarning = lambda message, category, *_: reporter.send("warning", str(message), category.__name__)
        failure: Error | None = None
        stopped = None
        try:
            pauses.listener.set(pauses.SILENT)
            reporter.pause(pauses.LOAD, "")
            reporter.send("started")
            _load(job)
            reporter.resume(pauses.LOAD, time.process_time())
            work(job, reporter)
        except Stopped:
            left = reporter.seconds_left()
            stopped = "solver" if left is None or (job.options.solver_cmd and left > HEAD_START) else "time-limit"
        except Error as error:
            failure = error
        except MemoryError:
            stopped = "memory-limit"
        except Exception as error:
            failure = SolverError(f"{type(error).__name__}: {error}")
        modules = [name for name in sys.modules if name.startswith(_WORTH_PRELOADING)]
        ran = compiling.loaded()
        names = [variant.name for variant in compiling.variants if variant.call]
        reporter.send("end", failure, stopped, Loaded(modules, names, pickle.dumps(ran)))
    finally:
        os._exit(0)


def _detach(job: Job) -> None:
    """Lead a process group, which the parent kills as one, and leave the terminal and its signals to the parent."""
    os.setsid()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    if "faulthandler" in sys.modules:
        sys.modules["faulthandler"].disable()
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)  # HiGHS prints a banner, which would corrupt --json
    with contextlib.suppress(OSError):
        silence = os.open(os.path.join(job.scratch, "stderr"), os.O_WRONLY | os.O_CREAT) if job.scratch else silence
    os.dup2(silence, 2)
    sys.stdout = sys.stderr = open(2, "w", buffering=1, errors="replace")  # noqa: SIM115


def _keep_from_others(connection: Connection) -> None:
    """The parent learns of this process's death from the end of the connection. So no other may hold it open."""

    def let_go() -> None:
        connection.close()
        pauses.listener.set(pauses.SILENT)
        warnings.showwarning = lambda *_, **__: None

    os.set_inheritable(connection.fileno(), False)
    os.register_at_fork(after_in_child=let_go)


def main(descriptor: int) -> NoReturn:
    connection = Connection(descriptor)
    serve(connection, pickle.loads(connection.recv_bytes()))
