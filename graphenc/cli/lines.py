"""Batches of solutions as lines of text or JSON, with no Python object for a solution."""

import json
import sys
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from graphenc.engines.listing.batches import Batch
from graphenc.files.outputs import to_json
from graphenc.kernels.compiling import inline, kernel, unsigned
from graphenc.problems.instance import Goal
from graphenc.problems.problem import unscaled
from graphenc.problems.solutions import spelled, spelled_item
from graphenc.runs.listing import Listing


class _Pieces(NamedTuple):
    """Piece i is `text[starts[i]:starts[i + 1]]`."""

    text: np.ndarray
    starts: np.ndarray


def _pieces(texts: Iterable[str]) -> _Pieces:
    encoded = [text.encode(sys.stdout.encoding, "backslashreplace") for text in texts]
    return _Pieces(np.frombuffer(b"".join(encoded), np.uint8), np.cumsum([0, *map(len, encoded)]))


class Lines:
    def __init__(self, listing: Listing, as_json: bool) -> None:
        self.problem = problem = listing.problem
        self.as_json = as_json
        self.coloring = problem.goal is Goal.COLORING
        gap = ", " if as_json else " "
        self.gap = len(gap)
        colors = listing.palette.tolist()
        self.opening, closing = "[", "]"
        if not self.coloring:
            words = [word + gap for word in map(to_json if as_json else spelled, problem.labels)]
        elif not as_json:
            words = [f"{spelled_item(type(problem), label, ',')}:" for label in problem.labels]
            words += [f"{color}{gap}" for color in colors]
        elif len(problem.columns) == 1:
            words = [f"{json.dumps(str(label))}: " for label in problem.labels]
            words += [f"{color}{gap}" for color in colors]
            self.opening, closing = "{", "}"
        else:  # rows, as in a result
            words = [to_json(problem.cells(label)).removesuffix("]") + gap for label in problem.labels]
            words += [f"{color}]{gap}" for color in colors]
        self.words = _pieces(words)
        self.tail = _pieces([closing + "}\n" if as_json else "\n"])

    def of(self, batch: Batch, values: np.ndarray) -> bytes:
        heads = [""]
        which = np.zeros(batch.size, np.int64)
        if self.as_json:
            distinct, which = _tabled(values)
            numbers = (to_json(unscaled(value, self.problem.scale)) for value in distinct)
            heads = [f'{{"value": {number}, "solution": {self.opening}' for number in numbers]
        if self.coloring:
            order = len(self.problem.labels)
            pairs = np.column_stack([np.tile(np.arange(order, dtype=np.int32), batch.size), batch.entries + order])
            batch = Batch(pairs.ravel(), 2 * batch.starts)
        fronts = _pieces(heads)
        length = np.diff(fronts.starts)[which].sum() + np.diff(self.words.starts)[batch.entries].sum()
        text = np.empty(length + len(which) * len(self.tail.text), np.uint8)
        return text[: _join(batch, self.words, self.gap, fronts, which, self.tail, text)].tobytes()


def _tabled(values: np.ndarray) -> tuple[Iterable[int], np.ndarray]:
    """A table that has each value, and their places in it. Sizes are close together, and need no sorting."""
    low, high = int(values.min()), int(values.max())
    if high - low < 64:
        return range(low, high + 1), (values - low).astype(np.int64)
    distinct, places = np.unique(values, return_inverse=True)
    return distinct.tolist(), places


@kernel
def _join(
    batch: Batch, words: _Pieces, gap: int, heads: _Pieces, which: np.ndarray, tail: _Pieces, text: np.ndarray
) -> int:
    """For each solution its head, its words less the gap that ends the last, and the tail. Returns their length."""
    end = 0
    for i in range(len(which)):
        end = _append(text, end, heads, which[i])
        for at in range(batch.starts[i], batch.starts[i + 1]):
            end = _append(text, end, words, batch.entries[unsigned(at)])
        end = _append(text, end - gap * (batch.starts[i] < batch.starts[i + 1]), tail, 0)
    return end


@inline
def _append(text: np.ndarray, end: int, pieces: _Pieces, i: int) -> int:
    for at in range(pieces.starts[unsigned(i)], pieces.starts[unsigned(i + 1)]):
        text[unsigned(end)] = pieces.text[unsigned(at)]
        end += 1
    return end
