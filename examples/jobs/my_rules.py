"""Constraints of your own, for `--constraints examples/jobs/my_rules.py:NAME`. docs/constraints.md explains them."""


def both_or_neither(model, x, graph):
    """For a set: the stocks S1 and S2 are bought together."""
    a = graph.labels.index("S1")
    b = graph.labels.index("S2")
    model.any_of(-x[a], x[b])
    model.any_of(x[a], -x[b])


def a_break_between(model, x, graph):
    """For a coloring: the exams C1 and C2 are not in neighboring slots."""
    a = graph.labels.index("C1")
    b = graph.labels.index("C2")
    model.any_of(-x[a, :-1], -x[b, 1:])
    model.any_of(-x[b, :-1], -x[a, 1:])
