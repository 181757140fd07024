"""The template's table of turmas, in which each is a course section."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

from horarios_sat.formats.sheets.meaning.cycle import lessons_in
from horarios_sat.formats.sheets.meaning.draft import ProblemDraft
from horarios_sat.formats.sheets.meaning.shapes import as_one, batches_of
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.names import is_class
from horarios_sat.formats.sheets.text.words import says
from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.model.parts import Section, Subject
from horarios_sat.rules.spread import NoOverlap
from horarios_sat.school.counting import LessonBatch

_SCHOOL_FIELDS = ("day", "shift", "doubles", "most_a_day")


def read_sections(draft: ProblemDraft, rows: Sequence[Row], left_out: Sequence[Row]) -> None:
    if not rows:
        raise InputError(tr("{file}: no turma is listed under the header", file=draft.book.file))
    reader = _TemplateReader(draft, rows, left_out)
    read_each(rows, reader.add)
    read_each(rows, reader.exclude)
    reader.warn_of_empty_cells()
    draft.rules = list(dict.fromkeys(draft.rules))


class _TemplateReader:
    """Reads the rows. A later row of the same section adds professors, or other lessons."""

    def __init__(self, draft: ProblemDraft, rows: Sequence[Row], left_out: Sequence[Row]) -> None:
        self._draft = draft
        self._left_out = {name_key(row.typed("name")) for row in left_out}
        self._rows = rows
        self._rows_of = Counter(name_key(row.typed("name")) for row in rows)
        self._are_rooms_listed = bool(draft.rooms)
        self._seen: set[Hashable] = set()

    def add(self, row: Row) -> None:
        draft, names = self._draft, self._draft.names
        name = names["turma"].add(row.name("name"), row.cell("name"))
        try:
            shapes = self._shapes(row)
        except InputError as error:
            # Workbooks of format 1 may hold anything in these columns, and must still open.
            row = row._replace(
                cells={f: c for f, c in row.cells.items() if f not in _SCHOOL_FIELDS}
            )
            shapes = self._shapes(row)
            draft.book.warnings.add(None, tr("not read: {cause}", cause=error))
        lessons, (professors, choices) = tuple(shapes.lessons), names["prof"].staff(row, ";,")
        known = draft.sections.get(name) or Section(
            name, (), (), load=shapes.load, source=row.source, **shapes.timing._asdict()
        )
        if (name, lessons) in self._seen:
            cause = tr("these lessons of {name} are already listed, and count once", name=name)
            draft.book.warnings.add(row.source, cause)
        elif known.lessons and is_class(name) and set(professors) != set(known.professors):
            cause = tr(
                "the rows of '{name}' are one course; if it is a class, add a column Disciplina",
                name=name,
            )
            draft.book.warnings.add(known.source, cause)
        draft.sections[name] = replace(
            known,
            professors=(*known.professors, *professors),
            professor_choices=[
                *known.professor_choices,
                *(each for each in choices if each not in known.professor_choices),
            ],
            lessons=(*known.lessons, *(() if (name, lessons) in self._seen else lessons)),
            students=max(known.students, row.get("students", amounts.whole) or 0),
        )
        if (name, lessons) not in self._seen:
            draft.periods[name] += shapes.periods
        self._seen.add((name, lessons))
        for group in row.names("groups"):
            draft.join(names["grupo"].add(group, row.cell("groups")), name, row)
        draft.read_spread(row, name, shapes)

    def _shapes(self, row: Row) -> LessonBatch:
        # This is read here only so that a bad value raises together with the other optional ones.
        row.get("most_a_day", amounts.lesson_count)
        hours = self._draft.hours_of_class(row, row.typed("groups"))
        is_alone = self._rows_of[name_key(row.typed("name"))] == 1 and not lessons_in(row)[1]
        batches = batches_of(row, self._draft.cycle, hours, self._rooms(row), False, is_alone)
        return batches[0] if is_alone else as_one(batches)

    def _rooms(self, row: Row) -> list[str] | None:
        names = row.names("rooms")
        if not names:
            return None if self._are_rooms_listed and not row.is_undecided("rooms") else []
        if says("nenhuma|none", names[0]):
            return []
        for name in names if self._are_rooms_listed else ():
            if self._draft.names["sala"].exactly(name) is None:
                hint = suggestion(name, self._draft.rooms)
                raise row.error(
                    "rooms", tr("no sala is called '{name}'{hint}", name=name, hint=hint)
                )
        return [self._draft.room_named(name, row) for name in names]

    def exclude(self, row: Row) -> None:
        roster = self._draft.names["turma"]
        for wanted in row.names("excludes"):
            if (other := roster.exactly(wanted)) is None:
                if name_key(wanted) in self._left_out:
                    continue
                hint = suggestion(wanted, roster)
                raise row.error(
                    "excludes", tr("no turma is called '{name}'{hint}", name=wanted, hint=hint)
                )
            pair = [Subject.section(roster.exactly(row.name("name")) or ""), Subject.section(other)]
            self._draft.rules.append(NoOverlap(pair, source=row.source))

    def warn_of_empty_cells(self) -> None:
        draft = self._draft
        grouped = {name_key(name) for _, own in draft.groups.values() for name in own}
        for row in self._rows if 2 * len(grouped) > len(draft.sections) else ():
            if not row.typed("groups") and name_key(name := row.name("name")) not in grouped:
                cause = tr(
                    "turma '{name}' has no grupo, so it may clash with any; write - if it has none",
                    name=name,
                )
                row.cell("groups").warn(cause)
        choices = [lesson.rooms for each in draft.sections.values() for lesson in each.lessons]
        named = {room for rooms in choices for room in rooms or ()}
        unnamed = [row for row in self._rows if not row.typed("rooms")]
        if unnamed and None in choices and named == draft.rooms.keys():
            cause = tr(
                "an empty cell means any sala, so these lessons go to {rooms} too; "
                "for none, write nenhuma",
                rooms=listed(draft.rooms, last="or"),
            )
            unnamed[0].cell("rooms").warn(cause)
