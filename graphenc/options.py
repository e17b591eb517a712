"""Every option, declared once.

The flags, the Python keywords and the sweep spec come from here, and `make generated` writes the type stub and the
reference page from it.
"""

import inspect
import math
import numbers
import os
import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeVar

from graphenc.errors import UsageError, unknown

_COUNTERS = ("totalizer", "mtotalizer", "kmtotalizer")
AT_MOST_ONES: tuple[str, ...] = ("pairwise", "seqcounter", "sortnetwrk", "cardnetwrk", "bitwise", "ladder", *_COUNTERS)
AT_MOST_ONES += ("commander", "product", "bimander")
SUMS = ("seqcounter", "sortnetwrk", "cardnetwrk", *_COUNTERS, "adder", "gte", "bdd")
EDGE_COVERS = ("disjoint", "overlapping", "paper", "maximal", "large")
SEARCHES = ("sat-unsat", "unsat-sat", "binary", "quasi-binary", "native")
SYMMETRIES = ("none", "clique", "order")
FORMULA_FORMATS = ("cnf", "wcnf", "wcnf-legacy", "opb", "opb-2024", "lp", "mps", "asp")
PROOF_FORMATS = ("veripb3", "veripb1", "drat")
DEFAULT_PROOF_LIMIT = 2 * 2**30

QUESTION = ("input", "fixed", "side")
"""The groups of the options that say what is asked, and not how it is answered."""

_LIMIT = re.compile(r"(?:(.*[^\s<>=])\s*=\s*)?([-+]?[0-9.]+(?:e[-+]?[0-9]+)?)(?:\s+per\s+(.+))?", re.IGNORECASE)

F = TypeVar("F", bound=Callable[..., Any])


class Kind(NamedTuple):
    """A type of option. `parse` takes a flag's text or a Python value, and raises ValueError with what it wants."""

    metavar: str
    parse: Callable[[Any], Any]
    annotation: str  # its type in Python, as the stub `__init__.pyi` states it
    choices: tuple[str, ...] = ()


def _switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false")
    return value


def _text(value: Any) -> str:
    if not isinstance(value, str | os.PathLike):
        raise ValueError("text")
    return os.fspath(value)


def _number(value: Any) -> int | Decimal | Fraction:
    if isinstance(value, Fraction):
        return value
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        raise ValueError("a number") from None
    if not number.is_finite() or abs(number.adjusted()) > 1000:
        raise ValueError("a finite number")
    return int(number) if number == number.to_integral_value() else number


def _seconds(value: Any) -> float:
    seconds = math.inf if str(value) == "inf" else float(_number(value))
    if seconds <= 0:
        raise ValueError("a positive number of seconds")
    return min(seconds, 1e9)


def _size(value: Any) -> int:
    if isinstance(value, numbers.Integral) and int(value) >= 2**20:
        return int(value)
    match = re.fullmatch(r"(\d{1,15}(?:\.\d+)?) *(?:([kmgt])i?)?(b?)", str(value).strip().lower())
    if not match or not float(match[1]):
        raise ValueError("a size such as 500M or 4G")
    number = float(match[1])
    unit = match[2] or (" " if match[3] or number >= 2**20 else "m")  # nobody means a limit of 2000 bytes
    return max(1, int(number * 1024 ** " kmgt".index(unit)))


def _pairs(value: Any, spelling: str, in_words: str) -> tuple[tuple[str, bool | int | float | str], ...] | None:
    """Names with their values, sorted. A value is the same whether it came as text or not."""
    items = list(value.items()) if isinstance(value, Mapping) else [value] if isinstance(value, str) else value
    pairs: dict[str, bool | int | float | str] = {}
    for item in items if isinstance(items, list | tuple) else [None]:
        pair = item.split("=", 1) if isinstance(item, str) else item
        if not isinstance(pair, list | tuple) or len(pair) != 2 or not isinstance(pair[0], str) or not pair[0].strip():
            raise ValueError("NAME=VALUE")
        name = pair[0].strip()
        text = str(pair[1]).strip(" ")
        if not isinstance(pair[1], str | numbers.Real | Decimal) or not re.fullmatch(spelling, text, re.A):
            if isinstance(pair[1], list | tuple):
                raise ValueError("one value for each name; in a sweep, a list of tables gives several runs")
            raise ValueError(in_words)
        plain: bool | int | float | str = {"true": True, "false": False}.get(text.lower(), text)
        if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", text):
            number = _number(text)
            plain = number if isinstance(number, int) else float(number)
        if pairs.setdefault(name, plain) != plain:
            raise ValueError(f"one value for {name}")
    return tuple(sorted(pairs.items())) or None


