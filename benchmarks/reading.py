"""Time and peak memory of reading a random graph, beside networkx.read_edgelist. Each reader is a whole process.

python benchmarks/reading.py [--edges M] [--vertices N] [--formats]
"""

import argparse
import multiprocessing
import sys
import tempfile
from pathlib import Path

from measuring import measure

from graphenc.graphs.graph import from_edges

GRAPHENC = "import sys; from graphenc.readers.reading import read_graph; read_graph(sys.argv[1])"
NETWORKX = "import sys, networkx; networkx.read_edgelist(sys.argv[1], nodetype=int)"


def write_files(folder: Path, order: int, size: int, formats: bool) -> None:
    import numpy as np

    random = np.random.default_rng(1)
    graph = from_edges(order, random.integers(order, size=(size, 2)))
    edges = random.permutation(graph.edges) + 1

    def write(name: str, header: str, line: str, rows: np.ndarray) -> None:
        with open(folder / name, "a") as file:
            file.write(header)
            for part in np.array_split(rows, len(rows) // 100_000 + 1):
                file.write(line * len(part) % tuple(part.ravel().tolist()))

    write("edges", "", "%d %d\n", edges)
    if formats:
        counts, vertices = f"{order} {graph.size}\n", np.arange(1, order + 1)
        write("sparse-ids", "", "%d\t%d\n", edges.astype(np.int64) * 1_000_003)
        write("csv", "source,target\n", "%d,%d\n", edges)
        write("dimacs", f"p edge {counts}", "n %d %d\n", np.column_stack([vertices, vertices % 200 + 1]))
        write("dimacs", "", "e %d %d\n", edges)
        write("pace", f"p td {counts}", "%d %d\n", edges)
        write("mtx", f"%%MatrixMarket matrix coordinate pattern symmetric\n{order} {counts}", "%d %d\n", edges)
        lines = (" ".join(map(str, (graph.neighbors(v) + 1).tolist())) + "\n" for v in range(order))
        (folder / "metis").write_text(counts + "".join(lines))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=5_000_000)
    parser.add_argument("--vertices", type=int, default=1_000_000)
    parser.add_argument("--formats", action="store_true", help="also read the graph in the other formats")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A child's peak starts from its parent's, so this process stays small.
        writer = multiprocessing.Process(
            target=write_files, args=(folder, options.vertices, options.edges, options.formats)
        )
        writer.start()
        writer.join()
        ours = {path: measure([sys.executable, "-c", GRAPHENC, str(path)], 3) for path in sorted(folder.iterdir())}
        for path, (seconds, peak, _) in ours.items():
            print(f"graphenc {path.name:11}{seconds:7.2f} s{peak:7.0f} MB  ({path.stat().st_size / 1e6:.0f} MB file)")
        seconds, peak, _ = measure([sys.executable, "-c", NETWORKX, str(folder / "edges")])
        print(f"networkx {'edges':11}{seconds:7.2f} s{peak:7.0f} MB")
        our_seconds, our_peak, _ = ours[folder / "edges"]
        print(f"{seconds / our_seconds:.1f} times as fast, in {our_peak / peak:.0%} of the memory")


if __name__ == "__main__":
    main()
