"""The clause-learning loop around the two propagators, run a slice at a time, and the strategies that set k."""

import numpy as np

from graphenc.engines.cdcl.analysis import resolve
from graphenc.engines.cdcl.propagation import propagate
from graphenc.engines.cdcl.restarts import restart_if_due
from graphenc.engines.cdcl.state import Core, new_core
from graphenc.engines.cdcl.trail import backjump, decide
from graphenc.engines.cdcl.vsids import most_active
from graphenc.engines.gc_cdcl.branching import most_saturated, smallest_domain
from graphenc.engines.gc_cdcl.contracted import FALSE, TRUE, follow_backjump
from graphenc.engines.gc_cdcl.palette import cut_domains, enforce_channeling
from graphenc.engines.gc_cdcl.propagator import enforce_coloring
from graphenc.engines.gc_cdcl.state import State, new_state
from graphenc.engines.gc_cdcl.transitivity import enforce_transitivity
from graphenc.engines.slices import SLICE, Slices
from graphenc.errors import UsageError
from graphenc.graphs.cores import cores
from graphenc.graphs.graph import Graph, adjacency_matrix
from graphenc.graphs.subgraphs import induced
from graphenc.heuristics.dsatur import dsatur
from graphenc.heuristics.greedy import greedy_independent_set
from graphenc.heuristics.mycielski import mycielski_bound
from graphenc.heuristics.searches import large_clique
from graphenc.kernels import bitsets
from graphenc.kernels.compiling import kernel, signed, step
from graphenc.options import Options
from graphenc.preprocess.peeling import peeled
from graphenc.preprocess.pipeline import prove_by_clique
from graphenc.preprocess.reduction import Lift
from graphenc.problems.bounds import Bounds

MOST_VERTICES = 8000
_PAUSED, _COLORED, _REFUTED = range(3)


def gc_cdcl(bounds: Bounds, options: Options) -> Slices:
    graph = bounds.instance.graph
    bounds.offer(dsatur(graph), "DSATUR")
    prove_by_clique(bounds, large_clique(graph, options.seed))
    if options.root_mycielski and options.mycielski != "never" and not bounds.done:
        bounds.prove(mycielski_bound(graph, bounds.wanted + 1), "Mycielski bound")
    bounds.journal.count(nodes=0, conflicts=0)
    yield from zykov_search(bounds, options)


def zykov_search(bounds: Bounds, options: Options) -> Slices:
    """Section 4.1: branch and bound keeps one engine. Bottom-up needs a new one for each number of colors."""
    bottom_up = options.search == "unsat-sat" and bounds.target is None
    while not bounds.done:
        floor = bounds.lower if bounds.target is None else bounds.target
        engine = Engine(bounds.instance.graph, floor, floor if bottom_up else bounds.wanted, options)
        counts = engine.core.counts
        while not bounds.done and not (bottom_up and bounds.lower > floor):
            nodes, conflicts = counts.nodes, counts.conflicts
            coloring, lower = engine.run(floor if bottom_up else bounds.wanted, SLICE)
            bounds.journal.count(nodes=counts.nodes - nodes, conflicts=counts.conflicts - conflicts)
            if coloring is not None:
                bounds.offer(coloring, "gc-cdcl")
            bounds.prove(lower, "gc-cdcl")
            yield SLICE - int(counts.work)


def peel(graph: Graph, colors: int) -> tuple[np.ndarray, np.ndarray]:
    """Theorem 1: a vertex with fewer neighbors than colors can be colored last. Returns the kept and the removed."""
    return peeled(graph, colors + 1)


class Engine:
    """Colors what is left of a graph when the vertices of degree below `floor` are peeled.

    The runs may ask for `most_colors` or fewer, and none for more than the one before it.
    """

    def __init__(self, graph: Graph, floor: int, most_colors: int, options: Options, log: int = 0) -> None:
        kept, removed = peel(graph, floor) if options.peeling else (np.arange(graph.order), np.empty(0, np.int32))
        if len(kept) > MOST_VERTICES:
            raise UsageError(
                f"gc-cdcl holds {MOST_VERTICES} vertices, and this graph has {len(kept)}: use --method auto"
            )
        rest = induced(graph, kept)
        extracted = greedy_independent_set(rest) if options.extraction and rest.size else np.zeros(len(kept), bool)
        order = cores(rest).order[::-1] if options.vertex_order == "degeneracy" else np.arange(len(kept))
        order = order[~extracted[order]]
        n, neighborhoods = len(order), bitsets.pack(adjacency_matrix(rest)[np.ix_(extracted, order)])
        self.graph = graph
        self.lift = Lift(
            order=graph.order, kept=kept[order], steps=np.append(removed, kept[extracted]).astype(np.int32)
        )
        self.state = new_state(induced(rest, order), neighborhoods, most_colors, options)
        color_variables = n * self.state.palette.width
        self.core = new_core(
            variables=n * n + color_variables + 1,
            assigned=n * n // 2 + color_variables + 1,
            levels=2 * n,
            learning=options.learning,
            vsids=self.state.switches.vsids,
            bags=self.state.graph.bags if options.aware_propagation else None,
            log=log,
        )
        self.core.value[[TRUE, FALSE]] = 1, -1

    def run(self, colors: int, work: int) -> tuple[np.ndarray | None, int]:
        """Look for a coloring with so many colors. Returns one, if it is found, and a lower bound."""
        self.state.counts.colors, self.core.counts.work = colors, work
        status = _search(self.core, self.state) if len(self.lift.kept) else _COLORED
        coloring = self.lift.of_coloring(self.state.graph.bags, self.graph) if status == _COLORED else None
        return coloring, colors + 1 if status == _REFUTED else min(int(self.state.counts.root_bound), colors + 1)


@kernel
def _search(core: Core, state: State) -> int:
    """Equation 1, Zykov's recurrence: each decision contracts a pair, and what is learned from it separates pairs."""
    counts, graph, palette = core.counts, state.graph, state.palette
    if palette.width and state.counts.colors < palette.counts.colors:
        backjump(core, signed(0))
        _follow_backjump(core, state)
        if cut_domains(core, graph, palette, state.counts.colors):
            return _REFUTED
    while counts.work > 0:
        conflict = propagate(core)
        conflict = conflict if conflict else enforce_transitivity(core, graph)
        if palette.width and not conflict:
            conflict = enforce_channeling(core, graph, palette)
        if not conflict and counts.propagated < counts.assigned:
            continue  # the bounds cost most, so they wait for the fixpoint of the rest
        conflict = conflict if conflict else enforce_coloring(core, state)
        if conflict:
            if not resolve(core, conflict):
                return _REFUTED
            restart_if_due(core, True)  # under DSATUR too, whose random choices make each descent a new one
            _follow_backjump(core, state)
        elif state.cliques.counts.clique_size == graph.counts.order:
            return _COLORED
        elif graph.counts.followed == counts.assigned:
            graph.level_ends[counts.level] = graph.counts.changes
            decide(core, _decision(core, state))
    return _PAUSED


@step
def _follow_backjump(core: Core, state: State) -> None:
    follow_backjump(core, state.graph)
    state.palette.counts.followed = min(state.palette.counts.followed, core.counts.propagated)
    state.counts.after_conflict = 1


@step
def _decision(core: Core, state: State) -> int:
    """Always a positive literal. VSIDS leaves the choice to DSATUR while no open variable has been in a conflict."""
    variable = most_active(core) if state.switches.vsids else -1
    if variable >= 0:
        return 2 * variable
    if state.palette.width:
        return smallest_domain(core, state.graph, state.palette)
    return most_saturated(core, state.graph, state.cliques, state.random)
