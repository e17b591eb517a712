"""How a worker starts: as a fork if that is safe, else from the fork server, else as a new interpreter."""

import os
import sys
from dataclasses import replace

from graphenc.drivers.defaults import backend_of
from graphenc.errors import SolverError
from graphenc.runs import preloading, worker
from graphenc.runs.messages import Job, Loaded
from graphenc.system.workers import Worker

_SERVER = "graphenc.runs.server"


def launch(job: Job) -> Worker:
    process = Worker(job.draft)
    job = replace(job, scratch=process.scratch)
    try:
        if preloading.can_fork() and _solver_works_in_a_fork(job):
            preloading.preload()
            process.fork(lambda connection: worker.serve(connection, job))
        else:
            import cloudpickle  # it also carries a function from a notebook or a script

            pickled = cloudpickle.dumps(job)
            if not process.request(_SERVER, pickled):
                process.spawn(worker.__name__, pickled, _reads_input(job))
    except BaseException as error:
        process.end()
        if isinstance(error, OSError):
            raise SolverError(f"can't start the solver's process: {error.strerror}") from None
        raise
    return process


def learn_from(process: Worker, loaded: Loaded) -> None:
    """Whoever forks the next worker will spare it what this one has loaded."""
    if process.forked:
        preloading.remember(loaded)
    else:
        process.parting = loaded


def _reads_input(job: Job) -> bool:
    given = [job.source, *vars(job.options).values()]
    return any(isinstance(each, str | os.PathLike) and os.fspath(each) == "-" for each in given)


def _solver_works_in_a_fork(job: Job) -> bool:
    """In graphenc's own process, a solver is only ever imported, and never run."""
    if not job.options.solver or preloading.own_process:
        return True
    return sys.modules.keys().isdisjoint(backend_of(job.options).unforkable)
