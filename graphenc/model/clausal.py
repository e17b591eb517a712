"""Lowering at-most-ones and sums to clauses.

One row of a block is encoded, mostly by PySAT, over the variables 1 .. width, and that template is copied
for every row with fresh auxiliary variables from the model. So no two constraints can share one.
"""

import math
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from graphenc.errors import UsageError
from graphenc.model import adder, at_most_one, bdd, gte
from graphenc.model.model import Model, Sums, fresh_variables
from graphenc.model.repeats import drop_repeats
from graphenc.model.rows import FALSE, blocks
from graphenc.model.variants import copied
from graphenc.pauses import loading
from graphenc.system import memory

Circuits = dict[Any, Any]
"""Adder trees, totalizers and diagrams that a solver already holds, by their terms, for use under further bounds."""

_TEMPLATE_BYTES = 250  # for a clause, while PySAT holds it as a list
_PADDED = ("sortnetwrk", "cardnetwrk")
"""PySAT fills these networks' spare inputs with one variable, which then repeats in clauses, and repeats clauses."""


def to_clauses(model: Model, amo: str | None = None, sum: str | None = None) -> Model:
    """An equivalent model with only hard and soft clauses."""
    return guarded_clauses(model, amo, sum, FALSE, {})


def guarded_clauses(model: Model, amo: str | None, sum: str | None, unless: Any, circuits: Circuits) -> Model:
    """As `to_clauses`, but nothing binds if the literal `unless` is true. Circuits only define, and are not guarded."""
    lowered = replace(copied(model), hard=[], exclusive=[], sums=[])
    for block in model.hard:
        _add(lowered, block, unless)
    for block in model.exclusive:
        _cardinality(lowered, block, 1, amo or ("pairwise" if block.shape[1] <= 5 else "seqcounter"), [unless])
    for sums in model.sums:
        weighted = bool((sums.weights != 1).any())
        name = sum or ("adder" if weighted else "kmtotalizer")
        guards = [unless] if sums.conditions is None else [unless, -sums.conditions]
        if name in ("adder", "gte", "bdd"):
            _circuit(lowered, sums, name, guards, circuits)
        elif weighted:
            raise UsageError(f"--sum {name} counts, and this sum has weights: use --sum adder or gte, or bdd")
        else:
            _cardinality(lowered, sums.literals, sums.bound, name, guards)
    if model.exclusive:  # two at-most-ones that share a pair of literals give the same clause
        drop_repeats(lowered, widest=2)
    return lowered


def _add(model: Model, block: np.ndarray, *guards: Any) -> None:
    """Add clauses, held in the last axis. A guard is one literal, or one for each index of the first axis."""
    shape = (-1,) + (1,) * (block.ndim - 1)
    columns = [np.broadcast_to(np.reshape(g, shape), (*block.shape[:-1], 1)) for g in guards if g is not FALSE]
    model.clauses(np.concatenate([block, *columns], axis=-1) if columns else block)


def _cardinality(model: Model, rows: np.ndarray, bound: int, name: str, guards: list[Any]) -> None:
    with loading("pysat.card"):
        from pysat.card import CardEnc, EncType

    width = rows.shape[1]
    _refuse_if_huge(name, len(rows), width, bound)
    if name == "pairwise":
        _add(model, -rows[:, np.column_stack(np.triu_indices(width, 1))], *guards)
        return
    literals = list(range(1, width + 1))
    if name in at_most_one.ENCODINGS:
        template = at_most_one.ENCODINGS[name](literals, count(width + 1))
    else:
        template = CardEnc.atmost(literals, bound, top_id=width, encoding=getattr(EncType, name)).clauses
    if name in _PADDED:
        template = list({frozenset(clause): list(dict.fromkeys(clause)) for clause in template}.values())
    parts = [block for block, _ in blocks(template)]
    top = max([width, *(int(np.abs(block).max()) for block in parts)])
    actual = np.hstack([rows, fresh_variables(model, len(rows), top - width)])
    for block in parts:
        _add(model, actual[:, np.abs(block) - 1] * np.sign(block), *guards)


def _refuse_if_huge(name: str, rows: int, width: int, bound: int) -> None:
    depth = math.log2(width)
    clauses = width * {
        "pairwise": width / 2,
        "totalizer": width / 2,
        "seqcounter": 2 * min(bound, width - bound),
        "mtotalizer": 2 * math.sqrt(width),
        "kmtotalizer": 2 * math.sqrt(bound),
        "sortnetwrk": depth * depth,
        "cardnetwrk": depth * depth,
    }.get(name, depth)
    need = clauses * (_TEMPLATE_BYTES + 24 * rows)
    if need > 2**28 and need > memory.available():
        advice = "--amo seqcounter" if bound == 1 else "--sum adder"
        raise UsageError(
            f"{name} over {width:,} literals needs about {int(clauses * rows):,} clauses and "
            f"{memory.in_units(need)}, which is more than is free: use {advice}"
        )


def _circuit(model: Model, sums: Sums, name: str, guards: list[Any], circuits: Circuits) -> None:
    terms = (name, tuple(sums.weights.tolist()))
    for i, literals in enumerate(sums.literals):
        key = (terms, literals.tobytes())
        if name == "adder":
            if key not in circuits:
                circuits[key] = adder.add_up(model, literals, sums.weights)
            clauses: Any = adder.at_most(circuits[key], sums.bound)
        elif name == "bdd":
            if key not in circuits:
                circuits[key] = bdd.Diagram(literals, sums.weights)
            clauses = [[circuits[key].at_most(model, sums.bound)]]
        else:
            if key not in circuits or circuits[key][0] < sums.bound:
                circuits[key] = (sums.bound, *gte.reachable(model, literals, sums.weights, sums.bound))
            _, totals, outputs = circuits[key]
            clauses = -outputs[totals > sums.bound, None]
        for block, _ in blocks(clauses):
            _add(model, block, *(guard[i] if np.ndim(guard) else guard for guard in guards))
