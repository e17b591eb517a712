"""Random graphs as tables, in the layouts that are read and in some that only look like them."""

import itertools
from dataclasses import dataclass, field

import pandas as pd

TREES = ["ash", "elm", "fir", "oak", "yew", "lime", "pine", "teak", "palm", "larch", "beech", "cedar"]
PEOPLE = ["Zoë", "Åsa", "José", "Łukasz", "Søren", "İpek", "李", "Ünal", "Ñico", "Éva", "Ðan", "Þór"]
NAMES = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "ids": lambda v: 1000 + 37 * v,
    "coded": lambda v: f"n{v}x",
    "words": lambda v: TREES[v],
    "accents": lambda v: PEOPLE[v],
    "spaces": lambda v: f"{PEOPLE[v % 3]} {TREES[v]}",
}
HEADINGS = [("source", "target"), ("From", "To"), ("node1", "node2"), ("u", "v"), ("Exam A", "Exam B"), ("who", "whom")]


@dataclass
class Case:
    layout: str
    frame: pd.DataFrame
    edges: set
    options: dict = field(default_factory=dict)
    headed: bool = True
    indexed: bool = False


def random_case(draw, layouts):
    order = draw.randint(4, 12)
    name = NAMES[draw.choice(list(NAMES))]
    pairs = list(itertools.combinations(range(order), 2))
    chosen = draw.sample(pairs, draw.randint(4, len(pairs) * 2 // 3))
    edges = [(name(u), name(v)) if draw.random() < 0.7 else (name(v), name(u)) for u, v in chosen]
    layout = draw.choice(layouts)
    frame, more = layout(draw, edges)
    return Case(layout.__name__, frame, {frozenset(map(str, edge)) for edge in edges}, **more)


def as_text(draw, case):
    """The table as a file, with some of what programs and people put around one."""
    separator = draw.choice(",;\t|" if case.headed else ",;\t ")
    text = case.frame.to_csv(sep=separator, index=case.indexed, header=case.headed, quoting=draw.choice([0, 0, 1, 2]))
    lines = text.splitlines()
    if case.headed and draw.random() < 0.2:
        lines.insert(0, draw.choice(["Survey of the northern district", "Table of links"]))
    if draw.random() < 0.2:
        lines.insert(draw.randrange(len(lines)), "# checked by the second team")
    if draw.random() < 0.2:
        lines.insert(draw.randrange(len(lines)), "")
    if draw.random() < 0.15:
        lines.append(draw.choice([f"({len(case.frame)} rows)", f"Total{separator}{len(case.frame)}", "end of list"]))
    return draw.choice(["", "", "\ufeff"]) + draw.choice(["\n", "\r\n"]).join(lines) + draw.choice(["\n", ""])


def _vertices(edges):
    return list(dict.fromkeys(end for edge in edges for end in edge))


def _square(edges):
    vertices = _vertices(edges)
    entries = [[int((u, v) in edges or (v, u) in edges) for v in vertices] for u in vertices]
    return pd.DataFrame(entries, vertices, vertices)


def bare(draw, edges):
    frame = pd.DataFrame(edges)
    if draw.random() < 0.5:
        frame[2] = [draw.randint(100, 900) / 8 for _ in edges]
    return frame, {"headed": False}


def headed(draw, edges):
    frame = pd.DataFrame(edges, columns=draw.choice(HEADINGS))
    further = {
        "weight": lambda: draw.randint(1, 9),
        "km": lambda: draw.randint(100, 900) / 8,
        "type": lambda: draw.choice(["road", "rail"]),
        "date": lambda: f"2021-03-{draw.randint(10, 28)}",
    }
    for heading in draw.sample(list(further), draw.randint(0, 3)):
        place = draw.randint(0 if frame.columns[0] in ("source", "From") else 2, frame.shape[1])
        frame.insert(place, heading, [further[heading]() for _ in edges])
    return frame, {"indexed": draw.random() < 0.3}


def two_sided(draw, edges):
    places = {v: (draw.uniform(-80, 80), draw.uniform(-80, 80)) for v in _vertices(edges)}
    sides = draw.choice([("from_{}", "to_{}"), ("{}1", "{}2"), ("{}_src", "{}_dst"), ("start {}", "end {}")])
    headings = [side.format(word) for side in sides for word in ("lat", "lon", "site")]
    return pd.DataFrame([(*places[u], u, *places[v], v) for u, v in edges], columns=headings), {}


def matrix(draw, edges):
    return _square(edges), {"indexed": True}


def melted(draw, edges):
    frame = _square(edges).stack().reset_index().set_axis(["source", "target", "joined"], axis=1)
    return frame.astype({"joined": draw.choice([int, bool, float])}), {"options": {"threshold": 1}}


def memberships(draw, edges):
    rows = [(f"g{i}", end) for i, edge in enumerate(edges) for end in edge]
    return pd.DataFrame(rows, columns=["student", "course"]), {"options": {"group_by": "student"}}


def melted_without_threshold(draw, edges):
    frame, _ = melted(draw, edges)
    return frame[frame.source != frame.target], {"headed": draw.random() < 0.7}


def long_rows(draw, edges):
    return pd.DataFrame(edges, columns=["source", "target"]).T, {"headed": False, "indexed": draw.random() < 0.3}


def lists_in_cells(draw, edges):
    opening, comma, closing = draw.choice([("[", ", ", "]"), ("", ";", ""), ("", "|", ""), ("{", ",", "}")])
    square = _square(edges)
    rows = [(u, opening + comma.join(map(str, square.index[square[u] == 1])) + closing) for u in square]
    return pd.DataFrame(rows, columns=["node", "neighbors"]), {}


def incidence(draw, edges):
    columns = {f"e{i}": [int(v in edge) for v in _vertices(edges)] for i, edge in enumerate(edges, 1)}
    return pd.DataFrame(columns, _vertices(edges)), {"indexed": True}


def missing_ends(draw, edges):
    nothing = draw.choice(["NA", "NULL", "nan", "\\N", "None", "n/a", "-"])
    return pd.DataFrame([*edges, (edges[0][0], nothing), (edges[1][1], nothing)], columns=["source", "target"]), {}


CLAIMED = [bare, headed, two_sided, matrix, melted, memberships]
LOOKALIKES = [melted_without_threshold, long_rows, lists_in_cells, incidence, missing_ends]
