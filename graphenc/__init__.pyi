"""The public interface, for type checkers and editors. `make generated` writes this file."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from os import PathLike
from typing import Any, SupportsFloat, SupportsIndex

from graphenc.backends.backend import Backend
from graphenc.encodings.encoded import Encoded
from graphenc.errors import (
    Error,
    InputError,
    InputWarning,
    InvalidCertificate,
    InvalidSolution,
    OutputError,
    SolverError,
    UsageError,
)
from graphenc.experiments.collections.fetching import fetch
from graphenc.experiments.conformance import check_encoding, check_solver
from graphenc.experiments.reporting import report, to_pandas
from graphenc.experiments.sweeping import sweep
from graphenc.files.paths import FilePath
from graphenc.formulas.formula import Formula
from graphenc.graphs.graph import Graph
from graphenc.model.model import Model
from graphenc.problems.result import Result
from graphenc.readers.reading import read_graph
from graphenc.runs.iterator import Solutions
from graphenc.version import __version__

__all__ = [
    "Backend",
    "Encoded",
    "Error",
    "Formula",
    "Graph",
    "InputError",
    "InputWarning",
    "InvalidCertificate",
    "InvalidSolution",
    "Model",
    "OutputError",
    "Result",
    "SolverError",
    "UsageError",
    "__version__",
    "check",
    "check_encoding",
    "check_solver",
    "compare",
    "decode",
    "encode",
    "fetch",
    "generate",
    "read_graph",
    "report",
    "solutions",
    "solve",
    "sweep",
    "to_pandas",
    "verify",
]

def check(
    problem: str,
    graph: Any,
    solution: Any,
    *,
    format: str | None = None,
    weights: FilePath | Mapping[Any, Any] | Iterable[Any] | None = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: FilePath | Iterable[Any] | None = None,
    group_by: str | int | None = None,
    threshold: SupportsFloat | str | None = None,
    absolute: bool | None = None,
    below: bool | None = None,
    include: str | int | Iterable[Any] | None = None,
    exclude: str | int | Iterable[Any] | None = None,
    precolor: FilePath | Mapping[Any, int] | None = None,
    at_most: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    at_least: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    allowed: FilePath | Mapping[Any, Any] | None = None,
    constraints: str | Callable[..., Any] | None = None,
    colors: SupportsIndex | None = None,
    start: FilePath | Result | Iterable[Any] | None = None,
) -> int | Decimal:
    """The value of a solution: a file, a Result, a list of vertices or a mapping to colors. Raises InvalidSolution.

    format: The graph's format, if its content does not tell.
    weights: Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. With
        mod200, vertex i weighs i mod 200 + 1, and likewise with mod3. Default: file.
    pick: Which graph of a file that has several, which sheet of a workbook, or which member of a zip.
    header: Whether an edge list's first row is a header.
    columns: An edge list's two endpoint columns, by name or number.
    charset: The file's text encoding, if it is not told from the content.
    labels: The node attribute that names the vertices, such as name or label.
    loops: keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE. One
        of drop, keep.
    vertices: A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.
    group_by: For rows such as (student, course): join the courses that share a value in this column.
    threshold: For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.
    absolute: With --threshold: compare each value without its sign.
    below: With --threshold: join the pairs whose value is below X instead.
    include: Vertices that the solution must hold.
    exclude: Vertices that it must not hold.
    precolor: For colorings: a vertex or an edge, and its color, on each line. Those colors keep their numbers.
    at_most: [COLUMN=]NUMBER [per GROUP], such as 20, price=3000, '3 per sector' or 'seats=1000 per color'. Repeatable.
    at_least: As --at-most. 'per color' is for each color that is used.
    allowed: For colorings: a vertex and the colors that it may have, on each line.
    constraints: A function f(model, x, graph) that adds constraints of your own.
    colors: How many colors there are: for fewest-conflicts and recoloring, or with --allowed or --constraints.
    start: A solution to start from, which is repaired if need be. For recoloring, the colors to keep.
    """

def compare(
    problem: str,
    graphs: Any,
    *,
    encodings: Any = None,
    solvers: Any = None,
    sizes_only: bool = False,
    jobs: int = 1,
    output: str | PathLike[str] | None = None,
    solver_cmd: str | PathLike[str] | Sequence[str | PathLike[str]] | None = None,
    solver_format: str | Sequence[str | None] | None = None,
    format: str | None = None,
    weights: FilePath | Mapping[Any, Any] | Iterable[Any] | None = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: FilePath | Iterable[Any] | None = None,
    group_by: str | int | None = None,
    threshold: SupportsFloat | str | None = None,
    absolute: bool | None = None,
    below: bool | None = None,
    include: str | int | Iterable[Any] | None = None,
    exclude: str | int | Iterable[Any] | None = None,
    precolor: FilePath | Mapping[Any, int] | None = None,
    at_most: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    at_least: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    allowed: FilePath | Mapping[Any, Any] | None = None,
    constraints: str | Callable[..., Any] | None = None,
    colors: SupportsIndex | None = None,
    start: FilePath | Result | Iterable[Any] | None = None,
    k: SupportsFloat | str | None = None,
    encoding_option: Mapping[str, Any] | str | Sequence[str] | None = None,
    amo: str | None = None,
    sum: str | None = None,
    ecc: str | None = "disjoint",
    symmetry: str | None = "order",
    preprocess: bool | None = None,
    shuffle: bool | None = False,
    renumber: bool | None = False,
    seed: SupportsIndex | None = 0,
    solver_option: Mapping[str, Any] | str | Sequence[str] | None = None,
    search: str | None = None,
    incremental: bool | None = True,
    time_limit: SupportsFloat | None = None,
    cpu_limit: SupportsFloat | None = None,
    gap: SupportsFloat | None = None,
    memory_limit: SupportsFloat | str | None = None,
    threads: SupportsIndex | None = None,
) -> list[dict[str, Any]]:
    """Run encodings x solvers on a graph or a list of graphs. Returns a sweep's rows, for each graph best first.

    solver_cmd: Outside solvers, each as [NAME=]CMD. They run beside `solvers`.
    solver_format: What they read: one format for all, or one for each.

    format: The graph's format, if its content does not tell.
    weights: Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. With
        mod200, vertex i weighs i mod 200 + 1, and likewise with mod3. Default: file.
    pick: Which graph of a file that has several, which sheet of a workbook, or which member of a zip.
    header: Whether an edge list's first row is a header.
    columns: An edge list's two endpoint columns, by name or number.
    charset: The file's text encoding, if it is not told from the content.
    labels: The node attribute that names the vertices, such as name or label.
    loops: keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE. One
        of drop, keep.
    vertices: A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.
    group_by: For rows such as (student, course): join the courses that share a value in this column.
    threshold: For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.
    absolute: With --threshold: compare each value without its sign.
    below: With --threshold: join the pairs whose value is below X instead.
    include: Vertices that the solution must hold.
    exclude: Vertices that it must not hold.
    precolor: For colorings: a vertex or an edge, and its color, on each line. Those colors keep their numbers.
    at_most: [COLUMN=]NUMBER [per GROUP], such as 20, price=3000, '3 per sector' or 'seats=1000 per color'. Repeatable.
    at_least: As --at-most. 'per color' is for each color that is used.
    allowed: For colorings: a vertex and the colors that it may have, on each line.
    constraints: A function f(model, x, graph) that adds constraints of your own.
    colors: How many colors there are: for fewest-conflicts and recoloring, or with --allowed or --constraints.
    start: A solution to start from, which is repaired if need be. For recoloring, the colors to keep.
    k: Decide: a clique or independent set of at least K, or any other solution of at most K.
    encoding_option: A keyword for your own encoding. It is a number if it reads as one. Repeatable.
    amo: How at-most-one becomes clauses. Default: pairwise up to 5 literals, then seqcounter. One of pairwise,
        seqcounter, sortnetwrk, cardnetwrk, bitwise, ladder, totalizer, mtotalizer, kmtotalizer, commander, product,
        bimander.
    sum: How a sum becomes clauses. Default: kmtotalizer, and adder for weights. One of seqcounter, sortnetwrk,
        cardnetwrk, totalizer, mtotalizer, kmtotalizer, adder, gte, bdd.
    ecc: The ecc encoding's cliques: they share no edge; may; are as Ignatiev et al. print them; maximal; or large. One
        of disjoint, overlapping, paper, maximal, large. Default: disjoint.
    symmetry: For coloring: precolor a clique, and with 'order' also order the other colors. One of none, clique, order.
        Default: order.
    preprocess: Reductions and heuristic starting bounds. Default: on, but off for encode and for a paper's method.
    shuffle: Permute the formula's variables, clauses and literals, and flip polarities, by --seed. Default: off.
    renumber: Permute the graph's vertices first, by --seed. Default: off.
    seed: The seed of every random choice. Default: 0.
    solver_option: One of the solver's own options, if it has any that graphenc passes on. Repeatable.
    search: The order in which bounds are tried. Default: native if solver and encoding can, else sat-unsat. One of sat-
        unsat, unsat-sat, binary, quasi-binary, native.
    incremental: Keep one solver for all bounds, if it takes assumptions. Default: on.
    time_limit: Wall-clock limit, less the loading of code and the compiling of kernels.
    cpu_limit: Limit on the CPU time of all the run's processes and threads. Reports then rank by CPU time.
    gap: Stop once the bounds are this close, relative to the larger: 0.01 is 1%.
    memory_limit: Limit on resident memory, such as 500M or 4G.
    threads: Default: the usable cores for auto on Linux, else 1.
    """

def decode(
    graph: Any,
    formula: str | PathLike[str],
    solver_output: str | PathLike[str],
    encoding: Any = None,
    *,
    format: str | None = None,
    weights: FilePath | Mapping[Any, Any] | Iterable[Any] | None = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: FilePath | Iterable[Any] | None = None,
    group_by: str | int | None = None,
    threshold: SupportsFloat | str | None = None,
    absolute: bool | None = None,
    below: bool | None = None,
) -> Result:
    """Check and report what a solver printed for a formula that `encode` wrote from this graph.

    `encoding` is needed only for a user's encoding whose decoding the header could not hold.

    format: The graph's format, if its content does not tell.
    weights: Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. With
        mod200, vertex i weighs i mod 200 + 1, and likewise with mod3. Default: file.
    pick: Which graph of a file that has several, which sheet of a workbook, or which member of a zip.
    header: Whether an edge list's first row is a header.
    columns: An edge list's two endpoint columns, by name or number.
    charset: The file's text encoding, if it is not told from the content.
    labels: The node attribute that names the vertices, such as name or label.
    loops: keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE. One
        of drop, keep.
    vertices: A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.
    group_by: For rows such as (student, course): join the courses that share a value in this column.
    threshold: For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.
    absolute: With --threshold: compare each value without its sign.
    below: With --threshold: join the pairs whose value is below X instead.
    """

def encode(
    problem: str,
    graph: Any,
    *,
    format: str | None = None,
    weights: FilePath | Mapping[Any, Any] | Iterable[Any] | None = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: FilePath | Iterable[Any] | None = None,
    group_by: str | int | None = None,
    threshold: SupportsFloat | str | None = None,
    absolute: bool | None = None,
    below: bool | None = None,
    include: str | int | Iterable[Any] | None = None,
    exclude: str | int | Iterable[Any] | None = None,
    precolor: FilePath | Mapping[Any, int] | None = None,
    at_most: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    at_least: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    allowed: FilePath | Mapping[Any, Any] | None = None,
    constraints: str | Callable[..., Any] | None = None,
    colors: SupportsIndex | None = None,
    start: FilePath | Result | Iterable[Any] | None = None,
    k: SupportsFloat | str | None = None,
    encoding: str | Callable[..., Any] | None = None,
    encoding_option: Mapping[str, Any] | str | Sequence[str] | None = None,
    amo: str | None = None,
    sum: str | None = None,
    ecc: str | None = "disjoint",
    symmetry: str | None = "order",
    preprocess: bool | None = None,
    shuffle: bool | None = False,
    renumber: bool | None = False,
    seed: SupportsIndex | None = 0,
) -> Formula:
    """Encode a problem on a graph. With `k` the formula is a decision, and else it has an objective.

    format: The graph's format, if its content does not tell.
    weights: Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. With
        mod200, vertex i weighs i mod 200 + 1, and likewise with mod3. Default: file.
    pick: Which graph of a file that has several, which sheet of a workbook, or which member of a zip.
    header: Whether an edge list's first row is a header.
    columns: An edge list's two endpoint columns, by name or number.
    charset: The file's text encoding, if it is not told from the content.
    labels: The node attribute that names the vertices, such as name or label.
    loops: keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE. One
        of drop, keep.
    vertices: A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.
    group_by: For rows such as (student, course): join the courses that share a value in this column.
    threshold: For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.
    absolute: With --threshold: compare each value without its sign.
    below: With --threshold: join the pairs whose value is below X instead.
    include: Vertices that the solution must hold.
    exclude: Vertices that it must not hold.
    precolor: For colorings: a vertex or an edge, and its color, on each line. Those colors keep their numbers.
    at_most: [COLUMN=]NUMBER [per GROUP], such as 20, price=3000, '3 per sector' or 'seats=1000 per color'. Repeatable.
    at_least: As --at-most. 'per color' is for each color that is used.
    allowed: For colorings: a vertex and the colors that it may have, on each line.
    constraints: A function f(model, x, graph) that adds constraints of your own.
    colors: How many colors there are: for fewest-conflicts and recoloring, or with --allowed or --constraints.
    start: A solution to start from, which is repaired if need be. For recoloring, the colors to keep.
    k: Decide: a clique or independent set of at least K, or any other solution of at most K.
    encoding: One from 'graphenc list', or FILE.py:FUNCTION.
    encoding_option: A keyword for your own encoding. It is a number if it reads as one. Repeatable.
    amo: How at-most-one becomes clauses. Default: pairwise up to 5 literals, then seqcounter. One of pairwise,
        seqcounter, sortnetwrk, cardnetwrk, bitwise, ladder, totalizer, mtotalizer, kmtotalizer, commander, product,
        bimander.
    sum: How a sum becomes clauses. Default: kmtotalizer, and adder for weights. One of seqcounter, sortnetwrk,
        cardnetwrk, totalizer, mtotalizer, kmtotalizer, adder, gte, bdd.
    ecc: The ecc encoding's cliques: they share no edge; may; are as Ignatiev et al. print them; maximal; or large. One
        of disjoint, overlapping, paper, maximal, large. Default: disjoint.
    symmetry: For coloring: precolor a clique, and with 'order' also order the other colors. One of none, clique, order.
        Default: order.
    preprocess: Reductions and heuristic starting bounds. Default: on, but off for encode and for a paper's method.
    shuffle: Permute the formula's variables, clauses and literals, and flip polarities, by --seed. Default: off.
    renumber: Permute the graph's vertices first, by --seed. Default: off.
    seed: The seed of every random choice. Default: 0.
    """

def generate(
    family: str,
    *,
    n: SupportsIndex = ...,
    p: SupportsFloat = ...,
    columns: SupportsIndex = ...,
    size: SupportsIndex = ...,
    alpha: SupportsFloat = ...,
    degree: SupportsFloat = ...,
    max_degree: SupportsIndex = ...,
    mu: SupportsFloat = ...,
    tau1: SupportsFloat = ...,
    tau2: SupportsFloat = ...,
    min_community: SupportsIndex = ...,
    max_community: SupportsIndex = ...,
    extra: SupportsIndex = ...,
    cliques: SupportsIndex = ...,
    items: SupportsIndex = ...,
    bundle: SupportsIndex = ...,
    seed: SupportsIndex = ...,
) -> Graph:
    """A graph of a family, such as `generate("gnp", n=100, p=0.5, seed=1)`."""

def solutions(
    problem: str,
    graph: Any,
    *,
    k: SupportsFloat | str | None = None,
    limit: SupportsIndex | None = None,
    time_limit: SupportsFloat | None = None,
    format: str | None = None,
    weights: FilePath | Mapping[Any, Any] | Iterable[Any] | None = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: FilePath | Iterable[Any] | None = None,
    group_by: str | int | None = None,
    threshold: SupportsFloat | str | None = None,
    absolute: bool | None = None,
    below: bool | None = None,
    include: str | int | Iterable[Any] | None = None,
    exclude: str | int | Iterable[Any] | None = None,
    precolor: FilePath | Mapping[Any, int] | None = None,
) -> Solutions:
    """Iterate over all optimal solutions, each once. Colorings count once up to renaming.

    With k: over the maximal cliques or independent sets that weigh at least k, the minimal covers that weigh at most
    k, or the colorings with at most k colors. It ends after `limit` solutions, or `time_limit` seconds after the call.
    Its attribute `complete` then says whether those were all.

    format: The graph's format, if its content does not tell.
    weights: Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. With
        mod200, vertex i weighs i mod 200 + 1, and likewise with mod3. Default: file.
    pick: Which graph of a file that has several, which sheet of a workbook, or which member of a zip.
    header: Whether an edge list's first row is a header.
    columns: An edge list's two endpoint columns, by name or number.
    charset: The file's text encoding, if it is not told from the content.
    labels: The node attribute that names the vertices, such as name or label.
    loops: keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE. One
        of drop, keep.
    vertices: A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.
    group_by: For rows such as (student, course): join the courses that share a value in this column.
    threshold: For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.
    absolute: With --threshold: compare each value without its sign.
    below: With --threshold: join the pairs whose value is below X instead.
    include: Vertices that the solution must hold.
    exclude: Vertices that it must not hold.
    precolor: For colorings: a vertex or an edge, and its color, on each line. Those colors keep their numbers.
    """

def solve(
    problem: str,
    graph: Any,
    *,
    callback: Callable[..., Any] | None = None,
    format: str | None = None,
    weights: FilePath | Mapping[Any, Any] | Iterable[Any] | None = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: FilePath | Iterable[Any] | None = None,
    group_by: str | int | None = None,
    threshold: SupportsFloat | str | None = None,
    absolute: bool | None = None,
    below: bool | None = None,
    include: str | int | Iterable[Any] | None = None,
    exclude: str | int | Iterable[Any] | None = None,
    precolor: FilePath | Mapping[Any, int] | None = None,
    at_most: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    at_least: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    allowed: FilePath | Mapping[Any, Any] | None = None,
    constraints: str | Callable[..., Any] | None = None,
    colors: SupportsIndex | None = None,
    start: FilePath | Result | Iterable[Any] | None = None,
    k: SupportsFloat | str | None = None,
    encoding: str | Callable[..., Any] | None = None,
    encoding_option: Mapping[str, Any] | str | Sequence[str] | None = None,
    amo: str | None = None,
    sum: str | None = None,
    ecc: str | None = "disjoint",
    symmetry: str | None = "order",
    preprocess: bool | None = None,
    shuffle: bool | None = False,
    renumber: bool | None = False,
    seed: SupportsIndex | None = 0,
    method: str | None = None,
    solver: str | Backend | None = None,
    solver_cmd: FilePath | None = None,
    solver_format: str | None = None,
    solver_option: Mapping[str, Any] | str | Sequence[str] | None = None,
    search: str | None = None,
    incremental: bool | None = True,
    time_limit: SupportsFloat | None = None,
    cpu_limit: SupportsFloat | None = None,
    gap: SupportsFloat | None = None,
    memory_limit: SupportsFloat | str | None = None,
    threads: SupportsIndex | None = None,
    proof: FilePath | None = None,
    proof_format: str | None = None,
    proof_limit: SupportsFloat | str | None = None,
    verify: bool | None = None,
    random_cliques: SupportsIndex | None = 10000,
    degree_bound: bool | None = True,
    vertex_filter: bool | None = True,
    edge_filter: bool | None = True,
    binary_clauses: SupportsIndex | None = 300,
    clarkson: bool | None = True,
    unweighted_cover: bool | None = True,
    clique_leaves: bool | None = True,
    unit_propagation: bool | None = True,
    failed_literals: bool | None = True,
    splitting: bool | None = True,
    top_k: bool | None = True,
    learning: bool | None = True,
    pruning: bool | None = True,
    dominance: bool | None = True,
    minimize: bool | None = True,
    primal: bool | None = True,
    vsids_nodes: SupportsIndex | None = 50000,
    mycielski: str | None = "adaptive",
    root_mycielski: bool | None = True,
    clique_finder: str | None = "greedy",
    branching: str | None = "dsatur",
    peeling: bool | None = True,
    extraction: bool | None = False,
    separation: bool | None = False,
    aware_propagation: bool | None = False,
    vertex_order: str | None = "file",
    bag_order: bool | None = True,
    color_variables: bool | None = False,
) -> Result:
    """Solve a problem on a graph: a Graph, a path, a NetworkX graph, a SciPy matrix or a list of edges.

    The keywords are the flags' names. A limit ends the run with the best checked solution and true bounds. A
    KeyboardInterrupt or an Error carries the same in its attribute `result`.

    callback: f(value, solution, bounds), or f(result). It is called at each improvement, and at least once a second.
        If it returns true, the run ends.

    format: The graph's format, if its content does not tell.
    weights: Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. With
        mod200, vertex i weighs i mod 200 + 1, and likewise with mod3. Default: file.
    pick: Which graph of a file that has several, which sheet of a workbook, or which member of a zip.
    header: Whether an edge list's first row is a header.
    columns: An edge list's two endpoint columns, by name or number.
    charset: The file's text encoding, if it is not told from the content.
    labels: The node attribute that names the vertices, such as name or label.
    loops: keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE. One
        of drop, keep.
    vertices: A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.
    group_by: For rows such as (student, course): join the courses that share a value in this column.
    threshold: For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.
    absolute: With --threshold: compare each value without its sign.
    below: With --threshold: join the pairs whose value is below X instead.
    include: Vertices that the solution must hold.
    exclude: Vertices that it must not hold.
    precolor: For colorings: a vertex or an edge, and its color, on each line. Those colors keep their numbers.
    at_most: [COLUMN=]NUMBER [per GROUP], such as 20, price=3000, '3 per sector' or 'seats=1000 per color'. Repeatable.
    at_least: As --at-most. 'per color' is for each color that is used.
    allowed: For colorings: a vertex and the colors that it may have, on each line.
    constraints: A function f(model, x, graph) that adds constraints of your own.
    colors: How many colors there are: for fewest-conflicts and recoloring, or with --allowed or --constraints.
    start: A solution to start from, which is repaired if need be. For recoloring, the colors to keep.
    k: Decide: a clique or independent set of at least K, or any other solution of at most K.
    encoding: One from 'graphenc list', or FILE.py:FUNCTION.
    encoding_option: A keyword for your own encoding. It is a number if it reads as one. Repeatable.
    amo: How at-most-one becomes clauses. Default: pairwise up to 5 literals, then seqcounter. One of pairwise,
        seqcounter, sortnetwrk, cardnetwrk, bitwise, ladder, totalizer, mtotalizer, kmtotalizer, commander, product,
        bimander.
    sum: How a sum becomes clauses. Default: kmtotalizer, and adder for weights. One of seqcounter, sortnetwrk,
        cardnetwrk, totalizer, mtotalizer, kmtotalizer, adder, gte, bdd.
    ecc: The ecc encoding's cliques: they share no edge; may; are as Ignatiev et al. print them; maximal; or large. One
        of disjoint, overlapping, paper, maximal, large. Default: disjoint.
    symmetry: For coloring: precolor a clique, and with 'order' also order the other colors. One of none, clique, order.
        Default: order.
    preprocess: Reductions and heuristic starting bounds. Default: on, but off for encode and for a paper's method.
    shuffle: Permute the formula's variables, clauses and literals, and flip polarities, by --seed. Default: off.
    renumber: Permute the graph's vertices first, by --seed. Default: off.
    seed: The seed of every random choice. Default: 0.
    method: A method from 'graphenc list'. Default: auto, unless an encoding, solver or search is named.
    solver: A solver from 'graphenc list', or FILE.py:NAME.
    solver_cmd: An outside solver. {input} and {output} stand for its files; else the formula is appended.
    solver_format: What --solver-cmd reads. Default: cnf or a wcnf, as a tiny formula shows. One of cnf, wcnf, wcnf-
        legacy, opb, opb-2024, lp, mps, asp.
    solver_option: One of the solver's own options, if it has any that graphenc passes on. Repeatable.
    search: The order in which bounds are tried. Default: native if solver and encoding can, else sat-unsat. One of sat-
        unsat, unsat-sat, binary, quasi-binary, native.
    incremental: Keep one solver for all bounds, if it takes assumptions. Default: on.
    time_limit: Wall-clock limit, less the loading of code and the compiling of kernels.
    cpu_limit: Limit on the CPU time of all the run's processes and threads. Reports then rank by CPU time.
    gap: Stop once the bounds are this close, relative to the larger: 0.01 is 1%.
    memory_limit: Limit on resident memory, such as 500M or 4G.
    threads: Default: the usable cores for auto on Linux, else 1.
    proof: After solving, write a certificate to this folder: the solution, a plain formula, and a proof.
    proof_format: VeriPB's format 3.0, which is the default, or 1.2; or DRAT, for coloring. One of veripb3, veripb1,
        drat.
    proof_limit: Give up on a certificate that would be larger. Default: 2G.
    verify: Check the certificate as 'graphenc verify' does, before it is kept.
    random_cliques: [satclq] Random maximal cliques tried for the lower bound. Default: 10000.
    degree_bound: [satclq] Start from the upper bound that the degrees give. Default: on.
    vertex_filter: [satclq] Drop vertices whose effective degree is below K - 1. Default: on.
    edge_filter: [satclq] Drop edges with fewer than K - 2 common neighbors. Default: on.
    binary_clauses: [satclq] J: clauses against non-neighbors of high degree, per vertex. Default: 300.
    clarkson: [sbms] Start from Clarkson's bounds. Default: on.
    unweighted_cover: [sbms] Start from a cover found by local search without the weights. Default: on.
    clique_leaves: [sbms] Order the adder's leaves by a partition into cliques (not in the paper). Default: on.
    unit_propagation: [maxwclq] Look for inconsistent subsets. Off: the partition bound alone. Default: on.
    failed_literals: [maxwclq] Test every soft clause, and not only the units. Default: on.
    splitting: [maxwclq] Rule 1: keep the weight that an inconsistent subset does not use. Default: on.
    top_k: [maxwclq] Rule 2: use a clause whose k heaviest literals fail. Default: on.
    learning: [cdcl-mwc, gc-cdcl] Learn clauses. Off: backtrack chronologically. Default: on.
    pruning: [cdcl-mwc, gc-cdcl] Prune by the bound: Babel's rule, and Lemma 2. Default: on.
    dominance: [cdcl-mwc] Take a vertex that outweighs the cliques that meet its neighbors. Default: on.
    minimize: [cdcl-mwc] Minimize explanations (Algorithm 4). Default: on.
    primal: [cdcl-mwc] Build a solution from each layer of the multicover. Default: on.
    vsids_nodes: [cdcl-mwc] Nodes under VSIDS, before the paper's branching. Default: 50000.
    mycielski: [gc-cdcl] When to try the Mycielski bound; adaptive is after a conflict. One of adaptive, always, never.
        Default: adaptive.
    root_mycielski: [gc-cdcl] The order-free Mycielski bound at the root, unless --mycielski never. Default: on.
    clique_finder: [gc-cdcl] How cliques are found. One of greedy, incremental. Default: greedy.
    branching: [gc-cdcl] How two vertices are chosen to merge. One of dsatur, vsids. Default: dsatur.
    peeling: [gc-cdcl] First remove vertices of degree below the lower bound. Default: on.
    extraction: [gc-cdcl] Replace an independent set by constraints on its neighborhoods. Default: off.
    separation: [gc-cdcl] Prune by Lemma 3: separate two vertices that together see a clique. Default: off.
    aware_propagation: [gc-cdcl] Transitivity-aware unit propagation. Default: off.
    vertex_order: [gc-cdcl] How the vertices are numbered, which breaks every tie. One of file, degeneracy. Default:
        file.
    bag_order: [gc-cdcl] Grow cliques from the largest bags first: factor O of Table 5. Default: on.
    color_variables: [gc-cdcl] Add a color variable for each vertex, and branch on these too. Default: off.
    """

def verify(
    graph: Any,
    folder: str | PathLike[str],
    *,
    problem: str | None = None,
    k: Any = None,
    format: str | None = None,
    weights: FilePath | Mapping[Any, Any] | Iterable[Any] | None = "file",
    pick: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    charset: str | None = None,
    labels: str | None = None,
    loops: str | None = None,
    vertices: FilePath | Iterable[Any] | None = None,
    group_by: str | int | None = None,
    threshold: SupportsFloat | str | None = None,
    absolute: bool | None = None,
    below: bool | None = None,
    include: str | int | Iterable[Any] | None = None,
    exclude: str | int | Iterable[Any] | None = None,
    precolor: FilePath | Mapping[Any, int] | None = None,
    at_most: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    at_least: str | SupportsFloat | Sequence[str | SupportsFloat] | None = None,
    allowed: FilePath | Mapping[Any, Any] | None = None,
    colors: SupportsIndex | None = None,
) -> Result:
    """Check a folder that `solve` wrote with `proof`, against the graph, read with the same options.

    With `problem`, the certificate must be for just that question: that problem, and the `k`, fixed vertices and
    constraints that are given, and no others.

    Returns what is proved, in words in `certificate["proves"]`. Raises InvalidCertificate at the first fault.

    format: The graph's format, if its content does not tell.
    weights: Vertex weights: file (the graph's own), unit, a file of 'vertex weight' lines, or a column's name. With
        mod200, vertex i weighs i mod 200 + 1, and likewise with mod3. Default: file.
    pick: Which graph of a file that has several, which sheet of a workbook, or which member of a zip.
    header: Whether an edge list's first row is a header.
    columns: An edge list's two endpoint columns, by name or number.
    charset: The file's text encoding, if it is not told from the content.
    labels: The node attribute that names the vertices, such as name or label.
    loops: keep: a loop puts its vertex in every cover, and in no independent set. Default: drop, but keep for PACE. One
        of drop, keep.
    vertices: A node table. Its vertices are added to the graph, so that isolated ones count. Limits use its columns.
    group_by: For rows such as (student, course): join the courses that share a value in this column.
    threshold: For a matrix of values, or an edge list with a value column: join the pairs whose value is at least X.
    absolute: With --threshold: compare each value without its sign.
    below: With --threshold: join the pairs whose value is below X instead.
    include: Vertices that the solution must hold.
    exclude: Vertices that it must not hold.
    precolor: For colorings: a vertex or an edge, and its color, on each line. Those colors keep their numbers.
    at_most: [COLUMN=]NUMBER [per GROUP], such as 20, price=3000, '3 per sector' or 'seats=1000 per color'. Repeatable.
    at_least: As --at-most. 'per color' is for each color that is used.
    allowed: For colorings: a vertex and the colors that it may have, on each line.
    colors: How many colors there are: for fewest-conflicts and recoloring, or with --allowed or --constraints.
    """
