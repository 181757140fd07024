"""Enters any number of cells in a table as one edit, or says which cell is bad."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.references import Named
from horarios_sat.editing.refusals import one_line
from horarios_sat.editing.tables.cell_text import typed_key
from horarios_sat.editing.tables.lessons import LessonTable
from horarios_sat.editing.tables.revision import Revision
from horarios_sat.editing.tables.rosters import ClassTable, RoomTable, SubjectTable, TeacherTable
from horarios_sat.editing.tables.table import SchoolTable
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr

TABLES: Mapping[str, type[SchoolTable]] = {
    "classes": ClassTable,
    "teachers": TeacherTable,
    "rooms": RoomTable,
    "subjects": SubjectTable,
    "lessons": LessonTable,
}
# A row's name, or for a row that is new, any number that tells it from the other new ones.
RowKey = str | int


class CellEntry(NamedTuple):
    row: RowKey
    column: str
    text: str


class BadCell(InputError):
    def __init__(self, entry: CellEntry, cause: InputError) -> None:
        super().__init__(*cause.messages)
        self.entry = entry


class Entered(NamedTuple):
    """`names` has each row's name after the edit. `created` has what was typed and unknown."""

    edit: Edit
    names: Mapping[RowKey, str]
    created: Sequence[Named]


def entered(table: SchoolTable, entries: Sequence[CellEntry]) -> Entered:
    """Raises `BadCell`. If only the edited school as a whole is refused, ask `cell_to_blame`."""
    revision, known = Revision(table.project), set(table.rows)
    rows: dict[RowKey, list[CellEntry]] = {}
    for entry in _in_order(table, entries):
        rows.setdefault(entry.row, []).append(entry._replace(text=one_line(entry.text)))
    entered_rows = {}
    for key, own in rows.items():
        name = key if isinstance(key, str) else None
        if name is None and len(rows) > 1 and (name := _repeated_row(table, revision, own[0])):
            own = own[1:]
        elif name is not None and name not in known:
            raise BadCell(own[0], InputError(tr("“{name}” is no longer there.", name=name)))
        old = table.cells(name) if name in known else {}
        changed = [e for e in own if e.text != one_line(old.get(e.column, ""))]
        if name or changed:
            entered_rows[key] = _enter_row(table, revision, name, changed)
    names = {key: revision.final_name(row) for key, row in entered_rows.items()}
    return Entered(revision.edit(), names, revision.created)


def cell_to_blame(table: SchoolTable, entries: Sequence[CellEntry]) -> CellEntry:
    """The cell at which entering them one by one makes the school invalid."""
    ordered = _in_order(table, entries)

    def is_refused(last: int) -> bool:
        try:
            Project(entered(table, ordered[: last + 1]).edit.document)
        except InputError:
            return True
        return False

    return ordered[bisect_left(range(len(ordered) - 1), True, key=is_refused)]


def _in_order(table: SchoolTable, entries: Sequence[CellEntry]) -> list[CellEntry]:
    rows = {key: place for place, key in enumerate(dict.fromkeys(each.row for each in entries))}
    columns = {each.key: place for place, each in enumerate(table.columns)}
    return sorted(entries, key=lambda each: (rows[each.row], columns[each.column]))


def _repeated_row(table: SchoolTable, revision: Revision, first: CellEntry) -> str | None:
    """A pasted list of teachers, say, may well have some that are already there."""
    if isinstance(table, LessonTable) or first.column != "name":
        return None
    name = revision.names(table.kind).get(typed_key(first.text))
    return name if name and revision.final_name(Named(table.kind, name)) == name else None


def _enter_row(
    table: SchoolTable, revision: Revision, name: str | None, entries: Sequence[CellEntry]
) -> Named:
    typed = {each.column: each.text for each in entries}
    if name is None:
        with _blaming(entries[0]):
            row = table.begin(revision, typed)
        entries = [each for each in entries if each.column != "name"]
    else:
        row = Named(table.kind, name)
    for entry in entries:
        with _blaming(entry):
            table.enter(revision, row, entry.column, typed)
    return row


@contextmanager
def _blaming(entry: CellEntry) -> Iterator[None]:
    try:
        yield
    except InputError as cause:
        raise BadCell(entry, cause) from None
