"""A timetable as a workbook: a sheet of grids for each view, the master grid, and the list."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from horarios_sat.formats.sheets.tables.columns import LESSON_LIST
from horarios_sat.model.placement import Placement
from horarios_sat.publish import cells
from horarios_sat.publish.flat_list import flat_list
from horarios_sat.publish.master import MASTER_GRIDS, Shift, master_weeks, shifts_of
from horarios_sat.publish.publication import Publication, SubjectWeek

# Heights in points. A week's rows share what an A4 page has for them, within these bounds.
_PAGE_HEIGHT = 470
_LEAST_ROW_HEIGHT, _MOST_ROW_HEIGHT = 28, 80
_MASTER_ROW_HEIGHT = 44
# What a line of tags adds to the least heights.
_TAG_HEIGHT = 30
# Widths in characters: of a day, of a class in the master grid, and of one of several columns.
_DAY_WIDTH, _CLASS_WIDTH, _LANE_WIDTH = 26, 17, 17
# The title, the header of days, and a row that is blank or says what is left out.
_ROWS_AROUND_A_WEEK = 3


def format_workbook(publication: Publication) -> bytes:
    book = cells.new_workbook()
    for kind, weeks in publication.views():
        heading = publication.heading(kind)
        for number, part in enumerate(_sheetfuls(publication, weeks), 1):
            sheet = book.create_sheet(heading if number == 1 else f"{heading} {number}")
            _draw_weeks(publication, part, sheet)
    for label, kind in MASTER_GRIDS.items():
        if weeks := master_weeks(publication, kind):
            _draw_master(publication, weeks, book.create_sheet(publication.labels[label]))
    if left_out := publication.left_out(publication.only):
        title = publication.labels["left_out"]
        cells.write_table(book.create_sheet(title), 1, [title], [[each] for each in left_out])
    header, *rows = flat_list(publication)
    sheet = book.create_sheet(LESSON_LIST.label("", publication.labels.language))
    cells.write_table(sheet, 1, header, rows)
    sheet.auto_filter.ref = sheet.dimensions
    for each in book.worksheets:
        cells.set_running_head(each, publication.caption)
    cells.store_fingerprints(book)
    return cells.saved(book)


def _sheetfuls(publication: Publication, weeks: Sequence[SubjectWeek]) -> list[list[SubjectWeek]]:
    """The weeks in order, cut wherever a sheet would pass Excel's limits."""
    sheets: list[list[SubjectWeek]] = [[]]
    rows_used = 0
    for week in weeks:
        rows = len(publication.rows([week])) + _ROWS_AROUND_A_WEEK
        if len(sheets[-1]) == cells.MOST_PAGE_BREAKS or rows_used + rows > cells.MOST_ROWS:
            sheets.append([])
            rows_used = 0
        sheets[-1].append(week)
        rows_used += rows
    return sheets


def _draw_weeks(publication: Publication, weeks: Sequence[SubjectWeek], sheet: Any) -> None:
    """One grid under another, each followed by a page break."""
    counts = [max(publication.columns(week, day) for week in weeks) for day in publication.days]
    cells.set_widths(sheet, [13, *_widths(counts, _DAY_WIDTH)])
    sheet.sheet_view.showGridLines = False
    row = 1
    for week in weeks:
        row = _draw_week(publication, week, sheet, row, _column_ranges(2, counts))
        cells.end_page(sheet, row - 1)


