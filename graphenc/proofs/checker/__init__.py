"""The trusted part. It imports nothing that solves or reduces, which `make lint` enforces.

In: a graph and a certificate's folder. Out: what is proved, or the first line that fails (`verifying`). A `claim`
answers a `question`, and gives the `statement`, or that of `colorings`: a formula that any better solution satisfies.
`rules` has the rules of the proof, and is the file to read first. `reading` feeds it the lines, through `tokens` and
`parsing`. The rows are in a `database`, a line works on a `stack`, and `propagation` is the fast part.
"""
