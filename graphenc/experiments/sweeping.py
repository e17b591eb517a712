"""`sweep`: plan the runs, do those that are missing, and cross-check all of them."""

import contextlib
import os
from collections import defaultdict
from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

from graphenc import options as option_table
from graphenc.drivers.plan import CODE_OPTIONS
from graphenc.errors import SolverError, UsageError, warn
from graphenc.experiments import hardness, proving
from graphenc.experiments import spec as specs
from graphenc.experiments.cluster import is_fault_of_a_cluster, run_on_cluster
from graphenc.experiments.hardness import Trials
from graphenc.experiments.manifest import write_manifests
from graphenc.experiments.old_rows import migrated
from graphenc.experiments.programs import is_of_another_build
from graphenc.experiments.proving import Proofs
from graphenc.experiments.results import ResultsFile, read_results
from graphenc.experiments.running import formula_path, remove_drafts, run_here
from graphenc.experiments.stale_rows import current_rows
from graphenc.experiments.tasks import Schedule, Task
from graphenc.files.paths import FilePath, path_from
from graphenc.reports.fairness import fairness_notes
from graphenc.reports.rows import Row, described_contradictions, is_the_sweeps_own
from graphenc.reports.selection import listing


class Watcher:
    """Told how a sweep goes. The command line shows it."""

    def preparing(self, what: str, left: int) -> None: ...
    def start(self, missing: list[Task], done: int) -> None: ...
    def finish(self, task: Task, row: Row) -> None: ...
    def tick(self) -> None: ...


@dataclass
class Outcome:
    rows: list[Row]  # of the spec's runs, in its order
    contradictions: list[str]

    def checked(self) -> list[Row]:
        if self.contradictions:
            alarm = "BOUNDS CONTRADICT EACH OTHER, so an encoding or a solver is wrong. Do not publish: "
            error = SolverError(alarm + "; ".join(self.contradictions))
            error.result = self.rows
            raise error
        return self.rows


def matched(schedule: Schedule, rows: list[Row], here: bool) -> list[Row | None]:
    """The latest row of each task that has one. A graph that was renamed keeps its rows, and a copy gets its own.

    If the runs are done `here`, a row from another build of an outside solver is not the task's.
    """
    by_key = defaultdict(list)
    for row in reversed(rows):
        by_key[row["run"]].append(row)
    found: list[Row | None] = [None] * len(schedule.tasks)
    keys = [task.key for task in schedule.tasks]
    claimed = set()
    for same_name in (True, False):
        for i, task in enumerate(schedule.tasks):
            stored = [keys[i], *schedule.aliases.get(keys[i], [])] if found[i] is None else []
            for row in (row for key in stored for row in by_key.get(key, [])):
                if here and is_of_another_build(task, row):
                    continue
                if (not same_name or row["graph"] == task.source.name) and (keys[i], row["graph"]) not in claimed:
                    found[i] = row
                    claimed.add((keys[i], row["graph"]))
                    break
    return found


def _beside(output: FilePath | None) -> str:
    return os.path.dirname(os.path.abspath(output)) if output is not None else os.getcwd()


def _results(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not is_fault_of_a_cluster(row)]


def _to_do(row: Row | None, beside: str) -> bool:
    files = [row[key] for key in ("file", "header_file") if key in row] if row else []
    return row is None or not all(os.path.exists(os.path.join(beside, name)) for name in files)


class Forecast(NamedTuple):
    proofs: list[Task]
    missing: list[Task]  # one whose k waits for a proof may turn out to be done, or to equal another
    done: int
    trials: list[Task]  # the next one of each formula that waits for any


def forecast(schedule: Schedule, output: FilePath | None, here: bool) -> Forecast:
    """What a sweep would do, as far as that is known without running anything."""
    rows = _results(read_results(output) if output is not None and os.path.isfile(output) else [])
    proofs = Proofs(rows)
    unproved = proofs.missing_before(schedule, matched(schedule, rows, here))
    schedule = _resolved(schedule, proofs)
    trials = Trials(rows, here)
    awaited = trials.missing(schedule.tasks)
    schedule = replace(schedule, tasks=[task for task in schedule.tasks if trials.keeps(task) or trials.awaited(task)])
    found = matched(schedule, rows, here)
    missing = [task for task, row in zip(schedule.tasks, found, strict=True) if _to_do(row, _beside(output))]
    return Forecast(unproved, missing, len(schedule.tasks) - len(missing), awaited)


