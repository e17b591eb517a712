"""`--solver-cmd`: any SAT or MaxSAT binary. No shell runs, and its model is checked against the formula."""

import contextlib
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import psutil

from graphenc.backends.interface import Progress, Settings, Stopped
from graphenc.errors import InputError, SolverError, UsageError
from graphenc.model.answers import Answer, read_competition
from graphenc.model.model import Model
from graphenc.model.values import cost_under, satisfied_by
from graphenc.model.writers import FORMATS
from graphenc.outputs import writing

_INPUT = re.compile(r"\{(input|file|)\}")
_GAVE_UP = (0, 1, 124, 143, -signal.SIGTERM)  # clasp adds 1 when it is interrupted, and `timeout` ends with 124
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


def _output(command: list[str], seconds: float | None) -> tuple[bytes, bytes, int | None]:
    """What it prints, and its exit status. After `seconds` it is asked to end, and the status is None."""
    try:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGTERM, signal.SIG_DFL),  # the worker ignores it
        )  # fmt: skip
    except OSError as error:
        raise SolverError(f"{command[0]} did not run: {error.strerror}") from None
    with contextlib.suppress(subprocess.TimeoutExpired):
        return *process.communicate(timeout=seconds), process.returncode
    family = [process, *psutil.Process(process.pid).children(recursive=True)]
    for number in (signal.SIGTERM, signal.SIGKILL):  # on SIGTERM, an anytime solver prints its best model
        for member in family:
            with contextlib.suppress(psutil.Error):
                member.send_signal(number)
        with contextlib.suppress(subprocess.TimeoutExpired):
            return *process.communicate(timeout=1), None
    return b"", b"", None


def _run(
    command: list[str], model: Model, format: str, scratch: str | None, limit: Callable[[], float | None]
) -> Answer:
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        formula, output = Path(folder, "formula." + format.split("-")[0]), Path(folder, "answer")
        with writing(formula) as file:
            file.writelines(FORMATS[format].write(model, []))
        filled = [_INPUT.sub(lambda _: str(formula), word).replace("{output}", str(output)) for word in command]
        printed, complaints, code = _output(filled, limit())
        text = (output.read_bytes() if output.exists() else printed).decode(errors="replace")
    last = complaints.decode(errors="replace").strip().rpartition("\n")[2][:200]
    ending = f"exit status {code}" + (f": {last}" if last else "")
    try:
        answer = read_competition(text, f"the output of {command[0]}", model.count)
    except InputError as error:
        if code is None:
            return Answer("unknown")
        raise SolverError(f"{error} ({ending})") from None
    if code is None:  # no claim counts that is made at the limit, and the model may be cut short
        whole = answer.values is not None and satisfied_by(model, answer.values)
        return Answer("satisfiable", answer.values) if whole else Answer("unknown")
    if code not in _EXIT_STATUSES[answer.status]:
        raise SolverError(f"{command[0]} says {answer.status}, but ended with {ending}")
    return answer


def probe(command: str, scratch: str | None) -> str:
    """The format that the solver reads: the first in which it solves a tiny MaxSAT problem, or else CNF."""
    model = Model()
    x = model.variables("x", 2)
    model.clauses(-x)
    model.maximize(x, [2, 3])
    for format in ("wcnf", "wcnf-legacy"):
        try:
            answer = _run(words(command), model, format, scratch, lambda: 10)
        except SolverError:
            continue
        right = answer.cost == 2 if answer.values is None else answer.values[1:].tolist() == [False, True]
        if answer.status == "optimal" and right:
            return format
    return "cnf"


def solve(model: Model, settings: Settings, progress: Progress) -> np.ndarray | None:
    command, format = words(settings.options.solver_cmd or ""), settings.options.solver_format or "cnf"
    lowered = settings.lowered(model)
    settings.loaded(lowered)
    scratch, limit = settings.journal.scratch, settings.own_time_limit
    answer = _run(command, lowered, format, scratch, limit)
    if answer.status == "satisfiable" and answer.values is None and command[-1] == "{input}":
        answer = _run([*command, "{output}"], lowered, format, scratch, limit)  # as MiniSat wants it
    if answer.status == "unsatisfiable":
        return None
    if answer.values is None:
        if answer.status == "unknown":
            raise Stopped
        raise SolverError(f"{command[0]} printed no model: give it the flag that prints one")
    if not satisfied_by(lowered, answer.values):
        raise SolverError(f"the model from {command[0]} violates the formula")
    if not lowered.soft:
        return answer.values
    cost = cost_under(lowered, answer.values) - lowered.offset
    if answer.status == "optimal" and answer.cost not in (None, cost):
        raise SolverError(f"{command[0]} claims the cost {answer.cost}, but its model costs {cost}")
    if answer.status == "optimal":
        return answer.values
    progress.solution(answer.values)
    raise Stopped
