"""The bells of a school that lists none: those of its grids' labels, or else the usual ones."""

import math
from collections import Counter
from collections.abc import Sequence

from horarios_sat.formats.sheets.meaning.attendance import Attendance
from horarios_sat.formats.sheets.meaning.bell_rows import (
    MOST_USUAL_PERIODS,
    hours_of,
    periods_in,
    usual_bells,
)
from horarios_sat.formats.sheets.meaning.bells import FULL, shift_key
from horarios_sat.formats.sheets.meaning.cycle import Cycle, lessons_in
from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.text.days import day_named
from horarios_sat.formats.sheets.text.slots import SlotLabel, slot_labelled
from horarios_sat.formats.sheets.text.words import shift_in
from horarios_sat.model.time import at
from horarios_sat.school.bells import SHIFTS, WEEKDAYS, Bell
from horarios_sat.school.loads import Load, class_loads

_LEAST_PERIODS = 5


def labelled_bells(labels: Sequence[Row]) -> list[Bell]:
    """The bells whose clock times are in the labels of grids or of a timetable."""
    slots = list(dict.fromkeys(map(_slot, labels)))
    spans, days = hours_of(each for each in slots if each.is_period), _days(labels)
    pieces = periods_in(spans.values())
    names = {span: f"{slot.number}ª" for slot, span in spans.items() if slot.number}
    return [
        Bell(at(day, 0, start), at(day, 0, end), None, names.get((start, end), ""))
        for start, end in sorted({piece for own in pieces.values() for piece in own})
        for day in days
    ]


def assumed_bells(assignments: Sequence[Row], labels: Sequence[Row], cycle: Cycle) -> list[Bell]:
    """Enough periods for the fullest class of each shift, and for every number that a grid has."""
    attendance = Attendance(assignments)
    classes: dict[tuple[str, str], list[Load]] = {}
    for row in assignments:
        shift = shift_key(row.typed("shift"))
        shift = shift if shift in (*SHIFTS, FULL) else ""
        teachers = [row.typed("professors")]
        for each in attendance.of(row):
            classes.setdefault((shift, each.whole), []).extend(
                Load(lessons_in(own)[0], timing, each.place, teachers)
                for own, timing in cycle.batches(row)
            )
        if shift and not attendance.of(row):
            classes.setdefault((shift, ""), [])
    loads = {key: max(class_loads(own, cycle.count)) for key, own in classes.items()} or {
        ("", ""): 0
    }
    days, needed = _days(labels), Counter[str]()
    slots = set(map(_slot, labels))
    for (shift, _), load in loads.items():
        numbers = (each.number or 0 for each in slots if each.shift in (None, shift or "morning"))
        periods = max(math.ceil(load / len(days)), max(numbers, default=0) or _LEAST_PERIODS)
        if shift == FULL or (not shift and periods > MOST_USUAL_PERIODS["morning"]):
            needed |= Counter(morning=_LEAST_PERIODS, afternoon=max(1, periods - _LEAST_PERIODS))
        else:
            needed |= Counter({shift or "morning": periods})
    is_shifted = any(shift for shift, _ in loads)
    return [
        bell
        if is_shifted or len(needed) == 1
        else bell._replace(shift=None, label="", named_part=None)
        for shift, periods in needed.items()
        for bell in usual_bells(shift, min(periods, MOST_USUAL_PERIODS[shift]), days)
    ]


def _slot(row: Row) -> SlotLabel:
    text = " ".join(filter(None, map(row.typed, ("code", "start", "end"))))
    slot = slot_labelled(text) or SlotLabel()
    return slot._replace(shift=slot.shift or shift_in(row.typed("shift")))


def _days(labels: Sequence[Row]) -> Sequence[int]:
    days = set(filter(None, (day_named(row.typed("day")) for row in labels)))
    return WEEKDAYS if days <= set(WEEKDAYS) else sorted(days)
