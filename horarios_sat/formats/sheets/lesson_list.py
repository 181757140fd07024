"""The flat list that `export` writes, read back as a timetable after people have edited it."""

from horarios_sat.formats.sheets import typed
from horarios_sat.formats.sheets.table import Row, Table
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY, at
from horarios_sat.problem.solution import Solution


def read_lesson_list(table: Table) -> Solution:
    lessons: list[Placement] = []
    table.read(lambda row: lessons.append(_lesson(row)))
    return Solution.of(lessons)


def _lesson(row: Row) -> Placement:
    section, day = row.name("section"), row.required("day", typed.day)
    start = row.required("start", typed.time_of_day)
    end, duration = row.get("end", typed.time_of_day), row.get("duration", typed.minutes)
    if end is None and not duration:
        raise row.error("end", "this cell needs a value")
    if end is not None and duration and (start + duration - end) % DAY:
        raise row.error("end", f"this is not {duration} minutes after the start")
    # An end that is not later than the start is on the next day.
    duration = duration or ((end or 0) - start) % DAY or DAY
    room = row.name("room") if row.text("room") else None
    return Placement(section, at(day, 0, start), duration, room, row.get("number", typed.whole))
