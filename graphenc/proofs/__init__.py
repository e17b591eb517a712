"""Certificates. A second pass knows the answer and its witness, and writes a proof that nothing is better.

In: a problem and its bounds (`certifying`). Out: a folder (`folders`), which `checker` verifies on its own. `steps`
prints a proof in each format.

For `sets`, the `reductions` are replayed, and `parts` of the graph are bounded by sums, `cores` or a `search`. So is
each neighborhood for `sparse` cliques. A search's `nodes` are printed from its trace, with their `subsets` and
`at_most_ones`. A set under limits has the `limited` search.

`colorings` changes the `color_rows`, and ends by `counting` or with a SAT solver's `lemmas`.
"""