def _draw_week(
    publication: Publication, week: SubjectWeek, sheet: Any, top: int, day_columns: Sequence[range]
) -> int:
    """Writes one week's grid from row `top`, and gives the row at which the next one begins."""
    rows = publication.rows([week])
    least = _LEAST_ROW_HEIGHT + _room_for_tags(publication)
    height = max(least, min(_MOST_ROW_HEIGHT, _PAGE_HEIGHT // len(rows)))
    days = list(zip(publication.days, day_columns, strict=True))
    cells.write(sheet, top, 1, week.subject.name, "title")
    cells.write(sheet, top + 1, 1, "", "header")
    for day, columns in days:
        cells.write_across(sheet, top + 1, columns, publication.day(day), "header")
    for index, row in enumerate(rows, top + 2):
        cells.write(sheet, index, 1, "\n".join(publication.period(*row)), "boxed")
        sheet.row_dimensions[index].height = height
        for day, columns in days:
            running = publication.running(week, day, row)
            _write_lessons(publication, week, running, sheet, index, columns)
    if left_out := publication.left_out(week.subject):
        note = f"{publication.labels['left_out']}: {'; '.join(left_out)}"
        cells.write(sheet, top + 2 + len(rows), 1, note, "plain")
    return top + len(rows) + _ROWS_AROUND_A_WEEK


def _draw_master(publication: Publication, weeks: Sequence[SubjectWeek], sheet: Any) -> None:
    shifts = shifts_of(publication, weeks)
    height = max(len(each.rows) for each in shifts)
    cells.write(sheet, 1, 1, publication.title, "title")
    # The column of days and each shift's column of periods have no title.
    cells.write(sheet, 2, 1, "", "header")
    tops = {day: 3 + number * height for number, day in enumerate(publication.days)}
    for day, top in tops.items():
        cells.write(sheet, top, 1, publication.day(day), "header")
        sheet.merge_cells(start_row=top, end_row=top + height - 1, start_column=1, end_column=1)
    for row in range(3, 3 + height * len(tops)):
        sheet.row_dimensions[row].height = _MASTER_ROW_HEIGHT + _room_for_tags(publication)
    widths = [12]
    for shift in shifts:
        column = len(widths) + 1
        widths += [12, *_widths(shift.widths, _CLASS_WIDTH)]
        cells.set_widths(sheet, widths)
        _draw_shift(publication, shift, sheet, tops, column)
    sheet.sheet_view.showGridLines = False
    sheet.freeze_panes = "C3"
    sheet.print_title_rows = "2:2"


def _draw_shift(
    publication: Publication, shift: Shift, sheet: Any, tops: Mapping[int, int], column: int
) -> None:
    """Its periods go in `column`, and its classes after that. Each day has its row in `tops`."""
    classes = list(zip(shift.weeks, _column_ranges(column + 1, shift.widths), strict=True))
    cells.write(sheet, 2, column, "", "header")
    for week, columns in classes:
        cells.write_across(sheet, 2, columns, week.subject.name, "header")
    for day, top in tops.items():
        for index, row in enumerate(shift.rows, top):
            cells.write(sheet, index, column, "\n".join(publication.period(*row)), "boxed")
            for week, columns in classes:
                running = publication.running(week, day, row)
                _write_lessons(publication, week, running, sheet, index, columns)


def _room_for_tags(publication: Publication) -> int:
    return _TAG_HEIGHT if publication.side_by_side.is_possible else 0


def _column_ranges(first: int, counts: Sequence[int]) -> list[range]:
    return [range(*edges) for edges in pairwise(accumulate(counts, initial=first))]


def _widths(counts: Sequence[int], if_single: int) -> list[int]:
    """The width of each column, where each day or class has so many of them."""
    return [_LANE_WIDTH if count > 1 else if_single for count in counts for _ in range(count)]


def _write_lessons(
    publication: Publication,
    week: SubjectWeek,
    lessons: Sequence[Placement],
    sheet: Any,
    row: int,
    columns: range,
) -> None:
    """Shares out the columns among the lessons. Where there are too few, lessons share a cell."""
    shares = max(1, min(len(lessons), len(columns)))
    for share in range(shares):
        own, lines = lessons[share::shares], list[str]()
        for lesson in own:
            name, *details = publication.lines(lesson, week.subject.kind)
            lines += [name, *publication.side_by_side.tags(lesson, week.subject), *details]
        fill = publication.colours[own[0].section].fill if own else None
        first, last = (len(columns) * each // shares for each in (share, share + 1))
        cells.write_across(sheet, row, columns[first:last], "\n".join(lines), "boxed", fill)
        cells.make_room(sheet, row, columns[first:last], lines)
