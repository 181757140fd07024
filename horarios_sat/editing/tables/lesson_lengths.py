"""The cells that say how a row's time is cut into lessons: how many, which doubles, how long."""

import re
from collections.abc import Sequence
from itertools import groupby

from horarios_sat.editing.lesson_counts import (
    is_counted,
    listed_lessons,
    number_in,
    record_from,
    with_field,
    with_times,
)
from horarios_sat.editing.tables.cell_text import number_from
from horarios_sat.editing.written_times import WrittenTimes
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.expressions import Expression
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import plural, tr
from horarios_sat.model.parts import Section
from horarios_sat.model.time import DAY
from horarios_sat.school.bells import Bells

MOST_LESSONS = 999


def lengths_text(statement: Statement, section: Section) -> str:
    """Counted lessons have none, since they last as long as their periods."""
    lengths = [] if is_counted(statement) else [each.duration for each in section.lessons]
    return ", ".join(map(str, lengths if len(set(lengths)) > 1 else lengths[:1]))


def with_doubles(project: Project, statement: Statement, typed: str) -> Statement:
    doubles, count = number_from(typed, MOST_LESSONS // 2), number_in(statement.value, "aulas")
    if not doubles:
        return statement.with_field("geminadas", None) if is_counted(statement) else statement
    if count is None or not project.contents.bells.all:
        raise InputError(tr("These lessons are given in minutes. Change their length instead."))
    if 0 < count < 2 * doubles:
        cause = plural(
            "A double takes 2 lessons, and this row has {count}.",
            "{n} doubles take {taken} lessons, and this row has {count}.",
            doubles,
            taken=2 * doubles,
            count=count,
        )
        raise InputError(cause)
    return statement.with_field("aulas", str(count or 2 * doubles)).with_field(
        "geminadas", str(doubles)
    )


def with_lengths(project: Project, statement: Statement, bells: Bells, typed: str) -> Statement:
    """One length is for all the lessons. With none, they are counted in periods."""
    words = filter(None, re.split(r"[ ,;+]+|min", typed))
    lengths = [number_from(each, DAY, 1) or 0 for each in words]
    if statement.field("carga"):
        raise InputError(tr("The solver splits this row's hours. Use “Edit as text”."))
    times = WrittenTimes.of(project)
    if is_counted(statement):
        return _listed(times, statement, bells, lengths) if lengths else statement
    copies = listed_lessons(statement)
    if not lengths:
        if not (period := bells.usual_length()):
            raise InputError(tr("Without bells, a lesson needs its length in minutes."))
        sizes = [max(1, round((number_in(e, "dur") or 0) / period)) for e in copies]
        return statement.with_field("aulas", str(sum(sizes)))
    texts = []
    each_copy = zip(copies, _one_each(lengths, len(copies)), strict=True)
    for (record, length), alike in groupby(each_copy):
        starts = record.field("hor")
        lesson = record_from(with_field(record, "dur", str(length)))
        if starts and sorted(times.starts(starts)) == _fitting_starts(bells, record):
            lesson = _at_the_bells(times, bells, lesson)
        texts.append(with_times(lesson, len(list(alike))))
    return statement.with_field("aulas", f"[{' '.join(texts)}]")


def _listed(
    times: WrittenTimes, statement: Statement, bells: Bells, lengths: Sequence[int]
) -> Statement:
    """With one length, a double is twice as long."""
    if statement.field("em"):
        raise InputError(tr("This row keeps to certain periods. Use “Edit as text”."))
    if not bells.all:
        raise InputError(tr("Enter the number of lessons first."))
    doubles = number_in(statement.value, "geminadas") or 0
    meetings = (number_in(statement.value, "aulas") or len(lengths)) - doubles
    each = _one_each(lengths, meetings)
    if len(lengths) == 1:
        each[:doubles] = [2 * lengths[0]] * doubles
    texts = [
        with_times(_at_the_bells(times, bells, record_from(f"aula(dur:{n})")), len(list(alike)))
        for n, alike in groupby(each)
    ]
    return statement.with_field("aulas", f"[{' '.join(texts)}]").with_field("geminadas", None)


def _one_each(lengths: Sequence[int], count: int) -> list[int]:
    if len(lengths) not in (1, count):
        raise InputError(tr("Give one length, or one for each lesson of the row."))
    return list(lengths) * (count // len(lengths))


def _at_the_bells(times: WrittenTimes, bells: Bells, lesson: Expression) -> Expression:
    """The lesson, starting at every bell from which it fits."""
    if not (starts := _fitting_starts(bells, lesson)):
        length = number_in(lesson, "dur")
        raise InputError(tr("No {n} minutes fit between the bells and the breaks.", n=length))
    return record_from(with_field(lesson, "hor", f"[{' '.join(times.spelling.starts(starts))}]"))


def _fitting_starts(bells: Bells, lesson: Expression) -> list[int]:
    length, starts = number_in(lesson, "dur") or 0, sorted({start for start, _ in bells.periods})
    return [each for each in starts if any(a <= each <= b - length for a, b in bells.runs)]