def _resolved(schedule: Schedule, proofs: Proofs) -> Schedule:
    schedule, cautions = proofs.resolved(schedule)
    for text in cautions:
        warn(text)
    return schedule


def _files_of(task: Task, beside: str, functions: dict[str, list[str]]) -> dict[str, dict[str, Any]]:
    """What the run read, with paths from the results file, so that a report can tell what has changed since."""
    graph = {"graph": (task.source.graph, task.source.digest)} if isinstance(task.source.graph, str) else {}
    files: dict[str, dict[str, Any]] = {
        role: {"path": path and path_from(beside, path), "digest": digest}
        for role, (path, digest) in (graph | task.configuration.plan.contents).items()
    }
    for role in CODE_OPTIONS:
        if role in files and files[role]["path"] is None:  # a function is known by its name, which two may share
            namesakes = functions.setdefault(task.configuration.plan.described[role], [])
            if files[role]["digest"] not in namesakes:
                namesakes.append(files[role]["digest"])
            files[role]["namesake"] = namesakes.index(files[role]["digest"])
    return files


def execute(schedule: Schedule, output: FilePath | None, jobs: Any = 1, scheduler: str | None = None,
            watcher: Watcher | None = None, solutions: bool = True) -> Outcome:  # fmt: skip
    watcher = watcher or Watcher()
    beside = _beside(output)
    try:
        jobs = option_table.count(1, 1024).parse(jobs)
    except ValueError as wanted:
        raise UsageError(f"--jobs takes {wanted}, not {jobs!r}") from None
    if scheduler and any(task.options.proof for task in schedule.tasks):
        raise UsageError("certificates are not brought back from a cluster: leave out --scheduler, or the key proof")
    with contextlib.ExitStack() as stack:
        file = None if output is None else stack.enter_context(contextlib.closing(ResultsFile(output, solutions)))
        remove_drafts(schedule.tasks, beside)
        earlier = _results(file.rows if file else [])
        proofs = Proofs(earlier)
        trials = Trials(earlier, here=not scheduler)
        functions: dict[str, list[str]] = {}

        def prepare(tasks: list[Task], role: str, keep: Callable[[Row], None]) -> None:
            """Runs that the sweep does for itself."""
            watcher.preparing(role, len(tasks))
            with contextlib.closing(_run(tasks, jobs, scheduler, beside, watcher)) as ended:
                for count, (task, row) in enumerate(ended, 1):
                    row |= {"role": role, "files": _files_of(task, beside, functions)}
                    if file:
                        file.append(row)
                    keep(row | {"solution": None})
                    watcher.preparing(role, len(tasks) - count)

        planned = schedule
        found = matched(schedule, earlier, here=not scheduler)
        prepare(proofs.missing_before(schedule, found), proving.ROLE, proofs.add)
        schedule = _resolved(schedule, proofs)
        if not schedule.tasks:
            raise UsageError("nothing could run: no graph's optimum has bounds")
        while awaited := trials.missing(schedule.tasks):
            prepare(awaited, hardness.ROLE, trials.add)
        candidates = [task for task in schedule.tasks if task.output]
        tried = [row for task in candidates for row in trials.of(task)]
        if (schedule := _kept(schedule, trials, beside)) is not planned:
            found = matched(schedule, earlier, here=not scheduler)
        for task in (task for task in schedule.tasks if task.configuration.plan.contents.keys() & CODE_OPTIONS):
            _files_of(task, beside, functions)  # numbers the namesakes in the spec's order
        places = {id(task): i for i, task in enumerate(schedule.tasks) if _to_do(found[i], beside)}
        missing = [schedule.tasks[i] for i in places.values()]
        watcher.start(missing, len(schedule.tasks) - len(missing))
        for task, row in stack.enter_context(contextlib.closing(_run(missing, jobs, scheduler, beside, watcher))):
            row["files"] = _files_of(task, beside, functions)
            before = found[places[id(task)]]
            shown = row
            row = _with_origin_of_k(task, row)
            if before is None or not _same_formula(before, row):
                if file:
                    file.append(row)
                found[places[id(task)]] = row if solutions else row | {"solution": None}
            watcher.finish(task, shown)  # the caution has been given
        done = [(task, row) for task, row in zip(schedule.tasks, found, strict=True) if row is not None]
        rows = [row for _, row in done]
        prepare(list(proofs.missing_after(done, beside)), proving.ROLE, proofs.add)
        write_manifests(candidates, done, trials, chain(earlier, rows, proofs.all(), tried), beside)
    ours = {row["run"] for row in rows}
    instances = {row["instance"] for row in [*rows, *tried]}
    stored = [row for row in earlier if row["run"] not in ours and not is_the_sweeps_own(row)] + rows
    current: list[Row] = []
    notes: list[str] = []
    if output and len(stored) > len(rows):  # the new rows may have superseded old ones
        current, notes = current_rows([(os.fspath(output), migrated(stored, os.fspath(output)))])
    for text in [*notes, *fairness_notes(rows)]:
        warn(text)
    proved = [row for row in proofs.all() if row["instance"] in instances]
    return Outcome(rows, described_contradictions(chain(current, rows, proved, tried)))


