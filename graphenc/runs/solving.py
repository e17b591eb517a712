"""`solve` and `check`, as Python calls them."""

import time
from collections.abc import Callable
from typing import Any

from graphenc import options as option_table
from graphenc.deferring import imported
from graphenc.errors import warn
from graphenc.problems.checking import check_solution
from graphenc.problems.fixing import problem_on
from graphenc.problems.problem import Number
from graphenc.problems.result import Result
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph
from graphenc.runs.inline import InlineRun, plan_for
from graphenc.runs.supervisor import Run, supervise


@option_table.takes()
def solve(problem: str, graph: Any, *, callback: Callable[..., Any] | None = None, **options: Any) -> Result:
    """Solve a problem on a graph: a Graph, a path, a NetworkX graph, a SciPy matrix or a list of edges.

    The keywords are the flags' names. A limit ends the run with the best checked solution and true bounds. A
    KeyboardInterrupt or an Error carries the same in its attribute `result`.

    callback: f(value, solution, bounds), or f(result). It is called at each improvement, and at least once a second.
        If it returns true, the run ends.
    """
    try:
        started = time.perf_counter()
        plan = plan_for(problem, option_table.parse(options))
        if callback is None:
            return supervise(InlineRun(plan, graph, started), lambda run: None)
        told = imported("runs.callbacks").Callback(callback)  # not inline: a worker may start over after that
        return supervise(Run(plan, graph, started, on_improvement=told.now), told.in_time)
    except KeyboardInterrupt as interrupt:
        if not hasattr(interrupt, "result"):  # in a loop over small graphs, it often comes before or after the search
            interrupt.result = Result(problem, "unknown", stopped="interrupt")  # type: ignore[attr-defined]
        raise


@option_table.takes(*option_table.QUESTION)
def check(problem: str, graph: Any, solution: Any, **options: Any) -> Number:
    """The value of a solution: a file, a Result, a list of vertices or a mapping to colors. Raises InvalidSolution."""
    kind = find_problem(problem)
    chosen = option_table.parse(options, *option_table.QUESTION)
    if chosen.start is not None and "start" not in kind.needs:
        warn(f"--start has no effect: the value of {kind.name} does not depend on it")
    stated = problem_on(kind, read_graph(graph, **chosen.reading()), chosen)
    return check_solution(stated, solution.solution if isinstance(solution, Result) else solution, chosen.charset)
