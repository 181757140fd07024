"""Why one timetable costs more or less than another, case by case."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from horarios_sat.problem.solution import Violation
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.cases import CaseKey


class CostChange(NamedTuple):
    """One case of a soft rule, which costs `amount` more. `None` means that it is not violated."""

    rule: Rule
    before: Breach | None
    after: Breach | None
    amount: int


def largest_first(changes: Iterable[CostChange]) -> list[CostChange]:
    """Those that change the cost at all. A loss comes before a gain of the same size."""
    real = (each for each in changes if each.amount)
    return sorted(real, key=lambda each: (-abs(each.amount), -each.amount))


def cost_changes(won: Sequence[Violation], lost: Sequence[Violation]) -> list[CostChange]:
    """The changes between two timetables that `check` has judged, given their difference."""
    changes: dict[tuple[int, CaseKey], CostChange] = {}
    for each in won:
        assert each.rule and each.breach
        key = id(each.rule), each.breach.case
        changes[key] = CostChange(each.rule, each.breach, None, -each.weight)
    for each in lost:
        assert each.rule and each.breach
        key = id(each.rule), each.breach.case
        old = changes.get(key, CostChange(each.rule, None, None, 0))
        changes[key] = old._replace(after=each.breach, amount=old.amount + each.weight)
    return largest_first(changes.values())
