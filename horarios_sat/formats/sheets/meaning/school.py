"""Who teaches what to which class. Each row is a section, and each class a group."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from horarios_sat.formats.sheets.meaning.attendance import Attendance, Attendee, is_meeting
from horarios_sat.formats.sheets.meaning.cycle import lessons_in
from horarios_sat.formats.sheets.meaning.draft import ProblemDraft
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.shapes import as_one, batches_of
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.names import is_class, loose_key, split_names
from horarios_sat.formats.sheets.text.words import NOWHERE, OWN_ROOM, says
from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import Spellings, listed, name_key
from horarios_sat.model.parts import Section, Subject
from horarios_sat.rules.staffing import SameProfessor
from horarios_sat.school.counting import LessonBatch
from horarios_sat.school.loads import Load
from horarios_sat.school.roll import Course

TEACHER_SEPARATORS = ";,/+&"
_ALL_TEACHERS = "tod[ao]s( [ao]s)?( professores| docentes)?|all( teachers| staff)?|everyone"


def read_school(draft: ProblemDraft, rows: Sequence[Row]) -> list[Course]:
    """Adds the rows' sections to the draft, and returns them by subject and class."""
    school = _SchoolReader(draft, Attendance(rows))
    # A meeting of all the teachers can be read only when they are known.
    read_each(sorted(rows, key=school.is_for_all_teachers), school.add)
    if not draft.sections:
        raise InputError(tr("{file}: no lesson is listed under the header", file=draft.book.file))
    school.keep_teachers()
    school.warn_of_doubts()
    return list(school.courses.values())


