"""The winners of a combinatorial auction: a heaviest set of bids that share no item."""

import random
from decimal import Decimal
from itertools import combinations

import networkx as nx

import graphenc

draw = random.Random(1)
bids = {f"bid {i}": set(draw.sample(range(30), draw.randint(2, 5))) for i in range(80)}

graph = nx.Graph()
for name, items in bids.items():
    graph.add_node(name, weight=Decimal(len(items) * draw.randint(800, 1200)) / 100)
graph.add_edges_from((a, b) for a, b in combinations(bids, 2) if bids[a] & bids[b])

result = graphenc.solve("independent-set", graph, encoding="ecc", solver="cpsat")
print(f"revenue {result.value}, {result.status}: {', '.join(result.solution)}")
