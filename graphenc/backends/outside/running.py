"""One run of an outside program on a formula, and what it said."""

import math
import re
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from graphenc.backends.outside.command import with_files
from graphenc.errors import InputError, SolverError, warn
from graphenc.files.outputs import writing
from graphenc.model.answers import logs
from graphenc.model.answers.answer import Answer
from graphenc.model.answers.reading import read_answer
from graphenc.model.model import Model
from graphenc.model.writers import FORMATS
from graphenc.problems.bounds import Journal
from graphenc.system import native, programs

_LAST_WORDS = 0.75  # seconds; less than the parent waits, so that what a deaf solver has printed so far is still read
_PAST_THE_LIMIT = 0.15  # the same for a time limit, after which the parent waits less
_LOOK = 0.02
_HIGHS_WARNING = re.compile(r"\ARunning HiGHS .*^WARNING: ", re.DOTALL | re.MULTILINE)  # after which it exits with 1
_RESIGNED = (15, 40, 124)  # how CryptoMiniSat, Open-WBO and `timeout` say that there is no answer
_GAVE_UP = (0, 1, *native.ASKED_TO_END, *_RESIGNED)  # clasp adds 1 when it is interrupted
_EXIT_STATUSES = {
    "optimal": (0, 10, 30),
    "satisfiable": (10, 11, 30, *_GAVE_UP),
    "unsatisfiable": (0, 20),
    "unknown": _GAVE_UP,
}


class Outcome(NamedTuple):
    answer: Answer  # without the claims that do not count
    cut_short: bool = False  # by our limit, or by one of its own
    crash: str | None = None


class _Said(NamedTuple):
    printed: str
    complaints: str
    code: int | None  # None if it was asked to end
    seconds: float

    @property
    def log(self) -> str:
        return f"{self.printed}\n{self.complaints}"

    @property
    def ending(self) -> str:
        last = self.complaints.strip().rpartition("\n")[2][:200]
        return f"exit status {self.code}" + (f": {last}" if last else "")


@dataclass(frozen=True)
class Program:
    command: list[str]
    format: str
    journal: Journal
    seconds_left: Callable[[], float | None]
    seed: int | None = None  # of the order of the rows

    @property
    def name(self) -> str:
        return self.command[0]

    @property
    def is_mip(self) -> bool:
        return FORMATS[self.format].for_mip

    def run(self, model: Model) -> Outcome:
        with tempfile.TemporaryDirectory(dir=self.journal.scratch, ignore_cleanup_errors=True) as folder:
            formula = Path(folder, "formula." + self.format.split("-")[0])
            output = Path(folder, "answer.sol" if self.is_mip else "answer")  # Gurobi goes by the ending
            with writing(formula) as file:
                file.writelines(FORMATS[self.format].write(model, [], self.seed))
            said = self._hear(with_files(self.command, formula, output))
            written = output.read_text("utf-8", errors="replace") if output.exists() else ""
            return self._outcome(said, written or said.printed, model, formula)

    def _hear(self, command: list[str]) -> _Said:
        started = time.perf_counter()
        try:
            running = programs.Running(command, promptly=self.is_mip)  # whose log has the bounds, even if it is killed
        except OSError as error:
            raise SolverError(f"{self.name} did not run: {programs.why_it_did_not_run(error)}") from None
        code = self._wait_for(running)
        if code is None:
            self._end(running)
        return _Said(running.printed(), running.complaints(), code, time.perf_counter() - started)

    def _wait_for(self, running: programs.Running) -> int | None:
        """Its exit status, or None if its time is up first."""
        deadline = time.perf_counter() + (self.seconds_left() or math.inf)
        with self.journal.stoppable():
            while not self.journal.stopping and time.perf_counter() < deadline:
                if running.ends_within(_LOOK):
                    return running.process.returncode
                if _crashed(running.process.poll()):  # its own children hold its output open, maybe for ever
                    running.ends_within(_LOOK)
                    return running.process.returncode
        return None

    def _end(self, running: programs.Running) -> None:
        """Asked politely, a solver prints its best model and its counts."""
        left = self.journal.seconds_left()
        running.end(min(_LAST_WORDS, math.inf if left is None else max(left, 0) + _PAST_THE_LIMIT))
        running.ends_within(_LAST_WORDS)

    def _outcome(self, said: _Said, text: str, model: Model, formula: Path) -> Outcome:
        log = f"{' '.join(self.command)}\n{said.log}"
        cut_short = said.code is None or (self.is_mip and logs.mip_reached_a_limit(f"{log}\n{text}", said.seconds))
        try:
            name = f"the output of {self.name}"
            answer = read_answer(self.format, text, name, model.count, model.groups, formula.read_text)
        except InputError as error:
            if self.is_mip and logs.mip_refuted(said.log):
                answer = Answer("unsatisfiable")
            elif cut_short or said.code in _RESIGNED:
                answer = Answer("unknown")
            else:
                raise SolverError(f"{error} ({said.ending}). {self._advice}") from None
        if self.is_mip and said.code is None and not answer.models:
            warn(f"{self.name} wrote no solution when it was asked to end: give it a shorter time limit of its own")
        answer.counts = logs.counts_in(said.log)
        if self.is_mip and answer.bound is None:
            answer.bound = logs.mip_bound(log, cut_short)
        unclaimed = replace(answer, status="unknown", tentative=True)  # its last model may be half written
        only_warned = said.code == 1 and _HIGHS_WARNING.search(said.printed)
        if said.code is not None and said.code not in _EXIT_STATUSES[answer.status] and not only_warned:
            crash = f"{self.name} says {answer.status}, but ended with {said.ending}"
            return Outcome(replace(unclaimed, bound=None), crash=crash if answer.models else f"{crash}. {self._advice}")
        return Outcome(unclaimed if cut_short else answer, cut_short)

    @property
    def _advice(self) -> str:
        if self.is_mip and "{output}" not in " ".join(self.command):
            return "Name its solution file {output}, as in 'cbc {input} solve solution {output}'"
        return f"It was given {self.format}, which --solver-format can change"


def _crashed(code: int | None) -> bool:
    return code is not None and not any(code in usual for usual in _EXIT_STATUSES.values())
