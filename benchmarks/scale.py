"""Time and memory on generated community networks, and the heuristics on a sparse graph of a million vertices.

python benchmarks/scale.py [MILLIONS_OF_EDGES...]
"""

import json
import subprocess
import sys
import tempfile
import time

import graphenc
from graphenc.heuristics import clarkson, dsatur, edge_cover, greedy, multicover, partitions

GRAPHENC = [sys.executable, "-m", "graphenc"]

with tempfile.TemporaryDirectory() as folder:
    for millions in map(float, sys.argv[1:] or [1, 10]):
        path, parameters = f"{folder}/network.col", [f"n={round(millions * 100_000)}", "degree=20", "max-degree=100"]
        subprocess.run([*GRAPHENC, "generate", "lfr", *parameters, "-o", path], check=True)
        for problem, limit in (("clique", 600), ("coloring", 4 * millions), ("vertex-cover", 4 * millions)):
            command = [*GRAPHENC, "solve", problem, path, "--json", "--threads", "1", "--time-limit", str(limit)]
            started = time.monotonic()
            printed, ended = subprocess.check_output(command), time.monotonic()
            result = json.loads(printed)
            seconds, phases = ended - started - result["compile_seconds"], result["phases"]
            print(
                f"| {result['statistics']['edges']:,} | {problem} | {phases['read']:.1f} s | "
                f"{phases.get('preprocess', 0):.1f} s | {seconds:.1f} s | {result['peak_memory'] / 1e6:.0f} MB | "
                f"{result['lower_bound']} to {result['upper_bound']} |",
                flush=True,
            )

graphs = [graphenc.generate("gnp", n=n, p=6 / n) for n in (1000, 100_000, 1_000_000)]
for heuristic in (dsatur.dsatur, greedy.greedy_clique, greedy.greedy_independent_set, clarkson.clarkson,
                  partitions.large_cliques, edge_cover.edge_cover, multicover.clique_multicover):  # fmt: skip
    times = []
    for graph in graphs:
        started = time.monotonic()
        heuristic(graph)
        times.append(time.monotonic() - started)
    print(f"| {heuristic.__name__} | {times[1]:.2f} s | {times[2]:.2f} s |", flush=True)
