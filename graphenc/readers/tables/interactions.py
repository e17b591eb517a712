"""Cytoscape's edge table. It has no columns for the endpoints, but names each edge `SOURCE (KIND) TARGET`."""

import re

from graphenc.graphs.graph import Graph
from graphenc.readers.lists import Lists
from graphenc.readers.numbers import quoted
from graphenc.readers.tables.headings import endpoint_headings, key_of
from graphenc.readers.tables.table import MAX_TITLES, Row, Table
from graphenc.readers.tables.text import TextTable

_KIND = re.compile(r" \([^()]*\) ")
_COLUMNS = (("sharedname", "sharedinteraction"), ("name", "interaction"))


def find_header(table: Table) -> Row | None:
    """The header, if this is such a table."""
    if table.source.columns or table.source.header is False:
        return None
    for row in table.head[:MAX_TITLES]:
        keys = [key_of(cell) for cell in row.cells[:100]]
        places = [i for i, key in enumerate(keys) if key in ("sharedname", "name")]
        names = [other.cells[i] for i in places for other in table.head if i < len(other.cells)]
        if any(map(_KIND.search, names)) and {"suid", "sharedname", "interaction"} & set(keys):
            return None if endpoint_headings(row.cells) else row
    return None


def read(table: TextTable, header: Row) -> Graph:
    table.source.facts["header"] = header.cells
    lists = Lists(table.source)
    keys = [key_of(cell) for cell in header.cells]
    for line, cells in table.rows(after=header.line):
        values = dict(zip(keys, cells, strict=False))
        for name, kind in _COLUMNS:
            text = values.get(name, "")
            ends = text.split(f" ({values.get(kind)}) ")
            if len(ends) == 2 or len(ends := _KIND.split(text)) == 2:
                lists.add(ends[0].strip(), [ends[1].strip()])
                break
        else:
            cause = f"expected an edge's name, `SOURCE (KIND) TARGET`, found {quoted(text or ','.join(cells))}"
            raise table.source.error(f"{cause}: add two columns of endpoints, and name them with --columns A,B", line)
    return lists.graph()
