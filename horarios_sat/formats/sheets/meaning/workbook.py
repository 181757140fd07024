"""A workbook as a problem: in the template's tables, or in a school's own."""

from collections.abc import Iterable, Sequence

from horarios_sat.formats.sheets.cells.grid import Book, Grid
from horarios_sat.formats.sheets.layouts import blocks_in
from horarios_sat.formats.sheets.meaning import defaults, hand_made
from horarios_sat.formats.sheets.meaning.assignments import whole_assignments, with_captions
from horarios_sat.formats.sheets.meaning.bell_rows import listed_bells
from horarios_sat.formats.sheets.meaning.bells import SheetBells
from horarios_sat.formats.sheets.meaning.cycle import Cycle, with_captioned_weeks
from horarios_sat.formats.sheets.meaning.draft import ProblemDraft
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.marks import read_marks
from horarios_sat.formats.sheets.meaning.roster import teachers_in
from horarios_sat.formats.sheets.meaning.school import TEACHER_SEPARATORS, read_school
from horarios_sat.formats.sheets.meaning.school_bells import assumed_bells, labelled_bells
from horarios_sat.formats.sheets.meaning.sigaa import Codes
from horarios_sat.formats.sheets.meaning.summary import summary_of
from horarios_sat.formats.sheets.meaning.template import read_sections
from horarios_sat.formats.sheets.meaning.wishes import Wishes
from horarios_sat.formats.sheets.tables import columns
from horarios_sat.formats.sheets.tables.rows import Row, RowBlock, kept, read_each
from horarios_sat.formats.sheets.tables.schema import Schema, header_key
from horarios_sat.formats.sheets.tables.table import Table, find_table, require_table
from horarios_sat.formats.sheets.text.names import is_class
from horarios_sat.formats.sheets.text.parts import is_class_or_part
from horarios_sat.formats.sheets.text.words import mostly, says
from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import LANGUAGES, Language, tr
from horarios_sat.problem.problem import Problem

# What only the template has, of the columns that a sheet for each class may share with it.
_TEMPLATE_FIELDS = ("duration", "times", "min_days", "max_days", "excludes", "vary")


