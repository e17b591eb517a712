"""What a problem is: the direction, value and validity of a solution. Each has a module, and a line in `table`.

`problem` says what the rest of the code may ask of one. `sets` and `colorings` answer most of that for the two
families. In: a Graph, and maybe `fixed_vertices`. Out: the `Instance` that searches minimize over, the `Bounds`
that they narrow, and the checked `Result`. Solution files are read and written here.
"""
