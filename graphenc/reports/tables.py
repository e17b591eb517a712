"""Tables as plain data, CSV and Markdown. In each, a name stays text."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from graphenc.errors import printable
from graphenc.files.formula_guard import guard
from graphenc.files.outputs import to_json


@dataclass(frozen=True, slots=True)
class Figure:
    """A number for programs, with its text and emphasis for people."""

    value: Any
    text: str
    best: bool = False


def plain(cell: Any) -> Any:
    return cell.value if isinstance(cell, Figure) else cell


def is_best(cell: Any) -> bool:
    return isinstance(cell, Figure) and cell.best


class Table(NamedTuple):
    title: str
    columns: list[str]
    rows: list[list[Any]]
    notes: Sequence[str] = ()
    keys: int = 1  # the first columns, which say what a row is of
    totals: int = 0  # the last rows
    unmarked: int = 0  # the last columns, which tell programs what marks tell people

    def for_people(self) -> "Table":
        """Without the columns that are empty, or that the marks replace."""
        count = len(self.columns) - self.unmarked
        kept = [i for i in range(count) if i < self.keys or any(row[i] is not None for row in self.rows)]
        rows = [[row[i] for i in kept] for row in self.rows]
        return self._replace(columns=[self.columns[i] for i in kept], rows=rows, unmarked=0)

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, map(plain, row), strict=True)) for row in self.rows]

    def numeric(self) -> list[bool]:
        return [not any(isinstance(row[i], str) for row in self.rows) for i in range(len(self.columns))]


def shown(cell: Any) -> str:
    """A float is a time, and is rounded. A bound is an int or a Decimal, and is not."""
    if isinstance(cell, Figure):
        return cell.text
    if isinstance(cell, float):
        return f"{cell:.2f}"
    return "" if cell is None else printable(cell) if isinstance(cell, str) else to_json(cell)


def as_csv(tables: list[Table]) -> str:
    def safe(cell: Any) -> Any:
        if isinstance(cell, Figure) and isinstance(cell.value, float):
            return float(f"{cell.value:.10g}")
        cell = plain(cell)
        text = round(cell, 4) if isinstance(cell, float) else shown(cell)
        return guard(text) if isinstance(cell, str) else text

    out = io.StringIO()
    for table in tables:
        csv.writer(out, lineterminator="\n").writerows(map(safe, row) for row in [table.columns, *table.rows])
    return out.getvalue()


def markdown_text(cell: Any) -> str:
    text = re.sub(r"([\\`*\[\]|$~]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", shown(cell))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def as_markdown(tables: list[Table]) -> str:
    def safe(cell: Any) -> str:
        return f"**{markdown_text(cell)}**" if is_best(cell) else markdown_text(cell)

    lines = []
    for table in tables:
        head, *body = ("| " + " | ".join(map(safe, row)) + " |" for row in [table.columns, *table.rows])
        rule = "|" + "".join("---:|" if number else "---|" for number in table.numeric())
        lines += [f"## {safe(table.title)}", "", head, rule, *body, "", *(f"{safe(note)}\n" for note in table.notes)]
    return "\n".join(lines)
