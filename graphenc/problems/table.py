"""The problems by name."""

from graphenc.errors import unknown
from graphenc.problems import (
    clique,
    clique_cover,
    coloring,
    edge_coloring,
    fewest_conflicts,
    independent_set,
    recoloring,
    vertex_cover,
)
from graphenc.problems.problem import Problem

_ALL: list[type[Problem]] = [
    clique.Clique,
    independent_set.IndependentSet,
    vertex_cover.VertexCover,
    coloring.Coloring,
    clique_cover.CliqueCover,
    edge_coloring.EdgeColoring,
    fewest_conflicts.FewestConflicts,
    recoloring.Recoloring,
]

PROBLEMS = {problem.name: problem for problem in _ALL}


def find_problem(name: str) -> type[Problem]:
    if not isinstance(name, str) or name not in PROBLEMS:
        raise unknown("problem", name, PROBLEMS)
    return PROBLEMS[name]
