"""Which day and week of a timetable a date is, as its calendar would have it."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from horarios_sat.model.problem_data import ProblemData
from horarios_sat.publish.recurrence import Term
from horarios_sat.publish.wall_clock import WallClock

_SEARCHED = timedelta(days=400)


class SchoolDay(NamedTuple):
    date: date
    day: int
    week: int


def next_school_day(
    problem: ProblemData, since: date, days: Sequence[int], week: int | None = None
) -> SchoolDay:
    """The first of these days, in that week if one is given, to fall on that date or after it.

    Only weeks that have dates can be told from a date. Otherwise it is taken to be the first.
    """
    names, term = problem.time_names, Term(problem, since, since + _SEARCHED)
    weekdays, found = WallClock(names).weekdays, []
    all_weeks = range(1, problem.weeks + 1) if names.first_date else [1]
    for day in days:
        for number in [week] if week else all_weeks:
            weeks = (number,) if names.first_date else None
            if recurrence := term.recurrence(weekdays.get(day, day), weeks):
                found.append(SchoolDay(recurrence.first, day, number))
    first = min(found, default=SchoolDay(since, days[0], week or 1))
    # A rotation of days such as A to F does not follow the weekdays, so the date is left as given.
    is_a_rotation = not weekdays and not names.first_date and (names.days or problem.days > 7)
    return first._replace(date=since) if is_a_rotation else first
