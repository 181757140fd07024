"""A header that names fields, and a row under it for each item."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.tables.columns import HARMLESS
from horarios_sat.formats.sheets.tables.rows import Row, RowBlock
from horarios_sat.formats.sheets.tables.schema import Schema
from horarios_sat.formats.sheets.text.amounts import number
from horarios_sat.formats.sheets.text.words import NOTHING, TOTAL, meaning_of, mostly, says
from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import LANGUAGES, spoken, tr
from horarios_sat.model.names import listed
from horarios_sat.school.bells import SHIFTS

# A template's header is looked for this far down.
_TITLE_ROWS = 30


class Table:
    def __init__(self, grid: Grid, schema: Schema, header_row: int) -> None:
        self.grid = grid
        self.schema = schema
        self.header_row = header_row
        self.header = header = grid.rows[header_row]
        self.columns: dict[str, int] = {}
        self.repeated: list[int] = []
        # A header that is merged across columns repeats itself.
        named = [
            (schema.rank(text), index, field)
            for index, text in enumerate(header)
            if text and (field := schema.field_named(text)) and header[index - 1 : index] != [text]
        ]
        for rank, index, field in sorted(named):
            first = self.columns.setdefault(field, index)
            if first != index and rank == schema.rank(header[first]):
                self.repeated.append(index)
        if "code" in schema.fields and not self.missing():
            self._sort_out_labels(
                [index for _, index, f in sorted(named) if f in ("code", "start")]
            )

    def _sort_out_labels(self, columns: Sequence[int]) -> None:
        """Reassigns vague headers: Período may hold shifts, and Horário the periods' names."""
        if "shift" not in self.columns and mostly(
            partial(meaning_of, vocabulary=SHIFTS), self.sample("code")
        ):
            self.columns["shift"] = self.columns.pop("code")
        for spare in (each for each in columns if each not in self.columns.values()):
            self.columns.setdefault("code", spare)

    def missing(self) -> list[str]:
        return [
            each for each in self.schema.required if self.columns.keys().isdisjoint(each.split("/"))
        ]

    def has_any(self, schema: Schema, *fields: str) -> bool:
        return any(schema.field_named(text) in fields for text in self.header)

    def below(self) -> list[int]:
        return [row for row in self.grid.rows if row > self.header_row]

    def sample(self, field: str) -> list[str]:
        """The first texts of a column."""
        column = self.columns.get(field, -1)
        texts = (self.grid.text(row, column) for row in rows_after(self.grid, self.header_row, 50))
        return [text for text in texts if not says(NOTHING, text)]

    def block(self, body: Sequence[int] | None = None, captions: Sequence[Cell] = ()) -> RowBlock:
        grid, header = self.grid, self.header
        body = self.below() if body is None else body
        errors = [
            str(self._title(index).error(tr("an earlier column means the same; rename one")))
            for index in self.repeated
        ]
        surplus = tr(
            "more cells than the header has; a value that holds the separator needs quotes"
        )
        rows, bad_rows, titles = [], [], captions
        for line in body:
            texts = grid.rows[line]
            if is_banner(texts):
                earlier_banners = titles[: len(titles) - len(captions)]
                titles = [first_cell(grid, line), *earlier_banners[:3], *captions]
            elif texts != header and not is_total(texts + [""] * (len(header) - len(texts))):
                cells = {f: grid.cell(line, c, header[c]) for f, c in self.columns.items()}
                row = Row(self.schema, cells, first_cell(grid, line), titles)
                if not grid.sheet and any(texts[len(header) :]):
                    bad_rows.append((row, str(grid.cell(line, len(header)).error(surplus))))
                if not all(says(NOTHING, cell.text) for cell in cells.values()):
                    rows.append(row)
        return RowBlock(self.schema, grid, rows, list(self._unread(body)), errors, bad_rows)

    def _title(self, column: int) -> Cell:
        return self.grid.cell(self.header_row, column, self.header[column])

    def _unread(self, body: Sequence[int]) -> Iterator[tuple[Cell, str]]:
        read = {self.header[index] for index in self.columns.values()}
        known = [self.schema.label(f, each) for f in self.schema.fields for each in LANGUAGES]
        for index, text in enumerate(self.header):
            is_filled = text and text not in read and any(self.grid.text(r, index) for r in body)
            if is_filled and not says(HARMLESS, text):
                yield self._title(index), tr("this column is not read") + suggestion(text, known)


def rows_after(grid: Grid, row: int, reach: int) -> list[int]:
    return [each for each in range(row + 1, row + 1 + reach) if each in grid.rows]


def first_cell(grid: Grid, row: int) -> Cell:
    return grid.cell(row, next(index for index, text in enumerate(grid.rows[row]) if text))


def is_banner(texts: Sequence[str]) -> bool:
    """A heading that is merged across the table."""
    filled = list(filter(None, texts))
    is_whole = len(filled) > 2 and filled == texts[-len(filled) :]
    return is_whole and len(set(filled)) == 1 and not filled[0].isdigit()


def is_total(texts: Sequence[str]) -> bool:
    """Whether the row is a total: `Total`, or `Total 6º A` with only numbers and empty cells."""
    words = [text for text in dict.fromkeys(texts) if text and number(text) is None]
    if words and says(rf"{TOTAL}( geral)?", words[0]):
        return True
    words = [text for text in words if not re.fullmatch(r"#\w+!", text)]
    is_sparse = len(set(filter(None, texts))) < len(texts)
    return 0 < len(words) <= 2 and is_sparse and says(rf"{TOTAL}\b.*", words[-1])


def _candidates(grids: Iterable[Grid], schema: Schema) -> list[Table]:
    """Each grid's likeliest table. Complete ones come first, then those on a well-named sheet."""
    tables = []
    for grid in grids:
        if rows := [Table(grid, schema, row) for row in islice(grid.rows, _TITLE_ROWS)]:
            tables.append(max(rows, key=lambda each: (not each.missing(), len(each.columns))))
    return sorted(
        tables, key=lambda each: (len(each.missing()), not schema.is_title(each.grid.sheet))
    )


def find_table(grids: Iterable[Grid], schema: Schema) -> Table | None:
    return next((table for table in _candidates(grids, schema) if not table.missing()), None)


def _both_names(schema: Schema, field: str) -> str:
    own, portuguese = schema.label(field, spoken()), schema.label(field)
    return f"'{portuguese}'" if own == portuguese else f"'{portuguese}' ({own})"


def require_table(grids: Sequence[Grid], schema: Schema) -> Table:
    tables = _candidates(grids, schema)
    if tables and not tables[0].missing():
        return tables[0]
    needs = tables[0].missing() if tables else schema.required
    labels = [
        listed((_both_names(schema, f) for f in each.split("/")), last="or") for each in needs
    ]
    place = (tables[0].grid if tables else grids[0]).place
    raise InputError(
        tr("{place}: no header row has the column {labels}", place=place, labels=listed(labels))
    )
