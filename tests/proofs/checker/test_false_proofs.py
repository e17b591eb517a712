"""The checker never accepts a false claim."""

import contextlib
import io
import itertools
import json
import random
import re
import shutil
from pathlib import Path

import networkx as nx
import pytest

import graphenc
from graphenc.proofs import certifying
from graphenc.proofs.checker import parsing, reading
from tests.proofs import plain_checker
from tests.proofs.certificates import certified
from tests.reference import Case, gnp, of, optimum

pytestmark = pytest.mark.filterwarnings("ignore::graphenc.InputWarning")
SAMPLES = Path(__file__).parents[2] / "samples" / "certificate-1"
CASE = gnp(16, 0.5, 3, (1, 2, 5))


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(), count=1, flags=re.MULTILINE)
    assert count
    path.write_text(text)


def refused(graph, folder, message):
    with pytest.raises(graphenc.InvalidCertificate, match=message):
        graphenc.verify(graph, folder)


@pytest.mark.parametrize(
    ("name", "pattern", "replacement", "message"),
    [
        ("proof.pbp", r"^(o .*\n)[\s\S]*", r"\1a >= 1 ;\nc 70\n", "line 4: is no rule"),
        ("proof.pbp", r"^o ", "del id 1\no ", "line 3: must be 'o'"),
        ("proof.pbp", r"^(o .*\n)", r"\1del id 1\n\1", "line 5: is no rule"),
        ("proof.pbp", r"^(o .*\n)", r"\1red 1 x1 1 ~x2 >= 1 ; x1 -> x2 x2 -> x1\n", "line 4: its witness changes"),
        (
            "proof.pbp",
            r"^(o .*\n)",
            r"\1red 1 x17 >= 1 ; x17 -> 1\nred 1 ~x17 >= 1 ; x17 -> 0\n",
            "line 5: its witness",
        ),
        ("proof.pbp", r"^(o .*\n)", r"\1rup >= 1 ;\n", "line 4: does not follow"),
        ("proof.pbp", r"^(o .*\n)", r"\1del id 1\npol 1\n", "line 5: names a row"),
        ("proof.pbp", r"^(o .*\n)", r"\1pol 1 -1 *\n", "line 4: is malformed"),
        ("proof.pbp", r"^(o .*\n)", r"\1pol x99999999999\n", "line 4: is malformed"),
        ("proof.pbp", r"^(o .*\n)", rf"\1pol 1 {2**32} * {2**32} * ~x1 +\nrup >= 1 ;\n", "line 5: does not follow"),
        ("proof.pbp", r"^(o .*?)~", r"\1", "line 3: does not log a solution"),
        ("proof.pbp", r"[\s\S]*", "", "line 1: must be 'pseudo"),
        ("proof.pbp", r"^(o .*\n)[\s\S]*", r"\1c 1\n", "line 4: no contradiction"),
        ("proof.pbp", r"^c .*\n", "", "must end with"),
        ("proof.pbp", r"^(c .*\n)", r"\1rup >= 1 ;\n", "must end with"),
        ("formula.opb", r"^1 ~x1 1 .*\n", "", "formula.opb, line 5: is not"),
        ("formula.opb", r">= 1 ;", ">= 2 ;", "formula.opb, line 5: is not"),
        ("formula.opb", r"min: -\d", "min: -9", "formula.opb, line 4: is not"),
        ("formula.opb", r"\Z", ">= 1 ;\n", "formula.opb, line"),
        ("solution.txt", r".*\n", "", "has the value"),
        ("solution.txt", r"[\s\S]*", "\n".join(map(str, range(16))), "are not neighbors"),
        ("certificate.json", r'"clique"', '"independent-set"', "are neighbors"),
        ("certificate.json", r'"optimal"', '"feasible"', "status is damaged"),
        ("certificate.json", r'"exclude": \[', '"exclude": [99', "beyond"),
        ("certificate.json", r"\{", "", "not JSON"),
    ],
)
def test_tampering(tmp_path, name, pattern, replacement, message):
    folder = certified("clique", CASE.graph(), tmp_path / "p", proof_format="veripb1")
    edit(folder / name, pattern, replacement)
    refused(CASE.graph(), folder, message)


