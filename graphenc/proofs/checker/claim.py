"""What a certificate claims, as its file `certificate.json` holds it. None of it is trusted: it says what to check."""

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from graphenc.errors import InputError, InvalidCertificate
from graphenc.options import PROOF_FORMATS
from graphenc.problems.instance import Goal
from graphenc.problems.lookup import MOST_COLOR
from graphenc.problems.table import PROBLEMS

FORMAT_VERSION = 2
"""Version 1 is the same, without the keys from `precolor` to `first_color`."""
MANIFEST, SOLUTION = "certificate.json", "solution.txt"


def files_of(proof_format: str) -> tuple[str, str]:
    """The formula's name, and the proof's."""
    return ("formula.cnf", "proof.drat") if proof_format == "drat" else ("formula.opb", "proof.pbp")


@dataclass(frozen=True)
class Claim:
    problem: str
    status: str  # optimal; or feasible or infeasible, for k, fixed vertices and constraints
    proof_format: str
    value: str | None = None  # of the solution, with every digit
    k: str | None = None  # a fraction
    include: list[int] = field(default_factory=list)  # vertices count from 1, in the input's order
    exclude: list[int] = field(default_factory=list)
    precolor: list[list[int]] = field(default_factory=list)  # pairs of a vertex and its color, which counts from 1
    limits: list[dict[str, Any]] = field(default_factory=list)  # as a formula's header has them
    allowed: list[dict[str, Any]] = field(default_factory=list)  # likewise. Here vertices count from 0
    colors: int | None = None  # there are none past this
    first_color: int = 1  # the user's number for the color 1
    sparse: bool = False  # a clique's formula that lists only some non-edges
    subgraph: list[int] | None = None  # a coloring's formula on only these vertices
    read_with: dict[str, Any] = field(default_factory=dict)  # the flags for the graph's file, as a hint for people

    @property
    def has_constraints(self) -> bool:
        return bool(self.limits or self.allowed or self.colors)

    def text(self) -> str:
        return json.dumps({"format_version": FORMAT_VERSION, **asdict(self)}, default=str) + "\n"


def read_claim(folder: Path) -> Claim:
    path = folder / MANIFEST
    try:
        fields = json.loads(path.read_bytes())
        version = fields.pop("format_version")
        if type(version) is int and version > FORMAT_VERSION:
            raise InputError(f"{path}: has format version {version}: upgrade graphenc to read it")
        claim = Claim(**fields)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; a certificate is a folder that solve --proof wrote") from None
    except json.JSONDecodeError as error:
        raise InvalidCertificate(f"{path}, line {error.lineno}: not JSON: {error.msg}") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InvalidCertificate(f"{path}: does not have the keys of a certificate") from None
    goal = PROBLEMS[claim.problem].goal if claim.problem in tuple(PROBLEMS) else None
    coloring = goal is Goal.COLORING
    is_clausal = coloring and not claim.has_constraints
    sound = {
        "format_version": type(version) is int and version >= 1,
        "problem": goal not in (None, Goal.PALETTE),
        "status": claim.status in (("optimal", "infeasible") if claim.k is None else ("feasible", "infeasible")),
        "proof_format": claim.proof_format in PROOF_FORMATS and (is_clausal or claim.proof_format != "drat"),
        "value": claim.value is None if claim.status == "infeasible" else isinstance(claim.value, str),
        "k": claim.k is None or (isinstance(claim.k, str) and re.fullmatch(_FRACTION, claim.k)),
        "include": _are_vertices(claim.include) and not (coloring and claim.include),
        "exclude": _are_vertices(claim.exclude) and not (coloring and claim.exclude),
        "precolor": claim.precolor == [] or (coloring and _are_precolors(claim.precolor)),
        "limits": isinstance(claim.limits, list),
        "allowed": claim.allowed == [] or (coloring and isinstance(claim.allowed, list)),
        "colors": claim.colors is None or (coloring and _is_color(claim.colors)),
        "first_color": type(claim.first_color) is int and claim.first_color in (0, 1),
        "sparse": claim.sparse is False or (claim.sparse is True and goal is Goal.CLIQUE),
        "subgraph": claim.subgraph is None or (coloring and _are_vertices(claim.subgraph)),
        "read_with": isinstance(claim.read_with, dict),
    }
    if damaged := [key for key, holds in sound.items() if not holds]:
        raise InvalidCertificate(f"{path}: its {damaged[0]} is damaged")
    if (
        coloring
        and claim.status == "infeasible"
        and claim.k is None
        and not claim.precolor
        and not claim.has_constraints
    ):
        raise InvalidCertificate(f"{path}: its k is missing")
    return claim


_FRACTION = r"-?[0-9]{1,4000}(/[1-9][0-9]{0,3999})?"


def _are_vertices(listed: Any) -> bool:
    numbers = isinstance(listed, list) and all(type(v) is int and v >= 1 for v in listed)
    return numbers and listed == sorted(set(listed))


def _are_precolors(pairs: Any) -> bool:
    if not isinstance(pairs, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        return False
    return _are_vertices([v for v, _ in pairs]) and all(_is_color(color) for _, color in pairs)


def _is_color(number: Any) -> bool:
    return type(number) is int and 1 <= number <= MOST_COLOR + 1
