"""A timetable made by hand: its lessons, and the problem that it is one answer to."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from horarios_sat.formats.sheets.meaning.assignments import for_each_class, with_captions
from horarios_sat.formats.sheets.meaning.attendance import for_each_part, is_meeting
from horarios_sat.formats.sheets.meaning.bell_rows import hours_of, periods_in
from horarios_sat.formats.sheets.meaning.bells import SheetBells
from horarios_sat.formats.sheets.meaning.marks import slot_of
from horarios_sat.formats.sheets.tables.columns import ASSIGNMENTS
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.text import days
from horarios_sat.formats.sheets.text.amounts import time_of_day
from horarios_sat.formats.sheets.text.names import loose_key
from horarios_sat.formats.sheets.text.parts import part_key
from horarios_sat.formats.sheets.text.slots import SlotLabel, slot_labelled
from horarios_sat.formats.sheets.text.weeks import weeks_in
from horarios_sat.formats.sheets.text.words import NO_LESSON, RECESS, says
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY, Interval, at, touches
from horarios_sat.model.time_names import TimeNames
from horarios_sat.school.bells import WEEKDAYS, Bell


class TaughtPeriod(NamedTuple):
    """One period of a class, which may be empty. `hours` are its clock times, if given."""

    row: Row
    day: int
    slot: SlotLabel
    hours: Interval | None = None

    @property
    def is_lesson(self) -> bool:
        return bool(self.row.text("course") or self.row.text("professors"))


def read_taught(rows: Sequence[Row], key: Sequence[Row]) -> list[TaughtPeriod]:
    """The periods of a timetable's rows. The rows of `key` spell out its abbreviations."""
    found: list[TaughtPeriod] = []
    spelt = {loose_key(each.text("short")): each for each in key if each.text("short")}
    read_each(rows, lambda row: found.extend(_taught(with_captions(_spelt_out(row, spelt)))))
    spans = hours_of(each.slot for each in found)
    # Teachers' grids say again what the classes' grids do, and often without the subject.
    lessons: dict[object, list[TaughtPeriod]] = {}
    for each in sorted(found, key=lambda each: not each.row.text("course")):
        row, slot = each.row, each.slot
        when = (slot.shift, slot.number) if slot.start is None else slot.start
        there = lessons.setdefault((loose_key(row.text("class")), each.day, when), [])
        same = next((n for n, other in enumerate(there) if _is_the_same(row, other.row)), None)
        if same is None:
            there.append(each._replace(hours=spans.get(slot)))
        else:
            there[same] = there[same]._replace(row=_in_weeks_of_both(there[same].row, row))
    return [each for there in lessons.values() for each in there]


def _spelt_out(row: Row, key: Mapping[str, Row]) -> Row:
    for field in ("professors", "course"):
        if entry := key.get(loose_key(row.typed(field))):
            fields = [f for f in ("course", "professors") if f == field or not row.typed(f)]
            row = row.with_cells(
                {f: row.cell(field).with_text(entry.text(f)) for f in fields if entry.text(f)}
            )
    return row


def _taught(row: Row) -> Iterator[TaughtPeriod]:
    if says(f"{RECESS}|{NO_LESSON}", row.text("course")):
        row = row.with_cells(
            {"course": row.cell("course").with_text(""), "professors": row.anchor.with_text("")}
        )
    if not row.text("class") and not (row.text("course") and is_meeting(row)):
        if row.text("course") and "class" in row.cells:
            raise row.error("class", tr("this cell needs a value"))
        if row.text("course"):
            cause = tr("which class has these lessons? Write its name above them")
            raise InputError(f"{row.anchor.grid.place}: {cause}")
        return
    slot, clock = slot_of(row), slot_labelled(row.text("start"))
    if row.text("start") and not (
        (clock and clock.start is not None) or (clock and "end" not in row.cells)
    ):
        clock = SlotLabel(start=row.required("start", time_of_day))
    if clock:
        end = row.get("end", time_of_day) if clock.end is None else clock.end
        slot = SlotLabel(slot.shift, slot.number or clock.number, clock.start, end)
    if slot.is_recess or (clock and clock.is_recess):
        return
    if not slot.is_period or (slot.end is not None and slot.end <= (slot.start or 0)):
        raise row.error("start", tr("give the period's number, or a start before its end"))
    for own in list(for_each_class(row)) or [row]:
        day = row.required("day", days.day)
        yield from (TaughtPeriod(each, day, slot) for each in for_each_part(own))


