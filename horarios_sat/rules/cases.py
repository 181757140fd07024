"""A rule is violated case by case. These keys say which of its cases is meant."""

from functools import cache
from typing import NamedTuple


class CaseKey(NamedTuple):
    """One case of a rule: a day, a window or a chain of lessons, each counted from 1.

    At most one of those is set, and the others are 0. With none set, the case is the whole week.
    Where a rule is judged in each week, `week` is the first of the weeks that have this same case.
    """

    day: int = 0
    window: int = 0
    chain: int = 0
    week: int = 0


WHOLE_WEEK = CaseKey()


@cache
def on_day(day: int) -> CaseKey:
    """The case of one day. It is cached because the rules ask for it in their inner loops."""
    return CaseKey(day=day)
