"""Costs as literals with weights."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from horarios_sat.network.limits import Limit


class Charge(NamedTuple):
    """A literal that costs `weight`. A model may have it true with no need, so `is_due` says:
    when the excesses of `limits` add up to more than `above`, or with none, when it is true.
    """

    literal: int
    weight: int
    limits: Sequence[Limit] = ()
    above: int = 0

    def is_due(self, is_true: Callable[[int], bool]) -> bool:
        if not self.limits:
            return is_true(self.literal)
        return sum(limit.excess(is_true) for limit in self.limits) > self.above
