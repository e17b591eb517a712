"""What a run found."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field, fields
from itertools import compress, islice
from typing import Any, NamedTuple

import numpy as np

from graphenc.errors import InvalidSolution, SolverError, UsageError, printable
from graphenc.files.outputs import to_json
from graphenc.problems.bounds import Bounds, Journal
from graphenc.problems.problem import Number, Problem
from graphenc.problems.table import find_problem
from graphenc.problems.witnesses import Witness, named_by

Solution = list[Hashable] | dict[Hashable, int]

_SHOWN_LABELS, _SHOWN_COLORS, _SHOWN_CHARACTERS = 40, 20, 60


@dataclass(frozen=True)
class Result:
    """The outcome of `solve` or `decode`. docs/python.md describes the fields."""

    problem: str
    status: str
    value: Number | None = None
    lower_bound: Number | None = None
    upper_bound: Number | None = None
    solution: Solution | None = field(default=None, repr=False)
    seconds: float = 0.0
    found_by: str | None = None
    proved_by: str | None = None
    stopped: str | None = None
    error: str | None = None
    options: dict[str, Any] = field(default_factory=dict, repr=False)
    formula: dict[str, int] | None = field(default=None, repr=False)
    statistics: dict[str, Any] = field(default_factory=dict, repr=False)
    phases: dict[str, float] = field(default_factory=dict, repr=False)
    history: list[dict[str, Any]] = field(default_factory=list, repr=False)
    compile_seconds: float = field(default=0.0, repr=False)
    cpu_seconds: float | None = field(default=None, repr=False)
    peak_memory: int | None = field(default=None, repr=False)
    certified: bool = field(default=False, repr=False)
    certificate: dict[str, Any] | None = field(default=None, repr=False)
    load_seconds: float = field(default=0.0, repr=False)
    confirm_seconds: float = field(default=0.0, repr=False)
    obstacle: list[Hashable] | None = field(default=None, repr=False)

    _vertices = ()  # all the graph's labels. It is no field, since `to_dict` and stored results have no such key

    def to_dict(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self)}

    def to_json(self) -> str:
        return to_json(as_data(self))

    def color_classes(self) -> dict[int, list[Hashable]]:
        """The vertices of each color, by ascending color."""
        if not find_problem(self.problem).goal.has_colors:
            raise UsageError(f"color_classes is for a coloring, not for {self.problem}: its vertices are in solution")
        colors = self._solution()
        classes: dict[int, list[Hashable]] = {color: [] for color in sorted(set(colors.values()))}
        for vertex, color in colors.items():
            classes[color].append(vertex)
        return classes

    def to_series(self) -> Any:
        """A pandas Series with a row for each vertex: its color, or whether it is in the set."""
        try:
            import pandas
        except ImportError:
            raise UsageError("to_series needs pandas: pip install pandas") from None
        solution = self._solution()
        problem = find_problem(self.problem)
        coloring = problem.goal.has_colors
        rows = solution if coloring else dict.fromkeys(self._vertices, False) | dict.fromkeys(solution, True)
        index = pandas.Index(list(rows), name=problem.item, tupleize_cols=False)
        name, kind = ("color", int) if coloring else (self.problem, bool)
        return pandas.Series(list(rows.values()), index, kind, name)

    def _solution(self) -> Any:
        if self.solution is None:
            raise UsageError(f"this result has no solution: its status is {self.status}")
        return self.solution

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        import html

        apart = self.lower_bound != self.upper_bound
        rows = {
            "problem": self.problem,
            "graph": graph_in_short(self.statistics),
            "status": self.status,
            "value": self.value,
            "bounds": f"{self.lower_bound} to {self.upper_bound}" if apart else None,
            "stopped": self.stopped,
            "error": self.error,
            "found by": self.found_by,
            "proved by": self.proved_by,
            "obstacle": _listed(self.obstacle) if self.obstacle else None,
            "certified": in_short(self.certificate),
            "seconds": self.seconds,
        }
        if isinstance(self.solution, dict):
            classes = self.color_classes()
            rows |= {f"color {color}": _listed(classes[color]) for color in islice(classes, _SHOWN_COLORS)}
            rows["…"] = f"{len(classes) - _SHOWN_COLORS:,} more colors" if len(classes) > _SHOWN_COLORS else None
        elif self.solution is not None:
            rows["solution"] = _listed(self.solution)
        cells = [
            f'<tr><th>{html.escape(name)}</th><td style="text-align: left">{html.escape(str(value))}</td></tr>'
            for name, value in rows.items()
            if value is not None
        ]
        # The classes keep MathJax from taking the text between two labels with a $ for a formula.
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(cells)}</table>'


def as_data(result: Result) -> dict[str, Any]:
    """As JSON holds it. A key there is one text, so an item with a label of several parts becomes a row."""
    data = result.to_dict()
    if isinstance(result.solution, dict) and len((problem := find_problem(result.problem)).columns) > 1:
        data["solution"] = [[*problem.cells(label), color] for label, color in result.solution.items()]
    return data


def graph_in_short(statistics: dict[str, Any]) -> str | None:
    """What was read, so that a misreading shows at once."""
    if "vertices" not in statistics:
        return None
    order, size = statistics["vertices"], statistics["edges"]
    counts = f"{order} {'vertex' if order == 1 else 'vertices'}, {size} {'edge' if size == 1 else 'edges'}"
    if "columns" not in statistics:
        return counts
    *first, last = statistics["columns"]
    return f"{counts}, from columns {', '.join(first)} and {last}"


def in_short(certificate: dict[str, Any] | None) -> str | None:
    """Whether a run that was asked for a certificate has one."""
    if certificate is None or "reason" in certificate:
        return None if certificate is None else f"no: {certificate['reason']}"
    return f"yes, in {certificate['folder']}" + (", and verified" if certificate["verified"] else "")


def _listed(labels: Collection[Hashable]) -> str:
    texts = [printable(label) for label in islice(labels, _SHOWN_LABELS)]
    texts = [text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "…" for text in texts]
    more = f", and {len(labels) - len(texts):,} more" if len(labels) > len(texts) else ""
    return ", ".join(texts) + more if texts else "no vertex"


class Standing(NamedTuple):
    """The part of a Result that the bounds decide."""

    status: str = "unknown"
    value: Number | None = None
    lower_bound: Number | None = None
    upper_bound: Number | None = None
    found_by: str | None = None
    proved_by: str | None = None
    obstacle: np.ndarray | None = None  # the items that show why the status is infeasible


def result_of(
    problem: str, standing: Standing, answer: np.ndarray | None, labels: Sequence[Hashable], **more: Any
) -> Result:
    obstacle = None if standing.obstacle is None else [labels[v] for v in standing.obstacle.tolist()]
    solution = None if answer is None else labeled(answer, labels)
    known: dict[str, Any] = standing._asdict() | {"obstacle": obstacle, "solution": solution}
    result = Result(problem, **known, **more)
    object.__setattr__(result, "_vertices", labels)  # so that `to_series` also has the vertices outside a set
    return result


def labeled(answer: np.ndarray, labels: Sequence[Hashable]) -> Solution:
    if answer.dtype != bool:
        return dict(zip(labels, answer.tolist(), strict=True))
    return list(compress(labels, answer.tobytes()))


class CheckedBounds(Bounds):
    """The bounds on the user's own problem. A solution enters only once it has been checked against the input."""

    def __init__(self, problem: Problem, k: Any = None, journal: Journal | None = None) -> None:
        super().__init__(problem.instance, problem.target(k), journal)
        self.problem = problem
        self._watched: tuple[int, str] | None = None

    def watch(self, solution: np.ndarray, by: str) -> None:
        """Hold a solution that no search gets to see. A bound that excludes it is an error."""
        self._verify(solution, by)
        self._watched = self.instance.cost(solution), by
        self._allow_watched(self.lower, self.proved_by)

    def prove(self, lower: int, by: str, witness: Witness | None = None) -> None:
        self._allow_watched(lower, by)
        super().prove(lower, by, witness)

    def _allow_watched(self, lower: int, prover: str) -> None:
        if self._watched is not None:
            cost, finder = self._watched
            if lower > cost:
                self.journal.note(refuted_bound=self.problem.value(lower))
            self._consistent(lower, cost, prover, f"{finder}, of value {self.problem.value(cost)}")

    def _verify(self, solution: np.ndarray, by: str) -> None:
        try:
            value = self.problem.check(self.problem.answer(solution))
        except InvalidSolution as fault:
            raise SolverError(f"the solution from {by} is invalid: {fault}") from None
        if value != self.problem.value(self.instance.cost(solution)):
            raise SolverError(f"the solution from {by} does not have the value that it was counted as")

    def retract(self) -> None:
        self._lower = self.instance.least_cost
        self.proved_by = "trivial bound"
        self.witness = None
        self._improved(solution=False)

    @property
    def answer(self) -> np.ndarray | None:
        """The solution to report, with the user's numbers for its colors. A decision has one only if it says yes."""
        if self.best is None or (self.target is not None and not self.accepted):
            return None
        answer = self.problem.answer(self.best)
        return self.problem.sides.shown(answer) if self.problem.goal.has_colors else answer

    def standing(self) -> Standing:
        problem = self.problem
        if obstacle := problem.obstacle:
            return Standing("infeasible", proved_by=obstacle)
        if problem.constrained and self.lower > self._sure:
            return Standing("infeasible", proved_by=self.proved_by, obstacle=self._named())
        if self.target is not None:
            status = "feasible" if self.accepted else "infeasible" if self.lower > self.target else "unknown"
        else:
            status = "unknown" if self.upper is None else "optimal" if self.lower == self.upper else "feasible"
        proved = problem.value(self.lower)
        cost = self._sure if self.upper is None and not problem.constrained else self.upper
        reached = None if cost is None else problem.value(cost)  # under constraints, there may be no solution
        lower, upper = (reached, proved) if problem.maximizes else (proved, reached)
        if status in ("optimal", "feasible"):
            return Standing(status, reached, lower, upper, self.found_by, self.proved_by)
        return Standing(
            status, None, lower, upper, None, self.proved_by, self._named() if status == "infeasible" else None
        )

    def _named(self) -> np.ndarray | None:
        vertices = named_by(self.witness)
        return None if vertices is None else self.problem.items_of(vertices)
