"""What an amount of violation costs."""

from typing import NamedTuple


class Cost(NamedTuple):
    """`weight` once, or with a `step`, for each step begun, or for their number `squared`."""

    weight: int
    step: int | None = None
    squared: bool = False

    def of(self, amount: int) -> int:
        steps = min(amount, 1) if self.step is None else -(-amount // self.step)
        return self.weight * (steps * steps if self.squared else steps)
