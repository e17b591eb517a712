"""`--threshold`, and matrices without it."""

import itertools
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from graphenc.errors import InputError, InputWarning, UsageError
from graphenc.readers.reading import read_graph
from tests.readers.graphs import graph_of, named

pytestmark = pytest.mark.filterwarnings("error::graphenc.errors.InputWarning")

VALUES = [[1, 0.5, -0.7, 0.1], [0.5, 1, 0.3, 0.2], [-0.7, 0.3, 1, 0.49], [0.1, 0.2, 0.49, 1]]
FRAME = pd.DataFrame(VALUES, list("abcd"), list("abcd"))
LONG = FRAME.stack().rename_axis(["x", "y"]).rename("r").reset_index()
TEXTS = {
    "pandas": FRAME.to_csv(),
    "german": "Korrelationen;;;;\n" + FRAME.to_csv(sep=";", decimal=",", float_format="%.3f"),
    "R": FRAME.to_csv(sep=" ", index_label=False, quoting=2),
    "no margin": FRAME.to_csv(index=False),
    "shuffled": FRAME[list("cadb")].to_csv(index_label="feature"),
    "upper": FRAME.where(~np.tri(4, dtype=bool)).to_csv(),
    "ragged": "\ta\tb\tc\td\na\t1\nb\t.5\t1\nc\t-.7\t.3\t1\nd\t.1\t.2\t.49\t1\n",
    "long": LONG.to_csv(index=False),
    "long with index": LONG.to_csv(),
    "bare": LONG.to_csv(index=False, header=False, sep=" "),
}
OBJECTS = {
    "frame": FRAME,
    "float32": FRAME.astype("float32"),
    "nullable": FRAME.astype("Float64"),
    "shuffled": FRAME[list("cadb")],
    "labels in a column": FRAME.reset_index(),
    "dict": FRAME.to_dict(),
    "stacked": FRAME.stack(),
    "long": LONG,
    "triples": list(LONG.itertuples(index=False, name=None)),
    "networkx": (NETWORK := nx.from_pandas_adjacency(FRAME)),
    "view": NETWORK.edges(data=True),
}
RULES = [
    ({"threshold": 0.5}, "ab"),
    ({"threshold": "0.49"}, "ab cd"),
    ({"threshold": 0.7, "absolute": True}, "ac"),
    ({"threshold": 0.3, "below": True}, "ac ad bd"),
    ({"threshold": Fraction(1, 5), "below": True, "absolute": True}, "ad"),
    ({"threshold": "0.50000000000000000000000000000000001"}, ""),
]


@pytest.mark.parametrize("kind", TEXTS)
def test_files(save, kind):
    for options, edges in RULES:
        assert named(read_graph(save(TEXTS[kind]), **options)) == graph_of("abcd", edges)


@pytest.mark.parametrize("kind", OBJECTS)
def test_objects(kind):
    for options, edges in RULES:
        assert named(read_graph(OBJECTS[kind], **options)) == graph_of("abcd", edges)


@pytest.mark.parametrize("order", [2, 3, 4, 9, 150])
def test_against_exact_arithmetic(save, order):
    tenths = np.triu(np.random.default_rng(order).integers(-9, 10, (order, order)), 1)
    tenths = tenths + tenths.T + 10 * np.eye(order, dtype=int)
    text = "".join(" ".join(str(t / 10).ljust(20, "0") for t in row) + "\n" for row in tenths)
    things = (save(text), tenths / 10, (tenths / 10).astype(np.float32), (tenths / 10).tolist())
    for bound, absolute, below in itertools.product((-3, 7), (False, True), (False, True)):
        passes = ((abs(tenths) if absolute else tenths) >= bound) != below
        expected = np.argwhere(np.triu(passes, 1)).tolist()
        options = {"absolute": absolute, "below": below}
        for thing in things:
            graph = read_graph(thing, threshold=Decimal(bound) / 10, **options)
            assert (graph.order, graph.edges.tolist()) == (order, expected)
        assert read_graph(tenths, threshold=bound, format="adjacency", **options).edges.tolist() == expected


def test_digits_that_a_float_loses(save):
    text = "u,v,w\na,b,0.29999999999999999999\nb,c,0.3\nc,d,-0.300000000000000000000000000000000001\n"
    assert named(read_graph(save(text), threshold=0.3, absolute=True)) == graph_of("abcd", "bc cd")
    assert read_graph(np.array([[0, 2**60], [2**60, 0]]), threshold=2**60 + 1).size == 0


