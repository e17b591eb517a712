"""The techniques that `auto` shares the time between. Each is a `technique.Technique`, with a line in `table`.

In: a Component with its `Bounds`. Out: the same, narrowed, and a witness with each bound. A module with an argument of
its own opens with why that is sound.
"""