class Workbook:
    def __init__(self, book: Book, codes: Codes) -> None:
        self._book = book
        self._codes = codes
        self._grids = sorted((each for each in book.grids if each.rows), key=lambda g: g.is_hidden)
        self._found: dict[Grid, list[RowBlock]] = {}
        self._unread = dict.fromkeys(each.sheet for each in self._grids)

    def problem(self) -> Problem:
        return self.draft().problem()

    def draft(self) -> ProblemDraft:
        if not self._grids:
            raise InputError(tr("{name}: the file is empty", name=self._book.file))
        untitled = [
            g for g in self._grids if not any(s.is_title(g.sheet) for s in columns.TEMPLATE)
        ]
        table = find_table(untitled or self._grids, columns.SECTIONS)
        if table and table.repeated and not table.below():
            # In a school's header, Turma and Disciplina would both name the template's section.
            table = None
        in_school = self._is_a_school(table)
        draft = self._school() if in_school else self._template(table or self._lacking(untitled))
        draft.summary[:0] = summary_of(draft, in_school)
        self._codes.warn_if_assumed(self._book)
        self._tell_of_unread(draft)
        return draft

    def timetable(self) -> list[hand_made.TaughtPeriod]:
        rows, key = (self._rows(self._blocks(each)) for each in (columns.PLACED, columns.KEY))
        return hand_made.read_taught(with_captioned_weeks(rows), key)

    def _is_a_school(self, table: Table | None) -> bool:
        """Whether a Turma is a class of pupils here, rather than a section as in the template."""
        if table and "groups" in table.columns and self._can_be_the_template(table):
            return False
        assigned, placed = self._blocks(columns.ASSIGNMENTS), self._blocks(columns.PLACED)
        if table is None:
            return bool(assigned or placed)
        if any(each.grid.sheet == table.grid.sheet for each in placed):
            return True
        if any("class" in each.rows[0].cells or "grade" in each.rows[0].cells for each in assigned):
            # Beside a class and a subject, a Grupo is a part of the class.
            names = (with_captions(row).typed("class") for each in assigned for row in each.rows)
            return "groups" not in table.columns or mostly(is_class_or_part, names)
        if "groups" in table.columns and not table.repeated:
            return False
        titles = {with_captions(row).typed("class") for each in assigned for row in each.rows} - {
            ""
        }
        is_template = columns.SECTIONS.is_title(table.grid.sheet) and len(assigned) < 2
        is_one_class = any(map(is_class, titles)) and table.columns.keys().isdisjoint(
            _TEMPLATE_FIELDS
        )
        return is_one_class or (len(titles) > 1 and not is_template)

    def _can_be_the_template(self, table: Table) -> bool:
        """It cannot if two columns name the section, or nothing tells how long a lesson is."""
        others = [each for each in self._grids if each is not table.grid]
        has_lengths = (
            table.has_any(columns.SECTIONS, "duration", "times")
            or any(columns.PERIODS.is_title(each.sheet) for each in others)
            or self._blocks(columns.PERIODS, others)
        )
        return bool(has_lengths) and not table.repeated

    def _lacking(self, untitled: Sequence[Grid]) -> Table:
        """Raises an error that names the columns which the likeliest table lacks."""
        grids = untitled or self._grids
        if find_table(grids, columns.SECTIONS.requiring("name", "groups")):
            return require_table(grids, columns.SECTIONS)
        if find_table(grids, columns.ASSIGNMENTS.requiring("course/professors")):
            require_table(grids, columns.ASSIGNMENTS.requiring("class/grade", "course", "lessons"))
            raise InputError(
                tr("{file}: no lesson is listed under the header", file=self._book.file)
            )
        raise InputError(
            tr(
                "{file}: no table of lessons was found; the simplest has a header row with "
                "Turma, Disciplina, Professor and Aulas (Class, Subject, Teacher and Lessons)",
                file=self._book.file,
            )
        )

    def _template(self, table: Table) -> ProblemDraft:
        self._unread.pop(table.grid.sheet)
        others = [each for each in self._grids if each is not table.grid]
        free = [each for each in others if not _is_in_template(each)]
        marked = self._use(self._blocks(columns.MARKS, free))
        titled = [each for each in free if columns.AVAILABILITY.is_title(each.sheet)]
        listed = self._rows(self._blocks(columns.WISHES, titled))
        periods = self._titled(columns.PERIODS, others)
        if not periods and not table.has_any(columns.SECTIONS, "duration", "times"):
            periods = self._rows(self._blocks(columns.PERIODS, others))
        bells = SheetBells(listed_bells(periods, self._codes))
        by_shift = any(
            columns.PERIODS.field_named(row.cell("shift").title) == "shift" for row in periods
        )
        listed_rows = table.block().used()
        rows = kept(listed_rows)
        # A stored workbook may hold anything in a column of weeks, and must still open.
        cycle = Cycle(rows, is_lenient=True)
        draft = ProblemDraft(
            self._book, SchoolHours(bells, self._codes, by_shift), cycle, _language(rows)
        )
        read_each(self._titled(columns.ROOMS, others), draft.read_room)
        read_sections(draft, rows, [row for row in listed_rows if row.is_left_out])
        if "groups" in table.columns and table.has_any(columns.ASSIGNMENTS, "course"):
            _warn_if_a_school(table)
        wishes = Wishes(draft, in_school=False)
        read_each(listed, wishes.read)
        for schema in (columns.AVAILABILITY, columns.LIMITS):
            read_each(self._titled(schema, others), wishes.read)
        draft.rules += wishes.rules() + read_marks(draft, marked)
        return draft

    def _school(self) -> ProblemDraft:
        rows, notes = with_captioned_weeks(self._rows(self._blocks(columns.ASSIGNMENTS))), []
        bells = SheetBells(listed_bells(self._rows(self._blocks(columns.PERIODS)), self._codes))
        marks, placed = self._use(self._blocks(columns.MARKS)), self._blocks(columns.PLACED)
        if not rows:
            taught = self.timetable()
            bells = SheetBells(hand_made.bells_of_classes(taught, bells) or bells.all)
            rows = hand_made.as_assignments(taught, bells)
            notes.append(tr("The lessons are the timetable's, and may move to any of its periods."))
        elif placed:
            self._use(placed + self._blocks(columns.KEY))
            notes.append(
                tr("Its timetable is read only where this file is the SOLUTION, or is --near.")
            )
        rows = whole_assignments(rows, self._rows(self._blocks(columns.CLASSES)))
        cycle = Cycle(rows)
        labels = [row for block in (*marks, *placed) for row in block.rows]
        bells = bells if bells.all else SheetBells(labelled_bells(labels))
        if not bells.all:
            bells = SheetBells(assumed_bells(rows, labels, cycle))
            notes.append(
                tr(
                    "Those bells are assumed, of 50 minutes with a recess after the third; "
                    "a sheet with Início and Fim gives your own."
                )
            )
        draft = ProblemDraft(
            self._book, SchoolHours(bells, self._codes, by_shift=True), cycle, _language(rows)
        )
        read_each(self._rows(self._blocks(columns.ROOMS)), draft.read_room)
        courses = read_school(draft, rows)
        wishes = Wishes(draft, in_school=True)
        read_each([*self._rows(self._blocks(columns.WISHES)), *_wishes_beside(rows)], wishes.read)
        draft.aims = defaults.read_settings(self._rows(self._blocks(columns.SETTINGS)))
        draft.rules += dict.fromkeys(wishes.rules() + read_marks(draft, marks))
        draft.rules += defaults.default_rules(draft, courses, draft.aims)
        draft.summary += [*notes, defaults.described(draft.aims)]
        return draft

    def _blocks(self, schema: Schema, grids: Iterable[Grid] | None = None) -> list[RowBlock]:
        """The tables of this kind. Hidden sheets are often old copies, and are skipped."""
        found: list[RowBlock] = []
        for grid in self._grids if grids is None else grids:
            if grid not in self._found:
                self._found[grid] = [] if grid.is_hidden else list(blocks_in(grid))
            found += (block for block in self._found[grid] if block.schema is schema)
        return found

    def _use(self, blocks: list[RowBlock]) -> list[RowBlock]:
        for block in blocks:
            self._unread.pop(block.grid.sheet, None)
        return blocks

    def _rows(self, blocks: list[RowBlock]) -> list[Row]:
        return [row for block in self._use(blocks) for row in block.used()]

    def _titled(self, schema: Schema, grids: Sequence[Grid]) -> list[Row]:
        own = [each for each in grids if schema.is_title(each.sheet) and each.sheet in self._unread]
        return self._rows([require_table([each], schema).block() for each in own])

    def _tell_of_unread(self, draft: ProblemDraft) -> None:
        titles = [schema.label("", each) for schema in columns.TEMPLATE for each in LANGUAGES]
        for grid in (each for each in self._grids if each.sheet in self._unread):
            if grid.is_hidden:
                cause = tr("sheet {sheet} is hidden, and is not read", sheet=grid.sheet)
            elif says(columns.PROSE_SHEETS, grid.sheet):
                draft.summary.append(tr("Not read: sheet {sheet}.", sheet=grid.sheet))
                continue
            else:
                hint = "" if grid.sheet in titles else suggestion(grid.sheet, titles)
                cause = tr("sheet {sheet} is not read", sheet=grid.sheet) + hint
            self._book.warnings.add(grid.file, cause)


