"""A table from any source, as its first rows of text."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from graphenc.readers.numbers import is_number, quoted
from graphenc.readers.source import Source

HEAD_ROWS = 400
MAX_TITLES = 20
FOOTER = re.compile(r"\(?([0-9]{1,20}) rows?\b.*")
"""As database shells count their rows."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def shown(self) -> str:
        return quoted(" ".join(self.cells).strip())


@dataclass
class Table:
    source: Source
    head: list[Row]
    whole: bool
    """Whether `head` has all the rows."""
    separator: str | None = ","
    """None for any blanks, where a name may have been split."""
    headings: list[str] | None = None
    """Those of a table from Python, whose rows are all data. A file's are among its rows."""
    wraps_at: int | None = None
    """From this line on, a row of `head` may be a piece of a quoted cell."""
    is_edge_list: bool = False
    """Whether the rows are Python's `(u, v, data)`, which leaves no choice of columns."""


def filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def usual_width(rows: list[Row]) -> int:
    """The commonest number of filled cells; in a tie, that of the later rows."""
    return Counter(filled(row) for row in reversed(rows)).most_common(1)[0][0]


def values(rows: list[Row], column: int) -> set[str]:
    return {row.cells[column] for row in rows if column < len(row.cells)}


def shape_of(row: Row) -> tuple[bool, ...]:
    """Which of the first filled cells are numbers."""
    return tuple(is_number(cell) for cell in row.cells[:6] if cell)


def is_counts(row: Row) -> bool:
    return filled(row) <= 3 and all(re.fullmatch("[0-9]{0,100}", cell) for cell in row.cells)


def counts_up(cells: list[str]) -> bool:
    return any(cells == [str(start + i) for i in range(len(cells))] for start in (0, 1))


def is_title(cells: Sequence[str]) -> bool:
    """Whether a row that its format can't read may be skipped. Several numbers, and no word, are damaged data."""
    words = [cell for cell in cells if cell]
    return len(words) < 2 or not all(map(is_number, words))


def count_titles(rows: Sequence[Row], is_data: Callable[[Row], bool]) -> int:
    """Titles are the first rows, down to one that is all numbers or that the format can read."""
    top = rows[:MAX_TITLES]
    return next((i for i, row in enumerate(top) if is_data(row) or not is_title(row.cells)), len(top))


def skip_titles(source: Source, titles: Sequence[Row], kept: int) -> None:
    """Put them on record. They must not be most of the file."""
    for row in titles:
        source.skip(" ".join(row.cells), "a title", row.line)
    if len(titles) > max(kept, 4):
        cause = f"the {len(titles)} rows down to here are skipped as titles, and only {kept} are read"
        source.warn(f"{cause}: if they are data, give all rows the same columns", titles[-1].line)
