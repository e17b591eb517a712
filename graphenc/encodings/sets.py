"""A coloring as a cover by maximal independent sets (Mehrotra and Trick 1996), with every set listed.

A vertex in several chosen sets takes the first. No color has a number, so there is no symmetry to break.
"""

from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.graphs.graph import Graph
from graphenc.heuristics.maximal_sets import maximal_independent_sets
from graphenc.model.model import Model
from graphenc.model.repeats import drop_repeats
from graphenc.model.rows import Ragged, transposed


def sets(graph: Graph, colors: int, objective: bool) -> Encoded:
    model = Model()
    listed = maximal_independent_sets(graph)
    s = model.variables(
        "s", len(listed.starts) - 1, meaning="maximal independent set i, in lexicographic order, is a color"
    )
    holders = transposed(listed, graph.order)

    model.clauses(Ragged(s[holders.items], holders.starts))  # every vertex is in a chosen set
    drop_repeats(model, widest=len(s))  # twins are in the same sets
    if objective:
        model.minimize(s)
    else:
        model.at_most(s, colors)

    return Encoded(model, Decoder("sets", s, graph))
