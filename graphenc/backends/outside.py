"""`--solver-cmd`: any SAT or MaxSAT binary. No shell runs, and its model is checked against the formula."""

import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from graphenc.backends.interface import Progress, Settings, Stopped
from graphenc.errors import InputError, SolverError, UsageError
from graphenc.model.answers import Answer, read_competition
from graphenc.model.model import Model
from graphenc.model.values import cost_under, satisfied_by
from graphenc.model.writers import FORMATS
from graphenc.outputs import writing

_INPUT = re.compile(r"\{(input|file|)\}")


def words(command: str) -> list[str]:
    try:
        split = shlex.split(command)
    except ValueError as error:
        raise UsageError(f"--solver-cmd {command!r}: {str(error).lower()}") from None
    if not split or not shutil.which(split[0]):
        raise UsageError(f"--solver-cmd {command!r}: there is no such program")
    return split if any(map(_INPUT.search, split)) else [*split, "{input}"]


def _run(command: list[str], model: Model, format: str, scratch: str | None, timeout: float | None = None) -> Answer:
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        formula, output = Path(folder, "formula." + format.split("-")[0]), Path(folder, "answer")
        with writing(formula) as file:
            file.writelines(FORMATS[format].write(model, []))
        filled = [_INPUT.sub(lambda _: str(formula), word).replace("{output}", str(output)) for word in command]
        try:
            run = subprocess.run(filled, stdin=subprocess.DEVNULL, capture_output=True, timeout=timeout, check=False)
        except (OSError, subprocess.TimeoutExpired) as error:
            raise SolverError(f"{command[0]} did not run: {getattr(error, 'strerror', error)}") from None
        text = (output.read_bytes() if output.exists() else run.stdout).decode(errors="replace")
    last = run.stderr.decode(errors="replace").strip().rpartition("\n")[2][:200]
    ending = f"exit status {run.returncode}" + (f": {last}" if last else "")
    try:
        answer = read_competition(text, f"the output of {command[0]}", model.count)
    except InputError as error:
        raise SolverError(f"{error} ({ending})") from None
    agreeing = {"optimal": (0, 10, 30), "satisfiable": (0, 10, 30), "unsatisfiable": (0, 20), "unknown": (0,)}
    if run.returncode not in agreeing[answer.status]:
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
            answer = _run(words(command), model, format, scratch, timeout=10)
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
    answer = _run(command, lowered, format, settings.journal.scratch)
    if answer.status == "satisfiable" and answer.values is None and command[-1] == "{input}":
        answer = _run([*command, "{output}"], lowered, format, settings.journal.scratch)  # as MiniSat wants it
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
