"""The share of hard clauses that `ecc` saves over `pairwise`, for the independent set.

python benchmarks/clause_savings.py GRAPH...
"""

import sys

import graphenc

for path in sys.argv[1:]:
    graph = graphenc.read_graph(path, weights="unit")
    ecc = graphenc.encode("independent-set", graph, encoding="ecc").clauses - graph.order
    print(f"| {path.rpartition('/')[2]} | {graph.size} | {ecc} | {1 - ecc / graph.size:.0%} |")
