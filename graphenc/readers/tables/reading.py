"""What a table's rows and columns mean."""

from dataclasses import dataclass, field
from typing import Any

from graphenc.readers.tables.table import Row


@dataclass(frozen=True)
class Reading:
    header: list[str] | None
    rows: list[Row]
    """The first rows of data."""
    ends: tuple[int, int]
    """The columns of an edge's two ends. With `--group-by`, those of the group and of the vertex."""
    why: str
    """For these two columns."""
    grouped: bool = False
    value: int | None = None
    """The column that `--threshold` compares."""
    counts: list[Row] = field(default_factory=list)
    """Rows above the data that may be the numbers of vertices and edges."""

    @property
    def numbered_together(self) -> list[tuple[int, int]]:
        """The columns that share their names. A group is no vertex, even if it is called as one."""
        return [(end, end) for end in self.ends] if self.grouped else [self.ends]

    def facts(self) -> dict[str, Any]:
        roles = dict(zip(self.ends, ("group", "vertex") if self.grouped else ("end", "end"), strict=True))
        if self.value is not None:
            roles[self.value] = "value"
        width = max(map(len, [self.header or [], *(row.cells for row in self.rows[:20])]))
        return {
            "header": self.header,
            "roles": [roles.get(column, "not read") for column in range(width)],
            "taken": [title(self.header, column) for column in roles],
            "why_taken": self.why,
        }


def heading(header: list[str] | None, column: int) -> str:
    return header[column] if header and column < len(header) else ""


def title(header: list[str] | None, column: int) -> str:
    """What `--columns` calls it: its heading, or else its number."""
    text = heading(header, column)
    return text[:40] if text and not text.isdigit() else str(column + 1)


def titles(header: list[str] | None, *columns: int) -> str:
    return ",".join(title(header, column) for column in columns)