def _vertices(value: Any) -> str | list[Any]:
    """Text is split only once the graph's labels are known, since one may hold a comma."""
    return value if isinstance(value, str) else list(value) if isinstance(value, Iterable) else [value]


def _file_or_data(value: Any) -> Any:
    if not isinstance(value, os.PathLike | Iterable):
        raise ValueError("a file, or from Python the vertices")
    return list(value) if isinstance(value, Iterator) else value


def _file_or_mapping(value: Any) -> Any:
    if not isinstance(value, str | os.PathLike) and not hasattr(value, "items"):
        raise ValueError("a file, or from Python a mapping from vertices to colors")
    if isinstance(value, Mapping) and any(isinstance(colors, Iterator) for colors in value.values()):
        return {label: list(colors) if isinstance(colors, Iterator) else colors for label, colors in value.items()}
    return value


def limit_parts(text: str) -> tuple[str | None, int | Decimal | Fraction, str | None]:
    """The column, the number and the group of `[COLUMN=]NUMBER [per GROUP]`."""
    if not (match := _LIMIT.fullmatch(text)):
        raise ValueError("[COLUMN=]NUMBER [per GROUP], such as 20, price=3000 or '3 per sector'")
    return match[1], _number(match[2]), match[3]


def named_command(text: str) -> tuple[str | None, str]:
    """The name and the command of `[NAME=]CMD`."""
    match = re.fullmatch(r"([\w.+-]+)=(.+)", text.strip(), re.DOTALL)
    return (match[1], match[2]) if match else (None, text)


def _limits(value: Any) -> tuple[str, ...] | None:
    """Each in one spelling, and sorted, so that the same limits give the same key."""
    texts = set()
    for given in value if isinstance(value, list | tuple) else [value]:
        column, number, group = limit_parts(str(given).strip())
        texts.add((f"{column}=" if column else "") + str(number) + (f" per {group}" if group else ""))
    return tuple(sorted(texts)) or None


def _function(value: Any) -> Any:
    if not callable(value) and not (isinstance(value, str) and ":" in value):
        raise ValueError("FILE.py:FUNCTION, or from Python the function")
    return value


def _solver(value: Any) -> Any:
    if not isinstance(value, str) and not (hasattr(value, "solve") and hasattr(value, "keeps")):
        raise ValueError("a name, FILE.py:NAME, or from Python a graphenc.Backend")
    return value


def _solution(value: Any) -> Any:
    if hasattr(value, "proved_by"):  # a Result
        if value.solution is None:
            raise ValueError("a result that has a solution")
        return value.solution
    return _file_or_data(value)


def _share(value: Any) -> float:
    if not 0 <= (share := float(_number(value))) <= 1:
        raise ValueError("a number from 0 to 1, such as 0.01 for 1%")
    return share


def count(least: int, most: int = 2**31 - 1) -> Kind:
    def parse(value: Any) -> int:
        if not re.fullmatch(r"\d{1,19}", str(value)) or not least <= int(value) <= most:
            raise ValueError(f"a whole number from {least} to {most}")
        return int(value)

    return Kind("N", parse, "SupportsIndex")


def _choice(*choices: str) -> Kind:
    return Kind("NAME", _text, "str", choices)


def _anything(metavar: str, annotation: str) -> Kind:
    return Kind(metavar, lambda value: value, annotation)