@pytest.mark.parametrize("proof_format", ["veripb3", "veripb1", "drat"])
def test_a_proof_cut_anywhere(tmp_path, proof_format):
    graph = of(nx.chvatal_graph()).graph()
    folder = certified("coloring", graph, tmp_path / "p", proof_format=proof_format)
    [path] = folder.glob("proof.*")
    text = path.read_bytes()
    for length in [*range(0, len(text) - 1, 1 + len(text) // 40), len(text) - 2]:
        path.write_bytes(text[:length])
        refused(graph, folder, path.name)
    path.write_bytes(text.replace(b"\n", b"\r\n") + b"\r\n")
    assert graphenc.verify(graph, folder).value == 4
    path.unlink()
    refused(graph, folder, path.name)


@pytest.mark.parametrize("non_edges", [0, 10**6])
def test_another_graph_and_other_weights(tmp_path, monkeypatch, non_edges):
    monkeypatch.setattr(certifying, "MOST_NON_EDGES", non_edges)
    case = gnp(16, 0.35, 3, (1, 2, 5))
    folder = certified("clique", case.graph(), tmp_path / "p")
    for pair in itertools.combinations(range(16), 2):
        refused(case._replace(edges=tuple(set(case.edges) ^ {pair})).graph(), folder, "line|solution")
    for v in range(16):
        refused(case._replace(weights=(*case.weights[:v], 9, *case.weights[v + 1 :])).graph(), folder, "line|value")


def test_an_edge_can_t_pass_for_a_non_edge(tmp_path, monkeypatch):
    monkeypatch.setattr(certifying, "MOST_NON_EDGES", 0)
    case = gnp(30, 0.3, 1)
    folder = certified("clique", case.graph(), tmp_path / "p")
    edit(folder / "formula.opb", r"^1 ~x\d+ 1 ~x\d+ ", "1 ~x{} 1 ~x{} ".format(*(v + 1 for v in case.edges[0])))
    refused(case.graph(), folder, "formula.opb, line")


def mutated(text, draw):
    lines = [line.split() for line in text.splitlines()]
    words = [word for line in lines[2:] for word in line]
    for _ in range(draw.randint(0, 3)):
        line = draw.choice(lines[2:-1])
        at, change = draw.randrange(len(line)), draw.randrange(4)
        if change == 0:
            lines.insert(draw.randrange(2, len(lines)), list(line))
        elif change == 1 and len(line) > 1:
            del line[at]
        else:
            line[at] = draw.choice(words) if change == 2 else re.sub(r"\d+", lambda n: str(int(n[0]) + 1), line[at])
    return "".join(" ".join(line) + "\n" for line in lines)


@pytest.mark.parametrize("seed", range(12))
def test_mutations_of_a_true_proof_prove_nothing_false(tmp_path, seed):
    """The claim is moved one step, to where brute force refutes it. The formula's rows keep their numbers."""
    draw, case = random.Random(seed), gnp(18, 0.15 + 0.05 * seed, seed, (None, (1, 2, 3))[seed % 2])
    best = int(optimum("independent-set", case))
    folder = certified("independent-set", case.graph(), tmp_path / "p", k=best + 1, proof_format="veripb1")
    edit(folder / "certificate.json", rf'"k": "{best + 1}"', f'"k": "{best}"')
    edit(folder / "formula.opb", rf">= {best + 1} ;\n\Z", f">= {best} ;\n")
    text = (folder / "proof.pbp").read_text()
    for _ in range(60):
        (folder / "proof.pbp").write_text(mutated(text, draw))
        refused(case.graph(), folder, "proof.pbp, line")


def random_line(draw, rows, drat):
    literals = [f"{draw.choice(['', '~'])}x{draw.randint(1, 5)}" for _ in range(draw.randint(1, 3))]
    row = (
        " ".join(f"{draw.choice([1, 1, 1, 2, 3, -1])} {x}" for x in literals) + f" >= {draw.choice([1, 1, 1, 2, 0])} ;"
    )
    if drat:
        return draw.choice(["", "", "d "]) + " ".join(literals).replace("~", "-").replace("x", "") + " 0"
    a, b = draw.sample(range(1, 6), 2)
    witness = draw.choice([f"x{a} -> {b % 2}", f"x{a} -> x{b} x{b} -> x{a}", f"x{a} -> ~x{b}", f"x{a} -> ~x{a}"])
    one, other = draw.randint(1, rows), draw.choice([draw.randint(1, rows), literals[0]])
    polish = f"{one} {draw.choice([1, 2, 3, 2**57])} * {other} + {draw.randint(1, 3)} d"
    return draw.choice([f"rup {row}", f"red {row} {witness}", f"red {row} {witness}", f"pol {polish}", f"del id {one}"])


@pytest.mark.parametrize("drat", [False, True])
def test_whatever_is_accepted_keeps_the_rows_satisfiable(monkeypatch, drat):
    monkeypatch.setattr(reading, "_LEAST_TERMS", 8)  # so that room runs out again and again
    assignments, accepted = [set(each) for each in itertools.product(*[(v, -v) for v in range(1, 6)])], 0
    for seed in range(150):
        draw, checker = random.Random(seed), reading.Checker(5, frozen=0)
        clauses = [[v * draw.choice([1, -1]) for v in draw.sample(range(1, 6), draw.randint(2, 3))] for _ in range(7)]
        if not any(all(true.intersection(clause) for clause in clauses) for true in assignments):
            continue
        checker.assume([" ".join(map(str, [*clause, "0\n"])).encode() for clause in clauses], parsing.CNF)
        for _ in range(30):
            line = io.BytesIO(random_line(draw, int(checker.db.counts.rows), drat).encode())
            with contextlib.suppress(graphenc.InvalidCertificate):
                checker.derive(reading.Lines(Path("proof"), line), parsing.DRAT if drat else parsing.VERIPB1)
                accepted += 1
            db = checker.db
            spans = [
                (row, slice(db.starts[row], db.starts[row] + db.sizes[row])) for row in range(1, db.counts.rows + 1)
            ]
            rows = [
                (db.coefficients[at].tolist(), db.literals[at].tolist(), db.degrees[row])
                for row, at in spans
                if db.sizes[row] >= 0
            ]
            assert not db.counts.refuted and any(
                all(
                    sum(c for c, x in zip(cs, xs, strict=True) if (x >> 1) * (1 - 2 * (x & 1)) in true) >= d
                    for cs, xs, d in rows
                )
                for true in assignments
            ), seed
    assert accepted > 1000


def test_the_plain_checker_refuses_too(tmp_path):
    folder = certified("clique", CASE.graph(), tmp_path / "p", proof_format="veripb1")
    edit(folder / "proof.pbp", r"^(o .*\n)", r"\1rup >= 1 ;\n")
    with pytest.raises(AssertionError):
        plain_checker.check((folder / "formula.opb").read_text(), (folder / "proof.pbp").read_text())


@pytest.mark.parametrize(
    "folder", sorted(SAMPLES.parent.glob("certificate-*/*/")), ids=lambda path: "/".join(path.parts[-2:])
)
def test_each_format_version_still_verifies(folder):
    claim = json.loads((folder / "certificate.json").read_text())
    assert graphenc.verify(SAMPLES / "graph.col", folder).status == claim["status"]


@pytest.mark.parametrize(
    ("steps", "holds"),
    [
        ("rup 1 x1 >= 1 ;\ndel id 1\nrup 1 x2 >= 1 ;", True),
        ("del id 1\nrup 1 x1 >= 1 ;", False),
        ("del id 1\nrup 1 x2 >= 1 ;", False),
        ("del id 2\nrup 1 x2 >= 1 ;", False),
        ("red 1 x3 >= 1 ; x3 -> 1\ndel id 3\nred 1 ~x3 >= 1 ; x3 -> 0", True),
        ("pol ~x1 0 * 1 +\ndel id 1\nrup 1 x2 >= 1 ;", True),
        ("pol 1 0 *\ndel id 1\nrup 1 x2 >= 1 ;", False),
    ],
)
def test_a_deleted_row_s_units_are_forgotten_and_0_is_a_multiplier(steps, holds):
    checker = reading.Checker(2, frozen=0)
    checker.assume([b"1 x1 >= 1 ;\n1 ~x1 1 x2 >= 1 ;\n"], parsing.OPB)
    with contextlib.nullcontext() if holds else pytest.raises(graphenc.InvalidCertificate, match="does not follow"):
        checker.derive(reading.Lines(Path("proof"), io.BytesIO(steps.encode())), parsing.VERIPB1)


def test_a_deleted_contradiction_is_forgotten():
    checker = reading.Checker(1, frozen=0)
    checker.assume([b"1 x1 >= 1 ;\n1 ~x1 >= 1 ;\n"], parsing.OPB)
    lines = reading.Lines(Path("proof"), io.BytesIO(b"rup >= 1 ;\ndel id 2 3\nrup >= 1 ;\n"))
    with pytest.raises(graphenc.InvalidCertificate, match="line 3: does not follow"):
        checker.derive(lines, parsing.VERIPB1)


@pytest.mark.parametrize("sample", ["certificate-1/cover", "certificate-2/limits", "certificate-2/lists"])
def test_a_damaged_manifest_is_named(tmp_path, sample):
    shutil.copytree(SAMPLES.parent / sample, tmp_path / "p")
    claim = json.loads((tmp_path / "p/certificate.json").read_text())
    for key, value in itertools.product(claim, [None, True, -1, "x", "1/0", [], [0], [1, 1], [[]], [{}], {}, 1.5]):
        (tmp_path / "p/certificate.json").write_text(json.dumps(claim | {key: value}))
        with contextlib.suppress(graphenc.InvalidCertificate):
            assert str(graphenc.verify(SAMPLES / "graph.col", tmp_path / "p").value) == claim["value"]
    (tmp_path / "p/certificate.json").write_text(json.dumps(claim | {"format_version": 3}))
    with pytest.raises(graphenc.InputError, match="upgrade"):
        graphenc.verify(Case(0, ()).graph(), tmp_path / "p")
