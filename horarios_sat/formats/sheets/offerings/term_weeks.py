"""An offering's dates as weeks, counted from the Monday of the first."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta

from horarios_sat.formats.sheets.cells.grid import Warnings
from horarios_sat.formats.sheets.offerings.sittings import NO_YEAR, Dates
from horarios_sat.model.errors import Source
from horarios_sat.model.language import tr
from horarios_sat.model.sizes import MAX_WEEKS
from horarios_sat.model.time_names import PLAIN
from horarios_sat.model.weeks import Weeks


class TermWeeks:
    """The weeks of a term. `uses` has the rows that give each set of dates."""

    def __init__(self, uses: Mapping[Dates, list[Source]], warnings: Warnings) -> None:
        self._warnings = warnings
        self._known: dict[tuple[Dates, int], set[int]] = {}
        spans: Counter[tuple[int, int]] = Counter()
        for dates, rows in uses.items():
            spans.update({(_week_of(first), _week_of(last)): len(rows) for first, last in dates})
        self._first = _best_start(spans)
        self.count = min(MAX_WEEKS, max((last for _, last in spans), default=0) - self._first + 1)
        self._monday = date.fromordinal(7 * self._first + 1)
        self._are_dated = bool(spans)
        self._have_a_year = self._monday.year not in (NO_YEAR - 1, NO_YEAR)
        for dates, rows in uses.items():
            days = (day for span in dates for day in span)
            if any(not 0 <= _week_of(day) - self._first < self.count for day in days):
                cause = tr(
                    "a timetable has at most {most} weeks, so these dates are cut to those that "
                    "begin on {date}",
                    most=MAX_WEEKS,
                    date=self._monday,
                )
                warnings.add(rows[0], cause)

    @property
    def first_date(self) -> date | None:
        return self._monday if self._are_dated and self._have_a_year else None

    def of(self, dates: Dates, day: int, source: Source) -> Weeks:
        """The weeks in which that day of the week falls within the dates."""
        if not dates:
            return None
        if (dates, day) not in self._known:
            # Day 1 is Monday, so these are the first and the last week that hold such a day.
            self._known[dates, day] = self._numbers(
                (
                    _week_of(first) + (first.isoweekday() > day),
                    _week_of(last) - (last.isoweekday() < day),
                )
                for first, last in dates
            )
        weeks = self._known[dates, day]
        if not weeks:
            cause = tr(
                "no {day} falls within these dates, so its meeting is put in their week",
                day=PLAIN.day(day),
            )
            self._warnings.add(source, cause)
            weeks = self._numbers((_week_of(first), _week_of(first)) for first, _ in dates)
        return None if len(weeks) == self.count else tuple(sorted(weeks))

    def _numbers(self, spans: Iterable[tuple[int, int]]) -> set[int]:
        """A week beyond the limit counts as the nearest one, so that no clash is lost."""

        def number(week: int) -> int:
            return min(max(week - self._first + 1, 1), self.count)

        kept = ((number(first), number(last)) for first, last in spans if first <= last)
        return {week for first, last in kept for week in range(first, last + 1)}

    def summary(self) -> Iterator[str]:
        if self.first_date:
            yield tr(
                "Its dates are weeks 1 to {n}, from {first} to {last}. "
                "A row without dates runs in all of them.",
                n=self.count,
                first=self._monday,
                last=self._monday + timedelta(weeks=self.count, days=-1),
            )
        elif self._are_dated:
            yield tr(
                "Its dates are weeks 1 to {n}. They have no year, so a week may be one out; "
                "a column Ano (Year) gives it.",
                n=self.count,
            )


def _week_of(day: date) -> int:
    """The number of whole weeks since the calendar's first day, which is a Monday."""
    return (day.toordinal() - 1) // 7


def _best_start(spans: Counter[tuple[int, int]]) -> int:
    """The first week of the longest timetable that holds the most spans, such as all of them."""

    def held(start: int) -> int:
        return sum(n for (a, b), n in spans.items() if start <= a and b < start + MAX_WEEKS)

    return max(sorted({first for first, _ in spans}), key=held, default=0)
