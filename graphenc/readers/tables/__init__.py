"""Tables: text, sheets, frames and rows.

In: a `table.Table`. `deciding.decide` gives its `reading.Reading`, which says what each row and column means, and
`joining.graph_of` the Graph.
"""