def test_notations(save):
    text = "from;to;km\na;b;1.300\nb;c;1 250,5\nc;d;12,5\n"
    assert named(read_graph(save(text), threshold=1260)) == graph_of("abcd", "ab")
    with pytest.raises(InputError, match=r"line 2: .*ambiguous"):
        read_graph(save("from;to;km\na;b;1,300\nb;c;12\n"), threshold=5)


def test_missing_values_and_asymmetry_are_named(save):
    gap, skew = FRAME.copy(), FRAME.copy()
    gap.loc["a", "b"] = gap.loc["b", "a"] = np.nan
    skew.loc["d", "b"] = 0.9
    for frame, message, edges in ((gap, "missing for 'a' and 'b'", ""), (skew, "symmetric.*'b' and 'd'", "ab bd")):
        long = frame.reset_index().melt("index")
        for make in (lambda f: f, lambda f: save(f.to_csv(na_rep="NA")), lambda _, long=long: long):
            with pytest.warns(InputWarning, match=message):
                assert named(read_graph(make(frame), threshold=0.5)) == graph_of("abcd", edges)


def test_zeros_that_stand_for_nothing():
    distances = np.triu(np.abs(VALUES), 1)
    for thing, message in ((distances, "one triangle"), (sparse.csr_array(distances), "not stored")):
        with pytest.warns(InputWarning, match=message):
            assert read_graph(thing, threshold=0.15, below=True).edges.tolist() == [[0, 3]]


def test_the_column_of_values(save):
    text = "x,y,r,p\na,b,0.9,0.01\nb,c,0.1,0.8\n"
    assert named(read_graph(save(text), threshold=0.5, columns="x,y,p")) == graph_of("abc", "bc")
    with pytest.warns(InputWarning, match="--columns x,y,r"):
        assert named(read_graph(save(text), threshold=0.5)) == graph_of("abc", "ab")
    with pytest.raises(InputError, match="several columns"):
        read_graph(save(text.replace(",r,", ",q,")), threshold=0.5)
    with pytest.raises(InputError, match="neither"):
        read_graph(save("name,x,y\na,0.5,2\nb,1.5,3\nc,2.5,1\nd,1,1\n"), threshold=0.5)
    with pytest.raises(InputError, match="column of numbers"):
        read_graph(save("1 2\n2 3\n3 4\n"), threshold=0.5)
    with pytest.raises(InputError, match=r"line 3: .*'high'"):
        read_graph(save("from,to,r\na,b,0.9\nb,c,high\nc,d,0.2\n"), threshold=0.5)
    assert read_graph(np.array([[1, 2, 0.9], [2, 3, 0.1], [1, 3, 0.7]]), threshold=0.5).labels == [1, 2, 3]


@pytest.mark.parametrize("order", [2, 3, 4])
def test_a_matrix_of_fractions_is_refused(save, order):
    frame = FRAME.iloc[:order, :order]
    texts = (frame.to_csv(), frame.to_csv(index=False), frame.to_csv(index=False, header=False))
    for thing in (*texts, frame, frame.to_numpy(), frame.to_numpy().tolist(), sparse.csr_array(frame.to_numpy())):
        thing = save(thing) if isinstance(thing, str) else thing
        with pytest.raises(InputError, match="--threshold"):
            read_graph(thing)
        with pytest.warns(InputWarning, match="loop"):
            assert read_graph(thing, format="adjacency").density == 1


@pytest.mark.parametrize("kind", ["german", "R", "shuffled", "upper", "ragged"])
def test_in_every_layout(save, kind):
    with pytest.raises(InputError, match="--threshold"):
        read_graph(save(TEXTS[kind]))


def test_no_edge_as_infinity_or_under_a_mask(save):
    path = nx.to_numpy_array(nx.path_graph(4), nonedge=np.inf) * 2.5
    hidden = np.ma.array(np.full((4, 4), 0.5), mask=np.isinf(path))
    text = pd.DataFrame(path, list("abcd"), list("abcd")).to_csv()
    for thing in (path, -path, path.tolist(), hidden, np.ma.masked_invalid(path), pd.DataFrame(path), save(text)):
        assert read_graph(thing).edges.tolist() == [[0, 1], [1, 2], [2, 3]]
    assert read_graph(np.array([[np.inf, 1], [1, np.inf]])).size == 1
    path[0, 3] = 0
    with pytest.warns(InputWarning, match="both 0 and inf"):
        assert read_graph(path).size == 3


@pytest.mark.parametrize("options", [{"absolute": True}, {"below": True}, {"threshold": 1, "group_by": 1}])
def test_options_that_do_not_go_together(options):
    with pytest.raises(UsageError, match="--threshold"):
        read_graph(FRAME, **options)