class _SchoolReader:
    def __init__(self, draft: ProblemDraft, attendance: Attendance) -> None:
        self._draft = draft
        self._attendance = attendance
        self._spell, self._spell_class, self._spell_division = Spellings(), Spellings(), Spellings()
        self._taken: set[str] = set()
        self._seen: dict[object, list[object]] = {}
        self._parts: dict[tuple[str, ...], str] = {}
        self._unstaffed: list[tuple[str, Row]] = []
        self._shiftless: dict[str, Row] = {}
        self.courses: dict[object, list[tuple[str, LessonBatch]]] = {}

    def is_for_all_teachers(self, row: Row) -> bool:
        return says(_ALL_TEACHERS, row.typed("professors")) and is_meeting(row)

    def add(self, row: Row) -> None:
        draft, roster = self._draft, self._draft.names["prof"]
        if row.text("lessons") and lessons_in(row) == (0, False):
            # Either the count is 0, or it is a mistake.
            row.required("lessons", amounts.lessons_and_half)
            return
        course = self._spell(row.name("course"))
        attendees = [self._spelt(each, row) for each in self._attendance.of(row)]
        if not (attendees or is_meeting(row)):
            raise row.error("class", tr("this cell needs a value"))
        groups = [self._group(each, row) for each in attendees]
        is_for_all = self.is_for_all_teachers(row)
        teachers, choices = (
            (list(roster), []) if is_for_all else roster.staff(row, TEACHER_SEPARATORS)
        )
        if not (groups or teachers or choices):
            raise row.error("professors", tr("a meeting with no class needs its teachers"))
        listed_rooms = split_names(re.sub(r" (ou|or) ", ";", row.text("rooms")))
        rooms = [
            draft.room_named(each, row)
            for each in listed_rooms
            if not says(f"{OWN_ROOM}|{NOWHERE}", each)
        ]
        hours = self._hours(row, attendees, course)
        batches = batches_of(row, draft.cycle, hours, rooms, in_school=True, may_split=True)
        # Stored timetables know a section by this name, so a column of parts does not change it.
        classes = " + ".join(dict.fromkeys(each.written for each in attendees))
        whole = f"{course} {classes or row.text('class')}".strip()
        key = (whole, *teachers, *choices, *((tuple(e.lessons), e.load) for e in batches))
        twins, when = self._seen.setdefault(key, []), (*groups, *(e.timing for e in batches))
        if when in twins:
            cause = tr("these lessons of {name} are already listed, and count once", name=whole)
            draft.book.warnings.add(row.source, cause)
            return
        details = [*teachers[:1], *rooms[:1]]
        if choices:
            details = [re.split("[;,/+&\n]", row.text("professors"))[0].strip(), *rooms[:1]]
        details = [row.text("part") or row.text("week")] if twins else details
        twins.append(when)
        # All of a load's lessons have the same weeks, so its half lesson is another section.
        is_one = len(batches) == 1 or not any(each.load for each in batches)
        for own in [batches] if is_one else [[each] for each in batches]:
            name = self._name(whole, details if own[0] is batches[0] else ["½"])
            shapes = own[0] if len(own) == 1 else as_one(own)
            draft.sections[name] = Section(
                name,
                teachers,
                shapes.lessons,
                row.get("students", amounts.whole) or 0,
                load=shapes.load,
                course=course,
                professor_choices=choices,
                source=row.source,
                **shapes.timing._asdict(),
            )
            draft.bells_of[name], draft.periods[name] = hours.bells, shapes.periods
            for group, attendee in zip(groups, attendees, strict=True):
                draft.join(group, name, row)
                draft.loads.setdefault(attendee.whole, []).extend(
                    Load(each.periods, each.timing, attendee.place, teachers) for each in own
                )
            draft.read_spread(row, name, shapes)
            self.courses.setdefault((loose_key(course), *groups, hours.bells), []).extend(
                (name, each) for each in own
            )
            if not row.typed("professors"):
                self._unstaffed.append((name, row))

    def _name(self, whole: str, details: Sequence[str]) -> str:
        name = next(each for each in _names(whole, details) if name_key(each) not in self._taken)
        self._taken.add(name_key(name))
        return name

    def _spelt(self, attendee: Attendee, row: Row) -> Attendee:
        """With the class's first spelling. 6ºA is 6º A, but 1º A and 1ª A are different classes."""
        roster, text = self._draft.names["grupo"], attendee.whole
        known = roster.find(text) if is_class(text) else None
        is_same = known and not {"º", "ª"} <= set(known + text)
        whole = roster.add(known if known and is_same else text, row.cell("class"))
        written = whole if attendee.written == text else self._spell_class(attendee.written)
        return Attendee(written, whole, attendee.part, self._spell_division(attendee.division))

    def _group(self, attendee: Attendee, row: Row) -> str:
        """The name of the class or of its part, which is added to the draft if it is new."""
        draft, (written, whole, part, _) = self._draft, attendee
        draft.groups.setdefault(whole, (row.source, []))
        if not part:
            return whole
        if (key := (whole, *attendee.place)) not in self._parts:
            name = f"{whole} ({part})" if written == whole else written
            if draft.names["grupo"].exactly(name):
                # Group 1 of one division is not group 1 of another.
                name = f"{whole} ({attendee.place[0]}: {part})"
            self._parts[key] = draft.names["grupo"].add(name, row.cell("class"))
            draft.parts[self._parts[key]] = whole, attendee.place[0]
        return self._parts[key]

    def _hours(self, row: Row, attendees: Sequence[Attendee], course: str) -> SchoolHours:
        name = ""
        for written, whole, _, _ in attendees[:1]:
            name = written if loose_key(written) in self._draft.hours.bells.shifts else whole
        hours = self._draft.hours_of_class(row, name)
        parts = {each.part for each in hours.bells.all}
        is_vague = len(hours.bells.shifts) > 1 or len(parts) > 2
        if is_vague and not row.text("shift"):
            self._shiftless.setdefault(name or course, row)
        return hours

    def keep_teachers(self) -> None:
        """A subject that has the same choice in several rows of a class goes to one teacher."""
        for course in self.courses.values():
            alike: dict[object, list[Section]] = {}
            for section in (self._draft.sections[name] for name in dict(course)):
                if section.professor_choices:
                    key = frozenset(frozenset(e.candidates) for e in section.professor_choices)
                    alike.setdefault(key, []).append(section)
            for first, *others in alike.values():
                subjects = [Subject.section(each.name) for each in (first, *others)]
                if others:
                    most = len(first.professor_choices)
                    self._draft.rules.append(SameProfessor(subjects, most, source=first.source))

    def warn_of_doubts(self) -> None:
        draft = self._draft
        taught = [
            name for name, (_, own) in draft.groups.items() if own and name not in draft.parts
        ]
        for name in (name for name, (_, own) in draft.groups.items() if not own):
            cause = tr(
                "class '{name}' has parts, but no lessons of its own{hint}",
                name=name,
                hint=suggestion(name, taught),
            )
            draft.book.warnings.add(draft.groups[name][0], cause)
        if self._shiftless:
            cause = tr(
                "no shift is given for {classes}, so any period may be used; add a column Turno",
                classes=listed(self._shiftless),
            )
            next(iter(self._shiftless.values())).cell("class").warn(cause)
        if self._unstaffed:
            cause = tr(
                "no professor is given for {names}; write - where there is none",
                names=listed(name for name, _ in self._unstaffed),
            )
            self._unstaffed[0][1].cell("professors").warn(cause)


def _names(whole: str, details: Sequence[str]) -> Iterator[str]:
    yield whole
    yield from (f"{whole} ({each})" for each in details if each)
    yield from (f"{whole} ({number})" for number in count(2))
