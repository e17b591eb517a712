"""The one parser of numbers. It reads them exactly, with a decimal point or comma, and with thousands apart."""

import contextlib
import re
from collections.abc import Iterable

MAX_DIGITS = 1000
MAX_EXPONENT = 400
"""A little past the range of a double."""

NUMBER = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
INFINITY = re.compile(r"[-+−]?(inf(inity)?|∞)", re.I)
NO_VALUE = frozenset(["", "-", "--", "–", "—", ".", "?", "na", "n/a", "<na>", "nan", "null", "none", "\\n"])
TRUTH = {"true": 1, "yes": 1, "false": 0, "no": 0}
"""These two are in lower case."""

AMBIGUOUS = "is ambiguous: write it with a decimal point, or with no separator"

_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+([eE][+-]?[0-9]+)?")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}([{other}\s'’])[0-9]{{3}}(\1[0-9]{{3}})*([{mark}][0-9]+)?")
    for mark, other in ((".", ","), (",", "."))
}
"""Numbers with a separator between thousands, by their decimal mark."""


def parse_decimal(text: str) -> tuple[int, int]:
    """The pair (digits, places) with the fewest places such that the value is digits / 10**places."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > MAX_DIGITS:
        raise ValueError(f"{quoted(text)} is longer than {MAX_DIGITS} digits")
    if not (match := NUMBER.fullmatch(text)):
        raise ValueError(f"{quoted(text)} is not a finite number")
    sign, whole, fraction, exponent = match.groups("")
    if abs(int(exponent or 0)) > MAX_EXPONENT:
        raise ValueError(f"{quoted(text)} has an exponent beyond {MAX_EXPONENT}")
    significant = (whole + fraction).rstrip("0")
    if not significant:
        return 0, 0
    digits, places = int(sign + significant), len(significant) - len(whole) - int(exponent or 0)
    return (digits, places) if places >= 0 else (digits * 10**-places, 0)


def readings(text: str) -> dict[str, str]:
    """For each decimal mark with which the text is a number, that number in plain notation.

    `1.300,5` has one reading, `1 300` the same with either mark, and `1.300` two that differ.
    """
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    found = {}
    if NUMBER.fullmatch(text):
        found = {".": text} if "." in text else {".": text, ",": text}
        if text[-4:-3] != ".":
            return found
    elif _DECIMAL_COMMA.fullmatch(text):
        found = {",": text.replace(",", ".")}
    for mark, pattern in _GROUPED.items():
        if grouped := pattern.fullmatch(text):
            found[mark] = text.replace(grouped[1], "").replace(mark, ".")
    return found


def is_number(text: str) -> bool:
    """In any notation."""
    return bool(NUMBER.fullmatch(text) or (text[-1:].isdigit() and readings(text)))


def is_fraction(text: str) -> bool:
    return bool(re.search("[.,][0-9]", text)) and is_number(text) and whole_number(text) is None


def is_ambiguous(text: str) -> bool:
    return len(set(readings(text).values())) > 1


def sure_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that one of these texts leaves no doubt of."""
    return {mark for found in map(readings, texts) if len(found) == 1 for mark in found}


def in_plain_notation(text: str, mark: str | None) -> str:
    """`mark` is the column's decimal mark, which decides `1,500` and `1.500`. What is no number stays as it is."""
    found = readings(text)
    if mark is None and "," in text and is_ambiguous(text):
        raise ValueError(f"{quoted(text)} {AMBIGUOUS}")
    return found.get(mark or ".") or next(iter(found.values()), text)


def whole_number(text: str) -> int | None:
    """The integer that a program wrote, perhaps as a float: `3`, `3.0`, `1e+05`. `007`, `+7` and `2E1` are names."""
    if re.match(r"-?(0(?![0-9])|[1-9])(?![0-9]*E[0-9])", text):
        with contextlib.suppress(ValueError):
            digits, places = parse_decimal(text.removesuffix(",0"))
            return None if places else digits
    return None


def quoted(text: str) -> str:
    """A piece of the input, short and safe to put in a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
