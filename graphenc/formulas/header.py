"""A formula's header: how it was made, and all that `decode` needs, as data.

Since the decoder and the lifts are stored, a later release reads the file even if its heuristics have changed.
The record is ASCII JSON, cut into comment lines that start with `graphenc:`.
"""

import json
import math
import operator
import re
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from graphenc.deferring import imported
from graphenc.encodings.decoders import KINDS
from graphenc.errors import InputError
from graphenc.files import inputs
from graphenc.files.opening import open_binary
from graphenc.files.outputs import to_json
from graphenc.files.paths import FilePath, display_name
from graphenc.formulas.sidecar import find_sidecar
from graphenc.graphs.graph import Graph
from graphenc.model.limits import largest_sum
from graphenc.model.model import Group, Model
from graphenc.model.permutations import SCHEME
from graphenc.preprocess.reduction import Lift
from graphenc.problems.fixed_vertices import FixedVertices
from graphenc.problems.lookup import MOST_COLOR
from graphenc.problems.problem import Problem
from graphenc.problems.sides import Sides
from graphenc.problems.table import PROBLEMS

FORMAT_VERSION = 3
_FIRST_KINDS = ("set", "one-hot", "unary", "binary", "same")  # the decoders of format version 1
_LATER_LOWERINGS = ("commander", "product", "bimander", "bdd")
_PREFIX = re.compile(rb"(?:c|\*|\\|%) graphenc: (.*)\|")
_WIDTH = 160
_FIXED_KEY = "wishes"  # as the format has it
_FIXED = ("include", "exclude", "colors")


@dataclass(frozen=True)
class Header:
    graphenc: str  # the version that wrote it
    format: str
    problem: str
    options: dict[str, Any]
    graph: dict[str, Any]  # vertices, edges, digest
    target: int | None  # the greatest cost that the formula admits, if it is a decision
    variables: int
    groups: list[Group]
    decoder: dict[str, Any] | None  # kind, first, shape; None for a user's function
    lifts: list[Lift]
    offset: int | None  # the instance's cost = the file's objective + offset
    weights: list[int]  # the largest weight of the objective or its bound, and their sum
    picked: bool = False  # an ASP program over picked/1
    shuffle: dict[str, Any] | None = None  # scheme, seed. The groups and the decoder are as before the shuffle
    renumber: dict[str, Any] | None = None  # scheme, seed. It comes before the lifts
    fixed: dict[str, Any] | None = None  # include, exclude, colors, by vertex number; and the vertices that they leave
    sides: dict[str, Any] | None = None  # constraints, colors, start, first_color; and the formula's largest_sum

    @property
    def vertices(self) -> int:
        """Of the graph that the renumbering and the lifts start from."""
        return self.fixed["vertices"] if self.fixed else self.graph[PROBLEMS[self.problem].items]

    @cached_property
    def restored_sides(self) -> Sides:
        if self.sides is None:
            return Sides()
        problem = PROBLEMS[self.problem]
        return imported("problems.constraints.stating").restored_sides(self.sides, problem, self.graph[problem.items])

    def problem_on(self, graph: Graph) -> Problem:
        problem = PROBLEMS[self.problem]
        if self.fixed is None:
            return problem(graph, sides=self.restored_sides)
        include, exclude, pairs = (np.array(self.fixed[key], np.int64) for key in _FIXED)
        colors = np.zeros(self.graph[problem.items] if len(pairs) else 0, np.int64)
        colors[pairs[::2]] = pairs[1::2]
        return problem(graph, FixedVertices(np.unique(include), np.unique(exclude), colors), self.restored_sides)

    @property
    def version(self) -> int:
        """The lowest that holds it, so that an earlier graphenc reads all that it can read rightly."""
        if self.sides is not None:
            return 3
        if self.decoder is None:  # the formula is encoded again, with these options
            later = any(self.options.get(name) in _LATER_LOWERINGS for name in ("amo", "sum"))
        else:
            later = self.decoder["kind"] not in _FIRST_KINDS
        return 2 if later or self.shuffle or self.renumber or self.fixed else 1

    def lines(self) -> list[str]:
        record = {"format_version": self.version, **{f.name: getattr(self, f.name) for f in fields(self)}}
        if self.version == 1:
            del record["shuffle"], record["renumber"]
        if self.sides is None:
            del record["sides"]
        if (fixed := record.pop("fixed")) is not None:
            record[_FIXED_KEY] = fixed
        record["lifts"] = [[lift.order, lift.kept.tolist(), lift.steps.tolist()] for lift in self.lifts]
        text = to_json(record)
        return [f"graphenc: {text[at : at + _WIDTH]}|" for at in range(0, len(text), _WIDTH)]