SWITCH = Kind("", _switch, "bool")
NAME = Kind("NAME", _text, "str")
VERTICES = Kind("A,B", _vertices, "str | int | Iterable[Any]")
LIMITS = Kind("LIMIT", _limits, "str | SupportsFloat | Sequence[str | SupportsFloat]")
PAIRS = Kind(
    "NAME=VALUE",
    partial(_pairs, spelling=r"[\w.,+-]{1,200}", in_words="a value of letters, digits and . , + - _"),
    "Mapping[str, Any] | str | Sequence[str]",
)
KEYWORDS = PAIRS._replace(parse=partial(_pairs, spelling=r".*", in_words="a number, true, false or a line of text"))


def _option(default: Any, kind: Kind, group: str, help: str, methods: tuple[str, ...] = ()) -> Any:
    return field(default=default, metadata={"kind": kind, "group": group, "help": help, "methods": methods})


def _of(methods: str, default: Any, help: str, kind: Kind = SWITCH) -> Any:
    return _option(default, kind, "method", help, tuple(methods.split()))


# fmt: off
@dataclass(frozen=True)
class Options:
    format: str | None = _option(None, NAME, "input", "The graph's format, if its content does not tell.")
    weights: Any = _option("file", _anything("WEIGHTS", "FilePath | Mapping[Any, Any] | Iterable[Any]"), "input",
        "Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. "
        "With mod200, vertex i weighs i mod 200 + 1, and likewise with mod3.")
    pick: Any = _option(None, _anything("WHICH", "str | int"), "input",
        "Which graph of a file that has several, which sheet of a workbook, or which member of a zip.")
    header: bool | None = _option(None, SWITCH, "input", "Whether an edge list's first row is a header.")
    columns: Any = _option(None, _anything("A,B", "str | Sequence[str | int]"), "input",
        "An edge list's two endpoint columns, by name or number.")
    charset: str | None = _option(None, NAME, "input", "The file's text encoding, if it is not told from the content.")
    labels: str | None = _option(None, NAME, "input",
        "The node attribute that names the vertices, such as name or label.")
    loops: str | None = _option(None, _choice("drop", "keep"), "input",
        "keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE.")
    vertices: Any = _option(None, Kind("FILE", _file_or_data, "FilePath | Iterable[Any]"), "input",
        "A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.")
    group_by: Any = _option(None, _anything("COLUMN", "str | int"), "input",
        "For rows such as (student, course): join the courses that share a value in this column.")
    threshold: Any = _option(None, Kind("X", _number, "SupportsFloat | str"), "input",
        "For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.")
    absolute: bool | None = _option(None, SWITCH, "input", "With --threshold: compare each value without its sign.")
    below: bool | None = _option(None, SWITCH, "input",
        "With --threshold: join the pairs whose value is below X instead.")

    include: Any = _option(None, VERTICES, "fixed",
        "Vertices that the solution must hold.")
    exclude: Any = _option(None, VERTICES, "fixed",
        "Vertices that it must not hold.")
    precolor: Any = _option(None, Kind("FILE", _file_or_mapping, "FilePath | Mapping[Any, int]"), "fixed",
        "For colorings: a vertex or an edge, and its color, on each line. Those colors keep their numbers.")

    at_most: tuple[str, ...] | None = _option(None, LIMITS, "side",
        "[COLUMN=]NUMBER [per GROUP], such as 20, price=3000, '3 per sector' or 'seats=1000 per color'. Repeatable.")
    at_least: tuple[str, ...] | None = _option(None, LIMITS, "side",
        "As --at-most. 'per color' is for each color that is used.")
    allowed: Any = _option(None, Kind("FILE", _file_or_mapping, "FilePath | Mapping[Any, Any]"), "side",
        "For colorings: a vertex and the colors that it may have, on each line.")
    constraints: Any = _option(None, Kind("FILE.py:FUNCTION", _function, "str | Callable[..., Any]"), "side",
        "A function f(model, x, graph) that adds constraints of your own.")
    colors: int | None = _option(None, count(1, 1_000_000), "side",
        "How many colors there are: for fewest-conflicts and recoloring, or with --allowed or --constraints.")
    start: Any = _option(None, Kind("FILE", _solution, "FilePath | Result | Iterable[Any]"), "side",
        "A solution to start from, which is repaired if need be. For recoloring, the colors to keep.")

    k: Any = _option(None, Kind("K", _number, "SupportsFloat | str"), "formula",
        "Decide: a clique or independent set of at least K, or any other solution of at most K.")
    encoding: Any = _option(None, _anything("NAME", "str | Callable[..., Any]"), "formula",
        "One from 'graphenc list', or FILE.py:FUNCTION.")
    encoding_option: tuple[tuple[str, Any], ...] | None = _option(None, KEYWORDS, "formula",
        "A keyword for your own encoding. It is a number if it reads as one. Repeatable.")
    amo: str | None = _option(None, _choice(*AT_MOST_ONES), "formula",
        "How at-most-one becomes clauses. Default: pairwise up to 5 literals, then seqcounter.")
    sum: str | None = _option(None, _choice(*SUMS), "formula",
        "How a sum becomes clauses. Default: kmtotalizer, and adder for weights.")
    ecc: str = _option("disjoint", _choice(*EDGE_COVERS), "formula",
        "The ecc encoding's cliques: they share no edge; may; are as Ignatiev et al. print them; maximal; or large.")
    symmetry: str = _option("order", _choice(*SYMMETRIES), "formula",
        "For coloring: precolor a clique, and with 'order' also order the other colors.")
    preprocess: bool | None = _option(None, SWITCH, "formula",
        "Reductions and heuristic starting bounds. Default: on, but off for encode and for a paper's method.")
    shuffle: bool = _option(False, SWITCH, "formula",
        "Permute the formula's variables, clauses and literals, and flip polarities, by --seed.")
    renumber: bool = _option(False, SWITCH, "formula", "Permute the graph's vertices first, by --seed.")
    seed: int = _option(0, count(0), "formula", "The seed of every random choice.")

    method: str | None = _option(None, NAME, "solve",
        "A method from 'graphenc list'. Default: auto, unless an encoding, solver or search is named.")
    solver: Any = _option(None, Kind("NAME", _solver, "str | Backend"), "solve",
        "A solver from 'graphenc list', or FILE.py:NAME.")
    solver_cmd: str | None = _option(None, Kind("[NAME=]CMD", _text, "FilePath"), "solve",
        "An outside solver. {input} and {output} stand for its files; else the formula is appended.")
    solver_format: str | None = _option(None, _choice(*FORMULA_FORMATS), "solve",
        "What --solver-cmd reads. Default: cnf or a wcnf, as a tiny formula shows.")
    solver_option: tuple[tuple[str, Any], ...] | None = _option(None, PAIRS, "solve",
        "One of the solver's own options, if it has any that graphenc passes on. Repeatable.")
    search: str | None = _option(None, _choice(*SEARCHES), "solve",
        "The order in which bounds are tried. Default: native if solver and encoding can, else sat-unsat.")
    incremental: bool = _option(True, SWITCH, "solve", "Keep one solver for all bounds, if it takes assumptions.")
    time_limit: float | None = _option(None, Kind("SECONDS", _seconds, "SupportsFloat"), "solve",
        "Wall-clock limit, less the loading of code and the compiling of kernels.")
    cpu_limit: float | None = _option(None, Kind("SECONDS", _seconds, "SupportsFloat"), "solve",
        "Limit on the CPU time of all the run's processes and threads. Reports then rank by CPU time.")
    gap: float | None = _option(None, Kind("SHARE", _share, "SupportsFloat"), "solve",
        "Stop once the bounds are this close, relative to the larger: 0.01 is 1%.")
    memory_limit: int | None = _option(None, Kind("SIZE", _size, "SupportsFloat | str"), "solve",
        "Limit on resident memory, such as 500M or 4G.")
    threads: int | None = _option(None, count(1, 1024), "solve", "Default: the usable cores for auto on Linux, else 1.")

    proof: str | None = _option(None, Kind("DIR", _text, "FilePath"), "proof",
        "After solving, write a certificate to this folder: the solution, a plain formula, and a proof.")
    proof_format: str | None = _option(None, _choice(*PROOF_FORMATS), "proof",
        "VeriPB's format 3.0, which is the default, or 1.2; or DRAT, for coloring.")
    proof_limit: int | None = _option(None, Kind("SIZE", _size, "SupportsFloat | str"), "proof",
        "Give up on a certificate that would be larger. Default: 2G.")
    verify: bool | None = _option(None, SWITCH, "proof",
        "Check the certificate as 'graphenc verify' does, before it is kept.")

    random_cliques: int = _of("satclq", 10000, "Random maximal cliques tried for the lower bound.", count(0))
    degree_bound: bool = _of("satclq", True, "Start from the upper bound that the degrees give.")
    vertex_filter: bool = _of("satclq", True, "Drop vertices whose effective degree is below K - 1.")
    edge_filter: bool = _of("satclq", True, "Drop edges with fewer than K - 2 common neighbors.")
    binary_clauses: int = _of("satclq", 300, "J: clauses against non-neighbors of high degree, per vertex.", count(0))

    clarkson: bool = _of("sbms", True, "Start from Clarkson's bounds.")
    unweighted_cover: bool = _of("sbms", True, "Start from a cover found by local search without the weights.")
    clique_leaves: bool = _of("sbms", True, "Order the adder's leaves by a partition into cliques (not in the paper).")

    unit_propagation: bool = _of("maxwclq", True, "Look for inconsistent subsets. Off: the partition bound alone.")
    failed_literals: bool = _of("maxwclq", True, "Test every soft clause, and not only the units.")
    splitting: bool = _of("maxwclq", True, "Rule 1: keep the weight that an inconsistent subset does not use.")
    top_k: bool = _of("maxwclq", True, "Rule 2: use a clause whose k heaviest literals fail.")

    learning: bool = _of("cdcl-mwc gc-cdcl", True, "Learn clauses. Off: backtrack chronologically.")
    pruning: bool = _of("cdcl-mwc gc-cdcl", True, "Prune by the bound: Babel's rule, and Lemma 2.")
    dominance: bool = _of("cdcl-mwc", True, "Take a vertex that outweighs the cliques that meet its neighbors.")
    minimize: bool = _of("cdcl-mwc", True, "Minimize explanations (Algorithm 4).")
    primal: bool = _of("cdcl-mwc", True, "Build a solution from each layer of the multicover.")
    vsids_nodes: int = _of("cdcl-mwc", 50000, "Nodes under VSIDS, before the paper's branching.", count(0))

    mycielski: str = _of("gc-cdcl", "adaptive", "When to try the Mycielski bound; adaptive is after a conflict.",
        _choice("adaptive", "always", "never"))
    root_mycielski: bool = _of("gc-cdcl", True, "The order-free Mycielski bound at the root, unless --mycielski never.")
    clique_finder: str = _of("gc-cdcl", "greedy", "How cliques are found.", _choice("greedy", "incremental"))
    branching: str = _of("gc-cdcl", "dsatur", "How two vertices are chosen to merge.", _choice("dsatur", "vsids"))
    peeling: bool = _of("gc-cdcl", True, "First remove vertices of degree below the lower bound.")
    extraction: bool = _of("gc-cdcl", False, "Replace an independent set by constraints on its neighborhoods.")
    separation: bool = _of("gc-cdcl", False, "Prune by Lemma 3: separate two vertices that together see a clique.")
    aware_propagation: bool = _of("gc-cdcl", False, "Transitivity-aware unit propagation.")
    vertex_order: str = _of("gc-cdcl", "file", "How the vertices are numbered, which breaks every tie.",
        _choice("file", "degeneracy"))
    bag_order: bool = _of("gc-cdcl", True, "Grow cliques from the largest bags first: factor O of Table 5.")
    color_variables: bool = _of("gc-cdcl", False, "Add a color variable for each vertex, and branch on these too.")
    # fmt: on

    def reading(self) -> dict[str, Any]:
        """The keywords of `read_graph`."""
        return {option.name: getattr(self, option.name) for option in declared("input")}

    @property
    def side_constraint(self) -> str | None:
        """The flag of one that is given."""
        given = [name for name in ("at_most", "at_least", "allowed", "constraints") if getattr(self, name) is not None]
        return flag(given[0]) if given else None

    @property
    def seconds_allowed(self) -> float | None:
        """About how long the run may take on an idle machine."""
        return min(filter(None, [self.time_limit, self.cpu_limit]), default=None)

    def changed(self) -> dict[str, Any]:
        return {o.name: getattr(self, o.name) for o in declared() if _differs(getattr(self, o.name), o.default)}


