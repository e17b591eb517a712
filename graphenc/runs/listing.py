"""A run that lists solutions. The optimum comes from `solve`. The listing runs in this process, a slice at a time."""

import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from graphenc import options as option_table
from graphenc.engines.listing.batches import Batch
from graphenc.engines.listing.checks import Checker, require
from graphenc.engines.listing.colorings import list_colorings, palette
from graphenc.engines.listing.sets import list_sets
from graphenc.errors import SolverError, UsageError, warn
from graphenc.kernels import compiling
from graphenc.options import Options
from graphenc.problems.colorings import ColoringProblem
from graphenc.problems.fixing import check_terms, problem_on
from graphenc.problems.instance import Goal
from graphenc.problems.problem import Number, Problem
from graphenc.problems.result import Result
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph

_PATIENCE = 20
"""With k, the slices that may pass without a solution before `solve` is asked whether there is one."""


def _now() -> float:
    """Wall-clock time, less the compiling of kernels in this process."""
    return time.perf_counter() - compiling.waited


def _refuse_sides(problem: type[Problem], options: Options) -> None:
    given = [option.flag for option in option_table.declared("side") if getattr(options, option.name) is not None]
    if given or problem.goal is Goal.PALETTE:
        refused = problem.name if problem.goal is Goal.PALETTE else given[0]
        raise UsageError(f"solutions does not take {refused}: solve finds one solution, and encode writes the formula")


class Listing:
    """Reads the graph and checks the arguments when it is made. `batches` does the rest, once."""

    def __init__(self, name: str, source: Any, given: Mapping[str, Any], started: float | None = None) -> None:
        started = time.perf_counter() if started is None else started
        rest = dict(given)
        self.limit = _limit(rest.pop("limit", None))
        own = option_table.parse({key: rest.pop(key, None) for key in ("k", "time_limit")})
        self.k = own.k
        self._options = option_table.parse(rest, *option_table.QUESTION)
        _refuse_sides(find_problem(name), self._options)
        coloring = find_problem(name).goal is Goal.COLORING
        check_terms(find_problem(name), self._options)
        if coloring and "weights" in self._options.changed():
            warn("--weights has no effect: a coloring has no weights")
        self._deadline = started - compiling.waited + (own.time_limit or math.inf)
        self.problem = problem_on(find_problem(name), read_graph(source, **self._options.reading()), self._options)
        self._palette = palette(self.problem.fixed.colors, len(self.problem.labels) if coloring else 0)
        self.palette = self.problem.sides.shown(self._palette)
        self.count = 0
        self.optimum: Number | None = None
        self.complete = False
        self.stopped: str | None = None

    def batches(self) -> Iterator[tuple[Batch, np.ndarray]]:
        """Checked solutions, and their values times the problem's scale. A coloring's entries index `palette`."""
        try:
            yield from self._checked()
        except KeyboardInterrupt:
            self.stopped = "interrupt"
            raise
        self.complete = self.stopped is None

    def _checked(self) -> Iterator[tuple[Batch, np.ndarray]]:
        if self.problem.obstacle:
            return
        checker = Checker(self.problem, maximal=self.k is not None)
        for found in self._best() if self.k is None else self._meeting_k():
            if self.limit is not None and self.count + found.size > self.limit:
                found = found.part(0, self.limit - self.count)
                self.stopped = "limit"
            if found.size:
                coloring = self.problem.goal is Goal.COLORING
                batch, values = checker.colorings(found, self._palette) if coloring else checker.sets(found)
                self._check_values(int(values.min()), int(values.max()))
                self.count += batch.size
                yield batch, values
            if self.stopped:
                return

    def _check_values(self, low: int, high: int) -> None:
        if self.optimum is not None:
            require(low == high == self._scaled(self.optimum), f"does not have the optimal value, {self.optimum}")
        else:
            k = self._scaled(self.k)
            require(low >= k if self.problem.maximizes else high <= k, "does not meet k")

    def _scaled(self, value: Any) -> Fraction:
        return Fraction(value) * self.problem.scale

    def _best(self) -> Iterator[Batch]:
        result = self._solve()
        if result is not None and result.status == "optimal":
            self.optimum = result.value
            yield from self._search(result.value, result)
            if not self.count and not self.stopped:
                raise SolverError(f"the listing missed the solution from {result.found_by}")

    def _meeting_k(self) -> Iterator[Batch]:
        """Where the first solution is hard to find, `solve` refutes k, or gives one from which to start anew."""
        for slices, batch in enumerate(self._search(self.k, None)):
            yield batch
            if slices == _PATIENCE and not self.count:
                break
        else:
            return
        result = self._solve()
        if result is not None and result.status == "feasible":
            yield from self._search(self.k, result)

    def _solve(self) -> Result | None:
        """Returns None if it is stopped."""
        from graphenc.runs.solving import solve

        problem = self.problem
        graph = self.problem.graph
        left = self._deadline - _now()
        if left <= 0:
            self.stopped = "time-limit"
            return None
        loops = graph.loops if problem.goal is Goal.INDEPENDENT else graph.loops[:0]  # they have had their warning
        include, exclude, colors = problem.fixed
        result = solve(
            problem.name,
            replace(graph, loops=loops, repeats=False),
            k=self.k,
            time_limit=left if left < math.inf else None,
            include=[graph.labels[v] for v in include] or None,
            exclude=[graph.labels[v] for v in exclude] or None,
            precolor={problem.labels[v]: colors[v] for v in np.flatnonzero(colors).tolist()} or None,
        )
        self._deadline += result.compile_seconds + result.load_seconds
        if result.status not in ("infeasible", "optimal" if self.k is None else "feasible"):
            self.stopped = result.stopped or "solver"
        return None if self.stopped else result

    def _search(self, value: Any, known: Result | None) -> Iterator[Batch]:
        """The solutions that are at least as good as `value`, until the time is up."""
        problem = self.problem
        graph = self.problem.graph
        scaled = self._scaled(value)
        solution: Any = known and known.solution
        guide: np.ndarray | None
        if isinstance(problem, ColoringProblem):
            guide = None if known is None else np.array(list(solution.values()), np.int64)
            batches = list_colorings(problem.conflicts, math.floor(scaled), problem.fixed.colors, guide)
        else:
            cover = problem.is_cover
            members = set(solution or ())
            guide = None if known is None else np.array([(label in members) != cover for label in graph.labels], bool)
            least = math.ceil(int(graph.weights.sum()) - scaled if cover else scaled)
            batches = list_sets(problem, least, self.k is not None, guide)
        for batch in batches:
            yield batch
            if _now() >= self._deadline:
                self.stopped = "time-limit"
                return


def _limit(given: Any) -> int | None:
    try:
        return None if given is None else option_table.count(0, 2**63 - 1).parse(given)
    except ValueError:
        raise UsageError(f"--limit takes a whole number from 0, not {given!r}") from None
