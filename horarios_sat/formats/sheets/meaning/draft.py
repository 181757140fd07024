"""A problem while a workbook is being read."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from horarios_sat.formats.sheets.cells.grid import Book
from horarios_sat.formats.sheets.meaning.bells import SheetBells, shift_key
from horarios_sat.formats.sheets.meaning.choices import upgraded
from horarios_sat.formats.sheets.meaning.cycle import Cycle
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.roster import Roster
from horarios_sat.formats.sheets.meaning.shift_names import named_shifts
from horarios_sat.formats.sheets.tables.rows import OversizedFile, Row
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.names import loose_key
from horarios_sat.formats.sheets.text.words import quoted
from horarios_sat.model import sizes
from horarios_sat.model.errors import Source
from horarios_sat.model.language import Language, tr
from horarios_sat.model.parts import Group, Room, Section, Subject, SubjectKind
from horarios_sat.model.time import day_of
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule
from horarios_sat.rules.spread import DaysApart, DifferentTimes
from horarios_sat.school.aims import Aim
from horarios_sat.school.bells import part_of_day
from horarios_sat.school.counting import LessonBatch, periods_a_day, rules_on_doubles
from horarios_sat.school.loads import Load
from horarios_sat.school.terms import SchoolTerms

_KINDS: tuple[SubjectKind, ...] = ("prof", "grupo", "turma", "sala")


class ProblemDraft:
    """What has been read so far. Use the cached properties only after all sections are added."""

    def __init__(self, book: Book, hours: SchoolHours, cycle: Cycle, language: Language) -> None:
        self.language = language
        self.book = book
        self.hours = hours
        self.cycle = cycle
        self.names = {kind: Roster(kind) for kind in _KINDS}
        self.rooms: dict[str, Room] = {}
        self.sections: dict[str, Section] = {}
        self.groups: dict[str, tuple[Source, list[str]]] = {}
        # The class and the division of each group that is a part, and each class's lessons.
        self.parts: dict[str, tuple[str, str]] = {}
        self.loads: dict[str, list[Load]] = {}
        # For each section, the bells of its shift and its count of lessons, a double being two.
        self.bells_of: dict[str, SheetBells] = {}
        self.periods: Counter[str] = Counter()
        self.batches: dict[str, LessonBatch] = {}
        # How the workbook writes the shifts that its rows name, by their keys.
        self._shift_names: dict[str, str] = {}
        self.aims: Sequence[Aim] = ()
        self.rules: list[Rule] = []
        self.summary: list[str] = []
        self._lessons = 0

    def read_room(self, row: Row) -> None:
        name = self.names["sala"].add(row.name("name"), row.cell("name"))
        room = Room(name, row.get("capacity", amounts.whole), source=row.source)
        if self.rooms.setdefault(name, room) != room:
            raise row.error("name", tr("sala '{name}' is listed twice", name=name))

    def room_named(self, text: str, row: Row) -> str:
        name = self.names["sala"].add(text, row.cell("rooms"))
        return self.rooms.setdefault(name, Room(name, source=row.source)).name

    def hours_of_class(self, row: Row, name: str) -> SchoolHours:
        """The class's own bells, if it has any, and of those the ones of the row's shift."""
        bells = self.hours.bells
        bells = bells.of_shift(loose_key(name)) if loose_key(name) in bells.shifts else bells
        if not (text := row.text("shift")):
            return self.hours.within(bells)
        self._shift_names.setdefault(shift_key(text), text)
        bells = bells.of_shift(shift_key(text))
        if not bells.all:
            raise row.error("shift", tr("no period is of the shift {text}", text=quoted(text)))
        return self.hours.within(bells)

    def join(self, group: str, section: str, row: Row) -> None:
        self.groups.setdefault(group, (row.source, []))[1].append(section)

    def read_spread(self, row: Row, name: str, shapes: LessonBatch) -> None:
        """Adds the row's rules on how its own lessons are spread over the week."""
        self.batches[name] = shapes
        self._lessons += shapes.meetings
        if self._lessons > sizes.MAX_LESSONS:
            raise OversizedFile(f"{self.book.file}: {sizes.too_many_lessons()}")
        subject, source = [Subject.section(name)], row.source
        least, most = row.get("min_days", amounts.whole) or 0, row.get("max_days", amounts.whole)
        if most is not None and least > most:
            raise row.error(
                "max_days", tr("{most} is below the minimum, {least}", most=most, least=least)
            )
        if least or most is not None:
            self.rules.append(DaysApart(subject, least, most, source=source))
        if row.get("vary", amounts.yes_or_no):
            self.rules.append(DifferentTimes(subject, source=source))
        if (a_day := row.get("most_a_day", amounts.lesson_count)) is not None:
            self.rules.append(periods_a_day(subject, [shapes], a_day, source=source))
        self.rules += rules_on_doubles(name, shapes, self.hours.bells, source)

    @cached_property
    def days(self) -> int:
        lessons = (lesson for each in self.sections.values() for lesson in each.lessons)
        return max([*self.hours.bells.days, *(day_of(each.starts[-1]) for each in lessons)])

    @cached_property
    def members(self) -> dict[Subject, list[Section]]:
        found = {Subject.section(name): [each] for name, each in self.sections.items()}
        for section in self.sections.values():
            for name in section.staff:
                found.setdefault(Subject.professor(name), []).append(section)
        for name, (_, sections) in self.groups.items():
            found[Subject.group(name)] = [self.sections[each] for each in dict.fromkeys(sections)]
        for part, (whole, _) in self.parts.items():
            found[Subject.group(whole)] += found[Subject.group(part)]
        return found

    def starts_of(self, subject: Subject) -> set[int]:
        lists = {
            each.starts for section in self.members.get(subject, ()) for each in section.lessons
        }
        return {start for starts in lists for start in starts}

    def hours_of(self, subject: Subject) -> SchoolHours:
        """The school's hours, with `2ª aula` counted in the subject's own shifts."""
        starts = self.starts_of(subject)
        parts = {each.part for each in self.hours.bells.all if each.start in starts}
        return self.hours.counting_in(parts or set(map(part_of_day, starts)))

    def terms(self) -> SchoolTerms:
        classes = {loose_key(name): name for name in self.groups}
        in_use = dict.fromkeys(self.bells_of.values())
        named = named_shifts(
            self.hours.bells, in_use, self._shift_names | classes, classes, self.language
        )
        shifts = {name: named.names_of[bells] for name, bells in self.bells_of.items()}
        return SchoolTerms(named.bells, shifts, self.batches, self.aims)

    def problem(self) -> Problem:
        for kind in ("prof", "grupo"):
            self.names[kind].warn_of_spellings()
            self.names[kind].warn_of_typos(self.parts)
        bells, rules = self.hours.bells, list(self.rules)
        rules += bells.break_rules(rules)
        groups = [Group(name, own, source=source) for name, (source, own) in self.groups.items()]
        for index, group in enumerate(groups):
            if group.name in self.parts:
                whole, division = self.parts[group.name]
                groups[index] = replace(group, part_of=[whole], division=division)
        return Problem(
            self.days,
            list(self.sections.values()),
            groups,
            rules,
            list(self.rooms.values()),
            bells.changeover,
            weeks=self.cycle.count,
            time_names=replace(bells.time_names(), weeks=self.cycle.names),
            # Earlier releases refused half lessons, so no timetable of theirs has any.
            upgrade=None if self.cycle.has_halves else upgraded,
            summary=self.summary,
            warnings=list(self.book.warnings),
        )
