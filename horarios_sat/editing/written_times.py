"""The times that a document's fields stand for, and the least changes that give them others."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import TypeVar

from horarios_sat.formats.hor.choices import WeekReader
from horarios_sat.formats.hor.document import NAMED_TIMES, Document, Statement
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.project import DocumentText, Project
from horarios_sat.formats.hor.syntax import Branch, Mistake
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.formats.hor.time_spelling import TimeSpelling, bracketed, one_or_list
from horarios_sat.model.errors import InputError
from horarios_sat.model.names import name_key
from horarios_sat.model.time import Interval, merged, minutes_outside, parts_outside

Read = TypeVar("Read")


class WrittenTimes:
    """Each reader raises `InputError` for a bad value, which a switched-off rule may have."""

    def __init__(self, document: Document, day_count: int, day_names: Sequence[str] = ()) -> None:
        self.spelling = TimeSpelling.of(day_count, day_names)
        self._day_count = day_count
        self._named: dict[str, Branch] = {}
        for definition in document.of(NAMED_TIMES):
            self.define(definition)
        self._start_afresh()

    @classmethod
    def of(cls, project: Project) -> "WrittenTimes":
        return cls(project.document, project.problem.days, project.problem.time_names.days)

    def define(self, definition: Statement) -> None:
        """Gives a name its times. It must not have been read yet."""
        node = definition.expression.node
        assert isinstance(node, Branch)
        self._named[name_key(definition.name or "")] = node

    def starts(self, value: Expression) -> Sequence[int]:
        return self._read(lambda: self._reader.starts.read(value.node))

    def intervals(self, value: Expression) -> Sequence[Interval]:
        return self._read(lambda: merged(self._reader.intervals.read(value.node)))

    def windows(self, value: Expression) -> Sequence[Sequence[Interval]]:
        return self._read(lambda: list(map(merged, self._reader.windows(value.node))))

    def days(self, value: Expression) -> Sequence[int]:
        return self._read(lambda: sorted(self._reader.some_days(value.node)))

    def hours(self, value: Expression) -> Interval:
        return self._read(lambda: self._reader.hours(value.node))

    def _start_afresh(self) -> None:
        self._reader = TimeReader(DocumentText(), self._day_count, self._named)

    def _read(self, read: Callable[[], Read]) -> Read:
        # The limit on the times of a whole file is not for the same ones being read again.
        self._reader.expanded = 0
        try:
            found = read()
            self._reader.source_text.finish()
        except (Mistake, InputError) as mistake:
            self._start_afresh()
            raise InputError(str(mistake)) from None
        return found

    def starts_change(self, value: Expression, wanted: Iterable[int]) -> list[Splice]:
        """Keeps each item whose starts are all wanted, and adds those that are then missing."""
        starts, kept = set(wanted), []
        missing = set(starts)
        for item in value.items:
            with suppress(InputError):
                if starts.issuperset(own := self.starts(item)):
                    kept.append(item)
                    missing.difference_update(own)
        return list_change(value, kept, self.spelling.starts(sorted(missing)))

    def intervals_change(self, value: Expression, wanted: Iterable[Interval]) -> list[Splice]:
        """Keeps each item whose minutes are all wanted, and adds those that are then missing."""
        intervals, kept = merged(wanted), []
        covered: list[Interval] = []
        for item in value.items:
            with suppress(InputError):
                own = self.intervals(item)
                if not any(minutes_outside(*each, intervals) for each in own):
                    kept.append(item)
                    covered += own
        return list_change(value, kept, self.spelling.intervals(without(intervals, covered)))


def without(intervals: Iterable[Interval], others: Iterable[Interval]) -> list[Interval]:
    """The minutes of the intervals that are in none of the others."""
    holes = merged(others)
    return [part for each in merged(intervals) for part in parts_outside(*each, holes)]


def list_change(value: Expression, kept: Sequence[Expression], added: list[str]) -> list[Splice]:
    """Leaves a list with only the `kept` ones of its items, followed by the `added` ones."""
    starts = {each.start for each in kept}
    gone = [each for each in value.items if each.start not in starts]
    if not (gone or added):
        return []
    if not (value.is_list and kept):
        written = bracketed if value.is_list else one_or_list
        return [value.replacement(written([*(each.text for each in kept), *added]))]
    return [*(e.removal() for e in gone), *([value.addition(" ".join(added))] if added else [])]


def weeks_in(project: Project, value: Expression) -> list[int]:
    """Raises `InputError` unless the value is some of the project's weeks."""
    problem = project.problem
    try:
        return WeekReader(DocumentText(), problem.weeks, problem.time_names.weeks).weeks(value.node)
    except Mistake as mistake:
        raise InputError(str(mistake)) from None
