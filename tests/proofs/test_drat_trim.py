"""drat-trim reads our DRAT proofs. `tools/build-drat-trim` builds it."""

import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import graphenc
from tests.proofs.certificates import certified
from tests.reference import gnp, of, shuffled

DRAT_TRIM = shutil.which("drat-trim") or shutil.which("drat-trim", path=Path(sys.executable).parent)
pytestmark = pytest.mark.skipif(not DRAT_TRIM, reason="needs drat-trim")

CASES = {
    "a clique": ("coloring", of(nx.lollipop_graph(5, 3)), {}),
    "Mycielski layers": ("coloring", shuffled(of(nx.mycielski_graph(5)), 3), {}),
    "a solver's lemmas": ("coloring", gnp(45, 0.5, 1), {}),
    "a decision": ("coloring", of(nx.chvatal_graph()), {"k": 3}),
    "fixed colors": ("coloring", gnp(30, 0.4, 2), {"precolor": {0: 1, 1: 5, 2: 9, 3: 2}}),
    "a clique cover": ("clique-cover", of(nx.cycle_graph(9)), {}),
    "an edge coloring": ("edge-coloring", of(nx.petersen_graph()), {}),
}


def is_accepted(folder):
    command = [DRAT_TRIM, folder / "formula.cnf", folder / "proof.drat"]
    return "s VERIFIED" in subprocess.run(command, capture_output=True, text=True, check=False).stdout


@pytest.mark.parametrize("name", CASES)
def test_it_accepts(tmp_path, name):
    problem, case, question = CASES[name]
    folder = certified(problem, case.graph(), tmp_path / "p", proof_format="drat", **question)
    assert graphenc.verify(case.graph(), folder, problem=problem, **question).certified
    assert is_accepted(folder)


def test_it_refuses_a_proof_without_its_steps(tmp_path):
    folder = certified("coloring", of(nx.chvatal_graph()).graph(), tmp_path / "p", proof_format="drat")
    (folder / "proof.drat").write_text("0\n")
    assert not is_accepted(folder)
