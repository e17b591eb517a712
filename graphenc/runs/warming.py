"""`graphenc warm`: compile every kernel for every signature that a run can call it with.

The signatures are found by a rehearsal on tiny graphs, which is interpreted. Those with a bitset width are then
compiled for each width. tests/conftest.py fails if any test meets a signature that the rehearsal does not.
"""

import contextlib
import math
import tempfile
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextvars import copy_context
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from graphenc import options as option_table
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.shared import Shared
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.stages import carry_out
from graphenc.drivers.techniques.constrained import Whole
from graphenc.drivers.techniques.table import TECHNIQUES
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.listing.independent import list_independent_sets
from graphenc.engines.listing.wanted import wanted_sets
from graphenc.errors import OutputError, SolverError, unheard
from graphenc.graphs.generators import generate
from graphenc.graphs.graph import Graph, with_weights
from graphenc.heuristics.odd_walks import short_odd_cycles
from graphenc.heuristics.quick import quick_solution
from graphenc.kernels import cache, compiling, vectors
from graphenc.kernels.arguments import width_of, with_width
from graphenc.options import EDGE_COVERS
from graphenc.preprocess.reduction import Lift
from graphenc.problems.bounds import Bounds
from graphenc.problems.fixing import problem_on
from graphenc.problems.instance import Instance
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import PROBLEMS, find_problem
from graphenc.proofs.certifying import certify
from graphenc.proofs.checker.propagation import compact
from graphenc.proofs.checker.reading import Checker
from graphenc.runs.iterator import solutions
from graphenc.system import pools

_SLICES = 6  # of each technique
_PLAIN = [name for name, problem in PROBLEMS.items() if not problem.needs]
_LIMITED = [("independent-set", "2"), ("coloring", "2 per color")]
_RUNS: list[tuple[str, dict[str, Any]]] = [
    *((problem, {"preprocess": preprocess}) for problem in _PLAIN for preprocess in (True, False)),
    *(("independent-set", {"encoding": "ecc", "ecc": cover, "preprocess": False}) for cover in EDGE_COVERS),
    *(("clique", {"method": method}) for method in ("sbms", "maxwclq", "cdcl-mwc")),
    ("coloring", {"method": "gc-cdcl", "root_mycielski": False, "peeling": False}),
    ("coloring", {"encoding": "pop", "preprocess": False}),
]


def _solved(problem: str, graph: Graph, **keywords: Any) -> CheckedBounds:
    bounds = CheckedBounds(find_problem(problem)(graph))
    carry_out(bounds, with_defaults(find_problem(problem), option_table.parse({**keywords, "threads": 1})))
    return bounds


def _rehearse_technique(technique: Technique, graph: Graph) -> None:
    if technique.constrained:
        limited = [(find_problem(name), option_table.Options(at_least=(limit,))) for name, limit in _LIMITED]
        cases = [Bounds(problem_on(problem, graph, options).instance) for problem, options in limited]
    else:
        cases = [Bounds(Instance(technique.goals[-1], graph))]
        cases[0].offer(*quick_solution(cases[0].instance))
    kind = Whole if technique.constrained else Component
    for bounds in cases:
        for slices in technique.slices(kind(Shared(bounds), option_table.Options()), 1):
            deque(islice(slices, _SLICES), maxlen=0)


def _rehearse(more: Callable[[Graph], None]) -> None:
    compiling.patience.set(math.inf)
    plain = generate("mycielski", n=3)
    heavy = with_weights(plain, 1000 + plain.degrees)
    for graph in (plain, heavy):
        for problem, keywords in _RUNS:
            _solved(problem, graph, **keywords)
    _solved("clique", plain, method="satclq", random_cliques=1)
    _solved("clique", generate("queens", n=3), method="satclq", random_cliques=1, k=6)
    deque(short_odd_cycles(plain, np.full(2 * plain.size, 0.1), np.arange(plain.order)), maxlen=0)
    lift = Lift(plain.order, np.arange(plain.order), np.zeros(2, np.int32))
    lift.of_set(np.zeros(plain.order, bool))
    lift.of_coloring(np.arange(plain.order), plain)
    for technique in TECHNIQUES:
        if technique.has_kernels:
            _rehearse_technique(technique, plain)
    with tempfile.TemporaryDirectory() as folder:
        certify(_solved("independent-set", heavy), option_table.Options(verify=True), Path(folder, "proof"))
    compact(Checker(1, 0).db)
    for problem in _PLAIN:
        next(iter(solutions(problem, plain)))
    deque(list_independent_sets(plain, wanted_sets(find_problem("independent-set")(plain), 0, True, None)), maxlen=0)
    more(plain)


def all_variants(more: Callable[[Graph], None]) -> list[compiling.Variant]:
    """`more` calls the kernels that lie above this folder."""
    with unheard():
        copy_context().run(_rehearse, more)
    found: dict[str, compiling.Variant] = {}
    for variant in [each for each in compiling.variants if each.kernel.function.__module__.startswith("graphenc.")]:
        wide = [with_width(variant.signature, width) for width in vectors.WIDTHS if width_of(variant.signature)]
        found |= {each.name: each for each in map(variant.kernel.variant, wide or [variant.signature])}
    return list(found.values())


def _build(address: compiling.Address) -> None:
    compiling.variant_at(address).build()


def _built(variants: list[compiling.Variant], jobs: int) -> Generator[compiling.Variant, None, None]:
    if min(jobs, len(variants)) <= 1:
        for variant in variants:
            variant.build()
            yield variant
        return
    addresses = [variant.address for variant in variants]
    try:
        with contextlib.closing(pools.side_by_side(_build, addresses, min(jobs, len(variants)))) as places:
            yield from (variants[place] for place in places)
    except BrokenExecutor:
        raise SolverError("a compiler's process was killed, maybe for lack of memory: try fewer --jobs") from None


def warm(variants: list[compiling.Variant], jobs: int) -> Iterator[tuple[int, int, str]]:
    """Compile those that are missing or damaged, and clear all other code. Yields how many are done, of how many."""
    missing = sorted((each for each in variants if not each.is_stored()), key=lambda each: each.place)
    with contextlib.closing(_built(missing, jobs)) as built:
        for count, variant in enumerate(built, 1):
            if not variant.is_stored():
                raise OutputError(f"{cache.folder()}: can't be written: make room, or set NUMBA_CACHE_DIR")
            yield count, len(missing), variant.title
    cache.clear({each.name for each in variants})
