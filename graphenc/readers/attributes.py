"""A graph's columns, such as each vertex's price. They are kept as they were given, and judged only when used."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from graphenc.errors import UsageError
from graphenc.graphs.graph import Graph
from graphenc.readers.numbers import quoted
from graphenc.readers.source import Source
from graphenc.readers.weights import Weights, written


class Column(list):
    """A cell for each vertex, and what a message needs to say where one stands."""

    def __init__(self, cells: Iterable[Any] = (), source: str = "the graph", lines: Sequence[int] = ()) -> None:
        super().__init__(cells)
        self.source = source
        self.lines = lines  # of each cell, or 0. They are empty if the source has none
        self.semicolons = False  # between the cells, as where a point separates thousands
        self.fault: tuple[str, int | None] | None = None  # why it can't be used, and on which line

    def picked(self, places: Sequence[int | None]) -> "Column":
        """The cells at these places, and an empty one for None."""
        lines = [0 if i is None else self.lines[i] for i in places] if self.lines else ()
        column = Column((None if i is None else self[i] for i in places), self.source, lines)
        column.semicolons = self.semicolons
        column.fault = self.fault
        return column

    def line_of(self, place: int) -> int | None:
        return self.lines[place] if self.lines else None


def is_missing(value: Any) -> bool:
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except (TypeError, ValueError):  # pandas' NA has no truth value, and neither has an array
        return not isinstance(value, np.ndarray)


def of_nodes(source: Source, nodes: Iterable[Mapping[str, Any]]) -> dict[str, Column]:
    """From each node's attributes."""
    nodes = list(nodes)
    keys = dict.fromkeys(key for data in nodes for key in data)
    return {str(key): Column((data.get(key) for data in nodes), source.name) for key in keys}


def with_table(graph: Graph, ids: Sequence[Hashable], table: Iterable[tuple[str, Column]]) -> Graph:
    """Row i of the table is about the vertex `ids[i]`. A column takes the place of an attribute of its name."""
    first_row: dict[Hashable, int] = {}
    repeats = [(first_row[label], i) for i, label in enumerate(ids) if first_row.setdefault(label, i) != i]
    rows = [first_row.get(label) for label in graph.labels]
    columns: dict[str, Column] = {}
    for name, column in table:
        if name in columns:
            column.fault = f"two columns are headed {quoted(name)}", None
        for first, again in repeats:
            if str(column[first]) != str(column[again]):
                column.fault = f"vertex {ids[again]} already has another {name}", column.line_of(again)
        columns[name] = column.picked(rows)
    return replace(graph, attributes={**graph.attributes, **columns})


def moved(graph: Graph, places: Sequence[int | None]) -> dict[str, Column]:
    """The graph's columns for another list of vertices, each of which has a place in the graph or is new."""
    return {name: _as_column(cells).picked(places) for name, cells in graph.attributes.items()}


def find_column(graph: Graph, name: str) -> Column | None:
    """A name in another case will do, if only one column has it."""
    alike = [key for key in graph.attributes if key.strip().casefold() == name.casefold()]
    if name in graph.attributes:
        return _as_column(graph.attributes[name])
    return _as_column(graph.attributes[alike[0]]) if len(alike) == 1 else None


def columns_in_words(graph: Graph) -> str:
    if not graph.attributes:
        return "the vertices have no columns: give a node table with a header, as --vertices"
    return f"the columns are {', '.join(map(quoted, list(graph.attributes)[:30]))}"


def with_weights_from(graph: Graph, name: str, asker: str) -> Graph:
    """The graph with this column's numbers as its weights. `asker` is the option that names it."""
    if name.casefold() == "weight" and graph.weighted and find_column(graph, name) is None:
        return graph
    column = _filled(graph, name, asker)
    numbers = Weights(Source(column.source), semicolons=column.semicolons, noun=name)
    lines = np.array(column.lines) if column.lines else None
    numbers.add(np.arange(graph.order), [written(cell) for cell in column], lines, graph.labels)
    return numbers.apply(graph)


def groups_of(graph: Graph, name: str, asker: str) -> tuple[np.ndarray, list[str]]:
    """Each vertex's group, and the groups' names, which are the column's different values."""
    column = _filled(graph, name, asker)
    names: dict[str, int] = {}
    groups = np.array([names.setdefault(str(cell).strip(), len(names)) for cell in column], np.int64)
    spellings: dict[str, str] = {}
    for spelling in names:
        if (twin := spellings.setdefault(spelling.casefold().removesuffix(".0"), spelling)) != spelling:
            Source(column.source).warn(f"{quoted(twin)} and {quoted(spelling)} are two groups of {quoted(name)}")
            break
    return groups, list(names)


def _filled(graph: Graph, name: str, asker: str) -> Column:
    column = find_column(graph, name) if graph.order else Column()
    if column is None:
        raise UsageError(f"{asker}: there is no column {quoted(name)}; {columns_in_words(graph)}")
    source = Source(column.source)
    if column.fault:
        raise source.error(*column.fault)
    for v, cell in enumerate(column):
        if is_missing(cell) or not str(cell).strip():
            lack = "is not in the table, so it has" if column.line_of(v) == 0 else "has"
            raise source.error(f"vertex {graph.labels[v]} {lack} no {name}, which {asker} needs", column.line_of(v))
    return column


def _as_column(cells: Sequence[Any]) -> Column:
    return cells if isinstance(cells, Column) else Column(cells)
