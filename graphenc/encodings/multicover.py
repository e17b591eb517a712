"""A soft clause for each clique of a multicover (Hébrard and Katsirelos 2018, section 4).

A vertex lies in as many cliques as it weighs, and a conflict-free set meets a clique at most once. So the set's
weight is the number of cliques that it meets.
"""

from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.encodings.pairwise import membership
from graphenc.graphs.graph import Graph
from graphenc.heuristics.multicover import clique_multicover
from graphenc.heuristics.partitions import large_cliques
from graphenc.model.model import Model
from graphenc.model.rows import Ragged


def multicover(conflicts: Graph, seed: int = 0) -> Encoded:
    model = Model()
    x = membership(model, conflicts)
    cliques, copies = clique_multicover(conflicts, large_cliques(conflicts, seed))

    model.clauses(-x[conflicts.edges])
    model.maximize(Ragged(x[cliques.items], cliques.starts), copies)

    return Encoded(model, Decoder("set", x))
