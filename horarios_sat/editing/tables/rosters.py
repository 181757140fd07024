"""The tables of classes, teachers, rooms and subjects."""

from collections.abc import Sequence
from functools import cached_property

from horarios_sat.editing.classes import USUAL_DIVISION
from horarios_sat.editing.names.references import Named
from horarios_sat.editing.tables.cell_text import names_from, number_from, typed_key
from horarios_sat.editing.tables.revision import Revision
from horarios_sat.editing.tables.table import Cells, Column, SchoolTable
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.spelling import name_list, quoted
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import Group

MOST_STUDENTS = 100_000

SHIFT = Column("shift", marked("Shift"), marked("Empty means any period."), "turno")


class TeacherTable(SchoolTable):
    kind = "prof"
    columns = (Column("name", marked("Teacher")),)

    def cells(self, name: str) -> Cells:
        return {"name": name}


class SubjectTable(TeacherTable):
    kind = "disciplina"
    columns = (Column("name", marked("Subject")),)


class RoomTable(SchoolTable):
    kind = "sala"
    columns = (
        Column("name", marked("Room")),
        Column(
            "seats", marked("Seats"), marked("Empty means that any class fits."), is_number=True
        ),
        Column("building", marked("Building")),
    )

    def cells(self, name: str) -> Cells:
        room = self.project.problem.room(name)
        seats = room.places if room.capacity is None else room.capacity
        return {
            "name": name,
            "seats": "" if seats is None else str(seats),
            "building": room.building or "",
        }

    def enter(self, revision: Revision, row: Named, column: str, typed: Cells) -> None:
        text = typed[column]
        if column == "seats":
            statement, seats = revision.statement(row), number_from(text, MOST_STUDENTS)
            has_only_chairs = statement.field("lugares") and not statement.field("capacidade")
            word = "lugares" if has_only_chairs else "capacidade"
            revision.set_field(row, word, None if seats is None else str(seats))
        elif column == "building":
            revision.set_field(row, "predio", quoted(text) if text else None)
        else:
            super().enter(revision, row, column, typed)


class ClassTable(SchoolTable):
    kind = "grupo"
    columns = (
        Column("name", marked("Class")),
        SHIFT,
        Column(
            "whole",
            marked("Part of"),
            marked("For a part of a divided class, the class that it belongs to."),
            "grupo",
        ),
        Column(
            "division",
            marked("Division"),
            marked("Parts of the same division may have lessons at the same time."),
        ),
    )

    @cached_property
    def _groups(self) -> dict[str, Group]:
        return {each.name: each for each in self.project.problem.groups}

    @cached_property
    def rows(self) -> Sequence[str]:
        return list(self._groups)

    def needed_columns(self) -> set[str]:
        has_shifts = any(self.project.contents.bells.shifts)
        return super().needed_columns() - (set() if has_shifts else {"shift"})

    def cells(self, name: str) -> Cells:
        group = self._groups[name]
        return {
            "name": name,
            "shift": shifts_text(self.project.statement_at(group.source)),
            "whole": " + ".join(group.part_of),
            "division": group.division or "",
        }

    def enter(self, revision: Revision, row: Named, column: str, typed: Cells) -> None:
        if column == "shift":
            enter_shifts(revision, row, typed[column])
        elif column == "whole":
            self._enter_wholes(revision, row, typed[column])
        elif column == "division":
            self._enter_division(revision, row, typed[column], "whole" in typed)
        else:
            super().enter(revision, row, column, typed)

    def _enter_wholes(self, revision: Revision, row: Named, text: str) -> None:
        problem = self.project.problem
        typed = names_from(text, revision.names("grupo"))
        wholes = [revision.found_or_created("grupo", each) for each in typed]
        if not {row.name, *problem.divisions.below(row.name)}.isdisjoint(wholes):
            raise InputError(tr("A class cannot be a part of itself, or of its own parts."))
        revision.set_field(row, "parteDe", one_or_list(wholes))
        # A class that is only made of parts has no statement, and so no divisions.
        if all(each in problem.classes for each in wholes):
            revision.set_field(row, "divisao", None)
        elif not revision.statement(row).field("divisao"):
            revision.set_field(row, "divisao", quoted(tr(USUAL_DIVISION)))

    def _enter_division(self, revision: Revision, row: Named, text: str, is_new: bool) -> None:
        """`is_new` is whether its class was entered along with it."""
        if text and not revision.statement(row).field("parteDe"):
            raise InputError(tr("First say which class this is a part of."))
        if text:
            revision.set_field(row, "divisao", quoted(text))
        elif not is_new:
            raise InputError(tr("A part needs a division. To make it a class, clear “Part of”."))


def one_or_list(names: Sequence[str]) -> str | None:
    if len(names) > 1:
        return name_list(names)
    return quoted(names[0]) if names else None


def shifts_text(statement: Statement | None) -> str:
    shifts = statement.field("turno") if statement else None
    return " + ".join(each.name or "" for each in shifts.items) if shifts else ""


def enter_shifts(revision: Revision, row: Named, text: str) -> None:
    known = {typed_key(each): each for each in revision.project.contents.bells.shifts if each}
    shifts = [known.get(typed_key(each)) for each in names_from(text, known)]
    if None in shifts:
        cause = tr(
            "There is no shift “{typed}”. Use {known}, or add it in Days and bells.",
            typed=text,
            known=listed(known.values(), last="or"),
        )
        raise InputError(cause if known else tr("Enter the shifts in Days and bells first."))
    revision.set_field(row, "turno", one_or_list(list(filter(None, shifts))))
