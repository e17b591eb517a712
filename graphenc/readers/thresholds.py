"""`--threshold`: from a value for each pair of vertices, in a matrix or a list, to the pairs that are joined.

Values are compared exactly, and a float counts as the decimal that it prints as. Rounding never reverses an order, so
floats decide every comparison but the ties, and only those are made again in exact arithmetic.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from graphenc.graphs.graph import Graph
from graphenc.readers.building import build
from graphenc.readers.numbers import AMBIGUOUS, NO_VALUE, TRUTH, in_plain_notation, is_ambiguous, quoted, sure_marks
from graphenc.readers.source import Source

JOINED, MISSING, ZERO = 1, 2, 4
"""The bits of a verdict on a value."""


def decimal_mark(source: Source, cells: Iterable[str], separator: str | None) -> str | None:
    """The point or the comma, if these cells settle which of them is the decimal mark."""
    texts = [cell for cell in cells if "," in cell or "." in cell]
    if marks := sure_marks(texts):
        return "." if "." in marks else ","
    if separator == ";" and (text := next((text for text in texts if "." in text and is_ambiguous(text)), None)):
        source.warn(f"the point in {quoted(text)} is read as a decimal point: remove it if it is none")
    return None


def judge(source: Source, values: Any, lines: Sequence[int] = (), mark: str | None = ".") -> np.ndarray:
    """A verdict on each of a numeric array's entries, or on each of a list of numbers or texts on these `lines`."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return _judge_array(source, values)
    numbers, rough = [], np.empty(len(values))
    for i, value in enumerate(values):
        try:
            numbers.append(number := _spelled(value, mark))
            rough[i] = float(number)
        except (ValueError, OverflowError):
            cause = AMBIGUOUS if is_ambiguous(str(value)) else "is not a number"
            raise source.error(f"the value {quoted(str(value))} {cause}", lines[i] if lines else None) from None
    sizes, bound = np.abs(rough) if source.absolute else rough, _nearest(source.threshold)
    reached = sizes >= bound
    for i in np.flatnonzero(sizes == bound).tolist():
        with source.parsing("as a number", lines[i] if lines else None):
            reached[i] = _reaches(source, numbers[i])
    return _verdicts(source, reached, np.isnan(rough), rough == 0)


def from_matrix(source: Source, labels: Sequence[Hashable], verdicts: np.ndarray) -> Graph:
    """The graph of a square of verdicts, of which one triangle may be left out."""
    source.warn_unread(["loops"], "a matrix with --threshold, whose diagonal is not read")
    above = ~np.tri(len(verdicts), dtype=bool)
    upper, lower = verdicts[above], verdicts.T[above]
    if (upper & MISSING).all() or (lower & MISSING).all():
        upper = lower = lower if (upper & MISSING).all() else upper
    elif len(verdicts) > 2 and (upper & ZERO).all() != (lower & ZERO).all():
        source.warn("the matrix is not symmetric: one triangle is all 0, so only the other is read")
        upper = lower = lower if (upper & ZERO).all() else upper

    def pairs(chosen: np.ndarray) -> np.ndarray:
        square = np.zeros_like(above)
        square[above] = chosen
        return np.argwhere(square)

    gaps = (upper | lower) & MISSING > 0
    _name_missing(source, labels, pairs(gaps))
    _name_asymmetry(source, labels, pairs(((upper ^ lower) & JOINED > 0) & ~gaps))
    return build(source, labels, pairs((upper | lower) & JOINED > 0))


def from_pairs(source: Source, labels: Sequence[Hashable], pairs: np.ndarray, verdicts: np.ndarray) -> Graph:
    """The graph of a verdict on each pair. A vertex paired with itself is a matrix's diagonal, written as a row."""
    counted = (pairs[:, 0] != pairs[:, 1]) | (source.loops == "keep")
    pairs, verdicts = pairs[counted], verdicts[counted]
    joined = verdicts & JOINED > 0
    _name_missing(source, labels, np.unique(np.sort(pairs[verdicts & MISSING > 0]), axis=0))
    keys = pairs.min(axis=1).astype(np.int64) << 32 | pairs.max(axis=1)
    both = np.intersect1d(keys[joined], keys[verdicts & (JOINED | MISSING) == 0])
    _name_asymmetry(source, labels, np.column_stack([both >> 32, both & 0xFFFFFFFF]))
    return build(source, labels, pairs[joined])


def _spelled(value: Any, mark: str | None) -> str | Fraction:
    """The value as a Fraction, or as text that `float` and `Decimal` read."""
    if isinstance(value, Fraction):
        return value
    text = str(value).strip().replace("\N{MINUS SIGN}", "-").replace("∞", "inf").lower()
    return "nan" if text in NO_VALUE else in_plain_notation(str(TRUTH.get(text, text)), mark)


def _judge_array(source: Source, values: np.ndarray) -> np.ndarray:
    if values.dtype.kind != "f":
        values, least = values.view(np.uint8) if values.dtype == bool else values, math.ceil(source.threshold)
        reached = (values >= least) | (values <= -least) if source.absolute else values >= least
        return _verdicts(source, reached, np.zeros(values.shape, bool), values == 0)
    sizes, kind = np.abs(values) if source.absolute else values, values.dtype.type
    with np.errstate(over="ignore"):
        bound = kind(_nearest(source.threshold))
        # In a narrower type the bound was rounded twice, and may be one step off.
        ties = np.nextafter(bound, kind(-np.inf)), bound, np.nextafter(bound, kind(np.inf))
    reached = sizes >= bound
    for tie in ties:
        reached[sizes == tie] = _reaches(source, str(tie))
    return _verdicts(source, reached, np.isnan(values), values == 0)


def _nearest(number: int | Decimal | Fraction) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def _reaches(source: Source, number: str | Fraction) -> bool:
    if isinstance(number, Fraction):
        return bool((abs(number) if source.absolute else number) >= source.threshold)
    decimal = Decimal(number)
    return bool((decimal.copy_abs() if source.absolute else decimal) >= source.threshold)  # `abs` would round


def _verdicts(source: Source, reached: np.ndarray, missing: np.ndarray, zero: np.ndarray) -> np.ndarray:
    joined = (reached != source.below) & ~missing
    return joined * np.uint8(JOINED) | missing * np.uint8(MISSING) | zero * np.uint8(ZERO)


def _name_missing(source: Source, labels: Sequence[Hashable], pairs: np.ndarray) -> None:
    if len(pairs):
        source.warn(f"the value is missing for {_some(labels, pairs)}: a missing value joins nothing")


def _name_asymmetry(source: Source, labels: Sequence[Hashable], pairs: np.ndarray) -> None:
    if len(pairs):
        cause = f"the values are not symmetric: they lie on both sides of --threshold for {_some(labels, pairs)}"
        source.warn(f"{cause}, and such a pair is joined")


def _some(labels: Sequence[Hashable], pairs: np.ndarray) -> str:
    u, v = (quoted(str(labels[end])) for end in pairs[0].tolist())
    return f"{u} and {v}" + (f" (the first of {len(pairs)} pairs)" if len(pairs) > 1 else "")
