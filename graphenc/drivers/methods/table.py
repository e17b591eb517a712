"""The methods by name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from graphenc.deferring import deferred
from graphenc.engines.slices import to_the_end
from graphenc.problems.bounds import Bounds
from graphenc.problems.instance import COLORING, COLORS, SETS, Goal


def _engine(name: str) -> Callable[[Bounds, Any], None]:
    return to_the_end(deferred(f"engines.{name}.search", name))


@dataclass(frozen=True)
class Method:
    """`run` takes the bounds and a Recipe if the method has `defaults` for one, and else the Options."""

    goals: tuple[Goal, ...]
    summary: str
    run: Callable[[Bounds, Any], None]
    defaults: dict[str, Any] = field(default_factory=dict)
    searches: tuple[str, ...] = ()  # those that a method with no recipe takes
    seeded: bool = True  # it makes random choices
    constrained: bool = False  # it takes side constraints


METHODS = {
    "auto": Method(
        SETS + COLORS,
        "reductions, then a portfolio that suits the graph",
        deferred("drivers.auto.search", "auto"),
        constrained=True,
    ),
    "satclq": Method(
        (Goal.CLIQUE,),
        "Ignatiev et al. 2017: cardinality constraints for sparse graphs",
        deferred("drivers.methods.satclq", "satclq"),
        defaults={"encoding": "cardinality", "solver": "glucose", "search": "sat-unsat", "sum": "kmtotalizer"},
    ),
    "sbms": Method(
        SETS,
        "Xu et al. 2016: adder circuits and quasi-binary search",
        deferred("drivers.methods.sbms", "sbms"),
        defaults={"encoding": "pairwise", "solver": "cadical", "search": "quasi-binary", "sum": "adder"},
    ),
    "maxwclq": Method(
        SETS, "Fang et al. 2014: branch and bound with MaxSAT reasoning", _engine("maxwclq"), seeded=False
    ),
    "cdcl-mwc": Method(
        SETS, "Hébrard and Katsirelos 2018: clause learning on multicovers", _engine("cdcl_mwc"), seeded=False
    ),
    "gc-cdcl": Method(
        COLORING,
        "Hébrard and Katsirelos 2020: clause learning on Zykov's tree",
        _engine("gc_cdcl"),
        searches=("sat-unsat", "unsat-sat"),
    ),
}
