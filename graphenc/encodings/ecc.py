"""An at-most-one for each clique of an edge cover by cliques (Ignatiev, Morgado and Marques-Silva 2017, section 3).

The binary clauses on a clique's edges are a pairwise at-most-one in hiding. Said outright, it can take linear space.
"""

from graphenc.encodings.colors import Symmetry, color_variables
from graphenc.encodings.encoded import Decoder, Encoded
from graphenc.encodings.pairwise import membership
from graphenc.graphs.graph import Graph
from graphenc.heuristics.edge_cover import edge_cover
from graphenc.heuristics.large_cover import large_cover
from graphenc.heuristics.maximal_cover import maximal_cover
from graphenc.heuristics.overlapping_cover import overlapping_cover
from graphenc.heuristics.paper_cover import paper_cover
from graphenc.model.model import Model
from graphenc.model.rows import blocks

_COVERS = {
    "disjoint": edge_cover,
    "overlapping": overlapping_cover,
    "paper": paper_cover,
    "maximal": maximal_cover,
    "large": large_cover,
}


def ecc(conflicts: Graph, ecc_cover: str = "disjoint") -> Encoded:
    model = Model()
    x = membership(model, conflicts)

    for cliques, _ in blocks(_COVERS[ecc_cover](conflicts)):
        model.at_most_one(x[cliques])
    model.maximize(x, conflicts.weights)

    return Encoded(model, Decoder("set", x))


def ecc_coloring(
    graph: Graph, colors: int, symmetry: Symmetry, objective: bool, ecc_cover: str = "disjoint"
) -> Encoded:
    model = Model()
    x = color_variables(model, graph, colors, symmetry, objective)

    for cliques, _ in blocks(_COVERS[ecc_cover](graph)):
        model.at_most_one(x[cliques].transpose(0, 2, 1))  # for each clique and color

    return Encoded(model, Decoder("one-hot", x))