def stored_fixed(problem: Problem) -> dict[str, Any] | None:
    if not problem.fixed:
        return None
    include, exclude, colors = problem.fixed
    pairs = np.column_stack([np.flatnonzero(colors), colors[colors > 0]]).ravel()  # a vertex, its color, and so on
    lists = dict(zip(_FIXED, (include.tolist(), exclude.tolist(), pairs.tolist()), strict=True))
    return lists | {"vertices": problem.instance.graph.order}


def stored_sides(problem: Problem, model: Model) -> dict[str, Any] | None:
    if not problem.constrained and problem.sides.first_color == 1:
        return None
    return imported("problems.constraints.stating").stored_sides(problem) | {"largest_sum": largest_sum(model)}


def _pieces(path: FilePath) -> list[bytes]:
    parts = []
    with open_binary(path) as file:
        first = file.readline(4096)
        if first.startswith((b"\xff\xfe", b"\xfe\xff")) or first.count(b"\r") > 1:  # saved again by another tool
            lines = iter(inputs.read_text(path).encode().split(b"\n"))
        else:
            lines = iter(lambda: file.readline(4096), b"")
        for line in lines:
            if match := _PREFIX.fullmatch(line.strip()):
                parts.append(match[1])
            elif line.strip()[:1] not in b"c*\\%":
                break
    return parts


def read_header(path: FilePath) -> Header:
    """From the formula's comments, or else from its sidecar."""
    name = display_name(path)
    parts = _pieces(path)
    if not parts and (sidecar := find_sidecar(path)):
        name = display_name(sidecar)
        parts = _pieces(sidecar)
    if not parts:
        raise InputError(
            f"{name}: has no graphenc header; decode needs the formula as encode wrote it, and after --no-comments "
            "its .header file beside it"
        )
    try:
        record = json.loads(b"".join(parts), parse_float=str)
        version = record.pop("format_version")
        if version not in range(1, FORMAT_VERSION + 1):
            raise InputError(f"{name}: its header has format version {version}: upgrade graphenc to read it")
        record["groups"] = [Group(n, first, tuple(shape), meaning) for n, first, shape, meaning in record["groups"]]
        record["lifts"] = [Lift(n, np.array(a, np.int64), np.array(b, np.int32)) for n, a, b in record["lifts"]]
        fixed = record.pop(_FIXED_KEY, None)
        header = Header(**record, fixed=fixed)
        for order in (order for order in (header.shuffle, header.renumber) if order is not None):
            if order["scheme"] != SCHEME:
                raise InputError(f"{name}: is permuted by the scheme {order['scheme']!r}: upgrade graphenc to read it")
            operator.index(order["seed"])
        _check(header)
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, IndexError, RecursionError):
        raise InputError(f"{name}: its graphenc header is damaged") from None
    return header


def _check(header: Header) -> None:
    """Kernels trust the lifts, so nothing in them may point outside the graph."""
    problem = PROBLEMS[header.problem]
    coloring = problem.goal.has_colors
    order = operator.index(header.vertices)
    valid = isinstance(header.options, dict) and isinstance(header.graph["digest"], str) and len(header.weights) == 2
    if header.fixed is not None:
        include, exclude, pairs = (list(map(operator.index, header.fixed[key])) for key in _FIXED)
        valid &= all(0 <= v < header.graph[problem.items] for v in include + exclude + pairs[::2])
        valid &= len(pairs) % 2 == 0 and all(0 < color <= MOST_COLOR + 1 for color in pairs[1::2])
        valid &= not (include + exclude if coloring else pairs)
    if header.restored_sides.constraints or problem.needs:
        valid &= header.sides is not None and isinstance(header.sides["largest_sum"], int)
        valid &= header.decoder is not None and not header.lifts
    for lift in header.lifts:
        valid &= lift.order == order and lift.kept.ndim == lift.steps.ndim == 1
        valid &= all(bool(((part >= 0) & (part < order)).all()) for part in (lift.kept, lift.steps))
        if coloring:
            valid &= np.array_equal(np.sort(np.concatenate([lift.kept, lift.steps])), np.arange(order))
        else:
            steps = lift.steps.tolist()
            end = len(lift.steps)
            while end > 1:
                end -= 2 + steps[end - 2]
            valid &= end == 0
        order = len(lift.kept)
    spans = [(group.first, group.shape) for group in header.groups]
    if header.decoder is not None:
        spans.append((header.decoder["first"], header.decoder["shape"]))
        kind = KINDS[header.decoder["kind"]]
        shape = spans[-1][1]
        valid &= len(shape) == kind.dimensions and kind.coloring == coloring
        valid &= kind.vertex_axis is None or shape[kind.vertex_axis] == order
    valid &= all(0 < first <= header.variables + 1 - math.prod(shape) for first, shape in spans)
    numbers = [header.variables, header.target or 0, header.offset or 0, *header.weights]
    if not valid or not all(isinstance(number, int) for number in numbers) or not 0 <= header.variables < 2**31:
        raise ValueError
