"""`--solver-cmd`: any SAT or MaxSAT binary. No shell runs, and its model is checked against the formula."""

import contextlib
import re
import shlex
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from graphenc.backends.interface import Findings, Settings
from graphenc.backends.shuffled import shuffling
from graphenc.backends.stopping import Stopped
from graphenc.errors import InputError, SolverError, UsageError, warn
from graphenc.files.outputs import writing
from graphenc.model.answers.answer import Answer, Best, best_model, misstated, why_not_optimal
from graphenc.model.answers.competition import read_competition
from graphenc.model.answers.logs import counts_in
from graphenc.model.model import Model
from graphenc.model.values import cost_under, satisfied_by
from graphenc.model.writers import FORMATS
from graphenc.problems.bounds import Journal
from graphenc.system import programs

_INPUT = re.compile(r"\{(input|file|)\}")
_LAST_WORDS = 0.75  # seconds; less than the parent waits, so that what a deaf solver has printed so far is still read
_RESIGNED = (15, 40, 124)  # how CryptoMiniSat, Open-WBO and `timeout` say that there is no answer
_GAVE_UP = (0, 1, *programs.TERMINATED, *_RESIGNED)  # clasp adds 1 when it is interrupted
_EXIT_STATUSES = {
    "optimal": (0, 10, 30),
    "satisfiable": (10, 11, 30, *_GAVE_UP),
    "unsatisfiable": (0, 20),
    "unknown": _GAVE_UP,
}


def words(command: str) -> list[str]:
    try:
        split = shlex.split(command)
    except ValueError as error:
        raise UsageError(f"--solver-cmd {command!r}: {str(error).lower()}") from None
    if not split or not shutil.which(split[0]):
        raise UsageError(f"--solver-cmd {command!r}: there is no such program")
    return split if any(map(_INPUT.search, split)) else [*split, "{input}"]


def _crashed(code: int | None) -> bool:
    return code is not None and not any(code in usual for usual in _EXIT_STATUSES.values())


def _output(command: list[str], seconds: float | None, journal: Journal) -> tuple[bytes, bytes, int | None]:
    """What it prints, and its exit status. After `seconds` or at a stop it is asked to end, and the status is None."""
    try:
        process = programs.start(command)
    except OSError as error:
        raise SolverError(f"{command[0]} did not run: {error.strerror}") from None
    started = time.monotonic()
    with journal.stoppable():
        while not journal.stopping and (seconds is None or time.monotonic() - started < seconds):
            try:
                return *process.communicate(timeout=0.02), process.returncode
            except subprocess.TimeoutExpired as so_far:
                if _crashed(process.poll()):  # its own children hold its output open, maybe for ever
                    return so_far.stdout or b"", so_far.stderr or b"", process.returncode
    family = programs.Family(process)
    for end in (family.ask_to_end, family.kill):  # asked politely, a solver prints its best model and its counts
        end()
        with contextlib.suppress(subprocess.TimeoutExpired):
            return *process.communicate(timeout=_LAST_WORDS), None
    return b"", b"", None


def _run(
    command: list[str],
    model: Model,
    format: str,
    journal: Journal,
    limit: Callable[[], float | None],
    seed: int | None = None,
) -> Answer:
    with tempfile.TemporaryDirectory(dir=journal.scratch) as folder:
        formula = Path(folder, "formula." + format.split("-")[0])
        output = Path(folder, "answer")
        with writing(formula) as file:
            file.writelines(FORMATS[format].write(model, [], seed))
        filled = [_INPUT.sub(lambda _: str(formula), word).replace("{output}", str(output)) for word in command]
        printed, complaints, code = _output(filled, limit(), journal)
        text = (output.read_bytes() if output.exists() else printed).decode(errors="replace")
    last = complaints.decode(errors="replace").strip().rpartition("\n")[2][:200]
    ending = f"exit status {code}" + (f": {last}" if last else "")
    counts = counts_in((printed + b"\n" + complaints).decode(errors="replace"))
    try:
        answer = read_competition(text, f"the output of {command[0]}", model.count)
    except InputError as error:
        if code is None or code in _RESIGNED:
            return Answer("unknown", counts=counts)
        raise SolverError(f"{error} ({ending})") from None
    if code is None:  # no claim counts that is made at the limit, and the last model may be cut short
        return Answer("unknown", answer.models, tentative=True, counts=counts)
    answer.counts = counts
    if code not in _EXIT_STATUSES[answer.status]:
        crash = f"{command[0]} says {answer.status}, but ended with {ending}"
        return Answer("unknown", answer.models, doubt=crash, tentative=True, counts=counts)
    return answer


def _best(answer: Answer, model: Model, program: str) -> Best | None:
    def cost_of(values: np.ndarray) -> int:
        if not satisfied_by(model, values):
            raise SolverError(f"the model from {program} violates the formula")
        return cost_under(model, values) - model.offset

    try:
        return best_model(answer, cost_of)
    except InputError as error:
        raise SolverError(str(error)) from None


def probe(command: str, scratch: str | None) -> str:
    """The format that the solver reads: the first in which it solves a tiny MaxSAT problem, or else CNF."""
    model = Model()
    x = model.variables("x", 2)
    model.clauses(-x)
    model.maximize(x, [2, 3])
    unheard = Journal()
    unheard.scratch = scratch
    for format in ("wcnf", "wcnf-legacy"):
        try:
            answer = _run(words(command), model, format, unheard, lambda: 10)
            best = _best(answer, model, command)
        except SolverError:
            continue
        right = 2 in answer.costs or (best is not None and best.cost == 2)
        if answer.status == "optimal" and right:
            return format
    return "cnf"


@shuffling(clauses=True)
def solve(model: Model, settings: Settings, findings: Findings) -> np.ndarray | None:
    command = words(settings.options.solver_cmd or "")
    format = settings.options.solver_format or "cnf"
    lowered = settings.lowered(model)
    settings.loaded(lowered)
    journal = settings.journal
    limit = settings.own_time_limit
    seed = settings.shuffle_seed
    answer = _run(command, lowered, format, journal, limit, seed)
    if answer.status == "satisfiable" and not answer.models and command[-1] == "{input}":
        answer = _run([*command, "{output}"], lowered, format, journal, limit, seed)  # as MiniSat wants it
    settings.counted(answer.counts)  # a second run repeats the search of the first, so it counts once
    if answer.status == "unsatisfiable":
        return None
    best = _best(answer, lowered, command[0])
    if answer.doubt:
        if best is not None:
            findings.solution(best.values)  # what it found before it crashed still checks
        raise SolverError(answer.doubt)
    if best is None:
        if answer.status == "unknown":
            raise Stopped
        raise SolverError(f"{command[0]} printed no model: give it the flag that prints one")
    if not lowered.soft:
        return best.values
    if answer.status == "optimal":
        if reason := why_not_optimal(answer, best):
            warn(f"{command[0]} says optimal, but {reason}")
        elif misstated(answer, best):
            raise SolverError(f"{command[0]} claims the cost {min(answer.costs)}, but its model costs {best.cost}")
        else:
            return best.values
    findings.solution(best.values)
    raise Stopped
