"""A sheet as rows of tidy text, whose cells know where they are."""

import json
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import groupby
from typing import NamedTuple, TypeVar

from horarios_sat.formats.files import tidy
from horarios_sat.formats.sheets.cells.archive import limit_cells
from horarios_sat.formats.sheets.text.words import CellError
from horarios_sat.model.errors import InputError, Source, warning
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed
from horarios_sat.model.time import clock

Value = TypeVar("Value")
# A row, from 1, and a column, from 0.
Place = tuple[int, int]
# The rows and the columns of a rectangle of cells.
Area = tuple[range, range]

# The text of a formula's cell that was saved without a value.
UNCALCULATED = "#UNCALCULATED!"
# How a sheet's fingerprint begins, among the keywords of a workbook that we wrote.
FINGERPRINT = "horarios-sat-"


class Warnings(dict[str, None]):
    """An ordered set of warnings."""

    def add(self, place: object, cause: str) -> None:
        self[warning(place, cause)] = None


@dataclass(eq=False)
class Grid:
    """A sheet's rows that hold anything, by their numbers. `sheet` is empty for a CSV file.

    A merged cell's text is in each of its places. `doubts` are warnings about cells, each of which
    is given only if its cell is read. `left_out` has the mistakes of the items that are not to be
    read, by the places at which they were written.
    """

    file: str
    sheet: str
    rows: dict[int, list[str]]
    warnings: Warnings
    doubts: dict[Place, str] = field(default_factory=dict)
    is_hidden: bool = False
    hidden_rows: Iterable[int] = ()
    hidden_columns: Iterable[int] = ()
    left_out: dict[Place, Sequence[str]] = field(default_factory=dict)

    @property
    def place(self) -> str:
        if not self.sheet:
            return self.file
        return tr("{file}, sheet {sheet}", file=self.file, sheet=self.sheet)

    def text(self, row: int, column: int) -> str:
        texts = self.rows.get(row, ())
        return texts[column] if 0 <= column < len(texts) else ""

    def cell(self, row: int, column: int, title: str = "") -> "Cell":
        return Cell(self, row, column, self.text(row, column), title)

    def fingerprint(self) -> str:
        """A checksum of the texts and their places, by which an edit is noticed.

        Repeats in the first column are left out, since merged cells there repeat their text.
        """
        firsts = [text for text, _ in groupby(texts[0] for texts in self.rows.values() if texts[0])]
        others = [(row, texts[1:]) for row, texts in self.rows.items() if texts[1:]]
        return f"{FINGERPRINT}{zlib.crc32(json.dumps([firsts, others]).encode()):08x}"

    def warn_of_what_is_hidden(self) -> None:
        """What is hidden is still read, since a mere filter hides rows too."""
        if self.is_hidden:
            self.warnings.add(self.place, tr("this sheet is hidden, and is read like any other"))
        if rows := sorted(self.rows.keys() & self.hidden_rows):
            texts = (f"{row} ({next(filter(None, self.rows[row]))[:40]})" for row in rows)
            cause = tr("hidden rows are read like any other: row {rows}", rows=listed(texts))
            self.warnings.add(self.place, cause)
        width = max(map(len, self.rows.values()), default=0)
        columns = sorted(set(range(width)).intersection(self.hidden_columns))
        if columns := [c for c in columns if any(self.text(row, c) for row in self.rows)]:
            letters = listed(map(column_letters, columns))
            cause = tr("hidden columns are read like any other: column {letters}", letters=letters)
            self.warnings.add(self.place, cause)


class Book(NamedTuple):
    """A workbook's sheets. `keywords` come from the document's properties."""

    file: str
    grids: list[Grid]
    warnings: Warnings
    keywords: str = ""


class Cell(NamedTuple):
    """A place in a grid, with all or part of its text, and the `title` of its column.

    Row 0 stands for the sheet as a whole.
    """

    grid: Grid
    row: int
    column: int
    text: str
    title: str = ""

    @property
    def source(self) -> Source:
        return Source(self.grid.file, self.row, self.grid.sheet)

    @property
    def place(self) -> str:
        if not self.row:
            return self.grid.place
        column = column_letters(self.column) + (f" ({self.title})" if self.title else "")
        return tr(
            "{sheet}, row {row}, column {column}",
            sheet=self.grid.place,
            row=self.row,
            column=column,
        )

    def with_text(self, text: str) -> "Cell":
        return self._replace(text=text)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def warn(self, cause: str) -> None:
        self.grid.warnings.add(self.place, cause)

    def parsed(self, parse: Callable[[str], Value]) -> Value:
        try:
            return parse(self.text)
        except CellError as error:
            raise self.error(str(error)) from None


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def clean(text: str) -> str:
    """Line breaks separate a cell's items, so they stay; other spacing does not matter."""
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return "\n".join(filter(None, lines))


def fill(grid: Grid, values: Mapping[Place, object], merged: Iterable[Area]) -> Grid:
    """Gives an empty grid the values of a workbook's sheet."""
    texts = {place: clean(tidy(_text(value), grid.file)) for place, value in values.items()}
    for place, value in values.items():
        if isinstance(value, date) and value.year > 1904:
            grid.doubts[place] = tr(
                "this cell is a date, {date}; if a name such as 6-1 was meant, type it as '6-1",
                date=texts[place][:10],
            )
    for rows, columns in merged:
        text = texts.get((rows.start, columns.start), "")
        texts |= {(row, column): text for row in rows for column in columns}
    filled = sorted(each for each in texts.items() if each[1])
    last_columns = {row: column for (row, column), _ in filled}
    limit_cells(sum(last_columns.values()), grid.file)
    for (row, column), text in filled:
        cells = grid.rows.setdefault(row, [])
        cells += [""] * (column - len(cells)) + [text]
    return grid


def _text(value: object) -> str:
    # A time of day is stored as a date near Excel's epoch, which is 1900 or 1904.
    if isinstance(value, datetime) and value.year <= 1904:
        value = value.time()
    if isinstance(value, time):
        seconds = value.second + value.microsecond / 10**6
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=seconds)
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"-{clock(-minutes)}" if minutes < 0 else clock(minutes)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
