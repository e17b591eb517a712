"""A spec's `k = "opt"` or `"opt-1"`, and the number that it becomes once a graph's bounds are known."""

import decimal
import re
from dataclasses import dataclass
from typing import Any

from graphenc.errors import UsageError
from graphenc.problems.problem import Number, Problem


@dataclass(frozen=True)
class Relative:
    step: int

    def __str__(self) -> str:
        return f"opt{self.step:+}" if self.step else "opt"

    def number(self, problem: type[Problem], lower: Number, upper: Number) -> Number:
        """A k with the answer that this has: from the best solution for a yes, and from the proved bound for a no."""
        from_lower = self.step <= 0 if problem.maximizes else self.step < 0
        with decimal.localcontext(prec=decimal.MAX_PREC):
            k = (lower if from_lower else upper) + self.step
        return int(k) if k == int(k) else k


def relative(value: Any) -> Relative | None:
    if not isinstance(value, str) or not value.strip().lower().startswith("opt"):
        return None
    if not (match := re.fullmatch(r"opt([-+][0-9]{1,18})?", value.replace(" ", ""))):
        raise UsageError(f"k takes a number, or opt, opt-N or opt+N with a whole N, not {value!r}")
    return Relative(int(match[1] or 0))
