import networkx as nx
import pytest

import graphenc
from graphenc.graphs.generators import FAMILIES
from graphenc.graphs.graph import digest_of


@pytest.mark.parametrize("family", FAMILIES)
def test_a_seed_gives_one_graph(family):
    first, again, other = (digest_of(graphenc.generate(family, seed=seed)) for seed in (1, 1, 2))
    assert first == again and (first != other or family in ("mycielski", "queens"))


def test_published_sizes():
    assert nx.is_isomorphic(nx.Graph(graphenc.generate("mycielski", n=3).edges.tolist()), nx.mycielski_graph(4))
    for graph, size in [
        (graphenc.generate("mycielski", n=5), (47, 236)),
        (graphenc.generate("queens", n=8, columns=12), (96, 1368)),
        (graphenc.generate("gnp", n=30, p=1), (30, 435)),
    ]:
        assert (graph.order, graph.size) == size
    assert graphenc.generate("rb", n=30).size == pytest.approx(17827, rel=0.03)
    assert graphenc.generate("lfr", n=5000, degree=20).size == pytest.approx(50000, rel=0.05)


def test_hidden_optima():
    assert graphenc.solve("vertex-cover", graphenc.generate("rb", n=12, size=7)).value == 12 * 7 - 12
    assert graphenc.solve("clique", graphenc.generate("pigeonhole", n=5, extra=300)).value == 44


def test_parameters_in_each_form(cli):
    forms = [["n=9", "p=0.4"], ["--n", 9, "--p", 0.4], ["-n", 9, "-p", 0.4], [9, 0.4]]
    assert len({cli("generate", "gnp", *form, "--seed", 3).stdout for form in forms}) == 1
    assert "probability" in cli("generate", "gnp", "p=2", status=2).stderr
    assert "too many" in cli("generate", "gnp", "n=100000000", status=2).stderr
