"""A header of fields, and a row for each lesson, period, teacher, class, room or setting."""

from collections.abc import Sequence
from functools import partial

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.layouts.header import Header
from horarios_sat.formats.sheets.tables import columns
from horarios_sat.formats.sheets.tables.captions import captioned
from horarios_sat.formats.sheets.tables.rows import Row, RowBlock
from horarios_sat.formats.sheets.tables.table import Table
from horarios_sat.formats.sheets.text.slots import slot_labelled
from horarios_sat.formats.sheets.text.words import says

_KINDS = (
    columns.ASSIGNMENTS,
    columns.PERIODS,
    columns.WISHES,
    columns.CLASSES,
    columns.KEY,
    columns.SETTINGS,
    columns.ROOMS,
)
# Fields whose value people write only on the first of its rows.
_GROUPING = ("class", "grade", "shift", "professors", "course", "day", "who")


def timetable_at(grid: Grid, row: int) -> Header | None:
    table = Table(grid, columns.PLACED, row)
    if table.missing() or table.has_any(columns.SECTIONS, "lessons"):
        return None
    return Header(row, partial(_read, table))


def at(grid: Grid, row: int) -> Header | None:
    tables = [table for schema in _KINDS if _is_likely(table := Table(grid, schema, row))]
    taught = Table(grid, columns.CLASSES_TAUGHT, row)
    if not taught.missing() and not (tables and tables[0].schema is columns.ASSIGNMENTS):
        return Header(row, partial(_read_if_of_a_subject, Table(grid, columns.ASSIGNMENTS, row)))
    if not tables:
        return None
    if tables[0].schema is not columns.ASSIGNMENTS:
        tables.sort(key=lambda each: -len(each.columns))
    return Header(row, partial(_read, tables[0]))


def _is_likely(table: Table) -> bool:
    is_titled = table.schema.is_title(table.grid.sheet)
    if table.missing() or len(table.columns) < (1 if is_titled else 2):
        return False
    return table.schema is not columns.PERIODS or any(map(slot_labelled, table.sample("start")))


def _read_if_of_a_subject(table: Table, body: Sequence[int], captions: Sequence[Cell]) -> RowBlock:
    block = _read(table, body, captions)
    return block._replace(rows=[row for row in block.rows if "course" in captioned(row.captions)])


def _read(table: Table, body: Sequence[int], captions: Sequence[Cell]) -> RowBlock:
    for index, text in enumerate(table.header if "part" in table.schema.fields else ()):
        if says(columns.GROUP_HEADER, text) and index not in table.columns.values():
            table.columns.setdefault("group", index)
    block = table.block(body, captions)
    fields = sorted(table.columns, key=table.columns.__getitem__)
    rows: list[Row] = []
    titles: list[Cell] = []
    for row in block.rows:
        titles = [row.anchor] if _is_heading(row, fields) else titles
        # A number by itself is a total that has no label.
        if any(row.typed(field) for field in fields if field != "lessons"):
            rows.append(row._replace(captions=[*titles, *row.captions]) if titles else row)
    for index, field in enumerate(fields):
        if field in _GROUPING and _is_said_once(rows, field):
            before = [] if field in ("class", "grade", "shift") else fields[:index]
            rows = _filled_down(rows, field, before)
    heading_rows = {row.anchor.row for row in block.rows if _is_heading(row, fields)}
    return block._replace(rows=[row for row in rows if row.anchor.row not in heading_rows])


def _is_heading(row: Row, fields: Sequence[str]) -> bool:
    filled = [field for field in fields if row.typed(field)]
    if len(fields) < 3 or len(filled) > 1:
        return False
    said = captioned([row.anchor]).keys()
    return filled[0] in ("class", "shift", "day") or not said.isdisjoint(("class", "shift"))


def _is_said_once(rows: Sequence[Row], field: str) -> bool:
    """Whether the column is often empty, and never says again what the row above has."""
    texts = [row.typed(field) for row in rows]
    repeats = any(text and text == above for text, above in zip(texts[1:], texts, strict=False))
    return any(texts[:1]) and 4 * texts.count("") >= len(texts) and not repeats


def _filled_down(rows: Sequence[Row], field: str, before: Sequence[str]) -> list[Row]:
    """Copies a field into the empty cells below it, in rows whose fields `before` are empty too."""
    done: list[Row] = []
    for row in rows:
        is_leading = all(not row.typed(f) or row.cell(f).row < row.anchor.row for f in before)
        is_empty = done and is_leading and not row.typed(field)
        done.append(row.with_cells({field: done[-1].cell(field)}) if is_empty else row)
    return done
