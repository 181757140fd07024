"""Problems and solutions from files of any supported format. Each reader loads only if needed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from horarios_sat.formats.detect import Format, detect
from horarios_sat.formats.files import PathLike, decode, display_name, read_bytes, tidy, unzipped
from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution

if TYPE_CHECKING:
    from horarios_sat.formats.fet.importer import FetImport
    from horarios_sat.formats.sheets import SheetProblem
    from horarios_sat.formats.sheets.cells.grid import Book
    from horarios_sat.formats.xhstt.archive import Archive
    from horarios_sat.formats.xhstt.importer import XhsttImport


def read_problem(
    path: PathLike,
    *,
    periods: PathLike | None = None,
    skip_unsupported: bool = False,
    ids: Sequence[str] = (),
    fet_costs: bool = False,
    term: str | None = None,
) -> Problem:
    """Reads a problem file of any format that we know; `-` is standard input.

    `periods` is `unb`, `ufrn` or a file of periods, for SIGAA time codes in a spreadsheet.
    `skip_unsupported` turns a FET file's unsupported hard constraints into warnings.
    `fet_costs` makes a FET file's costs FET's own total of soft conflicts, in hundredths.
    `ids` names the instance of an XHSTT archive, and `term` that of an offering, if not the last.
    """
    reader = Reader(periods, skip_unsupported, ids, fet_costs, term)
    problem = reader.problem(path)
    reader.require_ids()
    return problem


def read_solution(
    path: PathLike,
    *,
    periods: PathLike | None = None,
    problem: PathLike | None = None,
    ids: Sequence[str] = (),
    term: str | None = None,
) -> Solution:
    """Reads the last whole solution of a `.sol`, `.out`, `.xml` or `.fet` file, or a list.

    `problem` is the file that it solves, which an XHSTT archive without its instance needs, and
    a list that gives periods by name, and a timetable made by hand.
    `ids` names a `.hor`'s timetable, or an archive's instance or solution group, if not the last.
    """
    reader = Reader(periods, False, ids, term=term)
    if problem is not None:
        reader.problem(problem)
    solution = reader.solution(path)
    reader.require_ids()
    return solution


def parse_problem(text: str, name: str = "<string>") -> Problem:
    """Reads `.hor` text. `name` stands for the file in messages."""
    from horarios_sat.formats.hor.problem_reader import parse_hor

    return parse_hor(tidy(text, name), name)


def parse_solution(text: str, name: str = "<string>") -> Solution:
    """Reads `.sol` text. `name` stands for the file in messages."""
    from horarios_sat.formats.hor.solution_reader import parse_sol

    return parse_sol(tidy(text, name), name)


class Reader:
    """Reads a problem and then its solutions, which in some formats need the problem."""

    def __init__(
        self,
        periods: PathLike | None,
        skip_unsupported: bool,
        ids: Sequence[str],
        fet_costs: bool = False,
        term: str | None = None,
        skip_bad_rows: bool = False,
    ) -> None:
        self._skip_bad_rows = skip_bad_rows
        self._term = term
        self._fet_costs = fet_costs
        self._periods = periods
        self._skip_unsupported = skip_unsupported
        self._ids = [ids] if isinstance(ids, str) else ids
        self._offered_ids: list[str] = []
        self._stored_names: list[str] = []
        self._problem: Problem | None = None
        self._records = ""
        self._sheet: SheetProblem | None = None
        self._last_book: tuple[bytes, Book] | None = None
        # The warnings from reading solutions. A problem carries its own.
        self.warnings: list[str] = []
        # With `skip_bad_rows`, the mistakes of the spreadsheet's rows that the problem is without.
        self.skipped: list[str] = []
        self.format: Format = "records"
        self.fet: FetImport | None = None
        self.xhstt: XhsttImport | None = None

    def problem(self, path: PathLike) -> Problem:
        return self.problem_in(read_bytes(path), display_name(path))

    def solution(self, path: PathLike) -> Solution:
        return self.solution_in(read_bytes(path), display_name(path))

    def problem_in(self, data: bytes, name: str) -> Problem:
        data = unzipped(data, name)
        self.format = detect(name, data)
        self._problem, self._sheet, self.skipped = None, None, []
        self._problem = self._import(data, name)
        return self._problem

    def statements(self) -> str:
        """The `.hor` text that says what the problem's file does. Read a problem first."""
        from horarios_sat.formats.hor.problem_writer import format_problem

        assert self._problem is not None
        if self.format == "records":
            return self._records
        if self._sheet is None:
            return format_problem(self._problem, self._problem.notes)
        from horarios_sat.formats.hor.short_form import format_offering, format_short

        if self._sheet.terms is None:
            return format_offering(self._problem)
        return format_short(self._problem, self._sheet.terms())

    def _import(self, data: bytes, name: str) -> Problem:
        match self.format:
            case "records":
                self._records = decode(data, name)
                return parse_problem(self._records, name)
            case "sheet":
                from horarios_sat.formats.sheets import read_sheet_problem, skipped_in

                book = self._book(data, name)
                self._sheet = read_sheet_problem(
                    book, self._periods, self._term, self._skip_bad_rows
                )
                self.skipped = skipped_in(book)
                return self._sheet.problem
            case "fet":
                from horarios_sat.formats.fet.document import FetDocument
                from horarios_sat.formats.fet.importer import FetImport

                document = FetDocument(data, name)
                self.fet = FetImport(document, self._skip_unsupported, self._fet_costs)
                return self.fet.problem
            case "itc":
                from horarios_sat.formats.itc.importer import import_itc

                return import_itc(decode(data, name), name)
            case "xhstt":
                self.xhstt = self._instance(self._archive(data, name))
                return self.xhstt.problem

    def expect_solutions_of(self, problem: Problem) -> None:
        """Reads later timetables as this problem's, which may be an edit of the one read."""
        self._problem = problem

    def solution_in(self, data: bytes, name: str) -> Solution:
        data = unzipped(data, name)
        match detect(name, data):
            case "sheet":
                from horarios_sat.formats.sheets import read_sheet_solution

                found, doubts = read_sheet_solution(
                    self._book(data, name), self._periods, self._term, self._problem
                )
                told = self._problem.warnings if self._problem else ()
                self.warnings += (each for each in doubts if each not in told)
                return found
            case "fet":
                from horarios_sat.formats.fet.document import FetDocument
                from horarios_sat.formats.fet.importer import FetImport
                from horarios_sat.formats.fet.locks import read_fet_solution

                document = FetDocument(data, name)
                return read_fet_solution(self.fet or FetImport(document, True), document)
            case "itc":
                from horarios_sat.formats.itc.solutions import parse_out

                return parse_out(decode(data, name), name, self._problem)
            case "xhstt":
                from horarios_sat.formats.xhstt.solutions import read_xhstt_solution

                archive = self._archive(data, name)
                imported = self.xhstt or self._instance(archive)
                solution = archive.solution(imported.instance.id, self._ids)
                return read_xhstt_solution(imported, archive, solution)
        return self._stored_solution(decode(data, name), name)

    def _stored_solution(self, text: str, name: str) -> Solution:
        """Each id serves once, so that `diff` can compare two timetables of the same file."""
        from horarios_sat.formats.hor.solution_reader import named_solutions

        unused = [each for each in self._ids if each not in self._offered_ids]
        named = named_solutions(text, name) if unused else {}
        self._stored_names += named
        readers = {name_key(each): read for each, read in named.items()}
        for wanted in unused:
            if read := readers.get(name_key(wanted)):
                self._offered_ids.append(wanted)
                return read()
        return parse_solution(text, name)

    def require_ids(self) -> None:
        """Refuses an id that no file had. Call it after the last file is read."""
        for name in self._ids:
            if name not in self._offered_ids:
                names = dict.fromkeys([*self._offered_ids, *self._stored_names])
                known = tr("; there are {known}", known=listed(names, 20)) if names else ""
                hint = suggestion(name, names) or known
                if self._stored_names:
                    cause = tr("--id: no timetable is called '{name}'{hint}", name=name, hint=hint)
                else:
                    cause = tr(
                        "--id: no XHSTT instance or solution group is called '{name}'{hint}",
                        name=name,
                        hint=hint,
                    )
                raise InputError(cause)

    def _book(self, data: bytes, name: str) -> "Book":
        """A spreadsheet that holds both a problem and its timetable is parsed only once."""
        from horarios_sat.formats.sheets import read_sheets

        if self._last_book:
            last_data, book = self._last_book
            if (last_data, book.file) == (data, name):
                return book
        book = read_sheets(data, name)
        self._last_book = data, book
        return book

    def _archive(self, data: bytes, name: str) -> "Archive":
        from horarios_sat.formats.xhstt.archive import Archive

        archive = Archive(data, name)
        self._offered_ids += [*archive.instances, *archive.groups]
        return archive

    def _instance(self, archive: "Archive") -> "XhsttImport":
        from horarios_sat.formats.xhstt.importer import XhsttImport

        return XhsttImport(archive, archive.instance(self._ids))
