"""The dates on which a lesson falls, given its weeks, the term and the holidays."""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.weeks import Weeks
from horarios_sat.publish.dates import CALENDAR_YEARS, DateRange
from horarios_sat.publish.wall_clock import WallClock

_WEEK = timedelta(weeks=1)


class Recurrence(NamedTuple):
    """Every `interval` weeks from the `first` day to the `last`, but for the `skipped` days."""

    first: date
    last: date
    interval: int
    skipped: Sequence[date]


class Term:
    """Lays the problem's weeks on the calendar, from the `first` day to the `last`.

    Weeks that have dates come once. Others repeat in turn, from the week that has the first day.
    """

    def __init__(
        self, problem: ProblemData, first: date, last: date, holidays: Sequence[DateRange] = ()
    ) -> None:
        first_date = problem.time_names.first_date
        self._weeks = problem.weeks
        self._repeats = first_date is None
        self._first, self._last = max(first, first_date or first), last
        self._holidays = holidays
        self._length = _week_length(problem)
        self._origin = _origin(problem, first)

    def recurrence(self, day: int, weeks: Weeks) -> Recurrence | None:
        """For a lesson on that real day, where 1 is the first Monday. None if it never falls."""
        numbers = weeks or range(1, self._weeks + 1)
        # A rule has one interval, so uneven weeks take one that reaches all, and skip the rest.
        gaps = [number - numbers[0] for number in numbers]
        interval = math.gcd(*gaps, self._weeks if self._repeats else 0) or 1
        dates = self._dates(day, numbers)
        kept = {each for each in dates if not any(a <= each <= b for a, b in self._holidays)}
        if not kept:
            return None
        step = interval * self._length
        reached = [dates[0] + n * step for n in range((dates[-1] - dates[0]) // step + 1)]
        # A lesson that goes on for as long as the term ends with it, on whatever weekday.
        last = self._last if dates[-1] + step > self._last else dates[-1]
        return Recurrence(dates[0], last, step // _WEEK, [e for e in reached if e not in kept])

    def _dates(self, day: int, weeks: Sequence[int]) -> list[date]:
        """Every date of the lesson within the term, in order, holidays included."""
        cycle = self._weeks * self._length
        offsets = [timedelta(days=day - 1) + (week - 1) * self._length for week in weeks]
        if self._repeats:
            turns = range((self._last - self._origin) // cycle + 1)
            offsets = [offset % cycle + turn * cycle for offset in offsets for turn in turns]
        dates = (self._origin + offset for offset in offsets)
        return sorted(each for each in dates if self._first <= each <= self._last)


def dated_span(problem: ProblemData) -> DateRange | None:
    """The first and the last day of the problem's weeks, if they have dates."""
    if (first := problem.time_names.first_date) is None:
        return None
    day_1, _ = _real_days(problem)
    end = (
        _origin(problem, first) + timedelta(days=day_1 - 1) + problem.weeks * _week_length(problem)
    )
    return first, end - timedelta(days=1)


def _real_days(problem: ProblemData) -> tuple[int, int]:
    """The first and the last of a week's days, where 1 is the first Monday."""
    days = WallClock(problem.time_names).weekdays.values() or (1, problem.days)
    return min(days), max(days)


def _week_length(problem: ProblemData) -> timedelta:
    """A week of more than seven days takes several weeks of the calendar."""
    first, last = _real_days(problem)
    return ((last - first) // 7 + 1) * _WEEK


def _origin(problem: ProblemData, first_day: date) -> date:
    """The date from which the real days of week 1 are counted."""
    names = problem.time_names
    if names.first_date:
        _require_usable(names.first_date)
        if names.days and not WallClock(names).weekdays:
            # Days that are not named as weekdays can begin on any.
            return names.first_date
    within = names.first_date or first_day
    monday = within - timedelta(days=within.weekday())
    first, last = _real_days(problem)
    # A week from Sunday to Thursday begins before the Monday that is in it.
    began_earlier = last > 7 and within.isoweekday() < first
    tells_weeks_apart = problem.weeks > 1 or names.first_date
    return monday - _WEEK if began_earlier and tells_weeks_apart else monday


def _require_usable(first_date: date) -> None:
    if first_date.year not in CALENDAR_YEARS:
        cause = tr("the year of '{text}' is not from 1970 to 2200", text=first_date)
        raise InputError(f"inicio: {cause}")
