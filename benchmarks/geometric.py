"""Bounds and peak memory on large geometric graphs, where the heaviest set of shapes that don't overlap is sought.

    python benchmarks/geometric.py [KIND...] [--vertices N] [--seed S] [--unit] [--shuffle] [-- SOLVE FLAGS]

The gap is the distance between graphenc's own bounds, over the upper one. The limit is 10 s for each 40,000 vertices.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from graphenc.graphs.graph import Graph, from_edges
from graphenc.graphs.subgraphs import induced

Shapes = tuple[np.ndarray, np.ndarray]
"""The pairs that overlap, and the weights."""


def _overlapping(centers: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """The pairs of rectangles that overlap or touch."""
    pairs = KDTree(centers / sides.max(axis=0)).query_pairs(1.01, p=np.inf, output_type="ndarray")
    u, v = pairs.T
    return pairs[(np.abs(centers[u] - centers[v]) <= (sides[u] + sides[v]) / 2 + 1e-9).all(axis=1)]


def labels(count: int, random: np.random.Generator) -> Shapes:
    """A name may stand at any corner of its place. Half the places crowd around cities, and a few matter most."""
    places = count // 4
    extent = 3 * np.sqrt(places)
    points = random.uniform(0, extent, (places, 2))
    cities = random.uniform(0, extent, (places // 100 + 1, 2))
    points[::2] = random.normal(random.choice(cities, len(points[::2])), 8)
    sides = np.column_stack([random.uniform(2, 5, places), np.ones(places)])
    corners = np.array([[1, 1], [-1, 1], [1, -1], [-1, -1]])
    centers = points[:, None] + corners * sides[:, None] / 2
    importance = np.minimum(10 * random.zipf(2.5, places), 1000) + random.integers(0, 10, places)
    weights = importance[:, None] - np.arange(4)
    return _overlapping(centers.reshape(-1, 2), sides.repeat(4, axis=0)), weights.ravel()


def disks(count: int, random: np.random.Generator) -> Shapes:
    """Of one size, each of which meets about 15 others."""
    centers = random.uniform(0, np.sqrt(count * np.pi / 15), (count, 2))
    return KDTree(centers).query_pairs(1, output_type="ndarray"), random.integers(1, 201, count)


def rectangles(count: int, random: np.random.Generator) -> Shapes:
    """Of many shapes, which weigh about their area."""
    sides = random.uniform(1, 6, (count, 2))
    centers = random.uniform(0, 1.6 * np.sqrt(count), (count, 2))
    return _overlapping(centers, sides), (sides.prod(axis=1) * random.uniform(5, 15, count)).astype(int)


def islands(count: int, random: np.random.Generator) -> Shapes:
    """Forty maps of rectangles, so that no component is most of the graph."""
    size = count // 40
    maps = [rectangles(size, random) for _ in range(40)]
    pairs = np.concatenate([pairs + i * size for i, (pairs, _) in enumerate(maps)])
    return pairs, np.concatenate([weights for _, weights in maps])


KINDS = {kind.__name__: kind for kind in (labels, disks, rectangles, islands)}


def generated(kind: str, count: int, seed: int, unit: bool) -> Graph:
    pairs, weights = KINDS[kind](count, np.random.default_rng(seed))
    return from_edges(len(weights), pairs, None if unit else weights)


def write(graph: Graph, path: Path) -> None:
    with open(path, "w") as file:
        file.write(f"p edge {graph.order} {graph.size}\n")
        file.writelines(f"n {v} {weight}\n" for v, weight in enumerate(graph.weights.tolist(), 1))
        file.writelines(f"e {u} {v}\n" for u, v in (graph.edges + 1).tolist())


def main() -> None:
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", default=list(KINDS), help=f"of {', '.join(KINDS)}; default: all")
    parser.add_argument("--vertices", type=int, default=40_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--unit", action="store_true", help="every weight is 1")
    parser.add_argument("--shuffle", action="store_true", help="shuffle the vertices")
    arguments = parser.parse_args(sys.argv[1:split])
    flags = ["--json", "--threads", "1", "--time-limit", str(arguments.vertices / 4000), *sys.argv[split + 1 :]]

    print("| Graph | Vertices | Edges | Best set | Upper bound | Gap | CPU | Peak memory |")
    print("|" + "---|" * 8)
    for kind in arguments.kinds:
        graph = generated(kind, arguments.vertices, arguments.seed, arguments.unit)
        if arguments.shuffle:
            graph = induced(graph, np.random.default_rng(arguments.seed).permutation(graph.order))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "graph.col")
            write(graph, path)
            command = [sys.executable, "-m", "graphenc", "solve", "independent-set", str(path), *flags]
            result = json.loads(subprocess.check_output(command))
        low, high = result["lower_bound"], result["upper_bound"]
        print(
            f"| {kind} | {graph.order:,} | {graph.size:,} | {low:,} | {high:,} | {1 - low / high:.2%} | "
            f"{result['cpu_seconds']:.1f} s | {result['peak_memory'] / 1e6:.0f} MB |",
            flush=True,
        )


if __name__ == "__main__":
    main()
