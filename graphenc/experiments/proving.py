"""The optima that a sweep proves for itself: for `k = "opt"`, and for the answers of its formulas.

Each proof is a run of `auto`, and a row of the results file that is marked, since it is no configuration of the user's.
"""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from graphenc.experiments.relative import Relative
from graphenc.experiments.setups import proving_setup, with_k
from graphenc.experiments.tasks import Plan, Source, Task
from graphenc.formulas.decoding import encoded_graph
from graphenc.options import Options
from graphenc.problems.instance import Goal
from graphenc.problems.table import find_problem
from graphenc.reports.rows import Row

ROLE = "optimum"
SECONDS_FOR_K = 60.0
SECONDS_FOR_ANSWER = 10.0
"""The limits of a proof, if its table has none."""


def is_proof(row: Row) -> bool:
    return row.get("role") == ROLE


def is_relative(task: Task) -> bool:
    return isinstance(task.setup.options.k, Relative)


def _seconds(task: Task) -> float:
    return task.setup.options.time_limit or (SECONDS_FOR_K if is_relative(task) else SECONDS_FOR_ANSWER)


def counts_reduced_colors(task: Task) -> bool:
    """Its objective counts the colors of the reduced graph, which may be fewer than the input needs."""
    options = task.setup.options
    return find_problem(task.setup.problem).goal is Goal.COLORING and options.k is None and bool(options.preprocess)


def reduced_task(task: Task, row: Row) -> Task | None:
    """The formula's task as if it were on its reduced graph, which is not built yet."""
    if not (digest := row["statistics"].get("reduced_digest")):
        return None
    options = Options(time_limit=_seconds(task), memory_limit=task.setup.options.memory_limit)
    return Task(Source(f"{task.source.name}, reduced", "", digest), proving_setup("coloring", options), 0)


class Proofs:
    """The stored proofs, by instance."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows: dict[str, list[Row]] = defaultdict(list)
        for row in filter(is_proof, rows):
            self.add(row)

    def add(self, row: Row) -> None:
        self.rows[row["instance"]].append(row)

    def all(self) -> list[Row]:
        return [row for rows in self.rows.values() for row in rows]

    def of(self, task: Task) -> Row | None:
        """The first that is complete, or had the task's time. So no later proof changes a task's k."""
        for row in self.rows.get(task.instance, []):
            limit = row["options"].get("time_limit")
            if row["status"] in ("optimal", "infeasible") or (
                isinstance(limit, int | float) and limit >= _seconds(task)
            ):
                return row
        return None

    def missing(self, tasks: Iterable[Task]) -> list[Task]:
        """One proof for each instance that lacks one, under the longest limit of its tasks."""
        longest: dict[str, Task] = {}
        for task in tasks:
            if self.of(task) is None and _seconds(task) > _seconds(longest.setdefault(task.instance, task)):
                longest[task.instance] = task
        return [
            Task(t.source, proving_setup(t.setup.problem, replace(t.setup.options, time_limit=_seconds(t))), 0)
            for t in longest.values()
        ]

    def missing_before(self, plan: Plan, found: list[Row | None]) -> list[Task]:
        """A formula that has its row asks for none, so a finished sweep stays finished."""
        return self.missing(
            task
            for task, row in zip(plan.tasks, found, strict=True)
            if is_relative(task) or (row is None and task.setup.formula and not counts_reduced_colors(task))
        )

    def missing_after(self, done: list[tuple[Task, Row]], beside: str) -> Iterator[Task]:
        """Those of the reduced graphs, which the written formulas' headers give."""
        seen = set()
        for task, row in done:
            reduced = reduced_task(task, row) if "file" in row else None
            if reduced and self.of(reduced) is None and reduced.key not in seen:
                seen.add(reduced.key)
                graph = encoded_graph(task.source.graph, os.path.join(beside, row["file"]), task.options.reading())
                yield reduced._replace(source=reduced.source._replace(graph=graph))

    def resolved(self, plan: Plan) -> tuple[Plan, list[str]]:
        """The plan with a number for each k that has its proof, and warnings. Equal numbers are one run."""
        if not any(map(is_relative, plan.tasks)):
            return plan, []
        tasks: dict[tuple[str, str], Task] = {}
        warnings = []
        for task in plan.tasks:
            k, name = task.setup.options.k, task.source.name
            if is_relative(task) and (proof := self.of(task)):
                lower, upper = proof["lower_bound"], proof["upper_bound"]
                if proof["status"] == "error" or lower is None or upper is None:
                    cause = proof.get("error") or proof.get("stopped") or proof.get("proved_by")
                    warnings.append(f"{name}: k = {k} is left out, since the optimum has no bounds: {cause}")
                    continue
                number, caution = k.number(task.setup.problem, lower, upper), None
                if lower != upper:
                    caution = (
                        f"{name}: the optimum of {task.setup.problem} is not proved, and lies from {lower} to "
                        f"{upper}, so k = {k} is taken as {number}, which these bounds decide"
                    )
                    warnings.append(caution)
                task = task._replace(setup=with_k(task.setup, number)._replace(asked=str(k), caution=caution))
            if (name, task.key) not in tasks or task.setup.asked:
                tasks[name, task.key] = task
        return replace(plan, tasks=list(tasks.values())), list(dict.fromkeys(warnings))
