"""A table as the page's script draws it, with the running totals."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from horarios_sat.app.panels.panel import Reply
from horarios_sat.app.panels.table_words import INTRODUCTIONS, MISSING, OTHER_HEADERS, SCRIPT_WORDS
from horarios_sat.app.places import PLACES
from horarios_sat.editing.names.references import Named, names_of
from horarios_sat.editing.tables.departments import departments_by_section
from horarios_sat.editing.tables.entries import TABLES
from horarios_sat.editing.tables.lessons import LessonTable
from horarios_sat.editing.tables.revision import definition
from horarios_sat.editing.tables.table import Cells, Column
from horarios_sat.editing.tables.totals import Totals, WeekTotal
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.language import LANGUAGES, catalogue, marked, plural, tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.model.parts import Section, Subject

_LOAD = Column(
    "load",
    marked("Weekly load"),
    marked("Its lessons in the busiest week, out of the times that it has available."),
)
_SUBJECT_TOTALS = (
    Column("total", marked("Weekly load"), is_number=True),
    Column("staff", marked("Teachers")),
)
_ACTIONS = {
    "classes": ("divide", "copy", "text"),
    "teachers": ("replace",),
    "rooms": ("text",),
    "lessons": ("text",),
}
_SUBJECT_BY_KIND = {"prof": Subject.professor, "grupo": Subject.group, "sala": Subject.room}


class TableView:
    def __init__(self, project: Project, place: str) -> None:
        self._project = project
        self._place = place
        self._table = TABLES[place](project)
        self._totals = Totals(project)
        self._departments = departments_by_section(project.problem)
        # The loads that rows show, each worked out once, by a key such as "prof Ana".
        self._loads: dict[str, dict[str, object]] = {}

    def reply(self) -> Reply:
        table = self._table
        cells = {name: {**table.cells(name), **self._computed_cells(name)} for name in table.rows}
        rows = [self._row(name, own) for name, own in cells.items()]
        filled = {key for own in cells.values() for key, text in own.items() if text}
        shown = filled | table.needed_columns()
        computed = {"turma": (), "disciplina": _SUBJECT_TOTALS}.get(table.kind, (_LOAD,))
        departments = sorted(set(self._departments.values()))
        kinds = {table.kind, *(each.kind for each in table.columns)} - {"turma"}
        blanks = {each: f"{{{each}}}" for each in ("row", "column", "cause", "name", "count")}
        return {
            "title": tr(PLACES[self._place].label),
            "introduction": tr(INTRODUCTIONS[self._place]),
            "words": {key: tr(each, **blanks) for key, each in SCRIPT_WORDS.items()},
            "actions": [*_ACTIONS.get(self._place, ()), "remove"],
            "columns": [
                *(_column(each, each.key in shown, True) for each in table.columns),
                *(_column(each, True, False) for each in computed),
            ],
            "rows": rows,
            "loads": self._loads,
            "names": {kind: self._suggestions(kind) for kind in kinds},
            "departments": departments if len(departments) > 1 else [],
        }

    def _row(self, name: str, cells: Cells) -> dict[str, object]:
        statement = definition(self._project, Named(self._table.kind, name))
        sections = self._sections_of(name) if self._departments else ()
        departments = {self._departments.get(each.name) for each in sections} - {None}
        return {
            "name": name,
            "entry": str(statement.key) if statement else "",
            "cells": {key: text for key, text in cells.items() if text},
            "loads": list(map(self._load_key, self._loaded_by(name))),
            "departments": list(departments),
        }

    def _computed_cells(self, name: str) -> Cells:
        if self._table.kind == "disciplina":
            sections = self._sections_of(name)
            total = self._totals.of_sections(sections)
            staff = dict.fromkeys(each for section in sections for each in section.staff)
            return {"total": self._amount(total), "staff": listed(staff, 4)}
        if self._table.kind == "turma":
            return {}
        return {"load": str(self._loads[self._load_key(self._loaded_by(name)[0])]["text"])}

    def _loaded_by(self, name: str) -> list[Subject]:
        """Those whose loads go with a row: for lessons, a few of its classes and teachers."""
        table = self._table
        if isinstance(table, LessonTable):
            staff = self._project.problem.section(name).staff
            return [
                *map(Subject.group, table.classes[name][:3]),
                *map(Subject.professor, staff[:3]),
            ]
        return [_SUBJECT_BY_KIND[table.kind](name)] if table.kind in _SUBJECT_BY_KIND else []

    def _sections_of(self, name: str) -> Sequence[Section]:
        problem, kind = self._project.problem, self._table.kind
        if kind == "disciplina":
            return self._by_course.get(name_key(name), ())
        if kind == "turma":
            return [problem.section(name)]
        return list(map(problem.section, problem.sections_of(_SUBJECT_BY_KIND[kind](name))))

    @cached_property
    def _by_course(self) -> dict[str, list[Section]]:
        found: dict[str, list[Section]] = {}
        for section in self._project.problem.sections:
            found.setdefault(name_key(section.course or ""), []).append(section)
        return found

    def _load_key(self, subject: Subject) -> str:
        key = f"{subject.kind} {subject.name}"
        if key not in self._loads:
            total = self._totals.of(subject)
            self._loads[key] = {
                "name": subject.name,
                "text": self._load_text(total),
                "share": round(total.least / total.available, 2) if total.available else 0,
                "warning": self._warning(subject.name, total) if total.excess else "",
            }
        return key

    def _amount(self, amount: int) -> str:
        if not self._totals.in_minutes:
            return str(amount)
        hours, minutes = divmod(amount, 60)
        return f"{hours}h{minutes:02}" if minutes else f"{hours}h"

    def _load_text(self, total: WeekTotal) -> str:
        load = "–".join(map(self._amount, dict.fromkeys((total.least, total.most))))
        if total.available is None:
            return load
        available = self._amount(total.available)
        if total.excess:
            return tr("{load} of {available}: too many", load=load, available=available)
        return tr("{load} of {available}", load=load, available=available)

    def _warning(self, name: str, total: WeekTotal) -> str:
        available = self._amount(total.available or 0)
        if self._totals.in_minutes:
            return tr(
                "{name} has {load} of lessons a week, but only {available} available.",
                name=name,
                load=self._amount(total.least),
                available=available,
            )
        return plural(
            "{name} has {n} lesson a week, but room for only {available}.",
            "{name} has {n} lessons a week, but room for only {available}.",
            total.least,
            name=name,
            available=available,
        )

    def _suggestions(self, kind: str) -> Iterable[str | None]:
        if kind == "turno":
            return list(filter(None, self._project.contents.bells.shifts))
        return names_of(self._project, kind) if kind else []


def _column(column: Column, is_shown: bool, is_editable: bool) -> dict[str, object]:
    titles = [catalogue(each).gettext(column.title) for each in LANGUAGES]
    return {
        "key": column.key,
        "title": tr(column.title),
        "hint": tr(column.hint),
        "kind": column.kind,
        "missing": tr(MISSING.get(column.key, "")),
        "headers": [*titles, *OTHER_HEADERS.get(column.key, column.key).split("|")],
        "isNumber": column.is_number,
        "isShown": is_shown,
        "isEditable": is_editable,
    }
