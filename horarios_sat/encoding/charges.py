"""Costs as literals with weights.

An excess is paid for with slack: literals that each raise a limit's bound by one rung. That takes
one more cardinality constraint, however many the rungs, and rounds up by itself.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations_with_replacement, pairwise
from math import gcd
from typing import NamedTuple

from horarios_sat.encoding.counters import Terms
from horarios_sat.encoding.formula import Formula, unguarded
from horarios_sat.network.cost import Cost
from horarios_sat.network.gates import TRUE
from horarios_sat.network.limits import Limit

# Past this many, the rungs are the binary digits of a number.
_MOST_RUNGS = 128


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


def graded_charges(formula: Formula, limits: Sequence[Limit], cost: Cost) -> list[Charge]:
    """Charges that come to no less than the cost of the limits' amount, and to that if due."""
    step = cost.step or 1
    shares = [share for limit in limits for share in _shares(formula, limit)]
    if not cost.squared and all(share.weight % step == 0 for share in shares):
        return [share._replace(weight=cost.of(share.weight)) for share in shares]
    if len(limits) > 1 or not all(share.limits for share in shares):
        unit = gcd(*(share.weight for share in shares))
        rung, worst = step if step % unit == 0 else unit, sum(share.weight for share in shares)
        terms = [share[:2] for share in shares]
        if worst > rung * _MOST_RUNGS:
            return _binary_charges(formula, _binary_slack(formula, terms, 0, TRUE, step), cost)
        rungs = _unary_slack(formula, terms, 0, TRUE, rung)
        shares = [Charge(each, rung, limits, n * rung) for n, each in enumerate(rungs)]
    # These shares are taken in order, so each can be charged what it adds to the cost.
    prices = (cost.of(share.above + share.weight) - cost.of(share.above) for share in shares)
    return [s._replace(weight=price) for s, price in zip(shares, prices, strict=True) if price]


def _shares(formula: Formula, limit: Limit) -> Iterator[Charge]:
    """Literals whose weights add up to no less than the limit's excess, and to that if due."""
    terms, bound, when = (limit.terms, 0, TRUE) if limit.bound == 0 else unguarded(limit)
    if bound < 0:
        yield Charge(when, -bound)
    if bound <= 0:
        yield from (Charge(formula.all_of([when, each]), weight) for each, weight in terms)
        return
    unit = gcd(*(weight for _, weight in terms))
    first, floor = unit - bound % unit, bound - bound % unit
    if limit.worst_excess <= unit * _MOST_RUNGS:
        for n, literal in enumerate(_unary_slack(formula, terms, floor, when, unit)):
            yield Charge(literal, unit if n else first, [limit], max(0, first + (n - 1) * unit))
        return
    exceeds = formula.new()
    yield Charge(exceeds, first)
    rest = [*terms, (-exceeds, unit)]
    for place, digit in enumerate(_binary_slack(formula, rest, floor + unit, when, unit)):
        formula.add([-digit, exceeds])
        yield Charge(digit, unit << place)


def _unary_slack(formula: Formula, terms: Terms, bound: int, when: int, rung: int) -> list[int]:
    """Literals of which the first few are true, each of which raises the bound by a rung."""
    worst = sum(weight for _, weight in terms) - bound
    rungs = list(formula.new_range(-(-worst // rung)))
    for lower, higher in pairwise(rungs):
        formula.add([lower, -higher])
    slack = [(-each, rung) for each in rungs]
    formula.weighted_at_most([*terms, *slack], bound + rung * len(rungs), -when)
    return rungs


def _binary_slack(formula: Formula, terms: Terms, bound: int, when: int, rung: int) -> list[int]:
    """The digits, lowest first, of a number of rungs by which the bound is raised."""
    worst = sum(weight for _, weight in terms) - bound
    digits = list(formula.new_range((-(-worst // rung)).bit_length()))
    slack = [(-each, rung << place) for place, each in enumerate(digits)]
    formula.weighted_at_most([*terms, *slack], bound + sum(weight for _, weight in slack), -when)
    return digits


def _binary_charges(formula: Formula, digits: list[int], cost: Cost) -> list[Charge]:
    values = [(digit, 1 << place) for place, digit in enumerate(digits)]
    if not cost.squared:
        return [Charge(digit, cost.weight * value) for digit, value in values]
    return [
        Charge(formula.all_of([one, other]), cost.weight * a * b * (1 if a == b else 2))
        for (one, a), (other, b) in combinations_with_replacement(values, 2)
    ]