def _kept(schedule: Schedule, trials: Trials, beside: str) -> Schedule:
    """Without the formulas that fail a trial."""
    kept = [task for task in schedule.tasks if trials.keeps(task)]
    if len(kept) == len(schedule.tasks):
        return schedule
    dropped = [task for task in schedule.tasks if not trials.keeps(task)]
    failures = [error for task in dropped if (error := trials.failure(task))]
    count = sum(bool(task.configuration.trials) for task in schedule.tasks)
    if len(dropped) > len(failures):
        warn(f"{len(dropped) - len(failures)} of {count} formulas are left out for their hardness")
    for error in dict.fromkeys(failures):
        warn(f"a trial failed, so its formula is left out until the next sweep tries it again: {error}")
    if stale := [path for task in dropped if (path := formula_path(task, beside)) and os.path.exists(path)]:
        names = listing(map(os.path.basename, stale), 5)
        warn(f"{len(stale)} formulas that are left out were written before, and are still there: {names}")
    return replace(schedule, tasks=kept)


def _with_origin_of_k(task: Task, row: Row) -> Row:
    asked = task.configuration.asked
    caution = task.configuration.caution
    if asked is None:
        return row
    warnings = [*row.get("warnings", []), *([caution] if caution else [])]
    return row | {"k_asked": asked, "optimum_proved": caution is None, "warnings": warnings}


def _same_formula(a: Row, b: Row) -> bool:
    return (a.get("file"), a["statistics"].get("sha256")) == (b.get("file"), b["statistics"].get("sha256"))


def _run(
    tasks: list[Task], jobs: int, scheduler: str | None, beside: str, watcher: Watcher
) -> Generator[tuple[Task, Row], None, None]:
    """Formulas are written here, even with a cluster."""
    here = [task for task in tasks if not scheduler or not task.configuration.plan.solves]
    yield from run_here(here, jobs, beside, watcher.tick)
    if scheduler and (remote := [task for task in tasks if task.configuration.plan.solves]):
        yield from run_on_cluster(remote, scheduler, watcher.tick)


def announced(schedule: Schedule) -> Schedule:
    """Warn of the combinations that are skipped, and of the options that have no effect."""
    for text in [*(f"skipped: {reason}" for reason in schedule.skipped), *schedule.warnings]:
        warn(text)
    return schedule


def sweep(spec: Any, output: FilePath | None = None, *, jobs: int = 1, scheduler: str | None = None) -> list[Row]:
    """Run a spec, given as a TOML file or a dictionary, and return its rows. With `output` it resumes.

    Raises SolverError, with the rows as its `result`, if two runs contradict each other.
    """
    return execute(announced(specs.schedule_of(spec)), output, jobs, scheduler).checked()
