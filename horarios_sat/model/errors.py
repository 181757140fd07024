"""Where something was written, and what is wrong with it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from horarios_sat.model.language import tr


class Source(NamedTuple):
    """A line of a file, or a row of one of a workbook's sheets."""

    file: str
    line: int = 0
    sheet: str = ""

    def __str__(self) -> str:
        if self.sheet:
            return f"{self.file}, {self.within_file}"
        return f"{self.file}:{self.line}" if self.line else self.file

    @property
    def within_file(self) -> str:
        if self.sheet:
            return tr("sheet {sheet}, row {row}", sheet=self.sheet, row=self.line)
        return tr("line {line}", line=self.line)


class StatementKey(Source):
    """A statement of a document that is being edited. It is linked to, and so has no text."""

    @property
    def key(self) -> int:
        return self.line

    def __str__(self) -> str:
        return ""

    @property
    def within_file(self) -> str:
        return ""


def located(source: object, message: str) -> str:
    place = str(source or "")
    return f"{place}: {message}" if place else message


def with_place(name: str, source: Source | None) -> str:
    """The name with its line or row, if it has one."""
    place = source.within_file if source else ""
    return f"{name} ({place})" if place else name


def warning(place: object, cause: str) -> str:
    return located(place, tr("warning: {cause}", cause=cause))


class InputError(ValueError):
    """Bad input. Each of `messages` names a place and a cause."""

    def __init__(self, *messages: str) -> None:
        super().__init__("\n".join(messages))
        self.messages = messages


class InternalError(RuntimeError):
    """A bug in this program, such as a timetable of its own that fails the check."""


def messages_of(error: Exception) -> Sequence[str]:
    """What to tell the user. Anything but bad input is a fault of ours."""
    if isinstance(error, InputError):
        return error.messages
    return [tr("internal fault: {type}: {fault}", type=type(error).__name__, fault=error)]


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest known name, if one is near."""
    from difflib import get_close_matches

    spellings = {name.casefold(): name for name in known}
    nearest = get_close_matches(wrong.casefold()[:100], spellings, n=1, cutoff=0.65)
    return tr("; did you mean '{name}'?", name=spellings[nearest[0]]) if nearest else ""
