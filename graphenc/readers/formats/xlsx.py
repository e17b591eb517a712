"""An xlsx, xls or ods workbook. Its sheet is read as a CSV file would be: as a matrix, or as rows."""

from graphenc.graphs.graph import Graph
from graphenc.readers.formats import adjacency, edges
from graphenc.readers.source import Source
from graphenc.readers.tables.text import TextTable
from graphenc.readers.workbooks import open_sheet


def read(source: Source) -> Graph:
    open_sheet(source)
    guessing = source.format in (None, "xlsx") and source.columns is None
    if source.format == "adjacency" or (guessing and adjacency.matches(TextTable(source))):
        source.warn_unread(["header", "columns", "group_by"], "a matrix")
        return adjacency.read(source)
    return edges.read(source)
