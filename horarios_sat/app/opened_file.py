"""A file that was given to the app, read as statements and any timetable that it holds."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property

from horarios_sat.editing.copies.saving import split_off_timetable
from horarios_sat.editing.copies.setting_aside import without_bad_statements
from horarios_sat.formats.detect import detect
from horarios_sat.formats.files import decode, unzipped
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.reading import Reader
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import marked, tr
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution

READING_STAGES = (marked("Reading {name}"), marked("Checking {name}"), marked("Drawing the grids"))


class OpenedFile:
    """Raises `InputError` if the file holds no problem.

    `imported` is the problem as its own format's reader gave it, or `None` for a `.hor`. `skipped`
    has a message for each row that could not be read. `on_stage` is told each of `READING_STAGES`.
    """

    def __init__(
        self, name: str, data: bytes, on_stage: Callable[[str], None] = lambda _: None
    ) -> None:
        self.name = name
        self.data = data
        self.reader = Reader(None, False, (), skip_bad_rows=True)
        self.imported: Problem | None = None
        self.skipped: Sequence[str] = ()
        self._held: Solution | None = None
        on_stage(READING_STAGES[0])
        plain = unzipped(data, name)
        if detect(name, plain) == "records":
            self.project = self._read_records(decode(plain, name))
        else:
            self.imported = self.reader.problem_in(data, name)
            if not any(each.lessons for each in self.imported.sections):
                raise InputError(tr("{file}: there is no lesson to place", file=name))
            on_stage(READING_STAGES[1])
            self.skipped = list(self.reader.skipped)
            self.project = Project(Document.parse(self.reader.statements(), name))
        on_stage(READING_STAGES[2])

    def _read_records(self, text: str) -> Project:
        parsed = Document.parse(text, self.name)
        try:
            document, self._held = split_off_timetable(parsed)
        except InputError:
            # The commands' readers say the same with lines and columns.
            self.reader.solution_in(self.data, self.name)
            raise
        with suppress(InputError):
            return Project(document)
        try:
            self.reader.problem_in(self.data, self.name)
        except InputError as refusal:
            self.skipped = refusal.messages
        with suppress(InputError):
            project, causes = without_bad_statements(document)
            if any(each.lessons for each in project.problem.sections):
                self.skipped = self.skipped if len(self.skipped) >= len(causes) else causes
                return project
        raise InputError(*self.skipped)

    @cached_property
    def timetable(self) -> Solution | None:
        """That of a saved school, of an offering, or one that was made by hand."""
        if self.reader.format == "sheet":
            with suppress(InputError):
                return self.reader.solution_in(self.data, self.name)
        return self._held

    def restated(self, timetable: Solution) -> Solution:
        """A timetable that an earlier release made of this file, as the file is read today."""
        if not (self.imported and self.imported.upgrade):
            return timetable
        sections = self.imported.upgrade(self.imported, timetable.sections)
        return Solution(dict(sections), left_out=timetable.left_out)


def holds_a_school(data: bytes, name: str) -> bool:
    """Whether it is a `.hor` with more than timetables in it, even if that has mistakes."""
    data = unzipped(data, name)
    if detect(name, data) != "records":
        return False
    with suppress(InputError):
        statements = Document.parse(decode(data, name)).statements
        return any(each.keyword not in ("solucao", "nil") for each in statements)
    return False
