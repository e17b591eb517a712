"""The runs of a sweep, and the keys by which their results are found again."""

from dataclasses import dataclass, field
from typing import NamedTuple

from graphenc.drivers.plan import Output, Plan
from graphenc.files.contents import short_hash
from graphenc.graphs.graph import Graph
from graphenc.options import Options
from graphenc.problems.problem import Problem


class Source(NamedTuple):
    name: str
    graph: str | Graph
    digest: str
    labels: str = ""  # a hash of them, for a graph in memory, whose digest is of its edges and weights alone


class Configuration(NamedTuple):
    """What a run does to its graph, but for the seed."""

    plan: Plan
    label: str | None = None
    seeded: bool = True
    sizes_only: bool = False  # its formula is measured, and not written
    for_optimum: bool = False  # the sweep runs it for itself
    asked: str | None = None  # such as "opt-1", if its k was that
    caution: str | None = None  # if that k rests on bounds that do not meet


class Task(NamedTuple):
    source: Source
    configuration: Configuration
    seed: int

    @property
    def plan(self) -> Plan:
        return self.configuration.plan.having(seed=self.seed)

    @property
    def problem(self) -> type[Problem]:
        return self.configuration.plan.problem

    @property
    def options(self) -> Options:
        """All but the seed."""
        return self.configuration.plan.options

    @property
    def output(self) -> Output | None:
        """How its formula is written, if it is."""
        return None if self.configuration.sizes_only else self.configuration.plan.output

    @property
    def key(self) -> str:
        role = "optimum " if self.configuration.for_optimum else ""
        return short_hash(f"{self._graph} {role}{self.configuration.plan.key} {self.seed}")

    @property
    def instance(self) -> str:
        """Runs that share this have the same optimum."""
        return short_hash(f"{self._graph} {self.configuration.plan.question}")

    @property
    def _graph(self) -> str:
        options = self.options
        naming = (options.include, options.exclude, options.precolor, options.vertices)
        by_label = any(each is not None for each in naming)
        return self.source.digest + self.source.labels if by_label else self.source.digest


@dataclass
class Schedule:
    tasks: list[Task] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    aliases: dict[str, list[str]] = field(default_factory=dict)
    """For a run's key, those that it would have with its options that have no effect. A row under one is the run's."""
