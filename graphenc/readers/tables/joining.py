"""From the columns that a Reading takes to the Graph."""

from collections.abc import Hashable, Sequence

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers import thresholds
from graphenc.readers.building import build, check_size
from graphenc.readers.source import Source
from graphenc.readers.tables import names, rivals
from graphenc.readers.tables.reading import Reading
from graphenc.readers.tables.table import Table

Numbered = tuple[Sequence[Hashable], np.ndarray]
"""Labels, and for each row a pair of positions among them."""


def graph_of(table: Table, reading: Reading, found: list[Numbered], verdicts: np.ndarray | None) -> Graph:
    """`found` has an entry for each of `reading.numbered_together`, and `verdicts` are on the column of values."""
    source = table.source
    source.facts.update(reading.facts())
    labels, pairs = found[-1]
    names.check_names(source, labels, pairs)
    if reading.grouped:
        groups, owners = found[0]
        names.check_names(source, groups, owners, "groups")
        return _from_groups(source, labels, owners[:, 0], pairs[:, 0])
    if verdicts is not None:
        return thresholds.from_pairs(source, labels, pairs, verdicts)
    graph = build(source, labels, pairs)
    if not source.columns:
        rivals.check_whole(table, reading, graph, pairs)
    return graph


def _from_groups(source: Source, labels: Sequence[Hashable], groups: np.ndarray, items: np.ndarray) -> Graph:
    """Row i puts the vertex at position `items[i]` into the group numbered `groups[i]`."""
    from scipy import sparse

    source.warn_unread(["loops"], "a graph made by --group-by, which has none")
    shape = int(groups.max(initial=0)) + 1, max(len(labels), 1)
    members = sparse.csr_array((np.ones(len(items), bool), (groups, items)), shape=shape)
    sizes = np.diff(members.indptr).astype(np.int64)
    check_size(source, len(labels), min(int((sizes * (sizes - 1) // 2).sum()), len(labels) * (len(labels) - 1) // 2))
    shared = sparse.triu(members.T @ members, 1, format="coo")
    return build(source, labels, np.column_stack([shared.row, shared.col]))
