"""Who can take the lessons of an absent teacher, on one day of one week."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from horarios_sat.analysis.meetings import ClassMeeting, weeks_of
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import Interval
from horarios_sat.model.weeks import share_a_week
from horarios_sat.rules.base import Rule
from horarios_sat.rules.times import Unavailable


class Substitute(NamedTuple):
    """A teacher who is free for a lesson, with their own lessons `that_day`.

    `knows_course` if they teach its subject to anyone. `groups` are those of it that they teach.
    """

    name: str
    knows_course: bool
    groups: frozenset[str]
    that_day: Sequence[ClassMeeting]


class Vacancy(NamedTuple):
    """One period of an absent teacher's, with all who are free then, the most suitable first."""

    meeting: ClassMeeting
    substitutes: Sequence[Substitute]


def vacancies(
    project: Project, meetings: Sequence[ClassMeeting], absent: Collection[str], day: int, week: int
) -> list[Vacancy]:
    """`meetings` are those of the project's whole timetable."""

    def on_the_day(some: Iterable[ClassMeeting]) -> list[ClassMeeting]:
        return [each for each in some if each.day == day and share_a_week(each.weeks, (week,))]

    lessons = on_the_day(each for each in meetings if not each.professors.isdisjoint(absent))
    free: list[list[Substitute]] = [[] for _ in lessons]
    weeks = weeks_of(meetings)
    closed_to_all = _closed_times(_closed_to_all(project), week)
    for name in project.contents.professors:
        if name in absent:
            continue
        own = weeks.get(Subject.professor(name), [])
        that_day, titles = on_the_day(own), {each.title for each in own}
        groups = {group for each in own for group in each.groups}
        taken = [each.whole for each in own if share_a_week(each.weeks, (week,))]
        taken += _closed_times(project.adjusted.hard_rules_on(Subject.professor(name)), week)
        taken += closed_to_all
        for lesson, substitutes in zip(lessons, free, strict=True):
            if not any(start < lesson.end and lesson.start < end for start, end in taken):
                knows_course = lesson.title in titles
                substitutes.append(Substitute(name, knows_course, lesson.groups & groups, that_day))
    return [
        Vacancy(lesson, sorted(substitutes, key=_suitability))
        for lesson, substitutes in zip(lessons, free, strict=True)
    ]


def _closed_to_all(project: Project) -> Iterator[Rule]:
    """Each `restr` for all professors. The problem has no copy for those who teach nothing."""
    by_source = {each.source: each for each in project.problem.rules if each.weight is None}
    for source, rule in by_source.items():
        statement = project.statement_at(source)
        whom = statement.field("prof") if statement and statement.keyword == "restr" else None
        if whom and whom.is_word("todos", "todas"):
            yield rule


def _closed_times(rules: Iterable[Rule], week: int) -> list[Interval]:
    return [
        interval
        for rule in rules
        if isinstance(rule, Unavailable) and (rule.weeks is None or week in rule.weeks)
        for interval in rule.intervals
    ]


def _suitability(each: Substitute) -> tuple[bool, bool, bool, int, str]:
    """Among equals, one who is in school anyway comes first, and then one with a lighter day."""
    is_away, lessons = not each.that_day, len(each.that_day)
    return not each.knows_course, not each.groups, is_away, lessons, name_key(each.name)
