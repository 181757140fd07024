"""The competition's solutions: a line `course room day period` for each lecture."""

import re

from horarios_sat.formats.itc import clock as periods
from horarios_sat.formats.itc.words import Words
from horarios_sat.model import sizes
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.errors import InputError, Source
from horarios_sat.model.language import tr
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution


def parse_out(text: str, name: str, problem: Problem | None) -> Solution:
    """Reads a `.out` file. `problem` matters only for very long days and look-alike names."""
    length = _period_length(problem)
    courses = {_own_name(each.name): each.name for each in (problem.sections if problem else ())}
    rooms = {_own_name(each.name): each.name for each in (problem.rooms if problem else ())}
    last_period = (DAY - periods.opening(length)) // length - 1
    lessons = []
    for number, line in enumerate(text.split("\n"), 1):
        row = Words("", Source(name, number))
        row.left.extend((word, number) for word in line.split())
        if len(row.left) == 4:
            course, room = row.word(tr("course")), row.word(tr("room"))
            day = row.number(tr("a day"), 0, sizes.MAX_DAYS - 1)
            start = periods.moment(day, row.number(tr("a period"), 0, last_period), length)
            lessons.append(
                Placement(courses.get(course, course), start, length, rooms.get(room, room))
            )
        elif row.left:
            raise row.error(
                tr(
                    "a lecture is written 'course room day period', not '{line}'",
                    line=line.strip()[:60],
                )
            )
    if not lessons:
        raise InputError(tr("{name}:1:1: the file is empty: it holds no solution", name=name))
    return Solution.of(lessons)


def format_out(problem: Problem, agenda: Agenda) -> bytes:
    length, lines = _period_length(problem), []
    for lesson in (each for lessons in agenda.sections.values() for each in lessons):
        if lesson.weeks or any(lesson.professors) or any(lesson.other_rooms):
            raise InputError(
                tr(
                    "{lesson}: a .out file cannot say weeks, chosen professors or several rooms",
                    lesson=lesson.describe(problem.time_names),
                )
            )
        period, off_the_bell = divmod(lesson.start % DAY - periods.opening(length), length)
        line = (
            f"{_own_name(lesson.section)} {_own_name(lesson.room or '')} {lesson.day - 1} {period}"
        )
        if off_the_bell or period < 0 or lesson.duration != length or len(line.split()) != 4:
            cause = tr(
                "a .out file is for .ctt and .ectt problems, and what `import` makes of them"
            )
            raise InputError(
                tr("{lesson} is no lecture of theirs: {cause}", lesson=lesson, cause=cause)
            )
        lines.append(line + "\n")
    return "".join(lines).encode()


def _period_length(problem: Problem | None) -> int:
    lengths = (
        lesson.duration for s in (problem.sections if problem else ()) for lesson in s.lessons
    )
    return min(next(lengths, periods.USUAL_LENGTH), periods.USUAL_LENGTH)


def _own_name(name: str) -> str:
    """The file's own name, without the number that `Namer` may have added."""
    return re.sub(r" \([0-9]+\)$", "", name)
