"""Edits of a school's days and weeks. All that names them follows, or the edit is refused."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.refusals import RefusedField
from horarios_sat.editing.times.retiming import retimed
from horarios_sat.editing.times.shifts import NO_SHIFT, shifts_of, with_named_shift
from horarios_sat.editing.times.time_changes import DayChange
from horarios_sat.editing.times.timed_fields import (
    TypedField,
    removal_remarks,
    restated_version,
    typed_fields,
)
from horarios_sat.editing.written_times import WrittenTimes, weeks_in
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.expressions import Splice
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import name_list, week_words
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import day_of


class DayOrWeek(NamedTuple):
    """`was` is the number that it had, unless it is new. Either all have a `name`, or none."""

    was: int | None
    name: str = ""


def days_in_use(project: Project) -> list[int]:
    """The days on which there can be lessons."""
    problem, bells = project.problem, project.contents.bells
    start_lists = {lesson.starts for each in problem.sections for lesson in each.lessons}
    used = {day_of(start) for starts in start_lists for start in starts}
    if any(bells.shifts):
        return sorted({*used, *bells.days})
    return sorted({*used, problem.days}) if used else list(range(1, problem.days + 1))


def with_weekdays(project: Project, weekdays: Collection[int]) -> Edit:
    """Day 1 stays Monday, so that a day off in the middle of the week is a day with no periods."""
    if not weekdays:
        raise InputError(tr("Keep at least one day."))
    used, count = days_in_use(project), max(weekdays)
    if len(weekdays) < count:
        project = with_named_shift(project)
    kept = {day: day for day in range(1, count + 1) if day in weekdays or day not in used}
    return _with_days(project, kept, sorted(set(weekdays) - set(used)), count, ())


def with_days(project: Project, days: Sequence[DayOrWeek]) -> Edit:
    if not 0 < len(days) <= sizes.MAX_DAYS:
        raise InputError(tr("Keep at least one day."))
    added = [number for number, each in enumerate(days, 1) if each.was is None]
    return _with_days(project, _new_numbers(days), added, len(days), _names(days))


def _new_numbers(entries: Sequence[DayOrWeek]) -> dict[int, int]:
    return {each.was: number for number, each in enumerate(entries, 1) if each.was}


def _names(entries: Sequence[DayOrWeek]) -> list[str]:
    names = [each.name for each in entries]
    if not any(names):
        return []
    for index, name in enumerate(names):
        if not name:
            raise RefusedField(str(index), tr("Enter a name."))
        if name_key(name) in map(name_key, names[:index]):
            raise RefusedField(str(index), tr("{name} is there twice.", name=name))
    return names


def _with_days(
    project: Project,
    kept: Mapping[int, int],
    added: Sequence[int],
    count: int,
    names: Sequence[str],
) -> Edit:
    document, problem, used = project.document, project.problem, days_in_use(project)
    if (count, tuple(names)) != (problem.days, problem.time_names.days):
        document = document.with_setting("dias", name_list(names) if names else str(count))
    times = WrittenTimes(document, count, names)
    shifts = shifts_of(project)
    periods = {e.key: e for shift, own in shifts.items() if shift != NO_SHIFT for e in own}
    daily = [key for key, each in periods.items() if all(map(each.on, used))] or periods
    for key, period in periods.items():
        statement = document.by_key[key or 0]
        old = period.days or range(1, problem.days + 1)
        days = sorted({*(kept[d] for d in old if d in kept), *(added if key in daily else ())})
        if not days:
            document = document.without(statement)
        elif days != list(period.days or range(1, count + 1)):
            text = times.spelling.days(days) if len(days) < count else None
            document = document.replacing(statement.with_field("dias", text))
    return retimed(project, document, DayChange(kept, used, added), times)


def with_weeks(project: Project, weeks: Sequence[DayOrWeek]) -> Edit:
    """What ran in every week runs in a new one too."""
    if not 0 < len(weeks) <= sizes.MAX_WEEKS:
        raise InputError(tr("There can be from 1 to {most} weeks.", most=sizes.MAX_WEEKS))
    change = _WeekRenumbering(project, weeks)
    document, edited, gone = change.document(), [], []
    for statement in document.statements:
        if statement.keyword == "solucao":
            edited.append(restated_version(statement, change.restated))
        fields = [each for each in typed_fields(statement.value) if each.value_type == "weeks"]
        lost = [each for each in fields if change.takes_all_of(each)]
        if lost and statement.keyword == "turma":
            cause = tr("First change the weeks of {name}.", name=statement.name)
            raise InputError(cause)
        if any(each.record.start == statement.value.start for each in lost):
            gone.append(statement)
        elif fields:
            splices = [e.record.removal() for e in lost]
            splices += (s for each in fields if each not in lost for s in change.splices(each))
            edited.append(statement.spliced(*splices))
    return Edit(document.replacing(*edited).without(*gone), change.restated, removal_remarks(gone))


class _WeekRenumbering:
    def __init__(self, project: Project, weeks: Sequence[DayOrWeek]) -> None:
        self._project = project
        self._count = len(weeks)
        self._kept = _new_numbers(weeks)
        self._names = _names(weeks) if len(weeks) > 1 else []

    def document(self) -> Document:
        text = name_list(self._names) if self._names else str(self._count)
        return self._project.document.with_setting("semanas", text if self._count > 1 else None)

    def restated(self, lesson: Placement) -> Placement | None:
        if lesson.weeks is None:
            return lesson
        weeks = self._moved(lesson.weeks)
        return lesson._replace(weeks=weeks if len(weeks) < self._count else None) if weeks else None

    def _moved(self, weeks: Sequence[int]) -> tuple[int, ...]:
        return tuple(sorted(self._kept[each] for each in weeks if each in self._kept))

    def _options(self, field: TypedField) -> list[tuple[int, ...]]:
        """The sets of weeks that it names. A switched-off rule's may be unreadable, and so none."""
        with suppress(InputError):
            items = field.value.parts if field.value.keyword == "umde" else [field.value]
            return [tuple(weeks_in(self._project, each)) for each in items]
        return []

    def takes_all_of(self, field: TypedField) -> bool:
        old = self._options(field)
        return bool(old) and not any(map(self._moved, old))

    def splices(self, field: TypedField) -> list[Splice]:
        old, old_names = self._options(field), self._project.problem.time_names.weeks
        new = list(dict.fromkeys(filter(None, map(self._moved, old))))
        if new and self._count == 1:
            return [field.record.field_change("semanas", None)]
        texts = [week_words(each, self._names) for each in new]
        if new == old and texts == [week_words(each, old_names) for each in old]:
            return []
        text = texts[0] if len(texts) == 1 else f"umDe({' '.join(texts)})"
        return [field.value.replacement(text)]
