"""CaDiCaL on one number of colors at a time. Each number has its own reduced graph and precolored clique."""

from graphenc.backends.stopping import Stopped
from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.component import Component
from graphenc.drivers.techniques.formula_costs import CLAUSE_WORK, room_for
from graphenc.drivers.techniques.open_colors import while_many_are_open
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.slices import Slices
from graphenc.pauses import loading
from graphenc.preprocess.colorings import coloring_core
from graphenc.preprocess.reduction import Reduction
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import COLORING, Goal
from graphenc.problems.witnesses import BySolver

_ENCODING = "pop"
_SOLVER = "cadical300"
_REDUCING = 20
"""Work for each edge, to reduce a graph for a number of colors."""
_FREE_CLAUSES = 3000
"""So many are loaded with no wait, since a tiny formula is decided sooner than local search gives up."""
_FIRST_CONFLICTS, _WORK_PER_MORE = 300, 500_000
"""CaDiCaL's slice, which grows by one conflict for so much work done, since each pause costs it a restart."""


def _question(bounds: Bounds) -> int:
    """The number of colors to try, which other techniques may change at any turn."""
    return bounds.lower if bounds.target is None else bounds.wanted


def _decisions(part: Component) -> Slices:
    bounds = part.bounds
    while not bounds.done:
        colors = _question(bounds)
        reduction = coloring_core(part.graph, colors)
        clauses = reduction.instance.graph.size * colors
        yield _REDUCING * part.graph.size + CLAUSE_WORK * max(0, clauses - _FREE_CLAUSES)
        if not (yield from room_for(clauses, part)) and _question(bounds) == colors:
            return
        if bounds.lower <= colors <= bounds.wanted and _question(bounds) == colors:
            yield from _decide(part, reduction, colors)


def _decide(part: Component, reduction: Reduction, colors: int) -> Slices:
    allowance.need_process()
    with loading("graphenc.backends.sat.solving"):
        from graphenc.backends.interface import Settings
        from graphenc.backends.sat.solving import Incremental
    with loading("graphenc.encodings.table"):
        from graphenc.encodings.table import decoded, find_encoding

    bounds = part.bounds
    name = f"{_ENCODING} on {_SOLVER}"
    encoded = find_encoding(_ENCODING, Goal.COLORING).build(reduction.instance, part.options, colors, objective=False)
    session = Incremental(encoded.model, Settings(_SOLVER, part.options, bounds.journal))
    bounds.journal.count(solver_calls=1)
    while not bounds.done and _question(bounds) == colors:
        before = session.work()
        try:
            values = session.run([], conflicts=_FIRST_CONFLICTS + before // _WORK_PER_MORE)
        except Stopped:
            yield session.work() - before
            continue
        if values is None:
            bounds.prove(colors + 1, name, BySolver(_ENCODING, _SOLVER))
        else:
            bounds.offer(reduction.lift.of_coloring(decoded(encoded, reduction.instance, values), part.graph), name)


SAT = Technique(
    "SAT",
    "CaDiCaL with `pop`, on the least number of colors still open",
    COLORING,
    _decisions,
    favor=while_many_are_open(0.25),
    witnesses=(BySolver,),
    certified_by="a SAT solver's lemmas on the plain formula",
)
