"""Limits on weighted counts of literals, and the cases that add up their excesses."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from horarios_sat.network.cost import Cost
from horarios_sat.network.gates import FALSE, GATE_SIZE, TRUE, Gates

_LIMIT_SIZE = 4
_CONSTANTS = frozenset((TRUE, FALSE))


class Limit(NamedTuple):
    """The true literals, of weight 1 unless `weights` are given, add up to at most `bound`."""

    literals: Sequence[int]
    bound: int
    weights: Sequence[int] | None = None

    @property
    def terms(self) -> list[tuple[int, int]]:
        """Each literal with its weight."""
        return list(zip(self.literals, self.weights or [1] * len(self.literals), strict=True))

    @property
    def worst_excess(self) -> int:
        """By how much the sum passes the bound if every literal is true."""
        return (sum(self.weights) if self.weights else len(self.literals)) - self.bound

    def times(self, factor: int) -> "Limit":
        """The limit whose excess is so many times this one's."""
        if factor == 1:
            return self
        return Limit(self.literals, self.bound * factor, [w * factor for _, w in self.terms])

    def excess(self, is_true: Callable[[int], bool]) -> int:
        return max(0, sum(weight for each, weight in self.terms if is_true(each)) - self.bound)


class Case:
    """One thing that can be violated, such as one teacher's gaps on one day.

    Its amount is the sum of its limits' excesses. A soft case has a `cost` for that amount, and a
    hard one must have an amount of 0. Each method adds limits, and so adds to the amount.
    """

    __slots__ = ("_gates", "_term_size", "cost", "graded", "limits")

    def __init__(self, gates: Gates, cost: Cost | None) -> None:
        self._gates = gates
        self.cost = cost
        self.limits: list[Limit] = []
        # A case is graded if its cost grows with its amount. Otherwise it only matters whether the
        # amount is 0, which can often be said with fewer limits.
        self.graded = cost is not None and cost.step is not None
        # The SAT encoding of a graded case may need a gate for each term.
        self._term_size = GATE_SIZE if self.graded else 1

    def at_most(
        self,
        literals: Sequence[int],
        bound: int,
        weights: Sequence[int] | None = None,
        when: int = TRUE,
    ) -> None:
        """Adds the sum's excess over `bound`, but only while the literal `when` is true."""
        if weights is None and when == TRUE and TRUE not in literals and FALSE not in literals:
            if len(literals) <= bound:
                return
            limit = Limit(literals, bound)
        else:
            limit = _folded(Limit(literals, bound, weights), when)
            if when == FALSE or limit.worst_excess <= 0:
                return
        self._gates.spend(len(literals) * self._term_size + _LIMIT_SIZE)
        self.limits.append(limit)

    def each_at_most(self, groups: Iterable[Sequence[int]], bound: int) -> None:
        """A faster way to call `at_most` for each group. Most limits are added through this."""
        groups = [each for each in groups if len(each) > bound]
        if _CONSTANTS.isdisjoint(chain.from_iterable(groups)):
            self._gates.spend(sum(map(len, groups)) * self._term_size + _LIMIT_SIZE * len(groups))
            # This is `Limit._make` without a call in Python for each limit.
            fields = zip(groups, repeat(bound), repeat(None))
            self.limits += map(tuple.__new__, repeat(Limit), fields)
        else:
            for literals in groups:
                self.at_most(literals, bound)

    def at_least(
        self,
        literals: Sequence[int],
        bound: int,
        weights: Sequence[int] | None = None,
        when: int = TRUE,
    ) -> None:
        """Adds the sum's shortfall from `bound`, but only while the literal `when` is true."""
        if bound > 0:
            total = len(literals) if weights is None else sum(weights)
            self.at_most([-literal for literal in literals], total - bound, weights, when)

    def between(
        self,
        literals: Sequence[int],
        least: int,
        most: int | None,
        weights: Sequence[int] | None = None,
    ) -> None:
        if most is not None:
            self.at_most(literals, most, weights)
        self.at_least(literals, least, weights)

    def never(self, literals: Sequence[int], amount: int = 1) -> None:
        """Adds `amount` when all the literals are true."""
        weights = None if amount == 1 else [amount] * len(literals)
        self.at_most(literals, (len(literals) - 1) * amount, weights)

    def pairs_among(self, literals: Sequence[int], most_true: int, amount: int = 1) -> None:
        """Adds `amount` for each pair of true literals, of which there are at most `most_true`.

        With n true literals, the excesses over 1, 2, 3... add up to n(n-1)/2, the number of pairs.
        """
        if not self.graded:
            self.at_most(literals, 1)
            return
        weights = None if amount == 1 else [amount] * len(literals)
        for bound in range(1, min(most_true, len(literals))):
            self.at_most(literals, bound * amount, weights)

    def pairs_between(
        self, first: Sequence[int], second: Sequence[int], weights: Sequence[int] | None = None
    ) -> None:
        """Adds to the amount for each pair of a true literal in `first` and one in `second`.

        A pair adds 1, or the weight of its literal in `second`.
        """
        if self.graded:
            for literal in first:
                self.at_most(second, 0, weights, literal)
        elif first and second:
            self.never([self._gates.any_of(first), self._gates.any_of(second)])


def _folded(limit: Limit, when: int) -> Limit:
    """The limit with its constants removed, and made to apply only while `when` is true.

    `when` becomes the last term, and the bound rises by its weight. That weight is large enough
    that the other terms cannot exceed the bound while `when` is false.
    """
    terms = limit.terms
    bound = limit.bound - sum(weight for literal, weight in terms if literal == TRUE)
    terms = [(literal, weight) for literal, weight in terms if weight and abs(literal) != TRUE]
    worst = sum(weight for _, weight in terms) - bound
    if when != TRUE and worst > 0:
        terms.append((when, worst))
        bound += worst
    weights = [weight for _, weight in terms]
    return Limit([each for each, _ in terms], bound, None if set(weights) <= {1} else weights)