def _differs(value: Any, default: Any) -> bool:
    return type(value) is not type(default) or value != default


class Option(NamedTuple):
    name: str
    default: Any
    kind: Kind
    group: str
    help: str
    methods: tuple[str, ...]

    @property
    def flag(self) -> str:
        return flag(self.name)

    @property
    def described(self) -> str:
        """The help, with the choices and the default."""
        choices = f" One of {', '.join(self.kind.choices)}." if self.kind.choices else ""
        default = ("on" if self.default else "off") if self.kind is SWITCH else self.default
        return self.help + choices + ("" if self.default is None else f" Default: {default}.")

    @property
    def owned(self) -> str:
        """`described`, after the methods that it is a switch of."""
        return (f"[{', '.join(self.methods)}] " if self.methods else "") + self.described


_DECLARED = [Option(f.name, f.default, **f.metadata) for f in fields(Options)]


def flag(name: str) -> str:
    return "-k" if name == "k" else "--" + name.replace("_", "-")


def declared(*groups: str) -> list[Option]:
    """The options of these groups (input, fixed, side, formula, solve, proof, method), or all."""
    return [option for option in _DECLARED if not groups or option.group in groups]


def parse(given: Mapping[str, Any], *groups: str) -> Options:
    """Check keywords against the options of these groups. None stands for the default."""
    valid = {option.name: option for option in declared(*groups)}
    values = {}
    for name, value in given.items():
        option = valid.get(name.replace("-", "_"))
        if option is None:
            raise unknown("option", name, [key.replace("_", "-") if "-" in name else key for key in valid])
        if value is not None:
            values[option.name] = checked(option, value)
    return Options(**values)


