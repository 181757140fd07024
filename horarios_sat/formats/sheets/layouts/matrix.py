"""Classes one way and subjects the other, with `Ana (5)`, a count or a name where they cross."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.layouts.header import Header
from horarios_sat.formats.sheets.tables.columns import ASSIGNMENTS
from horarios_sat.formats.sheets.tables.cross import BODY, CrossTable
from horarios_sat.formats.sheets.tables.rows import Row, RowBlock
from horarios_sat.formats.sheets.text.names import staffing
from horarios_sat.formats.sheets.text.parts import is_class_or_part
from horarios_sat.formats.sheets.text.words import NOTHING, SUBJECTS, mostly, says
from horarios_sat.model.language import tr

# Not within a number such as 0,5 or 1/2.
_BETWEEN_ITEMS = re.compile(r"[\n;]|(?<!\d)[/,]|,(?!50?\b(?! ?[^\W\d]))|/(?!2\b(?! ?[^\W\d]))")


def at(grid: Grid, row: int) -> Header | None:
    cross = CrossTable(grid, ASSIGNMENTS, row)
    has_key = not cross.keys.keys().isdisjoint(("class", "grade", "course", "professors"))
    if not cross.groups or not (has_key or cross.is_paired or _take_corner(cross, row)):
        return None
    has_class = not cross.keys.keys().isdisjoint(("class", "grade"))
    axis = "course" if has_class else "class"
    unread = _drop_other_columns(cross, has_class)
    is_named = partial(says, SUBJECTS) if has_class else is_class_or_part
    is_staffed = mostly(lambda text: all(staffing(text)), cross.sample())
    is_matrix = cross.is_paired or is_staffed or mostly(is_named, cross.labels)
    if is_matrix and not (has_class and "course" in cross.keys) and cross.sample():
        return Header(cross.last_row, partial(_read, cross, axis, unread))
    return None


def _drop_other_columns(cross: CrossTable, of_subjects: bool) -> list[Cell]:
    """Removes and returns the columns that are no class or subject, such as one of remarks."""
    groups = {label: cross.sample([own]) for label, own in cross.groups}
    counted = {label for label, texts in groups.items() if any(staffing(t)[1] for t in texts)}
    classes = sum(map(is_class_or_part, cross.labels))
    others = [
        label
        for label, texts in groups.items()
        if not (is_class_or_part(label.text) or says(SUBJECTS, label.text))
        and not any(all(staffing(each)) for each in texts)
        and (
            (classes and not of_subjects and 2 * classes >= len(groups))
            or (texts and counted and label not in counted)
        )
    ]
    cross.groups = [each for each in cross.groups if each[0] not in others]
    return others


def _take_corner(cross: CrossTable, row: int) -> bool:
    """Makes a key of a first column with no header, or one like `Turma / Disciplina`.

    Returns whether the table then looks like a matrix.
    """
    corner = cross.groups[0][0]
    parts = re.split(r"[/\\]| x ", corner.text)
    is_split = len(parts) == 2 and all(map(ASSIGNMENTS.field_named, parts))
    column = corner.column if is_split else corner.column - 1
    has_names = cross.grid.text(row + 1, column) and len(cross.groups) > 1
    if is_split:
        cross.groups = cross.groups[1:]
    cross.keys["course" if mostly(is_class_or_part, cross.labels) else "class"] = column
    classes = set(map(is_class_or_part, cross.labels))
    is_titled = classes == {True} or (
        classes == {False} and mostly(partial(says, SUBJECTS), cross.labels)
    )
    is_counted = mostly(lambda text: staffing(text)[1], cross.sample())
    return bool(has_names) and is_counted and is_titled


def _read(
    cross: CrossTable, axis: str, unread: list[Cell], body: Sequence[int], captions: Sequence[Cell]
) -> RowBlock:
    rows = [each for row in cross.rows(body, captions, axis) for each in _assignments(row)]
    return RowBlock(
        ASSIGNMENTS, cross.grid, rows, [(each, tr("this column is not read")) for each in unread]
    )


def _assignments(row: Row) -> Iterator[Row]:
    cell = row.cells.get(BODY)
    if cell is None or (says("x|[✓✔]", cell.text) and "lessons" in row.cells):
        yield row
        return
    items = [staffing(each.strip()) for each in _BETWEEN_ITEMS.split(cell.text)]
    named = "professors" if "course" in row.cells else "course"
    if not all(name and count for name, count in items):
        items = [staffing(cell.text)]
    for name, count in items:
        if not says(NOTHING, name + count) or any(map(str.isalpha, name)):
            said = {named: name, "lessons": count}
            yield row.with_cells(
                {field: cell.with_text(text) for field, text in said.items() if text}
            )
