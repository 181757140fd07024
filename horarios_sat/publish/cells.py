"""Writing workbooks, in which text always stays text."""

import io
import re
import warnings
from collections.abc import Sequence
from functools import cache
from typing import Any, Literal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from horarios_sat.formats.sheets.cells.grid import Grid, Warnings, fill
from horarios_sat.model.language import tr
from horarios_sat.publish.lettering import lines_taken

# Excel's limits. The first two are for a sheet, and the last for a cell.
MOST_PAGE_BREAKS = 1023
MOST_ROWS = 1_048_576
_MOST_CHARACTERS = 32_767
# A page's heading has at most 255 characters, with its codes.
_LONGEST_HEAD = 250
# In points.
_MOST_ROW_HEIGHT, _LINE_HEIGHT = 409, 15

CellStyle = Literal["plain", "title", "help", "header", "boxed"]

_EDGE = Side(style="thin", color="4D5769")
_CENTRED = Alignment(horizontal="center", vertical="center", wrap_text=True)
_STYLES: dict[CellStyle, dict[str, object]] = {
    "plain": {"alignment": Alignment(horizontal="left")},
    "title": {"font": Font("Calibri", bold=True, size=14, color="1F3A5F")},
    "help": {
        "font": Font("Calibri", italic=True, color="4D5769"),
        "alignment": Alignment(vertical="center", wrap_text=True),
    },
    "header": {
        "font": Font("Calibri", bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor="1F3A5F"),
        "alignment": _CENTRED,
    },
    "boxed": {"border": Border(_EDGE, _EDGE, _EDGE, _EDGE), "alignment": _CENTRED},
}


def new_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    return book


def saved(book: Workbook) -> bytes:
    """The file's content, with every sheet set to print as wide as a landscape A4 page."""
    for sheet in book.worksheets:
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.paperSize = int(sheet.PAPERSIZE_A4)
        sheet.page_setup.fitToHeight = 0
        sheet.page_margins = PageMargins(0.4, 0.4, 0.6, 0.4, header=0.3)
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def store_fingerprints(book: Workbook) -> None:
    """Puts each sheet's fingerprint in the keywords, so that a reader can tell what was edited."""
    fingerprints = []
    for sheet in book.worksheets:
        values = {
            (c.row, c.column - 1): c.value for row in sheet.iter_rows() for c in row if c.value
        }
        merged = [
            (range(each.min_row, each.max_row + 1), range(each.min_col - 1, each.max_col))
            for each in sheet.merged_cells.ranges
        ]
        grid = fill(Grid("", sheet.title, {}, Warnings()), values, merged)
        fingerprints.append(grid.fingerprint())
    book.properties.keywords = " ".join(fingerprints)


@cache
def _solid(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour)


def write(
    sheet: Any, row: int, column: int, value: object, style: CellStyle, colour: str | None = None
) -> None:
    cell = sheet.cell(row, column)
    if not isinstance(value, str):
        cell.value = value
        if cell.is_date:
            cell.number_format = "hh:mm"
    elif value:
        cell.value = re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", _fitted(value, cell))
        # openpyxl takes text that begins with = for a formula, unless told its type. The quote
        # prefix keeps Excel from doing the same when the cell is edited.
        cell.data_type = "s"
        if value[0] in "=+-@":
            cell.quotePrefix = True
    for attribute, setting in _STYLES[style].items():
        setattr(cell, attribute, setting)
    if colour:
        cell.fill = _solid(colour)


def write_across(
    sheet: Any, row: int, columns: range, text: str, style: CellStyle, colour: str | None = None
) -> None:
    """Writes one cell, which is merged over the columns if they are several."""
    for column in columns:
        write(sheet, row, column, text if column == columns[0] else "", style, colour)
    if len(columns) > 1:
        # `merge_cells` compares each new range with all the others, which is slow on a large sheet.
        area = CellRange(min_row=row, max_row=row, min_col=columns[0], max_col=columns[-1])
        sheet.merged_cells.ranges.add(area)


def _fitted(text: str, cell: Any) -> str:
    """The text, cut with a warning if a cell cannot hold it. openpyxl would cut it in silence."""
    # Excel counts in UTF-16, where some characters take two units of two bytes.
    encoded = text.encode("utf-16-le", "surrogatepass")
    if len(encoded) <= 2 * _MOST_CHARACTERS:
        return text
    cause = tr(
        "sheet {sheet}, cell {cell}: the text is cut at Excel's limit of {most} characters; "
        "a .csv has it whole",
        sheet=cell.parent.title,
        cell=cell.coordinate,
        most=_MOST_CHARACTERS,
    )
    warnings.warn(cause, RuntimeWarning, stacklevel=1)
    return encoded[: 2 * (_MOST_CHARACTERS - 1)].decode("utf-16-le", "ignore") + "…"


def write_advice(sheet: Any, text: str) -> None:
    """Fills the first row with a line of help on how to fill in the sheet."""
    write(sheet, 1, 1, text, "help")
    sheet.merge_cells("A1:H1")
    sheet.row_dimensions[1].height = 36


def write_table(
    sheet: Any, top: int, header: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    for number, values in enumerate([header, *rows], top):
        for column, value in enumerate(values, 1):
            write(sheet, number, column, value, "header" if number == top else "plain")
    lengths = [
        max(len(str(value)) for value in column) for column in zip(header, *rows, strict=True)
    ]
    set_widths(sheet, [min(50, max(12, length + 4)) for length in lengths])
    sheet.freeze_panes = f"A{top + 1}"


def write_advised_table(
    sheet: Any, advice: str, header: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    write_advice(sheet, advice)
    write_table(sheet, 2, header, rows)


def set_widths(sheet: Any, widths: Sequence[int]) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def make_room(sheet: Any, row: int, columns: range, lines: Sequence[str]) -> None:
    """Raises a row, which has a height already, until the lines fit across those columns."""
    width = sum(sheet.column_dimensions[get_column_letter(each)].width for each in columns)
    needed = min(_MOST_ROW_HEIGHT, _LINE_HEIGHT * lines_taken(lines, int(width) - 1))
    sheet.row_dimensions[row].height = max(sheet.row_dimensions[row].height, needed)


def set_running_head(sheet: Any, text: str) -> None:
    """The text is printed at the top of each page. There a single & would begin a code."""
    printable = "".join(filter(str.isprintable, text)).replace("&", "&&")
    if len(printable) <= _LONGEST_HEAD:
        sheet.oddHeader.right.text = printable


def end_page(sheet: Any, row: int) -> None:
    sheet.row_breaks.append(Break(id=row))