def _is_the_same(row: Row, other: Row) -> bool:
    """Whether the row repeats the other, allowing for a teacher that only one names."""
    course, other_course = (loose_key(each.text("course")) for each in (row, other))
    teacher, other_teacher = (loose_key(each.text("professors")) for each in (row, other))
    parts = {part_key(each.text("part")) for each in (row, other) if each.text("part")}
    is_alike = teacher in ("", other_teacher) or not other_teacher
    return course in ("", other_course) and is_alike and len(parts) < 2


def _in_weeks_of_both(row: Row, other: Row) -> Row:
    """A lesson that is in the grids of two weeks is one lesson, which runs in both."""
    some, more = (each.get("week", weeks_in) if row.text("week") else None for each in (row, other))
    if not (some and more) or some == more:
        return row
    numbers = sorted({*some.numbers, *more.numbers}) if some.numbers and more.numbers else []
    names = map(TimeNames(weeks=some.names).week, numbers)
    return row.with_cells({"week": row.cell("week").with_text(", ".join(names))})


def bells_of_classes(taught: Sequence[TaughtPeriod], listed: SheetBells) -> list[Bell]:
    """Each class's bells: the listed ones of its shifts, or else its own grid's periods."""
    pieces = periods_in(each.hours for each in taught if each.hours)
    week = sorted({each.day for each in taught})
    week = list(WEEKDAYS) if set(week) < set(WEEKDAYS) else week
    own: dict[str, dict[Interval, str]] = {}
    for each in taught:
        for hours in pieces[each.hours] if each.hours else ():
            label = f"{each.slot.number}ª" if each.slot.number and hours == each.hours else ""
            own.setdefault(loose_key(each.row.text("class")), {}).setdefault(hours, label)
    bells: list[Bell] = []
    for name, periods in own.items():
        starts = {start for start, _ in periods}
        shifts = {(each.shift, each.part) for each in listed.all if each.start % DAY in starts}
        bells += [
            b._replace(shift=name, named_part=None)
            for b in listed.all
            if (b.shift, b.part) in shifts
        ] or [
            Bell(at(day, 0, start), at(day, 0, end), name, label)
            for day in week
            for (start, end), label in periods.items()
        ]
    return bells


def as_assignments(taught: Sequence[TaughtPeriod], bells: SheetBells) -> list[Row]:
    counts: Counter[tuple[str, ...]] = Counter()
    first: dict[tuple[str, ...], Row] = {}
    for row, day, _, hours in (each for each in taught if each.is_lesson):
        row = row if row.text("course") else row.with_cells({"course": row.cell("professors")})
        key = tuple(
            row.text(f).casefold()
            for f in ("class", "course", "professors", "rooms", "shift", "week", "part")
        )
        first.setdefault(key, row)
        own = bells.of_shift(loose_key(row.text("class"))).periods
        spans = [(at(day, 0, hours[0]), at(day, 0, hours[1]))] if hours else []
        counts[key] += max(1, sum(touches(*period, spans) for period in own))
    assignments = []
    for key, row in first.items():
        cells = {field: cell for field, cell in row.cells.items() if field != "day"}
        cells["lessons"] = row.anchor.with_text(str(counts[key]))
        assignments.append(Row(ASSIGNMENTS, cells, row.anchor))
    return assignments
