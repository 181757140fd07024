"""The lessons of one row: how many, how long, and when each may start."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from horarios_sat.formats.sheets.meaning.bells import SheetBells
from horarios_sat.formats.sheets.meaning.cycle import Cycle
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.days import day_named, lettered_days
from horarios_sat.formats.sheets.text.windows import DaySpan, mixes_ordinals_with_days
from horarios_sat.formats.sheets.text.words import NO, YES, CellError, quoted, says
from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Lesson
from horarios_sat.model.time import DAY, Interval
from horarios_sat.school import counting
from horarios_sat.school.counting import LessonBatch

# Periods that differ more than this in length are not each one lesson of the template.
_MOST_UNEVEN = 1.5

Rooms = Sequence[str] | None


def as_one(batches: Sequence[LessonBatch]) -> LessonBatch:
    """Batches without a load as one, in which each lesson has its own weeks."""
    lessons = [
        replace(lesson, **each.timing._asdict()) for each in batches for lesson in each.lessons
    ]
    return LessonBatch(lessons, sum(e.meetings for e in batches), sum(e.doubles for e in batches))


def windows_in(row: Row, hours: SchoolHours, field: str = "times") -> list[DaySpan] | None:
    """The row's times. Those that name no day take the days of its column of days."""
    found = row.get(field, hours.windows)
    if mixes_ordinals_with_days(text := row.text(field)):
        doubt = tr(
            "{text} is read as days; for periods, write quarta 5ª e 6ª aulas", text=quoted(text)
        )
        row.cell(field).warn(doubt)
    days = row.get("day", partial(days_in, hours=hours)) if field == "times" else None
    if not days:
        return found
    found = found or [DaySpan(None, 0, DAY)]
    if kept := [each._replace(day=d) for each in found for d in days if each.day in (None, d)]:
        return kept
    raise row.error("day", tr("these are not the days of {text}", text=quoted(text)))


def days_in(text: str, hours: SchoolHours) -> list[int]:
    letters = "".join(filter(str.isalnum, text))
    if not day_named(text) and (days := lettered_days(letters)):
        return days
    found = hours.windows(text)
    if any((each.start, each.end) != (0, DAY) for each in found):
        raise CellError(tr("days are written by name, such as seg-sex"))
    return [each.day for each in found if each.day]


def batches_of(
    row: Row, cycle: Cycle, hours: SchoolHours, rooms: Rooms, in_school: bool, may_split: bool
) -> list[LessonBatch]:
    """The row's lessons, and apart from those, its half lesson if it has one."""
    return [
        _shapes_of(each, hours, rooms, in_school, may_split)._replace(timing=timing)
        for each, timing in cycle.batches(row)
    ]


def _shapes_of(
    row: Row, hours: SchoolHours, rooms: Rooms, in_school: bool, may_split: bool
) -> LessonBatch:
    bells = hours.bells
    count, _ = row.get("lessons", amounts.lessons_and_half) or (None, False)
    taught = row.get("duration", amounts.minutes)
    windows = windows_in(row, hours)
    if count is None and taught is None and not in_school:
        if not windows or any(not day or not start or not end for day, start, end in windows):
            raise row.error(
                "lessons", tr("give the number of lessons, or each one's day and hours")
            )
        fixed = [Lesson(b - a, [a], rooms) for a, b in bells.intervals(windows, ())]
        return LessonBatch(fixed, len(fixed))
    if count is None and ("lessons" in row.cells or in_school):
        raise row.error("lessons", tr("this cell needs the number of lessons a week"))
    count = 1 if count is None else count
    if count > sizes.MAX_LESSONS:
        limit = tr("{n:,} is over the limit of {most:,}", n=count, most=sizes.MAX_LESSONS)
        raise row.error("lessons", limit)
    if taught == 0:
        raise row.error("duration", tr("a lesson cannot last 0 minutes"))
    doubles, periods = _doubles(row, count), _periods_in(bells, windows)
    lengths = {end - start for start, end in periods}
    is_even = lengths and max(lengths) < _MOST_UNEVEN * min(lengths)
    if periods and (taught is None or (doubles and {taught} == lengths)):
        is_uneven = lengths != {bells.usual_length()} and is_even
        if in_school or doubles or is_uneven:
            if doubles and not counting.pairs_in(bells, periods):
                raise row.error("doubles", tr(counting.NO_PERIODS_IN_A_ROW))
            return counting.counted_lessons(bells, periods, count, doubles, rooms, may_split)
    if doubles:
        row.cell("doubles").warn(tr("this is not read: a double needs periods, and no Duração"))
    return LessonBatch([_by_length(row, bells, windows, taught, rooms)] * count, count)


def _doubles(row: Row, lessons: int) -> int:
    """The number of doubles, from a number, a sum such as `2+2+1`, or `sim` for all that fit."""
    field = "doubles" if row.text("doubles") else "lessons"
    text = row.text(field)
    if parts := amounts.blocks(text):
        if max(parts) > 2 or sum(parts) != lessons:
            cause = tr(
                "{text} is not singles and doubles that add up to {n}", text=quoted(text), n=lessons
            )
            raise row.error(field, cause)
        return parts.count(2)
    if field == "lessons" or says(NO, text):
        return 0
    is_yes = says(f"{YES}|todas|all", text) and text != "1"
    doubles = lessons // 2 if is_yes else row.required(field, amounts.whole)
    if 2 * doubles > lessons:
        cause = tr(counting.TOO_MANY_DOUBLES, n=doubles, taken=2 * doubles, lessons=lessons)
        raise row.error(field, cause)
    return doubles


def _periods_in(bells: SheetBells, windows: Sequence[DaySpan] | None) -> list[Interval]:
    if not windows:
        return bells.periods
    return bells.periods_within(bells.intervals(windows, bells.days))


def _by_length(
    row: Row, bells: SheetBells, windows: Sequence[DaySpan] | None, taught: int | None, rooms: Rooms
) -> Lesson:
    lengths = {(end or start) - start for _, start, end in windows or ()}
    taught = taught or bells.usual_length() or (min(lengths) if len(lengths) == 1 else 0)
    if not 0 < taught < DAY:
        raise row.error("duration", tr("give each lesson's length, such as 100 or 1h40"))
    duration = bells.clock_length(taught)
    starts = bells.starts(windows or [DaySpan(None, 0, DAY)], duration)
    if not starts:
        cause = tr("no lesson of {n} minutes fits in these times and periods", n=duration)
        raise row.error("times" if windows else "duration", cause)
    return Lesson(duration, starts, rooms)
