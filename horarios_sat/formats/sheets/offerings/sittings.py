"""When a row says that its section meets: by SIGAA codes or by the clock, and on which dates."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from horarios_sat.formats.sheets.meaning.bells import SheetBells
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.shapes import days_in
from horarios_sat.formats.sheets.meaning.sigaa import Codes, Meeting
from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.text.amounts import time_of_day
from horarios_sat.formats.sheets.text.windows import SIGAA_CODE
from horarios_sat.formats.sheets.text.words import NOTHING, NOWHERE, quoted, says
from horarios_sat.model.language import tr
from horarios_sat.model.time import clock

# First and last days. None at all stands for the whole term.
Dates = frozenset[tuple[date, date]]
# Stands for the year of dates that give none. It is a leap year, so that every day exists in it.
NO_YEAR = 2000

_DATE = r"\d{1,4}[/.-]\d\d?[/.-]\d{2,4}|\d{4}/\d\d?/\d\d?"
_RANGE = re.compile(rf"\(?\s*({_DATE})(?:\s*(?:[-–a]|to)\s*({_DATE}))?\s*\)?|\([\d/.\-–\sa]*\)")
_CODE = re.compile(rf"(?i)\b{SIGAA_CODE}\b")
# First and last days, as they are written.
_Ranges = Sequence[tuple[str | None, str | None]]


class Sitting(NamedTuple):
    """One weekly meeting of a section, with the SIGAA `code` that gave it, if any."""

    day: int
    start: int
    end: int
    code: Meeting | None = None


class Sittings:
    def __init__(self, codes: Codes, rows: Sequence[Row]) -> None:
        self._codes = codes
        self._hours = SchoolHours(SheetBells(()), codes, by_shift=False)
        texts = {row.typed(field) for row in rows for field in ("times", "first", "last")}
        texts |= {_with_years(row) for row in rows}
        dates = [re.split(r"\D", each) for text in texts for each in re.findall(_DATE, text)]
        is_american = any(
            re.search(r"(?i)\d ?[ap]m\b", r.typed("times") + r.typed("start")) for r in rows
        )
        self._is_month_first = any(len(a) < 3 and int(b) > 12 for a, b, _ in dates) or (
            is_american and not any(12 < int(a) <= 31 for a, _, _ in dates)
        )

    def of(self, row: Row) -> Iterator[tuple[Sitting, Dates, int]]:
        """The row's meetings, each with its dates and its line of the cell, to find its room."""
        first, last = (re.search(_DATE, row.typed(field)) for field in ("first", "last"))
        ranges = [(first[0], last[0])] if first and last else _RANGE.findall(_with_years(row))
        term = self._dates(ranges, row)
        if _CODE.match(row.text("times")):
            coded = row.required("times", self._coded)
            yield from ((sitting, self._dates(own, row) or term, 0) for sitting, own in coded)
            return
        field = "start" if row.text("start") and not row.text("times") else "times"
        lines = {f: row.text(f).split("\n") for f in ("times", "day", "start", "end")}
        for index in range(max(map(len, lines.values()))):
            own = row.with_cells(
                {f: row.cell(f).with_text(t[min(index, len(t) - 1)]) for f, t in lines.items()}
            )
            dates = self._dates(_RANGE.findall(own.text("times")), row) or term
            if own.text(field) and not says(f"{NOTHING}|{NOWHERE}", own.text(field)):
                yield from ((each, dates, index) for each in self._by_the_clock(own, field))

    def _coded(self, text: str) -> list[tuple[Sitting, _Ranges]]:
        """Reads SIGAA codes. Dates apply to the codes before them; spelt-out days are ignored."""
        pieces = _RANGE.split(
            re.split(r"(?i)\b(?:segunda|ter[cç]a|quarta|quinta|sexta|s[aá]bado)\b", text)[0]
        )
        words = [re.findall(r"[^\s,;]+", each) for each in pieces[::3]]
        ranges = [*zip(pieces[1::3], pieces[2::3], strict=True), (None, None)]
        parts = [
            (self._codes.meetings(own), dates) for own, dates in zip(words, ranges, strict=True)
        ]
        found: list[tuple[Sitting, _Ranges]] = []
        for meeting in self._codes.meetings(word for own in words for word in own):
            dates = [
                each
                for meetings, each in parts
                if any(
                    (m.day, m.shift) == (meeting.day, meeting.shift)
                    and meeting.first <= m.first <= meeting.last
                    for m in meetings
                )
            ]
            sitting = Sitting(meeting.day, *self._codes.span(meeting), meeting)
            found.append((sitting, dates))
        return found

    def _by_the_clock(self, row: Row, field: str) -> Iterator[Sitting]:
        days = row.get("day", lambda text: days_in(text, self._hours))
        text = _RANGE.sub(" ", row.text(field))
        if field == "start":
            text = "-".join(clock(row.required(each, time_of_day)) for each in ("start", "end"))
        # Any day's letter is put first, since only after one is 1:30 read as in the afternoon.
        lead = "M " if days and text[:1].isdigit() else ""
        windows = row.cell(field).with_text(lead + text).parsed(self._hours.windows)
        for named, start, end in windows:
            if end is None or not (days or named) or (start, end) == (0, 1440):
                cause = tr(
                    "{text} needs days, a start and an end, as in MWF 9:00-9:50, "
                    "or a code such as 24M12",
                    text=quoted(text),
                )
                raise row.error(field, cause)
            yield from (
                Sitting(day, start, end) for day in (days if lead and days else [named or 0])
            )

    def _dates(self, ranges: _Ranges, row: Row) -> Dates:
        known = []
        for first, last in ranges:
            if not first:
                return frozenset()
            begin, end = self._date(first), self._date(last or first)
            if begin and end and begin > end and begin.year == end.year and _lacks_years(row):
                # A term may run into the next year.
                end = self._date(last or first, years_later=1)
            if not (begin and end and begin <= end):
                cause = tr(
                    "{text} is no range of dates, so the whole term is assumed",
                    text=quoted(f"{first} - {last or first}"),
                )
                row.anchor.grid.warnings.add(row.source, cause)
                return frozenset()
            known.append((begin, end))
        return frozenset(known)

    def _date(self, text: str, years_later: int = 0) -> date | None:
        day, month, year = map(int, re.split(r"\D", text))
        if day > 31:
            day, year = year, day
        elif self._is_month_first:
            day, month = month, day
        try:
            return date(year % 100 + 2000 + years_later, month, day)
        except ValueError:
            return None


def _lacks_years(row: Row) -> bool:
    return _with_years(row) != row.typed("dates")


def _with_years(row: Row) -> str:
    """The column of dates, where those without a year get the term's."""
    if not (text := row.typed("dates")):
        return ""
    year = re.search(r"20\d\d", f"{row.typed('year')} {row.typed('term')}")
    return re.sub(r"(?<![\d/])(\d\d?/\d\d?)(?![\d/])", rf"\1/{year[0] if year else NO_YEAR} ", text)
