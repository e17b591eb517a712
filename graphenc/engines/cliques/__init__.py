"""The clique engine of `auto`, weighted or not: bitset branch and bound that shrinks the set to branch on.

`search.clique_search` takes a graph of compatibilities, offers its cliques to the bounds, and returns a lower bound
on the cost. At each node `covering` and then `absorbing` rule out candidates by means of `classes`, and the rest are
branched on. Once a node has at most 128 candidates, `packing` renumbers them into two words, and `stack` goes on.
Its `forecast` foresees how long it will take, and `tracing` records it for a proof.
Weights past 2^62 are rounded up, and `judging` values each candidate exactly.
"""
