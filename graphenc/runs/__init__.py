"""A supervised run: a `worker` does the work, and tells the `supervisor` of each step, in `messages`.

In: a Plan, and a graph or its path (`solving`). Out: a Result, also after a limit, a signal or a crash.
`launching` chooses how the worker starts, and the `transcript` keeps what it has said, with its `clock` and `calls`.
Python first tries a small graph `inline`. The `listing` of all solutions runs in the caller's process, and reaches
Python through `iterator`.
"""
