"""`solve` and `check`, as Python calls them."""

import os
import time
from typing import Any

from graphenc import options as option_table
from graphenc.problems.checking import check_file, check_object
from graphenc.problems.fixing import problem_on
from graphenc.problems.problem import Number
from graphenc.problems.result import Result
from graphenc.problems.table import find_problem
from graphenc.readers.reading import read_graph
from graphenc.runs.inline import InlineRun, plan_for
from graphenc.runs.supervisor import supervise


@option_table.takes()
def solve(problem: str, graph: Any, **options: Any) -> Result:
    """Solve a problem on a graph: a Graph, a path, a NetworkX graph, a SciPy matrix or a list of edges.

    The keywords are the flags' names. A limit ends the run with the best checked solution and true bounds. A
    KeyboardInterrupt or an Error carries the same in its attribute `result`.
    """
    try:
        started = time.monotonic()
        plan = plan_for(problem, option_table.parse(options))
        return supervise(InlineRun(plan, graph, started), lambda run: None)
    except KeyboardInterrupt as interrupt:
        if not hasattr(interrupt, "result"):  # in a loop over small graphs, it often comes before or after the search
            interrupt.result = Result(problem, "unknown", stopped="interrupt")  # type: ignore[attr-defined]
        raise


@option_table.takes("input", "fixed")
def check(problem: str, graph: Any, solution: Any, **options: Any) -> Number:
    """The value of a solution: a file, a Result, a list of vertices or a mapping to colors. Raises InvalidSolution."""
    kind = find_problem(problem)
    chosen = option_table.parse(options, "input", "fixed")
    stated = problem_on(kind, read_graph(graph, **chosen.reading()), chosen)
    if isinstance(solution, str | os.PathLike):
        return check_file(stated, solution, options.get("charset"))
    return check_object(stated, solution.solution if isinstance(solution, Result) else solution)
