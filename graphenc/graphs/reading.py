"""`read_graph`."""

from dataclasses import replace
from typing import Any

import numpy as np

from graphenc import inputs
from graphenc.graphs.formats import dimacs, dimacs_binary, pace
from graphenc.graphs.graph import Graph
from graphenc.graphs.source import Source


def read_graph(
    source: Any,
    *,
    format: Any = None,
    weights: Any = "file",
    pick: Any = None,
    header: Any = None,
    columns: Any = None,
    charset: Any = None,
) -> Graph:
    if isinstance(source, Graph):
        graph = source
    else:
        with inputs.open_binary(source, pick) as stream:
            file = Source(inputs.display_name(source), inputs.chunks(stream))
            head = file.peek(1)[0]
            if dimacs_binary.matches(head):
                graph = replace(dimacs_binary.read(file), format="dimacs-binary")
            else:
                file.blocks = inputs.text_blocks(file.blocks, file.name, charset)
                graph = (
                    replace(pace.read(file), format="pace")
                    if b"p td" in head
                    else replace(dimacs.read(file), format="dimacs")
                )
    if weights == "unit":
        return graph.with_weights(np.ones(graph.order, np.int64))
    if weights in ("mod200", "mod3"):
        return graph.with_weights(np.arange(1, graph.order + 1) % int(weights[3:]) + 1)
    return graph
