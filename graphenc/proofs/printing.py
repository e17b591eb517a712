"""Words and numbers, printed into an array by a kernel."""

from typing import Any, NamedTuple

import numpy as np

from graphenc.kernels.compiling import inline, step, unsigned
from graphenc.kernels.records import record

MARGIN = 32  # bytes for one more word or number
_SPACE, _ZERO = b" 0"


class Text(NamedTuple):
    bytes: np.ndarray
    counts: Any


def text_of(size: int) -> Text:
    """What does not fit is dropped, and `counts.lost` is set."""
    return Text(np.empty(size + MARGIN, np.uint8), record(length=0, lost=0))


def packed(word: str) -> int:
    """Up to seven letters, for `put`."""
    return int.from_bytes(word.encode(), "little")


POL, PLUS, DIVIDE, CHOSEN, NOT, _TIMES = map(packed, ["pol", " +", " d", " x", " ~x", " *"])


@inline
def _advance(text: Text, end: int) -> None:
    if end + MARGIN <= len(text.bytes):
        text.counts.length = end
    else:
        text.counts.lost = 1


@step
def put(text: Text, word: int) -> None:
    at = text.counts.length
    while word:
        text.bytes[unsigned(at)], word, at = word & 255, word >> 8, at + 1
    _advance(text, at)


@step
def put_digits(text: Text, number: int) -> None:
    end, rest = text.counts.length + 1, unsigned(number)
    while rest >= unsigned(10):
        end, rest = end + 1, rest // unsigned(10)
    rest = unsigned(number)
    for at in range(end - 1, text.counts.length - 1, -1):
        text.bytes[unsigned(at)], rest = unsigned(_ZERO) + rest % unsigned(10), rest // unsigned(10)
    _advance(text, end)


@inline
def put_number(text: Text, number: int) -> None:
    """After a space, and not negative."""
    text.bytes[unsigned(text.counts.length)] = _SPACE
    _advance(text, text.counts.length + 1)
    put_digits(text, number)


@inline
def put_times(text: Text, factor: int) -> None:
    if factor > 1:
        put_number(text, factor)
        put(text, _TIMES)


@step
def put_bytes(text: Text, source: np.ndarray, start: int, end: int) -> None:
    at = text.counts.length
    _advance(text, at + end - start)
    for i in range(text.counts.length - at):
        text.bytes[unsigned(at + i)] = source[unsigned(start + i)]
