"""What every layout comes down to: rows that give a cell for each field."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.tables.schema import Schema
from horarios_sat.formats.sheets.text.names import split_names
from horarios_sat.formats.sheets.text.words import NOTHING, says
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError, Source
from horarios_sat.model.language import spoken, tr

Value = TypeVar("Value")

_SPREADSHEET_ERROR = re.compile(r"#(N/[AD]|[A-Z/0]+[!?])")


class Row(NamedTuple):
    """One item's cells, by field.

    `anchor` is the cell at which it was written, and `captions` are the titles above it, the
    nearest first.
    """

    schema: Schema
    cells: Mapping[str, Cell]
    anchor: Cell
    captions: Sequence[Cell] = ()

    @property
    def source(self) -> Source:
        return self.anchor.source

    @property
    def is_left_out(self) -> bool:
        return (self.anchor.row, self.anchor.column) in self.anchor.grid.left_out

    def with_cells(self, cells: Mapping[str, Cell]) -> "Row":
        return self._replace(cells={**self.cells, **cells})

    def cell(self, field: str) -> Cell:
        return self.cells.get(field, self.anchor)

    def error(self, field: str, cause: str) -> InputError:
        if field in self.cells:
            return self.cells[field].error(cause)
        label = self.schema.label(field, spoken())
        return InputError(
            tr("{row}: {cause} (column {label})", row=self.source, cause=cause, label=label)
        )

    def typed(self, field: str) -> str:
        """The cell's text as it stands, with no check and no warning."""
        return self.cells[field].text if field in self.cells else ""

    def text(self, field: str) -> str:
        """The cell's text, or an empty one if the column is absent or the cell says "A definir" or
        "-".
        """
        if not (text := self.typed(field)):
            return ""
        cell = self.cells[field]
        if _SPREADSHEET_ERROR.fullmatch(text):
            raise cell.error(
                tr("the cell shows {text}; correct or recalculate it, and save", text=text)
            )
        if doubt := cell.grid.doubts.get((cell.row, cell.column)):
            cell.warn(doubt)
        return "" if says(NOTHING, text) else text

    def is_undecided(self, field: str) -> bool:
        """Whether the cell says so, as "A definir" does, and is not just empty."""
        return not self.text(field) and any(map(str.isalpha, self.typed(field)))

    def name(self, field: str) -> str:
        return self.required(field, lambda text: text.replace("\n", " "))

    def names(self, field: str) -> list[str]:
        return split_names(self.text(field))

    def get(self, field: str, parse: Callable[[str], Value]) -> Value | None:
        return self.cells[field].parsed(parse) if self.text(field) else None

    def required(self, field: str, parse: Callable[[str], Value]) -> Value:
        if (value := self.get(field, parse)) is None:
            raise self.error(field, tr("this cell needs a value"))
        return value


class RowBlock(NamedTuple):
    """The rows of a table that was found. Its errors and doubts are reported only by `used`."""

    schema: Schema
    grid: Grid
    rows: list[Row]
    doubts: Sequence[tuple[Cell, str]] = ()
    errors: Sequence[str] = ()
    bad_rows: Sequence[tuple[Row, str]] = ()

    def used(self) -> list[Row]:
        mistakes = [(row, [message]) for row, message in self.bad_rows if not row.is_left_out]
        if self.errors:
            messages = [*self.errors, *(message for _, message in self.bad_rows)]
            raise InputError(*messages[: sizes.MAX_ERRORS])
        if mistakes:
            raise BadRows(mistakes)
        self.grid.warn_of_what_is_hidden()
        for cell, cause in self.doubts:
            cell.warn(cause)
        return self.rows


class BadRows(InputError):
    """Mistakes that are each of one row, so that the other rows could be read without these."""

    def __init__(self, mistakes: Sequence[tuple[Row, Sequence[str]]]) -> None:
        messages = dict.fromkeys(message for _, own in mistakes for message in own)
        super().__init__(*list(messages)[: sizes.MAX_ERRORS])
        self.mistakes = mistakes


class OversizedFile(InputError):
    """The file is over a limit, which is not the fault of the row that reached it."""


def kept(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if not row.is_left_out]


def read_each(rows: Iterable[Row], read: Callable[[Row], object]) -> None:
    """Reads each row that is not left out, and then raises the mistakes of all of them at once."""
    read_together(((row, [row]) for row in kept(rows)), read)


def read_together(
    items: Iterable[tuple[Value, Sequence[Row]]], read: Callable[[Value], object]
) -> None:
    """As `read_each`, for items that are each made of some rows."""
    mistakes: list[tuple[Row, Sequence[str]]] = []
    for item, rows in items:
        try:
            read(item)
        except OversizedFile:
            raise
        except InputError as error:
            mistakes += ((row, error.messages) for row in rows)
    if mistakes:
        raise BadRows(mistakes)
