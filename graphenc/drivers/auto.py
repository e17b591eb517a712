"""`auto`: an encoding and a solver that suit the reduced graph."""

from graphenc.backends.table import find_backend
from graphenc.drivers.searches import Recipe, run_search
from graphenc.encodings.table import find_encoding
from graphenc.options import Options
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import Goal


def auto(bounds: Bounds, options: Options) -> None:
    instance = bounds.instance
    if instance.goal is Goal.COLORING:
        encoding, solver, search = "direct", "cadical", "sat-unsat"
    else:
        encoding, search = "partition", "native"
        solver = "cpsat" if instance.graph.weighted and -instance.least_cost < 2**61 else "rc2"
    run_search(bounds, Recipe(find_encoding(encoding, instance.goal), find_backend(solver), search, options))
