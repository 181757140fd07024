"""A small school to start from, in the tables that schools keep."""

from datetime import time
from typing import Any

from horarios_sat.formats.sheets.meaning.bell_rows import usual_bells
from horarios_sat.formats.sheets.meaning.defaults import DEFAULTS, NAMES
from horarios_sat.formats.sheets.tables import columns
from horarios_sat.formats.sheets.tables.schema import Schema
from horarios_sat.model.language import Language, speaking, tr
from horarios_sat.publish import cells
from horarios_sat.publish.labels import Labels
from horarios_sat.school.bells import WEEKDAYS

_CLASSES = {"6º A": "morning", "7º A": "morning", "8º A": "morning", "9º A": "afternoon"}
# A subject, its teacher, its lessons, its doubles and its room.
_SUBJECTS = (
    ("Português", "Beatriz", 5, 1, ""),
    ("Matemática", "Carlos", 5, 1, ""),
    ("Ciências", "Débora", 4, "", ""),
    ("História", "Eduardo", 3, "", ""),
    ("Geografia", "Fernanda", 2, "", ""),
    ("Inglês", "Gustavo", 2, "", ""),
    ("Arte", "Irene", 2, "", ""),
    ("Educação Física", "Jorge", 2, 1, "Quadra"),
)
_PERIODS = 5
# Availability by shift and teacher. Each word is a day, and each character a period of it:
# X for cannot, P for prefers not, and a dot for free.
_MARKS = {
    ("morning", "Beatriz"): "XX... ..... ..... ..... .....",
    ("morning", "Eduardo"): "..... ..... ..... ..... XXXXX",
    ("morning", "Gustavo"): "XXXXX ..... XXXXX ..... .....",
    ("morning", "Irene"): "..... PP... ..... PP... .....",
    ("afternoon", "Jorge"): "..... ...XX ..... ...XX .....",
}


def school_workbook(language: Language) -> bytes:
    with speaking(language):
        shifts = {"morning": tr("Morning"), "afternoon": tr("Afternoon")}
        book = cells.new_workbook()
        cells.write_advised_table(
            book.create_sheet(columns.ASSIGNMENTS.label("", language)),
            tr(
                "A row for each subject of each class. "
                "Doubles is how many pairs of lessons come together."
            ),
            _header(
                columns.ASSIGNMENTS, "class shift course professors lessons doubles rooms", language
            ),
            [
                [name, shifts[shift], *each]
                for name, shift in _CLASSES.items()
                for each in _SUBJECTS
            ],
        )
        cells.write_advised_table(
            book.create_sheet(columns.PERIODS.label("", language)),
            tr(
                "From Monday to Friday. "
                "A pause of more than 10 minutes is a recess, which no double crosses."
            ),
            _header(columns.PERIODS, "shift code start end", language, code=tr("Period")),
            [
                [name, bell.label, _time(bell.start), _time(bell.end)]
                for shift, name in shifts.items()
                for bell in usual_bells(shift, _PERIODS, [1])
            ],
        )
        _write_availability(
            book.create_sheet(columns.MARKS.label("", language)), shifts, Labels(language)
        )
        cells.write_advised_table(
            book.create_sheet(columns.SETTINGS.label("", language)),
            tr(
                "The greater a weight, the more it matters. "
                "Write 0 to drop an aim, or required to insist on it."
            ),
            _header(columns.SETTINGS, "name most weight", language),
            [
                [NAMES.label(key, language), getattr(each, "most", ""), each.weight]
                for key, each in DEFAULTS.items()
            ],
        )
    return cells.saved(book)


def _time(minutes: int) -> time:
    return time(hour=minutes // 60, minute=minutes % 60)


def _header(schema: Schema, fields: str, language: Language, **others: str) -> list[str]:
    """The schema's label for each field, unless `others` gives another."""
    return [others.get(field) or schema.label(field, language) for field in fields.split()]


def _write_availability(sheet: Any, shifts: dict[str, str], labels: Labels) -> None:
    """A grid for each shift, with a row for each teacher and a column for each period."""
    width = len(WEEKDAYS) * _PERIODS
    cells.write_advice(sheet, tr("X = cannot; P = prefers not"))
    cells.set_widths(sheet, [18, *[4] * width])
    for number, (shift, name) in enumerate(shifts.items()):
        top = 3 + number * (len(_SUBJECTS) + 4)
        cells.write(sheet, top, 1, name, "title")
        cells.write(sheet, top + 1, 1, columns.MARKS.label("professors", labels.language), "header")
        sheet.merge_cells(start_row=top + 1, end_row=top + 2, start_column=1, end_column=1)
        for day in WEEKDAYS:
            left = 2 + (day - 1) * _PERIODS
            cells.write(sheet, top + 1, left, labels.day(day), "header")
            sheet.merge_cells(
                start_row=top + 1,
                end_row=top + 1,
                start_column=left,
                end_column=left + _PERIODS - 1,
            )
            for period in range(_PERIODS):
                cells.write(sheet, top + 2, left + period, f"{period + 1}ª", "header")
        for row, (_, teacher, *_) in enumerate(_SUBJECTS, top + 3):
            marks = _MARKS.get((shift, teacher), "").replace(" ", "").ljust(width, ".")
            for column, text in enumerate([teacher, *marks], 1):
                cells.write(sheet, row, column, text.strip("."), "boxed")
