"""Exact vertex weights: decimals are gathered, then scaled to integers by one power of ten."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from graphenc.graphs.graph import MAX_VERTICES, Graph, with_weights
from graphenc.readers.numbers import MAX_EXPONENT, in_plain_notation, is_ambiguous, parse_decimal, quoted, sure_marks
from graphenc.readers.source import Source
from graphenc.readers.tokens import Lines


class Weights:
    """The weights given so far, each as digits / 10**places. A vertex with none weighs 1."""

    def __init__(self, source: Source, *, semicolons: bool = False, noun: str = "weight") -> None:
        self.source = source
        self.noun = noun  # what a message calls one
        self.count = 0
        self.semicolons = semicolons  # between cells, as where a point separates thousands
        self.parts: list[tuple[np.ndarray, ...]] = []
        self.marks: set[str] = set()  # the decimal marks that some weight leaves no doubt of
        self.waiting: list[tuple[np.ndarray, list[str], np.ndarray, Sequence]] = []  # such as `1.500`, for the rest

    def read(self, vertices: np.ndarray, lines: Lines, column: int) -> None:
        words = lines.first + column
        digits, plain = lines.digits(words)
        self._keep(vertices[plain], digits[plain], np.zeros(plain.sum(), np.int16), lines.numbers[plain])
        self.add(vertices[~plain], lines.texts(words[~plain]), lines.numbers[~plain])

    def add(
        self, vertices: np.ndarray, texts: list[str], numbers: np.ndarray | None = None, labels: Sequence = ()
    ) -> None:
        """Add weights as they are written, on the lines with these numbers or else for these labels."""
        numbers = np.zeros(len(texts), int) if numbers is None else numbers
        self.marks |= sure_marks(set(texts))
        ambiguous = set(filter(is_ambiguous, set(texts)))
        if not ambiguous:
            self._parse(vertices, texts, numbers, labels)
            return
        waits = np.array([text in ambiguous for text in texts])
        now, later = (
            (vertices[rows], [texts[i] for i in rows], numbers[rows], [labels[i] for i in rows] if labels else ())
            for rows in (np.flatnonzero(~waits).tolist(), np.flatnonzero(waits).tolist())
        )
        self._parse(*now)
        self.waiting.append(later)

    def _settle(self) -> None:
        """Read the weights that could be in either notation in that of the others."""
        mark = next(iter(self.marks)) if len(self.marks) == 1 else None
        for part in self.waiting:
            self._parse(*part, mark)
        if self.waiting and mark is None and (self.semicolons or self.marks):
            _, texts, numbers, _ = self.waiting[0]
            cause = f"the point in {quoted(texts[0])} is read as a decimal point: remove it if it is none"
            self.source.warn(cause, numbers[0])
        self.waiting = []

    def _parse(
        self, vertices: np.ndarray, texts: list[str], numbers: np.ndarray, labels: Sequence, mark: str | None = None
    ) -> None:
        parsed = {}
        for text in dict.fromkeys(texts):
            try:
                parsed[text] = parse_decimal(in_plain_notation(text, mark))
            except ValueError as error:
                i = texts.index(text)
                owner = f"vertex {labels[i]}'s" if labels else "the"
                raise self.source.error(f"{owner} {self.noun} {error}", numbers[i]) from None
        small = all(abs(digits) < 1 << 63 for digits, _ in parsed.values())
        digits = np.array([parsed[text][0] for text in texts], np.int64 if small else object)
        self._keep(vertices, digits, np.array([parsed[text][1] for text in texts], np.int16), numbers)

    def apply(self, graph: Graph, base: int = 0) -> Graph:
        """The graph with these weights, where the vertices were counted from `base`."""
        self._settle()
        if not self.parts:
            return graph
        vertices, digits, places, numbers = (np.concatenate(column) for column in zip(*self.parts, strict=True))
        vertices -= base
        most = int(places.max())
        if most:
            fits = most <= 18 and digits.dtype != object and int(np.abs(digits).max()) * 10**most < 1 << 63
            digits = digits * np.array([10**i for i in range(most + 1)], np.int64 if fits else object)[most - places]
        weights = np.full(graph.order, 10**most, digits.dtype)
        weights[vertices] = digits
        if (clash := weights[vertices] != digits).any():
            vertex = int(vertices[clash.argmax()])
            given = np.flatnonzero(vertices == vertex)
            given = given[numbers[given].argsort()]
            line = numbers[given[(digits[given] != digits[given[0]]).argmax()]]
            cause = f"vertex {graph.labels[vertex]} already has another weight, from line {numbers[given[0]]}"
            raise self.source.error(cause, line)
        return with_weights(graph, weights, 10**most)

    def _keep(self, vertices: np.ndarray, digits: np.ndarray, places: np.ndarray, numbers: np.ndarray) -> None:
        self.count += len(vertices)
        if self.count > MAX_VERTICES:
            raise self.source.error(f"there are more weights than the limit of {MAX_VERTICES} vertices")
        if len(vertices):
            self.parts.append((vertices, digits, places, numbers))


def with_values(source: Source, graph: Graph, values: Sequence[Any] | np.ndarray) -> Graph:
    """The graph with a Python or NumPy number for each vertex. A float counts as the decimal that it prints as."""
    if len(values) != graph.order:
        raise source.error(f"there are {len(values)} weights for {graph.order} vertices")
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "biu":
        return with_weights(graph, values.copy())
    if all(type(value) is int for value in values):
        return with_weights(graph, values)
    texts = [written(value) for value in values]
    weights = Weights(source)
    weights.add(np.arange(graph.order), texts, labels=graph.labels)
    return weights.apply(graph)


def written(value: Any) -> str:
    if isinstance(value, Fraction):
        for places in range(MAX_EXPONENT):
            if 10**places % value.denominator == 0:
                return f"{value * 10**places}e-{places}"
    return str(int(value) if isinstance(value, bool | np.bool_) else value)
