"""The supervised process. It reads, reduces, encodes, solves and checks, and tells its run of each step."""

import hashlib
import importlib
import math
import os
import pickle
import time
import warnings
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NoReturn

from graphenc import pauses
from graphenc.backends.stopping import HEAD_START, GaveUp, Stopped
from graphenc.deferring import imported
from graphenc.drivers.defaults import encoding_of, recipe_of
from graphenc.drivers.plan import Output
from graphenc.drivers.stages import carry_out
from graphenc.errors import Error, InputWarning, as_solver_error, warnings_to
from graphenc.graphs.graph import Graph
from graphenc.kernels import compiling
from graphenc.problems.fixing import terms_of
from graphenc.problems.problem import Problem
from graphenc.problems.result import CheckedBounds
from graphenc.readers.reading import read_graph
from graphenc.runs import messages, preloading
from graphenc.runs.messages import Job
from graphenc.runs.reporter import ReportedBounds, Reporter
from graphenc.system import native, workers

_LAZY_PARTS_OF_NUMPY = ("numpy.ma", "numpy.random", "numpy.rec", "numpy.char")  # it imports each at its first use
_BRIEFLY, _SHARE_OF_THE_LIMIT = 0.02, 0.04  # for interpreting each kernel


def main(descriptor: int) -> NoReturn:
    """In a process that was not forked from the run's, and so is sent its job."""
    connection = native.connection_at(descriptor)
    serve(connection, pickle.loads(connection.recv_bytes()))


def serve(connection: Connection, job: Job) -> NoReturn:
    """It ends the process without running any exit handler."""
    try:
        workers.detach(connection, job.scratch)
        connection.send((time.perf_counter(), messages.Ready()))
        connection.recv()
        reporter = Reporter(job, connection.send, connection.recv)
        with warnings.catch_warnings(action="ignore", record=True) as overheard:  # a fork's caller may have filters
            warnings.simplefilter("always", InputWarning)  # which a user's encoding may give
            reporter.overheard = overheard
            ended = _load_and_work(job, reporter)
            reporter.pass_on_overheard()
        native.reap_orphans()
        reporter.send(ended._replace(loaded=preloading.loaded_here()))
        workers.linger(connection)
    finally:
        os._exit(0)


def _load_and_work(job: Job, reporter: Reporter) -> messages.Ended:
    try:
        pauses.listener.set(pauses.silent)
        reporter.hear(pauses.Paused(pauses.LOAD))
        reporter.send(messages.Started())
        _load(job)
        reporter.hear(pauses.Resumed(pauses.LOAD, time.process_time()))
        work(job, reporter)
    except Stopped as stopped:
        left = reporter.seconds_left()
        gave_up = left is None or (isinstance(stopped, GaveUp) and left > HEAD_START)
        return messages.Ended(stopped="solver" if gave_up else "time-limit")
    except Error as error:
        return messages.Ended(error)
    except MemoryError:
        return messages.Ended(stopped="memory-limit")
    except Exception as error:
        return messages.Ended(as_solver_error(error))
    return messages.Ended()


def _load(job: Job) -> None:
    """All that the options say the run will need. What only its graph can tell is loaded in pauses of its own."""
    options = job.options
    if options.cpu_limit is not None:
        workers.adopt_orphans()
    if job.compared or options.method != "auto":  # `auto` on an easy graph would wait for them in vain
        for module in _LAZY_PARTS_OF_NUMPY:
            importlib.import_module(module)
    if job.output is not None:
        imported("formulas.compiled")
        encoding_of(job.problem.goal, options)
    elif options.encoding is not None:
        backend = recipe_of(job.problem.goal, options).backend
        backend.load()
        backend.own_options(options)


def work(job: Job, reporter: Reporter) -> None:
    pauses.listener.set(reporter.hear)
    compiling.patience.set(_patience(job))
    with warnings_to(reporter.warn):
        reporter.problem = problem = _read(job, reporter)
        if job.output is not None:
            _write(problem, job, job.output, reporter)
            return
        bounds = ReportedBounds(problem, job.options.k, reporter)
        if job.as_written is not None:
            imported("formulas.as_written").solve_as_written(bounds, job.options, job.as_written)
            return
        carry_out(bounds, job.options)
        if job.draft is not None:
            _certify(bounds, job, Path(job.draft), reporter)


def _patience(job: Job) -> float:
    """Interpreting counts as time. So it gets little where the time is what people compare, or is short."""
    seconds = 0.0 if job.compared else math.inf if job.options.method == "auto" else _BRIEFLY
    return min(compiling.patience.get(), seconds, (job.options.seconds_allowed or math.inf) * _SHARE_OF_THE_LIMIT)


def _read(job: Job, reporter: Reporter) -> Problem:
    reporter.phase("read")
    graph = job.source
    if not isinstance(graph, Graph):
        graph = read_graph(graph, **job.options.reading())
        reporter.send(messages.Labels(job.problem.labels_of(graph)))
    reporter.note(vertices=graph.order, edges=graph.size, format=graph.format)
    if "taken" in graph.reading:
        reporter.note(columns=graph.reading["taken"])
    return job.problem(graph, *(job.terms or terms_of(job.problem, graph, job.options)))


def _certify(bounds: CheckedBounds, job: Job, draft: Path, reporter: Reporter) -> None:
    with pauses.loading("graphenc.proofs.certifying"):
        from graphenc.proofs.certifying import certify
        from graphenc.proofs.steps import NoCertificate

    try:
        reporter.send(messages.Certified(certify(bounds, job.options, draft)))
    except NoCertificate as reason:
        reporter.send(messages.Certified({"reason": str(reason)}))


def _write(problem: Problem, job: Job, output: Output, reporter: Reporter) -> None:
    from graphenc.formulas.compiled import Compiled
    from graphenc.model.model import size_of
    from graphenc.model.writers import keeper_of

    reporter.phase("encode")
    formula = Compiled(problem, job.options)
    as_clauses = job.path is None or not keeper_of(output.to)
    reporter.note(formula=size_of(formula.lowered() if as_clauses else formula.model), formula_k=formula.k)
    if job.path is not None:
        reporter.phase("write")
        reporter.note(**formula.write(job.path, output.to, output.comments))
        with open(job.path, "rb") as file:
            reporter.note(sha256=hashlib.file_digest(file, "sha256").hexdigest())
