"""The master grid: every class side by side, under one column of days."""

from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.model.time import Interval, merged
from horarios_sat.publish.publication import Publication, SubjectWeek

_MOST_CLASSES = 120


class Shift(NamedTuple):
    """Classes that meet in the same hours, and so share a column of periods.

    `widths` has the number of columns that each class takes.
    """

    rows: list[Interval]
    weeks: list[SubjectWeek]
    widths: list[int]


def master_weeks(publication: Publication) -> list[SubjectWeek]:
    """The master grid's classes, by shift and then by name; none if there are too few or many.

    A divided class stands for all its groups and parts.
    """
    weeks = [] if publication.only else publication.weeks("grupo")
    shown = {each.subject.name for each in weeks}
    parts = {each.name for each in publication.problem.groups if shown.intersection(each.part_of)}
    weeks = [each for each in weeks if each.subject.name not in parts]
    if not 1 < len(weeks) <= _MOST_CLASSES:
        return []
    return [week for shift in shifts_of(publication, weeks) for week in shift.weeks]


def shifts_of(publication: Publication, weeks: Sequence[SubjectWeek]) -> list[Shift]:
    """Classes whose hours overlap, directly or through other classes, are in one shift."""
    hours = [_hours(publication, week) for week in weeks]
    shifts = []
    for start, end in merged(hours):
        own = [
            week for week, (opening, _) in zip(weeks, hours, strict=True) if start <= opening < end
        ]
        widths = [columns_of(publication, each) for each in own]
        shifts.append(Shift(publication.rows(own), own, widths))
    return shifts


def columns_of(publication: Publication, week: SubjectWeek) -> int:
    """A class takes more than one column if its weeks or parts stand side by side."""
    return max(publication.columns(week, day) for day in publication.days)


def _hours(publication: Publication, week: SubjectWeek) -> Interval:
    rows = publication.rows([week])
    (opening, _), (_, closing) = rows[0], rows[-1]
    return opening, closing
