"""The optima in `optima.tsv`, which are published or were proved by another program, found by a graph's content."""

import functools
from decimal import Decimal
from typing import Any

from graphenc.experiments.collections import catalog
from graphenc.experiments.collections.catalog import File
from graphenc.options import declared

_DIGITS = 24  # of a row's digests
_COMPLEMENTS = {"vertex-cover": "independent-set", "independent-set": "vertex-cover"}
_HARMLESS = frozenset(option.name for option in declared("formula", "solve", "proof", "method")) - {"k"} | {"start"}
"""These say how to look for the optimum. Any other option, known or not, may change the graph or the question."""


def known_optimum(row: dict[str, Any]) -> int | Decimal | None:
    """The optimum of the problem that a row of results solved, if it is certainly one of the list's."""
    for key in ("content_digest", "graph_digest"):
        if isinstance(digest := row.get(key), str) and digest in _by_digest():
            file, optima = _by_digest()[digest]
            break
    else:
        return None
    options, problem = row.get("options"), row.get("problem")
    if not isinstance(options, dict) or options.get("format") not in (None, file.format):
        return None
    if any(options[name] is not None for name in options.keys() - _HARMLESS - {"weights", "format"}):
        return None
    weights = options.get("weights", "file")
    if not isinstance(weights, str) or not isinstance(problem, str):
        return None
    return optima.get((problem, _scheme(file, weights)))


def _scheme(file: File, weights: str) -> str:
    return "unit" if weights == "file" and not file.weighted else weights


def _number(value: Decimal) -> int | Decimal:
    return int(value) if value == value.to_integral_value() else value


@functools.cache
def _by_digest() -> dict[str, tuple[File, dict[tuple[str, str], int | Decimal]]]:
    files = {(file.collection, file.name): file for file in catalog.files()}
    optima: dict[File, dict[tuple[str, str], int | Decimal]] = {}
    for row in catalog.table("optima.tsv"):
        file, optimum = files[row["collection"], row["file"]], Decimal(row["optimum"])
        known, weights = optima.setdefault(file, {}), _scheme(file, row["weights"])
        known[row["problem"], weights] = _number(optimum)
        if row["problem"] in _COMPLEMENTS:
            known[_COMPLEMENTS[row["problem"]], weights] = _number(Decimal(row["total_weight"]) - optimum)
    return {
        digest[:_DIGITS]: (file, known)
        for file, known in optima.items()
        for digest in filter(None, (file.sha256, file.content_sha256))
    }
