"""Evidence that rows of numbers are lists of neighbors: row u lists v just if row v lists u."""

import re

import numpy as np

from graphenc.readers.source import Source
from graphenc.readers.tables.table import Table
from graphenc.readers.tables.text import COMMENTS, TextTable
from graphenc.readers.tokens import Lines, split, uncommented

_REMARK = re.compile(rb"[ \t][#%].*")
_EVIDENCE = 1 << 17
_LEAST = 6
"""Fewer entries than this may list each other by chance."""


def plain_numbers(block: bytes) -> bytes:
    """The block with blanks between its cells, and no comments at the ends of its lines."""
    if b"#" in block or b"%" in block:
        block = _REMARK.sub(b"", block)
    return block.translate(bytes.maketrans(b",;", b"  "))


def first_lines(source: Source) -> tuple[Lines, bool]:
    """Some thousands of rows, and whether they are all."""
    text, whole = source.peek(_EVIDENCE)
    return uncommented(split(source, plain_numbers(text)), COMMENTS), whole


def first_rows(table: Table) -> tuple[Lines, bool]:
    if isinstance(table, TextTable):
        return first_lines(table.source)
    text = "".join(" ".join(cell if cell.isdigit() else "x" for cell in row.cells if cell) + "\n" for row in table.head)
    return split(table.source, text.encode()), table.whole


def list_each_other(lines: Lines, lead: int, whole: bool) -> bool:
    """Whether the rows, counted from 0 or from 1, have their neighbors after `lead` other words."""
    if not lines[:20].digits(lines[:20].words(lead))[1].all():
        return False
    heads, numeric = lines.digits(lines.words(lead))
    tails = np.repeat(np.arange(len(lines)), np.maximum(lines.counts - lead, 0))
    return bool(numeric.all()) and any(are_mutual(tails, heads - base, len(lines), whole) for base in (0, 1))


def are_mutual(tails: np.ndarray, heads: np.ndarray, rows: int, whole: bool) -> bool:
    near = heads < rows
    if near.sum() < _LEAST or heads.min() < 0 or (whole and not near.all()):
        return False
    tails, heads = tails[near], heads[near]
    if tails.sum() != heads.sum() or (tails == heads).all():
        return False
    return np.array_equal(np.sort(tails * rows + heads), np.sort(heads * rows + tails))
