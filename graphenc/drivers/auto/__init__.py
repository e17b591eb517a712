"""`auto`: a portfolio of local searches, engines and solvers, which pass their bounds to each other.

In: the `Bounds` of a reduced instance (`search`). Out: the same, met. `policy` says which of the techniques get what
share of the time, `portfolio` shares it out, and `splitting` takes a graph apart. In the caller's own process, an
`allowance` ends it early.
"""
