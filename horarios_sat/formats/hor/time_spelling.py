"""Times as a person would write them in a `.hor`, with each pattern of hours said once."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from horarios_sat.model.time import DAY, DAY_NAMES, Interval, by_day, clock, day_of


def bracketed(words: Sequence[str]) -> str:
    return f"[{' '.join(words)}]" if words else "nil"


def one_or_list(words: Sequence[str]) -> str:
    return words[0] if len(words) == 1 else bracketed(words)


class TimeSpelling(NamedTuple):
    """Days are written as weekdays if `has_weekdays`, and else by number."""

    has_weekdays: bool

    @classmethod
    def of(cls, day_count: int, day_names: Sequence[str]) -> "TimeSpelling":
        return cls(day_count <= len(DAY_NAMES) and not day_names)

    def days(self, days: Sequence[int]) -> str:
        words = [DAY_NAMES[day - 1] if self.has_weekdays else str(day) for day in days]
        if len(days) > 2 and days[-1] - days[0] + 1 == len(days):
            return f"{words[0]}..{words[-1]}"
        return one_or_list(words)

    def starts(self, starts: Iterable[int]) -> list[str]:
        """The items of a list of these starts, which must be in order."""
        return self._by_days(
            (day, one_or_list([clock(start % DAY) for start in same_day]))
            for day, same_day in groupby(starts, day_of)
        )

    def intervals(self, intervals: Iterable[Interval]) -> list[str]:
        """The items of a list of these intervals, which must be in order."""
        return self._by_days((day, f"{clock(a)}#{clock(b)}") for day, a, b in by_day(intervals))

    def _by_days(self, patterns: Iterable[tuple[int, str]]) -> list[str]:
        days: dict[str, list[int]] = {}
        for day, pattern in patterns:
            days.setdefault(pattern, []).append(day)
        return [f"{self.days(days[pattern])}#{pattern}" for pattern in days]
