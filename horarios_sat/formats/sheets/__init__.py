"""Spreadsheets: a school's or a coordinator's workbook, an offering, or a timetable.

They are read in stages: `cells`, then `tables` in one of the `layouts`, then their `meaning`.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from horarios_sat.formats.files import PathLike
from horarios_sat.formats.sheets.cells import read_book
from horarios_sat.formats.sheets.cells.grid import Book
from horarios_sat.formats.sheets.layouts import blocks_in
from horarios_sat.formats.sheets.meaning.edits import with_edits
from horarios_sat.formats.sheets.meaning.lesson_list import read_lesson_list
from horarios_sat.formats.sheets.meaning.matching import matched
from horarios_sat.formats.sheets.meaning.sigaa import Codes
from horarios_sat.formats.sheets.meaning.workbook import Workbook
from horarios_sat.formats.sheets.offerings.finding import offering_in
from horarios_sat.formats.sheets.offerings.offering import Offering
from horarios_sat.formats.sheets.tables import columns
from horarios_sat.formats.sheets.tables.rows import BadRows
from horarios_sat.formats.sheets.tables.table import Table, find_table, require_table
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.sizes import MAX_ERRORS
from horarios_sat.model.time_names import PLAIN
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.school.terms import SchoolTerms


def read_sheets(data: bytes, name: str) -> Book:
    return read_book(data, name, columns.is_known_header)


class SheetProblem(NamedTuple):
    """A problem, and a way to get the terms that it was made from, which an offering has not."""

    problem: Problem
    terms: Callable[[], SchoolTerms] | None = None


def read_sheet_problem(
    book: Book, periods: PathLike | None, term: str | None, skip_bad_rows: bool = False
) -> SheetProblem:
    """A bad row may have been half read, so the book is read anew each time some are left out."""
    warnings = dict(book.warnings)
    while True:
        try:
            found = _read_problem(book, periods, term)
        except InputError as error:
            if not (skip_bad_rows and isinstance(error, BadRows) and _leave_out(error, book)):
                raise _with_skipped(book, error) from None
            book.warnings.clear()
            book.warnings.update(warnings)
            continue
        if not found.problem.sections and skipped_in(book):
            raise _with_skipped(book, InputError())
        return found


def skipped_in(book: Book) -> list[str]:
    """The mistakes of the rows that were left out, in the order of the sheets and their rows."""
    mistakes = (own for grid in book.grids for _, own in sorted(grid.left_out.items()))
    return list(dict.fromkeys(message for own in mistakes for message in own))


def _leave_out(error: BadRows, book: Book) -> bool:
    """Says whether any more rows are now left out. Those of a file of periods never are."""
    new = [
        (r, own) for r, own in error.mistakes if r.anchor.grid in book.grids and not r.is_left_out
    ]
    for row, messages in new:
        row.anchor.grid.left_out.setdefault((row.anchor.row, row.anchor.column), messages)
    return bool(new)


def _with_skipped(book: Book, error: InputError) -> InputError:
    return InputError(*skipped_in(book)[:MAX_ERRORS], *error.messages)


def _read_problem(book: Book, periods: PathLike | None, term: str | None) -> SheetProblem:
    name, codes = book.file, Codes(periods)
    if table := offering_in(book.grids):
        return SheetProblem(Offering(table, book, codes, term).problem())
    if _our_list(book) and not find_table(book.grids, columns.SECTIONS):
        raise InputError(
            tr("{name}: this is a list of placed lessons, where a problem is expected", name=name)
        )
    if term is not None:
        raise InputError(tr("--term: {file} has no term '{term}'", file=name, term=term))
    draft = Workbook(book, codes).draft()
    return SheetProblem(draft.problem(), draft.terms)


def read_sheet_solution(
    book: Book, periods: PathLike | None, term: str | None, problem: Problem | None
) -> tuple[Solution, Sequence[str]]:
    """A timetable and its warnings.

    One made by hand is matched to `problem`, or else to the problem that its own file holds.
    """
    codes = Codes(periods)
    if table := offering_in(book.grids):
        return Offering(table, book, codes, term).solution(), list(book.warnings)
    table = _our_list(book)
    if table is None and (taught := Workbook(book, codes).timetable()):
        return matched(taught, problem or Workbook(book, codes).problem()), list(book.warnings)
    table = table or require_table(book.grids, columns.LESSON_LIST)
    names, rooms = (problem.time_names, [r.name for r in problem.rooms]) if problem else (PLAIN, [])
    lessons, left_out = read_lesson_list(table, problem)
    return Solution.of(with_edits(lessons, table, book, names, rooms), left_out), list(
        book.warnings
    )


def holds_a_problem(data: bytes, name: str) -> bool:
    """Whether the file describes a problem, even one with mistakes in it."""
    book = read_sheets(data, name)
    if offering_in(book.grids) or find_table(book.grids, columns.SECTIONS):
        return True
    return not _our_list(book) and any(next(blocks_in(grid), None) for grid in book.grids)


def _our_list(book: Book) -> Table | None:
    """The list of placed lessons that `export` wrote, if the book has one.

    In that list a Turma is a section, whereas in a school's own it is a class.
    """
    table = find_table(book.grids, columns.LESSON_LIST)
    return table if table and ("groups" in table.columns or "course" not in table.columns) else None
