"""The one place where a table's Reading is decided."""

from dataclasses import replace

from graphenc.readers.declarations import counts_on_top
from graphenc.readers.tables import columns, rivals
from graphenc.readers.tables.ends import guess_ends
from graphenc.readers.tables.header import find_header
from graphenc.readers.tables.reading import Reading
from graphenc.readers.tables.table import Table
from graphenc.readers.tables.text import TextTable


def decide(table: Table) -> Reading:
    """`--columns` and `--group-by` say what the table is. Without them, every rival reading gets its say."""
    source = table.source
    header, rows = find_header(table) if isinstance(table, TextTable) else (table.headings, table.head)
    if not rows:
        raise source.error("there is a header, but no row below it: if that row is data, use --no-header")
    if source.group_by is not None:
        ends = columns.group_columns(source, header, rows)
        return Reading(header, rows, ends, "--group-by names the first", grouped=True)
    if source.columns:
        choices, why = [columns.named_ends(source, header, rows)], "--columns names them"
    else:
        rivals.check_shape(table, header, rows)
        choices, why = guess_ends(table, header, rows)
    ends, *others = choices
    counts = []
    if isinstance(table, TextTable) and source.threshold is None:
        counts = counts_on_top(source, header, rows, ends)
    reading = Reading(header, rows[len(counts) :], ends, why, counts=counts)
    if not source.columns:
        rivals.check_ends(table, reading, others)
    if source.threshold is None:
        return reading
    return replace(reading, value=columns.value_column(source, header, reading.rows, ends))
