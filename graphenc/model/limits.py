"""The weights that a solver or format holds exactly."""

from typing import NamedTuple

from graphenc.model.model import Model


class Limits(NamedTuple):
    """Each is an exclusive bound, or None."""

    weight: int | None = None  # on one weight of the objective
    total: int | None = None  # on the objective's weights together
    constraint: int | None = None  # on the weights of one linear constraint together

    def passed_by(self, weight: int, total: int, constraint: int) -> str | None:
        """The limit that these figures pass, in words."""
        for limit, found, what in (
            (self.weight, weight, "weights below {}, and this graph has {}"),
            (self.total, total, "weights that sum to less than {}, and this graph's sum to {}"),
            (self.constraint, constraint, "a bound only on weights that sum to less than {}, and these sum to {}"),
        ):
            if limit is not None and found >= limit:
                power = limit.bit_length() - 1
                return "holds " + what.format(f"2^{power}" if limit == 2**power else limit, found)
        return None

    def passed_in(self, model: Model) -> str | None:
        return self.passed_by(
            max((int(soft.weights.max()) for soft in model.soft), default=0),
            sum(int(soft.weights.sum()) for soft in model.soft),
            largest_sum(model),
        )


def largest_sum(model: Model) -> int:
    """Of the weights in one constraint."""
    return max((int(sums.weights.sum()) for sums in model.sums), default=0)
