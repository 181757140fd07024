"""The cells of the grid of days by periods on which times are painted."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from horarios_sat.editing.times.days_and_weeks import days_in_use
from horarios_sat.editing.written_times import without
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.parts import EVERYONE, Lesson, Subject
from horarios_sat.model.time import DAY, Interval, at, merged, touches
from horarios_sat.school.bells import LONGEST_CHANGEOVER

# A day in which lessons can start at more times than this is cut into whole hours.
_MOST_STARTS = 24
_WORKING_HOURS = [(hour * 60, hour * 60 + 60) for hour in range(8, 18)]


def cells_of(project: Project, subject: Subject = EVERYONE) -> list[Interval]:
    """The subject's periods, and any other hours at which its lessons can be."""
    problem, contents = project.problem, project.contents
    bells = contents.bells if subject == EVERYONE else contents.bells_of(subject)
    lessons = _lessons_of(project, subject) or (() if bells.all else _lessons_of(project, EVERYONE))
    hours = _other_hours(lessons, merged(each.hours for each in bells.all))
    if not (hours or bells.all):
        hours = _WORKING_HOURS
    days = days_in_use(project) if bells.all else range(1, problem.days + 1)
    others = [(at(day, 0, start), at(day, 0, end)) for day in days for start, end in hours]
    return sorted([*bells.periods, *others])


def _lessons_of(project: Project, subject: Subject) -> set[Lesson]:
    # Finding a room's own lessons is slow, and most rooms can take any.
    whose = EVERYONE if subject.kind == "sala" else subject
    return {lesson for _, lesson in project.problem.lessons_of(whose)}


def _other_hours(lessons: Iterable[Lesson], periods: Sequence[Interval]) -> list[Interval]:
    """The hours outside the periods that the lessons can take, cut wherever one can start."""
    shapes = {(each.starts, each.duration) for each in lessons}
    spans = {(s % DAY, min(s % DAY + duration, DAY)) for starts, duration in shapes for s in starts}
    starts = {start for start, _ in spans}
    hours = [
        (start, end)
        for start, end in without(spans, periods)
        if end - start > LONGEST_CHANGEOVER or start in starts
    ]
    cuts = starts if len(starts) <= _MOST_STARTS else range(0, DAY, 60)
    edges = sorted({*cuts, *(edge for each in hours for edge in each)})
    return [(start, end) for start, end in pairwise(edges) if touches(start, end, hours)]


def with_changeovers(chosen: Sequence[Interval], cells: Sequence[Interval]) -> Sequence[Interval]:
    """The chosen times and the short pauses beside them, through which a double may run."""
    pauses = [(a[1], b[0]) for a, b in pairwise(merged(cells)) if b[0] - a[1] <= LONGEST_CHANGEOVER]
    edges = {edge for each in chosen for edge in each}
    return merged([*chosen, *(each for each in pauses if edges.intersection(each))])
