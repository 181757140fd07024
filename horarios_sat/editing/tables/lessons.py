"""The table of who teaches what. Each row is a section."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from horarios_sat.editing.lesson_counts import lesson_count, number_in, recounted
from horarios_sat.editing.names.references import Named
from horarios_sat.editing.names.renaming import tidy_name
from horarios_sat.editing.names.room_habits import is_department
from horarios_sat.editing.names.section_names import (
    automatic_name,
    classes_by_section,
    is_automatic,
    unused_name,
)
from horarios_sat.editing.tables import cell_text
from horarios_sat.editing.tables.cell_text import ALL, ANY, NO_ROOM, NOBODY, is_word
from horarios_sat.editing.tables.lesson_choices import Choices, enter_choices, text_of_lessons
from horarios_sat.editing.tables.lesson_lengths import (
    MOST_LESSONS,
    lengths_text,
    with_doubles,
    with_lengths,
)
from horarios_sat.editing.tables.revision import Revision
from horarios_sat.editing.tables.rosters import MOST_STUDENTS, SHIFT, enter_shifts, shifts_text
from horarios_sat.editing.tables.table import Cells, Column, SchoolTable
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import marked, tr
from horarios_sat.model.parts import Section, Subject
from horarios_sat.school.bells import Bells

_USUAL_COLUMNS = {"classes", "subject", "teacher", "lessons", "room", "weeks"}


class LessonTable(SchoolTable):
    kind = "turma"
    columns = (
        Column("name", marked("Name or code"), marked("Empty means the subject and the class.")),
        Column(
            "classes",
            marked("Class"),
            marked("“6A + 6B” is one lesson for both. Leave it empty for a teachers' meeting."),
            "grupo",
        ),
        Column("subject", marked("Subject"), kind="disciplina"),
        Column(
            "teacher",
            marked("Teacher"),
            marked("“Ana + Rui” teach together, “Ana or Rui” is a choice, and “all” is everyone."),
            "prof",
        ),
        Column("lessons", marked("Lessons a week"), is_number=True),
        Column(
            "doubles",
            marked("Doubles"),
            marked("How many doubles. Each is two of the week's lessons, one after the other."),
            is_number=True,
        ),
        Column(
            "length",
            marked("Minutes"),
            marked("One length, or one for each lesson. Empty means one period."),
            is_number=True,
        ),
        Column(
            "room",
            marked("Room"),
            marked("A room, “Lab or Lab 2”, or “any”. Empty means that it needs none."),
            "sala",
        ),
        Column(
            "weeks",
            marked("Weeks"),
            marked("Such as “A”, “A, C”, “1-8” or “A or B”. Empty means every week."),
        ),
        Column("students", marked("Students"), is_number=True),
        SHIFT._replace(hint=marked("Empty means the shift of its class.")),
        Column("department", marked("Department")),
    )

    @cached_property
    def classes(self) -> dict[str, list[str]]:
        return classes_by_section(self.project.problem)

    @cached_property
    def _is_department(self) -> bool:
        return is_department(self.project)

    def needed_columns(self) -> set[str]:
        has_bells = bool(self.project.contents.bells.all)
        extra = {"name", "length", "students"} if self._is_department else set()
        return _USUAL_COLUMNS | extra | {"doubles" if has_bells else "length"}

    def cells(self, name: str) -> Cells:
        section = self.project.problem.section(name)
        statement = self.project.statement_at(section.source)
        assert statement is not None
        least, most = lesson_count(statement, section)
        return {
            "name": "" if is_automatic(name, section.course, self.classes[name]) else name,
            "classes": " + ".join(self.classes[name]),
            "subject": section.course or "",
            "teacher": self._teachers_text(section),
            "lessons": f"{least}–{most}" if least < most else str(least or ""),
            "doubles": str(number_in(statement.value, "geminadas") or ""),
            "length": lengths_text(statement, section),
            "room": self._rooms_text(section, statement),
            "weeks": self._weeks_text(section),
            "students": str(section.students or ""),
            "shift": shifts_text(statement),
            "department": section.department or "",
        }

    def _teachers_text(self, section: Section) -> str:
        everyone = self.project.contents.professors
        is_everyone = len(section.professors) == len(everyone) > 2 and not section.candidates
        if is_everyone and not any(is_word(each, ALL) for each in everyone):
            return tr(ALL)
        named = [[each] for each in section.professors]
        own = list(map(section.choices_for, section.lessons)) or [section.professor_choices]
        texts = [_text([*named, *(e.candidates for e in choices)], NOBODY) for choices in own]
        return text_of_lessons(texts, NOBODY)

    def _rooms_text(self, section: Section, statement: Statement) -> str:
        texts = [self._one_lessons_rooms(each.rooms, each.other_rooms) for each in section.lessons]
        return text_of_lessons(texts or [self._written_rooms(statement)], NO_ROOM)

    def _written_rooms(self, statement: Statement) -> str:
        """A row that has no lessons yet has its rooms only in its text."""
        first, others = statement.field("salas"), statement.field("outrasSalas")
        rooms = None if first is None else [e.name for e in first.parts or first.items]
        more = [[e.name for e in each.parts or [each]] for each in others.items] if others else []
        return self._one_lessons_rooms(rooms, more)

    def _one_lessons_rooms(self, rooms: Sequence[str | None] | None, others: Choices) -> str:
        if rooms is None:
            rooms = [tr(ANY)] if self.project.problem.rooms or self._is_department else []
        return _text(filter(None, (rooms, *others)), NO_ROOM)

    def _weeks_text(self, section: Section) -> str:
        names = self.project.problem.time_names.weeks
        parts = [each if each.has_own_weeks else section for each in section.lessons] or [section]
        options = [(each.weeks,) if each.weeks else each.week_choices for each in parts]
        texts = [cell_text.one_of_text(cell_text.weeks_text(w, names) for w in e) for e in options]
        return text_of_lessons(texts, ALL)

    def begin(self, revision: Revision, typed: Cells) -> Named:
        name = typed.get("name") or self._automatic_name(revision, None, typed)
        row = Named(self.kind, tidy_name(name))
        revision.add(row, "aulas:0" if self._is_department else "aulas:0 salas:nil")
        return row

    def enter(self, revision: Revision, row: Named, column: str, typed: Cells) -> None:
        text, statement = typed[column], revision.statement(row)
        match column:
            case "classes":
                old, new = self.classes.get(row.name, []), self._classes_in(revision, text)
                for group in (*old, *new):
                    if (group in old) != (group in new):
                        revision.set_member(group, row.name, group in new)
            case "subject":
                course = quoted(revision.found_or_created("disciplina", text)) if text else None
                revision.set_field(row, "disciplina", course)
            case "teacher" | "room" | "weeks":
                enter_choices(revision, row, column, text)
            case "lessons":
                count = cell_text.number_from(text, MOST_LESSONS) or 0
                classes = self._classes_of(revision, row, typed)
                revision.put(row, recounted(self.project, statement, count, classes))
            case "doubles":
                revision.put(row, with_doubles(self.project, statement, text))
            case "length":
                bells = self._bells_of(revision, row, typed)
                revision.put(row, with_lengths(self.project, statement, bells, text))
            case "students":
                students = cell_text.number_from(text, MOST_STUDENTS)
                revision.set_field(row, "alunos", str(students) if students else None)
            case "shift":
                enter_shifts(revision, row, text)
            case "department":
                revision.set_field(row, "departamento", quoted(text) if text else None)
        if column in ("lessons", "doubles", "length"):
            revision.recounted.append(row.name)
        if column == next((key for key in ("name", "classes", "subject") if key in typed), None):
            self._enter_name(revision, row, typed)

    def _enter_name(self, revision: Revision, row: Named, typed: Cells) -> None:
        """A row that has no name of its own is named after its subject and its classes."""
        if row.name not in self.classes:
            return
        section = self.project.problem.section(row.name)
        if typed.get("name"):
            revision.rename(row, typed["name"])
        elif "name" in typed or is_automatic(row.name, section.course, self.classes[row.name]):
            revision.rename(row, self._automatic_name(revision, section, typed))

    def _automatic_name(self, revision: Revision, section: Section | None, typed: Cells) -> str:
        course, classes = (section.course, self.classes[section.name]) if section else (None, [])
        if "classes" in typed:
            classes = self._classes_in(revision, typed["classes"])
        if "subject" in typed:
            course = typed["subject"] and revision.found_or_created("disciplina", typed["subject"])
        if section and is_automatic(section.name, course, classes):
            return section.name
        return unused_name(automatic_name(course, classes), revision.names(self.kind))

    def _classes_in(self, revision: Revision, text: str) -> list[str]:
        """They are in the order of the file, whatever order they were typed in."""
        known = revision.names("grupo")
        found = {revision.found_or_created("grupo", e) for e in cell_text.names_from(text, known)}
        for name in found.intersection(self.project.problem.classes):
            raise InputError(tr("{name} has lessons only through its parts.", name=name))
        return [each for each in known.values() if each in found]

    def _classes_of(self, revision: Revision, row: Named, typed: Cells) -> list[str]:
        if "classes" in typed:
            return self._classes_in(revision, typed["classes"])
        return self.classes.get(row.name, [])

    def _bells_of(self, revision: Revision, row: Named, typed: Cells) -> Bells:
        """A row that is new, or that changes class, has the bells of its first class."""
        groups = {each.name for each in self.project.problem.groups} if "classes" in typed else ()
        known = [each for each in self._classes_of(revision, row, typed) if each in groups]
        subject = Subject.group(known[0]) if known else Subject.section(row.name)
        return self.project.contents.bells_of(subject)


def _text(choices: Iterable[Sequence[str | None]], for_none: str) -> str:
    return cell_text.choices_text([name or tr(for_none) for name in each] for each in choices)
