"""Reads the bells from their own table or from a grid's labels, or makes up the usual ones."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from horarios_sat.formats.sheets.cells.grid import Cell
from horarios_sat.formats.sheets.meaning.bells import SheetBells, shift_key
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.sigaa import Codes, period_of
from horarios_sat.formats.sheets.tables.captions import captioned
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.text.amounts import time_of_day
from horarios_sat.formats.sheets.text.names import loose_key, split_classes
from horarios_sat.formats.sheets.text.slots import SlotLabel, slot_labelled
from horarios_sat.formats.sheets.text.words import RECESS, meaning_of, quoted, says, shift_in
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY, Interval, at
from horarios_sat.school.bells import SHIFTS, WEEKDAYS, Bell

_USUAL_LENGTH = 50
_USUAL_RECESS = 20
_USUAL_OPENINGS = {"morning": 7 * 60, "afternoon": 13 * 60, "night": 19 * 60}
MOST_USUAL_PERIODS = {"morning": 6, "afternoon": 6, "night": 5}
# An unnumbered period up to this long is a recess, if the usual one is twice as long.
_LONGEST_RECESS = 30


class _Listed(NamedTuple):
    row: Row
    slot: SlotLabel
    days: Sequence[int]
    shifts: Sequence[str | None]


def listed_bells(rows: Sequence[Row], codes: Codes) -> list[Bell]:
    lines: list[_Listed] = []
    no_hours = SchoolHours(SheetBells(()), codes, by_shift=False)
    read_each(_in_context(rows), lambda row: lines.append(_listed(row, no_hours, codes)))
    spans = hours_of([each.slot for each in lines])
    usual = _commonest(end - start for slot, (start, end) in spans.items() if not slot.is_recess)
    bells: list[Bell] = []
    is_after_recess = False
    are_numbered = 2 * sum(bool(each.slot.number) for each in lines) > len(lines)
    for row, slot, days, shifts in lines:
        start, end = spans.get(slot, (0, 0))
        is_short = slot in spans and end - start <= min(_LONGEST_RECESS, usual // 2)
        is_short = is_short and not (slot.is_recess or slot.number)
        if is_short:
            row.cell("start").warn(
                tr("this period of {n} minutes is read as a recess", n=end - start)
            )
        if slot.is_recess or is_short:
            is_after_recess = True
            continue
        is_after_recess |= any(
            says(RECESS, c.text) and c.row == row.anchor.row - 1 for c in row.captions
        )
        label = row.text("code").replace("\n", " ")
        label = "" if meaning_of(label, SHIFTS) else label
        if label and not slot.number and are_numbered:
            row.cell("code").warn(
                tr(
                    "{text} is read as a period; if it is none, call it Intervalo",
                    text=quoted(label),
                )
            )
        for shift in shifts:
            part = shift if shift in SHIFTS else None
            bells += (
                Bell(at(d, 0, start), at(d, 0, end), shift, label, is_after_recess, part)
                for d in days
            )
        is_after_recess = False
    return bells


def _in_context(rows: Sequence[Row]) -> Iterator[Row]:
    """Carries each shift down to the rows below it, and reads 1:10 after a morning as 13:10."""
    has_morning, shift = False, dict[str, Cell]()
    for row in rows:
        is_said = row.typed("shift") or "shift" not in row.cells
        shift = {f: cell for f, cell in row.cells.items() if f == "shift"} if is_said else shift
        row = row.with_cells(shift)
        has_morning |= bool(re.match(r"(0?[7-9]|1[0-2])[:h]", row.typed("start")))
        early = (
            f
            for f in ("start", "end")
            if has_morning and re.fullmatch(r"0?[1-5]:\d\d", row.typed(f))
        )
        yield row.with_cells(
            {field: row.cell(field).with_text(f"{row.typed(field)} pm") for field in early}
        )


def _listed(row: Row, hours: SchoolHours, codes: Codes) -> _Listed:
    code, titles = row.text("code"), captioned(row.captions)
    number = (slot_labelled(code) or SlotLabel()).number
    slot = slot_labelled(row.text("start")) or SlotLabel()
    if any(says(RECESS, text) for text in row.anchor.grid.rows[row.anchor.row]) or slot.is_recess:
        return _Listed(row, slot._replace(is_recess=True), (), ())
    if slot.end is None and "end" in row.cells:
        slot = SlotLabel(None, None, *period_of(row))
    elif slot.start is None:
        slot = SlotLabel(start=row.required("start", time_of_day))
    if slot.end is not None and slot.end <= (slot.start or 0):
        raise row.error("start", tr("a period must end after it starts"))
    if code[:1].lower() in ("m", "t", "n") and len(code) <= 3 and "end" in row.cells:
        codes.define(row)
    named = [window.day for window in row.get("days", hours.windows) or ()]
    if None in named and any(char.isdigit() for char in row.text("days")):
        raise row.error("days", tr("days are written by name, such as seg-sex"))
    shift = row.text("shift") or (titles["shift"].text if "shift" in titles else "")
    classes = row.text("class") or (titles["class"].text if "class" in titles else "")
    shifts: Sequence[str | None] = list(map(loose_key, split_classes(classes)))
    shifts = shifts or [shift_key(shift) if shift else shift_in(code)]
    days = [day for day in named if day] or WEEKDAYS
    return _Listed(row, slot._replace(number=number or slot.number), days, shifts)


def hours_of(slots: Iterable[SlotLabel]) -> dict[SlotLabel, Interval]:
    """The hours of each label. One with no end lasts the commonest step between starts."""
    timed = {slot: slot.start for slot in slots if slot.start is not None}
    starts = sorted(set(timed.values()))
    following = dict(pairwise(starts))
    usual = _commonest(later - earlier for earlier, later in following.items())
    return {
        slot: (start, slot.end or min(start + usual, following.get(start, DAY)))
        for slot, start in timed.items()
    }


def periods_in(spans: Iterable[Interval]) -> dict[Interval, list[Interval]]:
    """For each span, the periods that it is made of: 7:00-8:40 may be two of them."""
    distinct = sorted(set(spans))
    holds = {(a, b): [(c, d) for c, d in distinct if a <= c and d <= b] for a, b in distinct}
    whole = [span for span in distinct if len(holds[span]) == 1]
    usual = _commonest(end - start for start, end in whole)
    found = {}
    for start, end in distinct:
        inside = [each for each in holds[start, end] if each in whole]
        if (end - start) % usual == 0:
            inside = [(each, each + usual) for each in range(start, end, usual)]
        found[start, end] = (
            inside if (inside[0][0], inside[-1][1]) == (start, end) else [(start, end)]
        )
    return found


def usual_bells(shift: str, periods: int, days: Sequence[int]) -> Iterator[Bell]:
    """Periods of 50 minutes from the shift's usual start, with a recess after the third."""
    for day in days:
        for index in range(periods):
            minute = _USUAL_OPENINGS[shift] + index * _USUAL_LENGTH
            if index >= 3:
                minute += _USUAL_RECESS
            start = at(day, 0, minute)
            yield Bell(start, start + _USUAL_LENGTH, shift, f"{index + 1}ª", named_part=shift)


def _commonest(lengths: Iterable[int]) -> int:
    counts = Counter(lengths)
    return min(counts, key=lambda length: (-counts[length], length), default=_USUAL_LENGTH)
