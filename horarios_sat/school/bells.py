"""A week of periods, with the breaks and the changeovers between them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from horarios_sat.model.names import keyword_key
from horarios_sat.model.time import DAY, Interval, day_of, merged
from horarios_sat.model.time_names import Period, TimeNames
from horarios_sat.rules.base import Rule
from horarios_sat.rules.gaps import Gaps
from horarios_sat.rules.times import Break

WEEKDAYS = (1, 2, 3, 4, 5)
# A pause up to this long only changes rooms, and a lesson may run through it.
LONGEST_CHANGEOVER = 10
# The parts of the day, and the names of the shifts that are in them.
SHIFTS = {
    "morning": "manhas?|matutin[oa]|mornings?",
    "afternoon": "tardes?|vespertin[oa]|afternoons?",
    "night": "noites?|noturn[oa]|evenings?|nights?",
}


class Bell(NamedTuple):
    """A period of one day, in a `shift`. `named_part` is the part of the day that its name says."""

    start: int
    end: int
    shift: str | None = None
    label: str = ""
    is_after_recess: bool = False
    named_part: str | None = None

    @property
    def interval(self) -> Interval:
        return self.start, self.end

    @property
    def hours(self) -> Interval:
        """Its start and end within its day."""
        return self.start % DAY, (self.end - 1) % DAY + 1

    @property
    def part(self) -> str:
        """The part of the day that it is in: morning, afternoon or night."""
        return self.named_part or part_of_day(self.start)


def part_of_day(moment: int) -> str:
    time = moment % DAY
    if time < 12 * 60 + 30:
        return "morning"
    return "afternoon" if time < 18 * 60 else "night"


def part_named(shift: str) -> str | None:
    key = keyword_key(shift)
    return next((part for part, names in SHIFTS.items() if re.fullmatch(names, key)), None)


class Bells:
    """`all` the bells in the order of time, and their distinct intervals, the `periods`."""

    def __init__(self, bells: Iterable[Bell]) -> None:
        self.all = sorted(dict.fromkeys(bells), key=lambda each: each.interval)
        self.periods = sorted({each.interval for each in self.all})
        self.shifts = tuple(dict.fromkeys(each.shift for each in self.all))
        self.days: Sequence[int] = sorted({day_of(start) for start, _ in self.periods}) or WEEKDAYS
        pauses = [
            (first[1], second[0])
            for first, second in pairwise(merged(self.periods))
            if day_of(first[0]) == day_of(second[0])
        ]
        resumptions = {each.start for each in self.all if each.is_after_recess}
        self.breaks = [(a, b) for a, b in pauses if b - a > LONGEST_CHANGEOVER or b in resumptions]
        changeovers = [pause for pause in pauses if pause not in self.breaks]
        self.changeover = max((end - start for start, end in changeovers), default=0)
        # The stretches of periods that no break interrupts.
        self.runs = merged([*self.periods, *changeovers])
        self._usual = Counter(end - start for start, end in self.periods).most_common(1)

    def usual_length(self) -> int | None:
        return self._usual[0][0] if self._usual else None

    def are_in_a_row(self, first: Interval, second: Interval) -> bool:
        is_unbroken = any(a <= first[0] and second[1] <= b for a, b in self.runs)
        return 0 <= second[0] - first[1] <= LONGEST_CHANGEOVER and is_unbroken

    def periods_within(self, intervals: Iterable[Interval]) -> list[Interval]:
        open_times = merged(intervals)
        return [(a, b) for a, b in self.periods if any(c <= a and b <= d for c, d in open_times)]

    def by_day(self) -> list[list[Interval]]:
        days = groupby(self.periods, lambda period: day_of(period[0]))
        return [list(periods) for _, periods in days]

    def by_part_of_day(self) -> list[list[Interval]]:
        """The periods of each morning, afternoon and night."""
        parts = groupby(self.all, lambda each: (day_of(each.start), each.part))
        return [[each.interval for each in own] for _, own in parts]

    def time_names(self) -> TimeNames:
        """The periods' names, or none if the periods of different days or shifts overlap."""
        labels: dict[Interval, set[str]] = {}
        for each in self.all:
            labels.setdefault(each.hours, set()).add(each.label)
        # A period is named only if it has the same label on every day.
        periods = [
            Period(min(names) if len(names) == 1 else "", *hours)
            for hours, names in sorted(labels.items())
        ]
        overlap = any(later.start < earlier.end for earlier, later in pairwise(periods))
        return TimeNames(periods=() if overlap else periods)

    def break_rules(self, rules: Iterable[Rule]) -> list[Rule]:
        """The breaks as a rule, if one of these rules would otherwise count them as gaps."""
        is_needed = self.breaks and any(isinstance(rule, Gaps) for rule in rules)
        return [Break(self.breaks)] if is_needed else []


def joined(shifts: Iterable[Bells]) -> Bells:
    """The bells of someone who is in all these shifts, with one bell for each period."""
    own = {bell.interval: bell for bells in dict.fromkeys(shifts) for bell in bells.all}
    return Bells(own.values())
