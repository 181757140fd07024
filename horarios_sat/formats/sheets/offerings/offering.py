"""An offering's rows as a timetable, and as the problem of mending it."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from horarios_sat.formats.sheets.cells.grid import Book, Cell
from horarios_sat.formats.sheets.meaning.roster import Roster, professors_in
from horarios_sat.formats.sheets.meaning.sigaa import Codes
from horarios_sat.formats.sheets.offerings.finding import HEADING
from horarios_sat.formats.sheets.offerings.sittings import Dates, Sitting, Sittings
from horarios_sat.formats.sheets.offerings.stored import OfferingUpgrade
from horarios_sat.formats.sheets.offerings.term_weeks import TermWeeks
from horarios_sat.formats.sheets.offerings.terms import of_one_term
from horarios_sat.formats.sheets.tables import columns
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.tables.table import Table
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.words import NOTHING, NOWHERE, plain, says
from horarios_sat.model.errors import InputError, Source
from horarios_sat.model.language import tr
from horarios_sat.model.names import Spellings, counted, listed, name_key, tallied
from horarios_sat.model.parts import Lesson, Room, Section, Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import at
from horarios_sat.model.time_names import TimeNames
from horarios_sat.model.weeks import Weeks
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.rules.base import Rule
from horarios_sat.rules.simultaneous import Together
from horarios_sat.rules.spread import DaysApart
from horarios_sat.school.bells import WEEKDAYS, part_of_day

_NAME = ("course", "catalogue", "number")


class Offering:
    def __init__(self, table: Table, book: Book, codes: Codes, term: str | None) -> None:
        self._book = book
        self._codes = codes
        self._spell = Spellings()
        self._people, self._places = Roster("prof"), Roster("sala")
        self._sources: dict[str, Source] = {}
        self._professors: dict[str, list[str]] = {}
        self._sittings: dict[str, dict[Sitting, str | None]] = {}
        self._dates: dict[tuple[str, Sitting], Dates] = {}
        self._rooms: dict[str, Room] = {}
        self._untimed = 0
        self._departments: dict[str, str] = {}
        beside = Table(table.grid, columns.DEPARTMENT, table.header_row)
        self._department_column = beside.columns.get("name", -1)
        rows = of_one_term(
            list(_under_headings(table.block()._replace(doubts=()).used())), term, book
        )
        self._times = Sittings(codes, rows)
        read_each(rows, self._read)
        if not self._professors:
            raise InputError(tr("{file}: no turma is listed under the header", file=book.file))
        uses: dict[Dates, list[Source]] = {}
        for (name, _), dates in self._dates.items():
            uses.setdefault(dates, []).append(self._sources[name])
        self._term = TermWeeks(uses, book.warnings)
        self._weeks = {
            (name, sitting): self._term.of(dates, sitting.day, self._sources[name])
            for (name, sitting), dates in self._dates.items()
        }
        self._shared = self._courses_under_several_codes()
        # Only the first code takes the teacher and the room, or it would clash with the others.
        for name in (name for names in self._shared for name in names[1:]):
            self._professors[name], self._sittings[name] = [], dict.fromkeys(self._sittings[name])

    def _read(self, row: Row) -> None:
        name = self._spell(_name(row))
        cell = row.cell("professors")
        teachers = [re.sub(r"^(\d+)\.0$", r"\1", each) for each in professors_in(row, ";")]
        self._professors.setdefault(name, []).extend(self._people.add(e, cell) for e in teachers)
        department = row.anchor.grid.text(row.anchor.row, self._department_column)
        if not says(NOTHING, department):
            self._departments.setdefault(name, " ".join(department.removesuffix(".0").split()))
        found = list(self._times.of(row))
        if not found:
            self._untimed += 1
        rooms = row.text("room").split("\n")
        for sitting, dates, line in found:
            _, _, last_line = found[-1]
            is_lined = len(rooms) == last_line + 1
            room = self._room(row, rooms[line] if is_lined else " ".join(rooms))
            self._sources.setdefault(name, row.source)
            known = self._sittings.setdefault(name, {})
            known[sitting] = known.get(sitting) or room
            earlier = self._dates.get((name, sitting), dates)
            # No dates means the whole term, which takes in any others.
            self._dates[name, sitting] = dates | earlier if dates and earlier else frozenset()

    def _room(self, row: Row, text: str) -> str | None:
        building = row.text("building")
        if any(says(NOWHERE, each) for each in (text, building)) or says(NOTHING, text):
            return None
        name = self._places.add(
            text if building in text else f"{building} {text}", row.cell("room")
        )
        return self._rooms.setdefault(name, Room(name, source=row.source)).name

    def _courses_under_several_codes(self) -> list[list[str]]:
        """The sets of sections that have the same teachers, rooms, times and weeks."""
        alike: dict[object, list[str]] = {}
        for name, sittings in self._sittings.items():
            if self._professors[name] and all(sittings.values()):
                held = ((e[:3], room, self._weeks[name, e]) for e, room in sittings.items())
                key = frozenset(self._professors[name]), frozenset(held)
                alike.setdefault(key, []).append(name)
        return [names for names in alike.values() if len(names) > 1]

    def problem(self) -> Problem:
        """A meeting may move to any weekday, or stay on its own, within its shift and room."""
        alike: dict[tuple[str, int], set[int]] = {}
        for each in (each for own in self._sittings.values() for each in own):
            alike.setdefault((part_of_day(each.start), each.end - each.start), set()).add(
                each.start
            )

        @cache
        def lesson(sitting: Sitting, room: str | None, weeks: Weeks) -> Lesson:
            day, begin, end, code = sitting
            times = (
                self._codes.starts_like(code) if code else alike[part_of_day(begin), end - begin]
            )
            starts = [at(d, 0, start) for d in (*WEEKDAYS, day) for start in times]
            return Lesson(
                end - begin, [*starts, at(day, 0, begin)], [room] if room else [], weeks=weeks
            )

        sections, rules = [], list[Rule]()
        for name, sittings in self._sittings.items():
            source = self._sources[name]
            weeks = [self._weeks[name, each] for each in sittings]
            common = weeks[0] if len(set(weeks)) == 1 else None
            lessons = [
                lesson(*each, None if common else own)
                for each, own in zip(sittings.items(), weeks, strict=True)
            ]
            professors = self._professors[name]
            department = self._departments.get(name)
            sections.append(
                Section(
                    name, professors, lessons, weeks=common, department=department, source=source
                )
            )
            if len({each.day for each in sittings}) == len(sittings) > 1:
                rules.append(DaysApart([Subject.section(name)], 1, source=source))
        for names in self._shared:
            parties = [[Subject.section(name)] for name in names]
            rules.append(Together(parties, source=self._sources[names[1]]))
        self._warn_of_shared_courses()
        self._codes.warn_if_assumed(self._book)
        self._people.warn_of_spellings()
        if self._untimed:
            cause = tr("left out {rows} without a time", rows=counted(self._untimed, "row"))
            self._book.warnings.add(self._book.file, cause)
        return Problem(
            max([*WEEKDAYS, *(each.day for own in self._sittings.values() for each in own)]),
            sections,
            (),
            rules,
            list(self._rooms.values()),
            weeks=self._term.count,
            time_names=TimeNames(first_date=self._term.first_date),
            upgrade=self._upgrade(),
            summary=list(self._summary()),
            warnings=list(self._book.warnings),
        )

    def _warn_of_shared_courses(self) -> None:
        if self._shared:
            cause = tr(
                "these have the same teacher, room and times, so each set is read as one course "
                "under several codes, which move together: {sets}",
                sets=listed(" = ".join(names) for names in self._shared),
            )
            self._book.warnings.add(self._sources[self._shared[0][1]], cause)

    def _upgrade(self) -> OfferingUpgrade:
        second_codes = {name for names in self._shared for name in names[1:]}
        dated = {name for (name, _), dates in self._dates.items() if dates}
        meetings = {
            name_key(name): [e._replace(number=n) for n, e in enumerate(self._meetings(name), 1)]
            for name in dated | second_codes
        }
        return OfferingUpgrade(meetings, set(map(name_key, second_codes)))

    def _summary(self) -> Iterator[str]:
        counts = {
            "turma": len(self._sittings),
            "professor": len(self._people),
            "sala": len(self._places),
            "lesson": len(self._dates),
        }
        yield tr("Read, as a registrar's offering: {counts}.", counts=tallied(counts))
        yield from self._term.summary()

    def solution(self) -> Solution:
        return Solution.of(each for name in self._sittings for each in self._meetings(name))

    def _meetings(self, name: str) -> Iterator[Placement]:
        for sitting, room in self._sittings[name].items():
            day, start, end, _ = sitting
            weeks = self._weeks[name, sitting]
            yield Placement(name, at(day, 0, start), end - start, room, weeks=weeks)


def _under_headings(rows: Sequence[Row]) -> Iterator[Row]:
    """Fills in each row's course from the heading above it, as SIGAA's pages need."""
    heading, above = None, dict[str, Cell]()
    for row in rows:
        # A row with no name is another meeting of the section above.
        named = {f: row.cells[f] for f in (*_NAME, "term", "year") if f in row.cells}
        above = (
            named
            if any(map(row.typed, _NAME)) or not row.typed("times") + row.typed("start")
            else above
        )
        row = row.with_cells(above)
        banners = (each for each in row.captions if HEADING.fullmatch(each.text))
        heading = next(banners, heading)
        is_alone = sum(bool(cell.text) for cell in row.cells.values()) == 1
        if is_alone and HEADING.fullmatch(row.anchor.text):
            heading = row.anchor
        elif is_alone and heading:
            # The page ends with a count of its sections.
            continue
        elif heading and not {"course", "number"} <= row.cells.keys():
            yield row.with_cells(
                {"course": heading, "number": row.cells.get("number") or row.cell("course")}
            )
        else:
            yield row


def _name(row: Row) -> str:
    """The course's code and the section's number, as in MAT0025-3."""
    fields = [field for field in _NAME if field in row.cells]
    *course, number = (HEADING.sub(r"\1", row.name(field)) for field in fields)
    whole = amounts.number(plain(number).removeprefix("turma "))
    number = number if whole is None or re.fullmatch(r"\d+[Ee]\d+", number) else str(whole)
    code = " ".join(course)
    return number if not code or (len(code) > 3 and number.startswith(code)) else f"{code}-{number}"
