"""What runs on a problem, and in which order.

In: the `Bounds` of a problem, and a `plan`, which is made from options by their `defaults` and `effects`. Out: the
same bounds, met. `stages` takes a graph through reduction to a search: an encoding on a solver (`searches`), a paper's
method (`methods/`), or `auto/` with its `techniques/`.
"""
