"""Running hot loops, and the data structures that they share.

`compiling` marks a Python function as a kernel. A call's `arguments` give a signature, whose `machine_code` comes from
the `cache`. If it is not there, `interpreting` gets a moment, and then Numba compiles it. `loaders` chooses between
`numba_internals` and `plain_numba` for that.
`bitsets`, `vectors`, `lanes`, `heaps`, `records` and `randomness` are what kernels are built from. Arrays go in, and
are changed in place.
"""
