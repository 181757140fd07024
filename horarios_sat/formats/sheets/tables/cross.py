"""A table whose header has values, such as classes or shifts, where others have fields."""

from collections.abc import Iterator, Sequence

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.tables.columns import HARMLESS
from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.tables.schema import Schema
from horarios_sat.formats.sheets.tables.table import is_banner, rows_after
from horarios_sat.formats.sheets.text.words import TOTAL, meaning_of, says
from horarios_sat.school.bells import SHIFTS

# The field of a column that has a value over it, and no header of its own.
BODY = "body"


class CrossTable:
    """`keys` are the ordinary columns. Each of `groups` is a value of the header, and its columns.

    It `is_paired` if a second header row repeats fields, such as Professor and Aulas, under each
    value.
    """

    def __init__(self, grid: Grid, schema: Schema, row: int) -> None:
        self.grid = grid
        self.schema = schema
        top, under = grid.rows[row], grid.rows.get(row + 1, [])
        fields = [schema.field_named(text) for text in under]
        known = list(filter(None, fields))
        self.is_paired = len(known) > len(set(known)) > 1
        self.last_row = row + 1 if self.is_paired else row
        self.keys: dict[str, int] = {}
        self.groups: list[tuple[Cell, dict[str, int]]] = []
        # A row above the header may give the shift of the columns from there on.
        self._shifts: dict[int, dict[str, Cell]] = {}
        shift: dict[str, Cell] = {}
        has_shifts = any(meaning_of(each, SHIFTS) for each in grid.rows.get(row - 1, ()))
        for column in range(max(len(top), len(under) if self.is_paired else 0)):
            text, above = grid.text(row, column), grid.cell(row - 1, column)
            text = text or (above.text if has_shifts and schema.field_named(above.text) else "")
            shift = {"shift": above} if meaning_of(above.text, SHIFTS) else shift
            self._shifts[column] = shift
            field = fields[column] if self.is_paired and column < len(fields) else None
            if key := schema.field_named(text) or (not self.groups and not text and field):
                self.keys.setdefault(key, column)
            elif text and not says(HARMLESS, text) and text != grid.text(row, column - 1):
                self.groups.append((grid.cell(row, column), {field or BODY: column}))
            elif field and self.groups and not says(HARMLESS, text):
                self.groups[-1][1].setdefault(field, column)

    @property
    def labels(self) -> list[str]:
        return [label.text for label, _ in self.groups]

    def sample(self, groups: Sequence[dict[str, int]] = ()) -> list[str]:
        """The first texts of the body, or of some groups."""
        rows = rows_after(self.grid, self.last_row, 6)
        groups = groups or [own for _, own in self.groups]
        columns = [column for own in groups for column in own.values()]
        return [text for row in rows for c in columns if (text := self.grid.text(row, c))]

    def rows(self, body: Sequence[int], captions: Sequence[Cell], axis: str) -> Iterator[Row]:
        """A `Row` for each filled group of each line, with the group's value as its `axis`."""
        grid, titles = self.grid, captions
        above: dict[str, Cell] = {}
        for line in body:
            if is_banner(grid.rows[line]):
                titles = [grid.cell(line, len(grid.rows[line]) - 1), *captions]
                continue
            keys = {field: grid.cell(line, column) for field, column in self.keys.items()}
            if any(
                says(rf"{TOTAL}\b.*", text)
                for text in grid.rows[line][: max(self.keys.values(), default=0) + 1]
            ):
                continue
            for field, cell in keys.items():
                # The leading columns often say each value only once.
                if cell.text or field not in above or not any(c.text for c in keys.values()):
                    break
                keys[field] = above[field]
            above = keys
            for label, own in self.groups:
                cells = {field: grid.cell(line, c, label.text) for field, c in own.items()}
                if anchor := next((each for each in cells.values() if each.text), None):
                    cells = {**self._shifts[label.column], **keys, axis: label, **cells}
                    yield Row(self.schema, cells, anchor, titles)