def checked(option: Option, value: Any) -> Any:
    try:
        parsed = option.kind.parse(value)
    except (ValueError, OverflowError) as wanted:
        shown = value[0] if isinstance(value, tuple) and len(value) == 1 else value  # of a flag that may be repeated
        raise UsageError(f"{option.flag} takes {wanted}, not {shown!r}") from None
    if option.kind.choices and parsed not in option.kind.choices:
        raise unknown(option.flag, value, option.kind.choices)
    return parsed


def takes(*groups: str, without: tuple[str, ...] = ()) -> Callable[[F], F]:
    """Spell out a function's `**options` for `help`, notebooks and the type stub, as the options of these groups."""

    def decorate(function: F) -> F:
        signature = inspect.signature(function)
        *named, _ = signature.parameters.values()
        options = [o for o in declared(*groups) if o.name not in (*without, *signature.parameters)]
        named += [
            inspect.Parameter(
                o.name, inspect.Parameter.KEYWORD_ONLY, default=o.default, annotation=f"{o.kind.annotation} | None"
            )
            for o in options
        ]
        lines = [textwrap.fill(f"{o.name}: {o.owned}", 116, subsequent_indent="    ") for o in options]
        function.__signature__ = signature.replace(parameters=named)  # type: ignore[attr-defined]
        function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", *lines])
        return function

    return decorate
