"""CBC, the binary that PuLP bundles. It gets our MPS file, since PuLP's models cost a Python object for each term."""

import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

from graphenc.backends.interface import Settings
from graphenc.backends.query import Query
from graphenc.backends.stopping import Stopped
from graphenc.errors import InputError, SolverError, warn
from graphenc.files.outputs import writing
from graphenc.model.answers.logs import cbc_bounds, counts_in, rounded_bound
from graphenc.model.answers.mip import read_mip
from graphenc.model.values import satisfied_by
from graphenc.model.writers import mps
from graphenc.pauses import loading
from graphenc.system import programs


def _binary() -> str:
    with loading("pulp"):
        import pulp

    with warnings.catch_warnings(action="ignore"):  # PuLP 4 bundles no solver, and PuLP 3 says so
        return str(pulp.PULP_CBC_CMD().path)


def _run(command: list[str], folder: str, settings: Settings, report: Callable[[str], None]) -> tuple[str, int]:
    """Its log and exit status. On SIGINT it writes its best solution, but not before its root node is done. That may
    be too late, so at a stop the log so far goes to `report` at once."""
    journal = settings.journal
    reported = False
    try:
        cbc = programs.Running(command, promptly=True, folder=folder)
    except OSError as error:
        raise SolverError(f"cbc did not run: {programs.why_it_did_not_run(error)}, or use --solver highs") from None
    with journal.stoppable(cbc.interrupt):
        while not cbc.ends_within(0.02):
            if journal.stopping and not reported:
                report(cbc.printed())
                reported = True
    return cbc.printed(), cbc.process.returncode


def solve(query: Query) -> str:
    settings = query.settings
    model = query.model

    def report_bound(log: str) -> None:
        if duals := cbc_bounds(log):
            query.proved(max(rounded_bound(*dual) for dual in duals))

    with tempfile.TemporaryDirectory(dir=settings.journal.scratch, ignore_cleanup_errors=True) as folder:
        with writing(Path(folder, "model.mps")) as file:
            file.writelines(mps.write(model, []))
        seed = settings.options.seed
        limit = settings.own_time_limit()
        command = [_binary(), "model.mps", "-ratioGap", "0", "-allowableGap", "0", "-integerTolerance", "1e-8"]
        command += ["-randomCbcSeed", str(seed)] if seed else []  # 0 would mean the time of day
        command += ["-threads", str(settings.threads)] if settings.threads > 1 else []
        command += ["-timeMode", "elapsed", "-seconds", f"{limit:.2f}"] if limit is not None else []
        for name, value in settings.solver_options.items():
            command += [f"-{name}", value]
        query.loaded()
        started = time.perf_counter()
        log, code = _run([*command, "-solve", "-solution", "answer"], folder, settings, report_bound)
        if "No match for threads" in log:
            warn("this build of cbc takes no --threads, so it runs on one")
        late = limit is not None and time.perf_counter() - started > 0.97 * limit - 0.01
        late |= settings.journal.stopping or "on time" in log or "maximum time" in log
        settings.counted(counts_in(log))
        if code or not Path(folder, "answer").exists():
            raise Stopped if settings.journal.stopping else SolverError(f"cbc failed with exit status {code}")
        text = Path(folder, "answer").read_text("utf-8")

    # Cut short in its preprocessing, CBC can say "infeasible", and cut short later, "optimal", or give the values of
    # a relaxation. So no claim counts that it makes at its limit.
    late |= text.startswith("Stopped")
    if late:
        report_bound(log)
    try:
        answer = read_mip(text, "cbc's solution", model.count)
    except InputError as error:
        raise Stopped if late else SolverError(str(error)) from None
    if answer.status == "unsatisfiable" and not late:
        return "unsat"
    if answer.models and satisfied_by(model, values := answer.models[0]()):
        query.offer(values)
        if not model.soft or (answer.status == "optimal" and not late):
            return "optimal"
    raise Stopped if late else SolverError("cbc gave no valid answer")
