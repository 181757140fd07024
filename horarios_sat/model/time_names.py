"""Times as people read them: by the school's own names for its days and periods, if it has any."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from horarios_sat.model.language import is_plain, marked, plural, tr
from horarios_sat.model.names import counted, listed, range_text
from horarios_sat.model.parts import freeze
from horarios_sat.model.time import DAY, DAY_NAMES, Interval, by_day, clock, day_of, merged
from horarios_sat.model.weeks import week_ranges

if TYPE_CHECKING:
    from datetime import date

_WEEKDAYS = (
    marked("Monday"),
    marked("Tuesday"),
    marked("Wednesday"),
    marked("Thursday"),
    marked("Friday"),
    marked("Saturday"),
    marked("Sunday"),
)


class Period(NamedTuple):
    """The minutes of each day from `start` to `end`, which people may know by a `name`."""

    name: str
    start: int
    end: int


@dataclass(frozen=True)
class TimeNames:
    """A name for each day, and the `periods` in order. They change only how times are shown.

    If `clock` is false, the clock times are not the school's own, so only period names are shown.
    `weeks` has a name for each week. If the weeks have dates, `first_date` is that of their day 1.
    """

    days: Sequence[str] = ()
    periods: Sequence[Period] = ()
    clock: bool = field(default=True, kw_only=True)
    weeks: Sequence[str] = field(default=(), kw_only=True)
    first_date: "date | None" = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        freeze(self, days=tuple(self.days), periods=tuple(self.periods), weeks=tuple(self.weeks))

    def week(self, week: int) -> str:
        """The week's name, or else its number."""
        return self.weeks[week - 1] if 1 <= week <= len(self.weeks) else str(week)

    def week_list(self, weeks: Sequence[int]) -> str:
        """The weeks in short, such as "A" or "1..8/10"."""
        texts = []
        for first, last in week_ranges(weeks):
            names = [self.week(each) for each in range(first, last + 1)]
            texts += [_range(names)] if len(names) > 2 else names
        return "/".join(texts)

    def some_weeks(self, weeks: Sequence[int] | None) -> str:
        """The weeks in words, such as "week A" or "weeks 1..8". `None` is all of them."""
        if weeks is None:
            return tr("every week")
        return plural("week {which}", "weeks {which}", len(weeks), which=self.week_list(weeks))

    def day(self, day: int) -> str:
        if is_plain() and not self.days and 1 <= day <= len(_WEEKDAYS):
            return tr(_WEEKDAYS[day - 1])
        names = self.days or DAY_NAMES
        return names[day - 1] if 1 <= day <= len(names) else tr("day {day}", day=day)

    def periods_of(self, start: int, end: int) -> Sequence[Period]:
        """The periods that make up an interval, or none if it starts or ends elsewhere."""
        start, end = start % DAY, start % DAY + end - start
        inside = [each for each in self.periods if start <= each.start and each.end <= end]
        return inside if inside and (inside[0].start, inside[-1].end) == (start, end) else ()

    def label(self, start: int, end: int) -> str:
        """The names of the periods that make up an interval, or an empty string."""
        names = [each.name for each in self.periods_of(start, end) if each.name]
        return f"{names[0]} ... {names[-1]}" if len(names) > 2 else " + ".join(names)

    def hours(self, start: int, end: int) -> str:
        label = "" if self.clock else self.label(start, end)
        return label or f"{clock(start % DAY)}-{clock((end - 1) % DAY + 1)}"

    def moment(self, moment: int) -> str:
        named = () if self.clock else self.periods
        name = next((each.name for each in named if each.start == moment % DAY), None)
        return f"{self.day(day_of(moment))} {name or clock(moment % DAY)}"

    def interval(self, start: int, end: int) -> str:
        if end - start > DAY:
            return tr("{start} to {end}", start=self.moment(start), end=self.moment(end))
        return f"{self.day(day_of(start))} {self.hours(start, end)}"

    def when(self, intervals: Iterable[Interval]) -> str:
        """The intervals in words, such as "seg..qui 8:00-9:40", or "sex" for a whole day."""
        whole = (self.periods[0].start, self.periods[-1].end) if self.periods else (0, DAY)
        days: dict[Interval, list[int]] = {}
        for day, start, end in by_day(self._across_pauses(intervals) if is_plain() else intervals):
            days.setdefault((start, end), []).append(day)
        texts = []
        for hours, alike in days.items():
            names = list(map(self.day, alike))
            in_a_row = len(alike) > 2 and alike[-1] - alike[0] + 1 == len(alike)
            when = _range(names) if in_a_row else listed(names) if is_plain() else "/".join(names)
            texts.append(when if hours in (whole, (0, DAY)) else f"{when} {self.hours(*hours)}")
        return listed(texts) or tr("no time")

    def _across_pauses(self, intervals: Iterable[Interval]) -> list[Interval]:
        """Joins the intervals that only the pause between two periods keeps apart."""
        pauses = {(earlier.end, later.start) for earlier, later in pairwise(self.periods)}
        joined: list[Interval] = []
        for start, end in merged(intervals):
            midnight = start - start % DAY
            if joined and (joined[-1][1] - midnight, start - midnight) in pauses:
                start = joined.pop()[0]
            joined.append((start, end))
        return joined

    def unit(self, *minutes: int) -> tuple[int, str]:
        """The unit in which to show these amounts: its length in minutes, and its noun.

        It is the period if exactly one length of period divides them all, and otherwise the minute.
        """
        lengths = {each.end - each.start for each in self.periods}
        fitting = [length for length in lengths if not any(each % length for each in minutes)]
        if len(fitting) == 1 or (fitting and not any(minutes)):
            return fitting[0], "period"
        return 1, "minute"

    def length(self, minutes: int) -> str:
        size, unit = self.unit(minutes)
        return counted(minutes // size, unit)

    def lengths(self, least: int, most: int | None) -> str:
        size, unit = self.unit(least, most or 0)
        return range_text(least // size, None if most is None else most // size, unit)


def _range(names: Sequence[str]) -> str:
    if is_plain():
        return tr("{start} to {end}", start=names[0], end=names[-1])
    return f"{names[0]}..{names[-1]}"


PLAIN = TimeNames()
