"""The search's proof in each of its forms, and the sample that foresees its size."""

import networkx as nx
import numpy as np
import pytest

import graphenc
from graphenc.engines.cliques.ordering import search_order
from graphenc.engines.tracing import trace_for
from graphenc.options import Options
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem
from graphenc.problems.witnesses import BySolver
from graphenc.proofs import search, sets
from graphenc.proofs.certifying import certify
from graphenc.proofs.steps import NoCertificate, Proof
from tests.proofs.certificates import certified, checked_twice
from tests.reference import gnp, resources


def heaviest_clique(case):
    graph = case.networkx()
    nx.set_node_attributes(graph, dict(enumerate(case.weights or [1] * case.n)), "weight")
    return nx.max_weight_clique(graph)[1]


@pytest.mark.parametrize("weights", [None, range(1, 200), (10**25, 10**25 + 1, 3 * 10**24)])
@pytest.mark.parametrize("by_roots", [False, True])
def test_with_few_slots_and_by_roots(tmp_path, monkeypatch, weights, by_roots):
    monkeypatch.setattr(search, "_FEWEST_SLOTS", 4)
    monkeypatch.setattr(sets, "best_plan", lambda question, plans, _: next(plans)._replace(by_roots=by_roots))
    cases = [gnp(24, 0.6, 1, weights), gnp(70, 0.75, 2, weights), gnp(200, 0.3, 3, weights)]
    for case in cases[:1] if isinstance(weights, tuple) else cases:  # the checker is slow on huge weights
        assert checked_twice("clique", case.graph(), tmp_path / "p", plain=case.n < 30).value == heaviest_clique(case)


def test_a_maximal_clique_of_conflicts_is_derived_once(tmp_path):
    graph = resources(150, 18, 1, range(1, 200)).graph()
    assert checked_twice("independent-set", graph, tmp_path / "p", plain=False).status == "optimal"
    assert any(line.startswith("pol") and line.split()[2].startswith("x") for line in (tmp_path / "p/proof.pbp").open())


@pytest.mark.parametrize("weights", [None, range(1, 200)])
def test_a_sample_foresees_the_length(weights):
    graph = gnp(170, 0.75, 1, weights).graph()
    need = graphenc.solve("clique", graph).value + 1
    question = search.Question(graph, np.arange(graph.order), np.empty(0), need)
    plan = search.Plan(search_order(graph))
    length = sum(map(len, search._batches(question, plan, trace_for(graph.order))))
    assert length > 10**5
    assert 0.7 < search._sampled(question, plan, np.inf).length / length < 1.4


def test_a_proof_that_would_pass_the_cap_is_not_begun(tmp_path, monkeypatch):
    written = []
    monkeypatch.setattr(Proof, "write", lambda proof, text: written.append(len(text)))
    with pytest.raises(NoCertificate, match=r"more than 1\.05 MB: raise --proof-limit"):
        certified("clique", gnp(180, 0.8, 1).graph(), tmp_path / "p", proof_limit="1M")
    assert sum(written) < 10_000


def test_an_argument_without_a_proof_is_named(tmp_path):
    graph = gnp(180, 0.8, 1).graph()
    bounds = CheckedBounds(find_problem("clique")(graph), k=graphenc.solve("clique", graph).value + 1)
    bounds.prove(bounds.wanted + 1, "ecc on cpsat", BySolver("ecc", "cpsat"))
    with pytest.raises(NoCertificate, match="the bound from ecc on cpsat has no proof, and a search would take"):
        certify(bounds, Options(k=-bounds.target, proof_limit=10**6), tmp_path / "p")
