"""What the main part of the page shows: a few grids at a time."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from horarios_sat.app.places import TIMETABLE
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.model.names import keyword_key
from horarios_sat.model.parts import Subject, SubjectKind
from horarios_sat.model.subjects import subjects_of
from horarios_sat.model.time import DAY, Interval, at, merged, touches
from horarios_sat.problem.adjustments import BlockedTime
from horarios_sat.problem.problem import Problem
from horarios_sat.publish.publication import Publication, SubjectWeek

# More than these at once would slow a browser down.
GRIDS_ON_A_PAGE = 30
# A day in which lessons can start at more times than this is cut into whole hours.
_MOST_PERIODS = 24


class ViewChoice(NamedTuple):
    """The user's place in the menu, and their tab, search text, department and page of grids."""

    view: str = ""
    query: str = ""
    page: int = 0
    place: str = TIMETABLE
    department: str = ""


class TeacherPeriod(NamedTuple):
    """A period of a teacher's day, which the file may have closed or the user blocked."""

    block: BlockedTime
    is_closed: bool
    is_blocked: bool


def kinds_of(problem: Problem) -> list[SubjectKind]:
    """The kinds of subject that get a tab of grids."""
    first: SubjectKind = "grupo" if problem.groups else "turma"
    kinds: list[SubjectKind] = [first, "prof", "sala"]
    return [each for each in kinds if subjects_of(problem, each)]


def weeks_matching(publication: Publication, kind: SubjectKind, query: str) -> list[SubjectWeek]:
    """The weeks whose names match the query or, if none does, those with a lesson that matches."""
    weeks, words = publication.weeks(kind), keyword_key(query).split()
    if kind == "prof":
        weeks += _idle_teachers(publication, {each.subject for each in weeks})

    def matches(text: str) -> bool:
        return all(word in keyword_key(text) for word in words)

    def has_matching_lesson(week: SubjectWeek) -> bool:
        tags = partial(publication.side_by_side.tags, subject=week.subject)
        texts = ([e.section, *publication.lines(e, kind), *tags(e)] for e in week.lessons)
        return any(matches(" ".join(text)) for text in texts)

    by_name = [week for week in weeks if matches(week.subject.name)]
    return by_name or [week for week in weeks if has_matching_lesson(week)]


def _idle_teachers(publication: Publication, busy: set[Subject]) -> list[SubjectWeek]:
    """Those who have no lesson now but may get one, so that their times can still be blocked."""
    idle = (each for each in subjects_of(publication.problem, "prof") if each not in busy)
    return [SubjectWeek(each, ()) for each in idle if movable_hours(publication, each)]


def movable_hours(publication: Publication, subject: Subject) -> Sequence[Interval]:
    """The hours of the day that the subject's lessons could be moved to."""
    lessons = {each for _, each in publication.problem.lessons_of(subject)}
    return merged((s % DAY, s % DAY + each.duration) for each in lessons for s in each.starts)


def periods_of(
    publication: Publication, original: Problem, step: Snapshot, week: SubjectWeek, day: int
) -> Iterator[TeacherPeriod]:
    """The periods of one day of a teacher's week, each of which a click can block."""
    if day > original.days:
        return
    teacher = week.subject
    closed = original.closed_times(teacher)
    for start, end in _day_divided(original, teacher, movable_hours(publication, teacher)):
        block = BlockedTime(teacher.name, at(day, 0, start), at(day, 0, min(end, DAY)))
        yield TeacherPeriod(block, touches(block.start, block.end, closed), block in step.blocks)


def _day_divided(problem: Problem, teacher: Subject, hours: Sequence[Interval]) -> list[Interval]:
    """The school's periods within those hours. Without any, it is cut where lessons can start."""
    periods = [(period.start, period.end) for period in problem.time_names.periods]
    if within := [(start, end) for start, end in periods if touches(start, end, hours)]:
        return within
    starts = {start % DAY for _, lesson in problem.lessons_of(teacher) for start in lesson.starts}
    if len(starts) > _MOST_PERIODS:
        starts = set(range(0, DAY, 60))
    edges = sorted(starts | {edge for interval in hours for edge in interval})
    return [(start, end) for start, end in pairwise(edges) if touches(start, end, hours)]