def _language(rows: Sequence[Row]) -> Language:
    """English if any header of the lessons is one that only English has."""
    titles = {header_key(cell.title) for row in rows[:1] for cell in row.cells.values()}
    english = {"class", "subject", "teacher", "lessons", "section", "course"}
    return "en" if titles & english else "pt"


def _is_in_template(grid: Grid) -> bool:
    return any(
        each.is_title(grid.sheet) and find_table([grid], each)
        for each in (columns.AVAILABILITY, columns.PERIODS)
    )


def _warn_if_a_school(table: Table) -> None:
    is_of_classes = columns.ASSIGNMENTS.field_named(table.header[table.columns["name"]]) == "class"
    if is_of_classes and mostly(is_class, table.sample("name")):
        cause = tr(
            "with this column, each Turma is one course; "
            "if it names parts of classes, call it Subgrupo (Subgroup)"
        )
        column = table.columns["groups"]
        table.grid.cell(table.header_row, column, table.header[column]).warn(cause)


def _wishes_beside(assignments: Sequence[Row]) -> list[Row]:
    """A column such as Não pode in the list of lessons is about each teacher that the row names."""
    found: dict[tuple[str, ...], Row] = {}

    def read(row: Row) -> None:
        said = {f: row.cell(f) for f in ("cannot", "can", "avoid", "remark") if row.text(f)}
        if said:
            who, staff = row.cell("professors"), teachers_in(row, TEACHER_SEPARATORS)
            if any(len(names) > 1 for names in staff):
                who = who.with_text(";".join(name for names in staff for name in names))
            cells = {"who": who, **said}
            key = (*cells, *(each.text for each in cells.values()))
            found.setdefault(key, Row(columns.WISHES, cells, row.anchor))

    read_each(assignments, read)
    return list(found.values())
