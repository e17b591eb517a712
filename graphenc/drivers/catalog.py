"""`list` and `info`, as data."""

import itertools
from typing import Any

from graphenc.backends.table import backends, plugins
from graphenc.drivers.methods.table import METHODS
from graphenc.encodings import custom
from graphenc.encodings.table import ENCODINGS
from graphenc.graphs.cores import cores
from graphenc.graphs.graph import Graph
from graphenc.model.writers import FORMATS
from graphenc.options import AT_MOST_ONES, SEARCHES, SUMS, declared
from graphenc.problems.instance import Goal
from graphenc.problems.problem import unscaled
from graphenc.problems.table import PROBLEMS


def _problems(goals: tuple[Goal, ...]) -> list[str]:
    return [name for name, problem in PROBLEMS.items() if problem.goal in goals]


def catalog() -> dict[str, Any]:
    return {
        "problems": list(PROBLEMS),
        "encodings": [
            {"name": e.name, "problems": _problems(e.goals), "objective": e.objective, "weights": e.weights,
             "summary": e.summary}
            for e in ENCODINGS
        ],
        "plugins": list(custom.plugins()),
        "solver_plugins": plugins(),
        "solvers": [
            {"name": name, "runs": b.name, "package": b.package, "extra": b.extra, "installed": b.installed,
             "takes": b.keeps, "incremental": b.assumptions,
             "searches": [s for s in SEARCHES if s != "native" or b.optimizes], "anytime": b.anytime,
             "weight_limits": b.limits._asdict()}
            for name, b in backends().items()
        ],
        "methods": [
            {"name": name, "problems": _problems(m.goals), "summary": m.summary,
             "switches": [o.flag for o in declared("method") if name in o.methods]}
            for name, m in METHODS.items()
        ],
        "searches": list(SEARCHES),
        "amo": list(AT_MOST_ONES),
        "sum": list(SUMS),
        "formats": list(FORMATS),
    }  # fmt: skip


def describe(graph: Graph) -> dict[str, Any]:
    weights = graph.weights if graph.order else graph.weights.sum(keepdims=True)
    figures = {"min": weights.min(), "max": weights.max(), "total": weights.sum()}
    return {
        "format": graph.format,
        "vertices": graph.order,
        "edges": graph.size,
        "loops": len(graph.loops),
        "density": float(f"{graph.density:.6g}"),
        "max_degree": int(graph.degrees.max(initial=0)),
        "degeneracy": cores(graph).degeneracy,
        "weighted": graph.weighted,
        "weights": {name: unscaled(int(value), graph.scale) for name, value in figures.items()},
        "reading": {**graph.reading, "first_edges": _first_edges(graph)},
    }


def _first_edges(graph: Graph, count: int = 5) -> list[list]:
    edges = ((u, v) for u in map(int, graph.degrees.nonzero()[0]) for v in graph.neighbors(u) if u < v)
    return [[graph.labels[u], graph.labels[int(v)]] for u, v in itertools.islice(edges, count)]
